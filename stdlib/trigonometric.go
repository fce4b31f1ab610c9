package stdlib

import "math"

// trigonometric returns the circular and hyperbolic functions and their inverses.
func trigonometric() []*Function {
	unit := Interval{-1, 1}
	wave := shape{turns: []float64{0, math.Pi / 2, math.Pi, 3 * math.Pi / 2}, period: 2 * math.Pi}
	around := func(t float64) []float64 { return []float64{-t, 0, t} }
	arcsine := func(x, sign float64) (float64, float64) {
		d := 1 / math.Sqrt((1-x)*(1+x))
		return sign * d, sign * x * d * d * d
	}
	return []*Function{
		smooth("sin", "(x): the sine of x radians", math.Sin,
			func(x, v float64) (float64, float64) { return math.Cos(x), -v }, wave),
		smooth("cos", "(x): the cosine of x radians", math.Cos,
			func(x, v float64) (float64, float64) { return -math.Sin(x), -v }, wave),
		smooth("tan", "(x): the tangent of x radians", math.Tan,
			func(_, v float64) (float64, float64) { return 1 + v*v, 2 * v * (1 + v*v) },
			shape{turns: []float64{0}, period: math.Pi, pole: math.Pi / 2}),
		smooth("asin", "(x): the angle in [-pi/2, pi/2] whose sine is x",
			func(x float64) float64 { return math.Atan2(x, math.Sqrt((1-x)*(1+x))) },
			func(x, _ float64) (float64, float64) { return arcsine(x, 1) },
			shape{domain: unit, turns: []float64{0}, inverse: math.Sin}),
		smooth("acos", "(x): the angle in [0, pi] whose cosine is x",
			func(x float64) float64 { return math.Atan2(math.Sqrt((1-x)*(1+x)), x) },
			func(x, _ float64) (float64, float64) { return arcsine(x, -1) },
			shape{domain: unit, turns: []float64{0}, inverse: math.Cos}),
		smooth("atan", "(x): the angle in (-pi/2, pi/2) whose tangent is x", math.Atan,
			func(x, _ float64) (float64, float64) { d := 1 / (1 + x*x); return d, -2 * d / (x + 1/x) },
			shape{turns: around(1 / math.Sqrt(3))}),
		angle("atan"),
		angle("atan2"),
		smooth("sinh", "(x): the hyperbolic sine", math.Sinh,
			func(x, v float64) (float64, float64) { return math.Cosh(x), v },
			shape{turns: []float64{0}, inverse: math.Asinh}),
		smooth("cosh", "(x): the hyperbolic cosine", math.Cosh,
			func(x, v float64) (float64, float64) { return math.Sinh(x), v },
			shape{turns: []float64{0}}),
		smooth("tanh", "(x): the hyperbolic tangent", math.Tanh,
			func(x, v float64) (float64, float64) { s := 1 / math.Cosh(x); return s * s, -2 * v * s * s },
			shape{turns: around(math.Atanh(1 / math.Sqrt(3))), inverse: math.Atanh}),
		smooth("asinh", "(x): the inverse of sinh", math.Asinh,
			func(x, _ float64) (float64, float64) { d := 1 / math.Hypot(1, x); return d, -d / (x + 1/x) },
			shape{turns: around(1 / math.Sqrt2), inverse: math.Sinh}),
		smooth("acosh", "(x): the inverse of cosh, for x >= 1", math.Acosh,
			func(x, _ float64) (float64, float64) {
				d := 1 / (math.Sqrt(x-1) * math.Sqrt(x+1))
				return d, -d / ((x - 1) * (1 + 1/x))
			},
			shape{domain: Interval{1, math.Inf(1)}, inverse: math.Cosh}),
		smooth("atanh", "(x): the inverse of tanh, for -1 < x < 1", math.Atanh,
			func(x, _ float64) (float64, float64) { d := 1 / ((1 - x) * (1 + x)); return d, 2 * x * d * d },
			shape{domain: unit, turns: []float64{0}, inverse: math.Tanh}),
	}
}

// angle defines the arctangent of two numbers, which MathProg calls atan and
// AMPL calls atan2.
func angle(name string) *Function {
	return &Function{
		Name: name, Arity: 2, Help: name + "(y, x): the angle in [-pi, pi] of the point (x, y)",
		Value: math.Atan2,
		Derivatives: func(up, right float64) Jet {
			d := 1 / (up*up + right*right)
			a, b := right*d, -up*d
			return Jet{Value: math.Atan2(up, right), X: a, Y: b, XX: 2 * a * b, XY: b*b - a*a, YY: -2 * a * b}
		},
		shape: shape{enclose: angleRange},
	}
}

// angleRange uses the corners of a box, unless it touches the negative axis,
// across which the angle jumps.
func angleRange(up, right Interval) Interval {
	if up.Low <= 0 && 0 <= up.High && right.Low <= 0 {
		return Interval{-math.Pi, math.Pi}
	}
	r := nothing()
	for _, y := range []float64{up.Low, up.High} {
		r = r.with(math.Atan2(y, right.Low)).with(math.Atan2(y, right.High))
	}
	return r.padded(valueError)
}
