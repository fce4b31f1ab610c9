package presolve

import "math"

// reduceRow applies the reductions that look at one row.
func (w *work) reduceRow(i int32) {
	r := &w.rows[i]
	if r.gone {
		return
	}
	if r.isOutOfReach() {
		w.infeasible = true
		return
	}
	needed := r.interval
	if r.hasLower() && r.least.beyond(r.lower, math.Inf(-1)) >= -r.slack(redundancy, 0) {
		needed.lower = math.Inf(-1)
	}
	if r.hasUpper() && r.most.beyond(r.upper, math.Inf(1)) <= r.slack(redundancy, 0) {
		needed.upper = math.Inf(1)
	}
	switch {
	case len(r.entries) == 0 || !needed.hasLower() && !needed.hasUpper():
		w.removeRow(i)
	case len(r.entries) == 1 && w.takes(Singletons):
		w.rowToBound(i)
	case w.takes(ForcingRows) && w.force(i):
	case len(r.entries) == 2 && r.isPoint() && w.takes(Aggregation) && w.aggregatePair(i):
	default:
		if needed != r.interval && !r.isPoint() {
			w.setRowBounds(i, needed)
		}
		if w.mixed && w.takes(BoundTightening) {
			w.tightenBounds(i)
		}
		if w.mixed && w.takes(CoefficientTightening) {
			w.roundRow(i)
			w.tightenCoefficients(i)
		}
	}
}

// narrow intersects the bounds of column j with b, and reports which of them
// changed. The caller has made sure that b misses them by a tolerance at most.
func (w *work) narrow(j int32, b interval) (lower, upper bool) {
	c := &w.columns[j]
	if c.integer && (b.lower > b.upper || b.lower > c.upper || b.upper < c.lower) {
		w.infeasible = true
		return false, false
	}
	b = interval{c.clamp(b.lower), c.clamp(b.upper)}
	b.upper = max(b.lower, b.upper)
	lower, upper = b.lower > c.lower, b.upper < c.upper
	w.setBounds(j, b)
	return lower, upper
}

// rowToBound replaces a row of one entry by bounds on its column.
func (w *work) rowToBound(i int32) {
	r := &w.rows[i]
	e := r.entries[0]
	b := r.implies(&w.columns[e.index], e.value)
	w.removeRow(i)
	if lower, upper := w.narrow(e.index, b); !w.mixed {
		w.history = append(w.history, &boundFromRow{row: i, column: e.index, a: e.value, lower: lower, upper: upper, partner: -1})
	}
}

// force fixes the columns of row i if one of its bounds leaves them no room.
func (w *work) force(i int32) bool {
	r := &w.rows[i]
	room, sign, bound := r.headroom(), 1.0, r.upper
	if foot := r.footroom(); foot < room {
		room, sign, bound = foot, -1, r.lower
	}
	if room > r.slack(redundancy, bound) {
		return false
	}
	for _, e := range r.entries {
		if room > redundancy*math.Abs(e.value) {
			w.spent += len(r.entries)
			return false // this column could still move
		}
	}
	entries := w.removeRow(i)
	if !w.mixed {
		w.history = append(w.history, &forcedRow{row: i, sign: sign, entries: entries})
	}
	for _, e := range entries {
		w.fixAtEnd(e.index, -sign*e.value)
	}
	return true
}

// worthNarrowing returns the bounds of c, narrowed to b on each side where that
// gains enough. Small gains could go on for ever.
func (c *column) worthNarrowing(b interval) interval {
	gain := 0.0
	if width := c.upper - c.lower; width <= math.MaxFloat64 {
		gain = narrowing * width
	} else if c.hasLower() != c.hasUpper() {
		gain = narrowing * min(math.Abs(c.lower), math.Abs(c.upper))
	}
	if c.integer && gain < 50 {
		gain = 0
	} else if gain < 1e3*feasibility {
		gain = 1e3 * feasibility
	}
	if !(b.lower > c.lower+gain && math.Abs(b.lower) < hugeBound) {
		b.lower = c.lower
	}
	if !(b.upper < c.upper-gain && math.Abs(b.upper) < hugeBound) {
		b.upper = c.upper
	}
	return b
}

// room returns the width that a term of the row must exceed for the row to narrow it.
func (r *row) room() float64 {
	if r.least.infinite == 1 && r.hasUpper() || r.most.infinite == 1 && r.hasLower() {
		return min(r.headroom(), r.footroom(), hugeTerm/2)
	}
	return min(r.headroom(), r.footroom())
}

// tightenBounds narrows the columns of row i to what the others leave them.
func (w *work) tightenBounds(i int32) {
	r := &w.rows[i]
	room := r.room()
	if math.IsInf(room, 1) {
		return
	}
	w.spent += len(r.entries)
	for _, e := range r.entries {
		c := &w.columns[e.index]
		if !c.integer && !w.tightenContinuous || c.tightenings >= maxTightenings || math.Abs(e.value)*(c.upper-c.lower) <= room {
			continue
		}
		if b := c.worthNarrowing(r.implies(c, e.value)); b != c.interval {
			c.tightenings++
			w.narrow(e.index, b)
		}
	}
}

// roundRow rounds the bounds of a row of integers with whole coefficients to
// multiples of their greatest common divisor.
func (w *work) roundRow(i int32) {
	r := &w.rows[i]
	divisor := int64(0)
	for _, e := range r.entries {
		w.spent++
		a := math.Abs(e.value)
		if !w.columns[e.index].integer || a != math.Floor(a) || a > hugeTerm {
			return
		}
		for b := int64(a); b != 0 && divisor != 1; {
			divisor, b = b, divisor%b
		}
	}
	g := float64(divisor)
	b := interval{
		g * math.Ceil((r.lower-r.slack(feasibility, r.lower))/g),
		g * math.Floor((r.upper+r.slack(feasibility, r.upper))/g),
	}
	if w.checkOrder(b); b.lower > r.lower || b.upper < r.upper {
		w.setRowBounds(i, interval{max(b.lower, min(r.lower, b.upper)), min(b.upper, max(r.upper, b.lower))})
	}
}

// oneSided returns the sign that makes the row read sign·activity <= bound, and
// by how much that activity can exceed the bound. The sign is 0 for other rows.
func (r *row) oneSided() (sign, excess float64) {
	switch {
	case r.hasLower() == r.hasUpper():
		return 0, math.Inf(1)
	case r.hasUpper():
		return 1, r.most.beyond(r.upper, math.Inf(1))
	}
	return -1, -r.least.beyond(r.lower, math.Inf(-1))
}

// tightenCoefficients shrinks the coefficient of an integer that makes its row
// redundant as soon as it leaves its worst bound. The row then allows the same
// whole points, and fewer fractional ones.
func (w *work) tightenCoefficients(i int32) {
	r := &w.rows[i]
	sign, excess := r.oneSided()
	if math.IsInf(excess, 1) || excess < 1e3*feasibility*r.unit {
		return
	}
	w.spent += len(r.entries)
	changed := false
	for k, e := range r.entries {
		if w.columns[e.index].integer && math.Abs(e.value) > excess*(1+1e3*feasibility) {
			w.setEntry(i, int32(k), math.Copysign(excess, e.value))
			changed = true
		}
	}
	if !changed {
		return
	}
	if sign > 0 {
		r.upper = difference(r.most.value(), excess)
	} else {
		r.lower = difference(r.least.value(), -excess)
	}
	r.unit = min(r.unit, largest(r.entries))
}
