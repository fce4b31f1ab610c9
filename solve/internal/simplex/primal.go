package simplex

import (
	"math"

	"github.com/amlet-lang/amlet/solve/internal/engine"
)

// primal runs the primal simplex method from a feasible point, with Devex
// pricing (Harris 1973). It keeps the point within the bounds in force, and
// shifts them where it must. The given bounds are back when it returns, so the
// point may then be a little infeasible.
func (s *Solver) primal() Status {
	shifted := s.boundsShifted // what the dual method forgave
	s.boundsShifted, s.stalls = false, 0
	s.resetEdges()
	status := s.primalLoop()
	s.leaving.valid, s.wrongSigns = false, true
	if s.boundsShifted {
		s.prepare()
	} else {
		s.boundsShifted = shifted
	}
	return status
}

func (s *Solver) primalLoop() Status {
	for !s.isLost() {
		if s.factorsAreWorn() {
			s.renewPrimal()
		}
		q := s.chooseImproving()
		if q < 0 {
			return Optimal
		}
		if s.mustStop() {
			return Stopped
		}
		if status := s.primalStep(q); status != going {
			return status
		}
		if s.stalls > stallLimit {
			s.perturbBounds()
		}
	}
	return Failed
}

// renewPrimal is renew, after which it shifts the bounds that are broken.
func (s *Solver) renewPrimal() {
	s.renew()
	for k, v := range s.basis {
		if b := &s.basics[k]; b.violation() > 0 {
			s.box[v].include(b.x)
			s.loadBounds(k)
			s.boundsShifted = true
		}
	}
	s.listImproving()
}

// perturbBounds widens by a random amount each bound on which a basic variable rests.
func (s *Solver) perturbBounds() {
	for k, v := range s.basis {
		b, x := &s.box[v], s.basics[k].x
		by := boundPerturbation * s.damping * (1 + math.Abs(x)) * (1 + s.random())
		if x-b.lower < by {
			b.lower -= by
		}
		if b.upper-x < by {
			b.upper += by
		}
		s.loadBounds(k)
	}
	s.boundsShifted, s.stalls = true, 0
}

// chooseBlocking is Harris's ratio test for a move along the entering column
// in the direction way. It returns the slot and its pivot, or -1, and the
// longest step that the tolerances allow.
func (s *Solver) chooseBlocking(way, least float64) (k int, pivot, reach float64) {
	reach = math.Inf(1)
	for _, e := range s.column {
		b, rate := &s.basics[e.Index], math.Abs(e.Value)
		room := b.high - b.x
		if way*e.Value > 0 {
			room = b.x - b.low
		}
		if room < reach*rate && rate > least {
			reach = max(room, 0) / rate
		}
	}
	s.work += int64(4 * len(s.column))
	k = -1
	if math.IsInf(reach, 1) {
		return k, 0, reach
	}
	for _, e := range s.column {
		if rate := math.Abs(e.Value); rate > math.Abs(pivot) {
			b, x := s.box[s.basis[e.Index]], s.basics[e.Index].x
			room := b.upper - x
			if way*e.Value > 0 {
				room = x - b.lower
			}
			if room <= reach*rate*(1+zero) {
				k, pivot = int(e.Index), e.Value
			}
		}
	}
	return k, pivot, reach
}

// primalStep moves variable q off its bound, as far as it can go.
func (s *Solver) primalStep(q int) Status {
	way := math.Copysign(1, -s.d[q])
	s.solveColumn(q)
	k, pivot, reach := s.chooseBlocking(way, leastPivot)
	if b := s.box[q]; b.isBoxed() && b.upper-b.lower <= reach {
		s.rhs = s.rhs[:0]
		s.flip(q)
		s.moveAlongColumn(way * (b.upper - b.lower))
		s.countStep(true, 0, 1)
		return going
	}
	if math.Abs(pivot) < smallPivot {
		if s.provesRay(q, way) {
			s.hasRay = true
			return Unbounded
		}
		if s.factors.Updates() > 0 {
			s.renewPrimal()
			return going
		}
		if k < 0 {
			if k, pivot, _ = s.chooseBlocking(way, lastResortPivot); k < 0 {
				return s.dismiss(q)
			}
		}
	}
	s.solveRow(k)
	s.priceRow()
	if miss := math.Abs(entryAt(s.row, q) - pivot); !(miss <= pivotMismatch*math.Abs(pivot)) {
		if s.factors.Updates() > 0 {
			s.renewPrimal()
			return going
		}
		if !(miss <= pivotNonsense*math.Abs(pivot)) {
			return s.dismiss(q)
		}
	}
	s.primalPivot(q, k, way, pivot)
	return going
}

// dismiss passes over an entering variable that has no sound pivot, until the
// reduced costs are next computed.
func (s *Solver) dismiss(q int) Status {
	s.d[q], s.drift = 0, driftLimit
	s.trouble()
	return going
}

func (s *Solver) moveAlongColumn(step float64) {
	for _, e := range s.column {
		s.basics[e.Index].x -= step * e.Value
	}
}

func (s *Solver) primalPivot(q, k int, way, pivot float64) {
	p, x := int(s.basis[k]), s.basics[k].x
	b := &s.box[p]
	place, bound := engine.AtUpper, &b.upper
	if way*pivot > 0 {
		place, bound = engine.AtLower, &b.lower
	}
	step := (x - *bound) / pivot
	if step*way < 0 { // already past the bound
		if step = 0; math.Abs(x-*bound) > zero {
			if b.lower == b.upper {
				*b = interval{x, x}
			}
			*bound, s.boundsShifted = x, true
		}
	}
	s.moveAlongColumn(step)
	s.objective += s.d[q] * step
	s.countStep(math.Abs(step) > zero*100, step, pivot)
	s.updateDual(p, s.d[q]/pivot)
	sound := s.updateEdges(q, k, pivot)
	s.basics[k].weight = max(s.basics[k].weight/(pivot*pivot), leastWeight)
	s.exchange(k, q, s.x[q]+step, pivot, place)
	if !sound {
		s.resetEdges()
	}
}
