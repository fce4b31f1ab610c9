// Package nlp finds a local optimum of a nonlinear problem from whatever start
// the model gives. It runs package ipm, and deals with what one run cannot: a
// start where a function is undefined, a run that fails, and a saddle point.
package nlp

import (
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
	s := &search{
		p:        reduced.Problem,
		solver:   ipm.New(reduced.Problem),
		kinked:   hasKinks(p),
		threads:  opt.Threads,
		progress: opt.Progress,
		random:   rand.New(rand.NewPCG(1, 1)),
		best:     ipm.Result{Result: engine.Empty(engine.Failed)},
	}
	if opt.Careful {
		s.accuracy = carefulAccuracy
	}
	s.explore(ctx, reduced.start(opt.Start))
	r := s.best.Result
	if !r.Status.HasPoint() && ctx.Err() != nil {
		r = engine.Empty(engine.Limit)
	}
	snap(reduced.Problem, &r)
	reduced.restoreDuals(&r)
	r.X, r.ReducedCosts = unlift(r.X, p.NumColumns()), unlift(r.ReducedCosts, p.NumColumns())
	r.Duals = unlift(r.Duals, p.NumRows())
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
			if x = s.moveStart(ctx, first.X); x == nil {
				s.undefined = first.X
				return
			}
		}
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
		opt.MaxIterations = closeIterations
	}
	r := s.runWith(ctx, s.solver, opt)
	s.offer(r)
	return r
}

func (s *search) runWith(ctx context.Context, solver *ipm.Solver, opt ipm.Options) ipm.Result {
	opt.Accuracy, opt.Threads = s.accuracy, s.threads
	if s.progress != nil {
		opt.Progress = func(iterations int, best float64) {
			s.progress(engine.Progress{Iterations: s.iterations + iterations, Best: min(best, s.best.Objective), Bound: math.Inf(-1)})
		}
	}
	r := solver.Solve(ctx, opt)
	trace(opt, r)
	s.iterations += r.Iterations
	return r
}

// work measures the runs so far: their iterations times the size of the problem.
func (s *search) work() float64 {
	size := s.p.NumColumns() + s.p.NumRows() + len(s.p.Rows.Index)
	if s.p.Graph != nil {
		size += s.p.Graph.Len()
	}
	return float64(s.iterations) * float64(size)
}

func (s *search) offer(r ipm.Result) {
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
		return best.Diverged || !better(best.Objective, r.Objective)
	case wasOptimal:
		return !r.Diverged && better(r.Objective, best.Objective)
	}
	return r.Objective < best.Objective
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

// retry varies the method, and then the start, until a run finds a local optimum.
func (s *search) retry(ctx context.Context, x []float64) {
	variants := []ipm.Options{{Penalty: 1e3, Barrier: 10}, {Unscaled: true, Barrier: 10, Push: 0.1}, {Narrow: true, Push: gentleBarrier}, {Penalty: 1e6}}
	polished := math.Inf(1)
	for k := 0; k < len(variants)+maxRandomStarts && !s.settled(ctx); k++ {
		if s.best.Status == engine.Feasible && !s.best.Diverged && better(s.best.Objective, polished) {
			if s.kinked {
				s.crossKinks(ctx, s.best.X)
			} else {
				s.run(ctx, near(s.best.X))
			}
			if polished = s.best.Objective; s.settled(ctx) {
				return
			}
		}
		opt := ipm.Options{Start: engine.Start{X: x}}
		if k < len(variants) {
			opt = variants[k]
			opt.Start.X = x
		} else if s.work() > retryWork {
			return
		} else {
			opt.Start.X, opt.Narrow = s.scatter(x, k-len(variants)), k%3 == 0
		}
		opt.MaxIterations = retryIterations
		if r := s.run(ctx, opt); s.kinked && !s.best.Status.HasPoint() {
			s.crossKinks(ctx, r.X)
		}
	}
}

// tryElsewhere gives a small problem that has shown itself nonconvex a few more
// starts, in case one leads to a better local optimum.
func (s *search) tryElsewhere(ctx context.Context, x []float64) {
	if s.best.Status != engine.LocallyOptimal || !s.best.Nonconvex {
		return
	}
	limit := min(3*s.best.Iterations+20, closeIterations)
	sides := s.opposites(x, 1)
	for _, opt := range []ipm.Options{
		// The usual barrier may have washed out what the model's own start knew.
		{Start: engine.Start{X: x}, Barrier: gentleBarrier, Push: gentleBarrier},
		{Start: engine.Start{X: sides[0]}},
		{Start: engine.Start{X: sides[1]}},
		{Start: engine.Start{X: s.scatter(x, wideScatter)}},
	} {
		if opt.MaxIterations = limit; ctx.Err() != nil || s.work() > extraWork {
			return
		}
		r := s.runWith(ctx, s.solver, opt)
		if r.Status == engine.LocallyOptimal && better(r.Objective, s.best.Objective) {
			s.best = r
			s.leaveSaddles(ctx)
		}
	}
}

// near returns the options for a run that should stay close to x.
func near(x []float64) ipm.Options {
	return ipm.Options{Start: engine.Start{X: x}, Barrier: closeBarrier, Push: closePush, MaxIterations: closeIterations}
}

// leaveSaddles starts again on both sides of an optimum whose curvature leaves
// a doubt, for as long as that leads lower.
func (s *search) leaveSaddles(ctx context.Context) {
	for range maxEscapes {
		from := s.best
		doubtful := from.Curvature == ipm.Negative ||
			from.Curvature == ipm.Flat && (s.p.NumColumns() <= flatColumns || from.Iterations <= 1)
		if from.Status != engine.LocallyOptimal || !doubtful {
			return
		}
		for _, x := range s.opposites(from.X, nudgeRadius) {
			r := s.run(ctx, ipm.Options{Start: engine.Start{X: x}, Barrier: closeBarrier, MaxIterations: retryIterations})
			if r.Status.HasPoint() && better(r.Objective, from.Objective) {
				s.best = r
				break
			}
		}
		if s.best.Objective == from.Objective {
			if ctx.Err() != nil && from.Curvature == ipm.Negative {
				s.best.Status = engine.Feasible
			}
			return
		}
	}
}
