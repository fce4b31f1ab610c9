package milp

import (
	"math"
	"slices"

	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/solve/internal/presolve"
)

// model is the presolved problem of one search. It never changes.
type model struct {
	p    *problem.Problem
	cost []float64
	// integers lists the columns that must be whole. The marks in whole also
	// cover those that may be taken as whole, but are never branched on.
	integers []int32
	whole    []bool
}

func newModel(reduced *presolve.Result) *model {
	p := reduced.Problem
	m := &model{p: p, cost: make([]float64, p.NumColumns()), whole: slices.Clone(p.Integer)}
	for j, integer := range p.Integer {
		if integer {
			m.integers = append(m.integers, int32(j))
		} else if j < len(reduced.Implied) && reduced.Implied[j] {
			m.whole[j] = p.Lower[j] == math.Floor(p.Lower[j]) && p.Upper[j] == math.Floor(p.Upper[j])
		}
	}
	for k, j := range p.Objectives[0].Index {
		m.cost[j] += p.Objectives[0].Value[k]
	}
	return m
}

// findStep returns the greatest common divisor of the costs, if they are all on
// whole columns and are fractions with a small common denominator; or else 0.
func (m *model) findStep() float64 {
	for j, c := range m.cost {
		if c != 0 && !m.whole[j] {
			return 0
		}
	}
	for _, denominator := range [...]float64{1, 60, 25200, 126e4, 1e6} {
		divisor := int64(0)
		fits := func(c float64) bool {
			c = math.Abs(c) * denominator
			if c > 1e13 || math.Abs(c-math.Round(c)) > exactRoundoff*c {
				return false
			}
			for k := int64(math.Round(c)); k != 0; {
				divisor, k = k, divisor%k
			}
			return true
		}
		if !slices.ContainsFunc(m.cost, func(c float64) bool { return !fits(c) }) {
			return float64(max(divisor, 1)) / denominator
		}
	}
	return 0
}

// fractional reports whether v is too far from a whole number to be rounded.
func fractional(v float64) bool { return math.Abs(v-math.RoundToEven(v)) > integrality }
