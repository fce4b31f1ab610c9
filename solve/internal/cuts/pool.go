package cuts

import (
	"cmp"
	"math"
	"slices"

	"github.com/amlet-lang/amlet/solve/internal/engine"
)

// cut is the inequality value·x[index] <= limit.
type cut struct {
	index []int32
	value []float64
	limit float64
	norm  float64
	whole bool // its left side is always a whole number
	// age counts the rounds in a row for which it has been slack in the
	// relaxation, or unused in the pool.
	age   int
	score float64
}

// pool holds the cuts: those that are the last rows of the relaxation, in order, and those that wait.
type pool struct {
	installed, waiting []*cut
	draft              cut
	dense              []float64 // by column; zero between uses
}

// offer puts part·x <= limit into the pool if it is safe, sparse and violated
// enough, and reports whether it is. It clears part.
func (s *Separator) offer(limit float64) bool {
	defer s.part.clear()
	s.Work += int64(12 * len(s.part.index))
	c := &s.draft
	c.index, c.value, c.limit = c.index[:0], c.value[:0], limit
	largest := 0.0
	for _, j := range s.part.index {
		if z := &s.variables[j]; z.lower < z.upper {
			largest = max(largest, math.Abs(s.part.at(j)))
		}
	}
	for _, j := range s.part.index {
		switch a, z := s.part.at(j), &s.variables[j]; {
		case a == 0:
			c.limit += z.most(s.part.value[j])
		case math.Abs(a)*widestRatio < largest || z.lower == z.upper:
			c.limit -= min(a*z.lower, a*z.upper)
		default:
			c.index, c.value = append(c.index, j), append(c.value, a)
		}
	}
	if len(c.index) == 0 || math.IsInf(c.limit, 0) || len(c.index) > s.longest {
		return false
	}
	s.tightenCoefficients(c)
	s.normalize(c)
	if !(s.efficacy(c) > leastEfficacy) {
		return false
	}
	kept := *c
	kept.index, kept.value = slices.Clone(c.index), slices.Clone(c.value)
	s.waiting = append(s.waiting, &kept)
	return true
}

// tightenCoefficients shrinks the coefficient of a whole column that makes the
// cut redundant as soon as it leaves its bound.
func (s *Separator) tightenCoefficients(c *cut) {
	excess, size := -c.limit, 0.0
	for k, j := range c.index {
		most := max(c.value[k]*s.variables[j].lower, c.value[k]*s.variables[j].upper)
		excess, size = excess+most, size+math.Abs(most)
	}
	if excess <= tight*size {
		return
	}
	for k, j := range c.index {
		if a, z := c.value[k], &s.variables[j]; z.whole && math.Abs(a) > excess*(1+tight) {
			c.value[k] = math.Copysign(excess, a)
			c.limit -= max((a-c.value[k])*z.lower, (a-c.value[k])*z.upper)
		}
	}
}

// normalize scales a cut to small whole coefficients, and rounds its limit down,
// if it can; and otherwise to a largest coefficient near 1.
func (s *Separator) normalize(c *cut) {
	least, largest := math.Inf(1), 0.0
	c.whole = true
	for k, j := range c.index {
		least, largest = min(least, math.Abs(c.value[k])), max(largest, math.Abs(c.value[k]))
		c.whole = c.whole && s.whole[j]
	}
	scale := 1 / least
	for k := 0; k < len(c.value) && c.whole; k++ {
		times := 1.0
		for fraction(c.value[k]*scale*times) > nearWhole*times && c.whole {
			times++
			c.whole = times <= maxDenominator && largest*scale*times <= maxWholeCoefficient
		}
		scale *= times
	}
	if !c.whole {
		scale = math.Ldexp(1, -math.Ilogb(largest))
	}
	c.limit, c.norm = c.limit*scale, 0
	for k := range c.value {
		if c.value[k] *= scale; c.whole {
			c.value[k] = math.Round(c.value[k])
		}
		c.norm += c.value[k] * c.value[k]
	}
	if c.norm = math.Sqrt(c.norm); c.whole {
		c.limit = math.Floor(c.limit + leastFraction)
	}
}

// efficacy returns the distance by which the point breaks a cut.
func (s *Separator) efficacy(c *cut) float64 {
	excess := -c.limit
	for k, j := range c.index {
		excess += c.value[k] * s.variables[j].x
	}
	return excess / c.norm
}

// choose takes from the pool the best violated cuts that are not nearly
// parallel to each other, and ages the rest.
func (s *Separator) choose() []*cut {
	if s.dense == nil {
		s.dense = make([]float64, s.n)
	}
	o := &s.p.Objectives[0]
	objective := &cut{index: o.Index, value: o.Value}
	for _, c := range o.Value {
		objective.norm = math.Hypot(objective.norm, c)
	}
	s.spread(objective)
	for _, c := range s.waiting {
		c.age++
		if c.score = s.efficacy(c); c.score > leastEfficacy {
			c.score *= (1 + objectiveWeight*math.Abs(s.cosine(c))) / (1 + s.lengthPenalty*float64(len(c.index)))
		} else {
			c.score = 0
		}
	}
	s.unspread(objective)
	slices.SortStableFunc(s.waiting, func(a, b *cut) int { return cmp.Compare(b.score, a.score) })

	var chosen []*cut
	room := max(len(s.p.Rows.Index), roundEntries)
	open := slices.Clone(s.waiting[:min(len(s.waiting), 5*roundCuts)])
	open = slices.DeleteFunc(open, func(c *cut) bool { return c.score == 0 })
	for len(open) > 0 && len(chosen) < roundCuts && room > 0 {
		best := open[0]
		chosen, room, best.age = append(chosen, best), room-len(best.index), math.MaxInt
		s.spread(best)
		open = slices.DeleteFunc(open[1:], func(c *cut) bool {
			cosine := s.cosine(c)
			if cosine > 1-tight {
				c.age = math.MaxInt
			}
			return cosine > maxParallel
		})
		s.unspread(best)
	}
	s.waiting = slices.DeleteFunc(s.waiting, func(c *cut) bool { return c.age > poolAge })
	return chosen
}

// spread writes the direction of a cut into the dense vector.
func (s *Separator) spread(c *cut) {
	for k, j := range c.index {
		s.dense[j] = c.value[k] / max(c.norm, cancellation)
	}
}

func (s *Separator) unspread(c *cut) {
	for _, j := range c.index {
		s.dense[j] = 0
	}
}

// cosine returns that of the angle between a cut and the dense vector.
func (s *Separator) cosine(c *cut) float64 {
	sum := 0.0
	for k, j := range c.index {
		sum += c.value[k] * s.dense[j]
	}
	s.Work += int64(len(c.index)/2 + 2)
	return sum / c.norm
}

func (s *Separator) install(cuts []*cut) {
	for _, c := range cuts {
		c.age = 0
		s.lp.AddRow(math.Inf(-1), c.limit, c.index, c.value)
	}
	s.installed = append(s.installed, cuts...)
}

// Purge removes from the relaxation the cuts that its optimum does not rest on.
func (s *Separator) Purge() { s.retire(0) }

// retire moves to the pool the cuts that have now been slack for more than so many rounds.
func (s *Separator) retire(rounds int) {
	first := s.p.NumRows()
	drop, kept := make([]bool, s.lp.NumRows()), s.installed[:0]
	for k, c := range s.installed {
		if c.age++; s.lp.Place(int(s.n)+first+k) != engine.Basic {
			c.age = 0
		}
		if drop[first+k] = c.age > rounds; drop[first+k] {
			c.age, s.waiting = 0, append(s.waiting, c)
		} else {
			kept = append(kept, c)
		}
	}
	if len(kept) < len(s.installed) {
		s.lp.DeleteRows(drop)
	}
	s.installed = kept
}
