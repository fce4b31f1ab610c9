package goal

import (
	"context"
	"errors"
	"math"

	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/solve"
)

// probe is a subproblem of a walk: the least first cost among the points below a
// corner in all other coordinates, with ties broken.
type probe struct {
	corner []float64
	start  *found   // the best point known that meets the limits, or nil
	near   []*found // the points nearest to the corner, the nearest first
	share  float64  // of the remaining time

	done  chan struct{} // closed once the rest is set
	chain *chain
	err   error
}

// solve runs beside other probes, and reads only what the walk never changes.
func (p *probe) solve(ctx context.Context, w *walk) {
	c := w.newChain(ctx)
	c.until, c.quiet = partway(c.until, p.share), true
	c.opt.Threads, c.opt.Explain = 1, w.opt.Explain && p.near == nil
	// A search over integers gains most from a valid point; a simplex or a local
	// method gains most from a near one.
	if p.near != nil && (p.start == nil || !w.problem.HasIntegers()) {
		c.guess = p.near[0].answer
	}
	for k, limit := range p.limits(w) {
		switch criterion := w.criteria[k]; {
		case math.IsInf(limit, 1):
		case criterion.spacing > 0:
			c.limitSteps(criterion, limit)
		default:
			c.limit(criterion.Objective, limit)
		}
	}
	if p.start != nil {
		c.startAt(p.start.answer, p.start.costs)
	}
	p.chain, p.err = c, p.optimize(ctx, w, c)
	if none, ok := errors.AsType[*noPoint](p.err); ok && none.result.Status == solve.LocallyInfeasible && p.near != nil {
		p.err = p.approach(ctx, w, none)
	}
}

// approach follows a local search that found no point within the limits. It
// minimizes the largest excess over them, which any point can start. That either
// finds a point, or gives a bound that proves the box empty, as it does where the
// problem is convex; otherwise the first answer stands.
func (p *probe) approach(ctx context.Context, w *walk, first *noPoint) error {
	c := w.newChain(ctx)
	c.until, c.quiet, c.opt = p.chain.until, true, p.chain.opt
	limits := p.limits(w)
	excess := c.addColumn(0, math.Inf(1), func(costs []float64) (largest float64) {
		for k, limit := range limits {
			largest = max(largest, (costs[k]-limit)/w.criteria[k].unit())
		}
		return largest
	})
	for k, criterion := range w.criteria {
		if !math.IsInf(limits[k], 1) {
			c.limit(plus(criterion.Objective, -criterion.sign*criterion.unit(), excess), limits[k])
		}
	}
	c.startAt(p.near[0].answer, p.near[0].costs)
	if err := c.optimize(ctx, stage{Objective: plus(problem.Objective{Name: "the excess"}, 1, excess), share: stageShare}); err != nil {
		return err
	}
	switch reached := c.stages[0]; {
	case reached.Bound > sameValue:
		return &noPoint{&solve.Result{Status: solve.Infeasible}}
	case reached.Objective <= sameValue:
		p.chain.guess = nil
		p.chain.startAt(c.at, c.costs)
		return p.optimize(ctx, w, p.chain)
	}
	return first
}

// limits returns the most that each cost may be.
func (p *probe) limits(w *walk) []float64 {
	limits := []float64{math.Inf(1)}
	for k := 1; k < len(w.axes); k++ {
		limits = append(limits, w.axes[k].level(p.corner[k]-1))
	}
	return limits
}

func (p *probe) optimize(ctx context.Context, w *walk, c *chain) error {
	s := stage{Objective: w.criteria[0].Objective, share: stageShare}
	if w.exact {
		s.share = 1
	}
	score, packed := p.score(w, c)
	if packed {
		s.Objective = score
	}
	if err := c.crossover(ctx, s, p.near); err != nil {
		return err
	}
	if err := c.optimize(ctx, s); err != nil || packed {
		return err
	}
	// A point of the front that comes back needs no second look.
	if p.start != nil && p.start.status != solve.Feasible && w.axes[0].coordinate(c.costs[0]) >= p.start.place[0] {
		c.startAt(p.start.answer, p.start.costs)
		return nil
	}
	c.holdCriterion(0, 0)
	return c.breakTies(ctx, 1)
}

// score returns an objective that does both phases in one solve, where the front
// is exact and the numbers stay small: the other costs, in steps, plus the first
// times more than they can vary (the augmentation of Mavrotas 2009, made exact).
func (p *probe) score(w *walk, c *chain) (score problem.Objective, ok bool) {
	if !w.exact || !w.linear {
		return score, false
	}
	factors, parts := []float64{1}, []problem.Objective{c.inSteps(w.criteria[0])}
	magnitude := 1.0
	for k, row := range w.payoff {
		if row.status != solve.Optimal {
			return score, false
		}
		magnitude = max(magnitude, math.Abs(w.axes[0].coordinate(row.costs[0])))
		if k > 0 {
			factors[0] += max(p.corner[k]-1-w.axes[k].coordinate(row.costs[k]), 0)
			factors, parts = append(factors, 1), append(parts, c.inSteps(w.criteria[k]))
		}
	}
	if factors[0]*magnitude > largestScore {
		return score, false
	}
	return c.combine(w.criteria[0].Name, factors, parts), true
}
