package solve

import (
	"math"

	"github.com/amlet-lang/amlet/solve/internal/engine"
	"github.com/amlet-lang/amlet/solve/internal/reform"
)

// engineOptions restates the job's options for the reformulated, minimized problem.
func (j *job) engineOptions(form reform.Problem) engine.Options {
	opt := engine.Options{
		Gap:     j.opt.Gap,
		Threads: j.opt.Threads,
		Global:  j.opt.Global || form.Cases, // only the global search splits cases exactly
		Start:   j.start(form),
		Accept: func(x []float64) bool {
			_, _, err := j.checked(x)
			return err == nil
		},
	}
	if j.opt.Progress != nil {
		opt.Progress = func(p engine.Progress) {
			now := Result{Objective: j.userValue(p.Best), Bound: j.userValue(p.Bound)}
			j.opt.Progress(Progress{Iterations: p.Iterations, Nodes: p.Nodes, Best: now.Objective, Bound: now.Bound, Gap: now.Gap()})
		}
	}
	return opt
}

// start fits an earlier result to the sizes of the reformulated problem.
func (j *job) start(form reform.Problem) engine.Start {
	var start engine.Start
	from := j.opt.Start
	if from == nil {
		return start
	}
	rows, columns := form.Problem.NumRows(), form.Problem.NumColumns()
	if from.X != nil {
		start.X = form.Extend(resized(from.X, j.p.NumColumns(), math.NaN()))
	}
	if from.Duals != nil && from.ReducedCosts != nil {
		start.Duals = resized(scaled(from.Duals, j.sign), rows, 0)
		start.ReducedCosts = resized(scaled(from.ReducedCosts, j.sign), columns, 0)
	}
	if from.basis != nil {
		start.Basis = &engine.Basis{
			Columns: resized(from.basis.Columns, columns, engine.AtLower),
			Rows:    resized(from.basis.Rows, rows, engine.Basic),
		}
	}
	return start
}

// resized returns a copy of v that is cut or filled to n items.
func resized[T float64 | engine.Place](v []T, n int, fill T) []T {
	w := make([]T, n)
	for k := copy(w, v); k < n; k++ {
		w[k] = fill
	}
	return w
}
