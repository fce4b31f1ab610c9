package nlp

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/solve/internal/engine"
	"github.com/amlet-lang/amlet/solve/internal/verify"
)

// randomExpression has poles, kinks, jumps and limited domains.
func (m model) randomExpression(rng *rand.Rand, depth int) problem.Expr {
	if depth == 0 {
		return m.Sum(float64(rng.IntN(3)-1), []float64{rng.NormFloat64()}, []problem.Expr{m.Var(rng.IntN(m.p.NumColumns()))})
	}
	a, b := m.randomExpression(rng, depth-1), m.randomExpression(rng, rng.IntN(depth))
	switch rng.IntN(12) {
	case 0, 1:
		return m.Mul(a, b)
	case 2:
		return m.Div(a, m.plus(m.pow(b, 2), 0.1))
	case 3, 4:
		a = m.pow(a, []float64{2, 3, 1.5, -2}[rng.IntN(4)])
	case 5, 6, 7:
		a = m.fn([]string{"sin", "exp", "sqrt", "xlogx", "tanh"}[rng.IntN(5)], a)
	case 8:
		return m.Max(a, b)
	case 9:
		return m.If(m.Less(m.randomExpression(rng, 0), problem.Zero), a, b)
	}
	return m.Add(a, b)
}

// betterNeighbour samples a tiny ball for a point that meets the one row exactly
// and is lower by a clear slope.
func betterNeighbour(rng *rand.Rand, p *problem.Problem, r engine.Result) []float64 {
	const radius, slope = 1e-5, 0.05
	index, value := p.Rows.Row(0)
	row := problem.Objective{Index: index, Value: value, Nonlinear: p.RowExpr(0)}
	for range 40 {
		y := make([]float64, len(r.X))
		for j, v := range r.X {
			y[j] = min(max(v+radius*rng.NormFloat64(), p.Lower[j]), p.Upper[j])
		}
		lower := verify.Value(p, p.Objectives[0], y) < r.Objective-radius*slope*max(1, math.Abs(r.Objective))
		if lower && verify.Value(p, row, y) <= p.RowUpper[0] {
			return y
		}
	}
	return nil
}

func TestLocalOptimaOfRandomModelsHoldUp(t *testing.T) {
	const trials = 100
	optima := 0
	for trial := range trials {
		rng, m := rand.New(rand.NewPCG(7, uint64(trial))), newModel()
		for range 1 + rng.IntN(3) {
			m.variable(float64(-2*rng.IntN(2)), 3)
		}
		m.minimize(m.Add(m.randomExpression(rng, 3), m.randomExpression(rng, 1)))
		m.require(-inf, m.randomExpression(rng, 2), 1)
		r := m.solve(t)
		if !r.Status.HasPoint() {
			continue
		}
		if err := verify.Point(m.p, r.X); err != nil {
			t.Errorf("trial %d: %v", trial, err)
		}
		if r.Status != engine.LocallyOptimal {
			continue
		}
		optima++
		if y := betterNeighbour(rng, m.p, r); y != nil {
			t.Errorf("trial %d: %v (%g) is lower than %v (%g)", trial, y, verify.Value(m.p, m.p.Objectives[0], y), r.X, r.Objective)
		}
	}
	if optima < trials*3/5 {
		t.Errorf("only %d optima", optima)
	}
}
