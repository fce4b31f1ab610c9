package stdlib

import (
	"math"
	"strconv"
)

// rounding returns the functions that move in steps. Their derivatives are 0.
func rounding() []*Function {
	return []*Function{
		whole("floor", "(x): the greatest whole number that is at most x", math.Floor),
		whole("ceil", "(x): the least whole number that is at least x", math.Ceil),
		whole("round", "(x): the nearest whole number; a half goes up", roundHalfUp),
		digits("round", "(x, n): x rounded to n decimal places; a half goes up", places(roundHalfUp)),
		whole("trunc", "(x): x without its fraction", math.Trunc),
		digits("trunc", "(x, n): x cut off after n decimal places", places(math.Trunc)),
		digits("precision", "(x, n): x rounded to n >= 1 significant digits", significant),
	}
}

func whole(name, help string, value func(float64) float64) *Function {
	return smooth(name, help, value, func(_, _ float64) (float64, float64) { return 0, 0 },
		shape{enclose: func(x, _ Interval) Interval { return Interval{value(x.Low), value(x.High)} }})
}

// digits defines a function that rises with x, and is defined where n is whole.
func digits(name, help string, value func(x, n float64) float64) *Function {
	checked := func(x, n float64) float64 {
		if n != math.Floor(n) {
			return math.NaN()
		}
		return value(x, n)
	}
	return &Function{
		Name: name, Arity: 2, Help: name + help, Value: checked,
		Derivatives: func(x, n float64) Jet { return Jet{Value: checked(x, n)} },
		shape: shape{enclose: func(x, n Interval) Interval {
			if n.Low != n.High {
				return everything()
			}
			return nothing().with(checked(x.Low, n.Low)).with(checked(x.High, n.Low))
		}},
	}
}

func roundHalfUp(x float64) float64 {
	if math.Abs(x) >= 1<<52 {
		return x
	}
	return math.Floor(x + 0.5)
}

// mostDigits is the number of decimal digits that tell all floats apart.
const mostDigits = 17

// places applies a rounding to whole numbers at the n-th decimal place.
func places(toWhole func(float64) float64) func(x, n float64) float64 {
	return func(x, n float64) float64 {
		scale := math.Pow(10, n)
		if n > mostDigits || math.IsInf(x*scale, 0) {
			return x
		}
		if v := toWhole(x * scale); v != 0 {
			return v / scale
		}
		return 0
	}
}

func significant(x, n float64) float64 {
	if n < 1 {
		return math.NaN()
	}
	if n >= mostDigits {
		return x
	}
	v, err := strconv.ParseFloat(strconv.FormatFloat(x, 'e', int(n)-1, 64), 64)
	if err != nil {
		return x // rounding up would overflow
	}
	return v
}
