// Package lp solves linear programs, and ranges their optimal bases.
package lp

import (
	"context"

	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/solve/internal/engine"
	"github.com/amlet-lang/amlet/solve/internal/simplex"
)

// Solve minimizes the linear program p. It ignores integer marks.
func Solve(ctx context.Context, p *problem.Problem, opt engine.Options) engine.Result {
	s := simplex.New(p)
	s.SetCareful(opt.Careful)
	if opt.Start.Basis != nil {
		s.SetBasis(opt.Start.Basis)
	}
	return result(s, s.Solve(ctx, simplex.Limits{}))
}

// result takes the answer out of a solver that is not used again.
func result(s *simplex.Solver, status simplex.Status) engine.Result {
	r := engine.Empty(engine.Failed)
	r.Iterations = s.Iterations()
	switch status {
	case simplex.Optimal:
		r.Status, r.X, r.Duals, r.ReducedCosts = engine.Optimal, s.X(), s.Duals(), s.ReducedCosts()
		r.Objective, r.Bound, r.Basis = s.Objective(), s.Objective(), &engine.Basis{}
		s.Basis(r.Basis)
	case simplex.Infeasible:
		r.Status, r.Farkas = engine.Infeasible, s.Farkas()
	case simplex.Unbounded:
		r.Status, r.X, r.Ray = engine.Unbounded, s.X(), s.Ray()
	case simplex.Stopped:
		r.Status = engine.Limit
	}
	return r
}
