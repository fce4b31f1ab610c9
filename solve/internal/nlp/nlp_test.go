package nlp

import (
	"context"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/solve/internal/engine"
	"github.com/amlet-lang/amlet/solve/internal/verify"
	"github.com/amlet-lang/amlet/stdlib"
	"gonum.org/v1/gonum/floats"
)

var inf = math.Inf(1)

// model builds a problem from whole expressions.
type model struct {
	*problem.Graph
	p *problem.Problem
}

func newModel() model {
	g := problem.NewGraph()
	return model{g, &problem.Problem{Graph: g, Objectives: []problem.Objective{{}}}}
}

func (m model) variable(lower, upper float64) problem.Expr {
	return m.Var(m.p.AddColumn(lower, upper, false))
}

func (m model) free() problem.Expr { return m.variable(-inf, inf) }

func (m model) fn(name string, a problem.Expr) problem.Expr { return m.Call(stdlib.Lookup(name, 1), a) }

func (m model) pow(a problem.Expr, p float64) problem.Expr { return m.Pow(a, m.Const(p)) }

func (m model) plus(a problem.Expr, c float64) problem.Expr { return m.Add(a, m.Const(c)) }

func (m model) total(terms ...problem.Expr) problem.Expr { return m.Sum(0, nil, terms) }

func (m model) require(lower float64, e problem.Expr, upper float64) {
	c, index, value, nonlinear := m.Split(e)
	m.p.AddRow(lower-c, upper-c, index, value, nonlinear)
}

func (m model) minimize(e problem.Expr) {
	o := &m.p.Objectives[0]
	o.Constant, o.Index, o.Value, o.Nonlinear = m.Split(e)
}

func (m model) solve(t *testing.T) engine.Result { return Solve(t.Context(), m.p, engine.Options{}) }

// solvable are models with known optima, each built to trip a plain Newton method.
var solvable = map[string]func(m model) (optimum float64){
	"infinite slope at the start": func(m model) float64 {
		x, y := m.variable(0, inf), m.variable(0, inf)
		m.minimize(m.Scale(-1, m.Mul(m.pow(x, 0.25), m.pow(y, 0.75))))
		m.require(-inf, m.Add(x, m.Scale(3, y)), 20)
		return -5
	},
	"pole at the start": func(m model) float64 {
		x := m.free()
		m.minimize(m.Add(m.pow(x, 2), m.Scale(16, m.pow(x, -2))))
		return 8
	},
	"p log p held at zero": func(m model) float64 {
		p, q, r := m.variable(0, 1), m.variable(0, 1), m.variable(0, 1)
		m.minimize(m.total(m.Mul(p, m.fn("log", p)), m.Mul(q, m.fn("log", q)), m.Mul(r, m.fn("log", r))))
		m.require(1, m.total(p, q, r), 1)
		m.require(-inf, r, 0)
		return -math.Ln2
	},
	"small domain far away": func(m model) float64 {
		x, y := m.free(), m.free()
		s := m.Add(x, y)
		m.minimize(m.total(m.pow(m.Sub(x, y), 2), m.Scale(-1, m.fn("log", m.plus(s, -5e4))),
			m.Scale(-1, m.fn("log", m.Sub(m.Const(5e4+2), s)))))
		return 0
	},
	"start at a maximum": func(m model) float64 {
		m.minimize(m.fn("cos", m.free()))
		return -1
	},
	"start at a saddle on a row": func(m model) float64 {
		x, y := m.free(), m.free()
		m.minimize(m.Mul(x, y))
		m.require(-inf, m.Add(m.pow(x, 2), m.pow(y, 2)), 2)
		return -1
	},
	"start at a flat maximum": func(m model) float64 {
		x := m.free()
		m.minimize(m.Sub(m.Scale(2, m.pow(x, 6)), m.Scale(3, m.pow(x, 4))))
		return -1
	},
	"no gradient of the row at the start": func(m model) float64 {
		x, y := m.free(), m.free()
		m.minimize(m.Add(m.pow(x, 2), m.pow(y, 2)))
		m.require(4, m.Mul(x, y), 4)
		return 8
	},
	"dependent rows": func(m model) float64 {
		x, y := m.free(), m.free()
		m.minimize(m.Add(m.fn("exp", x), m.fn("exp", y)))
		for _, c := range []float64{1, 0.1, 3} {
			m.require(2*c, m.Scale(c, m.Add(x, y)), 2*c)
		}
		return 2 * math.E
	},
	"no interior": func(m model) float64 {
		x, y := m.variable(0, inf), m.variable(0, inf)
		m.minimize(m.Add(m.pow(m.plus(x, -1), 2), m.pow(m.plus(y, -2), 2)))
		m.require(-inf, m.Add(x, y), 0)
		return 5
	},
	"complementarity": func(m model) float64 {
		x, y := m.variable(0, inf), m.variable(0, inf)
		m.minimize(m.Add(m.pow(m.plus(x, -3), 2), m.pow(m.plus(y, -1), 2)))
		m.require(0, m.Mul(x, y), 0)
		return 1
	},
	"flat over a long way": func(m model) float64 {
		m.minimize(m.Scale(1e-14, m.pow(m.plus(m.free(), -1e7), 2)))
		return 0
	},
	"steep at the start": func(m model) float64 {
		x := m.free()
		m.p.Start = []float64{60}
		m.minimize(m.Sub(m.fn("exp", x), x))
		return 1
	},
	"row in tiny units": func(m model) float64 {
		x, y := m.free(), m.free()
		m.minimize(m.Add(x, y))
		m.require(-inf, m.Scale(1e-9, m.Add(m.pow(x, 2), m.pow(y, 2))), 2e-9)
		return -2
	},
	"optimum at the edge of a domain": func(m model) float64 {
		x := m.free()
		m.minimize(m.Add(m.pow(m.plus(x, -2), 1.5), x))
		return 2
	},
	"row that keeps off a pole": func(m model) float64 {
		x, y := m.variable(0, 1), m.variable(0, 1)
		m.minimize(m.Add(m.fn("log", m.Add(x, y)), m.pow(m.Sub(x, y), 2)))
		m.require(1e-5, m.Add(x, y), inf)
		return math.Log(1e-5)
	},
	"square of a long sum": func(m model) float64 {
		const n = 3000
		var xs, squares []problem.Expr
		for range n {
			xs = append(xs, m.free())
			squares = append(squares, m.pow(xs[len(xs)-1], 2))
		}
		m.minimize(m.Add(m.total(squares...), m.pow(m.plus(m.total(xs...), -n-1), 2)))
		return n + 1
	},
	"economies of scale": func(m model) float64 {
		x, y, z := m.variable(0, inf), m.variable(0, inf), m.variable(0, inf)
		m.minimize(m.total(m.pow(x, 0.6), m.Scale(3, m.fn("sqrt", y)), m.Scale(4, m.pow(z, 0.7))))
		m.require(2, m.total(x, y, z), inf)
		return math.Pow(2, 0.6)
	},
	"distance that vanishes": func(m model) float64 {
		x, y := m.free(), m.free()
		to := func(a, b float64) problem.Expr {
			return m.fn("sqrt", m.Add(m.pow(m.plus(x, -a), 2), m.pow(m.plus(y, -b), 2)))
		}
		m.minimize(m.total(m.Scale(3, to(3, 4)), to(0, 0), to(3, -2)))
		return 11
	},
	"tip of a cone": func(m model) float64 {
		x, y, height := m.free(), m.free(), m.free()
		m.minimize(m.Add(height, m.Scale(0.25, y)))
		m.require(-inf, m.Sub(m.fn("sqrt", m.Add(m.pow(m.plus(x, -2), 2), m.pow(m.plus(y, -4), 2))), height), 0)
		return 1
	},
	"optimum on the curved edge of a domain": func(m model) float64 {
		x, y := m.free(), m.free()
		room := m.Sub(m.Const(25), m.Add(m.pow(x, 2), m.pow(y, 2)))
		m.minimize(m.total(m.pow(room, 1.5), m.Scale(300, x), m.Scale(400, y)))
		return -2500
	},
	"optimum on two kinks": func(m model) float64 {
		x, y := m.free(), m.free()
		m.p.Start = []float64{-3, 4}
		valley := m.Abs(m.Sub(y, m.pow(x, 2)))
		m.minimize(m.total(m.Scale(5, valley), m.Max(m.Sub(m.Const(3), x), m.fn("exp", m.plus(x, -2)))))
		return 1
	},
	"optimum at a breakpoint of a row": func(m model) float64 {
		x, y := m.free(), m.free()
		m.minimize(m.Add(y, m.Scale(0.01, m.pow(x, 2))))
		m.require(0, m.Sub(y, m.Piecewise(x, []float64{1, 3}, []float64{-2, -1, 4})), 0)
		return -4 + 0.09
	},
	"optimum beside a jump": func(m model) float64 {
		x := m.free()
		m.minimize(m.Add(m.pow(m.plus(x, -5), 2), m.If(m.LessEq(x, m.Const(2)), problem.Zero, m.Const(100))))
		return 9
	},
	"branch that is undefined where it is not taken": func(m model) float64 {
		x := m.free()
		m.minimize(m.If(m.Less(m.Const(1), x), m.Sub(m.Scale(0.25, x), m.fn("log", x)), m.Sub(m.Const(1), m.Scale(0.75, x))))
		return 1 - math.Log(4)
	},
}

func TestAwkwardModels(t *testing.T) {
	for name, build := range solvable {
		t.Run(name, func(t *testing.T) {
			m := newModel()
			want := build(m)
			r := m.solve(t)
			if r.Status != engine.LocallyOptimal || math.Abs(r.Objective-want) > 1e-7*max(math.Abs(want), 0.01) {
				t.Fatalf("status %d, objective %.12g, want %.12g; %q", r.Status, r.Objective, want, r.Notes)
			}
			if err := verify.Point(m.p, r.X); err != nil {
				t.Error(err)
			}
			if again := m.solve(t); !slices.Equal(again.X, r.X) {
				t.Errorf("first %v, then %v", r.X, again.X)
			}
		})
	}
}

func TestObjectiveInTinyUnitsFindsThePoint(t *testing.T) {
	m := newModel()
	m.minimize(m.Scale(1e-12, m.pow(m.plus(m.variable(0, 10), -3), 2)))
	if r := m.solve(t); r.Status != engine.LocallyOptimal || math.Abs(r.X[0]-3) > 1e-5 {
		t.Errorf("status %d at %v", r.Status, r.X)
	}
}

func TestLargeConstantLeavesThePointExact(t *testing.T) {
	m := newModel()
	x, y := m.variable(0, 10), m.variable(0, 10)
	m.minimize(m.total(m.Const(1e10), x, m.pow(m.plus(y, -1), 2)))
	if r := m.solve(t); r.X[0] != 0 || math.Abs(r.X[1]-1) > 1e-6 || r.ReducedCosts[1] != 0 {
		t.Errorf("point %v, reduced costs %v", r.X, r.ReducedCosts)
	}
}

func TestStartsAreDerivedFromEquations(t *testing.T) {
	m := newModel()
	total, area, side, given := m.free(), m.free(), m.free(), m.free()
	m.require(1, m.Sub(total, m.Scale(6, area)), 1)
	m.require(0, m.Sub(area, m.pow(side, 2)), 0)
	m.require(0, m.Sub(given, side), 0)
	m.p.Start = []float64{math.NaN(), math.NaN(), 3, 7}
	if x := presolve(m.p).start(engine.Start{}).X; !slices.Equal(x, []float64{55, 9, 3, 7}) {
		t.Errorf("start %v", x)
	}
}

func TestExtraStartsFindABetterOptimum(t *testing.T) {
	m := newModel()
	x := m.variable(-1, 1)
	m.p.Start = []float64{0.4}
	m.minimize(m.Scale(-10, m.pow(m.plus(x, -0.2), 2)))
	if r := m.solve(t); r.Status != engine.LocallyOptimal || r.X[0] != -1 {
		t.Errorf("status %d at %v", r.Status, r.X)
	}
}

func TestSingletonRowsGetTheirDuals(t *testing.T) {
	m := newModel()
	x, y := m.free(), m.free()
	m.minimize(m.Add(m.pow(x, 2), m.pow(y, 2)))
	m.require(-inf, m.Sub(x, y), -2) // a singleton once x is fixed
	m.require(2, m.Scale(2, x), 2)
	m.require(-5, y, inf)
	// With bounds a and b on the first two rows, the optimum is (b/2)² + (b/2 - a)².
	r := m.solve(t)
	if !floats.EqualApprox(r.Duals, []float64{-6, 4, 0}, 1e-6) || floats.Norm(r.ReducedCosts, 1) > 1e-6 {
		t.Errorf("duals %v, reduced costs %v", r.Duals, r.ReducedCosts)
	}
}

func TestNoClaimWhereThereIsNoOptimum(t *testing.T) {
	for name, objective := range map[string]func(m model) problem.Expr{
		"slope that fades": func(m model) problem.Expr { return m.Scale(-1, m.fn("log", m.variable(1, inf))) },
		"inflection":       func(m model) problem.Expr { return m.pow(m.free(), 3) },
		"saddle":           func(m model) problem.Expr { return m.Mul(m.free(), m.free()) },
	} {
		m := newModel()
		m.minimize(objective(m))
		if r := m.solve(t); r.Status != engine.Feasible || !strings.Contains(strings.Join(r.Notes, ""), "looks unbounded") {
			t.Errorf("%s: status %d, notes %q", name, r.Status, r.Notes)
		}
	}
}

func TestInfeasibleEndsAtTheLeastViolation(t *testing.T) {
	m := newModel()
	x, y := m.free(), m.free()
	m.minimize(x)
	m.require(-inf, m.Add(m.pow(m.plus(x, -3), 2), m.pow(y, 2)), -1)
	if r := m.solve(t); r.Status != engine.LocallyInfeasible || !floats.EqualApprox(r.X, []float64{3, 0}, 1e-4) {
		t.Errorf("status %d at %v", r.Status, r.X)
	}
}

func TestFaultNamesRowPartAndValues(t *testing.T) {
	m := newModel()
	x, y := m.variable(0, 1), m.variable(2, 2)
	m.require(0, m.pow(x, 2), 1)
	m.require(0, m.Add(m.pow(x, 3), m.fn("log", m.Sub(x, y))), 1)
	const want = "constraint _c2 cannot be evaluated: log(_x1 - _x2) is not defined where _x1 - _x2 = -1.99, _x1 = 0.01, _x2 = 2;"
	if r := m.solve(t); r.Status != engine.Failed || len(r.Notes) != 1 || !strings.HasPrefix(r.Notes[0], want) {
		t.Errorf("status %d, notes %q", r.Status, r.Notes)
	}
}

func TestCancelledSolveClaimsNothing(t *testing.T) {
	m := newModel()
	solvable["no gradient of the row at the start"](m)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if r := Solve(ctx, m.p, engine.Options{}); r.Status != engine.Limit {
		t.Errorf("status %d", r.Status)
	}
}
