package goal

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/amlet-lang/amlet/compile/problem"
)

func checkTargets(pl *plan) error {
	if err := pl.checkSomeWeight(); err != nil {
		return err
	}
	return pl.checkUnused(best, worst)
}

// targets is the goal method: preemptive goal programming (Charnes and Cooper
// 1961), with Flavell's (1976) minmax form. Level by level, it minimizes the
// weighted amounts by which the criteria miss their targets.
func targets(ctx context.Context, r *run) error {
	if r.on(normalize) || slices.ContainsFunc(r.criteria, func(c *criterion) bool { return !c.has(target) }) {
		if err := r.completeRanges(ctx); err != nil {
			return err
		}
	}
	aims, levels := make([]float64, len(r.criteria)), map[int][]int{}
	var order []int
	for k, c := range r.criteria {
		if aims[k] = c.cost(target); !c.has(target) {
			aims[k] = c.best
		}
		level := int(c.get(priority, 1))
		levels[level], order = append(levels[level], k), append(order, level)
		r.result.Criteria[k].Target, r.result.Criteria[k].Priority = c.value(aims[k]), level
	}
	slices.Sort(order)

	c := r.newChain(ctx)
	weights, factor := r.scaledWeights()
	var stages []stage
	for _, level := range slices.Compact(order) {
		s := stage{Objective: c.shortfall(levels[level], aims, weights, max(factor, 1)), share: stageShare, factor: factor}
		s.Name = fmt.Sprintf("priority %d", level)
		stages = append(stages, s)
	}
	c.startFromPayoff(stages[0])
	last := len(stages) - 1
	for _, s := range stages[:last] {
		if err := c.refine(ctx, s); err != nil {
			return err
		}
		c.hold(c.magnified(s), 0)
	}
	err := c.settle(ctx, stages[last], func(costs []float64) bool {
		return !r.on(minmax) && !slices.Contains(weights, 0) && allAbove(costs, aims)
	})
	if err != nil {
		return err
	}
	r.finish(c)
	for k, aim := range aims {
		r.result.Criteria[k].Shortfall = max(c.costs[k]-aim, 0)
	}
	r.result.Objective, r.result.Bound = c.current(stages[0].Objective), c.stages[0].Bound
	return nil
}

// shortfall adds the columns and rows that measure how far some criteria miss
// their aims, and returns their weighted sum or, with minmax, their largest.
func (c *chain) shortfall(members []int, aims, weights []float64, factor float64) problem.Objective {
	var total problem.Objective
	miss := func(k int, costs []float64) float64 { return max(costs[k]-aims[k], 0) }
	link := func(k int, coef float64, column int32) {
		criterion := c.run.criteria[k]
		c.limit(plus(criterion.Objective, -criterion.sign*coef, column), aims[k])
	}
	members = slices.DeleteFunc(slices.Clone(members), func(k int) bool { return weights[k] == 0 })
	if !c.run.on(minmax) {
		for _, k := range members {
			column := c.addColumn(0, math.Inf(1), func(costs []float64) float64 { return miss(k, costs) })
			link(k, 1, column)
			total = plus(total, weights[k], column)
		}
		return total
	}
	column := c.addColumn(0, math.Inf(1), func(costs []float64) (largest float64) {
		for _, k := range members {
			largest = max(largest, factor*weights[k]*miss(k, costs))
		}
		return largest
	})
	for _, k := range members {
		link(k, 1/(factor*weights[k]), column)
	}
	return plus(total, 1/factor, column)
}

// allAbove reports whether every cost is clearly above its mark.
func allAbove(costs, marks []float64) bool {
	for k, mark := range marks {
		if !(costs[k] > mark+sameValue*size(mark)) {
			return false
		}
	}
	return true
}
