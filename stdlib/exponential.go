package stdlib

import "math"

// exponentials returns the roots, exponentials and logarithms.
func exponentials() []*Function {
	positive := Interval{0, math.Inf(1)}
	logarithm := func(name, help string, value func(float64) float64, lnBase float64) *Function {
		return smooth(name, help, value,
			func(x, _ float64) (float64, float64) { return 1 / (x * lnBase), -1 / (x * x * lnBase) },
			shape{domain: positive, inverse: func(v float64) float64 { return math.Exp(v * lnBase) }})
	}
	return []*Function{
		smooth("sqrt", "(x): the square root of x >= 0", math.Sqrt,
			func(x, v float64) (float64, float64) { return 0.5 / math.Abs(v), -0.25 / (x * v) },
			shape{domain: positive, inverse: func(v float64) float64 { return v * v }}),
		smooth("exp", "(x): e to the power x", math.Exp,
			func(_, v float64) (float64, float64) { return v, v },
			shape{inverse: math.Log}),
		smooth("expm1", "(x): exp(x) - 1, accurate near 0", math.Expm1,
			func(x, _ float64) (float64, float64) { e := math.Exp(x); return e, e },
			shape{inverse: math.Log1p}),
		relative("exprel", "(x): (exp(x) - 1) / x, which is 1 at 0", 1),
		relative("exprel2", "(x): 2 (exp(x) - 1 - x) / x^2, which is 1 at 0", 2),
		logarithm("log", "(x): the natural logarithm of x > 0", math.Log, 1),
		logarithm("log2", "(x): the logarithm of x > 0 to base 2", log2, math.Ln2),
		logarithm("log10", "(x): the logarithm of x > 0 to base 10", log10, math.Ln10),
		smooth("log1p", "(x): log(1 + x) for x > -1, accurate near 0", math.Log1p,
			func(x, _ float64) (float64, float64) { d := 1 / (1 + x); return d, -d * d },
			shape{domain: Interval{-1, math.Inf(1)}, inverse: math.Expm1}),
		smooth("xlogx", "(x): x log(x) for x >= 0, which is 0 at 0", xlogx,
			func(x, _ float64) (float64, float64) { return math.Log(x) + 1, 1 / math.Abs(x) },
			shape{domain: positive, turns: []float64{1 / math.E}}),
	}
}

// log2 is exact at powers of two, and keeps its digits near 1.
func log2(x float64) float64 {
	if 1 < x && x < 2 {
		return math.Log(x) / math.Ln2
	}
	return math.Log2(x)
}

// log10 is exact at powers of ten, so that floor(log10(1000)) is 3.
func log10(x float64) float64 {
	v := math.Log(x) / math.Ln10
	if n := math.Round(v); math.Abs(n) <= 308 && math.Pow10(int(n)) == x {
		return n
	}
	return v
}

func xlogx(x float64) float64 {
	if x == 0 {
		return 0
	}
	return x * math.Log(x)
}

// relative defines the n-th relative exponential, n! times the sum of
// x^k / (k+n)!. It and all its derivatives are positive and rising.
func relative(name, help string, n int) *Function {
	f := smooth(name, help, func(x float64) float64 { return relativeJet(n, x).Value }, nil, shape{})
	f.Derivatives = func(x, _ float64) Jet { return relativeJet(n, x) }
	return f
}

// relativeJet sums the Taylor series near 0, where the closed forms cancel, and
// elsewhere climbs from exp by f[n](x) = n (f[n-1](x) - 1) / x.
func relativeJet(n int, x float64) Jet {
	if math.Abs(x) < 1 {
		var jet Jet
		terms := 22
		if math.Abs(x) < 0.03 {
			terms = 11
		}
		for k := terms; k > 0; k-- {
			c := 1 / float64(k+n)
			jet = Jet{Value: 1 + c*x*jet.Value, X: c * (jet.Value + x*jet.X), XX: c * (2*jet.X + x*jet.XX)}
		}
		return jet
	}
	e := math.Exp(x)
	jet := Jet{Value: e, X: e, XX: e}
	if math.IsInf(e, 1) {
		return jet
	}
	for k := 1.0; k <= float64(n); k++ {
		jet.Value = k * ((jet.Value - 1) / x)
		jet.X = k*(jet.X/x) - jet.Value/x
		jet.XX = k*(jet.XX/x) - 2*jet.X/x
	}
	return jet
}
