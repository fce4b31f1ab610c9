package goal

import (
	"context"
	"errors"
	"math"
	"slices"
)

// breakTies is the second phase of a method. Among the points that keep what
// the chain holds, it finds one that is not dominated: it minimizes a sum with a
// positive weight on the cost of every criterion from first on.
// The others must be held at their optimum.
func (c *chain) breakTies(ctx context.Context, first int) error {
	units := make([]float64, len(c.costs))
	for k, criterion := range c.run.criteria {
		if units[k] = criterion.span(); !(units[k] > 0) {
			units[k] = size(c.costs[k])
		}
	}
	weights, magnitude, atPoint := make([]float64, len(units)), 0.0, 0.0
	for k := first; k < len(units); k++ {
		weights[k] = slices.Max(units[first:]) / units[k]
		if !math.IsNaN(c.costs[k]) {
			magnitude += weights[k] * math.Abs(c.costs[k])
			atPoint += weights[k] * c.costs[k]
		}
	}
	// Costs of both signs could cancel, and leave a relative gap nothing to be relative to.
	sum := c.costSum("ties", weights)
	sum.Constant += magnitude - atPoint

	err := c.refine(ctx, stage{Objective: sum, share: 1})
	var none *noPoint
	if errors.As(err, &none) {
		c.notes = append(c.notes, warning("an objective can improve without end at no loss to the %s method, "+
			"so every point is dominated; bound the model or leave that objective out", c.run.name))
		return nil
	} else if err != nil {
		return err
	}
	last := &c.stages[len(c.stages)-1]
	last.Objective, last.Bound = math.NaN(), math.NaN()
	return nil
}

// refine optimizes a stage under what the chain holds. In a nonlinear problem a
// hold has a little slack, and at a smooth optimum a loss of 1e-9 moves the other
// objectives in their fifth digit. Such a slide is undone: the point before it is
// better in what was held, and so is not dominated by it.
func (c *chain) refine(ctx context.Context, s stage) error {
	at, costs := c.at, c.costs
	if err := c.optimize(ctx, s); err != nil || c.run.linear || at == nil {
		return err
	}
	loss := 0.0
	for _, row := range c.held {
		if row.firm {
			before := c.valueAt(row.Objective, at.X, costs)
			loss = max(loss, sign(row.Objective)*(c.current(row.Objective)-before)/row.size)
		}
	}
	if !(loss > 0) {
		return nil
	}
	for k, cost := range costs {
		scale := math.Abs(cost)
		if scale < nearZero {
			scale = 1
		}
		if !(cost-c.costs[k] <= slideFactor*math.Sqrt(loss)*scale) {
			return nil
		}
	}
	c.startAt(at, costs)
	last := &c.stages[len(c.stages)-1]
	last.Objective, last.Values = c.current(s.Objective), c.run.values(costs)
	return nil
}

// settle optimizes a method's own objective, and then breaks ties unless
// strict says that, at the costs found, the objective rises with every one of them.
func (c *chain) settle(ctx context.Context, s stage, strict func(costs []float64) bool) error {
	s.share = mainShare
	if err := c.refine(ctx, s); err != nil || strict(c.costs) {
		return err
	}
	c.hold(c.magnified(s), 0)
	return c.breakTies(ctx, 0)
}
