package simplex

import (
	"math"

	"github.com/amlet-lang/amlet/solve/internal/lu"
)

const (
	// wellScaled bounds the entries, and their inverses, of a matrix that is left as it is.
	wellScaled = 4
	// geometricPasses is the number of passes over rows and columns.
	geometricPasses = 4
	// largestScale bounds a column's scale factor and its inverse.
	largestScale = 1 << 40
)

// powerOfTwo returns the power of two nearest to the positive number x.
func powerOfTwo(x float64) float64 {
	const exponent = 0x7ff << 52
	x = min(max(x, 0x1p-500), 0x1p500)
	return math.Float64frombits(math.Float64bits(x*math.Sqrt2) & exponent)
}

// chooseScales brings the entries near 1: a few passes divide each row and
// column by the geometric mean of its extreme entries (Tomlin 1975), and a last
// one makes the largest entry of each row about 1. The factors are powers of
// two, so scaling rounds nothing.
func (s *Solver) chooseScales() {
	n, scale := s.n, s.scale
	for v := range scale {
		scale[v] = 1
	}
	outliers := 0
	for _, a := range s.given.Value {
		outliers += lu.One(math.Abs(a) > wellScaled) + lu.One(math.Abs(a) < 1.0/wellScaled)
	}
	if outliers == 0 {
		return
	}
	extremes := s.box[:n] // not yet in use
	for range geometricPasses {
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
		for j, column := range extremes {
			scale[j] = min(max(1/column.mean(), 1.0/largestScale), largestScale)
		}
	}
	for j := range n {
		scale[j] = powerOfTwo(scale[j])
	}
	for i := range s.m {
		scale[n+i] = s.rowScale(i)
	}
	s.work += int64(2 * geometricPasses * len(s.given.Value))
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
	largest := 0.0
	for k, j := range index {
		if a := math.Abs(value[k]) * s.scale[j]; a > largest {
			largest = a
		}
	}
	if largest == 0 {
		return 1
	}
	return powerOfTwo(largest)
}

// scaleCosts brings the geometric mean of the costs near 1, and puts them in force.
func (s *Solver) scaleCosts() {
	exponents, count := 0, 0
	for j, c := range s.costs {
		if c != 0 {
			exponents += int(math.Float64bits(c*s.scale[j])>>52&0x7ff) - 1023
			count++
		}
	}
	s.costScale = powerOfTwo(math.Ldexp(1, -exponents/max(count, 1)))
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
