package goal

import (
	"context"
	"errors"
	"math"
	"strings"

	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/solve"
)

// probe is a subproblem of a walk: the least first cost among the points below a
// corner in all other coordinates, with ties broken.
type probe struct {
	corner []float64
	start  *found  // the best point known that meets the limits, or nil
	near   *found  // the point nearest to the corner, or nil
	share  float64 // of the remaining time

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
		c.guess = p.near.answer
	}
	for k := 1; k < len(w.axes); k++ {
		limit := w.axes[k].level(p.corner[k] - 1)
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
}

func (p *probe) optimize(ctx context.Context, w *walk, c *chain) error {
	if score, ok := p.score(w, c); ok {
		return c.optimize(ctx, stage{Objective: score, share: 1})
	}
	first, share := w.criteria[0].Objective, stageShare
	if w.exact {
		share = 1
	}
	if err := c.optimize(ctx, stage{Objective: first, share: share}); err != nil {
		return err
	}
	// A point of the front that comes back needs no second look.
	if p.start != nil && p.start.status != solve.Feasible && w.axes[0].coordinate(c.costs[0]) >= p.start.place[0] {
		c.startAt(p.start.answer, p.start.costs)
		return nil
	}
	c.holdCriterion(0, 0)
	return c.breakTies(ctx, first, 1)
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

// take learns what a finished probe has shown.
func (w *walk) take(p *probe) error {
	var none *noPoint
	if p.err != nil && !errors.As(p.err, &none) {
		return p.err
	}
	if none != nil {
		return w.takeEmpty(p, none.result)
	}
	point := w.pointOf(p.chain)
	if !w.exact {
		// The solver has checked the limits, to its own tolerance.
		for k := 1; k < len(w.axes); k++ {
			point.place[k] = min(point.place[k], p.corner[k]-1)
		}
	}
	if math.IsNaN(point.place[0]) || !below(point.place[1:], p.corner[1:]) {
		w.abandon(p, "gave a point that breaks its limits")
		w.weaken(solve.Feasible)
		return nil
	}
	w.weaken(point.status)
	w.record(p.corner, point)
	switch {
	case point.status != solve.Feasible:
		w.note(p.chain.notes...)
	case p.chain.failed:
		w.abandon(p, "was not solved")
	default:
		w.abandon(p, "")
	}
	return nil
}

// takeEmpty learns from a probe that found no point.
func (w *walk) takeEmpty(p *probe, answer *solve.Result) error {
	switch answer.Status {
	case solve.Unbounded:
		return w.criteria[0].unboundedFault()
	case solve.Infeasible:
		w.region.learn(fact{p.corner, math.Inf(1)})
		if answer.Conflict != nil && w.unsolved == nil {
			w.unsolved = answer
		}
		return nil
	case solve.LocallyInfeasible:
		w.region.learn(fact{p.corner, math.Inf(1)})
		w.weaken(solve.LocallyOptimal)
		w.result.Complete = false
		w.note(warning("a local search found no point under some limits of the front, which does not prove that there is none"))
	case solve.Limit:
		w.weaken(solve.Feasible)
		w.abandon(p, "")
	default:
		w.weaken(solve.Feasible)
		w.abandon(p, "failed")
	}
	if w.unsolved == nil || w.unsolved.Status == solve.Infeasible {
		w.unsolved = answer
	}
	return nil
}

// abandon steps past a probe that settled nothing, and reports what became of
// it unless that is "", which stands for running out of time.
func (w *walk) abandon(p *probe, outcome string) {
	last := len(w.axes) - 1
	top := p.corner[last]
	if math.IsInf(top, 1) {
		top = w.axes[last].coordinate(w.criteria[last].worst) + 1
	}
	stride := 1.0
	if w.exact {
		stride = max(1, math.Floor((top-w.axes[last].floor)/16))
	}
	w.region.giveUp(p.corner, top-stride)
	if outcome == "" {
		return
	}
	if w.failures++; w.failures > mostReported {
		return
	}
	var limits []string
	for k, c := range w.criteria[1:] {
		if limit := w.axes[k+1].level(p.corner[k+1] - 1); !math.IsInf(limit, 1) {
			relation := " <= "
			if c.Maximize {
				relation = " >= "
			}
			limits = append(limits, c.Name+relation+number(c.value(limit)))
		}
	}
	if limits == nil {
		limits = []string{"no limits"}
	}
	w.note(warning("the subproblem with %s %s, so the front may lack points", strings.Join(limits, " and "), outcome))
}
