package nlp

import (
	"math"
	"slices"

	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/solve/internal/engine"
	"github.com/amlet-lang/amlet/solve/internal/verify"
)

// snap moves the variables that only the barrier keeps off their bounds onto
// them, so that the user reads 0 and not 2.5e-9. It leaves the point alone if
// that would break a row or change the objective.
func snap(p *problem.Problem, r *engine.Result) {
	if r.Status != engine.LocallyOptimal {
		return
	}
	x := slices.Clone(r.X)
	for j, cost := range r.ReducedCosts {
		bound := p.Lower[j]
		if cost < 0 {
			bound = p.Upper[j]
		}
		if cost != 0 && math.Abs(x[j]-bound) <= snapDistance*max(1, math.Abs(x[j])) {
			x[j] = bound
		}
	}
	if slices.Equal(x, r.X) || verify.Point(p, x) != nil {
		return
	}
	value := verify.Value(p, p.Objectives[0], x)
	if math.Abs(value-r.Objective) <= snapChange*max(math.Abs(value), objectiveFloor) {
		r.X, r.Objective = x, value
	}
}
