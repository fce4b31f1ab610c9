package interval

import (
	"math"

	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/stdlib"
)

// Forward returns the range of an operation, given those of its arguments in
// box, over the points at which it is defined. It is empty if there are none.
func Forward(n *problem.Node, box []Interval) Interval {
	switch n.Op {
	case problem.OpConst:
		return Point(n.Value)
	case problem.OpVar:
		return All()
	case problem.OpSum:
		sum := Point(n.Value)
		for k, a := range n.Args {
			if box[a].IsEmpty() {
				return Empty()
			}
			sum = sum.Add(box[a].Scale(n.Coef[k]))
		}
		return sum
	case problem.OpIf:
		r := Empty()
		if box[n.Args[0]].Contains(1) {
			r = box[n.Args[1]]
		}
		if box[n.Args[0]].Contains(0) {
			r = r.Hull(box[n.Args[2]])
		}
		return r
	case problem.OpAnd, problem.OpOr:
		return connective(n, box)
	}
	for _, a := range n.Args {
		if box[a].IsEmpty() {
			return Empty()
		}
	}
	a, b := box[n.Args[0]], box[n.Args[len(n.Args)-1]]
	switch n.Op {
	case problem.OpMul:
		return a.Mul(b)
	case problem.OpDiv:
		return a.Div(b)
	case problem.OpPowConst:
		return a.Pow(n.Value)
	case problem.OpPow:
		return power(a, b)
	case problem.OpCall:
		return Interval(n.Func.Range(stdlib.Interval(a), stdlib.Interval(b)))
	case problem.OpAbs:
		return a.Abs()
	case problem.OpMin:
		for _, k := range n.Args {
			a = Interval{min(a.Low, box[k].Low), min(a.High, box[k].High)}
		}
		return a
	case problem.OpMax:
		for _, k := range n.Args {
			a = Interval{max(a.Low, box[k].Low), max(a.High, box[k].High)}
		}
		return a
	case problem.OpPiecewise:
		r := Empty()
		for piece := range Pieces(n, a) {
			r = r.Hull(piece.Over.Scale(piece.Slope).Add(piece.Intercept))
		}
		return r
	case problem.OpLess:
		return outcome(a.Low < b.High, a.High >= b.Low)
	case problem.OpLessEq:
		return outcome(a.Low <= b.High, a.High > b.Low)
	case problem.OpEqual:
		return outcome(!a.Meet(b).IsEmpty(), !a.IsPoint() || a != b)
	default:
		return Point(1).Sub(a)
	}
}

// outcome returns the range of a condition.
func outcome(mayHold, mayFail bool) Interval {
	r := Interval{1, 0}
	if mayHold {
		r.High = 1
	}
	if mayFail {
		r.Low = 0
	}
	return r
}

// settling returns the value of one argument that settles an OpAnd or OpOr.
func settling(n *problem.Node) float64 {
	if n.Op == problem.OpOr {
		return 1
	}
	return 0
}

func connective(n *problem.Node, box []Interval) Interval {
	settles := settling(n)
	one, none := false, true
	for _, a := range n.Args {
		one = one || box[a].Contains(settles)
		none = none && box[a].Contains(1-settles)
	}
	if n.Op == problem.OpOr {
		return outcome(one, none)
	}
	return outcome(none, one)
}

// power returns a^b. It is monotone in each where a >= 0, so the corners are
// its extremes. A negative base is defined only at whole exponents.
func power(a, b Interval) Interval {
	if b.IsPoint() {
		return a.Pow(b.Low)
	}
	if math.Ceil(b.Low) > b.High {
		if a = a.Meet(AtLeast(0)); a.IsEmpty() {
			return a
		}
	}
	if a.Low < 0 {
		size := power(a.Abs(), b).High
		return Interval{-size, size}
	}
	r := Empty()
	for _, x := range [2]float64{a.Low + 0, a.High + 0} {
		for _, y := range [2]float64{b.Low, b.High} {
			v := math.Pow(x, y)
			r = r.Hull(Interval{min(v, math.MaxFloat64) * (1 - powError), v*(1+powError) + underflow})
		}
	}
	return r
}

// Piece is a part of a piecewise-linear function.
type Piece struct {
	Over      Interval
	Slope     float64
	Intercept Interval
}

// Pieces yields, from left to right, the parts of an OpPiecewise node that lie
// within x. It skips those that only touch x, unless x is a point.
func Pieces(n *problem.Node, x Interval) func(yield func(Piece) bool) {
	return func(yield func(Piece) bool) {
		breaks, slopes := n.Coef[:len(n.Coef)/2], n.Coef[len(n.Coef)/2:]
		kink := func(k int) Interval { return Point(slopes[k+1]).Sub(Point(slopes[k])).Scale(breaks[k]) }
		var intercept Interval
		for k := 0; k < len(breaks) && breaks[k] < 0; k++ {
			intercept = intercept.Add(kink(k))
		}
		from := math.Inf(-1)
		for k, slope := range slopes {
			over := AtLeast(from)
			if k < len(breaks) {
				over.High, from = breaks[k], breaks[k]
			}
			if over = over.Meet(x); over.Low < over.High || over == x {
				if !yield(Piece{over, slope, intercept}) || over.High == x.High {
					return
				}
			}
			if k < len(breaks) {
				intercept = intercept.Sub(kink(k))
			}
		}
	}
}

// Total reports whether an operation is surely defined wherever its arguments
// lie within their ranges in box.
func Total(n *problem.Node, box []Interval) bool {
	switch n.Op {
	case problem.OpDiv:
		return !box[n.Args[1]].Contains(0)
	case problem.OpPow:
		return box[n.Args[0]].Low > 0
	case problem.OpPowConst:
		x := box[n.Args[0]]
		return (n.Value > 0 || !x.Contains(0)) && (x.Low >= 0 || n.Value == math.Trunc(n.Value))
	case problem.OpCall:
		if n.Func.Arity != 1 {
			return false
		}
		x := box[n.Args[0]]
		if preimage(n.Func, x, All()) != x {
			return false
		}
		// Only a function that is defined everywhere can be so at both infinities.
		unlimited := !math.IsNaN(n.Func.Value(math.Inf(-1), 0)) && !math.IsNaN(n.Func.Value(math.Inf(1), 0))
		r := Forward(n, box)
		return unlimited || r.Bounded() || r.Low > math.Inf(-1) && math.IsInf(x.High, 1)
	}
	return true
}

func preimage(f *stdlib.Function, x, v Interval) Interval {
	return Interval(f.Preimage(stdlib.Interval(x), stdlib.Interval(v)))
}
