package nlp

import (
	"math"

	"github.com/amlet-lang/amlet/solve/internal/engine"
	"github.com/amlet-lang/amlet/solve/internal/ipm"
	"github.com/amlet-lang/amlet/solve/internal/verify"
)

// offer keeps r if it is the best answer so far.
func (s *search) offer(r ipm.Result) {
	trim(&r.Result, s.p)
	if r.Diverged && s.runaway == nil {
		s.runaway = r.X
	}
	if s.preferable(r) {
		s.best = r
	}
}

// better reports whether objective a is lower than b by more than noise.
func better(a, b float64) bool { return a < b-betterShare*max(math.Abs(a), objectiveFloor) }

// preferable reports whether r is a better answer than the best so far. A local
// optimum beats another valid point unless that is plainly lower, and always
// beats a point on the way to infinity.
func (s *search) preferable(r ipm.Result) bool {
	best := s.best
	optimal, wasOptimal := r.Status == engine.LocallyOptimal, best.Status == engine.LocallyOptimal
	switch {
	case !r.Status.HasPoint():
		return r.Status == engine.LocallyInfeasible &&
			(best.Status == engine.Failed || best.Status == r.Status && s.violation(r.X) < s.violation(best.X))
	case !best.Status.HasPoint():
		return true
	case optimal && !wasOptimal:
		return best.Diverged || !beats(best, r)
	case wasOptimal:
		return optimal && better(r.Objective, best.Objective) || !r.Diverged && beats(r, best)
	}
	return r.Objective < best.Objective
}

// beats reports whether a valid point is plainly lower than a local optimum. One
// right beside it is lower only by using up the tolerance on the rows.
func beats(point, optimum ipm.Result) bool {
	apart := optimum.Objective-point.Objective > samePlace*max(1, math.Abs(optimum.Objective))
	for j, v := range optimum.X {
		apart = apart || math.Abs(point.X[j]-v) > samePlace*max(1, math.Abs(v))
	}
	return apart && better(point.Objective, optimum.Objective)
}

func (s *search) violation(x []float64) (sum float64) {
	for _, by := range verify.Violations(s.p, x) {
		sum += by
	}
	return sum
}

// keepValidStart sees to it that a start that is valid is never better than the answer.
func (s *search) keepValidStart(x []float64) {
	if verify.Point(s.p, x) != nil {
		return
	}
	r := engine.Empty(engine.Feasible)
	r.X, r.Objective = x, verify.Value(s.p, s.p.Objectives[0], x)
	if !math.IsNaN(r.Objective) {
		s.offer(ipm.Result{Result: r})
	}
}
