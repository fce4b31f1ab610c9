package lp

import (
	"context"
	"math"

	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/solve/internal/engine"
	"github.com/amlet-lang/amlet/solve/internal/simplex"
)

// rangeNoise is the size, next to the largest in its row, below which an entry
// of the tableau limits no range.
const rangeNoise = 1e-11

// span is an interval of changes that holds zero.
type span [2]float64

// keep narrows the span to the changes t for which rate·t is in [low, high].
func (s *span) keep(rate, low, high float64) {
	low, high = min(low, 0)/rate, max(high, 0)/rate
	s[0], s[1] = max(s[0], min(low, high)), min(s[1], max(low, high))
}

func (s span) around(x float64) [2]float64 { return [2]float64{x + s[0], x + s[1]} }

// Ranges returns how far each cost of p may move, alone, while the basis stays
// optimal, and how far the active bound of each row may move while it stays
// feasible. For a row that is not active it ranges the nearest bound. It
// reports false if the basis leads to no optimum.
func Ranges(p *problem.Problem, basis *engine.Basis) (cost, bound [][2]float64, ok bool) {
	s := simplex.New(p)
	s.SetBasis(basis)
	if s.Solve(context.Background(), simplex.Limits{}) != simplex.Optimal {
		return nil, nil, false
	}
	n, inf := p.NumColumns(), math.Inf(1)
	value := append(s.X(), s.Activities()...)
	reduced := append(s.ReducedCosts(), s.Duals()...)
	changes := make([]span, len(value)) // of a column's cost, or a row's bound
	for v := range changes {
		changes[v] = span{-inf, inf}
	}
	// keepSign keeps the reduced cost of v right as it grows by rate·t.
	keepSign := func(t *span, v int, rate float64) {
		switch lower, upper := s.Bounds(v); {
		case lower == upper:
		case s.Place(v) == engine.AtLower:
			t.keep(rate, -reduced[v], inf)
		case s.Place(v) == engine.AtUpper:
			t.keep(rate, -inf, -reduced[v])
		default:
			t.keep(rate, 0, 0)
		}
	}
	for k := range p.NumRows() {
		b := s.BasicVariable(k)
		lower, upper := s.Bounds(b)
		index, entries := s.TableauRow(k)
		largest := 0.0
		for _, a := range entries {
			largest = max(largest, math.Abs(a))
		}
		for at, v := range index {
			a := entries[at]
			if math.Abs(a) <= rangeNoise*min(largest, 1) {
				continue
			}
			if b < n {
				keepSign(&changes[b], int(v), -a)
			}
			if int(v) >= n {
				changes[v].keep(-a, lower-value[b], upper-value[b])
			}
		}
	}
	for j := range n {
		if s.Place(j) != engine.Basic {
			keepSign(&changes[j], j, 1)
		}
		cost = append(cost, changes[j].around(s.Cost(j)))
	}
	for v := n; v < len(value); v++ {
		bound = append(bound, rowRange(s, v, value[v], changes[v]))
	}
	return cost, bound, true
}

// rowRange returns the range of a bound of the row whose activity is variable v.
func rowRange(s *simplex.Solver, v int, activity float64, change span) [2]float64 {
	lower, upper := s.Bounds(v)
	inf := math.Inf(1)
	switch place := s.Place(v); {
	case lower == -inf && upper == inf:
		return [2]float64{-inf, inf}
	case place == engine.Basic && lower == upper:
		return [2]float64{lower, upper}
	case place == engine.Basic && activity-lower < upper-activity:
		return [2]float64{-inf, activity}
	case place == engine.Basic:
		return [2]float64{activity, inf}
	case lower == upper:
	case place == engine.AtLower:
		change.keep(1, -inf, upper-lower)
	default:
		change.keep(1, lower-upper, inf)
	}
	return change.around(activity)
}
