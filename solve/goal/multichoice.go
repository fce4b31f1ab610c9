package goal

import (
	"context"
	"math"
	"slices"

	"github.com/amlet-lang/amlet/compile/problem"
)

func checkMultichoice(pl *plan) error {
	if slices.ContainsFunc(pl.criteria, func(c *criterion) bool { return c.get(bestweight, 0) > 0 }) {
		return nil
	}
	return pl.checkSomeWeight()
}

// multichoice is fuzzy multi-choice goal programming (Chung et al. 2018). Each
// criterion has an aspiration level between its best and its worst. The method
// minimizes weight times d, the amount by which the criterion misses that level,
// plus bestweight times e, the distance from the level to best. A criterion may pass its best.
func multichoice(ctx context.Context, r *run) error {
	if err := r.completeRanges(ctx); err != nil {
		return err
	}
	c := r.newChain(ctx)
	sum := problem.Objective{Name: "the deviations"}
	var bests []float64
	allWeighted := true
	for k, criterion := range r.criteria {
		onLevel := criterion.get(bestweight, criterion.weight)
		// The level is worth moving away from best only if e costs less than d.
		reach := 0.0
		if onLevel < criterion.weight {
			reach = criterion.span()
		}
		miss := func(costs []float64) float64 { return max(costs[k]-criterion.best, 0) }
		d := c.addColumn(0, math.Inf(1), func(costs []float64) float64 { return max(miss(costs)-reach, 0) })
		row := plus(criterion.Objective, -criterion.sign, d)
		sum = plus(sum, criterion.weight, d)
		if reach > 0 {
			e := c.addColumn(0, reach, func(costs []float64) float64 { return min(miss(costs), reach) })
			row, sum = plus(row, -criterion.sign, e), plus(sum, onLevel, e)
		}
		c.limit(row, criterion.best)
		bests = append(bests, criterion.best)
		allWeighted = allWeighted && min(onLevel, criterion.weight) > 0
	}
	s := stage{Objective: sum}
	c.startFromPayoff(s)
	if err := c.settle(ctx, s, func(costs []float64) bool { return allWeighted && allAbove(costs, bests) }); err != nil {
		return err
	}
	r.finish(c)
	for k, best := range bests {
		r.result.Criteria[k].Shortfall = max(c.costs[k]-best, 0)
	}
	r.result.Objective, r.result.Bound = c.current(sum), c.stages[0].Bound
	return nil
}
