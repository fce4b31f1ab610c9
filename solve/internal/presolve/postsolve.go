package presolve

import (
	"math"
	"slices"

	"github.com/amlet-lang/amlet/solve/internal/engine"
)

// Solution is a basic solution of a linear problem.
type Solution struct {
	X, Duals, ReducedCosts []float64
	Basis                  *engine.Basis

	costless bool // the duals are those of an objective of zero
}

// reduction is a change that postsolve must take back. Given an optimal basic
// solution of the problem after the change, undo makes one of the problem
// before it. Where s has no basis, it restores the point alone.
type reduction interface {
	undo(s *Solution)
}

// Restore returns the point of the original problem for a point of the reduced
// one. If that is feasible, so is the result, with the same objective value. It
// is safe for concurrent use.
func (r *Result) Restore(x []float64) []float64 {
	s := Solution{X: expand(x, r.Columns, r.columns, 0)}
	r.undo(&s)
	return s.X
}

// Postsolve returns the solution of the original linear problem for one of the
// reduced problem. If that is not optimal, the basis is still a good start.
func (r *Result) Postsolve(reduced Solution) Solution {
	s := Solution{
		costless:     reduced.costless,
		X:            expand(reduced.X, r.Columns, r.columns, 0),
		ReducedCosts: expand(reduced.ReducedCosts, r.Columns, r.columns, 0),
		Duals:        expand(reduced.Duals, r.Rows, r.rows, 0),
		Basis: &engine.Basis{
			Columns: expand(reduced.Basis.Columns, r.Columns, r.columns, engine.AtLower),
			Rows:    expand(reduced.Basis.Rows, r.Rows, r.rows, engine.Basic),
		},
	}
	// Where the two bounds are one, the sign of the dual says which of them holds.
	p := r.Problem
	for k, i := range r.Rows {
		if p.RowLower[k] == p.RowUpper[k] && s.Basis.Rows[i] != engine.Basic {
			s.Basis.Rows[i] = placeAt(-s.Duals[i])
		}
	}
	r.undo(&s)
	return s
}

// Farkas returns the multipliers of the original rows for multipliers y that
// prove the reduced linear problem infeasible. Rounding may spoil the proof.
func (r *Result) Farkas(y []float64) []float64 {
	n := len(r.Columns)
	s := Solution{X: make([]float64, n), Duals: y, ReducedCosts: make([]float64, n), Basis: &engine.Basis{}, costless: true}
	for i, multiplier := range y {
		index, value := r.Problem.Rows.Row(i)
		for k, j := range index {
			s.ReducedCosts[j] = difference(s.ReducedCosts[j], multiplier*value[k])
		}
	}
	places := func(duals []float64) (places []engine.Place) {
		for _, d := range duals {
			if places = append(places, engine.Basic); d != 0 {
				places[len(places)-1] = placeAt(-d)
			}
		}
		return places
	}
	s.Basis.Columns, s.Basis.Rows = places(s.ReducedCosts), places(y)
	return r.Postsolve(s).Duals
}

func (s *Solution) cost(c float64) float64 {
	if s.costless {
		return 0
	}
	return c
}

func (r *Result) undo(s *Solution) {
	for _, step := range slices.Backward(r.history) {
		step.undo(s)
	}
}

func expand[T any](values []T, index []int32, n int, rest T) []T {
	all := slices.Repeat([]T{rest}, n)
	for k, at := range index {
		all[at] = values[k]
	}
	return all
}

// Reduce returns the point of the reduced problem for a point of the original
// one, moved into the bounds. It may break a row, since presolve can cut off
// feasible points. NaN stays NaN.
func (r *Result) Reduce(x []float64) []float64 {
	x = slices.Clone(x)
	for _, step := range r.history {
		if m, ok := step.(*mergedColumn); ok {
			x[m.kept] += m.ratio * x[m.column]
		}
	}
	reduced := make([]float64, len(r.Columns))
	for k, j := range r.Columns {
		reduced[k] = interval{r.Problem.Lower[k], r.Problem.Upper[k]}.clamp(x[j])
	}
	return reduced
}

// eitherBound stands for the place that the sign of the reduced cost asks for.
const eitherBound = engine.Basic

// placeAt returns the upper place if way is positive, else the lower one.
func placeAt(way float64) engine.Place {
	if way > 0 {
		return engine.AtUpper
	}
	return engine.AtLower
}

// wayOf returns 1 for the upper place, -1 for the lower one, and else 0.
func wayOf(place engine.Place) float64 {
	switch place {
	case engine.AtUpper:
		return 1
	case engine.AtLower:
		return -1
	}
	return 0
}

// dot returns the sum of the entries times x, but for the one with the index skip.
func dot(entries []entry, x []float64, skip int32) float64 {
	var total sum
	for _, e := range entries {
		if e.index != skip {
			total.addFinite(float64(e.value * x[e.index]))
		}
	}
	return total.value()
}

func roundIf(integer bool, x float64) float64 {
	if integer {
		return math.Round(x)
	}
	return x
}
