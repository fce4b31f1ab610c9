package ipm

import (
	"context"
	"math"
)

// run iterates until the phase ends. Between iterations, the model has been
// evaluated and differentiated at the current point.
func (ph *phase) run(ctx context.Context) outcome {
	before := ph.at.objective
	for first := true; ; first = false {
		ph.linearize(&ph.at)
		if end := ph.inspect(first); end != running {
			return end
		}
		if ctx.Err() != nil || ph.iterations >= ph.opt.MaxIterations {
			return stopped
		}
		if !first {
			ph.refreshMultipliers(ctx)
		}
		smooth := ph.curve(ph.weight, ph.at.y)
		ph.raiseBoundMultipliers()
		ph.updateBarrier()
		found := ph.direction(ctx)
		if ctx.Err() != nil {
			return stopped
		}
		if found && ph.isMain() && ph.judge(ctx, smooth) {
			return converged
		}
		if ph.stuck() {
			return ph.exhausted()
		}
		ph.iterations++
		if ph.opt.Progress != nil {
			ph.opt.Progress(ph.iterations, ph.verdict.bestObjective())
		}
		if !ph.advance(ctx, found) {
			if end := ph.rescue(ctx); end != restored {
				return end
			}
		}
		if ph.isMain() && ph.watchdog.steps == 0 {
			change := math.Abs(ph.at.objective-before) * ph.objectiveScale
			ph.idle, before = extend(ph.idle, ph.verdict.miss <= 1 && change <= idleShare*ph.wantedGap()), ph.at.objective
		}
	}
}

// inspect applies the tests that need no Newton step.
func (ph *phase) inspect(first bool) outcome {
	at, main := &ph.at, ph.isMain()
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
	if !ph.isMain() && ph.verdict.miss > 1 && maxNorm(ph.main.trial.residual) > restorationError {
		return infeasible
	}
	return stalled
}
