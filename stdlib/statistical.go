package stdlib

import (
	"math"

	"gonum.org/v1/gonum/mathext"
)

// statistical returns the error functions and those of the standard normal
// distribution.
func statistical() []*Function {
	bell := func(x, sign float64) (float64, float64) {
		d := sign * 2 / math.SqrtPi * math.Exp(-x*x)
		return d, -2 * fading(x, d)
	}
	bellShape := shape{turns: []float64{-1 / math.Sqrt2, 0, 1 / math.Sqrt2}}
	return []*Function{
		smooth("erf", "(x): the error function", math.Erf,
			func(x, _ float64) (float64, float64) { return bell(x, 1) }, bellShape),
		smooth("erfc", "(x): 1 - erf(x), accurate for large x", math.Erfc,
			func(x, _ float64) (float64, float64) { return bell(x, -1) }, bellShape),
		smooth("normal_pdf", "(z): the standard normal density", normalDensity,
			func(z, v float64) (float64, float64) { return -fading(z, v), fading((z-1)*(z+1), v) },
			shape{turns: []float64{-math.Sqrt(3), -1, 0, 1, math.Sqrt(3)}}),
		smooth("normal_cdf", "(z): the chance that a standard normal variable is at most z", normalChance,
			func(z, _ float64) (float64, float64) { d := normalDensity(z); return d, -fading(z, d) },
			shape{turns: []float64{-1, 0, 1}}),
		smooth("normal_quantile", "(p): the z at which normal_cdf(z) = p, for 0 < p < 1", normalQuantile,
			func(_, z float64) (float64, float64) { d := 1 / normalDensity(z); return d, z * d * d },
			shape{domain: Interval{0, 1}, turns: []float64{0.5}, inverse: normalChance}),
		smooth("normal_loss", "(z): the expected amount by which a standard normal variable exceeds z", normalLoss,
			func(z, _ float64) (float64, float64) { return -normalChance(-z), normalDensity(z) },
			shape{turns: []float64{0}}),
	}
}

// fading returns a times a tail that falls faster than a grows, so that the
// product is 0, not NaN, at infinity.
func fading(a, tail float64) float64 {
	if tail == 0 {
		return 0
	}
	return a * tail
}

func normalDensity(z float64) float64 { return math.Exp(-z*z/2) / (math.Sqrt2 * math.SqrtPi) }

func normalChance(z float64) float64 { return math.Erfc(-z/math.Sqrt2) / 2 }

func normalQuantile(p float64) float64 {
	if !(0 <= p && p <= 1) {
		return math.NaN()
	}
	return mathext.NormalQuantile(p)
}

// normalLoss uses Laplace's continued fraction for Mills' ratio in the right
// tail, where the two terms of the usual formula cancel.
func normalLoss(z float64) float64 {
	if z < 3 {
		return normalDensity(z) - z*normalChance(-z)
	}
	tail := 0.0
	for k := 60.0; k >= 1; k-- {
		tail = k / (z + tail)
	}
	return normalDensity(z) * tail / (z + tail)
}
