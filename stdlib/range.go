package stdlib

import "math"

// Interval is the numbers from Low to High. It is empty if Low > High. An
// infinite end means that there is no bound on that side.
type Interval struct {
	Low, High float64
}

func everything() Interval { return Interval{math.Inf(-1), math.Inf(1)} }
func nothing() Interval    { return Interval{math.Inf(1), math.Inf(-1)} }

func (a Interval) meet(b Interval) Interval { return Interval{max(a.Low, b.Low), min(a.High, b.High)} }

// with returns the least interval that holds a and v. A NaN could be anything.
func (a Interval) with(v float64) Interval {
	if math.IsNaN(v) {
		return everything()
	}
	return Interval{min(a.Low, v), max(a.High, v)}
}

// The relative errors that cover every formula here. Those of the derivatives
// and the inverses are larger because their formulas cancel digits.
const (
	valueError      = 1e-13
	derivativeError = 1e-11
	inverseError    = 1e-11
)

// underflow is the size below which a value has lost digits.
const underflow = 1e-300

// padded widens a by a relative error, so that each end keeps its sign. An
// end that overflowed comes back to the largest number.
func (a Interval) padded(relative float64) Interval {
	low, high := min(a.Low, math.MaxFloat64), max(a.High, -math.MaxFloat64)
	return Interval{low - relative*math.Abs(low), high + relative*math.Abs(high)}
}

// shape is what is known of a function beyond its formulas. Between turns, the
// function and both its derivatives are monotone, so their ranges over an
// interval follow from their values at its ends and at the turns within it.
type shape struct {
	domain Interval  // closed; the zero value is every number
	turns  []float64 // where one of the first three derivatives changes sign
	period float64   // if not 0, the turns and the pole repeat at this distance
	pole   float64   // if not 0, a pole of a periodic function
	// inverse, if not nil, undoes a monotone function within its range.
	inverse func(float64) float64
	// enclose, if not nil, gives the range of a function that has jumps or two
	// arguments, and to which none of the above applies.
	enclose func(x, y Interval) Interval
}

// farOut is the size of argument beyond which a periodic function's turns can
// no longer be placed accurately.
const farOut = 1e6

// visit calls at on the points of x at which the function or a derivative can
// be extreme. It reports false if x holds a pole.
func (s *shape) visit(x Interval, at func(float64)) bool {
	if s.period != 0 {
		if x.Low < x.High && (x.High-x.Low >= s.period || max(-x.Low, x.High) > farOut) {
			x = Interval{0, s.period}
		}
		if slack := valueError * max(-x.Low, x.High); s.pole != 0 && s.next(s.pole, x.Low-slack) <= x.High+slack {
			return false
		}
	}
	at(x.Low)
	at(x.High)
	for _, t := range s.turns {
		if t = s.next(t, x.Low); x.Low < t && t < x.High {
			at(t)
		}
	}
	return true
}

// next returns the first repeat of t that is not below from, or t if nothing repeats.
func (s *shape) next(t, from float64) float64 {
	if s.period == 0 {
		return t
	}
	return t + s.period*math.Ceil((from-t)/s.period)
}

// Range returns an interval that holds every value of f over x and y. It is
// empty if f is defined nowhere there.
func (f *Function) Range(x, y Interval) Interval {
	if f.enclose != nil {
		return f.enclose(x, y)
	}
	r := nothing()
	x = x.meet(f.domain)
	if atEnd := x.High == f.domain.Low || x.Low == f.domain.High; x.Low > x.High || atEnd && math.IsInf(f.Value(x.Low, 0), 0) {
		return r
	}
	if !f.visit(x, func(t float64) { r = r.with(f.Value(t, 0)) }) {
		return everything()
	}
	return r.padded(valueError)
}

// DerivativeRanges returns intervals that hold the first and second derivatives
// of a function of one number, over the part of x where it is defined. Their
// signs say where it is monotone, convex or concave. Both hold every number if
// the function jumps or has a pole within x, or takes two numbers.
func (f *Function) DerivativeRanges(x Interval) (first, second Interval) {
	if f.enclose != nil {
		if f.Arity == 1 && f.Value(x.Low, 0) == f.Value(x.High, 0) {
			return Interval{}, Interval{}
		}
		return everything(), everything()
	}
	first, second = nothing(), nothing()
	if x = x.meet(f.domain); x.Low > x.High {
		return first, second
	}
	// Adding 0 turns a negative zero, at which 1/x has the wrong sign, into 0.
	if !f.visit(x, func(t float64) {
		jet := f.Derivatives(t+0, 0)
		first, second = first.with(jet.X), second.with(jet.XX)
	}) {
		return everything(), everything()
	}
	return first.padded(derivativeError), second.padded(derivativeError)
}

// Preimage returns a part of x that holds every point at which a function of
// one number is defined and has a value in v. It returns x itself for a
// function of two numbers.
func (f *Function) Preimage(x, v Interval) Interval {
	if f.Arity != 1 {
		return x
	}
	x = x.meet(f.domain)
	r := f.Range(x, x)
	if both := r.meet(v); both.Low > both.High {
		return nothing()
	}
	if v.Low <= r.Low && r.High <= v.High {
		return x
	}
	if f.inverse != nil {
		return x.meet(f.invert(v))
	}
	return Interval{f.shave(x.Low, x.High, v), f.shave(x.High, x.Low, v)}
}

// invert maps v back through a monotone function. The ends of v move out first,
// since the inverse magnifies errors where the function is flat.
func (f *Function) invert(v Interval) Interval {
	left, right := f.Value(f.domain.Low, 0), f.Value(f.domain.High, 0)
	v = Interval{v.Low - underflow, v.High + underflow}.padded(valueError).meet(Interval{min(left, right), max(left, right)})
	return nothing().with(f.inverse(v.Low)).with(f.inverse(v.High)).padded(inverseError)
}

// shaveSteps is how many times shave halves its step.
const shaveSteps = 30

// shave moves from one end of an interval toward the other for as long as the
// function's range over the part left behind misses v.
func (f *Function) shave(from, to float64, v Interval) float64 {
	const far = 1 << 20 // stands in for an infinite end
	misses := func(t float64) bool {
		r := f.Range(Interval{min(from, t), max(from, t)}, Interval{}).meet(v)
		return r.Low > r.High
	}
	safe, unsafe := max(min(from, far), -far), max(min(to, far), -far)
	if safe == unsafe || !misses(safe) {
		return from
	}
	for range shaveSteps {
		if t := (safe + unsafe) / 2; misses(t) {
			safe = t
		} else {
			unsafe = t
		}
	}
	if from < to {
		return max(from, safe)
	}
	return min(from, safe)
}
