package simplex

import (
	"context"
	"math"

	"github.com/amlet-lang/amlet/solve/internal/engine"
	"github.com/amlet-lang/amlet/solve/internal/lu"
)

// Solve optimizes from the present basis.
//
// The dual method does most of the work, on costs that are perturbed or shifted
// so that it always has a feasible start. Once it has a feasible point, the
// given costs come back and the primal method removes what they leave wrong. It
// may in turn shift bounds, so the two alternate until neither has anything to do.
func (s *Solver) Solve(ctx context.Context, limits Limits) Status {
	s.answer.forget()
	if s.crossed > 0 {
		s.answer.farkas = lu.Zeroed(s.answer.farkas, s.m)
		return Infeasible
	}
	s.ctx = ctx
	s.prepare()
	s.begin(ctx, limits)
	status := s.optimize()
	s.releasePostponed()
	s.boundsShifted = s.boundsShifted || s.widening > 0
	if status == stuck {
		status = Failed
	}
	s.run, s.warm = run{}, true
	return status
}

func (s *Solver) begin(ctx context.Context, limits Limits) {
	s.run = run{ctx: ctx, firstIteration: s.iterations, damping: 1, progress: limits.Progress, lastIteration: math.MaxInt, lastWork: math.MaxInt64, cutoff: math.Inf(1)}
	if limits.Iterations > 0 && limits.Iterations < math.MaxInt-s.iterations {
		s.lastIteration = s.iterations + limits.Iterations
	}
	if limits.Work > 0 && limits.Work < math.MaxInt64-s.Work() {
		s.lastWork = s.Work() + limits.Work
	}
	if limits.HasCutoff {
		s.cutoff = (limits.Cutoff - s.constant) * s.costScale
	}
}

// mustStop reports whether a limit is reached or the context is done.
func (s *Solver) mustStop() bool {
	work := s.Work()
	if s.iterations >= s.lastIteration || work >= s.lastWork {
		return true
	}
	if work >= s.nextPoll {
		s.nextPoll = work + pollWork
		if s.progress != nil {
			s.progress(s.iterations)
		}
		return s.ctx.Err() != nil
	}
	return false
}

// isLost reports whether the solve has met so much trouble, or gone on for so
// long, that it must be going in circles.
func (s *Solver) isLost() bool {
	return s.troubles >= maxTroubles || s.iterations-s.firstIteration > maxSteps*(s.n+s.m+100)
}

// prepare brings all that is derived from the problem and the basis up to date.
func (s *Solver) prepare() {
	if s.boundsShifted {
		s.resetBounds()
	}
	if s.staleMatrix {
		s.buildMatrix()
	}
	if s.staleCosts {
		s.scaleCosts()
	}
	if s.stalePrimal || s.staleDual {
		for _, v := range s.changed {
			s.box[v] = s.scaledBounds(int(v))
			s.stalePrimal, s.staleDual = true, true
		}
		s.changed = s.changed[:0]
	}
	if s.staleFactors {
		s.factorize()
		s.completeWeights()
	}
	switch {
	case s.stalePrimal:
		s.computePrimal()
		s.computeDual()
	case s.staleDual:
		s.computeDual()
		s.computeObjective()
	case len(s.changed) > 0:
		s.applyChanges()
	}
}

// resetBounds puts the given bounds in force, widened if the solve has come to that.
func (s *Solver) resetBounds() {
	for v := range s.box {
		s.box[v] = s.scaledBounds(v)
	}
	if s.widening > 0 {
		for v := s.n; v < len(s.box); v++ {
			b, unit := &s.box[v], wideningUnit*s.tolerance[v]
			b.lower -= s.widening * max(math.Abs(b.lower), unit)
			b.upper += s.widening * max(math.Abs(b.upper), unit)
		}
	}
	s.changed = s.changed[:0]
	s.boundsShifted, s.stalePrimal = false, true
	s.work += int64(len(s.box))
}

// applyChanges puts new bounds in force, with work that follows their number.
// A nonbasic variable goes to the bound that its reduced cost asks for.
func (s *Solver) applyChanges() {
	s.rhs = s.rhs[:0]
	for _, changed := range s.changed {
		v := int(changed)
		b := s.scaledBounds(v)
		if b == s.box[v] {
			continue
		}
		s.box[v] = b
		place, x := s.place[v], s.x[v]
		if place == engine.Basic {
			s.loadBounds(int(s.slot[v]))
			continue
		}
		d := s.reducedCost(v)
		switch {
		case d > s.dualTolerance:
			place = engine.AtLower
		case d < -s.dualTolerance:
			place = engine.AtUpper
		case x == b.lower:
			place = engine.AtLower
		case x == b.upper:
			place = engine.AtUpper
		}
		s.d[v] = d
		s.rest(v, place)
		s.wrongSigns = s.wrongSigns || s.wrongBy(v) > s.dualTolerance
		if step := s.x[v] - x; step != 0 {
			s.rhs = s.appendColumn(s.rhs, v, step)
			s.objective += d * step
			s.noteStep(step, 1)
		}
	}
	s.work += int64(8 * len(s.changed))
	s.changed, s.leaving.valid = s.changed[:0], false
	if len(s.rhs) > 0 {
		s.drift++
		s.moveBasics()
	}
}

// noteStep makes a rough step count as much drift.
func (s *Solver) noteStep(step, pivot float64) {
	if math.Abs(step) > roughStep || math.Abs(pivot) < 1/roughStep {
		s.drift += driftLimit
	}
}

// wrongBy returns by how much the reduced cost of v has the wrong sign.
func (s *Solver) wrongBy(v int) float64 {
	if s.place[v] == engine.AtZero {
		return math.Abs(s.d[v])
	}
	return -s.d[v] * s.way[v]
}

func (s *Solver) optimize() Status {
	cold := !s.warm
	if cold {
		s.perturbCosts()
	}
	if s.wrongSigns && (cold || !s.isFeasible()) {
		if status := s.findDualStart(); status != going {
			return status
		}
	}
	for round := range maxRounds {
		s.damping = max(math.Pow10(-round), leastDamping)
		if round >= patientRounds {
			s.loosen()
		}
		if !s.wrongSigns || !s.isFeasible() {
			if status := s.dual(); status == stuck && s.widening < mostWidening {
				s.releasePostponed()
				s.loosen()
				continue
			} else if status != Optimal {
				return status
			}
		}
		if cold && s.drift > 0 {
			s.drift = driftLimit
		}
		if !s.confirm(cold) {
			continue
		}
		if s.hasRay {
			return Unbounded
		}
		if !s.wrongSigns {
			return Optimal
		}
		if status := s.primal(); status != Optimal && status != Unbounded {
			return status
		}
	}
	return Failed
}

// confirm takes back the shifts of the costs, and recomputes what may have
// drifted. It reports whether the point is still feasible.
func (s *Solver) confirm(refactorize bool) bool {
	if s.costsShifted {
		s.resetCosts()
	}
	recompute := s.drift >= driftLimit || s.careful && s.drift > 0
	switch {
	case recompute && (refactorize || s.careful):
		s.renew()
	case recompute:
		s.computePrimal()
		if largest(s.solved) > primalTolerance && s.factors.Updates() > 0 {
			s.renew()
		} else {
			s.computeDual()
		}
		s.drift = 0
	case s.staleDual:
		s.computeDual()
		s.computeObjective()
	}
	if s.wrongSigns {
		s.wrongSigns = s.hasImprovingColumn()
	}
	return !recompute || s.isFeasible()
}

func largest(vector []lu.Entry) float64 {
	size := 0.0
	for _, e := range vector {
		if a := math.Abs(e.Value); a > size {
			size = a
		}
	}
	return size
}

// loosen gives up a digit of accuracy, when rounding errors keep undoing what
// the methods achieve. If it is feasibility that is lost, it first widens the
// rows, which gives a flat feasible set some room.
func (s *Solver) loosen() {
	if s.widening >= mostWidening || s.isFeasible() {
		s.toleranceFloor = min(10*s.toleranceFloor, primalTolerance)
		s.stalePrimal = true
		s.prepare()
		return
	}
	s.widening = min(max(10*s.widening, leastWidening), mostWidening)
	s.boundsShifted = true
	s.prepare()
}

func (s *Solver) isFeasible() bool {
	s.work += int64(s.m)
	for k := range s.basics {
		if b := &s.basics[k]; !(b.x >= b.low && b.x <= b.high) {
			return false
		}
	}
	return true
}
