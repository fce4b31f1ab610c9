package goal

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/amlet-lang/amlet/solve"
)

// lexicographic optimizes each criterion in turn, and lets none get worse than
// its optimum by more than its tolerance.
func lexicographic(ctx context.Context, r *run) error {
	c := r.newChain(ctx)
	order := make([]int, len(r.criteria))
	for k := range order {
		order[k] = k
	}
	allowances := make([]float64, len(order))
	allow := func(k int) float64 {
		tolerance := func(name string) float64 { return r.criteria[k].get(name, r.get(name, 0)) }
		allowances[k] = max(tolerance(abstol), tolerance(reltol)*math.Abs(c.costs[k]))
		return allowances[k]
	}
	if err := c.inOrder(ctx, order, allow); err != nil {
		var none *noPoint
		if errors.As(err, &none) && none.result.Status == solve.Unbounded {
			r.note(warning("%s is unbounded", r.criteria[len(c.stages)].Name))
		}
		return err
	}
	// A criterion that was allowed to worsen may have done so for no gain. The
	// last one stays at its optimum whatever its tolerance.
	if slices.Max(allowances) > 0 {
		for k := range order {
			c.holdCriterion(k, 0)
		}
		if err := c.breakTies(ctx, 0); err != nil {
			return err
		}
	}
	r.finish(c)
	for k, criterion := range r.criteria {
		r.result.Criteria[k].Shortfall = max(c.costs[k]-criterion.sign*c.stages[k].Objective, 0)
	}
	r.result.Objective = r.result.Criteria[0].Value
	if allowances[0] == 0 {
		r.result.Bound = c.stages[0].Bound
	}
	return nil
}

// inOrder optimizes criteria one after another. allow says by how much one may
// worsen; it is called, for all but the last, once that one is at its optimum.
func (c *chain) inOrder(ctx context.Context, order []int, allow func(k int) float64) error {
	for i, k := range order {
		s := stage{Objective: c.run.criteria[k].Objective, share: stageShare}
		if i == len(order)-1 {
			s.share = 1
		}
		if i > 0 {
			c.holdCriterion(order[i-1], allow(order[i-1]))
		}
		if err := c.refine(ctx, s); err != nil {
			return err
		}
	}
	return nil
}
