package ipm

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/amlet-lang/amlet/compile/problem"
)

// start sets up the main phase at its first point. It returns stalled if the
// functions are undefined there, and infeasible if a row cannot be helped.
func (ph *phase) start(ctx context.Context) outcome {
	opt, at := &ph.opt, &ph.at
	warm := opt.Start.X != nil && opt.Start.Duals != nil
	push := cmp.Or(opt.Push, coldPush)
	ph.weight, ph.mu = 1, cmp.Or(opt.Barrier, coldBarrier)
	if warm {
		push, ph.mu = cmp.Or(opt.Push, warmPush), cmp.Or(opt.Barrier, warmBarrier)
	}
	ph.leeway = min(narrowLeeway, ph.mu)
	ph.placeColumns(push)
	zeroed(ph.m, &at.body, &ph.target, &ph.side)
	var defined bool
	if at.objective, defined = ph.values(at.x, at.body); !defined {
		return stalled
	}
	if !ph.findIdleRows() {
		return infeasible
	}
	if ph.objectiveScale = 1; !ph.differentiate() {
		return stalled
	}
	if !opt.Unscaled {
		ph.scale()
	}
	ph.placeSlacks(push)
	ph.allocate()
	ph.measure(at)
	ph.chooseSides()
	if opt.Penalty > 0 {
		ph.addElastics(opt.Penalty)
	}
	if warm {
		ph.warmMultipliers()
	} else {
		ph.coldMultipliers(ctx)
	}
	ph.centerElastics()
	ph.restart(at.violation, cmp.Or(opt.Ceiling, violationCeiling))
	return running
}

// addVariable appends a variable, as near to value as is well inside its bounds.
func (ph *phase) addVariable(value, lower, upper, push float64) {
	hasLower, hasUpper := lower > -divergence, upper < divergence
	j, room := len(ph.at.x), upper-lower
	if hasLower {
		value = max(value, lower+max(push*min(max(1, math.Abs(lower)), room), boundNoise*math.Abs(lower)))
		ph.bounds = append(ph.bounds, bound{j, lower, 1, !hasUpper})
	}
	if hasUpper {
		value = min(value, upper-max(push*min(max(1, math.Abs(upper)), room), boundNoise*math.Abs(upper)))
		ph.bounds = append(ph.bounds, bound{j, upper, -1, !hasLower})
	}
	ph.at.x = append(ph.at.x, value)
}

// narrow reports whether two bounds leave no room to move.
func narrow(lower, upper float64) bool {
	const room = 100 * boundNoise
	return upper-lower <= room*min(math.Abs(lower), math.Abs(upper), divergence)+1/enormous
}

func (ph *phase) placeColumns(push float64) {
	ph.at.x, ph.bounds, ph.extras = ph.at.x[:0], ph.bounds[:0], ph.extras[:0]
	for j := range ph.n {
		lower, upper, value := ph.opt.Lower[j], ph.opt.Upper[j], 0.0
		if x := ph.opt.Start.X; x != nil && math.Abs(x[j]) < math.Inf(1) {
			value = x[j]
		}
		if ph.fixed[j] = narrow(lower, upper); ph.fixed[j] {
			ph.at.x = append(ph.at.x, lower)
		} else {
			ph.addVariable(value, lower, upper, push)
		}
	}
}

// findIdleRows sets each row's scale to 1, or to 0 if it is idle. It reports
// whether the idle rows are met.
func (ph *phase) findIdleRows() bool {
	for i := range ph.m {
		index, _ := ph.row(i)
		bounded := ph.p.RowLower[i] > -divergence || ph.p.RowUpper[i] < divergence
		if ph.rowScale[i] = 0; bounded && slices.ContainsFunc(index, func(j int32) bool { return !ph.fixed[j] }) {
			ph.rowScale[i] = 1
		} else if ph.miss(i, ph.at.x, ph.at.body) > 1 {
			return false
		}
	}
	return true
}

// scale chooses the scales from the gradients at the start.
func (ph *phase) scale() {
	down := func(norm float64) float64 { return max(min(1, largestGradient/norm), leastScale) }
	ph.objectiveScale = down(maxNorm(ph.gradient))
	for i := range ph.m {
		_, value := ph.row(i)
		norm := maxNorm(value)
		ph.rowScale[i] *= down(norm)
		if norm > 0 && norm < leastCoefficient && ph.p.RowExpr(i) == problem.Zero {
			ph.rowScale[i] = leastCoefficient / norm
		}
	}
	ph.differentiate()
}

func (ph *phase) placeSlacks(push float64) {
	ph.columnBounds = len(ph.bounds)
	for i, scale := range ph.rowScale {
		lower, upper := ph.p.RowLower[i], ph.p.RowUpper[i]
		if scale == 0 {
			continue
		}
		// A slack is measured from a bound, where it can be as small as need be.
		if ph.target[i] = lower; math.Abs(upper) < math.Abs(lower) {
			ph.target[i] = upper
		}
		if narrow(lower, upper) {
			continue
		}
		if upper >= divergence {
			ph.side[i] = ph.rowUnit(i, lower)
		} else if lower <= -divergence {
			ph.side[i] = -ph.rowUnit(i, upper)
		}
		ph.extras = append(ph.extras, extra{row: i, sign: -1})
		first := len(ph.bounds)
		ph.addVariable(scale*ph.at.body[i], scaleBound(scale, lower), scaleBound(scale, upper), push)
		ph.at.x[len(ph.at.x)-1] -= scale * ph.target[i]
		for k := first; k < len(ph.bounds); k++ {
			ph.bounds[k].value -= scale * ph.target[i]
		}
	}
	ph.slacks = len(ph.extras)
}

// chooseSides relaxes the equations and ranges towards their residuals at the
// start. If they are linear, a point on the way from the start to a solution
// meets them so relaxed, and lies strictly inside the bounds. Without such a
// point the multipliers would grow without end.
func (ph *phase) chooseSides() {
	if len(ph.bounds) == 0 {
		return
	}
	largest := 1.0
	for i, c := range ph.at.residual {
		if c != 0 {
			largest = max(largest, math.Abs(c)/ph.rowScale[i]/ph.rowUnit(i, ph.target[i]))
		}
	}
	for i, c := range ph.at.residual {
		if ph.side[i] == 0 && c != 0 {
			ph.side[i] = -c / ph.rowScale[i] / largest
		}
	}
	ph.measure(&ph.at)
}

// scaleBound scales a bound, but not one so large as to be none.
func scaleBound(scale, value float64) float64 {
	if math.Abs(value) >= divergence {
		return value
	}
	return scale * value
}
