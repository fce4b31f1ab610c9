package solve

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/solve/internal/engine"
)

func mustSolve(t *testing.T, p *problem.Problem, opt Options) *Result {
	t.Helper()
	r, err := Solve(t.Context(), p, opt)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

// workshop maximizes 3a + 5b + 1 with a <= 4, 2b <= 12 and 3a + 2b <= 18.
func workshop() *problem.Problem {
	p := &problem.Problem{Objectives: []problem.Objective{{Maximize: true, Constant: 1, Index: []int32{0, 1}, Value: []float64{3, 5}}}}
	p.AddColumn(0, 4, false)
	p.AddColumn(0, math.Inf(1), false)
	p.AddRow(math.Inf(-1), 12, []int32{1}, []float64{2}, problem.Zero)
	p.AddRow(math.Inf(-1), 18, []int32{0, 1}, []float64{3, 2}, problem.Zero)
	return p
}

func near(a, b float64) bool { return a == b || math.Abs(a-b) <= 1e-7*max(1, math.Abs(b)) }

func TestAnswersAreInTheUsersSense(t *testing.T) {
	r := mustSolve(t, workshop(), Options{Sensitivity: true})
	if r.Status != Optimal || !near(r.Objective, 37) || r.Gap() != 0 || !slices.EqualFunc(r.Duals, []float64{1.5, 1}, near) {
		t.Fatalf("got %+v", r)
	}
	same := func(a, b Range) bool { return near(a.Low, b.Low) && near(a.High, b.High) }
	if s := r.Sensitivity; !slices.EqualFunc(s.Cost, []Range{{0, 7.5}, {2, math.Inf(1)}}, same) || !slices.EqualFunc(s.Bound, []Range{{6, 18}, {12, 24}}, same) {
		t.Errorf("got ranges %+v", s)
	}
	if again := mustSolve(t, workshop(), Options{Start: r}); again.Iterations != 0 || !near(again.Objective, 37) {
		t.Errorf("from its own answer, got %+v", again)
	}
}

func TestOnlyConvexityMakesALocalOptimumOptimal(t *testing.T) {
	for maximize, want := range map[bool]Status{false: Optimal, true: LocallyOptimal} {
		p := workshop()
		p.Graph = problem.NewGraph()
		off := p.Graph.Sub(p.Graph.Var(0), p.Graph.Const(1))
		p.Objectives = []problem.Objective{{Maximize: maximize, Nonlinear: p.Graph.Mul(off, off)}}
		if r := mustSolve(t, p, Options{}); r.Status != want || math.IsNaN(r.Bound) != maximize {
			t.Errorf("maximize %v: got %+v", maximize, r)
		}
	}
}

func TestAuditCutsFalseClaimsDown(t *testing.T) {
	j := newJob(workshop(), Options{})
	for _, test := range []struct {
		claim engine.Result
		want  engine.Status
		fault string
	}{
		{engine.Result{Status: engine.Optimal, X: []float64{2, 6}, Objective: -37, Bound: -37, Duals: []float64{-1.5, -1}}, engine.Optimal, ""},
		{engine.Result{Status: engine.Optimal, X: []float64{4, 6}, Objective: -43, Bound: -43}, engine.Failed, "_c2 is violated by 6"},
		{engine.Result{Status: engine.Optimal, X: []float64{0, 6}, Objective: -37, Bound: -37}, engine.Feasible, "as written is 31, not 37"},
		{engine.Result{Status: engine.Optimal, X: []float64{0, 6}, Objective: -31, Bound: -31, Duals: []float64{-2.5, 0}}, engine.Feasible, "duals leave room"},
		{engine.Result{Status: engine.Feasible, X: []float64{2, 6}, Objective: -37, Bound: -30}, engine.Feasible, "passes the proven bound"},
		{engine.Result{Status: engine.Feasible}, engine.Failed, "no point"},
		{engine.Result{Status: engine.Infeasible, Farkas: []float64{-1, -1}}, engine.Failed, "does not hold"},
		{engine.Result{Status: engine.Unbounded, Ray: []float64{0, 1}}, engine.Failed, "_c1 stops"},
	} {
		r, fault := test.claim, ""
		if err := j.audit(j.p, &r); err != nil {
			fault = err.Error()
		}
		if r.Status != test.want || !strings.Contains(fault, test.fault) || (fault == "") != (test.fault == "") || r.Status.HasPoint() && r.Bound > -37 {
			t.Errorf("%+v became %+v: %s", test.claim, r, fault)
		}
	}
}

func TestProblemsThatNeedNoEngine(t *testing.T) {
	constant := &problem.Problem{Objectives: []problem.Objective{{Maximize: true, Constant: 7}}}
	if r := mustSolve(t, constant, Options{}); r.Status != Optimal || r.Objective != 7 {
		t.Errorf("got %+v", r)
	}
	constant.AddRow(1, 2, nil, nil, problem.Zero)
	if r := mustSolve(t, constant, Options{Explain: true}); r.Status != Infeasible || !slices.Equal(r.Conflict.Rows, []int{0}) {
		t.Errorf("got %+v", r)
	}
	p := workshop()
	p.AddColumn(0.2, 0.8, true)
	if r := mustSolve(t, p, Options{Explain: true}); r.Status != Infeasible || !slices.Equal(r.Conflict.Lower, []int{2}) {
		t.Errorf("got %+v", r)
	}
}

func TestAStoppedSolveClaimsNothingFalse(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, integer := range []bool{false, true} {
		p := workshop()
		p.Integer[0] = integer
		r, err := Solve(ctx, p, Options{Explain: true})
		if err != nil || r.Status != Limit && !r.Status.HasPoint() || r.Bound < 37-1e-7 || r.Objective > 37+1e-7 {
			t.Errorf("got %+v, %v", r, err)
		}
	}
}

func TestRunawayNamesOnlyWhatGrows(t *testing.T) {
	for _, integer := range []bool{false, true} {
		p := workshop()
		p.AddRow(0, 0, []int32{int32(p.AddColumn(0, math.Inf(1), integer)), int32(p.AddColumn(math.Inf(-1), 0, false))}, []float64{1, 2}, problem.Zero)
		p.Objectives[0].Index[0] = 2
		r := mustSolve(t, p, Options{Explain: true})
		if r.Status != Unbounded || !slices.Equal(r.Runaway, []Runaway{{2, 1}, {3, -0.5}}) {
			t.Errorf("got %+v", r)
		}
	}
}

// only returns p with nothing but the members of a conflict, less the one at position without.
func only(p *problem.Problem, c *Conflict, without int) *problem.Problem {
	q, position := p.Clone(), 0
	keep := func(bounds []float64, members []int, none float64) {
		for k := range bounds {
			if at := slices.Index(members, k); at < 0 || position+at == without {
				bounds[k] = none
			}
		}
	}
	keep(q.RowLower, c.Rows, math.Inf(-1))
	keep(q.RowUpper, c.Rows, math.Inf(1))
	position += len(c.Rows)
	keep(q.Lower, c.Lower, math.Inf(-1))
	position += len(c.Lower)
	keep(q.Upper, c.Upper, math.Inf(1))
	for j, binary := range p.Integer {
		if binary {
			q.Lower[j], q.Upper[j] = 0, 1
		}
	}
	return q
}

func TestConflictsAreIrreducible(t *testing.T) {
	rng, conflicts := rand.New(rand.NewPCG(3, 3)), 0
	for trial := range 200 {
		p := &problem.Problem{}
		for j := range 5 {
			p.AddColumn(0, 1, trial%2 == 0 && j > 0)
		}
		for range 6 {
			pick, lower := rng.Perm(5), float64(rng.IntN(5)-2)+0.5
			p.AddRow(lower, lower+float64(1+rng.IntN(4)), []int32{int32(pick[0]), int32(pick[1]), int32(pick[2])},
				[]float64{float64(1 + rng.IntN(4)), -float64(1 + rng.IntN(3)), 2}, problem.Zero)
		}
		r := mustSolve(t, p, Options{Explain: true})
		if r.Status != Infeasible {
			continue
		}
		conflicts++
		c := r.Conflict
		if c == nil || !c.Irreducible || mustSolve(t, only(p, c, -1), Options{}).Status != Infeasible {
			t.Fatalf("trial %d: %+v is no irreducible conflict", trial, c)
		}
		for k := range len(c.Rows) + len(c.Lower) + len(c.Upper) {
			if !mustSolve(t, only(p, c, k), Options{}).Status.HasPoint() {
				t.Fatalf("trial %d: %+v does not need member %d", trial, c, k)
			}
		}
	}
	if conflicts < 50 {
		t.Errorf("only %d problems were infeasible", conflicts)
	}
}

func TestNonlinearInfeasibility(t *testing.T) {
	p := workshop()
	p.Graph = problem.NewGraph()
	product := p.AddRow(50, math.Inf(1), nil, nil, p.Graph.Mul(p.Graph.Var(0), p.Graph.Var(1)))
	r := mustSolve(t, p, Options{Explain: true})
	if r.Status != LocallyInfeasible || r.X != nil || !slices.Contains(r.Conflict.Rows, product) || !(r.Conflict.Violations[0] > 0) {
		t.Errorf("got %+v", r)
	}
	p.RowUpper[0] = -1
	r = mustSolve(t, p, Options{Explain: true})
	if r.Status != Infeasible || !slices.Equal(r.Conflict.Rows, []int{0}) || !slices.Equal(r.Conflict.Lower, []int{1}) {
		t.Errorf("with linear rows that conflict, got %+v", r)
	}
}

func TestWarningsNameWideRows(t *testing.T) {
	p := workshop()
	if notes := Warnings(p); notes != nil {
		t.Errorf("got %v", notes)
	}
	for range maxWarnings + 2 {
		p.AddRow(0, 1, []int32{0, 1}, []float64{-1e9, 0.5}, problem.Zero)
	}
	notes := Warnings(p)
	if len(notes) != maxWarnings+1 || notes[0].Row != 2 || !strings.Contains(notes[0].Text, "_c3 span a wide range, from 0.5 on _x2 to 1e+09 on _x1") ||
		!strings.Contains(notes[maxWarnings].Text, "2 more") {
		t.Errorf("got %v", notes)
	}
}
