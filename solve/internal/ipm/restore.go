package ipm

import (
	"context"
	"math"
)

// rescue is the last resort when the line search fails. It returns restored if
// the phase can go on, from a point with less violation.
func (ph *phase) rescue(ctx context.Context) outcome {
	switch {
	case ctx.Err() != nil:
		return stopped
	case ph.verdict.shortfall <= acceptableFactor:
		return converged
	}
	ph.revisit()
	if ph.isMain() {
		if ph.enough = restorationGain * ph.at.violation; ph.crawling >= crawlSteps {
			ph.enough = crawlGain * ph.at.violation
		}
	}
	ph.softSteps, ph.shortened, ph.crawling = 0, 0, 0
	if ph.at.violation <= max(epsilon*(sumNorm(ph.at.x)+1), min(ph.mu, restorationError)) {
		// There is nothing to restore, but the next barrier problem may go better.
		ph.linearize(&ph.at)
		if ph.tinySteps = stuckSteps; ph.lowerBarrier() {
			return restored
		}
		return ph.exhausted()
	}
	ph.filter.add(ph.pair(&ph.at))
	if ph.elastic() {
		ph.absorb()
		ph.centerElastics()
		return restored
	}
	return ph.restore(ctx)
}

// restore runs the restoration phase (section 3.3 of the paper), which
// minimizes the 1-norm of the residual near the current point.
func (ph *phase) restore(ctx context.Context) outcome {
	r := &ph.restoration
	r.weight, r.mu = 0, max(ph.mu, maxNorm(ph.at.residual))
	r.target, r.side, r.slacks, r.columnBounds = ph.target, ph.side, ph.slacks, ph.columnBounds
	r.extras, r.bounds = append(r.extras[:0], ph.extras...), append(r.bounds[:0], ph.bounds...)
	r.at.set(&ph.at)
	assign(&r.anchor, ph.at.x[:ph.n])
	zeroed(ph.n, &r.pull)
	for j, x := range r.anchor {
		r.pull[j] = 1 / max(1, x*x)
	}
	r.addElastics(restorationPenalty)
	for k, z := range ph.at.z {
		r.at.z[k] = min(z, restorationPenalty)
	}
	r.centerElastics()
	r.restart(r.at.violation, restorationCeiling)
	lastShift, singular := ph.newton.lastShift, ph.newton.singular
	ph.newton.lastShift, ph.newton.singular = 0, 0
	end := r.run(ctx)
	ph.newton.lastShift, ph.newton.singular = lastShift, singular
	// A restoration that falls short of a higher aim may still have reached the usual one.
	if ph.enough = restorationGain * ph.at.violation; (end == infeasible || end == stalled) && ph.welcomes(&r.at) {
		r.revisit()
		end = restored
	}
	if end == restored {
		ph.resume()
	}
	return end
}

// addElastics gives each row two more variables, at a price, which can absorb
// its residual on either side. It clears the multipliers.
func (ph *phase) addElastics(price float64) {
	for i, scale := range ph.rowScale {
		if scale != 0 {
			ph.extras = append(ph.extras, extra{i, -1, price}, extra{i, 1, price})
			ph.addVariable(0, 0, math.Inf(1), 1)
			ph.addVariable(0, 0, math.Inf(1), 1)
		}
	}
	ph.allocate()
	ph.absorb()
}

// absorb sets the elastic variables to the values that meet the rows at the
// least barrier cost.
func (ph *phase) absorb() {
	at := &ph.at
	elastic := at.x[ph.n+ph.slacks:]
	clear(elastic)
	ph.measure(at)
	for k := 0; k < len(elastic); k += 2 {
		e := ph.extras[ph.slacks+k]
		c, m := at.residual[e.row], ph.mu/e.cost
		// The smaller of the two, in a form that does not cancel.
		small := (m + m*m/(math.Hypot(c, m)+math.Abs(c))) / 2
		elastic[k], elastic[k+1] = small+max(c, 0), small+max(-c, 0)
	}
	ph.measure(at)
}

// centerElastics puts the elastic variables' multipliers on the central path.
func (ph *phase) centerElastics() {
	for k := len(ph.bounds) - (len(ph.extras) - ph.slacks); k < len(ph.bounds); k++ {
		ph.at.z[k] = ph.mu / ph.bounds[k].distance(ph.at.x)
	}
}

// welcomes reports whether the main phase can go on from a point of the
// restoration phase, which it leaves as its trial point.
func (ph *phase) welcomes(p *point) bool {
	trial := &ph.trial
	copy(trial.x, p.x)
	copy(trial.body, p.body)
	trial.objective = p.objective
	ph.measure(trial)
	q := ph.pair(trial)
	return q.violation <= ph.enough && ph.filter.admits(q)
}

// resume moves to the trial point that restoration found. The bounds'
// multipliers move as if that had been one step, and the rows' start afresh.
func (ph *phase) resume() {
	at, step := &ph.at, &ph.step
	for k := range ph.bounds {
		b := &ph.bounds[k]
		step.z[k] = (ph.mu - at.z[k]*b.distance(ph.trial.x)) / b.distance(at.x)
	}
	ph.moveMultipliers(step, 0, ph.longestDualStep(step))
	ph.at, ph.trial = ph.trial, ph.at
	clear(at.y)
	if maxNorm(at.z) > largestInitial {
		for k := range at.z {
			at.z[k] = 1
		}
	}
}
