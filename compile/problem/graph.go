package problem

import (
	"maps"
	"math"
	"slices"

	"github.com/amlet-lang/amlet/stdlib"
)

// Expr names a node of a [Graph]. A node's arguments are always smaller than
// the node, so ascending order is an order of evaluation.
type Expr int32

// Zero is the constant 0 in every graph.
const Zero Expr = 0

// Op is what a node computes.
type Op uint8

// The operations, where a, b and c are the node's arguments. Conditions are 1
// where they hold and 0 elsewhere. A node is undefined where its value is not
// finite or an argument is undefined, except that OpIf ignores the branch not
// taken, and one defined argument can settle OpAnd or OpOr.
const (
	OpConst     Op = iota // Value
	OpVar                 // x[Column]
	OpSum                 // Value + the sum of Coef[k] * Args[k]
	OpMul                 // a * b
	OpDiv                 // a / b
	OpPowConst            // a ^ Value
	OpPow                 // a ^ b
	OpCall                // Func(Args...)
	OpAbs                 // |a|
	OpMin                 // the least of Args
	OpMax                 // the greatest of Args
	OpPiecewise           // piecewise linear in a and 0 at 0; Coef is n rising breakpoints, then n+1 slopes
	OpIf                  // b where a holds, else c; the other branch may be undefined
	OpLess                // a < b
	OpLessEq              // a <= b
	OpEqual               // a = b
	OpAnd                 // all of Args hold
	OpOr                  // one of Args holds
	OpNot                 // a does not hold
)

// Node is one operation of a [Graph]. Its slices must not be changed.
type Node struct {
	Op     Op
	Column int32
	Value  float64
	Args   []Expr
	Coef   []float64
	Func   *stdlib.Function
}

// Graph holds expressions with their common parts shared and their constants
// folded. Reading is safe for concurrent use; adding is not.
//
// The methods that add a node return the simplest form that they know, so the
// result may have another Op, and they keep no slice that they are given. They
// preserve where an expression is defined, with two exceptions that modellers
// rely on: a term times 0 or to the power 0 is dropped, and p*log(p) is 0 at 0.
// An undefined operation on constants stays a node, so that it can be named.
type Graph struct {
	nodes  []Node
	byHash map[uint64]Expr
}

// NewGraph returns a graph that holds only [Zero].
func NewGraph() *Graph {
	return &Graph{nodes: []Node{{Op: OpConst}}, byHash: map[uint64]Expr{}}
}

// Len returns the number of nodes.
func (g *Graph) Len() int { return len(g.nodes) }

// Node returns the node that e names.
func (g *Graph) Node(e Expr) Node { return g.nodes[e] }

func (g *Graph) clone() *Graph {
	return &Graph{nodes: slices.Clone(g.nodes), byHash: maps.Clone(g.byHash)}
}

// Const returns the constant v.
func (g *Graph) Const(v float64) Expr {
	if v == 0 {
		return Zero
	}
	return g.intern(Node{Op: OpConst, Value: v})
}

// Var returns the variable of a column.
func (g *Graph) Var(column int) Expr { return g.intern(Node{Op: OpVar, Column: int32(column)}) }

// Constant returns the value of e, if e is a constant.
func (g *Graph) Constant(e Expr) (value float64, ok bool) {
	if n := &g.nodes[e]; n.Op == OpConst {
		return n.Value, true
	}
	return 0, false
}

// Build adds n through the method for its Op. It serves to copy a node from
// another graph, or to give one new arguments.
func (g *Graph) Build(n Node) Expr {
	switch a := n.Args; n.Op {
	case OpConst:
		return g.Const(n.Value)
	case OpVar:
		return g.Var(int(n.Column))
	case OpSum:
		return g.Sum(n.Value, n.Coef, a)
	case OpMul:
		return g.Mul(a[0], a[1])
	case OpDiv:
		return g.Div(a[0], a[1])
	case OpPowConst:
		return g.powConst(a[0], n.Value)
	case OpPow:
		return g.Pow(a[0], a[1])
	case OpCall:
		return g.Call(n.Func, a...)
	case OpAbs:
		return g.Abs(a[0])
	case OpMin, OpMax:
		return g.extreme(n.Op, a)
	case OpPiecewise:
		return g.Piecewise(a[0], n.Coef[:len(n.Coef)/2], n.Coef[len(n.Coef)/2:])
	case OpIf:
		return g.If(a[0], a[1], a[2])
	case OpAnd, OpOr:
		return g.connect(n.Op, a)
	case OpNot:
		return g.Not(a[0])
	default:
		return g.fold(Node{Op: n.Op, Args: a})
	}
}

// fold adds n, or its value if its arguments are constants at which it is defined.
func (g *Graph) fold(n Node) Expr {
	if slices.ContainsFunc(n.Args, func(a Expr) bool { return g.nodes[a].Op != OpConst }) {
		return g.intern(n)
	}
	values := make([]float64, len(n.Args))
	for k, a := range n.Args {
		values[k] = g.nodes[a].Value
	}
	if v := n.apply(values); finite(v) {
		return g.Const(v)
	}
	return g.intern(n)
}

// intern returns the node equal to n, adding a copy of n if there is none.
func (g *Graph) intern(n Node) Expr {
	for h := n.hash(); ; h++ {
		e, taken := g.byHash[h]
		if !taken {
			e = Expr(len(g.nodes))
			g.nodes = append(g.nodes, Node{n.Op, n.Column, n.Value, slices.Clone(n.Args), slices.Clone(n.Coef), n.Func})
			g.byHash[h] = e
			return e
		}
		if n.equal(&g.nodes[e]) {
			return e
		}
	}
}

func (n *Node) hash() uint64 {
	mix := func(h, v uint64) uint64 {
		h = (h ^ v) * 0x9e3779b97f4a7c15
		return h ^ h>>29
	}
	h := mix(mix(uint64(n.Op)<<40, uint64(n.Column)), math.Float64bits(n.Value))
	for _, a := range n.Args {
		h = mix(h, uint64(a))
	}
	for _, c := range n.Coef {
		h = mix(h, math.Float64bits(c))
	}
	if n.Func != nil {
		for _, c := range n.Func.Name {
			h = mix(h, uint64(c))
		}
	}
	return h
}

func (n *Node) equal(m *Node) bool {
	return n.Op == m.Op && n.Column == m.Column && n.Value == m.Value &&
		slices.Equal(n.Args, m.Args) && slices.Equal(n.Coef, m.Coef) &&
		(n.Func == m.Func || n.Func != nil && m.Func != nil && n.Func.Name == m.Func.Name)
}
