package simplex

import (
	"math"

	"github.com/amlet-lang/amlet/solve/internal/lu"
)

const (
	// wellScaled bounds the entries, and their inverses, of a matrix that is left as it is.
	wellScaled = 4
	// The passes over rows and columns end when no column's factor changes by
	// more than settled, or after maxPasses.
	settled   = 32
	maxPasses = 8
	// largestScale bounds a column's scale factor and its inverse.
	largestScale = 1 << 60
)

// powerOfTwo returns the power of two nearest to the positive number x.
func powerOfTwo(x float64) float64 {
	const exponent = 0x7ff << 52
	x = min(max(x, 0x1p-500), 0x1p500)
	return math.Float64frombits(math.Float64bits(x*math.Sqrt2) & exponent)
}

// chooseScales brings the entries near 1. The factors are powers of two, so
// scaling rounds nothing.
func (s *Solver) chooseScales() {
	scale := s.scale
	for v := range scale {
		scale[v] = 1
	}
	outliers := 0
	for _, a := range s.given.Value {
		outliers += lu.One(math.Abs(a) > wellScaled) + lu.One(math.Abs(a) < 1.0/wellScaled)
	}
	if outliers > 0 {
		s.balance()
	}
	// The entries stay the same if all variables are scaled alike. Use that
	// to keep the bounds well above the tolerances.
	var sizes logMean
	for v, b := range s.bounds {
		sizes.add(b.lower / scale[v])
		sizes.add(b.upper / scale[v])
	}
	if factor := sizes.value(); factor < 1 {
		for v := range scale {
			scale[v] *= factor
		}
	}
}

// logMean is the geometric mean of the sizes of some numbers, as a power of two.
type logMean struct {
	exponents, count int
}

// add ignores zero, and sizes too extreme to be meant as numbers.
func (m *logMean) add(x float64) {
	const extreme = 200
	if e := int(math.Float64bits(x)>>52&0x7ff) - 1023; -extreme < e && e < extreme {
		m.exponents += e
		m.count++
	}
}

func (m logMean) value() float64 { return math.Ldexp(1, m.exponents/max(m.count, 1)) }

// balance makes a few passes that divide each row and column by the geometric
// mean of its extreme entries (Tomlin 1975), and then makes the length of each
// row about 1.
func (s *Solver) balance() {
	n, scale := s.n, s.scale
	extremes := s.box[:n] // not yet in use
	for pass, again := 0, true; again && pass < maxPasses; pass++ {
		for j := range extremes {
			extremes[j] = interval{math.Inf(1), 0}
		}
		for i := range s.m {
			index, value := s.given.Row(i)
			row := interval{math.Inf(1), 0}
			for k, j := range index {
				row.include(math.Abs(value[k]) * scale[j])
			}
			factor := 1 / row.mean()
			for k, j := range index {
				extremes[j].include(math.Abs(value[k]) * factor)
			}
		}
		again = false
		for j, column := range extremes {
			next := min(max(1/column.mean(), 1.0/largestScale), largestScale)
			again = again || next > settled*scale[j] || scale[j] > settled*next
			scale[j] = next
		}
		s.work += int64(2 * len(s.given.Value))
	}
	for j := range n {
		scale[j] = powerOfTwo(scale[j])
	}
	for i := range s.m {
		scale[n+i] = s.rowScale(i)
	}
}

func (b *interval) include(x float64) {
	if x < b.lower {
		b.lower = x
	}
	if x > b.upper {
		b.upper = x
	}
}

// mean returns the geometric mean of the ends of b, or 1 if b is empty. A lower
// end that is mere noise next to the upper one is not allowed to rule it.
func (b interval) mean() float64 {
	if b.upper == 0 {
		return 1
	}
	return b.upper * math.Sqrt(max(b.lower/b.upper, noise))
}

func (s *Solver) rowScale(i int) float64 {
	index, value := s.given.Row(i)
	squares := 0.0
	for k, j := range index {
		a := value[k] * s.scale[j]
		squares += a * a
	}
	if squares == 0 {
		return 1
	}
	return powerOfTwo(math.Sqrt(squares))
}

// scaleCosts brings the geometric mean of the costs near 1, and puts them in force.
func (s *Solver) scaleCosts() {
	var sizes logMean
	for j, c := range s.costs {
		sizes.add(c * s.scale[j])
	}
	s.costScale = 1 / sizes.value()
	s.dualTolerance = max(dualTolerance*min(1, s.costScale), harrisFloor)
	s.staleCosts = false
	s.resetCosts()
}

// resetCosts puts the given costs in force.
func (s *Solver) resetCosts() {
	s.cost = lu.Zeroed(s.cost, s.n+s.m)
	for j := range s.costs {
		s.cost[j] = s.scaledCost(j)
	}
	s.costsShifted, s.staleDual = false, true
	s.work += int64(s.n)
}

func (s *Solver) scaledCost(j int) float64 { return s.costs[j] * s.scale[j] * s.costScale }
