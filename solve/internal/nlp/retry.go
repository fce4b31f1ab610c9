package nlp

import (
	"context"
	"math"

	"github.com/amlet-lang/amlet/solve/internal/engine"
	"github.com/amlet-lang/amlet/solve/internal/ipm"
)

// retry varies the method, and then the start, until a run finds a local optimum.
func (s *search) retry(ctx context.Context, x []float64) {
	variants := []ipm.Options{
		{Penalty: lowPenalty, Barrier: boldBarrier},                // for rows that are degenerate, or that trap restoration
		{Unscaled: true, Barrier: boldBarrier, Push: nudgeRadius},  // for a start whose gradients mislead
		{Narrow: true, Push: gentleBarrier, Ceiling: closeCeiling}, // for a model that makes no sense outside its rows
		{Penalty: highPenalty},
	}
	polished := math.Inf(1)
	for k := 0; k < len(variants)+maxRandomStarts && !s.settled(ctx); k++ {
		if s.best.Status == engine.Feasible && !s.best.Diverged && better(s.best.Objective, polished) {
			s.polish(ctx)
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

// polish tries to get from the best valid point to an optimum near it.
func (s *search) polish(ctx context.Context) {
	if s.kinked {
		s.crossKinks(ctx, s.best.X)
	} else {
		s.run(ctx, near(s.best.X))
	}
	if !s.settled(ctx) && uses(s.p, isRoot) {
		s.roundCusps(ctx, s.best.X)
	}
	if !s.settled(ctx) {
		s.reachEdges(ctx, s.best.X)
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
	return ipm.Options{Start: engine.Start{X: x}, Barrier: closeBarrier, Push: closePush, Ceiling: closeCeiling, MaxIterations: closeIterations}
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
			if r.Status == engine.Feasible && beats(r, from) {
				if s.best = r; !r.Diverged {
					s.polish(ctx)
				}
			}
			if s.best.Objective < from.Objective {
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
