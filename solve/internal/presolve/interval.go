package presolve

import "math"

type interval struct {
	lower, upper float64
}

func (b interval) hasLower() bool { return b.lower >= -math.MaxFloat64 }
func (b interval) hasUpper() bool { return b.upper <= math.MaxFloat64 }
func (b interval) isPoint() bool  { return b.lower == b.upper }

// times returns the range of t times a number in b, where t is not zero.
func (b interval) times(t float64) interval {
	if t > 0 {
		return interval{float64(t * b.lower), float64(t * b.upper)}
	}
	return interval{float64(t * b.upper), float64(t * b.lower)}
}

// over returns the range of a number in b divided by t.
func (b interval) over(t float64) interval {
	if t > 0 {
		return interval{b.lower / t, b.upper / t}
	}
	return interval{b.upper / t, b.lower / t}
}

// minus returns the range of the difference of numbers in b and c.
func (b interval) minus(c interval) interval {
	return interval{difference(b.lower, c.upper), difference(b.upper, c.lower)}
}

// whole returns the range of the whole numbers in b, allowing for rounding.
func (b interval) whole() interval {
	forgiven := func(x float64) float64 { return min(rounding*math.Abs(x), 0.1) }
	return interval{math.Ceil(b.lower - forgiven(b.lower)), math.Floor(b.upper + forgiven(b.upper))}
}

func (b interval) clamp(x float64) float64 { return min(max(x, b.lower), b.upper) }

// difference returns a-b, or zero if that is no more than rounding.
func difference(a, b float64) float64 {
	if d := a - b; !(math.Abs(d) < rounding*math.Abs(a)) {
		return d
	}
	return 0
}

func isWhole(x float64) bool {
	return math.Abs(x-math.Round(x)) <= rounding*math.Abs(x) || math.IsInf(x, 0)
}
