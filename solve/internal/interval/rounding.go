package interval

import "math"

const (
	// wholeTolerance is how far a bound may pass a whole number and still admit it.
	wholeTolerance = 1e-6
	// multipliedPowers is the largest whole exponent that is done by multiplying.
	multipliedPowers = 8
	// powError covers the relative error of math.Pow and of a rounded exponent.
	powError = 1e-12
	// underflow is the size below which the error of a product may be lost.
	underflow = 1e-290
	// A node whose value must be past overflow is not defined. That ends a bound
	// that chases itself outward, as in exp(x) <= x.
	overflow = 1e308
	// progress is the share of its width by which an interval must shrink for
	// the change to be passed on, and noise the share of its size.
	progress = 0.01
	noise    = 1e-13
	// mostSweeps ends a tightening that converges slowly.
	mostSweeps = 20
)

// Go cannot set the rounding mode. These functions find the sign of the
// rounding error exactly (Knuth's two-sum, and a fused multiply-add), and step
// to the next float only if it points the wrong way. So what is exact stays
// exact: x - 1 is not negative where x >= 1.

// below returns the float before v. That of +Inf, an overflow, is the largest.
func below(v float64) float64 {
	switch {
	case v > 0:
		return math.Float64frombits(math.Float64bits(v) - 1)
	case v == 0:
		return -math.SmallestNonzeroFloat64
	case v < -math.MaxFloat64:
		return v
	}
	return math.Float64frombits(math.Float64bits(v) + 1)
}

func addDown(a, b float64) float64 {
	s := a + b
	t := s - a
	if (a-(s-t))+(b-t) >= 0 {
		return s
	}
	return below(s)
}

// mulDown takes 0 times infinity as 0, since an infinite end is never reached.
func mulDown(a, b float64) float64 {
	if a == 0 || b == 0 {
		return 0
	}
	p := float64(a * b)
	if math.Abs(p) < underflow {
		return tinyDown(a, b)
	}
	if math.FMA(a, b, -p) >= 0 {
		return p
	}
	return below(p)
}

// tinyDown bounds a product or quotient of a and b that may have underflowed.
func tinyDown(a, b float64) float64 {
	if (a > 0) == (b > 0) {
		return 0
	}
	return -2 * underflow
}

// divDown wants b >= 0.
func divDown(a, b float64) float64 {
	if a == 0 || b > math.MaxFloat64 {
		return 0
	}
	q := a / b
	if math.Abs(q) < underflow {
		return tinyDown(a, 1)
	}
	if math.Abs(a) >= underflow && math.FMA(q, b, -a) <= 0 {
		return q
	}
	return below(q)
}

// sqrtToward rounds the root of a >= 0 down if side is -1, and up if it is 1.
func sqrtToward(a, side float64) float64 {
	r := math.Sqrt(a)
	if a == 0 || a > math.MaxFloat64 || a >= underflow && side*math.FMA(r, r, -a) >= 0 {
		return r
	}
	return -side * below(-side*r)
}

// powToward does the same for a^p, with a >= 0 and p > 0.
func powToward(a, p, side float64) float64 {
	if a == 0 || a == 1 {
		return a
	}
	v := math.Pow(a, p)
	if side < 0 {
		return max(min(v, math.MaxFloat64)*(1-powError)-underflow, 0)
	}
	return v*(1+powError) + underflow
}
