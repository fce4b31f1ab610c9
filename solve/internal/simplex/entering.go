package simplex

import (
	"github.com/amlet-lang/amlet/solve/internal/engine"
	"github.com/amlet-lang/amlet/solve/internal/lu"
)

// The frame is set anew when more than devexErrors weights have turned out
// devexError times too large.
const (
	devexError  = 9
	devexErrors = 3
)

// improves reports whether the reduced cost of v is wrong by more than the
// tolerance, scaled or unscaled.
func (s *Solver) improves(v int) bool {
	wrong := s.wrongBy(v)
	if wrong > s.dualTolerance {
		return true
	}
	floor := s.toleranceFloor * (dualFloor / primalFloor)
	return wrong > floor && (s.careful || wrong > dualTolerance*s.scale[v]*s.costScale)
}

func (s *Solver) hasImprovingColumn() bool {
	s.work += int64(len(s.way))
	for v, way := range s.way {
		if !(s.d[v]*way >= -zero) && s.improves(v) {
			return true
		}
	}
	return false
}

// enteringList holds every variable that improves the objective, and maybe others.
type enteringList struct {
	variables []int32
	listed    []bool
	// weights estimates the squared length of each nonbasic variable's edge, in the
	// variables of the frame: those that were nonbasic when it was set.
	weights []float64
	frame   []bool
	errors  int
}

func (s *Solver) listImproving() {
	l := &s.entering
	l.variables, l.listed = l.variables[:0], lu.Zeroed(l.listed, len(s.way))
	for v := range s.way {
		s.noteImproving(int32(v))
	}
	s.work += int64(len(s.way))
}

func (s *Solver) noteImproving(v int32) {
	if l := &s.entering; !(s.d[v]*s.way[v] >= -zero) && !l.listed[v] {
		l.listed[v] = true
		l.variables = append(l.variables, v)
	}
}

// chooseImproving returns the variable with the steepest edge, or -1 at an optimum.
func (s *Solver) chooseImproving() int {
	l := &s.entering
	best, merit, kept := -1, 0.0, 0
	for _, v := range l.variables {
		d := s.d[v]
		if !(d*s.way[v] < -s.dualTolerance) && !s.improves(int(v)) {
			l.listed[v] = false
			continue
		}
		l.variables[kept] = v
		kept++
		if d*d > merit*l.weights[v] {
			best, merit = int(v), d*d/l.weights[v]
		}
	}
	s.work += int64(2 * len(l.variables))
	l.variables = l.variables[:kept]
	return best
}

func (s *Solver) resetEdges() {
	l := &s.entering
	l.weights, l.frame = lu.Sized(l.weights, len(s.place)), lu.Sized(l.frame, len(s.place))
	for v, place := range s.place {
		l.weights[v], l.frame[v] = 1, place != engine.Basic
	}
	l.errors = 0
	s.listImproving()
}

// updateEdges updates the weights and the list for a pivot that brings variable
// q into slot k. It reports whether the weights are still good enough.
func (s *Solver) updateEdges(q, k int, pivot float64) bool {
	l := &s.entering
	exact := float64(lu.One(l.frame[q]))
	for _, e := range s.column {
		exact += float64(lu.One(l.frame[s.basis[e.Index]])) * e.Value * e.Value
	}
	exact = max(exact, 1)
	weight := exact / (pivot * pivot)
	l.errors += lu.One(l.weights[q] > devexError*exact)
	for _, e := range s.row {
		if w := weight * e.Value * e.Value; w > l.weights[e.Index] {
			l.weights[e.Index] = w
		}
		s.noteImproving(e.Index)
	}
	l.weights[s.basis[k]] = max(weight, 1)
	s.work += int64(2*len(s.row) + len(s.column) + 50)
	return l.errors <= devexErrors
}
