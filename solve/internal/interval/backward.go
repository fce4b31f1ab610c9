package interval

import (
	"math"
	"slices"

	"github.com/amlet-lang/amlet/compile/problem"
)

// backward narrows the arguments of n to where it is defined and lies in v.
func (t *Propagator) backward(n *problem.Node, v Interval) {
	if len(n.Args) == 0 {
		return
	}
	box := t.box
	a, b := n.Args[0], n.Args[len(n.Args)-1]
	if n.Op != problem.OpIf && n.Op != problem.OpAnd && n.Op != problem.OpOr && t.system.Guarded &&
		slices.ContainsFunc(n.Args, func(a problem.Expr) bool { return box[a].IsEmpty() }) {
		t.empty = true
		return
	}
	switch n.Op {
	case problem.OpSum:
		t.backwardSum(n, v)
	case problem.OpMul:
		t.press(a, factor(v, box[b], box[a]))
		t.press(b, factor(v, box[a], box[b]))
	case problem.OpDiv:
		t.press(a, v.Mul(box[b]))
		t.press(b, t.nonZero(b, factor(box[a], v, box[b])))
	case problem.OpPowConst:
		t.press(a, root(v, n.Value, box[a]))
		if n.Value < 0 {
			t.press(a, t.nonZero(a, box[a]))
		}
	case problem.OpPow:
		if box[b].IsPoint() && box[b].Low != 0 {
			t.press(a, root(v, box[b].Low, box[a]))
		} else if math.Ceil(box[b].Low) > box[b].High {
			t.press(a, AtLeast(0))
		} else if box[a].High < 0 {
			t.press(b, box[b].whole())
		}
	case problem.OpCall:
		t.press(a, preimage(n.Func, box[a], v))
	case problem.OpAbs:
		t.press(a, v.Meet(box[a]).Hull(v.Neg().Meet(box[a])))
	case problem.OpMin:
		t.backwardExtreme(n, v, AtLeast(v.Low))
	case problem.OpMax:
		t.backwardExtreme(n, v, AtMost(v.High))
	case problem.OpPiecewise:
		r := Empty()
		for piece := range Pieces(n, box[a]) {
			r = r.Hull(factor(v.Sub(piece.Intercept), Point(piece.Slope), piece.Over))
		}
		t.press(a, r)
	case problem.OpIf:
		t.backwardIf(n, v)
	default:
		if v.IsPoint() {
			t.backwardCondition(n, v.Low == 1)
		}
	}
}

// backwardSum bounds each term by v less the terms before and after it.
func (t *Propagator) backwardSum(n *problem.Node, v Interval) {
	t.partial = slices.Grow(t.partial[:0], len(n.Args))[:len(n.Args)]
	rest := v.Sub(Point(n.Value))
	for k, a := range n.Args {
		t.partial[k] = rest
		rest = rest.Sub(t.box[a].Scale(n.Coef[k]))
	}
	var after Interval
	for k := len(n.Args) - 1; k >= 0; k-- {
		a, c := n.Args[k], n.Coef[k]
		term := t.box[a].Scale(c)
		if room := t.partial[k].Sub(after); !term.Within(room) {
			t.press(a, room.Div(Point(c)))
		}
		after = after.Add(term)
	}
}

// factor returns the part of x at which x * other can lie in product.
func factor(product, other, x Interval) Interval {
	if product.Contains(0) && other.Contains(0) {
		return x
	}
	return product.divWithin(other, x)
}

// nonZero takes 0 off the ends of r, if it is the range of a whole node.
func (t *Propagator) nonZero(k problem.Expr, r Interval) Interval {
	if t.system.Whole[k] && r.Low == 0 {
		r.Low = 1
	}
	if t.system.Whole[k] && r.High == 0 {
		r.High = -1
	}
	return r
}

// root returns the part of x at which x^p is defined and can lie in v.
func root(v Interval, p float64, x Interval) Interval {
	right := v.powPositive(1 / p)
	switch {
	case p != math.Trunc(p):
		return right.Meet(x)
	case odd(p):
		return right.Meet(x).Hull(v.Neg().powPositive(1 / p).Neg().Meet(x))
	}
	return right.Meet(x).Hull(right.Neg().Meet(x))
}

// backwardExtreme keeps every argument within all. If only one can reach v, it must.
func (t *Propagator) backwardExtreme(n *problem.Node, v, all Interval) {
	reaching, count := n.Args[0], 0
	for _, a := range n.Args {
		t.press(a, all)
		if !t.box[a].Meet(v).IsEmpty() {
			reaching, count = a, count+1
		}
	}
	if count <= 1 {
		t.press(reaching, v)
	}
}

func (t *Propagator) backwardIf(n *problem.Node, v Interval) {
	condition, then, otherwise := n.Args[0], n.Args[1], n.Args[2]
	t.press(condition, outcome(!t.box[then].Meet(v).IsEmpty(), !t.box[otherwise].Meet(v).IsEmpty()))
	switch t.box[condition] {
	case Point(1):
		t.press(then, v)
	case Point(0):
		t.press(otherwise, v)
	}
}

func (t *Propagator) backwardCondition(n *problem.Node, holds bool) {
	a, b, v := n.Args[0], n.Args[len(n.Args)-1], outcome(holds, !holds)
	switch n.Op {
	case problem.OpNot:
		t.press(a, Point(1).Sub(v))
	case problem.OpAnd, problem.OpOr:
		if v.Low != settling(n) {
			for _, a := range n.Args {
				t.press(a, v)
			}
		} else if only := t.onlySettler(n); only >= 0 {
			t.press(only, v)
		}
	case problem.OpEqual:
		if holds {
			t.press(a, t.box[b])
			t.press(b, t.box[a])
		}
	default:
		if !holds {
			a, b = b, a
		}
		var step Interval
		if strict := holds == (n.Op == problem.OpLess); strict && t.system.Whole[a] && t.system.Whole[b] {
			step = Point(1)
		} else if strict {
			step = Point(t.system.Margin)
		}
		t.press(a, AtMost(t.box[b].High).Sub(step))
		t.press(b, AtLeast(t.box[a].Low).Add(step))
	}
}
