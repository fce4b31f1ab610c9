package problem

import (
	"math"
	"slices"
	"sort"

	"github.com/amlet-lang/amlet/stdlib"
)

// linearize finds each step's derivatives with respect to its own arguments.
// Those of a sum never change, and those of a condition stay 0.
func (t *Tape) linearize() {
	if t.linearized {
		return
	}
	t.linearized = true
	for i := range t.steps {
		s := &t.steps[i]
		if s.op <= OpSum || s.op >= OpLess {
			continue
		}
		a, b, v := t.value[t.args[s.from]], t.value[t.args[s.to-1]], t.value[i]
		partial := t.factor[s.from:s.to]
		var jet stdlib.Jet
		switch s.op {
		case OpMul:
			jet = stdlib.Jet{X: b, Y: a, XY: 1}
		case OpDiv:
			r := 1 / b
			jet = stdlib.Jet{X: r, Y: -v * r, XY: -r * r, YY: 2 * v * r * r}
		case OpPowConst:
			jet.X, jet.XX = powerSlopes(a, s.constant, v)
		case OpPow:
			jet = powerJet(a, b, v)
		case OpCall:
			jet = t.node(i).Func.Derivatives(a, b)
		default:
			t.node(i).slopes(t.arguments(s), v, partial)
			continue
		}
		partial[0], t.curvature[s.slot] = tame(jet.X), tame(jet.XX)
		if len(partial) == 2 {
			partial[1], t.curvature[s.slot+1], t.curvature[s.slot+2] = tame(jet.Y), tame(jet.XY), tame(jet.YY)
		}
	}
}

func tame(derivative float64) float64 {
	if finite(derivative) {
		return derivative
	}
	return math.Copysign(steep, derivative)
}

// powerSlopes returns the first and second derivatives of v = a^p.
func powerSlopes(a, p, v float64) (first, second float64) {
	const leastNormal = 0x1p-1022
	switch {
	case p == 0 || p == 1:
		return p, 0
	case p == 2:
		return 2 * a, 2
	case math.Abs(v) < leastNormal:
		return p * power(a, p-1), p * (p - 1) * power(a, p-2)
	}
	first = p * v / a
	return first, (p - 1) * first / a
}

// powerJet returns the derivatives of v = a^b.
func powerJet(a, b, v float64) (jet stdlib.Jet) {
	jet.X, jet.XX = powerSlopes(a, b, v)
	if a == 0 && b > 0 {
		if b <= 1 {
			jet.XY = math.Inf(-1)
		}
		return jet
	}
	log := math.Log(a)
	jet.Y, jet.XY, jet.YY = v*log, v/a*(1+b*log), v*log*log
	return jet
}

// slopes stores the partial derivatives of a piecewise linear operation whose value is v.
func (n *Node) slopes(args []float64, v float64, partial []float64) {
	clear(partial)
	switch n.Op {
	case OpAbs:
		partial[0] = 1 - 2*truth(args[0] < 0)
	case OpPiecewise:
		breaks := len(n.Coef) / 2
		partial[0] = n.Coef[breaks+sort.SearchFloat64s(n.Coef[:breaks], args[0])]
	case OpIf:
		partial[1], partial[2] = truth(args[0] == 1), truth(args[0] == 0)
	default:
		partial[max(slices.Index(args, v), 0)] = 1
	}
}
