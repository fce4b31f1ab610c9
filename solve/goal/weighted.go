package goal

import (
	"context"
	"slices"
)

func checkWeighted(pl *plan) error {
	if err := pl.checkSomeWeight(); err != nil {
		return err
	}
	return pl.checkUnused(best, worst)
}

// weighted optimizes the weighted sum of the criteria.
func weighted(ctx context.Context, r *run) error {
	if r.on(normalize) {
		if err := r.completeRanges(ctx); err != nil {
			return err
		}
	}
	weights, factor := r.scaledWeights()
	first := r.criteria[0]
	c := r.newChain(ctx)
	s := stage{Objective: c.scaled(first.sign, c.costSum("the weighted sum", weights)), share: 1, factor: factor}
	s.Maximize = first.Maximize
	c.startFromPayoff(s)
	var err error
	if slices.Contains(weights, 0) {
		err = c.settle(ctx, s, func([]float64) bool { return false })
	} else {
		err = c.optimize(ctx, s)
	}
	if err != nil {
		return err
	}
	r.finish(c)
	r.result.Objective, r.result.Bound = c.current(s.Objective)+0, c.stages[0].Bound
	return nil
}

// scaledWeights returns the weight on a unit of each cost, which normalize
// divides by the criterion's range, and the largest of those ranges.
func (r *run) scaledWeights() (weights []float64, factor float64) {
	for _, c := range r.criteria {
		unit := 1.0
		if r.on(normalize) {
			unit = c.unit()
			factor = max(factor, unit, 1)
		}
		weights = append(weights, c.weight/unit)
	}
	return weights, factor
}
