package ipm

import (
	"math"
	"slices"
)

// pair is a point's violation θ and its merit φ.
type pair struct {
	violation, merit float64
}

// filter holds the pairs that later points must beat in one way or the other.
type filter struct {
	pairs          []pair
	floor, ceiling float64 // θ_min and θ_max
}

// atMost reports whether a <= b, but for rounding in numbers of some size.
func atMost(a, b, size float64) bool { return a-b <= 10*epsilon*math.Abs(size) }

// improvedBy reports whether q is enough better than p, in violation or in merit.
func (p pair) improvedBy(q pair) bool {
	return p.violation > 0 && atMost(q.violation, (1-violationMargin)*p.violation, p.violation) ||
		atMost(q.merit, p.merit-meritMargin*p.violation, p.merit)
}

func (f *filter) admits(q pair) bool {
	return !slices.ContainsFunc(f.pairs, func(p pair) bool { return !p.improvedBy(q) })
}

func (f *filter) add(q pair) {
	f.pairs = slices.DeleteFunc(f.pairs, func(p pair) bool { return p.violation >= q.violation && p.merit >= q.merit })
	f.pairs = append(f.pairs, q)
}

// origin is where a line search starts, with the slope of the merit along its step.
type origin struct {
	pair
	slope float64
}

// promisesDescent is the switching condition: whether a step of this length
// promises much in merit, compared with the violation.
func (o origin) promisesDescent(length float64) bool {
	return o.slope < 0 && length*math.Pow(-o.slope, slopePower) > math.Pow(o.violation, violationPower)
}

// descends is Armijo's condition.
func (o origin) descends(q pair, length float64) bool {
	return atMost(q.merit-o.merit, armijo*length*o.slope, o.merit)
}

// progresses reports whether q, reached by a step of this length, is enough better than o.
func (f *filter) progresses(o origin, q pair, length float64) bool {
	switch {
	case !(q.violation <= f.ceiling) || !(q.merit-o.merit <= largestRise*max(10, math.Abs(o.merit))):
		return false
	case o.violation <= f.floor && o.promisesDescent(length):
		return o.descends(q, length)
	}
	return o.improvedBy(q)
}

// record notes an accepted step. Unless it was one of pure descent, its origin joins the filter.
func (f *filter) record(o origin, q pair, length float64) {
	if !o.promisesDescent(length) || !o.descends(q, length) {
		f.add(o.pair)
	}
}

// shortestStep returns the length below which no step can be expected to progress.
func (f *filter) shortestStep(o origin) float64 {
	length := violationMargin
	if o.slope < 0 {
		length = min(length, meritMargin*o.violation/-o.slope)
		if o.violation <= f.floor {
			length = min(length, math.Pow(o.violation, violationPower)/math.Pow(-o.slope, slopePower))
		}
	}
	return stepMargin * length
}
