package presolve

import "math"

// sum is a sum from which terms can be taken out again without a trace: it
// counts infinite terms apart, and carries its rounding error (Knuth's two-sum).
type sum struct {
	high, low float64
	infinite  int32
}

func (s *sum) addFinite(x float64) {
	t := s.high + x
	back := t - s.high
	s.low += (s.high - (t - back)) + (x - back)
	s.high = t
}

// count adds a term (times 1) or takes it out (times -1).
func (s *sum) count(term float64, times int32) {
	switch {
	case term == 0:
	case math.Abs(term) < hugeTerm:
		s.addFinite(float64(times) * term)
	default:
		s.infinite += times
	}
}

func (s *sum) replace(from, to float64) {
	if from != to {
		s.count(from, -1)
		s.count(to, 1)
	}
}

func (s sum) value() float64 { return s.high + s.low }

// beyond returns the sum less x, or the given infinity if the sum is not finite.
func (s sum) beyond(x, infinity float64) float64 {
	if s.infinite > 0 {
		return infinity
	}
	return s.high - x + s.low
}

// except returns the sum without one of its terms.
func (s sum) except(term float64) sum {
	s.count(term, -1)
	return s
}

func (r *row) count(term interval, times int32) {
	r.least.count(term.lower, times)
	r.most.count(term.upper, times)
}

// headroom returns by how much the activity can rise from its least before it
// meets the upper bound, and footroom the same downward from its most. Both are
// +Inf where there is no bound.
func (r *row) headroom() float64 { return -r.least.beyond(r.upper, math.Inf(-1)) }
func (r *row) footroom() float64 { return r.most.beyond(r.lower, math.Inf(1)) }

// slack returns a relative tolerance as an absolute one, for a bound of the row.
func (r *row) slack(tolerance, bound float64) float64 {
	if bound = math.Abs(bound); bound > math.MaxFloat64 {
		return 0
	}
	// Large bounds are often exact, as in a big-M row, so they add little.
	return tolerance*r.unit + rounding*(bound+r.moved)
}

func (r *row) isOutOfReach() bool {
	return r.headroom() < -r.slack(feasibility, r.upper) || r.footroom() < -r.slack(feasibility, r.lower)
}

// allows returns the range that the row leaves to one of its terms, whose own
// range is given, when each of its bounds is loosened by the tolerance.
func (r *row) allows(term interval, tolerance float64) interval {
	b := interval{math.Inf(-1), math.Inf(1)}
	if r.hasLower() && r.most.infinite <= 1 {
		b.lower = -r.most.except(term.upper).beyond(r.lower, math.Inf(1))
		if tolerance > 0 {
			b.lower -= r.slack(tolerance, r.lower)
		}
	}
	if r.hasUpper() && r.least.infinite <= 1 {
		b.upper = -r.least.except(term.lower).beyond(r.upper, math.Inf(-1))
		if tolerance > 0 {
			b.upper += r.slack(tolerance, r.upper)
		}
	}
	return b
}

// implies returns the bounds that the row puts on a column with the coefficient
// a. For an integer the tolerance goes on the row before the bound is rounded,
// so that a huge coefficient cannot hide a violation.
func (r *row) implies(c *column, a float64) interval {
	if !c.integer {
		return r.allows(c.times(a), 0).over(a)
	}
	return r.allows(c.times(a), feasibility).over(a).whole()
}

// freedom reports for each bound of the column whether its rows make it needless.
func (w *work) freedom(c *column) (below, above bool) {
	below, above = !c.hasLower(), !c.hasUpper()
	for _, e := range c.entries {
		if below && above {
			break
		}
		b := w.rows[e.index].allows(c.times(e.value), 0).over(e.value)
		below = below || b.lower >= c.lower-rounding*max(1, math.Abs(c.lower))
		above = above || b.upper <= c.upper+rounding*max(1, math.Abs(c.upper))
	}
	w.spent += len(c.entries)
	return below, above
}

// locks reports whether the row resists a fall, and a rise, of a column with the coefficient a.
func (r *row) locks(a float64) (down, up bool) {
	if a > 0 {
		return r.hasLower(), r.hasUpper()
	}
	return r.hasUpper(), r.hasLower()
}
