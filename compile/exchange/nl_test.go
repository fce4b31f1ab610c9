package exchange

import (
	"fmt"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/stdlib"
)

// everyOperation returns a problem with every kind of node and column, and a
// function that gives its rows and then its objective.
func everyOperation() (*problem.Problem, func(x []float64) []float64) {
	g := problem.NewGraph()
	p := &problem.Problem{Graph: g}
	for j := range 7 {
		p.AddColumn(0, float64(1+j%2*8), j >= 3)
	}
	p.Start = []float64{0.3, 1.7, 0.6, 2, 1, 3, 1}
	a, b, c, d := g.Var(1), g.Var(2), g.Var(3), g.Var(5)
	shared, rowsOnly := g.Mul(a, c), g.Div(b, a)
	var truths []func(x []float64) float64
	add := func(e problem.Expr, truth func(x []float64) float64) {
		p.AddRow(math.Inf(-1), 99, []int32{0}, []float64{2}, e)
		truths = append(truths, func(x []float64) float64 { return 2*x[0] + truth(x) })
	}
	add(problem.Zero, func([]float64) float64 { return 0 })
	add(g.Sum(4, []float64{1, -2, 3}, []problem.Expr{shared, rowsOnly, g.Pow(a, b)}),
		func(x []float64) float64 { return 4 + x[1]*x[3] - 2*x[2]/x[1] + 3*math.Pow(x[1], x[2]) })
	add(g.Min(g.Abs(g.Sub(b, a)), g.Max(rowsOnly, shared)),
		func(x []float64) float64 { return min(math.Abs(x[2]-x[1]), max(x[2]/x[1], x[1]*x[3])) })
	add(g.Piecewise(shared, []float64{-1, 2}, []float64{5, 1, 3}), func(x []float64) float64 { return 2 + 3*(x[1]*x[3]-2) })
	undefined := g.Call(stdlib.Lookup("log", 1), g.Sub(b, a))
	add(g.If(g.Or(g.Less(a, b), g.And(g.LessEq(b, a), g.Not(g.Equal(a, c)))), g.Pow(b, g.Const(3)), g.Mul(undefined, g.Add(undefined, a))),
		func(x []float64) float64 { return x[2] * x[2] * x[2] })
	for _, f := range stdlib.Functions() {
		if formula(f.Name, f.Arity) == "" || f.Arity == 2 && !strings.HasPrefix(f.Name, "atan") {
			continue
		}
		for _, scale := range []float64{0.01, 0.4, 0.8} {
			if !math.IsNaN(f.Value(scale*1.7, 0.6)) {
				add(g.Call(f, []problem.Expr{g.Scale(scale, a), b}[:f.Arity]...), func(x []float64) float64 { return f.Value(scale*x[1], x[2]) })
			}
		}
	}
	p.Objectives = []problem.Objective{{Maximize: true, Constant: 5, Index: []int32{4, 6}, Value: []float64{7, -1}, Nonlinear: g.Mul(shared, d)}}
	return p, func(x []float64) []float64 {
		var values []float64
		for _, truth := range truths {
			values = append(values, truth(x))
		}
		return append(values, 5+7*x[4]-x[6]+x[1]*x[3]*x[5])
	}
}

func TestAMPLsLibraryReadsNLBack(t *testing.T) {
	folder := t.TempDir()
	solver := filepath.Join(folder, "solver")
	if log, err := exec.Command("cc", "-I/usr/include/ampl-netlib-solvers", "-o", solver, "testdata/echo_solver.c", "-lamplsolver", "-lm").CombinedOutput(); err != nil {
		t.Skipf("needs a C compiler and the AMPL solver library: %v\n%s", err, log)
	}
	p, truth := everyOperation()
	if err := os.WriteFile(filepath.Join(folder, "p.nl"), []byte(written(t, WriteNL, p)), 0o600); err != nil {
		t.Fatal(err)
	}
	if log, err := exec.Command(solver, filepath.Join(folder, "p")).CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, log)
	}
	reply, err := os.ReadFile(filepath.Join(folder, "p.sol"))
	if err != nil {
		t.Fatal(err)
	}
	s, err := ReadSOL(strings.NewReader(string(reply)), p)
	if err != nil {
		t.Fatalf("%v in\n%s", err, reply)
	}
	var objective, slope float64
	var integers int
	if _, err := fmt.Sscan(s.Message, &objective, &integers, &slope); err != nil || s.Code != 0 || integers != 4 || !slices.Equal(s.X, p.Start) {
		t.Fatalf("%v: got %+v", err, s)
	}
	got := append(s.Duals, objective)
	for k, want := range truth(p.Start) {
		if math.Abs(got[k]-want) > 1e-11 {
			t.Errorf("function %d is %.15g, want %.15g", k, got[k], want)
		}
	}
	total := func(factor float64) (sum float64) {
		x := slices.Clone(p.Start)
		for j := range x {
			x[j] *= factor
		}
		for _, v := range truth(x) {
			sum += v
		}
		return sum
	}
	if want := (total(1+1e-6) - total(1-1e-6)) / 2e-6; math.Abs(slope-want) > 1e-6*math.Abs(want) {
		t.Errorf("the derivatives add up to %g, want %g", slope, want)
	}
}

func TestNLNamesTheFunctionThatItLacks(t *testing.T) {
	p := &problem.Problem{Graph: problem.NewGraph()}
	p.AddRow(0, 1, nil, nil, p.Graph.Call(stdlib.Lookup("erf", 1), p.Graph.Var(p.AddColumn(0, 1, false))))
	if err := WriteNL(io.Discard, p); err == nil || !strings.Contains(err.Error(), "erf") {
		t.Errorf("got %v", err)
	}
}

func TestSOLOfAnotherProblemIsRefused(t *testing.T) {
	p := &problem.Problem{}
	p.AddColumn(0, 1, false)
	for text, want := range map[string]string{
		"done\n\nOptions\n3\n1\n1\n0\n0\n0\n2\n2\n1\n1\n": "line 11: the solution has 0 constraints and 2 variables",
		"done\n\nOptions\n3\n1\n1\n0\n0\n0\n1\n1\n":       "line 12: expected a number",
		"crashed": "line 1: this is no SOL file",
	} {
		if _, err := ReadSOL(strings.NewReader(text), p); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
