package ipm

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/solve/internal/engine"
	"github.com/amlet-lang/amlet/solve/internal/verify"
	"github.com/amlet-lang/amlet/stdlib"
	"gonum.org/v1/gonum/floats"
)

var inf = math.Inf(1)

// planted is a convex problem built around a known optimum.
type planted struct {
	*problem.Problem
	x, duals []float64
	optimum  float64
}

// limits returns bounds about a value and a multiplier to match: inactive,
// active, active with a multiplier of 0, or equal. A convex row gets only an upper one.
func limits(rng *rand.Rand, value, unit float64, convex bool) (lower, upper, multiplier float64) {
	lower, upper = -inf, value+unit
	switch kind := rng.IntN(7); {
	case kind < 2:
		upper, multiplier = value, -float64(kind)*rng.Float64()/unit
	case convex:
	case kind == 2:
		lower, upper, multiplier = value, value, rng.NormFloat64()/unit
	case kind == 3:
		lower, multiplier = value, rng.Float64()/unit
	case kind == 4:
		lower, upper, multiplier = value, inf, rng.Float64()/unit
	case kind == 5:
		upper = inf
	}
	return lower, upper, multiplier
}

// plant picks a point and multipliers, and then the linear cost that makes them
// optimal. There may be more active rows than columns, and no interior. Rows
// and the objective are in units spread over so many decades.
func plant(rng *rand.Rand, n, m int, decades float64) planted {
	g := problem.NewGraph()
	p := planted{Problem: &problem.Problem{Graph: g}}
	unit := func() float64 { return math.Pow(10, decades*(rng.Float64()-0.5)) }
	var lagrangian []problem.Expr // the sum of the multipliers times their rows and columns
	for j := range n {
		p.x = append(p.x, rng.NormFloat64())
		lower, upper, cost := limits(rng, p.x[j], 1, false)
		p.AddColumn(lower, upper, false)
		lagrangian = append(lagrangian, g.Scale(cost, g.Var(j)))
	}
	linear := func() problem.Expr {
		args := []problem.Expr{g.Var(rng.IntN(n)), g.Var(rng.IntN(n)), g.Var(rng.IntN(n))}
		return g.Sum(0, []float64{rng.NormFloat64(), rng.NormFloat64(), rng.NormFloat64()}, args)
	}
	curved := func() problem.Expr {
		return g.Add(g.Pow(linear(), g.Const(2)), g.Call(stdlib.Lookup("exp", 1), g.Scale(0.3, linear())))
	}
	for range m {
		e, convex, size := linear(), rng.IntN(3) == 0, unit()
		if convex {
			e = g.Add(e, curved())
		}
		e = g.Scale(size, e)
		lower, upper, dual := limits(rng, problem.NewTape(g, e, nil).Eval(p.x, nil), size, convex)
		_, index, value, nonlinear := g.Split(e)
		p.AddRow(lower, upper, index, value, nonlinear)
		p.duals, lagrangian = append(p.duals, dual), append(lagrangian, g.Scale(dual, e))
	}
	terms := []problem.Expr{curved()}
	for j := range n {
		terms = append(terms, g.Scale(0.1, g.Pow(g.Var(j), g.Const(2))))
	}
	f := g.Sum(0, nil, terms)
	tape := problem.NewTape(g, g.Sub(g.Sum(0, nil, lagrangian), f), nil)
	cost, size := make([]float64, n), unit()
	tape.Eval(p.x, nil)
	tape.Gradient(cost)
	for j, c := range cost {
		f = g.Add(f, g.Scale(c, g.Var(j)))
	}
	var o problem.Objective
	o.Constant, o.Index, o.Value, o.Nonlinear = g.Split(g.Scale(size, f))
	floats.Scale(size, p.duals)
	p.Objectives, p.optimum = []problem.Objective{o}, verify.Value(p.Problem, o, p.x)
	return p
}

func (p planted) check(t *testing.T, trial int, r Result) {
	t.Helper()
	if r.Status != engine.LocallyOptimal || math.Abs(r.Objective-p.optimum) > 5e-7*max(math.Abs(p.optimum), 0.01) {
		t.Errorf("trial %d: status %d after %d iterations, objective %.12g, want %.12g", trial, r.Status, r.Iterations, r.Objective, p.optimum)
	} else if err := verify.Point(p.Problem, r.X); err != nil {
		t.Errorf("trial %d: %v", trial, err)
	}
}

func seeded(trial int) *rand.Rand { return rand.New(rand.NewPCG(1, uint64(trial))) }

func TestFindsPlantedOptima(t *testing.T) {
	for trial := range 600 {
		rng := seeded(trial)
		n := 2 + rng.IntN(12)
		p := plant(rng, n, rng.IntN(2*n), float64(trial%2*6))
		p.check(t, trial, New(p.Problem).Solve(t.Context(), Options{}))
	}
}

func TestPenaltyFindsTheSameOptima(t *testing.T) {
	for trial := range 50 {
		p := plant(seeded(trial), 8, 8, 0)
		p.check(t, trial, New(p.Problem).Solve(t.Context(), Options{Penalty: 1e3}))
	}
}

func TestDualsAreRatesOfChange(t *testing.T) {
	// The least of 500(x² + y²) with 1000(x + y) >= b and y <= u.
	const b, u = 6000.0, 1.0
	g := problem.NewGraph()
	squares := g.Add(g.Mul(g.Var(0), g.Var(0)), g.Mul(g.Var(1), g.Var(1)))
	p := &problem.Problem{Graph: g, Objectives: []problem.Objective{{Nonlinear: g.Scale(500, squares)}}}
	p.AddColumn(-inf, inf, false)
	p.AddColumn(-inf, u, false)
	p.AddRow(b, inf, []int32{0, 1}, []float64{1000, 1000}, problem.Zero)
	r := New(p).Solve(t.Context(), Options{Start: engine.Start{X: []float64{50, math.NaN()}}})
	if x := b/1000 - u; !floats.EqualApprox(append(r.Duals, r.ReducedCosts...), []float64{x, 0, 1000 * (u - x)}, 1e-6) {
		t.Errorf("duals %v, reduced costs %v", r.Duals, r.ReducedCosts)
	}
}

// pinned returns bounds that fix about half of the columns at the optimum.
func (p planted) pinned(rng *rand.Rand) Options {
	opt := Options{Lower: slices.Clone(p.Lower), Upper: slices.Clone(p.Upper)}
	for j, v := range p.x {
		if rng.IntN(2) == 0 {
			opt.Lower[j], opt.Upper[j] = v, v
		}
	}
	return opt
}

func TestReuseWithOtherBoundsLeavesNoTrace(t *testing.T) {
	for trial := range 60 {
		rng := seeded(trial)
		p := plant(rng, 6, 6, 2)
		s := New(p.Problem)
		first := s.Solve(t.Context(), Options{})
		p.check(t, trial, s.Solve(t.Context(), p.pinned(rng)))
		s.Solve(t.Context(), Options{Penalty: 10, MaxIterations: 3})
		if again := s.Solve(t.Context(), Options{}); !slices.Equal(again.X, first.X) {
			t.Errorf("trial %d: first %v, then %v", trial, first.X, again.X)
		}
	}
}

func TestWarmStartSavesIterations(t *testing.T) {
	cold, warm := 0, 0
	for trial := range 40 {
		p := plant(seeded(trial), 12, 6, 0)
		s := New(p.Problem)
		first := s.Solve(t.Context(), Options{})
		second := s.Solve(t.Context(), Options{Start: engine.Start{X: first.X, Duals: first.Duals, ReducedCosts: first.ReducedCosts}})
		p.check(t, trial, second)
		cold, warm = cold+first.Iterations, warm+second.Iterations
	}
	if 3*warm > 2*cold {
		t.Errorf("%d iterations warm, %d cold", warm, cold)
	}
}

// Newton steps that keep inside the bounds jam short of the rows here, in the
// manner that Wächter and Biegler (2000) describe. Only restoration gets past.
func TestRestorationGetsPastAJam(t *testing.T) {
	g := problem.NewGraph()
	p := &problem.Problem{Graph: g, Objectives: []problem.Objective{{Index: []int32{0}, Value: []float64{1}}}}
	p.Lower, p.Upper = []float64{-inf, 0, 0}, []float64{inf, inf, inf}
	p.AddRow(-1, -1, []int32{1}, []float64{-1}, g.Mul(g.Var(0), g.Var(0)))
	p.AddRow(1, 1, []int32{0, 2}, []float64{1, -1}, problem.Zero)
	s := New(p)
	r := s.Solve(t.Context(), Options{Start: engine.Start{X: []float64{-3, 1, 1}}})
	if r.Status != engine.LocallyOptimal || math.Abs(r.Objective-1) > 1e-7 || s.restoration.extras == nil {
		t.Errorf("status %d, objective %g, restoration used: %t", r.Status, r.Objective, s.restoration.extras != nil)
	}
}

func TestLimitReportsOnlyValidPoints(t *testing.T) {
	for trial := range 100 {
		p := plant(seeded(trial), 6, 3, 0)
		r := New(p.Problem).Solve(t.Context(), Options{MaxIterations: 2})
		if r.Iterations > 2 || r.Status != engine.Limit && verify.Point(p.Problem, r.X) != nil {
			t.Errorf("trial %d: status %d after %d iterations, at %v", trial, r.Status, r.Iterations, r.X)
		}
	}
}

func BenchmarkResolve(b *testing.B) {
	s := New(plant(seeded(3), 20, 15, 0).Problem)
	b.ReportAllocs()
	var r Result
	for b.Loop() {
		r = s.Solve(b.Context(), Options{})
	}
	b.ReportMetric(float64(r.Iterations), "iterations")
}
