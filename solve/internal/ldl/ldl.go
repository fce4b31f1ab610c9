// Package ldl solves sparse symmetric indefinite systems, and finds their inertia.
//
// The method is the multifrontal LDLᵀ factorization of Duff and Reid (1983): an
// approximate minimum degree order, dense fronts along the elimination tree, and
// threshold pivoting with 1×1 and 2×2 blocks, where a column that has no stable
// pivot is delayed to the parent front. The matrix is equilibrated first, and
// solutions are refined iteratively.
package ldl

import (
	"context"
	"math"
)

// Inertia counts a matrix's negative and zero eigenvalues.
type Inertia struct {
	Negative, Zero int
}

// Solver factors matrices that share one pattern. Once its buffers have grown
// it allocates nothing. It is not safe for concurrent use.
type Solver struct {
	tree
	threshold float64

	value []float64 // the equilibrated entries, in the tree's order
	scale []float64 // by position in the order, powers of two

	front   front
	pending stack
	factors factors

	exponent, largest                []int32 // the work of equilibrate
	rhs, x, residual, size, previous []float64
}

// New analyses the pattern of a symmetric matrix of order n. Each pair
// (row[k], column[k]) stands for itself and its mirror image, and pairs that
// repeat are added together.
func New(n int, row, column []int32) *Solver {
	s := &Solver{tree: analyse(n, row, column), threshold: firstThreshold}
	s.value = make([]float64, len(s.row))
	for _, v := range []*[]float64{&s.scale, &s.rhs, &s.x, &s.residual, &s.size, &s.previous} {
		*v = make([]float64, n)
	}
	s.front.place, s.exponent, s.largest = make([]int32, n), make([]int32, n), make([]int32, n)
	return s
}

// Tighten makes later factorizations more stable and less sparse. It reports
// false if they are as stable as they can be.
func (s *Solver) Tighten() bool {
	if s.threshold >= lastThreshold {
		return false
	}
	s.threshold = min(s.threshold*thresholdStep, lastThreshold)
	return true
}

// Reset undoes every [Solver.Tighten], and sets the most goroutines that share
// the work on a large front. Their number has no effect on the results.
func (s *Solver) Reset(threads int) { s.threshold, s.front.threads = firstThreshold, threads }

// Factor factors the matrix with these values, in the order of the pattern. The
// only error is that of ctx. Values that are not finite count as zero eigenvalues.
func (s *Solver) Factor(ctx context.Context, values []float64) (Inertia, error) {
	return s.FactorUpTo(ctx, values, len(s.order))
}

// FactorUpTo is [Solver.Factor], but gives up, with nothing to solve by, once it
// has found more than mostNegative negative eigenvalues.
func (s *Solver) FactorUpTo(ctx context.Context, values []float64, mostNegative int) (Inertia, error) {
	clear(s.value)
	for k, v := range values {
		s.value[s.slot[k]] += v
	}
	s.equilibrate()
	s.pending.reset()
	s.factors.reset()
	f := &s.front
	f.inertia, f.limit, f.mostNegative = Inertia{}, 1/s.threshold, mostNegative
	for i := range s.nodes {
		s.assemble(&s.nodes[i])
		if err := f.eliminate(ctx); err != nil || f.inertia.Negative > mostNegative {
			return f.inertia, err
		}
		s.factors.keep(f)
		if len(s.nodes[i].border) > 0 {
			s.pending.push(f)
		}
	}
	return f.inertia, nil
}

// Solve overwrites b with the solution of the system last factored, and returns
// its backward error: the relative change to the matrix and to b that would make
// it exact. The components that belong to zero pivots are left at 0.
func (s *Solver) Solve(b []float64) float64 {
	for i, original := range s.order {
		s.rhs[i] = b[original] * s.scale[i]
	}
	copy(s.x, s.rhs)
	s.factors.solve(s.x)
	best := s.backwardError()
	for range maxRefinements {
		if !(best > refinedError) {
			break
		}
		copy(s.previous, s.x)
		s.factors.solve(s.residual)
		for i, d := range s.residual {
			s.x[i] += d
		}
		next := s.backwardError()
		if !(next < best) {
			copy(s.x, s.previous)
			break
		}
		slow := next > refinementGain*best
		if best = next; slow {
			break
		}
	}
	for i, original := range s.order {
		b[original] = s.x[i] * s.scale[i]
	}
	return best
}

// backwardError sets the residual of x, and measures it row by row after
// Arioli, Demmel and Duff (1989). It is +Inf if x is not finite.
func (s *Solver) backwardError() float64 {
	x, residual, size := s.x, s.residual, s.size
	total := 0.0
	for i, b := range s.rhs {
		residual[i], size[i] = b, math.Abs(b)
		total += math.Abs(x[i])
	}
	if total-total != 0 {
		return math.Inf(1)
	}
	for k, v := range s.value {
		i, j := s.row[k], s.column[k]
		t := v * x[j]
		residual[i] -= t
		size[i] += math.Abs(t)
		if i != j {
			t = v * x[i]
			residual[j] -= t
			size[j] += math.Abs(t)
		}
	}
	worst, floor := 0.0, negligibleRow*total
	for i, r := range residual {
		if r = math.Abs(r); r > worst*(size[i]+floor) {
			worst = r / (size[i] + floor)
		}
	}
	return worst
}
