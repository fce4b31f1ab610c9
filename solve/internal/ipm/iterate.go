package ipm

import (
	"context"
	"math"
)

// run iterates until the phase ends. Between iterations, the model has been
// evaluated and differentiated at the current point.
func (ph *phase) run(ctx context.Context) outcome {
	for first := true; ; first = false {
		ph.linearize(&ph.at)
		if end := ph.inspect(first); end != running {
			return end
		}
		if ctx.Err() != nil || ph.iterations >= ph.opt.MaxIterations {
			return stopped
		}
		smooth := ph.curve(ph.weight, ph.at.y)
		ph.widen()
		lowered := ph.lowerBarrier()
		found := ph.direction(ctx)
		if ctx.Err() != nil {
			return stopped
		}
		if found && ph == &ph.main && ph.judge(ctx, smooth) {
			return converged
		}
		if ph.tinySteps >= 2 && !lowered {
			return ph.exhausted()
		}
		ph.iterations++
		if ph.opt.Progress != nil {
			ph.opt.Progress(ph.iterations, ph.verdict.bestObjective())
		}
		trace(ph, found)
		if !ph.advance(ctx, found) {
			if end := ph.rescue(ctx); end != restored {
				return end
			}
		}
	}
}

// inspect applies the tests that need no Newton step.
func (ph *phase) inspect(first bool) outcome {
	at, main := &ph.at, ph == &ph.main
	valid := ph.observe(at)
	switch {
	case valid && ph.verdict.miss <= strictShare && ph.aimless():
		ph.verdict.settle(at)
		return converged
	case maxNorm(at.x[:ph.n]) > divergence || valid && at.objective < -divergence*divergence:
		return diverged
	case maxNorm(at.y) > enormous:
		return stalled
	case !main && !first && ph.main.welcomes(at):
		return restored
	case ph.elastic() && ph.mu <= barrierFloor && ph.barrierError(0) <= restorationError && (!main || !valid):
		return ph.exhausted()
	}
	return running
}

// exhausted says what it means that the phase can get no further.
func (ph *phase) exhausted() outcome {
	if ph == &ph.restoration && ph.verdict.miss > 1 && maxNorm(ph.main.trial.residual) > restorationError {
		return infeasible
	}
	return stalled
}

// widen relaxes the rows further if their multipliers show that there is hardly an interior.
func (ph *phase) widen() {
	if ph.leeway == narrowLeeway && ph.mu > narrowLeeway && len(ph.bounds) > 0 && maxNorm(ph.at.y) > crampedMultiplier {
		ph.leeway = wideLeeway
		ph.measure(&ph.at)
		ph.forget()
	}
}

// lowerBarrier lowers μ for as long as the current point solves the barrier
// problem well enough, or once if steps have become too small to matter.
func (ph *phase) lowerBarrier() (lowered bool) {
	floor := ph.leastUsefulBarrier()
	for ph.mu > floor && (ph.tinySteps >= 2 || ph.barrierSolved()) {
		next := max(floor, min(barrierFactor*ph.mu, math.Pow(ph.mu, barrierPower)))
		if next > ph.mu/2 && ph.mu < barrierFloor {
			break
		}
		ph.mu, lowered = next, true
		ph.measure(&ph.at)
		ph.forget()
		if len(ph.pull) > 0 {
			ph.linearize(&ph.at)
		}
	}
	return lowered
}

// barrierSolved reports whether the current point is near enough to the central path.
func (ph *phase) barrierSolved() bool {
	if ph.barrierError(ph.mu) <= barrierTolerance*ph.mu {
		return true
	}
	// Rounding may keep the absolute error above so small a μ.
	return ph == &ph.main && ph.mu < barrierFloor/barrierFactor/barrierFactor &&
		ph.verdict.miss <= 1 && ph.dualError() <= acceptableFactor*stationarity &&
		ph.complementarity() <= barrierTolerance*ph.mu*float64(len(ph.bounds))
}

// leastUsefulBarrier returns the μ that gives the objective its accuracy.
func (ph *phase) leastUsefulBarrier() float64 {
	if ph != &ph.main {
		return barrierFloor
	}
	const share = 0.1
	terms := float64(len(ph.bounds)) + ph.damped()
	for i, y := range ph.at.y {
		terms += math.Abs(y * ph.side[i] * ph.rowScale[i])
	}
	return max(leastBarrier, min(barrierFloor, share*ph.wantedGap()/max(terms, 1)))
}
