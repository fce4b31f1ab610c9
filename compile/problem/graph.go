package problem

import (
	"maps"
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
// where they hold and 0 elsewhere.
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
