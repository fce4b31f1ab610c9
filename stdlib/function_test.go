package stdlib

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/integrate/quad"
)

func near(a, b, tolerance float64) bool {
	return math.Abs(a-b) <= tolerance*max(math.Abs(a), math.Abs(b))
}

func defined(v float64) bool { return v-v == 0 }

func (a Interval) holds(v float64) bool { return a.Low <= v && v <= a.High }

// sample returns a number of any size, and often one at which functions have a special case.
func sample(rng *rand.Rand) float64 {
	if rng.IntN(5) == 0 {
		return float64(rng.IntN(5)-2) / 2
	}
	return rng.NormFloat64() * math.Pow(10, []float64{-9, -2, 0, 0, 0, 0.5, 1.5, 3}[rng.IntN(8)])
}

func sampleInterval(rng *rand.Rand) (x Interval, inside func() float64) {
	a, b := sample(rng), sample(rng)
	if rng.IntN(3) == 0 {
		b = a + b/100
	}
	a, b = min(a, b), max(a, b)
	x = Interval{a, b}
	if rng.IntN(10) == 0 {
		x.Low = math.Inf(-1)
	}
	if rng.IntN(10) == 0 {
		x.High = math.Inf(1)
	}
	return x, func() float64 { return min(max(a+(b-a)*(1.2*rng.Float64()-0.1), a), b) }
}

func TestDerivativesAgreeWithFiniteDifferences(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for _, f := range Functions() {
		checked := 0
		check := func(what string, got float64, g func(float64) float64, at float64) {
			coarse := fd.Derivative(g, at, &fd.Settings{Formula: fd.Central, Step: 2e-5})
			fine := fd.Derivative(g, at, &fd.Settings{Formula: fd.Central, Step: 1e-5})
			slack := 1e-6*math.Abs(fine) + 1e-9*(1+math.Abs(g(at)))
			if !(math.Abs(coarse-fine) <= slack) {
				return // a jump, a pole or the edge of the domain
			}
			if checked++; !(math.Abs(got-fine) <= 2*slack) {
				t.Errorf("%s of %s at %v: got %v, want %v", what, f.Name, at, got, fine)
			}
		}
		for range 300 {
			x, y := 2*rng.NormFloat64(), float64(rng.IntN(2)+1)*float64(2*rng.IntN(2)-1)
			if rng.IntN(10) == 0 && strings.HasPrefix(f.Name, "exp") {
				x = float64(rng.IntN(3) - 1)
			}
			jet := f.Derivatives(x, y)
			if v := f.Value(x, y); defined(v) != defined(jet.Value) || defined(v) && v != jet.Value {
				t.Errorf("%s(%v, %v) is %v and %v", f.Name, x, y, v, jet.Value)
			}
			check("X", jet.X, func(x float64) float64 { return f.Value(x, y) }, x)
			check("XX", jet.XX, func(x float64) float64 { return f.Derivatives(x, y).X }, x)
			if f.Arity == 2 && defined(f.Value(x, y+0.5)) {
				check("Y", jet.Y, func(y float64) float64 { return f.Value(x, y) }, y)
				check("XY", jet.XY, func(y float64) float64 { return f.Derivatives(x, y).X }, y)
				check("YY", jet.YY, func(y float64) float64 { return f.Derivatives(x, y).Y }, y)
			}
		}
		if checked < 50 {
			t.Errorf("%s was checked only %d times", f.Name, checked)
		}
	}
}

func TestRangesHoldSampledValues(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 1))
	for _, f := range Functions() {
		for range 1500 {
			x, inX := sampleInterval(rng)
			y, inY := sampleInterval(rng)
			if n := float64(rng.IntN(5) - 1); rng.IntN(2) == 0 {
				y, inY = Interval{n, n}, func() float64 { return n }
			}
			values := f.Range(x, y)
			first, second := f.DerivativeRanges(x)
			wanted := nothing().with(f.Value(inX(), 0)).with(f.Value(inX(), 0))
			preimage := f.Preimage(x, wanted)
			for range 12 {
				a, b := inX(), inY()
				jet := f.Derivatives(a, b)
				switch {
				case !defined(jet.Value):
				case !values.holds(jet.Value):
					t.Fatalf("%s(%v, %v) = %v is outside %v, the range over %v, %v", f.Name, a, b, jet.Value, values, x, y)
				case defined(jet.X) && !first.holds(jet.X), defined(jet.XX) && !second.holds(jet.XX):
					t.Fatalf("%s at %v has %+v, outside %v and %v over %v", f.Name, a, jet, first, second, x)
				case wanted.holds(jet.Value) && !preimage.holds(a):
					t.Fatalf("%s(%v) is in %v, but its preimage within %v is %v", f.Name, a, wanted, x, preimage)
				}
			}
		}
	}
}

func TestRangesAreTight(t *testing.T) {
	for _, c := range []struct {
		name               string
		x, value, preimage Interval
	}{
		{"sin", Interval{0, 2}, Interval{0, 1}, Interval{math.Pi / 6, 2}},
		{"xlogx", Interval{-1, 1}, Interval{-1 / math.E, 0}, nothing()},
		{"sqrt", Interval{-4, 9}, Interval{0, 3}, Interval{0.25, 9}},
		{"floor", Interval{-0.5, 2.5}, Interval{-1, 2}, Interval{1, 2.5}},
	} {
		f := Lookup(c.name, 1)
		same := func(a, b Interval) bool {
			return a == b || math.Abs(a.Low-b.Low) < 1e-8 && math.Abs(a.High-b.High) < 1e-8
		}
		if got := f.Range(c.x, Interval{}); !same(got, c.value) {
			t.Errorf("range of %s: got %v, want %v", c.name, got, c.value)
		}
		if got := f.Preimage(c.x, Interval{0.5, math.Inf(1)}); !same(got, c.preimage) {
			t.Errorf("preimage of %s: got %v, want %v", c.name, got, c.preimage)
		}
	}
}

// The k-th derivative of exprel is the integral of t^k exp(xt) over [0, 1], and
// that of exprel2 has the further weight 2(1 - t). Neither cancels any digits.
func TestRelativeExponentialsKeepTheirDigits(t *testing.T) {
	for _, size := range []float64{0, 1e-300, 1e-12, 1e-6, 0.029, 0.031, 0.5, 0.999, 1, 1.5, 20} {
		for _, x := range []float64{size, -size} {
			for n, name := range []string{"exprel", "exprel2"} {
				jet := Lookup(name, 1).Derivatives(x, 0)
				for k, got := range []float64{jet.Value, jet.X, jet.XX} {
					want := quad.Fixed(func(t float64) float64 {
						return math.Pow(2*(1-t), float64(n)) * math.Pow(t, float64(k)) * math.Exp(x*t)
					}, 0, 1, 40, quad.Legendre{}, 0)
					if !near(got, want, 5e-14) {
						t.Errorf("derivative %d of %s at %v: got %v, want %v", k, name, x, got, want)
					}
				}
			}
		}
	}
}

func TestNormalFunctionsAgreeWithTheirDefinitions(t *testing.T) {
	for _, z := range []float64{-6, -1, 0, 1.5, 2.999, 3, 8, 20} {
		want := quad.Fixed(func(u float64) float64 { return u * normalDensity(z+u) }, 0, 16/max(z/4, 1), 200, quad.Legendre{}, 0)
		if got := normalLoss(z); !near(got, want, 1e-12) {
			t.Errorf("normal_loss(%v): got %v, want %v", z, got, want)
		}
		if got := normalQuantile(normalChance(-math.Abs(z))); !near(got, -math.Abs(z), 1e-13) {
			t.Errorf("normal_quantile does not undo normal_cdf at %v: got %v", -math.Abs(z), got)
		}
	}
}

func TestSpecialValues(t *testing.T) {
	for _, c := range []struct {
		name  string
		args  []float64
		value float64
	}{
		{"xlogx", []float64{0}, 0},
		{"log10", []float64{1000}, 3},
		{"log2", []float64{0.125}, -3},
		{"round", []float64{-2.5}, -2},
		{"round", []float64{2.675, 2}, 2.68},
		{"round", []float64{1250, -2}, 1300},
		{"round", []float64{1e300, 15}, 1e300},
		{"trunc", []float64{-2.675, 2}, -2.67},
		{"precision", []float64{123456, 2}, 120000},
		{"atan", []float64{1, 0}, math.Pi / 2},
	} {
		if got := Lookup(c.name, len(c.args)).Value(c.args[0], c.args[len(c.args)-1]); got != c.value {
			t.Errorf("%s%v: got %v, want %v", c.name, c.args, got, c.value)
		}
	}
	if Lookup("exp", 2) != nil {
		t.Error("exp takes two numbers")
	}
}
