package ipm

import (
	"context"
	"math"
)

// coldMultipliers starts the bounds' multipliers at 1, and the rows' at their
// least-squares estimate unless that is large.
func (ph *phase) coldMultipliers(ctx context.Context) {
	for k := range ph.at.z {
		ph.at.z[k] = 1
	}
	if ph.m > 0 && !ph.elastic() {
		ph.estimateMultipliers(ctx, largestInitial)
	}
}

// warmMultipliers takes the multipliers from an earlier solve, but keeps those
// of the bounds from falling below the central path.
func (ph *phase) warmMultipliers() {
	at, start := &ph.at, &ph.opt.Start
	usable := func(v float64) float64 {
		if math.Abs(v) < divergence {
			return v * ph.objectiveScale
		}
		return 0
	}
	for i, scale := range ph.rowScale {
		if scale != 0 {
			at.y[i] = -usable(start.Duals[i]) / scale
		}
	}
	for k, b := range ph.bounds {
		cost := 0.0
		if b.variable >= ph.n {
			cost = -at.y[ph.extras[b.variable-ph.n].row]
		} else if start.ReducedCosts != nil {
			cost = usable(start.ReducedCosts[b.variable])
		}
		at.z[k] = max(b.sign*cost, ph.mu/b.distance(at.x))
	}
}

// refreshMultipliers breaks a vicious circle: large multipliers make the Hessian
// indefinite, and the shift that corrects it makes them larger still.
func (ph *phase) refreshMultipliers(ctx context.Context) {
	if size := maxNorm(ph.at.y); size > staleMultiplier && ph.newton.shift > 1 && !ph.elastic() && ph.watchdog.steps == 0 {
		ph.estimateMultipliers(ctx, staleGain*size)
		ph.linearize(&ph.at)
	}
}

// raiseBoundMultipliers lets a bound's multiplier catch up with a slope that
// grows without limit towards the bound, as that of √x does. While it lags, the
// curvature there needs a shift so large that no other variable can move.
func (ph *phase) raiseBoundMultipliers() {
	at, curvature := &ph.at, ph.diagonal
	clear(curvature)
	for k, w := range ph.hessian {
		if w < -cuspCurvature && ph.hessianRow[k] == ph.hessianColumn[k] {
			curvature[ph.hessianRow[k]] = -w
		}
	}
	for k := range ph.bounds[:ph.columnBounds] {
		b := &ph.bounds[k]
		j := b.variable
		if lag := b.sign * ph.dual[j]; curvature[j] > 0 && lag > 0 && at.z[k]+lag > curvature[j]*b.distance(at.x) {
			at.z[k], ph.dual[j] = at.z[k]+lag, 0
		}
	}
}

// estimateMultipliers replaces the rows' multipliers by those with the least dual
// residual, if none of those passes the limit. It spoils the Hessian and the dual residual.
func (ph *phase) estimateMultipliers(ctx context.Context, limit float64) {
	bare := &ph.trial
	bare.vector.set(&ph.at.vector)
	clear(bare.y)
	clear(bare.residual)
	ph.linearize(bare)
	clear(ph.hessian)
	for j := range ph.diagonal {
		ph.diagonal[j] = 1
	}
	if ph.newton.factor(ctx, ph, 0, 0) == regular &&
		ph.newton.solve(ph, ph.dual, bare.residual, &ph.step) < uselessError && maxNorm(ph.step.y) <= limit {
		ph.newton.lastShift = 0
		copy(ph.at.y, ph.step.y)
	}
}

// multipliers returns the duals and reduced costs at an optimum, unscaled. Those
// that are only the barrier's pull from a distant bound are 0.
func (ph *phase) multipliers(p *point) (duals, reducedCosts []float64) {
	held := make([]bool, len(p.x))
	copy(held, ph.fixed)
	for k := range ph.bounds {
		b := &ph.bounds[k]
		held[b.variable] = held[b.variable] || p.z[k] > looseMultiplier*ph.unit()*min(1, b.distance(p.x))
	}
	duals, reducedCosts = make([]float64, ph.m), make([]float64, ph.n)
	for i, y := range p.y {
		duals[i] = -y * ph.rowScale[i] / ph.objectiveScale
	}
	for k, e := range ph.extras[:ph.slacks] {
		if !held[ph.n+k] {
			duals[e.row] = 0
		}
	}
	ph.values(p.x, ph.weights)
	ph.rawDerivatives()
	copy(reducedCosts, ph.gradient)
	for i, dual := range duals {
		index, value := ph.row(i)
		for k, j := range index {
			reducedCosts[j] -= dual * value[k]
		}
	}
	for j, cost := range reducedCosts {
		if !held[j] || !(math.Abs(cost) < enormous) {
			reducedCosts[j] = 0
		}
	}
	return duals, reducedCosts
}
