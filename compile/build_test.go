package compile_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/amlet-lang/amlet/compile"
	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/lang"
)

func TestLinearRows(t *testing.T) {
	open(t, `
		set I; param cost {I} default 2;
		var x {i in I} >= 0, <= cost[i]; var idle; var gone; var n integer >= -1 := 3; var b binary; var held = 4;
		minimize Cost: 7 + sum {i in I} cost[i] * x[i] + 0 * idle;
		Mix: 2 * (n - 1) + gone + held <= x['a'] / 4 + n + gone;
		Band {i in I: cost[i] > 2}: 1 <= x[i] + b + 1 <= Infinity;
		data; set I := a 'b c'; param cost := 'b c' 5;
	`).builds(
		"Cost: 7 +2 x[a] +5 x['b c']",
		"Mix: +1 n +1 held -0.25 x[a] in [-Inf, 2]",
		"Band['b c']: +1 x['b c'] +1 b in [0, +Inf]",
		"x[a] in [0, 2]", "x['b c'] in [0, 5]", "n in [-1, +Inf] integer from 3", "b in [0, 1] integer", "held in [4, 4] from 4")
}

func TestLongRowsAreMerged(t *testing.T) {
	open(t, "var x {0..2}; Long: sum {k in 1..90} (k mod 3 - 1) * x[k mod 3] + sum {k in 1..30} x[0] = 1;").
		builds("Long: +30 x[2] in [1, 1]", "x[2] in [-Inf, +Inf]")
}

func TestUnusedVariableWithEmptyRangeStays(t *testing.T) {
	open(t, "var a {i in 1..3} >= i, <= 2; var b integer >= 0.2, <= 0.8; var c >= 1, <= 2;").
		builds("a[3] in [3, 2]", "b in [0.2, 0.8] integer")
}

func TestDefinedVariablesAndLogic(t *testing.T) {
	open(t, `
		var unused; var x {1..2} in interval [0, 5]; var k in 1..3;
		var total = x[1] + x[2] + 1, <= 8;
		maximize Area: total + x[1] * x[2];
		Guarded {t in 1..2}: t > 1 ==> x[t-1] <= x[t];
		Floor: Area >= 2 * k;
	`).builds(
		"Area: 1 +1 x[1] +1 x[2] + (x[1]*x[2])",
		"total: +1 x[1] +1 x[2] in [-Inf, 7]",
		"Guarded[1]: in [0, 0]",
		"Guarded[2]: +1 x[1] -1 x[2] in [-Inf, 0]",
		"Floor: -2 k +1 x[1] +1 x[2] + (x[1]*x[2]) in [-1, +Inf]",
		"x[1] in [0, 5]", "x[2] in [0, 5]", "k in [1, 3] integer")
}

func TestColumnwise(t *testing.T) {
	s := open(t, `
		minimize Cost;
		node Source: net_out <= 4; node Hub; node Sink: net_in = 3;
		Room {k in 1..2}: 2 * to_come <= k;
		arc In >= 0, from Source, to Hub 0.5, obj Cost 2;
		arc Out >= 0, from Hub, to Sink, obj {if 1 > 2} Cost 9;
		var Extra coeff {k in 1..2} Room[k] 3 * k, obj Cost -1;
	`).builds(
		"Cost: 0 +2 In -1 Extra",
		"Source: +1 In in [-Inf, 4]", "Hub: +0.5 In -1 Out in [0, 0]", "Sink: +1 Out in [3, 3]",
		"Room[1]: +6 Extra in [-Inf, 1]", "Room[2]: +12 Extra in [-Inf, 2]",
		"In in [0, +Inf]", "Out in [0, +Inf]", "Extra in [-Inf, +Inf]")
	s.must(s.build().Store(t.Context(), []float64{6, 3, 1}, nil, nil))
	s.expect("Cost", "11", "Source.body", "6").do("var Late obj Cost 5 := 2;").expect("Cost", "21")
}

func TestFixDropAndProblems(t *testing.T) {
	s := open(t, `
		var x {1..2} >= 0; var y := 2;
		minimize First: x[1] * y; maximize Second: x[2];
		Cap {i in 1..2}: x[i] <= i;
		fix y; drop Cap[1]; objective Second;
	`).builds("Second: 0 +1 x[2]", "First: 0 +2 x[1]", "Cap[2]: +1 x[2] in [-Inf, 2]",
		"x[1] in [0, +Inf]", "x[2] in [0, +Inf]", "y in [2, 2] from 2")
	s.do("problem Part {i in 1..2}: x[i], Cap[i], First;").
		builds("First: 0", "Cap[2]: +1 x[2] in [-Inf, 2]", "x[1] in [0, 0]", "x[2] in [0, +Inf]", "y in [2, 2] from 2")
	if !s.model.UseProblem("Initial") || s.model.UseProblem("Part") {
		t.Fatal("the problems have the wrong names")
	}
	s.do("unfix y := 1; drop Cap, Second; fix {i in 1..2: x[i] = 0} x[i] := -1; unfix x[2];").
		builds("First: 0 -1 y", "x[1] in [-1, -1] from -1", "y in [-Inf, +Inf] from 1")
	if len(s.warnings) != 1 || !strings.Contains(s.warnings[0], "x[1] is fixed at -1") {
		t.Errorf("warnings: %q", s.warnings)
	}
}

func TestSolutionAndSuffixes(t *testing.T) {
	s := open(t, `
		param n default 2; var x {i in 1..n} >= 0, <= 10 * i; var spare >= 5; var square = x[1]^2;
		minimize Cost: x[1] + x[2] + 1;
		Need: 3 <= x[1] + square + 1 <= 9;
		param twice := 2 * Cost;
		suffix note;
	`).expect("twice", "2", "spare", "0")
	in := s.build()
	if d, index := in.Column(1); compile.Name(d.Name, index) != "x[2]" {
		t.Errorf("column 1 is %s", compile.Name(d.Name, index))
	}
	s.do("let n := 3; let x[2].note := 7;")
	s.must(in.Store(t.Context(), []float64{2, 20}, []float64{0.5}, []float64{0, -1}))
	s.expect("x", "2 20 0", "x.rc", "0 -1 0", "x.status", "1 3 2", "x.ub", "10 20 30", "x.note", "0 7 0", "square", "4", "twice", "46", "spare", "5",
		"Need.dual", "0.5", "Need", "6", "Need.body", "6", "Need.lb", "2", "Need.slack", "2", "Need.lslack", "4",
		"_varname", "x[1] x[2]", "_var.rc", "0 -1", "_con[1]", "0.5", "_objname[1] & _obj[1]", "Cost23")
	if in.Store(t.Context(), []float64{1}, nil, nil) == nil {
		t.Error("a short solution was stored")
	}
}

// The graph of an expression has the value that the evaluator gives it.
func TestGraphAgreesWithEvaluation(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 6))
	var write func(depth int) string
	write = func(depth int) string {
		if depth == 0 {
			return pick(r, "x[1]", "x[2]", "x[3]", "d", "2", "0.5")
		}
		form := pick(r, "(A + B)", "(A - 3 * B)", "(A * B)", "(A / (1 + B^2))", "(A less B)", "(A / 4)", "(-A)", "abs(A)", "min(A, B)", "atan(A, B + 0.137)",
			"max {k# in 1..3} (A * x[k#])", "prod {k# in 1..2} (x[k#] + A)", "(if A > 0.137 and not B < 0.137 then B else 1)", "(if 1 > 2 then A else B)",
			"<<-1, 1; 2, 0, 3>> (A, 0.5)", "wave(A, B)", "(integral {t# in [0, A]} t# * B)", "(integral {t# in [1, 2]} sin(t#) * A)", "((A + 0.137) mod 2)")
		return "(" + strings.NewReplacer("A", write(depth-1), "B", write(r.IntN(depth)), "#", strconv.Itoa(depth)).Replace(form) + ")"
	}
	for range 100 {
		text := write(3)
		s := open(t, "var x {i in 1..3} := sin(7 * i); var d = x[1] - x[2] * x[3]; function wave(a, b) = cos(a) * b + d;"+
			"minimize Goal: "+text+"; Same: "+text+" = 0;")
		want, err := s.model.Scope().Number(t.Context(), s.parse(text))
		s.must(err)
		body, err := s.model.Scope().Number(t.Context(), s.parse("Same.body - Same.ub"))
		s.must(err)
		p := s.build().Problem
		o := p.Objectives[0]
		got := o.Constant + problem.NewTape(p.Graph, o.Nonlinear, nil).Eval(p.Start, nil)
		for k, j := range o.Index {
			got += o.Value[k] * p.Start[j]
		}
		if tolerance := 1e-9 * (1 + math.Abs(want)); !(math.Abs(got-want) <= tolerance && math.Abs(body-want) <= tolerance) {
			t.Errorf("%s is %g, but %g as an objective and %g as a constraint", text, want, got, body)
		}
	}
}

func TestIntegralWarnsAtTheSolution(t *testing.T) {
	s := open(t, "var T; function wave(t) = sin(t)^2; var Held = integral {t in [0, T]} wave(t); Limit: Held <= 1;")
	in := s.build()
	for _, c := range []struct {
		upper          float64
		nodes, wantAll int
	}{{2, 0, 0}, {100, 200, 0}, {100, 0, 1}} {
		s.model.IntegralNodes = c.nodes
		s.must(in.Store(t.Context(), []float64{c.upper}, nil, nil))
		if len(s.warnings) != c.wantAll {
			t.Errorf("up to %g with %d nodes: %q", c.upper, c.nodes, s.warnings)
		}
	}
}

const wideModel = `
	param n default 130; param pole default 0;
	set Names := setof {i in 1..n} 'n' & i;
	set Arcs := setof {i in 1..n, k in {1, 7, 31}} (i, (i + k) mod n + 1);
	param weight {i in 1..n, j in 1..n} := 1 + (i * j) mod 7 + (if pole then 1 / ((i - 120) * (i - 90)));
	param noise {1..n} := Uniform01();
	var x {1..n, 1..n} >= 0; var y {Names}; var flow {Arcs};
	Pair {i in 1..n, j in 1..n}: weight[i,j] * x[i,j] + sum {(k, j) in Arcs} flow[k,j] <= y['n' & i] + sum {k in 1..n} k;
	Late {i in 1..n, j in 1..n}: x[j,i] + sum {(i, k) in Arcs} flow[i,k] >= if i > 127 then noise[j] * x[i,j]^2;
`

func TestThreadsChangeNothing(t *testing.T) {
	var problems [][]string
	for _, threads := range []int{1, 4} {
		s := open(t, wideModel)
		s.model.Threads = threads
		problems = append(problems, spell(s.build().Problem))
		_, err := s.do("let pole := 1;").model.Build(t.Context())
		var fault *lang.Diagnostic
		if !errors.As(err, &fault) || !strings.Contains(fault.Render(), "weight[90,1]") {
			t.Errorf("with %d threads the first fault is %v", threads, err)
		}
	}
	if !slices.Equal(problems[0], problems[1]) {
		t.Error("the problem depends on the number of threads")
	}
}

func TestBuildHeedsTheContext(t *testing.T) {
	s := open(t, "param n default 1e7; var x; Slow {i in 1..1000}: x >= sum {j in 1..n, k in 1..n: j + k < i} 1;")
	ctx, cancel := context.WithTimeout(t.Context(), 10*time.Millisecond)
	defer cancel()
	if _, err := s.model.Build(ctx); !errors.Is(err, context.DeadlineExceeded) {
		t.Fatalf("got %v", err)
	}
	if rows := s.do("let n := 1;").build().Problem.NumRows(); rows != 1000 {
		t.Errorf("%d rows after an interrupted build", rows)
	}
}

func BenchmarkBuild(b *testing.B) {
	for b.Loop() {
		open(b, wideModel+"let n := 500; drop Late;").build()
	}
}
