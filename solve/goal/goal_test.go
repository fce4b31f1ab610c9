package goal_test

import (
	"context"
	"errors"
	"math"
	"strings"
	"testing"

	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/solve"
	"github.com/amlet-lang/amlet/solve/goal"
)

// segment maximizes Gain = x and minimizes Harm = 2x + y, for x in [0, top] and y in [0, 1].
func segment(top float64) *problem.Problem {
	p := &problem.Problem{Objectives: []problem.Objective{
		{Name: "Gain", Maximize: true, Index: []int32{0}, Value: []float64{1}},
		{Name: "Harm", Index: []int32{0, 1}, Value: []float64{2, 1}},
	}}
	p.AddColumn(0, top, false)
	p.AddColumn(0, 1, false)
	return p
}

// bowls minimizes (x-1)^2 and (x+1)^2.
func bowls() *problem.Problem {
	p := &problem.Problem{Graph: problem.NewGraph()}
	p.AddColumn(-5, 5, false)
	g := p.Graph
	for k, centre := range []float64{1, -1} {
		distance := g.Sub(g.Var(0), g.Const(centre))
		p.Objectives = append(p.Objectives, problem.Objective{Name: []string{"Right", "Left"}[k], Nonlinear: g.Mul(distance, distance)})
	}
	return p
}

func specOf(method string, whole given, terms ...goal.Term) goal.Spec {
	return goal.Spec{Method: method, Terms: terms, Attributes: attrs(whole)}
}

func TestFaultsNameTheirPlace(t *testing.T) {
	gain, harm := term("Gain", nil), term("Harm", nil)
	for _, test := range []struct {
		spec            goal.Spec
		term, attribute int
		message         string
	}{
		{specOf("best", nil), -1, -1, "unknown method best"},
		{specOf("fuzzy", nil, gain, term("Ham", nil)), 1, -1, "Ham is not an objective; the model has Gain and Harm"},
		{specOf("fuzzy", nil, gain, gain), 1, -1, "Gain is listed twice"},
		{specOf("fuzzy", nil, term("Gain", given{"best": 1, "worst": 2})), 0, 0, "maximized, so its best (1) must be above its worst (2)"},
		{specOf("fuzzy", nil, gain, term("Harm", given{"best": 30})), 1, 0, "best (30) must be below its worst (20, from the payoff table)"},
		{specOf("weighted", nil, gain, term("Harm", given{"weight": -1})), 1, 0, "weight of Harm is -1, but must be 0 or more"},
		{specOf("weighted", nil, term("Gain", given{"weight": 0})), 0, 0, "every weight is 0"},
		{specOf("weighted", nil, term("Gain", given{"best": 3})), 0, 0, "no effect unless the method has normalize"},
		{specOf("weighted", given{"weight": 1}), -1, 0, "belongs to one objective"},
		{specOf("goal", nil, term("Gain", given{"minmax": 1})), 0, 0, "belongs to the whole method"},
		{specOf("goal", nil, term("Gain", given{"priority": 1.5})), 0, 0, "a whole number from 1 up"},
		{specOf("goal", nil, term("Gain", given{"target": math.Inf(1)})), 0, 0, "a finite number"},
		{specOf("lexicographic", nil, term("Gain", given{"tol": 1})), 0, 0, "no attribute tol; it has abstol and reltol"},
		{specOf("pareto", nil, gain), 0, -1, "two objectives or more"},
		{specOf("pareto", given{"points": 1}), -1, 0, "from 2 up"},
		{specOf("pareto", nil, term("Gain", given{"step": 1}), harm), 0, 0, "Gain comes first"},
		{specOf("pareto", nil, gain, term("Harm", given{"points": 3, "step": 1})), 1, 0, "both step and points"},
		{goal.Spec{Method: "pareto", Attributes: []goal.Attribute{{Name: "points", Bare: true}}}, -1, 0, "needs a value"},
	} {
		_, err := goal.Solve(context.Background(), segment(10), test.spec, solve.Solve, solve.Options{})
		var fault *goal.SpecError
		if !errors.As(err, &fault) || fault.Term != test.term || fault.Attribute != test.attribute || !strings.Contains(fault.Message, test.message) {
			t.Errorf("got %#v, want %q at %d, %d", err, test.message, test.term, test.attribute)
		}
	}
}

func TestUnboundedObjective(t *testing.T) {
	p := segment(math.Inf(1))
	for _, method := range []string{goal.Fuzzy, goal.Pareto, goal.Goal, goal.Multichoice} {
		_, err := goal.Solve(context.Background(), p, specOf(method, nil), solve.Solve, solve.Options{})
		if err == nil || !strings.Contains(err.Error(), "Gain is unbounded") {
			t.Errorf("%s: got %v", method, err)
		}
	}
	if r := mustSolve(t, p, specOf(goal.Lexicographic, nil), solve.Options{}); r.Status != solve.Unbounded {
		t.Errorf("lexicographic: got %s", r.Status)
	}
	r := mustSolve(t, p, specOf(goal.Pareto, nil, term("Gain", nil), term("Harm", given{"best": 0, "worst": 9, "step": 4})), solve.Options{})
	if len(r.Front) != 4 || r.Front[0].Values[0] != 4.5 || r.Front[1].Values[0] != 4 {
		t.Errorf("a grid with its own range: got %v", r.Front)
	}
}

func TestInfeasibleModel(t *testing.T) {
	p := segment(10)
	p.AddRow(12, math.Inf(1), []int32{0, 1}, []float64{1, 1}, problem.Zero)
	for _, method := range goal.Methods() {
		r := mustSolve(t, p, specOf(method, nil), solve.Options{Explain: true})
		if r.Status != solve.Infeasible || r.X != nil || r.Conflict == nil {
			t.Errorf("%s: status %s, point %v, conflict %v", method, r.Status, r.X, r.Conflict)
		}
	}
}

func TestGridOfALinearProgram(t *testing.T) {
	r := mustSolve(t, segment(19), wholeFront, solve.Options{})
	if len(r.Front) != 20 || !r.Complete || r.Exact || r.Status != solve.Optimal {
		t.Fatalf("%d points, %s, complete %v", len(r.Front), r.Status, r.Complete)
	}
	for i, p := range r.Front {
		near(t, "Gain", p.Values[0], float64(19-i))
		near(t, "Harm", p.Values[1], float64(2*(19-i)))
	}
}

func TestSmoothOptimumDoesNotSlide(t *testing.T) {
	r := mustSolve(t, bowls(), specOf(goal.Lexicographic, nil), solve.Options{})
	near(t, "x", r.X[0], 1)
	near(t, "alpha", mustSolve(t, bowls(), specOf(goal.Fuzzy, nil), solve.Options{}).Alpha, 0.75)

	r = mustSolve(t, bowls(), specOf(goal.Pareto, given{"points": 5}), solve.Options{})
	if len(r.Front) != 5 || !r.Complete || r.Status != solve.Optimal {
		t.Fatalf("%d points, %s, complete %v, notes %v", len(r.Front), r.Status, r.Complete, r.Notes)
	}
	for i, p := range r.Front {
		near(t, "x on the front", p.X[0], math.Sqrt(float64(4-i))-1)
	}
}

// A third of the cells lie outside the ball, which a local search alone cannot prove.
func TestGridOfAConvexProblemIsWhole(t *testing.T) {
	p := &problem.Problem{Graph: problem.NewGraph()}
	var squares []problem.Expr
	for j, name := range []string{"x", "y", "z"} {
		p.AddColumn(0, math.Inf(1), false)
		p.Objectives = append(p.Objectives, problem.Objective{Name: name, Maximize: true, Index: []int32{int32(j)}, Value: []float64{1}})
		squares = append(squares, p.Graph.Mul(p.Graph.Var(j), p.Graph.Var(j)))
	}
	p.AddRow(math.Inf(-1), 1, nil, nil, p.Graph.Sum(0, nil, squares))
	levels := given{"best": 0.9, "worst": 0.3, "points": 3}
	r := mustSolve(t, p, specOf(goal.Pareto, nil, term("x", nil), term("y", levels), term("z", levels)), solve.Options{})
	if len(r.Front) != 6 || !r.Complete || r.Status != solve.Optimal {
		t.Fatalf("%d points, %s, complete %v, notes %v", len(r.Front), r.Status, r.Complete, r.Notes)
	}
	for _, point := range r.Front {
		near(t, "the radius", math.Hypot(point.X[0], math.Hypot(point.X[1], point.X[2])), 1)
	}
}

func TestLocalSolvesProveNothing(t *testing.T) {
	local := func(ctx context.Context, p *problem.Problem, opt solve.Options) (*solve.Result, error) {
		r, err := solve.Solve(ctx, p, opt)
		if err == nil && r.Status == solve.Optimal {
			r.Status = solve.LocallyOptimal
		}
		return r, err
	}
	for _, method := range goal.Methods() {
		r, err := goal.Solve(context.Background(), knapsack(9, 2, 0), specOf(method, nil), local, solve.Options{})
		if err != nil || r.Status != solve.LocallyOptimal || method == goal.Pareto && r.Complete {
			t.Errorf("%s: %+v, %v", method, r, err)
		}
	}
}

func TestObjectiveDefinedByAnEquationIsExact(t *testing.T) {
	p := segment(3)
	p.Integer[0], p.Upper[1] = true, math.Inf(1)
	p.AddRow(0, 0, []int32{0, 1}, []float64{0.35, -1}, problem.Zero)
	if r := mustSolve(t, p, wholeFront, solve.Options{}); !r.Exact || len(r.Front) != 4 {
		t.Errorf("exact %v, %d points", r.Exact, len(r.Front))
	}
}
