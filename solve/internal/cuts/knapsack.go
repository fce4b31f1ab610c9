package cuts

import "math"

// knapsack is a mixed knapsack inequality over shifted variables, none of which is negative:
//
//	sum of weight·item over the whole items + sum over the continuous ones <= capacity.
//
// Continuous items all have negative weights; those with positive ones are left out.
type knapsack struct {
	items, continuous []item
	capacity          float64
	// size is the sum of the sizes of the terms that made the capacity.
	size float64
	// inflow is the continuous part at the point, and inflowNorm the sum of its squared weights.
	inflow, inflowNorm float64
	// An outflow has a positive weight and is near its variable upper bound. It
	// may give way to that bound, or be left out, as in a cut-set inequality.
	hasOutflow, dropOutflows bool

	// best is the most violated cut so far.
	best, trial inequality
	order       []int32
	sums        []float64
	divisors    []float64
}

// item is a variable measured from one of its bounds.
type item struct {
	variable  int32
	fromUpper bool
	bound     *variableBound // nil for a plain bound
	weight    float64
	x, span   float64 // its value, and its largest value
}

// inequality is a cut over a knapsack's items. Its continuous part is the
// knapsack's, times a factor.
type inequality struct {
	items            []item // with the cut's weights
	factor, capacity float64
	efficacy         float64
}

// flip measures an item of finite span from its other bound, and returns what that takes from the capacity.
func (it *item) flip() float64 {
	taken := it.weight * it.span
	it.fromUpper, it.weight, it.x = !it.fromUpper, -it.weight, it.span-it.x
	return taken
}

// consider keeps the trial cut if it is the best so far.
func (k *knapsack) consider() {
	t := &k.trial
	excess, norm := t.factor*k.inflow-t.capacity, t.factor*t.factor*k.inflowNorm
	for i := range t.items {
		it := &t.items[i]
		excess += it.weight * it.x
		norm += it.weight * it.weight
	}
	if t.efficacy = excess / math.Sqrt(norm); norm > 0 && t.efficacy > k.best.efficacy {
		k.best, k.trial = k.trial, k.best
	}
}

// cutFromSum looks for a cut from sign·sum <= 0, and reports whether it has
// found one. The sum is an equation that all feasible points meet.
func (s *Separator) cutFromSum(sign float64, families Family) bool {
	k := &s.base
	k.hasOutflow, k.dropOutflows = false, false
	found := s.cutFromKnapsack(sign, families)
	if k.hasOutflow && families&Gomory == 0 {
		k.dropOutflows = true
		found = s.cutFromKnapsack(sign, families) || found
	}
	return found
}

func (s *Separator) cutFromKnapsack(sign float64, families Family) bool {
	k := &s.base
	if !s.buildKnapsack(sign) {
		return false
	}
	k.best.efficacy = leastEfficacy
	families &^= s.skip
	if families&(KnapsackCover|FlowCover) != 0 {
		s.Work += k.tryCover(families)
	}
	if families&(Gomory|MixedIntegerRounding) != 0 {
		s.Work += k.tryRounding()
	}
	return k.best.efficacy > leastEfficacy && s.emit(&k.best)
}

// buildKnapsack measures each variable of sign·sum from its nearest bound. It
// returns false if one has no bound, or no whole item is fractional.
func (s *Separator) buildKnapsack(sign float64) bool {
	k := &s.base
	k.items, k.continuous = k.items[:0], k.continuous[:0]
	k.capacity, k.size, k.inflow, k.inflowNorm = 0, 0, 0, 0
	defer s.part.clear()
	s.Work += int64(10 * len(s.sum.index))
	for _, v := range s.sum.index {
		switch a, z := sign*s.sum.at(v), &s.variables[v]; {
		case a == 0:
			k.capacity += z.most(s.sum.value[v])
		case z.lower == z.upper:
			k.take(a * z.lower)
		case z.whole:
			s.part.add(v, a)
		case !s.addContinuous(v, a):
			return false
		}
	}
	fractional := false
	for _, v := range s.part.index {
		a, z := s.part.at(v), &s.variables[v]
		if a == 0 {
			k.capacity += z.most(s.part.value[v])
			continue
		}
		it, origin := item{variable: v, weight: a, x: z.x - z.lower, span: z.upper - z.lower}, z.lower
		if z.upper-z.x < it.x {
			it.fromUpper, it.weight, it.x, origin = true, -a, z.upper-z.x, z.upper
		}
		if math.IsInf(origin, 0) {
			return false
		}
		k.take(a * origin)
		k.items = append(k.items, it)
		fractional = fractional || fraction(it.x) > tight
	}
	return fractional
}

func (k *knapsack) take(amount float64) {
	k.capacity -= amount
	k.size += math.Abs(amount)
}

// addContinuous puts a·variable v into the knapsack, by the bound substitution
// of Marchand and Wolsey (2001). It returns false if v has no bound.
func (s *Separator) addContinuous(v int32, a float64) bool {
	k, z := &s.base, &s.variables[v]
	below, above := s.gaps(z)
	if math.IsInf(min(below, above), 1) {
		return false
	}
	fromUpper := above < below
	tie := math.Abs(above-below) <= tight
	if tie {
		fromUpper = a < 0
	}
	if a > 0 && fromUpper && z.above != nil && z.x < z.upper-tight && !math.IsInf(below, 1) {
		k.hasOutflow, fromUpper = true, !k.dropOutflows
	}
	it, origin := item{variable: v, bound: z.below, weight: a, x: below}, z.lower
	if fromUpper {
		it, origin = item{variable: v, fromUpper: true, bound: z.above, weight: -a, x: above}, z.upper
	}
	if !tie && it.weight < 0 && math.Abs(z.x-origin) <= it.x+tight {
		it.bound = nil // the plain bound is as near, and gives the stronger term
	}
	if it.bound != nil {
		origin = it.bound.constant
		s.part.add(it.bound.control, a*it.bound.slope)
	}
	k.take(a * origin)
	if it.weight < 0 {
		k.continuous = append(k.continuous, it)
		k.inflow += it.weight * max(it.x, 0)
		k.inflowNorm += it.weight * it.weight
	}
	return true
}

// emit writes a cut in terms of the columns, and offers it to the pool.
func (s *Separator) emit(c *inequality) bool {
	limit, size := c.capacity, s.base.size*c.factor
	expand := func(it *item, a float64) {
		z := &s.variables[it.variable]
		origin := z.lower
		if it.fromUpper {
			a, origin = -a, z.upper
		}
		if it.bound != nil {
			origin = it.bound.constant
			s.part.add(it.bound.control, -a*it.bound.slope)
		}
		limit, size = limit+a*origin, size+math.Abs(a*origin)
		if it.variable < s.n {
			s.part.add(it.variable, a)
			return
		}
		index, value := s.lp.Row(int(it.variable - s.n))
		s.part.addRow(index, value, a)
		s.Work += int64(2 * len(index))
	}
	for i := range c.items {
		if it := &c.items[i]; it.weight != 0 {
			expand(it, it.weight)
		}
	}
	for i := range s.base.continuous {
		it := &s.base.continuous[i]
		expand(it, c.factor*it.weight)
	}
	return s.offer(limit + safety*size)
}
