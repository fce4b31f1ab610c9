package ipm

import (
	"context"
	"math"
	"slices"

	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/solve/internal/engine"
)

// verdict is what a run has to show so far.
type verdict struct {
	// miss is the worst row's miss at the current point; at most 1 is valid.
	miss float64
	// steepest is the largest derivative met. Below 1 it shrinks the tolerances,
	// so that an objective in tiny units is solved as well as any other.
	steepest float64

	best    point // the valid point with the least objective
	hasBest bool

	optimum   point   // the acceptable point nearest to the aims
	shortfall float64 // its error over the aims, or +Inf
	curvature Curvature
	patience  int // iterations since the first acceptable point
}

func (v *verdict) reset() {
	v.hasBest, v.shortfall, v.patience, v.steepest = false, math.Inf(1), 0, 0
}

func (v *verdict) bestObjective() float64 {
	if v.hasBest {
		return v.best.objective
	}
	return math.Inf(1)
}

// settle takes a valid point as the optimum of a constant objective.
func (v *verdict) settle(at *point) {
	v.optimum.set(at)
	clear(v.optimum.y)
	clear(v.optimum.z)
	v.shortfall, v.curvature = 0, Positive
}

// aimless reports whether the objective is constant.
func (s *Solver) aimless() bool {
	o := &s.p.Objectives[0]
	return o.Nonlinear == problem.Zero && !slices.ContainsFunc(o.Index, func(j int32) bool { return !s.fixed[j] })
}

// observe reports whether the current point is valid, and keeps it if it is the best.
func (s *Solver) observe(at *point) (valid bool) {
	v := &s.verdict
	v.miss = 0
	for i := 0; i < s.m && v.miss <= 1; i++ {
		v.miss = max(v.miss, s.miss(i, at.x, at.body))
	}
	if v.miss <= 1 && at.objective < v.bestObjective() {
		v.best.set(at)
		v.hasBest = true
	}
	v.steepest = max(v.steepest, maxNorm(s.gradient)/s.objectiveScale)
	return v.miss <= 1
}

// unit returns the size, scaled, below which a derivative of the objective is small.
func (ph *phase) unit() float64 {
	if steepest := ph.verdict.steepest; steepest > 0 && steepest < 1 {
		return steepest * ph.objectiveScale
	}
	return ph.objectiveScale
}

// wantedGap returns the error allowed in the scaled objective.
func (ph *phase) wantedGap() float64 {
	return ph.opt.Accuracy * max(ph.objectiveScale*math.Abs(ph.at.objective), objectiveFloor*ph.unit())
}

// dualError returns the largest dual residual, relative to the terms that make it up.
func (ph *phase) dualError() (worst float64) {
	noise, x := ph.trial.x, ph.at.x
	clear(noise)
	for k, w := range ph.hessian {
		i, j := ph.hessianRow[k], ph.hessianColumn[k]
		noise[i] += math.Abs(w * x[j])
		noise[j] += math.Abs(w * x[i])
	}
	// A shifted Newton step says too little about the way left to excuse much.
	mostNoise := math.Inf(1)
	if ph.newton.shift > 0 {
		mostNoise = shiftedNoise
	}
	floor := max(ph.unit(), min(1, maxNorm(ph.gradient)))
	for j, r := range ph.dual {
		size := floor + ph.dualSize[j]
		worst = max(worst, math.Abs(r)/(size+min(curvatureNoise*noise[j], mostNoise*size)))
	}
	return worst
}

// complementarity returns the sum of the distances to the bounds times their
// multipliers, less what rounding makes unavoidable.
func (ph *phase) complementarity() (sum float64) {
	for k := range ph.bounds {
		b := &ph.bounds[k]
		sum += ph.at.z[k] * max(0, b.distance(ph.at.x)-2*boundNoise*math.Abs(b.value))
	}
	return sum
}

// gap estimates how far the scaled objective is from its optimum. In a convex
// problem that is at most the complementarity, plus y·c, plus the dual residual
// times the way to the optimum, for which the Newton step stands in.
func (ph *phase) gap() float64 {
	at := &ph.at
	rows, decrement := 0.0, 0.0
	for i, y := range at.y {
		rows += y * (at.residual[i] - ph.rowScale[i]*ph.side[i]*ph.leeway)
	}
	for k, e := range ph.extras[ph.slacks:] {
		rows -= at.y[e.row] * e.sign * at.x[ph.n+ph.slacks+k]
	}
	for j, r := range ph.dual {
		decrement += r * ph.step.x[j]
	}
	return ph.complementarity() + math.Abs(rows) + math.Abs(decrement) + ph.mu*ph.damped()
}

// damped returns the damping term of the barrier objective, over μ. It can hold
// a variable back from infinity, so it counts towards the gap.
func (ph *phase) damped() (sum float64) {
	for k := range ph.bounds {
		if b := &ph.bounds[k]; b.lone {
			sum += damping * b.distance(ph.at.x)
		}
	}
	return sum
}

// judge reports whether the main phase is done, given the Newton step from the
// current point. smooth says whether the Hessian exists there.
func (ph *phase) judge(ctx context.Context, smooth bool) bool {
	v := &ph.verdict
	v.steepest = max(v.steepest, maxNorm(ph.hessian)/ph.objectiveScale)
	if v.shortfall <= acceptableFactor {
		v.patience++
	}
	shortfall := math.Inf(1)
	if v.miss <= 1 {
		if shortfall = max(v.miss/strictShare, ph.gap()/ph.wantedGap()); shortfall <= acceptableFactor {
			// The gap alone would let a large constant in the objective leave x rough.
			offCenter := ph.complementarity() / float64(max(1, len(ph.bounds))) / (1 + maxNorm(ph.at.z))
			shortfall = max(shortfall, ph.dualError()/stationarity, offCenter/ph.opt.Accuracy)
		}
	}
	if shortfall <= acceptableFactor && shortfall < v.shortfall {
		v.optimum.set(&ph.at)
		v.shortfall, v.curvature = shortfall, Flat
		if smooth && (shortfall <= 1 || ph.newton.shift == 0) {
			v.curvature = ph.curvature(ctx)
		}
	}
	return shortfall <= 1 || v.patience >= acceptableIterations
}

func (s *Solver) result(end outcome) (r Result) {
	switch v := &s.verdict; {
	case v.shortfall <= acceptableFactor && end != diverged:
		r = s.resultAt(engine.LocallyOptimal, &v.optimum)
		r.Curvature = v.curvature
		r.Duals, r.ReducedCosts = s.main.multipliers(&v.optimum)
	case v.hasBest:
		r = s.resultAt(engine.Feasible, &v.best)
	case end == infeasible:
		r = s.resultAt(engine.LocallyInfeasible, &s.restoration.at)
	case end == stopped:
		r = s.resultAt(engine.Limit, &s.main.at)
	default:
		r = s.resultAt(engine.Failed, &s.main.at)
	}
	r.Iterations, r.Nonconvex = s.iterations, s.newton.nonconvex
	r.Diverged = r.Status == engine.Feasible && max(maxNorm(r.X), -r.Objective) > farOff
	return r
}

func (s *Solver) resultAt(status engine.Status, p *point) Result {
	r := engine.Empty(status)
	if r.X = slices.Clone(p.x[:s.n]); status.HasPoint() {
		r.Objective = p.objective
	}
	return Result{Result: r}
}
