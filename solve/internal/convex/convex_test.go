package convex

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/amlet-lang/amlet/solve/internal/modeltest"
	"github.com/amlet-lang/amlet/solve/internal/verify"
)

// The variables p, q and r are not negative.
const variables = "var x; var y; var z; var p >= 0; var q >= 0; var r >= 0;"

func proven(t *testing.T, model string) bool {
	if !strings.Contains(model, ":") || strings.HasPrefix(model, "sum") {
		model = "minimize f: " + model
	}
	return Proven(modeltest.Build(t, variables+model+";"))
}

func TestConvexModels(t *testing.T) {
	for _, model := range []string{
		"exp(x^2 + abs(y)) - log(p + sqrt(q))",
		"max(x, y^2) - min(x, log(p))",
		"p^3 + 1 / q + p * log(p) + 2^x",
		"x^2 + y^2 + z^2 - x * y - y * z - x * z",
		"1e8 * x^2 + 2 * x * y + 1e-8 * y^2",
		"(x - y) * (x - y + 3) + exp(z)",
		"exp(p) + q^2 + p * q",
		"sqrt(x^2 + (y - 1)^2 + 4)",
		"sqrt(x^2 + x * y + y^2)",
		"(x^4 + y^4)^0.25",
		"(x^2 + y^2) / p",
		"log(exp(x) + 2 * exp(y - z) + 1)",
		"-p^0.3 * q^0.7",
		"-sqrt(p * q)",
		"p^2.5 / (q * sqrt(r))",
		"1 / (p * q)",
		"-log(p * q) - log(normal_cdf(x))",
		"p * log(p / q)",
		"p * exp(x / p)",
		"p * exp(p)",
		"normal_loss(x) + exprel(y)",
		"minimize f: p / (1 - p); c: p <= 1",
		"minimize f: x^3; c: x >= y; d: y >= 0",
		"minimize f: sin(x); c: 3.2 <= x <= 6.2",
		"maximize f: log(x) - y^2",
		"minimize f: p + q; c: p * q >= 1",
		"minimize f: z; c: z = x^2 + y; d: y = exp(x)",
		"maximize f: z; c: x^2 + 2 * z = 1",
		"minimize f: p + x; c: p = x^2",
		"var v {1..3000}; minimize f: sum {i in 1..2999} (v[i]^2 - 2 * v[i] * v[i+1] + v[i+1]^2)",
	} {
		if !proven(t, model) {
			t.Errorf("not proven convex: %s", model)
		}
	}
}

func TestModelsThatAreNotConvex(t *testing.T) {
	for _, model := range []string{
		"x^3", "1 / x", "x^(-2)", "x * y", "p * q", "floor(x)", "tan(x)",
		"(x^2 - 1)^2",
		"(x^2 - 1)^1.5",
		"x^2 + y^2 + 2.000001 * x * y",
		"1e8 * x^2 + 2.1 * x * y + 1e-8 * y^2",
		"x^2 + y^2 + z^2 - 1.01 * (x * y + y * z + x * z)",
		"exp(x) + y^2 + x * y",
		"sqrt(x^2 - 1)",
		"sqrt(x^2 + p)",
		"(x^2 + y^2)^0.4",
		"x^2 / y",
		"x^2 / p^2",
		"-p^0.6 * q^0.6",
		"log(exp(x) + p)",
		"if x > 0 then x^2 else 1",
		"maximize f: x^2",
		"minimize f: x; c: x^2 + y^2 = 1",
		"minimize f: x; c: x^2 + y^2 >= 1",
		"minimize f: p; c: p * q <= 1",
		"minimize f: p; c: x * y >= 1",
		"minimize f: -z; c: z = x^2",
		"minimize f: z + y^2 + x^2; c: z = (x - 0.1)^2 + y^2; d: z >= 1",
		"var t >= 1; minimize f: t + (x - 0.1)^2; c: t = x^2",
		"var n integer >= -0.5, <= 3; minimize f: n^3",
		"var v {1..3000}; minimize f: sum {i in 1..2999} (v[i]^2 - 2.0001 * v[i] * v[i+1] + v[i+1]^2)",
	} {
		if proven(t, model) {
			t.Errorf("proven convex: %s", model)
		}
	}
}

func TestWhatIsProvenMeetsJensensInequality(t *testing.T) {
	count := 0
	for seed := range 1200 {
		w := modeltest.NewWriter(seed, modeltest.Smooth|modeltest.Kinks*modeltest.Palette(seed%2), "x", "y")
		text := fmt.Sprintf("var x >= %s, <= 3; var y >= %s, <= %s; minimize f: %s * %s;",
			w.Pick("-2", "0", "0.5"), w.Pick("-3", "0", "0.25"), w.Pick("0.5", "2"), w.Number(), w.Expr(2+seed%2))
		p := modeltest.Build(t, text)
		if p.IsLinear() || !Proven(p) {
			continue
		}
		count++
		for range 40 {
			var a, b, between []float64
			for j := range p.NumColumns() {
				draw := func() float64 { return p.Lower[j] + w.Float64()*(p.Upper[j]-p.Lower[j]) }
				a, b = append(a, draw()), append(b, draw())
				between = append(between, (a[j]+b[j])/2)
			}
			f := func(x []float64) float64 { return verify.Value(p, p.Objectives[0], x) }
			if mean := (f(a) + f(b)) / 2; !math.IsNaN(mean) && !(f(between) <= mean+1e-9*(1+math.Abs(mean))) {
				t.Fatalf("%s\nis not convex between %v and %v", text, a, b)
			}
		}
	}
	if count < 100 {
		t.Errorf("only %d were proven convex", count)
	}
}
