package problem_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/stdlib"
)

const columns = 4

// formula is an expression together with the plain arithmetic that it stands for.
type formula struct {
	expr  problem.Expr
	value func(x []float64) float64
}

func number(holds bool) float64 {
	if holds {
		return 1
	}
	return 0
}

// randomFormulas returns formulas that are each built from earlier ones, so that
// parts are shared. Their values are NaN where they are undefined.
func randomFormulas(rng *rand.Rand, g *problem.Graph, count int) []formula {
	var all []formula
	for j := range columns {
		all = append(all, formula{g.Var(j), func(x []float64) float64 { return x[j] }})
	}
	for _, c := range []float64{-1.5, 2} {
		all = append(all, formula{g.Const(c), func([]float64) float64 { return c }})
	}
	for range count {
		a, b := all[rng.IntN(len(all))], all[rng.IntN(len(all))]
		e, f := randomOperation(rng, g, a.expr, b.expr)
		all = append(all, formula{e, func(x []float64) float64 {
			u, v := a.value(x), b.value(x)
			w := f(u, v)
			return w + (w - w) + (u - u) + (v - v)
		}})
	}
	return all
}

func randomOperation(rng *rand.Rand, g *problem.Graph, a, b problem.Expr) (problem.Expr, func(u, v float64) float64) {
	c := []float64{-2, -1, -0.5, 0.5, 1.5, 2, 3}[rng.IntN(7)]
	switch rng.IntN(16) {
	case 0, 1:
		return g.Sum(c, []float64{c, 0.7}, []problem.Expr{a, b}), func(u, v float64) float64 { return c + c*u + 0.7*v }
	case 2:
		return g.Scale(c, a), func(u, _ float64) float64 { return c * u }
	case 3, 4:
		return g.Mul(a, b), func(u, v float64) float64 { return u * v }
	case 5:
		return g.Div(a, b), func(u, v float64) float64 { return u / v }
	case 6, 7:
		return g.Pow(a, g.Const(c)), func(u, _ float64) float64 { return math.Pow(u, c) }
	case 8:
		return g.Pow(g.Abs(a), b), func(u, v float64) float64 { return math.Pow(math.Abs(u), v) }
	case 9:
		return g.Min(a, g.Max(b, g.Const(c))), func(u, v float64) float64 { return min(u, max(v, c)) }
	case 10:
		return g.Piecewise(a, []float64{-1, 1, 1}, []float64{c, 2, 9, -1}),
			func(u, _ float64) float64 { return c*min(u+1, 0) + 2*min(max(u, -1), 1) - max(u-1, 0) }
	case 11:
		condition := g.Or(g.Less(a, g.Const(0.3)), g.And(g.Not(g.LessEq(b, g.Const(0.4))), a))
		return g.If(condition, a, b), func(u, v float64) float64 { k := number(u < 0.3 || v > 0.4); return k*u + (1-k)*v }
	case 12:
		log := g.Call(stdlib.Lookup("log", 1), g.Div(g.Scale(c, a), b))
		return g.Mul(a, g.Add(b, log)), func(u, v float64) float64 { return u * (v + math.Log(c*u/v)) }
	}
	name := []string{"sin", "exp", "log", "sqrt", "tanh"}[rng.IntN(5)]
	if f := stdlib.Lookup(name, 1); c != 3 {
		return g.Call(f, a), f.Value
	}
	return g.Call(stdlib.Lookup("atan2", 2), a, b), math.Atan2
}

func randomPoint(rng *rand.Rand) []float64 {
	x := make([]float64, columns)
	for j := range x {
		x[j] = 3*rng.Float64() - 1
	}
	return x
}

func near(a, b, tolerance float64) bool {
	return math.Abs(a-b) <= tolerance*(1+math.Abs(a)+math.Abs(b))
}

func valueOf(g *problem.Graph, e problem.Expr, x []float64) float64 {
	return problem.NewTape(g, e, nil).Eval(x, nil)
}

func TestSimplifyingAndSplittingKeepValues(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 1500 {
		g := problem.NewGraph()
		x := randomPoint(rng)
		for _, f := range randomFormulas(rng, g, 8) {
			want := f.value(x)
			if !(math.Abs(want) < 1e6) {
				continue
			}
			for _, e := range []problem.Expr{f.expr, g.Linear(g.Split(f.expr)), g.Build(g.Node(f.expr))} {
				if got := valueOf(g, e, x); !near(got, want, 1e-8) {
					t.Fatalf("%s is %g at %v, want %g", (&problem.Problem{Graph: g}).Format(e, 500), got, x, want)
				}
			}
		}
	}
}

func TestSimplestForms(t *testing.T) {
	g := problem.NewGraph()
	x, y, c := g.Var(0), g.Var(1), g.Const
	log := func(e problem.Expr) problem.Expr { return g.Call(stdlib.Lookup("log", 1), e) }
	for want, e := range map[string]problem.Expr{
		"6*_x1^2":                     g.Mul(g.Scale(2, x), g.Scale(3, x)),
		"0":                           g.Sub(g.Mul(x, y), g.Mul(y, x)),
		"-1.5/_x1^2 + 1":              g.Sub(c(1), g.Div(c(6), g.Pow(g.Scale(2, x), c(2)))),
		"(_x1^2)^0.5":                 g.Pow(g.Mul(x, x), c(0.5)),
		"(_x1^0.5)^2":                 g.Pow(g.Pow(x, c(0.5)), c(2)),
		"1/(1/_x1)":                   g.Div(c(1), g.Div(c(1), x)),
		"_x1/_x1":                     g.Div(x, x),
		"_x1/(_x1*_x2)":               g.Div(x, g.Mul(x, y)),
		"log(-1)":                     log(c(-1)),
		"_x1/0":                       g.Div(x, problem.Zero),
		"1.5*xlogx(2*_x1)":            g.Mul(g.Scale(3, x), log(g.Scale(2, x))),
		"_x2*xlogx(_x1/_x2)":          g.Mul(x, log(g.Div(x, y))),
		"_x2*xlogx(_x1)":              g.Mul(g.Mul(y, x), log(x)),
		"2*abs(_x1 - _x2)":            g.Abs(g.Scale(-2, g.Abs(g.Sub(x, y)))),
		"max(_x1, _x2, 3)":            g.Max(g.Max(x, c(1)), c(3), y, x),
		"<<2; 1, 4>> _x1":             g.Piecewise(x, []float64{1, 2, 2}, []float64{1, 1, 3, 4}),
		"if _x1 = 0 then 1 else 2":    g.If(x, c(2), c(1)),
		"_x1 < _x2 and not (_x2 = 0)": g.And(c(5), g.Less(x, y), y),
	} {
		if got := (&problem.Problem{Graph: g}).Format(e, 100); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestDeepSharingStaysLinear(t *testing.T) {
	const depth = 2000
	g := problem.NewGraph()
	total, nested := problem.Zero, g.Var(0)
	for j := range depth {
		total = g.Add(total, g.Var(j))
		nested = g.Mul(nested, g.Call(stdlib.Lookup("cos", 1), nested))
	}
	edges := 0
	for e := range g.Len() {
		edges += len(g.Node(problem.Expr(e)).Args)
	}
	if edges > 20*depth {
		t.Errorf("%d edges", edges)
	}
	_, index, value, rest := g.Split(g.Add(total, total))
	if len(index) != depth || slices.Min(value) != 2 || slices.Max(value) != 2 || rest != problem.Zero {
		t.Errorf("%d linear terms, and the rest is %d", len(index), rest)
	}
	if text := (&problem.Problem{Graph: g}).Format(nested, 50); len(text) > 60 {
		t.Errorf("printed %d bytes", len(text))
	}
	tape, second := problem.NewTape(g, nested, nil), []float64{0}
	tape.Eval([]float64{0.01}, nil)
	if tape.Hessian(1, nil, second); !(second[0] < 0) {
		t.Errorf("second derivative %g of a concave function", second[0])
	}
}
