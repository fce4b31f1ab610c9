package verify

import (
	"math"

	"github.com/amlet-lang/amlet/compile/problem"
)

// evaluator computes expressions at one point by plain recursion. An undefined
// value is NaN.
type evaluator struct {
	graph  *problem.Graph
	x      []float64
	values map[problem.Expr]float64
	truths map[truthKey]bool
}

type truthKey struct {
	condition problem.Expr
	want      bool
}

func (ev *evaluator) value(e problem.Expr) float64 {
	if e == problem.Zero {
		return 0
	}
	n := ev.graph.Node(e)
	switch n.Op {
	case problem.OpConst:
		return n.Value
	case problem.OpVar:
		return ev.x[n.Column]
	}
	v, ok := ev.values[e]
	if !ok {
		if v = ev.operate(n); math.IsInf(v, 0) {
			v = math.NaN()
		}
		if ev.values == nil {
			ev.values = map[problem.Expr]float64{}
		}
		ev.values[e] = v
	}
	return v
}

func (ev *evaluator) operate(n problem.Node) float64 {
	switch n.Op {
	case problem.OpSum:
		sum := n.Value
		for k, arg := range n.Args {
			sum += n.Coef[k] * ev.value(arg)
		}
		return sum
	case problem.OpMin, problem.OpMax:
		v := ev.value(n.Args[0])
		for _, arg := range n.Args[1:] {
			if n.Op == problem.OpMin {
				v = min(v, ev.value(arg))
			} else {
				v = max(v, ev.value(arg))
			}
		}
		return v
	case problem.OpAnd, problem.OpOr:
		settles := truth(n.Op == problem.OpOr)
		v := 1 - settles
		for _, arg := range n.Args {
			if a := ev.value(arg); a == settles {
				return a
			} else if math.IsNaN(a) {
				v = a
			}
		}
		return v
	}
	a, b := ev.value(n.Args[0]), 0.0
	if n.Op == problem.OpIf && !math.IsNaN(a) {
		if a != 0 {
			return ev.value(n.Args[1])
		}
		return ev.value(n.Args[2])
	}
	if len(n.Args) > 1 {
		b = ev.value(n.Args[1])
	}
	if math.IsNaN(a) || math.IsNaN(b) {
		return math.NaN()
	}
	return apply(n, a, b)
}

// apply computes an operation on one or two defined numbers.
func apply(n problem.Node, a, b float64) float64 {
	switch n.Op {
	case problem.OpMul:
		return a * b
	case problem.OpDiv:
		return a / b
	case problem.OpPowConst:
		return math.Pow(a, n.Value)
	case problem.OpPow:
		return math.Pow(a, b)
	case problem.OpCall:
		return n.Func.Value(a, b)
	case problem.OpAbs:
		return math.Abs(a)
	case problem.OpPiecewise:
		breaks, slopes := n.Coef[:len(n.Coef)/2], n.Coef[len(n.Coef)/2:]
		v, from := 0.0, math.Inf(-1)
		for k, slope := range slopes {
			to := math.Inf(1)
			if k < len(breaks) {
				to = breaks[k]
			}
			v += slope * (min(max(a, from), to) - min(max(0, from), to))
			from = to
		}
		return v
	case problem.OpNot:
		return truth(a == 0)
	}
	return truth(compare(n.Op, a, b, roundoff))
}

// compare takes numbers within a relative tolerance of each other for equal.
func compare(op problem.Op, a, b, tolerance float64) bool {
	if math.Abs(a-b) <= tolerance*max(1, math.Abs(a), math.Abs(b)) {
		return op != problem.OpLess
	}
	return a < b && op != problem.OpEqual
}

func truth(holds bool) float64 {
	if holds {
		return 1
	}
	return 0
}

// meets reports whether a logical constraint has the wanted truth value. What it
// asks of a comparison gets the tolerance of a row, unless that is a strict inequality.
func (ev *evaluator) meets(condition problem.Expr, want bool) bool {
	key := truthKey{condition, want}
	met, ok := ev.truths[key]
	if ok {
		return met
	}
	switch n := ev.graph.Node(condition); n.Op {
	case problem.OpNot:
		met = ev.meets(n.Args[0], !want)
	case problem.OpAnd, problem.OpOr:
		all := (n.Op == problem.OpAnd) == want
		met = all
		for _, arg := range n.Args {
			if ev.meets(arg, want) != all {
				met = !all
				break
			}
		}
	case problem.OpLess, problem.OpLessEq, problem.OpEqual:
		a, b := ev.value(n.Args[0]), ev.value(n.Args[1])
		met = !math.IsNaN(a) && !math.IsNaN(b) &&
			(compare(n.Op, a, b, roundoff) == want || compare(n.Op, a, b, feasibility) == want && want != (n.Op == problem.OpLess))
	default:
		met = ev.value(condition) == truth(want)
	}
	if ev.truths == nil {
		ev.truths = map[truthKey]bool{}
	}
	ev.truths[key] = met
	return met
}
