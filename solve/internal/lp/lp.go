// Package lp solves linear programs, by presolve, the simplex method and
// postsolve, and ranges their optimal bases.
package lp

import (
	"context"
	"math"
	"slices"

	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/solve/internal/engine"
	"github.com/amlet-lang/amlet/solve/internal/presolve"
	"github.com/amlet-lang/amlet/solve/internal/simplex"
)

// The work, in all and for each entry of the problem, that is spent on finding
// Farkas multipliers for what presolve has already shown to be infeasible.
const (
	farkasWork         = 1_000_000
	farkasWorkPerEntry = 100
)

// job is one call of Solve.
type job struct {
	ctx        context.Context
	opt        engine.Options
	iterations int
}

// Solve minimizes the linear program p. It ignores integer marks. Given a
// starting basis, it goes on from there without presolve.
func Solve(ctx context.Context, p *problem.Problem, opt engine.Options) engine.Result {
	j := job{ctx: ctx, opt: opt}
	var r engine.Result
	if opt.Start.Basis != nil {
		r = j.direct(p, opt.Start.Basis, 0)
	}
	if r.Status == engine.Failed {
		r = j.presolved(p)
	}
	// Another path seldom meets the same numerical accident.
	for _, careful := range []bool{false, true} {
		if j.opt.Careful = careful; r.Status == engine.Failed && (careful || !opt.Careful) {
			r = j.direct(p, nil, 0)
		}
	}
	r.Iterations = j.iterations
	return r
}

// presolved solves the reduced problem. Unless the restored solution is plainly
// optimal, its basis is only a start for the problem as given.
func (j *job) presolved(p *problem.Problem) engine.Result {
	relaxed := *p
	relaxed.Integer = nil
	reduced := presolve.Run(j.ctx, &relaxed, presolve.Options{})
	switch {
	case reduced.Status == presolve.Infeasible:
		r := j.direct(p, nil, farkasWork+farkasWorkPerEntry*int64(len(p.Rows.Index)))
		if r.Status == engine.Limit || r.Status == engine.Failed {
			return engine.Empty(engine.Infeasible)
		}
		return r
	case j.ctx.Err() != nil:
		return engine.Empty(engine.Limit)
	}
	var start *engine.Basis
	if suitsDual(reduced.Problem) {
		start = j.basisFromDual(reduced.Problem)
	}
	s, status := j.run(reduced.Problem, start, 0)
	if status == simplex.Stopped || status == simplex.Failed {
		return result(s, status)
	}
	if status == simplex.Infeasible {
		if whole := simplex.New(p); whole.Refutes(reduced.Farkas(s.Farkas())) {
			return result(whole, status)
		}
	}
	full := reduced.Postsolve(solution(s))
	if status == simplex.Optimal && !j.opt.Careful && isOptimal(p, full) {
		return optimum(full, s.Objective())
	}
	return j.direct(p, full.Basis, 0)
}

func (j *job) direct(p *problem.Problem, start *engine.Basis, work int64) engine.Result {
	return result(j.run(p, start, work))
}

// run solves p from the given basis, if any, within the given work, if any.
func (j *job) run(p *problem.Problem, start *engine.Basis, work int64) (*simplex.Solver, simplex.Status) {
	s := simplex.New(p)
	s.SetCareful(j.opt.Careful)
	if start != nil {
		s.SetBasis(start)
	}
	limits := simplex.Limits{Work: work}
	if j.opt.Progress != nil {
		limits.Progress = func(iterations int) {
			j.opt.Progress(engine.Progress{Iterations: j.iterations + iterations, Best: math.Inf(1), Bound: math.Inf(-1)})
		}
	}
	status := s.Solve(j.ctx, limits)
	j.iterations += s.Iterations()
	return s, status
}

func solution(s *simplex.Solver) presolve.Solution {
	basis := &engine.Basis{}
	s.Basis(basis)
	return presolve.Solution{X: s.X(), Duals: s.Duals(), ReducedCosts: s.ReducedCosts(), Basis: basis}
}

func optimum(s presolve.Solution, value float64) engine.Result {
	return engine.Result{
		Status: engine.Optimal, Objective: value, Bound: value,
		X: s.X, Duals: s.Duals, ReducedCosts: s.ReducedCosts, Basis: s.Basis,
	}
}

// result takes the answer out of a solver that is not used again.
func result(s *simplex.Solver, status simplex.Status) engine.Result {
	r := engine.Empty(engine.Failed)
	switch status {
	case simplex.Optimal:
		return optimum(solution(s), s.Objective())
	case simplex.Infeasible:
		r.Status, r.Farkas = engine.Infeasible, s.Farkas()
		if !slices.ContainsFunc(r.Farkas, func(y float64) bool { return y != 0 }) {
			r.Farkas = nil // two bounds cross
		}
	case simplex.Unbounded:
		r.Status, r.X, r.Ray = engine.Unbounded, s.X(), s.Ray()
	case simplex.Stopped:
		r.Status = engine.Limit
	}
	return r
}
