package goal

import (
	"math"

	"github.com/amlet-lang/amlet/compile/problem"
)

// criterion is an objective that takes part in a method. Its numbers are costs,
// and NaN where they are not known.
type criterion struct {
	problem.Objective
	attributes
	position int     // among the problem's objectives
	sign     float64 // cost over value

	weight, best, worst float64
	// spacing, if not 0, divides every difference between two of its values.
	spacing float64
}

func newCriterion(o problem.Objective, position int, a attributes) *criterion {
	c := &criterion{Objective: o, attributes: a, position: position, sign: sign(o), weight: a.get(weight, 1)}
	c.best, c.worst = c.cost(best), c.cost(worst)
	return c
}

// sign returns the factor that turns an objective's value into a cost, and back.
func sign(o problem.Objective) float64 {
	if o.Maximize {
		return -1
	}
	return 1
}

// cost returns an attribute that is in the objective's units as a cost.
func (c *criterion) cost(attribute string) float64 { return c.sign * c.get(attribute, math.NaN()) }

// value turns a cost into the user's terms. The sum makes -0 into 0.
func (c *criterion) value(cost float64) float64 { return c.sign*cost + 0 }

// span returns the distance from best to worst, which is 0 if the two agree.
func (c *criterion) span() float64 {
	if !c.has(best) || !c.has(worst) {
		if c.spacing == 0 && c.worst-c.best <= sameValue*math.Abs(c.best) {
			return 0
		}
	}
	return max(c.worst-c.best, 0)
}

// unit returns the amount of cost that counts as 1 where costs are normalized.
func (c *criterion) unit() float64 {
	if span := c.span(); span > 0 {
		return span
	}
	return size(c.best)
}

// membership returns the linear membership of a cost, not yet cut to [0, 1].
func (c *criterion) membership(cost float64) float64 {
	if span := c.span(); span != 0 {
		return (c.worst - cost) / span
	}
	if cost <= c.worst+sameValue*size(c.worst) {
		return 1
	}
	return 0
}

// rangeFault reports that best is not better than worst.
func (c *criterion) rangeFault() error {
	sense, side := "minimized", "below"
	if c.Maximize {
		sense, side = "maximized", "above"
	}
	describe := func(name string, cost float64) string {
		if c.has(name) {
			return number(c.value(cost))
		}
		return number(c.value(cost)) + ", from the payoff table"
	}
	at := best
	if !c.has(best) {
		at = worst
	}
	return c.fault(at, "%s is %s, so its best (%s) must be %s its worst (%s)",
		c.Name, sense, describe(best, c.best), side, describe(worst, c.worst))
}
