package interval

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/solve/internal/modeltest"
)

func TestArithmeticHoldsTheExactResult(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	number := func() float64 {
		return math.Ldexp(rng.NormFloat64(), rng.IntN([]int{2, 120, 2000}[rng.IntN(3)])-rng.IntN(1000)*rng.IntN(2))
	}
	exact := func(v float64) *big.Float { return new(big.Float).SetPrec(5000).SetFloat64(v) }
	for range 3000 {
		a, b := number(), number()
		if math.IsInf(a, 0) || math.IsInf(b, 0) || b == 0 {
			continue
		}
		x, y := Point(a), Point(b)
		for name, c := range map[string]struct {
			got  Interval
			want *big.Float
		}{
			"sum":      {x.Add(y), exact(0).Add(exact(a), exact(b))},
			"product":  {x.Mul(y), exact(0).Mul(exact(a), exact(b))},
			"quotient": {x.Div(y), exact(0).Quo(exact(a), exact(b))},
			"cube":     {x.Pow(3), exact(0).Mul(exact(a), exact(0).Mul(exact(a), exact(a)))},
			"root":     {x.Abs().Pow(0.5), exact(0).Sqrt(exact(math.Abs(a)))},
		} {
			if exact(c.got.Low).Cmp(c.want) > 0 || exact(c.got.High).Cmp(c.want) < 0 {
				t.Fatalf("%s of %v and %v: got %v", name, a, b, c.got)
			}
			if size := c.got.Size(); 1e-200 < size && size < 1e200 && math.Abs(a) > 1e-200 && c.got.Width() > 1e-15*size {
				t.Fatalf("%s of %v and %v is too wide: %v", name, a, b, c.got)
			}
		}
	}
}

func TestInfiniteEndsAndPoles(t *testing.T) {
	for i, c := range [][2]Interval{
		{AtLeast(1).Sub(Point(1)), AtLeast(0)},
		{All().Mul(Point(0)), Point(0)},
		{AtMost(0).Mul(Interval{0, 2}), AtMost(0)},
		{Point(1).Div(Interval{0, 2}), AtLeast(0.5)},
		{Point(-1).Div(AtMost(0)), AtLeast(0)},
		{Point(1).Div(Interval{-1, 2}), All()},
		{Point(1).divWithin(Interval{-1, 2}, AtLeast(0)), AtLeast(0.5)},
		{Interval{-2, 3}.Pow(2), Interval{0, 9}},
		{Interval{-2, 0}.Pow(-1), AtMost(-0.5)},
		{Interval{-2, 4}.Pow(-2), AtLeast(1. / 16)},
		{Interval{-2, 4}.Pow(0.5), Interval{0, 2}},
	} {
		if c[0] != c[1] {
			t.Errorf("case %d: got %v, want %v", i, c[0], c[1])
		}
	}
	if !Point(1).Div(Point(0)).IsEmpty() || !(Interval{-2, -1}).Pow(1.5).IsEmpty() {
		t.Error("an undefined operation has a value")
	}
}

// nodeValues returns the value at x of each node that is an expression, by a tape.
func nodeValues(p *problem.Problem, s *System, x []float64) map[int]float64 {
	var exprs []problem.Expr
	for e := range problem.Expr(p.Graph.Len()) {
		if _, ok := s.Position(e); ok {
			exprs = append(exprs, e)
		}
	}
	list, values := make([]float64, len(exprs)), map[int]float64{}
	problem.NewTape(p.Graph, problem.Zero, exprs).Eval(x, list)
	for i, e := range exprs {
		k, _ := s.Position(e)
		values[k] = list[i]
	}
	return values
}

func loosely(r Interval, v float64) bool { return math.Abs(r.Clamp(v)-v) <= 1e-7*(1+math.Abs(v)) }

func TestTighteningKeepsEveryFeasiblePoint(t *testing.T) {
	shrunk := 0
	for seed := range 600 {
		w := modeltest.NewWriter(seed, modeltest.Smooth|modeltest.Kinks|modeltest.Logic, "x", "y", "n")
		text := fmt.Sprintf("var x >= -2, <= 3; var y >= 0, <= 2; var n integer >= -1, <= 2; minimize f: x * y * n; c: %s;", w.Expr(3)+" <= 0")
		p := modeltest.Build(t, text)
		x := []float64{5*w.Float64() - 2, 2 * w.Float64(), float64(w.IntN(4) - 1)}
		index, value := p.Rows.Row(0)
		body := make([]float64, 1)
		problem.NewTape(p.Graph, problem.Zero, []problem.Expr{p.Graph.Linear(0, index, value, p.RowExpr(0))}).Eval(x, body)
		if !(math.Abs(body[0]) < 1e6) {
			continue
		}
		p.RowLower[0], p.RowUpper[0] = body[0]-1e-6-w.Float64()*float64(w.IntN(2)), body[0]+1e-6
		s := NewSystem(p)
		box := slices.Clone(s.Limits)
		if !NewPropagator(s).TightenAll(box) {
			t.Fatalf("%s\nis taken for infeasible, but %v gives %v", text, x, body)
		}
		for k, v := range nodeValues(p, s, x) {
			if !math.IsNaN(v) && !loosely(box[k], v) {
				t.Fatalf("%s\nat %v: node %d is %v, outside %v", text, x, k, v, box[k])
			}
		}
		if !slices.Equal(box[:3], s.Limits[:3]) {
			shrunk++
		}
	}
	if shrunk < 200 {
		t.Errorf("only %d boxes shrank", shrunk)
	}
}

func TestImpliedBounds(t *testing.T) {
	for text, want := range map[string]Interval{
		"c: x^2 + y^2 <= 4;":                                  {-2, 2},
		"c: sqrt(x) + exp(y) <= 3;":                           {0, 9},
		"c: x * y >= 1; d: 0 <= y <= 4;":                      AtLeast(0.25),
		"c: max(x, y) >= 3; d: y <= 2;":                       AtLeast(3),
		"c: y >= 1 ==> x <= 5; d: y >= 2;":                    AtMost(5),
		"c: (if y > 0 then log(x) else 0) <= 1;":              All(),
		"c: x <= 1 / (y - z); d: 2 * y - 2 * z >= 1;":         AtMost(2),
		"c: <<1; -1, 2>> x + y <= 1; d: y >= 0;":              {-1, 2},
		"var n integer; c: x = n; d: 0.5 <= 0.1 * n <= 0.79;": {5, 7},
	} {
		s := NewSystem(modeltest.Build(t, "var x; var y; var z;"+text))
		box := slices.Clone(s.Limits)
		NewPropagator(s).TightenAll(box)
		close := func(a, b float64) bool { return a == b || math.Abs(a-b) < 1e-9 }
		if !close(box[0].Low, want.Low) || !close(box[0].High, want.High) {
			t.Errorf("%s: got %v, want %v", text, box[0], want)
		}
	}
}

func TestBoundThatRunsAwayIsInfeasible(t *testing.T) {
	s := NewSystem(modeltest.Build(t, "var x; c: exp(x) - x <= 0.5;"))
	if NewPropagator(s).TightenAll(slices.Clone(s.Limits)) {
		t.Error("exp(x) - x is at least 1")
	}
}

// By the mean value theorem, a difference quotient is the derivative somewhere between.
func TestCurveDerivativesHoldDifferenceQuotients(t *testing.T) {
	checked := 0
	for seed := range 600 {
		w := modeltest.NewWriter(seed, modeltest.Smooth, "x")
		text := "var x; minimize f: abs(" + w.Expr(3) + ") + x;"
		s := NewSystem(modeltest.Build(t, text))
		for k, source := range s.Sources() {
			if source == k || len(s.Parents[k]) == 0 {
				continue
			}
			low, h := 2*w.NormFloat64(), 0.01+w.Float64()/2
			curve := s.Curve(k, source)
			jet := curve.Jet(Interval{low, low + 2*h})
			a, b, c := curve.Range(Point(low)), curve.Range(Point(low+h)), curve.Range(Point(low+2*h))
			if a.IsEmpty() || b.IsEmpty() || c.IsEmpty() || !(a.Hull(b).Hull(c).Size() < 1e4) {
				continue
			}
			checked++
			first, second := (c.Low-a.Low)/(2*h), (a.Low-2*b.Low+c.Low)/(h*h)
			if !loosely(jet.Value, b.Low) || !loosely(jet.First, first) || !loosely(jet.Second.Scale(1e-3), 1e-3*second) {
				t.Fatalf("%s\nnode %d from %v by %v: %v and %v are outside %+v", text, k, low, h, first, second, jet)
			}
		}
	}
	if checked < 1000 {
		t.Errorf("only %d curves were checked", checked)
	}
}
