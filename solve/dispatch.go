package solve

import (
	"context"
	"errors"
	"math"

	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/solve/internal/convex"
	"github.com/amlet-lang/amlet/solve/internal/engine"
	"github.com/amlet-lang/amlet/solve/internal/global"
	"github.com/amlet-lang/amlet/solve/internal/lp"
	"github.com/amlet-lang/amlet/solve/internal/milp"
	"github.com/amlet-lang/amlet/solve/internal/nlp"
	"github.com/amlet-lang/amlet/solve/internal/outside"
	"github.com/amlet-lang/amlet/solve/internal/reform"
	"github.com/amlet-lang/amlet/solve/internal/verify"
)

// Reformulate returns the problem that [Solve] hands to a solver: abs, min, max,
// piecewise-linear terms and logic are replaced exactly by further rows and
// columns, which follow those of p. Only the first objective is kept. An error
// is a [*ModelError].
func Reformulate(p *problem.Problem) (*problem.Problem, error) {
	j := newJob(p, Options{})
	form, err := reformulate(j.p)
	if err != nil || j.sign > 0 {
		return form.Problem, err
	}
	return negated(form.Problem), nil
}

func reformulate(p *problem.Problem) (reform.Problem, error) {
	form, err := reform.Apply(p)
	if fault, ok := errors.AsType[*reform.Error](err); ok {
		return reform.Problem{}, &ModelError{Row: fault.Row, Message: fault.Message}
	} else if err != nil {
		return reform.Problem{}, err
	}
	return *form, nil
}

// dispatch hands a reformulated problem to the engine for its kind.
func (j *job) dispatch(ctx context.Context, p *problem.Problem, opt engine.Options) (engine.Result, error) {
	var r engine.Result
	switch {
	case p.NumColumns() == 0:
		return decideConstant(p), nil
	case j.opt.Program != "":
		var err error
		if r, err = outside.Solve(ctx, j.opt.Program, p, opt); err != nil {
			return r, err
		}
	case isLP(p):
		return lp.Solve(ctx, p, opt), nil
	case p.IsLinear():
		return milp.Solve(ctx, p, opt), nil
	case opt.Global || p.HasIntegers():
		r = global.Solve(ctx, p, opt)
	default:
		r = nlp.Solve(ctx, p, opt)
	}
	return strengthen(ctx, p, r), nil
}

// decideConstant answers a problem that has no variables.
func decideConstant(p *problem.Problem) engine.Result {
	if verify.Point(p, nil) != nil {
		return engine.Empty(engine.Infeasible)
	}
	value := verify.Value(p, p.Objectives[0], nil)
	return engine.Result{
		Status: engine.Optimal, Objective: value, Bound: value,
		X: []float64{}, Duals: make([]float64, p.NumRows()), ReducedCosts: []float64{},
	}
}

// strengthen turns a local result into a proof, where the problem's structure gives one.
func strengthen(ctx context.Context, p *problem.Problem, r engine.Result) engine.Result {
	switch o := p.Objectives[0]; r.Status {
	case engine.LocallyOptimal:
		if len(o.Index) == 0 && o.Nonlinear == problem.Zero || !p.HasIntegers() && convex.Proven(p) {
			r.Status, r.Bound = engine.Optimal, r.Objective
		}
	case engine.LocallyInfeasible, engine.Failed:
		if !p.IsLinear() && lp.Solve(ctx, linearPart(p), engine.Options{}).Status == engine.Infeasible {
			r.Status, r.Notes = engine.Infeasible, nil
		}
	}
	return r
}

// linearPart returns the LP that has the linear rows of p, the others free, and no objective.
func linearPart(p *problem.Problem) *problem.Problem {
	q := p.Clone()
	for i := range q.NumRows() {
		if q.RowExpr(i) != problem.Zero {
			q.RowLower[i], q.RowUpper[i] = math.Inf(-1), math.Inf(1)
		}
	}
	clear(q.Integer)
	q.Nonlinear, q.Objectives = nil, []problem.Objective{{}}
	return q
}
