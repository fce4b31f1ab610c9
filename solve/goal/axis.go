package goal

import "math"

// axis maps the costs of a criterion onto the coordinates in which a front is
// searched. On an axis with levels, the coordinate of a cost is the lowest
// whole number whose level is not below it.
type axis struct {
	// Level i is at the cost origin + i*step, or at most. With step 0 there are
	// no levels, and a coordinate is a cost.
	origin, step, most float64
	// exact says that every cost lies on a level.
	exact bool
	// The search covers the coordinates from floor up to, but not including, ceiling.
	floor, ceiling float64
}

// exactAxis has a level for every cost that a criterion can take.
func exactAxis(c *criterion) axis {
	a := axis{origin: c.sign * c.Constant, step: c.spacing, most: math.Inf(1), exact: true, ceiling: math.Inf(1)}
	a.floor = math.Floor((c.best-a.origin)/a.step + levelSlack)
	if !c.has(best) {
		a.floor = a.coordinate(c.best)
	}
	if c.has(worst) {
		a.ceiling = math.Floor((c.worst-a.origin)/a.step+levelSlack) + 1
	}
	return a
}

// gridAxis has levels from a criterion's best to its worst, both included: as
// many as its attributes ask for, or else count.
func gridAxis(c *criterion, count float64) axis {
	a := axis{origin: c.best, most: c.worst}
	span := c.span()
	if span == 0 {
		a.origin, a.step, a.ceiling = c.worst, size(c.worst), 1
		return a
	}
	a.step = c.get(step, span/(c.get(points, count)-1))
	a.ceiling = math.Ceil(span/a.step-levelSlack) + 1
	return a
}

// plainAxis has no levels. It serves the criterion that a grid optimizes.
func plainAxis(c *criterion) axis {
	a := axis{floor: math.Inf(-1), ceiling: math.Inf(1)}
	if c.has(worst) {
		a.ceiling = c.worst + 2*noise*size(c.worst)
	}
	return a
}

func (a axis) coordinate(cost float64) float64 {
	switch {
	case a.step == 0:
		return cost
	case a.exact:
		return math.Round((cost - a.origin) / a.step)
	case cost > a.most+sameValue*size(a.most):
		return a.ceiling
	}
	return min(max(math.Ceil((cost-a.origin)/a.step-levelSlack), 0), a.ceiling-1)
}

// level returns the highest cost that has a coordinate.
func (a axis) level(coordinate float64) float64 { return min(a.origin+coordinate*a.step, a.most) }
