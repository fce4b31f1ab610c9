package solve

import (
	"context"

	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/solve/internal/engine"
)

// pending stands for an engine that is not written yet.
func pending(context.Context, *problem.Problem, engine.Options) engine.Result {
	r := engine.Empty(engine.Failed)
	r.Notes = []string{"there is no engine for this kind of problem yet"}
	return r
}

type asIs struct{ Problem *problem.Problem }

func (asIs) Extend(x []float64) []float64 { return x }
