package simplex

import (
	"math"

	"github.com/amlet-lang/amlet/solve/internal/engine"
)

const (
	// freeBox is the half-width of a free variable's box in the first phase.
	freeBox = 1000
	// shiftable is how many tolerances a sign may be wrong by without calling for that phase.
	shiftable = 100
)

func (b interval) isBoxed() bool { return b.hasLower() && b.hasUpper() }

// findDualStart looks for a basis whose reduced costs have the right signs,
// where moving variables to their other bound is not enough. It runs the dual
// method on the problem in which each missing bound is 1 and each other one is
// 0, whose optimum has the least sum of wrong signs (Fourer 1994; Koberstein
// and Suhl 2007). What it cannot mend is left for shifts to hide.
func (s *Solver) findDualStart() Status {
	wrong := 0
	for v, b := range s.box {
		if s.wrongBy(v) > shiftable*s.dualTolerance && !b.isBoxed() {
			wrong++
		}
	}
	s.work += int64(len(s.box))
	if wrong == 0 {
		s.mendSigns()
		return going
	}
	for v, b := range s.box {
		switch {
		case b.isBoxed():
			s.box[v] = interval{0, 0}
		case b.hasLower():
			s.box[v] = interval{0, 1}
		case b.hasUpper():
			s.box[v] = interval{-1, 0}
		default:
			s.box[v] = interval{-freeBox, freeBox}
		}
	}
	s.boundsShifted, s.stalePrimal, s.firstPhase = true, true, true
	s.computePrimal()
	status := s.dual()
	s.firstPhase, s.troubles = false, 0
	s.resetBounds()
	for j, b := range s.box[:s.n] {
		if s.place[j] != engine.Basic && b.isBoxed() {
			s.place[j] = b.nearZero()
		}
	}
	s.prepare()
	if status == Stopped {
		return Stopped
	}
	s.mendSigns()
	return going
}

// mendSigns makes the basis dual feasible: a variable whose reduced cost has
// the wrong sign moves to its other bound, or else has its cost shifted.
func (s *Solver) mendSigns() {
	s.rhs = s.rhs[:0]
	for v, way := range s.way {
		if s.d[v]*way >= -s.dualTolerance || s.wrongBy(v) <= s.dualTolerance {
			continue
		}
		switch {
		case s.box[v].isBoxed():
			s.flip(v)
		case s.place[v] == engine.AtZero:
			s.shiftCost(v, -s.d[v])
		default:
			s.shiftCost(v, way*s.dualTolerance*(1+s.random())-s.d[v])
		}
	}
	if len(s.rhs) > 0 {
		s.moveBasics()
	}
	s.wrongSigns = false
	s.work += int64(len(s.way))
}

// flip moves a nonbasic variable to its other bound, and adds the move to rhs.
func (s *Solver) flip(v int) {
	x := s.x[v]
	if s.way[v] = -s.way[v]; s.way[v] > 0 {
		s.place[v], s.x[v] = engine.AtLower, s.box[v].lower
	} else {
		s.place[v], s.x[v] = engine.AtUpper, s.box[v].upper
	}
	step := s.x[v] - x
	s.rhs = s.appendColumn(s.rhs, v, step)
	s.objective += s.d[v] * step
	s.noteStep(step, 1)
}

// shiftCost changes the cost in force of a nonbasic variable.
func (s *Solver) shiftCost(v int, by float64) {
	s.cost[v] += by
	s.d[v] += by
	s.objective += by * s.x[v]
	s.costsShifted = true
}

// perturbCosts moves each reduced cost a little further to its right side, by
// a random amount, so that ties in the dual ratio test become unlikely.
func (s *Solver) perturbCosts() {
	for v, way := range s.way {
		if way == 1 || way == -1 {
			if s.d[v]*way < -s.dualTolerance && s.box[v].isBoxed() {
				way = -way // it is about to flip
			}
			s.shiftCost(v, way*costPerturbation*s.damping*(1+math.Abs(s.cost[v]))*(1+s.random()))
		}
	}
	s.stalls = 0
	s.work += int64(3 * len(s.way))
}
