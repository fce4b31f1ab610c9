// Package nlp finds a local optimum of a nonlinear problem from whatever start
// the model gives. It runs package ipm, and deals with what one run cannot: a
// start where a function is undefined, a run that fails, a saddle point, and an
// optimum at which some function has no derivative.
package nlp

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"

	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/solve/internal/engine"
	"github.com/amlet-lang/amlet/solve/internal/ipm"
	"github.com/amlet-lang/amlet/solve/internal/verify"
)

// Solve looks for a local optimum of p, ignoring its integer marks. It proves
// nothing, so its status is never Optimal, Infeasible or Unbounded.
func Solve(ctx context.Context, p *problem.Problem, opt engine.Options) engine.Result {
	reduced := presolve(lift(p))
	start := reduced.start(opt.Start)
	if ctx.Err() != nil {
		return engine.Empty(engine.Limit)
	}
	s := &search{
		p:        reduced.Problem,
		solver:   ipm.New(reduced.Problem),
		kinked:   uses(p, isKink),
		threads:  opt.Threads,
		progress: opt.Progress,
		random:   rand.New(rand.NewPCG(1, 1)),
		best:     ipm.Result{Result: engine.Empty(engine.Failed)},
	}
	if opt.Careful {
		s.accuracy = carefulAccuracy
	}
	s.explore(ctx, start)
	r := s.best.Result
	if !r.Status.HasPoint() && ctx.Err() != nil {
		r = engine.Empty(engine.Limit)
	}
	snap(reduced.Problem, &r)
	reduced.restoreDuals(&r)
	trim(&r, p)
	r.Iterations, r.Notes = s.iterations, s.notes(ctx)
	return r
}

// search is a sequence of runs on one problem.
type search struct {
	p        *problem.Problem
	solver   *ipm.Solver
	kinked   bool
	accuracy float64
	threads  int
	progress func(engine.Progress)
	random   *rand.Rand

	best       ipm.Result
	iterations int
	// runaway is a valid point that a run reached as it diverged, and undefined
	// the start if no point was found where all is defined.
	runaway, undefined []float64
}

// explore runs until it has a local optimum that is no saddle, or runs out of ideas.
func (s *search) explore(ctx context.Context, start engine.Start) {
	x := start.X
	if start.Duals != nil {
		s.run(ctx, ipm.Options{Start: start, MaxIterations: closeIterations})
	}
	if !s.settled(ctx) {
		if first := s.run(ctx, ipm.Options{Start: engine.Start{X: x}}); first.Undefined {
			if x = s.moveStart(ctx, x); x == nil {
				s.undefined = first.X
				return
			}
		}
	}
	if ctx.Err() != nil && s.best.Status.HasPoint() {
		return
	}
	s.keepValidStart(start.X)
	s.retry(ctx, x)
	s.leaveSaddles(ctx)
	s.tryElsewhere(ctx, x)
}

func (s *search) settled(ctx context.Context) bool {
	return s.best.Status == engine.LocallyOptimal || ctx.Err() != nil
}

// run makes one run, and keeps its result if that is the best so far.
func (s *search) run(ctx context.Context, opt ipm.Options) ipm.Result {
	if s.kinked {
		opt.MaxIterations = cmp.Or(min(opt.MaxIterations, kinkedIterations), kinkedIterations)
	}
	r := s.runWith(ctx, s.solver, opt)
	s.offer(r)
	return r
}

// runWith makes one run on the problem or on one that stands in for it, with the
// same columns and rows first. Either way the result is one for the problem itself.
func (s *search) runWith(ctx context.Context, solver *ipm.Solver, opt ipm.Options) ipm.Result {
	opt.Accuracy, opt.Threads = s.accuracy, s.threads
	if s.progress != nil {
		opt.Progress = func(iterations int, best float64) {
			s.progress(engine.Progress{Iterations: s.iterations + iterations, Best: min(best, s.best.Objective), Bound: math.Inf(-1)})
		}
	}
	r := solver.Solve(ctx, opt)
	s.iterations += r.Iterations
	if solver != s.solver {
		r.Curvature = ipm.Positive // runs on the problem itself could not test a doubt
	}
	if r.Status.HasPoint() && (s.kinked || solver != s.solver) {
		s.recheck(&r.Result)
	}
	return r
}

// recheck holds a point to the problem as the final check reads it. That may
// differ from what a run saw on a stand-in, or within rounding of a jump.
func (s *search) recheck(r *engine.Result) {
	x := r.X[:s.p.NumColumns()]
	value := verify.Value(s.p, s.p.Objectives[0], x)
	switch {
	case math.IsNaN(value) || verify.Point(s.p, x) != nil:
		r.Status = engine.Failed
	case better(r.Objective, value):
		r.Status = engine.Feasible
	}
	r.Objective = value
}

// work measures the runs so far: their iterations times the size of the problem.
func (s *search) work() float64 {
	size := s.p.NumColumns() + s.p.NumRows() + len(s.p.Rows.Index)
	if s.p.Graph != nil {
		size += s.p.Graph.Len()
	}
	return float64(s.iterations) * float64(size)
}
