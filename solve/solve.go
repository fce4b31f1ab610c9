// Package solve answers a problem with one objective. It picks the engine that
// suits the problem, and reports nothing that an independent check has not passed.
package solve

import (
	"context"
	"math"
	"runtime"
	"slices"

	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/solve/internal/engine"
	"github.com/amlet-lang/amlet/solve/internal/verify"
)

// Solve optimizes the first objective of p, or finds any valid point if p has
// none. When ctx is done it returns the best that it has, with no error. An
// error is a [*ModelError], or a failure to run [Options.Program].
func Solve(ctx context.Context, p *problem.Problem, opt Options) (*Result, error) {
	if opt.Threads <= 0 {
		opt.Threads = runtime.GOMAXPROCS(0)
	}
	j := newJob(p, opt)
	found, err := j.run(ctx)
	if err != nil {
		return nil, err
	}
	result := j.result(found)
	if opt.Explain {
		j.explain(ctx, found, result)
	}
	if opt.Sensitivity {
		j.addSensitivity(found, result)
	}
	return result, nil
}

// Check reports the first bound, integer mark or constraint that x breaks.
// Bounds and integer marks must hold exactly, and constraints to a relative 1e-6.
func Check(p *problem.Problem, x []float64) error { return verify.Point(p, x) }

// Value returns the value at x of an objective over the variables of p, or NaN
// if it is not defined there.
func Value(p *problem.Problem, o problem.Objective, x []float64) float64 {
	return verify.Value(p, o, x)
}

// Activities returns the value at x of each constraint's body, or NaN where it is not defined.
func Activities(p *problem.Problem, x []float64) []float64 { return verify.Activities(p, x) }

// job is one call of Solve.
type job struct {
	// p is the user's problem with only one objective, to be minimized, which
	// is the user's times sign.
	p    *problem.Problem
	sign float64
	opt  Options
}

func newJob(p *problem.Problem, opt Options) *job {
	q := *p
	q.Objectives = make([]problem.Objective, 1)
	if copy(q.Objectives, p.Objectives); q.Objectives[0].Maximize {
		return &job{p: negated(&q), sign: -1, opt: opt}
	}
	return &job{p: &q, sign: 1, opt: opt}
}

// negated returns p with the sign and the sense of its one objective turned round.
func negated(p *problem.Problem) *problem.Problem {
	q, o := *p, p.Objectives[0]
	o.Maximize, o.Constant, o.Value = !o.Maximize, -o.Constant, scaled(o.Value, -1)
	if o.Nonlinear != problem.Zero {
		q = *p.Clone()
		o.Nonlinear = q.Graph.Scale(-1, o.Nonlinear)
	}
	q.Objectives = []problem.Objective{o}
	return &q
}

// run solves, checks, and solves once more with care if the check fails.
func (j *job) run(ctx context.Context) (engine.Result, error) {
	if _, crossed := crossedBounds(j.p); crossed {
		return engine.Empty(engine.Infeasible), nil
	}
	form, err := reformulate(j.p)
	if err != nil {
		return engine.Result{}, err
	}
	opt := j.engineOptions(form)
	first, err := j.dispatch(ctx, form.Problem, opt)
	if err != nil {
		return first, err
	}
	fault := j.audit(form.Problem, &first)
	if fault == nil {
		return first, nil
	}
	if ctx.Err() == nil && j.opt.Program == "" {
		opt.Careful, opt.Start = true, engine.Start{X: opt.Start.X}
		second, _ := j.dispatch(ctx, form.Problem, opt) // only an outside program gives errors
		second.Iterations, second.Nodes = first.Iterations+second.Iterations, first.Nodes+second.Nodes
		again := j.audit(form.Problem, &second)
		if second.Status.HasPoint() || !first.Status.HasPoint() {
			first, fault = second, again
		}
	}
	if fault != nil {
		first.Notes = append(first.Notes, "the solver's answer failed the independent check: "+fault.Error())
	}
	return first, nil
}

// crossedBounds returns a column or a row that has no room between its bounds.
func crossedBounds(p *problem.Problem) (Conflict, bool) {
	empty := func(lower, upper float64) bool { return lower > upper || math.IsInf(lower, 1) || math.IsInf(upper, -1) }
	for j := range p.NumColumns() {
		if empty(verify.Bounds(p, j)) {
			return Conflict{Lower: []int{j}, Upper: []int{j}, Irreducible: true}, true
		}
	}
	for i := range p.NumRows() {
		if empty(p.RowLower[i], p.RowUpper[i]) {
			return Conflict{Rows: []int{i}, Irreducible: true}, true
		}
	}
	return Conflict{}, false
}

// result turns a checked answer back to the user's sense and sizes.
func (j *job) result(found engine.Result) *Result {
	r := &Result{
		Status:     statusOf(found.Status),
		Objective:  math.NaN(),
		Bound:      j.userValue(found.Bound),
		Iterations: found.Iterations,
		Nodes:      found.Nodes,
		basis:      found.Basis,
	}
	if found.Status.HasPoint() {
		r.X, r.Objective = found.X, j.userValue(found.Objective)
		if len(found.Duals) >= j.p.NumRows() && len(found.ReducedCosts) >= j.p.NumColumns() {
			r.Duals = scaled(found.Duals[:j.p.NumRows()], j.sign)
			r.ReducedCosts = scaled(found.ReducedCosts[:j.p.NumColumns()], j.sign)
		}
	} else if found.Status != engine.Limit {
		r.Bound = math.NaN()
	}
	for _, text := range slices.Compact(found.Notes) {
		r.Notes = append(r.Notes, Note{Warning: found.Status == engine.Failed, Row: -1, Text: text})
	}
	if found.Status == engine.LocallyOptimal && !j.opt.Global && j.opt.Program == "" {
		r.Notes = append(r.Notes, Note{Row: -1, Text: "the model is not proven convex, so a better point may exist; --global searches for it, or proves that there is none"})
	}
	return r
}

func statusOf(s engine.Status) Status {
	return [...]Status{
		engine.Failed: Failed, engine.Optimal: Optimal, engine.LocallyOptimal: LocallyOptimal,
		engine.Feasible: Feasible, engine.Infeasible: Infeasible, engine.Unbounded: Unbounded,
		engine.LocallyInfeasible: LocallyInfeasible, engine.Limit: Limit,
	}[s]
}

// userValue returns a value of the minimized objective in the user's sense, or NaN if it is not finite.
func (j *job) userValue(v float64) float64 {
	if math.IsInf(v, 0) {
		return math.NaN()
	}
	return j.sign*v + 0 // adding 0 clears the sign of a zero
}

// scaled returns a multiple of v, with no negative zeros.
func scaled(v []float64, factor float64) []float64 {
	w := slices.Clone(v)
	for k := range w {
		w[k] = factor*w[k] + 0
	}
	return w
}
