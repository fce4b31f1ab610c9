package global

import (
	"context"
	"fmt"
	"math"
	"reflect"
	"strings"
	"testing"

	"github.com/amlet-lang/amlet/solve/internal/engine"
	"github.com/amlet-lang/amlet/solve/internal/modeltest"
	"github.com/amlet-lang/amlet/solve/internal/verify"
)

func TestRandomProblemsAgreeWithAGrid(t *testing.T) {
	const problems = 200
	settled := 0
	for seed := range problems {
		palette := []modeltest.Palette{modeltest.Smooth, modeltest.Smooth, modeltest.Smooth | modeltest.Kinks, modeltest.Smooth | modeltest.Kinks | modeltest.Logic}[seed%4]
		w := modeltest.NewWriter(seed, palette, "x", "y", "x", "y", "n")
		text := fmt.Sprintf("var x >= %s, <= 2; var y >= 0.5, <= 3; var n integer >= -1, <= 1; minimize f: %s + %s; c: %s %s %s;",
			w.Pick("-2", "0.25"), w.Expr(3), w.Expr(2), w.Expr(2), w.Pick("<=", ">="), w.Number())
		p := modeltest.Build(t, text)
		r := prove(t.Context(), p, engine.Options{Gap: 1e-4}, false, 5_000_000)
		least := modeltest.Least(p, 16)
		slack := 1e-6 * (1 + math.Abs(least))
		switch {
		case r.Status.HasPoint() && verify.Point(p, r.X) != nil:
			t.Errorf("%d %s\ngives the invalid point %v", seed, text, r.X)
		case least < math.Inf(1) && (r.Status == engine.Infeasible || r.Status == engine.Unbounded || r.Bound > least+slack):
			t.Errorf("%d %s\nhas status %v and bound %v, but the grid has %v", seed, text, r.Status, r.Bound, least)
		case r.Status == engine.Optimal && engine.Gap(r.Objective, r.Bound) > 1e-4:
			t.Errorf("%d %s\nis optimal at %v, with bound %v", seed, text, r.Objective, r.Bound)
		case r.Status == engine.Optimal || r.Status == engine.Infeasible:
			settled++
		}
	}
	// The rest fall without end toward a pole, or have their infimum at a jump.
	if settled < problems*3/4 {
		t.Errorf("only %d of %d were settled", settled, problems)
	}
}

func TestConvexProblemsAgreeWithEnumeration(t *testing.T) {
	for seed := range 40 {
		w := modeltest.NewWriter(seed, 0, "i", "j", "k")
		a := func() string { return w.Expr(1) }
		text := fmt.Sprintf(`var i integer >= -3, <= 3; var j integer >= -3, <= 3; var k integer >= 0, <= 4;
			minimize f: %s^2 + sqrt(%s^2 + %s^2) + i * i + i * j + j * j + 3 * %s; c: log(exp(%s) + exp(%s)) <= 2;`, a(), a(), a(), a(), a(), a())
		p := modeltest.Build(t, text)
		r, least := Solve(t.Context(), p, engine.Options{}), modeltest.Least(p, 0)
		if math.IsInf(least, 1) && r.Status == engine.Infeasible {
			continue
		}
		if r.Status != engine.Optimal || math.Abs(r.Objective-least) > 1e-7 {
			t.Errorf("%s\ngot %v with status %v, want %v", text, r.Objective, r.Status, least)
		}
	}
}

func TestKnownAnswers(t *testing.T) {
	const proof, none = true, false
	for _, c := range []struct {
		name, model string
		global      bool
		status      engine.Status
		objective   float64
		note        string
	}{
		{"convex with free variables", "var x; var y; var n integer; minimize f: (x - n / 2)^2 + (n - 2.6)^2 + exp(y) - y;", none, engine.Optimal, 1.16, ""},
		{"objective by an equality", "var t; var x; var n integer >= 0; minimize f: t; c: t = (x - 1)^2 + (n - 1.4)^2;", none, engine.Optimal, 0.16, ""},
		{"not convex", "var x >= 0, <= 4; var n integer >= 0, <= 5; minimize f: -x * n; c: x + n <= 4.5;", none, engine.LocallyOptimal, -5, ""},
		{"big M", "var x >= 0; var b binary; minimize f: 10 * b + 20 * (x - 1)^2 - (x - 1)^4 * 4; c: x <= 1e8 * b; d: x <= 2;", none, engine.LocallyOptimal, 10, ""},
		{"no whole point", "var m integer >= 0, <= 9; var n integer >= 0, <= 9; minimize f: m; c: m^2 + n^2 = 21;", none, engine.Infeasible, 0, ""},
		{"many wells", "var x >= -6, <= 5, := 4; var y >= -4, <= 6, := 4; minimize f: x^2 + y^2 - 10 * cos(6 * x) * cos(5 * y);", proof, engine.Optimal, -10, ""},
		{"bounds from the incumbent", "var x; var y; minimize f: (x^2 - 1)^2 + (y - x)^2 + (x - 1)^2 + 2;", proof, engine.Optimal, 2, ""},
		{"free polynomial", "var x; minimize f: 3 * x^4 - 4 * x^3 - 12 * x^2;", proof, engine.Optimal, -32, ""},
		{"free polynomial in two", "var x; var y; minimize f: x^4 + y^4 - 4 * x * y;", proof, engine.Optimal, -2, ""},
		{"kink with no bounds", "var x; var y; minimize f: abs(x - 3) + 2 * abs(y - 3); c: abs(x - y) >= 1;", proof, engine.Optimal, 1, ""},
		{"unbounded past a kink", "var x; var y >= 0; minimize f: y - abs(x); c: x >= -1;", proof, engine.Unbounded, 0, ""},
		{"undefined branch", "var x >= -5, <= 5; minimize f: (x - 1)^2; c: x <= -1 or log(x) >= 1;", proof, engine.Optimal, (math.E - 1) * (math.E - 1), ""},
		{"tiny cost on a huge term", "var x >= 0, <= 1e4; var y >= 0, <= 1; minimize f: y - 1e-15 * x^4 + 1e-4 * x * (1 - y) + sin(x / 1e4);", proof, engine.Optimal, math.Sin(1) - 9, ""},
		{"steep isolated roots", "var x >= 0, <= 7; minimize f: -x; c: 1e5 * (x - 1.1) * (x - 2.3) * (x - 6.7) * (0.01 + (x - 4)^2) = 0;", proof, engine.Optimal, -6.7, ""},
		{"runs away", "var x >= 0, <= 2; var n integer >= 0; minimize f: -x * n;", none, engine.Feasible, math.NaN(), "without end: give n an upper bound"},
		{"far bound", "var x >= -1, <= 1e14; minimize f: -1e-14 * abs(x);", proof, engine.Optimal, -1, ""},
		{"infeasible", "var x; var y; minimize f: x; c: x^2 + y^2 <= 1; d: x * y >= 0.51;", proof, engine.Infeasible, 0, ""},
		{"no bound", "var x >= 0; minimize f: sin(x + 0.1) + cos(x + 0.1);", proof, engine.LocallyOptimal, -math.Sqrt2, "give x an upper bound"},
	} {
		r := Solve(t.Context(), modeltest.Build(t, c.model), engine.Options{Global: c.global, Gap: 1e-6})
		if r.Status != c.status || r.Status.HasPoint() && math.Abs(r.Objective-c.objective) > 1e-5 || !strings.Contains(strings.Join(r.Notes, " "), c.note) {
			t.Errorf("%s: got status %v, objective %v, bound %v, notes %q", c.name, r.Status, r.Objective, r.Bound, r.Notes)
		}
	}
}

// spread places points in a unit square as far apart as can be, which takes a long search.
const spread = `var x {1..%d} >= 0, <= 1; var y {1..%[1]d} >= 0, <= 1; var d;
	minimize f: -d; apart {i in 1..%[1]d, j in 1..i-1}: (x[i] - x[j])^2 + (y[i] - y[j])^2 >= d;`

func TestThreadsGiveTheSameAnswerEveryTime(t *testing.T) {
	p := modeltest.Build(t, fmt.Sprintf(spread, 4))
	opt := engine.Options{Global: true, Gap: 1e-4, Threads: 2}
	first := Solve(t.Context(), p, opt)
	if first.Status != engine.Optimal || math.Abs(first.Objective+1) > 1e-6 {
		t.Fatalf("got %+v", first)
	}
	if again := Solve(t.Context(), p, opt); !reflect.DeepEqual(first, again) {
		t.Errorf("got %+v, then %+v", first, again)
	}
}

func TestStoppedSearchClaimsNoProof(t *testing.T) {
	p := modeltest.Build(t, fmt.Sprintf(spread, 9)) // the best is a grid, with d = 1/4
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	r := Solve(ctx, p, engine.Options{Global: true, Progress: func(now engine.Progress) {
		if now.Nodes > 5 {
			cancel()
		}
	}})
	if r.Status != engine.Feasible || r.Bound > -0.25 || verify.Point(p, r.X) != nil {
		t.Errorf("got %+v", r)
	}
}

func TestRefusedPointsAreSearchedPast(t *testing.T) {
	p := modeltest.Build(t, "var n integer >= 0, <= 6; minimize f: (n - 2.2)^2;")
	r := Solve(t.Context(), p, engine.Options{Accept: func(x []float64) bool { return x[0] != 2 }})
	if !r.Status.HasPoint() || r.X[0] != 3 {
		t.Errorf("got %+v", r)
	}
}
