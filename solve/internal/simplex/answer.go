package simplex

import (
	"github.com/amlet-lang/amlet/solve/internal/engine"
	"github.com/amlet-lang/amlet/solve/internal/lu"
)

// answer holds the unscaled results, each made when it is first asked for.
type answer struct {
	hasX, hasActivities, hasDuals, hasReducedCosts, hasBound bool

	x, d        []float64 // by variable
	bound       float64   // scaled
	farkas, ray []float64

	index []int32
	value []float64
}

func (a *answer) forget() {
	a.hasX, a.hasActivities, a.hasDuals, a.hasReducedCosts, a.hasBound = false, false, false, false, false
}

// value returns the scaled value of a variable.
func (s *Solver) value(v int) float64 {
	if s.place[v] == engine.Basic {
		return s.basics[s.slot[v]].x
	}
	return s.x[v]
}

// Objective returns the value of the objective, with its constant. After
// Cutoff it is the proven bound.
func (s *Solver) Objective() float64 {
	if s.answer.hasBound {
		return s.answer.bound/s.costScale + s.constant
	}
	return s.objective/s.costScale + s.constant
}

// X returns the values of the columns.
func (s *Solver) X() []float64 { return s.unscaledValues(&s.answer.hasX, 0, s.n) }

// Activities returns the values of the rows.
func (s *Solver) Activities() []float64 {
	return s.unscaledValues(&s.answer.hasActivities, s.n, s.n+s.m)
}

func (s *Solver) unscaledValues(known *bool, from, to int) []float64 {
	s.answer.x = lu.Sized(s.answer.x, s.n+s.m)
	out := s.answer.x[from:to:to]
	if !*known {
		*known = true
		for k, v := range s.basis {
			s.x[v] = s.basics[k].x
		}
		x, scale := s.x[from:to], s.scale[from:to]
		for k := range out {
			out[k] = x[k] * scale[k]
		}
	}
	return out
}

// Duals returns the rate at which the objective changes with the active bound
// of each row: positive at a lower bound, and negative at an upper one.
func (s *Solver) Duals() []float64 {
	a := &s.answer
	a.d = lu.Sized(a.d, s.n+s.m)
	if !a.hasDuals {
		a.hasDuals = true
		for v := s.n; v < len(a.d); v++ {
			a.d[v] = (s.d[v] - s.cost[v]) / (s.scale[v] * s.costScale)
		}
	}
	return a.d[s.n:]
}

// ReducedCosts returns the costs less the duals times the rows.
func (s *Solver) ReducedCosts() []float64 {
	a := &s.answer
	a.d = lu.Sized(a.d, s.n+s.m)
	if !a.hasReducedCosts && !s.staleMatrix {
		a.hasReducedCosts = true
		for j := range s.n {
			d := s.d[j]
			if !s.priced[j] && s.place[j] != engine.Basic {
				d = s.reducedCost(j)
			}
			a.d[j] = d / (s.scale[j] * s.costScale)
		}
	}
	return a.d[:s.n:s.n]
}

// Farkas returns, after Infeasible, multipliers y with the signs of duals, such
// that within the columns' bounds y·A·x stays below y times the rows' bounds.
// They are all zero if the bounds of one variable cross.
func (s *Solver) Farkas() []float64 { return s.answer.farkas }

// Ray returns, after Unbounded, a direction of the columns along which the
// objective falls and no bound is met.
func (s *Solver) Ray() []float64 { return s.answer.ray }

// BasicVariable returns the variable in slot k of the basis.
func (s *Solver) BasicVariable(k int) int { return int(s.basis[k]) }

// EdgeWeight returns an estimate of the squared norm of row k of the scaled inverse.
func (s *Solver) EdgeWeight(k int) float64 { return s.basics[k].weight }

// InverseRow returns the multipliers u, by row, for which the sum of
// u[i]·(row i·x - activity i) has the coefficient 1 for the variable in slot k,
// and 0 for the other basic variables. The slices last until the next call of
// InverseRow or TableauRow.
func (s *Solver) InverseRow(k int) (index []int32, value []float64) {
	s.solveRow(k)
	return s.unscaledRow(s.rho, s.scale[s.n:], -s.scale[s.basis[k]])
}

// TableauRow returns the coefficients, by nonbasic variable, of the equation in
// which the variable in slot k has the coefficient 1 and the sum is 0. The
// slices last until the next call of InverseRow or TableauRow.
func (s *Solver) TableauRow(k int) (index []int32, value []float64) {
	s.solveRow(k)
	s.multiplyRows(s.rows.Start[1:])
	kept := 0
	for _, e := range s.row {
		s.row[kept] = e
		kept += lu.One(s.place[e.Index] != engine.Basic)
	}
	return s.unscaledRow(s.row[:kept], s.scale, s.scale[s.basis[k]])
}

func (s *Solver) unscaledRow(row []lu.Entry, scale []float64, factor float64) ([]int32, []float64) {
	a := &s.answer
	a.index, a.value = lu.Sized(a.index, len(row)), lu.Sized(a.value, len(row))
	for k, e := range row {
		a.index[k], a.value[k] = e.Index, e.Value*factor/scale[e.Index]
	}
	return a.index, a.value
}
