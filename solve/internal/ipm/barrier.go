package ipm

import "math"

// updateBarrier moves on to another barrier problem if it is time to.
func (ph *phase) updateBarrier() {
	if ph.isMain() {
		ph.widen()
	}
	if !ph.lowerBarrier() && ph.isMain() {
		ph.raiseBarrier()
	}
}

// setBarrier changes μ. The leeway falls in proportion, so that it never moves
// the optimum by more than the barrier does, and vanishes with μ.
func (ph *phase) setBarrier(mu float64) {
	if ph.isMain() {
		ph.leeway = min(ph.leeway, mu, max(narrowLeeway, ph.leeway*mu/ph.mu))
	}
	ph.mu = mu
	ph.measure(&ph.at)
	ph.forget()
	if len(ph.pull) > 0 {
		ph.linearize(&ph.at)
	}
}

// widen relaxes the rows further if their multipliers suggest that there is hardly an interior.
func (ph *phase) widen() {
	wide := wideLeeway * ph.mu
	if !ph.opt.Narrow && wide > 2*ph.leeway && ph.raises == 0 && len(ph.bounds) > 0 && maxNorm(ph.at.y) > crampedMultiplier {
		ph.leeway = wide
		ph.setBarrier(ph.mu)
	}
}

// raiseBarrier goes back to a larger μ if the bounds keep cutting the steps
// short, which shows that it fell before the iterates were near the optimum.
func (ph *phase) raiseBarrier() {
	if ph.blocked >= blockedSteps && ph.raises < maxRaises && ph.mu < coldBarrier {
		ph.raises++
		ph.setBarrier(min(coldBarrier, ph.mu*barrierRaise))
	}
}

// lowerBarrier lowers μ for as long as the current point solves the barrier
// problem well enough, or once if the steps are stuck. If μ has ever had to be
// raised, it falls only by one plain factor at a time.
func (ph *phase) lowerBarrier() (lowered bool) {
	floor, wary := ph.leastUsefulBarrier(), ph.raises > 0
	for ph.mu > floor && (!wary || !lowered) && (ph.stuck() || ph.barrierSolved()) {
		next := barrierFactor * ph.mu
		if !wary {
			next = min(next, math.Pow(ph.mu, barrierPower))
		}
		if floor > ph.mu/2 && ph.mu < barrierFloor {
			break // the floor has only drifted
		}
		ph.setBarrier(max(floor, next))
		lowered = true
	}
	return lowered
}

// barrierSolved reports whether the current point is near enough to the central path.
func (ph *phase) barrierSolved() bool {
	if ph.barrierError(ph.mu) <= barrierTolerance*ph.mu {
		return true
	}
	// Rounding may keep the absolute error above a small μ.
	return ph.isMain() && ph.mu < noisyBarrier && ph.verdict.miss <= 1 &&
		ph.dualError() <= acceptableFactor*stationarity &&
		ph.complementarity() <= barrierTolerance*ph.mu*float64(len(ph.bounds))
}

// leastUsefulBarrier returns the μ that gives the objective its accuracy. Each
// bound adds μ to the gap, and the damping and the leeway add multiples of it.
func (ph *phase) leastUsefulBarrier() float64 {
	if !ph.isMain() {
		return barrierFloor
	}
	terms := float64(len(ph.bounds)) + ph.damped()
	for i, y := range ph.at.y {
		terms += math.Abs(y * ph.side[i] * ph.rowScale[i])
	}
	return max(leastBarrier, min(barrierFloor, barrierShare*ph.wantedGap()/max(terms, 1)))
}

// barrierError returns E_μ, the scaled error in the optimality conditions of the barrier problem.
func (ph *phase) barrierError(mu float64) float64 {
	at := &ph.at
	centrality := 0.0
	for k := range ph.bounds {
		b := &ph.bounds[k]
		centrality = max(centrality, math.Abs(b.distance(at.x)*at.z[k]-mu)-at.z[k]*boundNoise*math.Abs(b.value))
	}
	z := sumNorm(at.z)
	dualUnit := max(1, (z+sumNorm(at.y))/float64(max(1, len(at.z)+len(at.y)))/multiplierUnit)
	boundUnit := max(1, z/float64(max(1, len(at.z)))/multiplierUnit)
	return max(maxNorm(ph.dual)/dualUnit, maxNorm(at.residual), centrality/boundUnit)
}
