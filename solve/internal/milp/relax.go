package milp

import (
	"context"
	"math"

	"github.com/amlet-lang/amlet/solve/internal/engine"
	"github.com/amlet-lang/amlet/solve/internal/simplex"
)

// passBounds gives the relaxation the bounds of column j. Deduced bounds on a
// continuous column would only add degenerate vertices, unless they fix it.
func (s *searcher) passBounds(j int32) {
	if s.whole[j] || s.box.Fixed(j) {
		s.lp.SetBounds(int(j), s.box.Lower[j], s.box.Upper[j])
	} else {
		s.lp.SetBounds(int(j), s.p.Lower[j], s.p.Upper[j])
	}
}

func (s *searcher) passTouched() {
	for _, j := range s.box.Touched() {
		s.passBounds(j)
	}
}

// solveLP solves the relaxation over the box, in at most so many iterations if that is positive.
func (s *searcher) solveLP(ctx context.Context, iterations int) simplex.Status {
	s.passTouched()
	cutoff := s.w.Cutoff()
	limits := simplex.Limits{Iterations: iterations, Cutoff: cutoff, HasCutoff: !math.IsInf(cutoff, 1)}
	if s.rootNode && s.opt.Progress != nil {
		limits.Progress = func(int) { s.pay(); s.report(s.rootBound) }
	}
	status := s.lp.Solve(ctx, limits)
	s.pay()
	if status == simplex.Optimal && s.lp.Objective() >= cutoff {
		return simplex.Cutoff
	}
	return status
}

// relax solves the relaxation to the end, trying harder if it fails, and keeps its point.
func (s *searcher) relax(ctx context.Context) simplex.Status {
	status := s.solveLP(ctx, 0)
	if status == simplex.Failed || status == simplex.Unbounded {
		s.lp.SetCareful(true)
		if status = s.solveLP(ctx, 0); status == simplex.Failed {
			s.lp.SetBasis(&engine.Basis{})
			status = s.solveLP(ctx, 0)
		}
		s.lp.SetCareful(s.opt.Careful)
	}
	if status == simplex.Optimal {
		s.x, s.value = append(s.x[:0], s.lp.X()...), s.lp.Objective()
		s.fractions = s.appendFractions(s.fractions[:0], s.x)
	}
	return status
}

// appendFractions appends the integer columns that are fractional in x, and inside the box.
func (s *searcher) appendFractions(to []int32, x []float64) []int32 {
	for _, j := range s.integers {
		if v := x[j]; fractional(v) && v > s.box.Lower[j] && v < s.box.Upper[j] {
			to = append(to, j)
		}
	}
	s.work += int64(len(x))
	return to
}
