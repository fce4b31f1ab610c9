package reform

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/solve/internal/engine"
	"github.com/amlet-lang/amlet/solve/internal/milp"
	"github.com/amlet-lang/amlet/solve/internal/modeltest"
	"github.com/amlet-lang/amlet/solve/internal/verify"
)

func apply(t *testing.T, text string) (*problem.Problem, *Problem) {
	t.Helper()
	p := modeltest.Build(t, text)
	r, err := Apply(p)
	if err != nil {
		t.Fatalf("%s\n%v", text, err)
	}
	return p, r
}

// With the original columns fixed, the new problem must be feasible just where
// the original is, with the same least objective, which the extended point attains.
func TestRandomModelsAreRestatedExactly(t *testing.T) {
	valid, invalid := 0, 0
	for seed := range 400 {
		w := modeltest.NewWriter(seed, modeltest.Kinks|modeltest.Logic, "x", "y", "n", "b", "(b * x)", "((2 * b - c) * y)", "floor(x)", "ceil(y / 2)")
		text := fmt.Sprintf("var x >= -2, <= 2; var y >= 0, <= 4; var n integer >= -1, <= 2; var b binary; var c binary; minimize f: %s; row: %s;",
			w.Expr(3), w.Pick("not "+w.Condition(2), "not not "+w.Condition(1), w.Expr(2)+w.Pick(" <= 1", " >= 1")))
		p, r := apply(t, text)
		if !r.Problem.IsLinear() {
			t.Fatalf("%s\nis not made linear", text)
		}
		for range 6 {
			q, x := r.Problem.Clone(), make([]float64, p.NumColumns())
			for j := range x {
				if x[j] = p.Lower[j] + float64(w.IntN(9))*(p.Upper[j]-p.Lower[j])/8; p.Integer[j] {
					x[j] = math.Round(x[j])
				}
				q.Lower[j], q.Upper[j] = x[j], x[j]
			}
			found := milp.Solve(t.Context(), q, engine.Options{})
			if verify.Point(p, x) != nil {
				if invalid++; found.Status != engine.Infeasible {
					t.Fatalf("%s\nadmits %v", text, x)
				}
				continue
			}
			valid++
			want, full := verify.Value(p, p.Objectives[0], x), r.Extend(x)
			if err := verify.Point(q, full); err != nil || math.Abs(verify.Value(q, q.Objectives[0], full)-want) > 1e-9 {
				t.Fatalf("%s\nextends %v badly: %v", text, x, err)
			}
			if found.Status != engine.Optimal || math.Abs(found.Objective-want) > 1e-6 {
				t.Fatalf("%s\nat %v: got %v with status %v, want %v", text, x, found.Objective, found.Status, want)
			}
		}
	}
	if valid < 500 || invalid < 500 {
		t.Errorf("only %d valid points and %d others were checked", valid, invalid)
	}
}

func TestWhatIsSpent(t *testing.T) {
	for _, c := range []struct {
		model         string
		integers      int
		linear, cases bool
	}{
		{"minimize f: abs(x - 1) + max(x, y, 3) - min(x, 2 * y);", 0, true, false},
		{"minimize f: <<0, 2; -1, 1, 4>> x; c: abs(abs(y) + 1) <= 3;", 0, true, false},
		{"minimize f: <<1, 2; 3, 4, 1>> u; c: u <= 10 - v;", 1, true, false},
		{"maximize f: abs(x); c: -1 <= x <= 2;", 1, true, false},
		{"maximize f: abs(u + 1);", 0, true, false},
		{"minimize f: 5 * ceil(u / 3);", 1, true, false},
		{"minimize f: (if u > 0 then 10) - u; c: u + v <= 8;", 1, true, false},
		{"var b binary; minimize f: x; c: b = 1 ==> x >= 2; d: x >= -5;", 1, true, false},
		{"var b {1..2} binary; minimize f: b[1] * b[2] - b[1]^2;", 2, true, false},
		{"minimize f: x^2 + (u + 1) * max(0, y) / (v + 1);", 0, false, false},
		{"minimize f: x^2 - abs(x - y);", 0, false, false},
		{"minimize f: if x > 0 then x^2 else -x;", 0, false, false},
		{"minimize f: (if x > 1 then log(x) else 0) + x^2; c: -2 <= x <= 2;", 0, false, false},
		{"var w {1..20} >= -1, <= 2; minimize f: sum {i in 1..20} (w[i]^2 - abs(w[i]));", 0, false, false},
		{"minimize f: x; c: abs(x - y) >= 1;", 0, false, true},
		{"minimize f: x^2; c: x <= -1 or log(x) >= 1;", 0, false, true},
	} {
		_, r := apply(t, "var x; var y; var u >= 0; var v >= 0;"+c.model)
		integers := len(slices.DeleteFunc(slices.Clone(r.Problem.Integer), func(b bool) bool { return !b }))
		if integers != c.integers || r.Problem.IsLinear() != c.linear || r.Cases != c.cases {
			t.Errorf("%s: got %d integers, linear %v, cases %v", c.model, integers, r.Problem.IsLinear(), r.Cases)
		}
	}
}

func TestSmoothProblemIsLeftAsItIs(t *testing.T) {
	if p, r := apply(t, "var x; var n integer; minimize f: x * n + exp(x);"); r.Problem != p {
		t.Error("the problem was copied")
	}
}

func TestMissingBoundIsNamed(t *testing.T) {
	for model, want := range map[string]Error{
		"c: b = 1 ==> u <= 5;":                         {0, "a condition in constraint c needs an upper bound on u"},
		"d: u <= 9; c: u >= 3 or u - x <= 1 or b = 0;": {1, "a condition in constraint c needs a lower bound on x"},
		"minimize f: x^2; c: b = 1 ==> x >= 1;":        {0, "a condition in constraint c needs a lower bound on x"},
		"minimize f: b * u;":                           {-1, "a product with a binary in the objective needs an upper bound on u"},
		"minimize f: if b = 1 then u else 2;":          {-1, "an if in the objective needs an upper bound on u"},
		"c: b = 1 ==> exp(u) <= 5; d: u <= 100;":       {0, "a condition in constraint c needs bounds that keep exp(u) smaller"},
	} {
		_, err := Apply(modeltest.Build(t, "var x; var u >= 0; var b binary;"+model))
		if got, ok := errors.AsType[*Error](err); !ok || *got != want {
			t.Errorf("%s: got %v, want %v", model, err, want)
		}
	}
}
