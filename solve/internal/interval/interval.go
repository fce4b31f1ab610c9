// Package interval bounds expressions over boxes. Its arithmetic rounds outward,
// so that a result holds every exact value, and a [Propagator] carries bounds
// forward and backward through all the expressions of a problem.
package interval

import "math"

// Interval is the real numbers from Low to High. An infinite end means that
// there is no bound on that side. The operations want arguments that are not
// empty, unless they say otherwise.
type Interval struct {
	Low, High float64
}

// Point returns the interval that holds only v.
func Point(v float64) Interval { return Interval{v, v} }

// All returns the interval of every number.
func All() Interval { return Interval{math.Inf(-1), math.Inf(1)} }

// Empty returns the interval of no number.
func Empty() Interval { return Interval{math.Inf(1), math.Inf(-1)} }

// AtLeast returns the numbers from v up.
func AtLeast(v float64) Interval { return Interval{v, math.Inf(1)} }

// AtMost returns the numbers up to v.
func AtMost(v float64) Interval { return Interval{math.Inf(-1), v} }

// IsEmpty reports whether a holds no number.
func (a Interval) IsEmpty() bool {
	return !(a.Low <= a.High) || a.Low > math.MaxFloat64 || a.High < -math.MaxFloat64
}

// IsPoint reports whether a holds exactly one number.
func (a Interval) IsPoint() bool { return a.Low == a.High }

// Bounded reports whether both ends are finite.
func (a Interval) Bounded() bool { return a.High-a.Low <= math.MaxFloat64 }

// Contains reports whether v lies in a.
func (a Interval) Contains(v float64) bool { return a.Low <= v && v <= a.High }

// Within reports whether all of a lies in b.
func (a Interval) Within(b Interval) bool { return b.Low <= a.Low && a.High <= b.High }

// Width returns the distance between the ends.
func (a Interval) Width() float64 { return a.High - a.Low }

// Size returns the largest magnitude in a.
func (a Interval) Size() float64 { return max(-a.Low, a.High) }

// Clamp returns the number in a that is nearest to v.
func (a Interval) Clamp(v float64) float64 { return min(max(v, a.Low), a.High) }

// Middle returns the midpoint, or the number nearest to 0 if an end is infinite.
func (a Interval) Middle() float64 {
	if !a.Bounded() {
		return a.Clamp(0)
	}
	return a.Low + a.Width()/2
}

// Meet returns the numbers that are in both a and b. Either may be empty.
func (a Interval) Meet(b Interval) Interval {
	if b.Low > a.Low {
		a.Low = b.Low
	}
	if b.High < a.High {
		a.High = b.High
	}
	return a
}

// Hull returns the least interval that holds a and b. Either may be empty.
func (a Interval) Hull(b Interval) Interval {
	switch {
	case a.IsEmpty():
		return b
	case b.IsEmpty():
		return a
	}
	return Interval{min(a.Low, b.Low), max(a.High, b.High)}
}

// Neg returns -a. It may be empty.
func (a Interval) Neg() Interval { return Interval{-a.High, -a.Low} }

// Add returns a + b.
func (a Interval) Add(b Interval) Interval {
	return Interval{addDown(a.Low, b.Low), -addDown(-a.High, -b.High)}
}

// Sub returns a - b.
func (a Interval) Sub(b Interval) Interval { return a.Add(b.Neg()) }

// Scale returns c * a.
func (a Interval) Scale(c float64) Interval {
	switch {
	case c == 1:
		return a
	case c == -1:
		return a.Neg()
	case c < 0:
		a.Low, a.High = a.High, a.Low
	}
	return Interval{mulDown(c, a.Low), -mulDown(-c, a.High)}
}

// Mul returns a * b.
func (a Interval) Mul(b Interval) Interval {
	if a.Low >= 0 && b.Low >= 0 {
		return Interval{mulDown(a.Low, b.Low), -mulDown(-a.High, b.High)}
	}
	p, q := b.Scale(a.Low), b.Scale(a.High)
	return Interval{min(p.Low, q.Low), max(p.High, q.High)}
}

// Div returns a / b over the part of b that is not 0.
func (a Interval) Div(b Interval) Interval { return a.divWithin(b, All()) }

// divWithin returns the hull of those quotients a / b that lie within limits,
// which can be far smaller than the meet with their hull when b straddles 0.
func (a Interval) divWithin(b, limits Interval) Interval {
	q := Empty()
	if b.High > 0 {
		q = a.divPositive(max(b.Low, 0), b.High).Meet(limits)
	}
	if b.Low < 0 {
		q = q.Hull(a.Neg().divPositive(max(-b.High, 0), -b.Low).Meet(limits))
	}
	return q
}

func (a Interval) divPositive(low, high float64) Interval {
	least := func(v float64) float64 {
		if v >= 0 {
			return divDown(v, high)
		}
		return divDown(v, low)
	}
	return Interval{least(a.Low), -least(-a.High)}
}

// Abs returns |a|.
func (a Interval) Abs() Interval { return Interval{max(a.Low, -a.High, 0), a.Size()} }

// Pow returns a^p over the part of a where it is defined.
func (a Interval) Pow(p float64) Interval {
	switch p {
	case 0:
		return Point(1)
	case 1:
		return a
	}
	r := a.powPositive(p)
	if p != math.Trunc(p) || a.Low >= 0 {
		return r
	}
	if odd(p) {
		return r.Hull(a.Neg().powPositive(p).Neg())
	}
	return r.Hull(a.Neg().powPositive(p))
}

func odd(p float64) bool { half := p / 2; return half != math.Trunc(half) }

// powPositive returns a^p over the part of a that is not negative.
func (a Interval) powPositive(p float64) Interval {
	if a.High < 0 || a.High == 0 && p < 0 {
		return Empty()
	}
	a = Interval{max(a.Low, 0), max(a.High, 0)}
	q := math.Abs(p)
	var r Interval
	switch {
	case q == 0.5:
		r = Interval{sqrtToward(a.Low, -1), sqrtToward(a.High, 1)}
	case q <= multipliedPowers && q == math.Trunc(q):
		for r = a; q > 1; q-- {
			r = r.Mul(a)
		}
	default:
		r = Interval{powToward(a.Low, q, -1), powToward(a.High, q, 1)}
	}
	if p < 0 {
		return Point(1).divPositive(r.Low, r.High)
	}
	return r
}

// whole shrinks a to the whole numbers that it holds or nearly holds.
func (a Interval) whole() Interval {
	return Interval{math.Ceil(a.Low-wholeTolerance) + 0, math.Floor(a.High + wholeTolerance)}
}
