package goal

import (
	"context"
	"math"

	"github.com/amlet-lang/amlet/compile/problem"
)

// fuzzy is the weighted max-min method (Zimmermann 1978; Lin 2004): the largest
// alpha <= 1 such that weight times alpha is at most each linear membership.
// Alpha is negative where no point reaches every worst.
func fuzzy(ctx context.Context, r *run) error {
	if err := r.completeRanges(ctx); err != nil {
		return err
	}
	heaviest, factor := 0.0, 1.0
	for _, c := range r.criteria {
		heaviest = max(heaviest, c.weight)
	}
	// rates[k] is the cost by which criterion k must beat its worst for each unit of alpha.
	rates := make([]float64, len(r.criteria))
	for k, c := range r.criteria {
		c.weight /= heaviest
		rates[k] = c.weight * c.span()
		if r.linear {
			factor = max(factor, rates[k])
		}
	}

	c := r.newChain(ctx)
	column := c.addColumn(math.Inf(-1), factor, func(costs []float64) float64 {
		alpha := 1.0
		for k, criterion := range r.criteria {
			if rates[k] > 0 {
				alpha = min(alpha, (criterion.worst-costs[k])/rates[k])
			}
		}
		return factor * alpha
	})
	anyPointFits := true
	for k, criterion := range r.criteria {
		c.limit(plus(criterion.Objective, criterion.sign*rates[k]/factor, column), criterion.worst)
		anyPointFits = anyPointFits && (rates[k] > 0 || !criterion.has(worst))
	}
	s := stage{Objective: plus(problem.Objective{Name: "alpha", Maximize: true}, 1/factor, column), factor: factor}
	if anyPointFits {
		c.startFromPayoff(s)
	}
	if err := c.settle(ctx, s, func([]float64) bool { return false }); err != nil {
		if !anyPointFits {
			r.note(warning("an objective with weight 0, or with no range, must still reach its worst"))
		}
		return err
	}
	r.finish(c)
	r.result.Alpha = c.current(s.Objective)
	r.result.Objective, r.result.Bound = r.result.Alpha, c.stages[0].Bound
	if r.result.Alpha < -sameValue {
		r.note(warning("alpha is negative: no point was found at which every objective reaches its worst"))
	}
	return nil
}
