package problem

import (
	"math"
	"slices"
)

func finite(v float64) bool { return v-v == 0 }

func truth(holds bool) float64 {
	if holds {
		return 1
	}
	return 0
}

// apply returns the value of an operation, given those of its arguments. An
// undefined argument is NaN; an undefined result is NaN or infinite.
func (n *Node) apply(args []float64) float64 {
	switch n.Op {
	case OpIf:
		switch args[0] {
		case 1:
			return args[1]
		case 0:
			return args[2]
		}
	case OpAnd, OpOr:
		if settles := truth(n.Op == OpOr); slices.Contains(args, settles) {
			return settles
		}
	}
	if slices.ContainsFunc(args, math.IsNaN) {
		return math.NaN()
	}
	a, b := args[0], args[len(args)-1]
	switch n.Op {
	case OpSum:
		v := n.Value
		for k, c := range n.Coef {
			v += c * args[k]
		}
		return v
	case OpMul:
		return a * b
	case OpDiv:
		return a / b
	case OpPowConst:
		return power(a, n.Value)
	case OpPow:
		return math.Pow(a, b)
	case OpCall:
		return n.Func.Value(a, b)
	case OpAbs:
		return math.Abs(a)
	case OpMin:
		return slices.Min(args)
	case OpMax:
		return slices.Max(args)
	case OpPiecewise:
		return piecewise(n.Coef, a)
	case OpLess:
		return truth(a < b)
	case OpLessEq:
		return truth(a <= b)
	case OpEqual:
		return truth(a == b)
	case OpNot:
		return 1 - a
	default:
		return truth(n.Op == OpAnd)
	}
}

// power is math.Pow, with short cuts for the common exponents.
func power(a, p float64) float64 {
	switch p {
	case 2:
		return a * a
	case 3:
		return a * a * a
	case 4:
		return (a * a) * (a * a)
	case -1:
		return 1 / a
	}
	return math.Pow(a, p)
}

// piecewise integrates, from 0 to x, the slopes of an OpPiecewise node.
func piecewise(coef []float64, x float64) float64 {
	breaks, slopes := coef[:len(coef)/2], coef[len(coef)/2:]
	v, from := 0.0, math.Inf(-1)
	for k, slope := range slopes {
		to := math.Inf(1)
		if k < len(breaks) {
			to = breaks[k]
		}
		v += slope * (min(max(x, from), to) - min(max(0, from), to))
		from = to
	}
	return v
}
