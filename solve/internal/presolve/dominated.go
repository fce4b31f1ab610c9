package presolve

import "math"

// useDualBounds bounds the dual of each row by its sense and by its continuous
// columns of one entry that lack a bound. A column whose reduced cost then has
// a sure sign is fixed, and a row whose dual has one becomes an equation.
func (w *work) useDualBounds() {
	duals, informed := make([]interval, len(w.rows)), false
	for i := range w.rows {
		if w.rows[i].hasUpper() {
			duals[i].lower = math.Inf(-1)
		}
		if w.rows[i].hasLower() {
			duals[i].upper = math.Inf(1)
		}
	}
	isSource := func(c *column) bool { return len(c.entries) == 1 && !c.integer && (!c.hasLower() || !c.hasUpper()) }
	for j := range w.columns {
		if c := &w.columns[j]; isSource(c) {
			e, price := c.entries[0], interval{c.cost, c.cost}
			if c.hasLower() {
				price.lower = math.Inf(-1)
			}
			if c.hasUpper() {
				price.upper = math.Inf(1)
			}
			price, y := price.over(e.value), &duals[e.index]
			*y, informed = interval{max(y.lower, price.lower), min(y.upper, price.upper)}, true
			if y.lower > y.upper {
				return // unbounded if feasible, which the solver will find out
			}
		}
	}
	for j := range int32(len(w.columns)) {
		if c := &w.columns[j]; informed && len(c.entries) > 0 {
			w.fixByDuals(j, duals, isSource(c))
		}
	}
	for i, y := range duals {
		if r := &w.rows[i]; !r.gone && !r.isPoint() && (y.lower > 0 || y.upper < 0) {
			bound := r.end(-y.clamp(0))
			w.setRowBounds(int32(i), interval{bound, bound})
			w.changes++
		}
	}
}

// fixByDuals fixes column j if the bounds on the duals decide the sign of its
// reduced cost. A column from which they stem must be decided strictly.
func (w *work) fixByDuals(j int32, duals []interval, strictly bool) {
	c := &w.columns[j]
	d := interval{c.cost, c.cost}
	for _, e := range c.entries {
		w.spent++
		if d = d.minus(duals[e.index].times(e.value)); !d.hasLower() && !d.hasUpper() {
			return
		}
	}
	margin := dominance * math.Abs(c.cost)
	switch {
	case d.lower > margin || d.lower >= 0 && !strictly:
		w.fixAtEnd(j, -1)
	case d.upper < -margin || d.upper <= 0 && !strictly:
		w.fixAtEnd(j, 1)
	}
}

// signature has a bit, by row modulo 64, for the rows that resist a fall of a
// column and for those that resist a rise.
type signature struct {
	down, up uint64
}

// fixDominated looks for pairs of columns in which the first costs no more than
// the second and suits each row at least as well (Gamrath and others 2015). Any
// amount can then pass from the second to the first. If the first can always
// take it, the second is fixed at its lower bound.
func (w *work) fixDominated() {
	signatures := make([]signature, len(w.columns))
	for j := range w.columns {
		for _, e := range w.columns[j].entries {
			down, up := w.rows[e.index].locks(e.value)
			if down {
				signatures[j].down |= 1 << (e.index & 63)
			}
			if up {
				signatures[j].up |= 1 << (e.index & 63)
			}
		}
	}
	var beaten []int32
	limit := w.spent + min(dominationWork*w.size, searchLimit)
	for j := range int32(len(w.columns)) {
		if w.spent > limit || w.halted() {
			return
		}
		beaten = w.dominatedBy(j, signatures, beaten[:0])
		for _, k := range beaten {
			w.fixAtEnd(k, -1)
		}
	}
}

// dominatedBy appends the columns that can give all they have to column j.
func (w *work) dominatedBy(j int32, signatures []signature, beaten []int32) []int32 {
	c := &w.columns[j]
	// Each of them is in every row that resists a rise of j: search the shortest.
	var shortest []entry
	resisting := 0
	for _, e := range c.entries {
		r := &w.rows[e.index]
		if _, up := r.locks(e.value); up {
			if resisting++; shortest == nil || len(r.entries) < len(shortest) {
				shortest = r.entries
			}
		}
	}
	_, endless := w.freedom(c)
	if !endless && !c.isBinary() {
		return beaten
	}
	for _, e := range c.entries {
		w.dense[e.index] = e.value
	}
	w.spent += len(shortest)
	for _, e := range shortest {
		k, other := e.index, &w.columns[e.index]
		if signatures[j].up&^signatures[k].up|signatures[k].down&^signatures[j].down != 0 ||
			k == j || other.cost < c.cost || c.integer && !other.integer || !endless && !other.isBinary() {
			continue
		}
		if better, exclusive := w.compare(other, resisting); better && (endless || exclusive) {
			beaten = append(beaten, k)
		}
	}
	for _, e := range c.entries {
		w.dense[e.index] = 0
	}
	return beaten
}

// compare reports whether the column in dense, whose rise the given number of
// rows resist, suits each row at least as well as other does. If both are
// binary, it also reports whether a row keeps them from both being 1.
func (w *work) compare(other *column, resisting int) (better, exclusive bool) {
	for _, e := range other.entries {
		w.spent++
		r, a := &w.rows[e.index], w.dense[e.index]
		if r.hasUpper() && a > e.value || r.hasLower() && a < e.value {
			return false, false
		}
		if _, up := r.locks(a); up && a != 0 {
			resisting--
			exclusive = exclusive || r.excludes(a, e.value)
		}
	}
	return resisting == 0, exclusive
}

// excludes reports whether two binaries with the coefficients a and b cannot both be 1.
func (r *row) excludes(a, b float64) bool {
	return a > 0 && b > 0 && a+b > r.headroom()+r.slack(feasibility, r.upper) ||
		a < 0 && b < 0 && -a-b > r.footroom()+r.slack(feasibility, r.lower)
}
