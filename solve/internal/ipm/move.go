package ipm

import "math"

// boundaryShare is τ, the most of the way to a bound that one step may go.
func (ph *phase) boundaryShare() float64 { return min(max(leastBoundary, 1-ph.mu), 1-1e3*epsilon) }

// longestStep returns the length, at most 1, that keeps the variables inside their bounds.
func (ph *phase) longestStep(step *vector) float64 {
	length, share := 1.0, ph.boundaryShare()
	for k := range ph.bounds {
		b := &ph.bounds[k]
		// A move within the bound's rounding error holds nobody up: probe undoes it.
		room := share*b.distance(ph.at.x) + boundNoise*math.Abs(b.value)
		if toward := -b.sign * step.x[b.variable]; length*toward > room {
			length = room / toward
		}
	}
	return length
}

// longestDualStep returns the length, at most 1, that keeps the bounds' multipliers positive.
func (ph *phase) longestDualStep(step *vector) float64 {
	length, share := 1.0, ph.boundaryShare()
	for k, z := range ph.at.z {
		if toward := -step.z[k]; length*toward > share*z {
			length = share * z / toward
		}
	}
	return length
}

// probe evaluates the trial point at some length along a step, and reports whether it is defined.
func (ph *phase) probe(step *vector, length float64) bool {
	x := ph.trial.x
	for j, d := range step.x {
		x[j] = ph.at.x[j] + length*d
	}
	for k := range ph.bounds {
		b := &ph.bounds[k]
		if least := boundNoise*math.Abs(b.value) + 1/enormous/enormous; b.distance(x) < least {
			x[b.variable] = b.value + b.sign*least
		}
	}
	if !ph.evaluate(&ph.trial) {
		return false
	}
	ph.resetSlacks(&ph.trial)
	return true
}

// resetSlacks gives each slack its row's true value, if that is about as far from
// its bound. The curvature of a row that is far from binding then cuts no step short.
func (ph *phase) resetSlacks(p *point) {
	changed := false
	for k := ph.columnBounds; k < len(ph.bounds) && ph.bounds[k].variable < ph.n+ph.slacks; k++ {
		b := &ph.bounds[k]
		c := p.residual[ph.extras[b.variable-ph.n].row]
		if !b.lone && b.sign*c > 0 || c == 0 {
			continue // a range's other bound decides
		}
		if d := b.distance(p.x); d+b.sign*c >= d/slackReset+2*boundNoise*math.Abs(b.value) && d+b.sign*c <= d*slackReset {
			p.x[b.variable] += c
			changed = true
		}
	}
	if changed {
		ph.measure(p)
	}
}

// accept makes the point last probed the current one, if it has derivatives.
func (ph *phase) accept(step *vector, length float64) bool {
	if !ph.differentiate() {
		return false
	}
	ph.moveMultipliers(step, length, ph.longestDualStep(step))
	ph.at, ph.trial = ph.trial, ph.at
	return true
}

// moveMultipliers sets those of the trial point. It keeps each z within a wide
// band about μ over its distance, as the proof of convergence needs, and the
// multiplier of an elastic row within its price.
func (ph *phase) moveMultipliers(step *vector, length, dualLength float64) {
	at, trial := &ph.at, &ph.trial
	for i, d := range step.y {
		trial.y[i] = at.y[i] + length*d
	}
	for _, e := range ph.extras[ph.slacks:] {
		if e.sign*trial.y[e.row] < -e.cost {
			trial.y[e.row] = -e.sign * e.cost
		}
	}
	for k := range ph.bounds {
		central := ph.mu / ph.bounds[k].distance(trial.x)
		trial.z[k] = min(max(at.z[k]+dualLength*step.z[k], central/multiplierSpread), central*multiplierSpread)
	}
}

// revisit brings the model back to the current point, after trials elsewhere.
func (ph *phase) revisit() {
	ph.evaluate(&ph.at)
	ph.differentiate()
}
