package problem

import (
	"math"

	"github.com/amlet-lang/amlet/stdlib"
)

// factorPower is the largest exponent from under which a constant factor is
// pulled. Above it, the two parts could overflow where their product does not.
const factorPower = 4

// factor writes e as c * rest.
func (g *Graph) factor(e Expr) (c float64, rest Expr) {
	if n := &g.nodes[e]; n.Op == OpSum && len(n.Args) == 1 && n.Value == 0 {
		return n.Coef[0], n.Args[0]
	}
	return 1, e
}

// wholePower writes e as base^p, for a whole p >= 1.
func (g *Graph) wholePower(e Expr) (base Expr, p float64) {
	if n := &g.nodes[e]; n.Op == OpPowConst && n.Value > 1 && whole(n.Value) {
		return n.Args[0], n.Value
	}
	return e, 1
}

func whole(v float64) bool { return v == math.Trunc(v) }

// Mul returns a * b. Constant factors move outside, and a * a is a power.
func (g *Graph) Mul(a, b Expr) Expr {
	if c, ok := g.Constant(a); ok {
		return g.Scale(c, b)
	}
	if c, ok := g.Constant(b); ok {
		return g.Scale(c, a)
	}
	ca, a := g.factor(a)
	cb, b := g.factor(b)
	return g.Scale(ca*cb, g.product(a, b))
}

// product multiplies two expressions that have no constant factor.
func (g *Graph) product(a, b Expr) Expr {
	baseA, powerA := g.wholePower(a)
	if baseB, powerB := g.wholePower(b); baseA == baseB {
		return g.powConst(baseA, powerA+powerB)
	}
	if e, ok := g.entropy(a, b); ok {
		return e
	}
	if e, ok := g.entropy(b, a); ok {
		return e
	}
	return g.intern(Node{Op: OpMul, Args: []Expr{min(a, b), max(a, b)}})
}

// Div returns a / b. Constant factors move outside, and 1 / b is a power.
func (g *Graph) Div(a, b Expr) Expr {
	top, constantTop := g.Constant(a)
	bottom, constantBottom := g.Constant(b)
	switch {
	case constantBottom && (constantTop || !finite(1/bottom)):
		return g.fold(Node{Op: OpDiv, Args: []Expr{a, b}})
	case constantBottom:
		return g.Scale(1/bottom, a)
	case constantTop:
		return g.Scale(top, g.powConst(b, -1))
	}
	ca, a := g.factor(a)
	cb, b := g.factor(b)
	return g.Scale(ca/cb, g.intern(Node{Op: OpDiv, Args: []Expr{a, b}}))
}

// Pow returns a ^ b.
func (g *Graph) Pow(a, b Expr) Expr {
	if p, ok := g.Constant(b); ok {
		return g.powConst(a, p)
	}
	return g.intern(Node{Op: OpPow, Args: []Expr{a, b}})
}

func (g *Graph) powConst(a Expr, p float64) Expr {
	switch p {
	case 0:
		return g.Const(1)
	case 1:
		return a
	}
	if c, rest := g.factor(a); c != 1 && math.Abs(p) <= factorPower {
		if outside := math.Pow(c, p); finite(outside) && outside != 0 {
			return g.Scale(outside, g.powConst(rest, p))
		}
	}
	// (x^q)^p is x^(q*p) unless that fills in a pole or admits a negative x.
	if n := &g.nodes[a]; n.Op == OpPowConst && (n.Value > 0 || p > 0) {
		if q := n.Value; whole(q) && whole(p) || !whole(q) && !whole(q*p) {
			return g.powConst(n.Args[0], q*p)
		}
	}
	return g.fold(Node{Op: OpPowConst, Value: p, Args: []Expr{a}})
}

// Call returns f(args...), where there are f.Arity arguments.
func (g *Graph) Call(f *stdlib.Function, args ...Expr) Expr {
	return g.fold(Node{Op: OpCall, Func: f, Args: args})
}
