package verify

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/stdlib"
)

// flowAndSwitch has a continuous variable, a binary, and the row a*flow + b*switch <= upper.
func flowAndSwitch(a, b, upper float64) *problem.Problem {
	p := &problem.Problem{}
	p.AddColumn(0, math.Inf(1), false)
	p.AddColumn(0, 1, true)
	p.AddRow(math.Inf(-1), upper, []int32{0, 1}, []float64{a, b}, problem.Zero)
	return p
}

func TestToleranceCannotBeMultiplied(t *testing.T) {
	for _, test := range []struct {
		name  string
		p     *problem.Problem
		x     []float64
		valid bool
	}{
		{"a switch that is nearly off", flowAndSwitch(1, -1e9, 0), []float64{0.5, 5e-10}, false},
		{"a switch that is on", flowAndSwitch(1, -1e9, 0), []float64{0.5, 1 - 1e-9}, true},
		{"a big M on both sides", flowAndSwitch(1, 1e9, 1e9), []float64{0.5, 1}, false},
		{"a bound that is nearly met", flowAndSwitch(1e7, 1, -1), []float64{-1e-7, 0}, false},
		{"a row in small units", flowAndSwitch(1e-8, 1e-8, 1e-8), []float64{50, 0}, false},
		{"a whole unit over a large bound", flowAndSwitch(1, 1e7+1, 1e7), []float64{0, 1}, false},
		{"rounding in a large row", flowAndSwitch(1, 1, 1e7), []float64{1e7 + 1e-3, 0}, true},
		{"not a number", flowAndSwitch(1, 1, 1), []float64{math.NaN(), 0}, false},
	} {
		if err := Point(test.p, Snap(test.p, test.x)); (err == nil) != test.valid {
			t.Errorf("%s: got %v", test.name, err)
		}
	}
}

func TestPointAsGivenMustBeExact(t *testing.T) {
	p := flowAndSwitch(1, 1, 5)
	for want, x := range map[string][]float64{"outside its bounds": {-1e-12, 0}, "not whole": {0, 1e-12}, "1 values": {0}} {
		if err := Point(p, x); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v: got %v, want %s", x, err, want)
		}
	}
}

func TestLogicIsTolerantUnlessStrict(t *testing.T) {
	g := problem.NewGraph()
	x, y, five := g.Var(0), g.Var(1), g.Const(5)
	implies := g.Or(g.Not(g.LessEq(five, x)), g.Equal(y, five))
	for k, test := range []struct {
		condition problem.Expr
		x         []float64
		valid     bool
	}{
		{implies, []float64{5, 0}, false},
		{implies, []float64{5 - 1e-5, 0}, true},
		{implies, []float64{6, 5 + 1e-7}, true},
		{implies, []float64{6, 5.001}, false},
		{g.Less(x, five), []float64{5, 0}, false},
		{g.Not(g.Less(x, five)), []float64{5 - 1e-7, 0}, true},
		{g.Not(g.Equal(x, y)), []float64{2, 2}, false},
		{g.And(g.LessEq(x, five), g.LessEq(y, five)), []float64{1, 6}, false},
		{g.LessEq(g.Call(stdlib.Lookup("log", 1), x), five), []float64{0, 0}, false},
	} {
		p := &problem.Problem{Graph: g}
		p.AddColumn(0, 9, false)
		p.AddColumn(0, 9, false)
		p.AddRow(1, 1, nil, nil, test.condition)
		if err := Point(p, test.x); (err == nil) != test.valid {
			t.Errorf("case %d: got %v", k, err)
		}
	}
}

func TestValue(t *testing.T) {
	g := problem.NewGraph()
	x, y := g.Var(0), g.Var(1)
	logY := g.Call(stdlib.Lookup("log", 1), y)
	for k, test := range []struct {
		e    problem.Expr
		want float64
	}{
		{g.Sum(1, []float64{2, 3}, []problem.Expr{g.Mul(x, y), g.Div(y, x)}), 1 - 16 - 1.5},
		{g.Pow(y, x), 16},
		{g.Min(g.Abs(y), g.Max(x, y)), 2},
		{g.Piecewise(x, []float64{-1, 1, 3}, []float64{9, 1, 2, 5}), 1 + 4 + 5},
		{g.Piecewise(y, []float64{-1, 1, 3}, []float64{9, 1, 2, 5}), -1 - 9},
		{g.If(g.Less(x, y), logY, x), 4},
		{g.If(g.Less(y, x), logY, x), math.NaN()},
		{g.Div(x, g.Add(x, g.Scale(2, y))), math.NaN()},
	} {
		got := Value(&problem.Problem{Graph: g}, problem.Objective{Nonlinear: test.e}, []float64{4, -2})
		if got != test.want && (!math.IsNaN(got) || !math.IsNaN(test.want)) {
			t.Errorf("case %d: got %g, want %g", k, got, test.want)
		}
	}
}

// diet minimizes 2a + 3b with a + b >= 4, a <= upper and both non-negative.
func diet(upper float64) *problem.Problem {
	p := &problem.Problem{Objectives: []problem.Objective{{Index: []int32{0, 1}, Value: []float64{2, 3}}}}
	p.AddColumn(0, upper, false)
	p.AddColumn(0, math.Inf(1), false)
	p.AddRow(4, math.Inf(1), []int32{0, 1}, []float64{1, 1}, problem.Zero)
	return p
}

func TestDualsProveOnlyTheOptimum(t *testing.T) {
	for _, test := range []struct {
		x, y  []float64
		valid bool
	}{
		{[]float64{1, 3}, []float64{3}, true},
		{[]float64{0, 4}, []float64{3}, false},
		{[]float64{1, 4}, []float64{3}, false},
		{[]float64{1, 3}, []float64{4}, false},
		{[]float64{1, 3}, []float64{-3}, false},
		{[]float64{1, 3}, []float64{math.NaN()}, false},
		{[]float64{1, 3}, nil, false},
	} {
		if err := Duals(diet(1), test.x, test.y); (err == nil) != test.valid {
			t.Errorf("%v with %v: got %v", test.x, test.y, err)
		}
	}
}

func TestFarkasAndRay(t *testing.T) {
	open, closed := diet(1), diet(1)
	closed.Upper[1] = 2
	if Farkas(closed, []float64{1}) != nil || Farkas(closed, []float64{-1}) == nil || Farkas(open, []float64{1}) == nil {
		t.Error("Farkas takes a false proof, or refuses a true one")
	}
	open.Lower[0] = math.Inf(-1)
	open.Objectives[0].Value = []float64{3, 2}
	for _, ray := range [][]float64{{-1, 1}, {-1, 0.5}, {1, -2}, {-1, 2}} {
		if err := Ray(open, ray); (err == nil) != slices.Equal(ray, []float64{-1, 1}) {
			t.Errorf("ray %v: got %v", ray, err)
		}
	}
}
