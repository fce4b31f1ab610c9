package simplex

import (
	"math"

	"github.com/amlet-lang/amlet/solve/internal/engine"
	"github.com/amlet-lang/amlet/solve/internal/lu"
)

// dual runs the dual simplex method until the point is feasible, which it
// reports as Optimal. It keeps the reduced costs, by the costs in force, within
// the tolerance of their right sign.
func (s *Solver) dual() Status {
	s.stalls = 0
	for !s.isLost() {
		if s.factorsAreWorn() {
			s.renew()
			s.releasePostponed()
		}
		if s.wrongSigns {
			s.mendSigns()
		}
		if s.objective >= s.cutoff && !s.firstPhase && s.provesCutoff() {
			return Cutoff
		}
		k, lastResort := s.chooseLeaving(), false
		if k < 0 {
			if !s.releasePostponed() {
				return Optimal
			}
			if k, lastResort = s.chooseLeaving(), true; k < 0 {
				return Optimal
			}
		}
		if s.mustStop() {
			return Stopped
		}
		if status := s.dualStep(k, lastResort); status != going {
			return status
		}
		if s.stalls > stallLimit {
			s.perturbCosts()
		}
	}
	return Failed
}

// dualStep tries to move the variable in slot k out of the basis, onto the
// bound that it breaks. As a last resort it takes any pivot.
func (s *Solver) dualStep(k int, lastResort bool) Status {
	b, p := &s.basics[k], int(s.basis[k])
	estimate := b.weight
	s.solveRow(k)
	if estimate < b.weight/4 && !lastResort {
		return going // it looked better than it is: choose again
	}
	side, place, bound := 1.0, engine.AtUpper, s.box[p].upper
	if b.x < b.low {
		side, place, bound = -1, engine.AtLower, s.box[p].lower
	}
	s.priceRow()
	slope := max(b.x-b.high, b.low-b.x)
	q, alpha := s.chooseEntering(side, slope, leastPivot)
	if math.Abs(alpha) < smallPivot {
		switch found := s.refute(-side); {
		case s.firstPhase:
		case found == proven:
			return Infeasible
		case found == slight:
			return stuck
		}
		if !lastResort || s.factors.Updates() > 0 {
			s.distrust(k)
			return going
		}
		if q < 0 {
			if q, alpha = s.chooseEntering(side, slope, lastResortPivot); q < 0 {
				return s.forgive(k)
			}
		}
	}
	s.solveColumn(q)
	pivot := entryAt(s.column, k)
	if miss := math.Abs(pivot - alpha); !(miss <= pivotMismatch*math.Abs(alpha)) {
		if s.factors.Updates() > 0 || !(miss <= pivotNonsense*math.Abs(alpha)) {
			if lastResort && s.factors.Updates() == 0 {
				return s.forgive(k)
			}
			s.distrust(k)
			return going
		}
	}
	if len(s.ratio.flips) > 0 {
		s.rhs = s.rhs[:0]
		for _, c := range s.ratio.flips {
			s.flip(int(c.v))
		}
		s.moveBasics()
	}
	s.dropWrongSign(q, side*alpha)
	step := (b.x - bound) / pivot
	s.objective += s.d[q] * step
	s.countStep(math.Abs(s.d[q]/alpha) > zero, step, pivot)
	s.updateDual(p, s.d[q]/alpha)
	s.updateBasics(k, step, pivot)
	s.exchange(k, q, s.x[q]+step, pivot, place)
	s.noteMoves(s.column)
	return going
}

func entryAt(vector []lu.Entry, index int) float64 {
	for _, e := range vector {
		if int(e.Index) == index {
			return e.Value
		}
	}
	return 0
}

// distrust answers a doubtful pivot in slot k: with fresh factors if it can,
// and otherwise by turning to other slots first.
func (s *Solver) distrust(k int) {
	if s.factors.Updates() > 0 {
		s.renew()
	} else {
		s.postpone(k)
	}
}

// forgive deals with a broken bound that no pivot mends and that proves
// nothing. If it is broken by no more than rounding can explain, it is shifted.
func (s *Solver) forgive(k int) Status {
	v, x := s.basis[k], s.basics[k].x
	b := &s.box[v]
	if !(max(b.lower-x, x-b.upper) <= 10*primalTolerance*max(1, math.Abs(x))) {
		return stuck
	}
	b.lower, b.upper, s.boundsShifted = min(b.lower, x), max(b.upper, x), true
	s.loadBounds(k)
	s.troubles++
	return going
}

// dropWrongSign zeroes the reduced cost of the entering variable if it would
// make the step go backward. The variable moves in the direction of way.
func (s *Solver) dropWrongSign(q int, way float64) {
	if d := s.d[q]; d*way < 0 {
		if math.Abs(d) > dualFloor/10 {
			s.shiftCost(q, -d)
		}
		s.d[q] = 0
	}
}

func (s *Solver) countStep(progress bool, step, pivot float64) {
	s.iterations++
	s.drift++
	s.noteStep(step, pivot)
	if s.stalls++; progress {
		s.stalls = 0
	}
}

// updateDual takes theta times the pivot row from the reduced costs. Variable p
// is leaving the basis.
func (s *Solver) updateDual(p int, theta float64) {
	if theta != 0 {
		lu.AddMultiple(s.d, -theta, s.row)
		s.work += int64(len(s.row))
	}
	s.d[p] = -theta
}

// updateBasics moves the basic variables along the entering column, and updates
// their steepest-edge weights (Forrest and Goldfarb 1992) for a pivot in slot k.
func (s *Solver) updateBasics(k int, step, pivot float64) {
	s.tau = s.factors.SolveAt(s.rho, s.column, s.tau)
	tau, basics := s.tau[:len(s.column)], s.basics
	weight, cross := basics[k].weight/(pivot*pivot), -2/pivot
	for at, e := range s.column {
		b := &basics[e.Index]
		b.x -= step * e.Value
		w := b.weight + e.Value*(weight*e.Value+cross*tau[at])
		if !(w > leastWeight) {
			w = leastWeight
		}
		b.weight = w
	}
	basics[k].weight = max(weight, leastWeight)
	s.work += int64(2*len(s.column) + 50)
}
