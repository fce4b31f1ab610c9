// Package ipm finds a local optimum of a smooth problem by the primal-dual
// interior-point method, with a filter line search, of Wächter and Biegler
// (Mathematical Programming 106, 2006).
//
// Inequality rows get slack variables, so that the problem is to minimize f(x)
// with c(x) = 0 and x within bounds. Newton steps solve a sequence of barrier
// problems, and every iterate stays strictly within the bounds.
package ipm

import (
	"cmp"
	"context"

	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/solve/internal/engine"
)

// Options steer one run. The zero value is a cold start from the origin.
type Options struct {
	// Lower and Upper, if not nil, replace the bounds of the columns.
	Lower, Upper []float64
	// Start.X is the first point, with 0 where it has no value, and is moved
	// inside the bounds. With Start.Duals as well, the start is warm.
	Start engine.Start
	// MaxIterations, Accuracy (the relative error in the objective), Barrier (the
	// first barrier parameter) and Push (how far inside its bounds the start
	// goes, relative to their size) have defaults where they are 0.
	MaxIterations           int
	Accuracy, Barrier, Push float64
	// Penalty, if not 0, lets rows be violated on the way, at this price. That
	// suits problems whose rows are degenerate.
	Penalty float64
	// Narrow keeps the rows from being relaxed by more than a rounding error.
	Narrow bool
	// Ceiling, if not 0, is the most that the violation of the rows may grow to, unless it starts higher.
	Ceiling float64
	// Unscaled turns off the scaling by gradients at the start.
	Unscaled bool
	// Threads is the most goroutines that share a large factorization.
	Threads int
	// Progress, if not nil, is called at each iteration with their number, and
	// the objective at the best valid point so far, or +Inf.
	Progress func(iterations int, best float64)
}

// Result is the outcome of a run. Its status is LocallyOptimal,
// LocallyInfeasible, Feasible with the best valid point seen, or else Limit or
// Failed with the last iterate.
type Result struct {
	engine.Result
	// Curvature is that of a LocallyOptimal point.
	Curvature Curvature
	// Undefined reports that a function or its gradient does not exist at
	// the start. X is then that start, moved inside the bounds.
	Undefined bool
	// Nonconvex reports that the run met negative curvature, so that other
	// starts may well lead to other optima.
	Nonconvex bool
	// Diverged reports that a Feasible point was on its way to infinity.
	Diverged bool
}

// Curvature is the least curvature of the Lagrangian along the active constraints.
type Curvature uint8

// The curvatures. Only Positive rules out a saddle point.
const (
	Positive Curvature = iota
	Flat
	Negative
)

// Solver solves one problem again and again, with any bounds on its columns and
// any start. It ignores integer marks. It is not safe for concurrent use.
type Solver struct {
	model
	newton            newton
	main, restoration phase

	opt        Options
	iterations int
	verdict    verdict
	// leeway is how far the rows are relaxed, which gives every barrier problem an interior.
	leeway float64
	// enough is the violation at which restoration may hand back to the main phase.
	enough float64
}

// New prepares to solve p, which has one objective, to be minimized. The
// problem must not change while the Solver is in use.
func New(p *problem.Problem) *Solver {
	s := &Solver{model: newModel(p)}
	s.newton = newNewton(&s.model)
	s.main.Solver, s.restoration.Solver = s, s
	return s
}

// outcome is why a phase ended.
type outcome uint8

const (
	running    outcome = iota
	converged          // to the aims, or near enough
	restored           // restoration found a point that the main phase accepts
	infeasible         // the violation is locally least
	stalled            // no step helps
	diverged
	stopped // by the context or the limit on iterations
)

// Solve makes one run from one start. Equal options give equal results,
// whatever was solved before.
func (s *Solver) Solve(ctx context.Context, opt Options) Result {
	opt.MaxIterations = cmp.Or(opt.MaxIterations, defaultIterations)
	opt.Accuracy = cmp.Or(opt.Accuracy, defaultAccuracy)
	if opt.Lower == nil {
		opt.Lower = s.p.Lower
	}
	if opt.Upper == nil {
		opt.Upper = s.p.Upper
	}
	s.opt, s.iterations = opt, 0
	s.verdict.reset()
	s.newton.reset(opt.Threads)
	ph := &s.main
	switch ph.start(ctx) {
	case stalled:
		r := s.resultAt(engine.Failed, &ph.at)
		r.Undefined = true
		return r
	case infeasible:
		return s.resultAt(engine.LocallyInfeasible, &ph.at)
	}
	return s.result(ph.run(ctx))
}
