package problem

import (
	"math"
	"slices"
)

// steep stands in for a derivative that is infinite or undefined. Being finite,
// it vanishes when multiplied by 0, as in a branch that is not taken.
const steep = 1e100

// Tape evaluates an objective and some rows of a [Graph], with their first and
// second derivatives. Shared nodes are evaluated once, and nothing is allocated
// after the first use of each method. A Tape is not safe for concurrent use.
//
// Derivatives are those at the point of the last [Tape.Eval]. At a kink they
// are those of one side. One that does not exist comes out as NaN or as a
// number of enormous size.
type Tape struct {
	graph     *Graph
	exprs     []Expr // the node of each step, ascending
	steps     []step
	args      []int32 // the steps that are arguments; a position here is an edge
	objective int32
	rows      []int32

	value, adjoint []float64 // by step
	curvature      []float64 // three for each curved step: by aa, ab and bb
	// factor holds the partial derivative along each edge, and then a copy of
	// curvature that is weighted by the adjoints.
	factor  []float64
	scratch []float64

	sparse
	linearized, tangentsKnown bool
}

// step is a node whose arguments are args[from:to].
type step struct {
	op       Op
	from, to int32
	// slot is the column of a variable, or where a curved step's curvature starts.
	slot     int32
	constant float64
}

// curved reports whether the step has second derivatives.
func (s *step) curved() bool { return s.op >= OpMul && s.op <= OpCall }

// NewTape records the objective and the rows. The graph may be nil if all are [Zero].
func NewTape(g *Graph, objective Expr, rows []Expr) *Tape {
	if g == nil {
		g = NewGraph()
	}
	t := &Tape{graph: g, exprs: g.below(append(slices.Clip(rows), objective))}
	place := make([]int32, t.exprs[len(t.exprs)-1]+1)
	t.steps = make([]step, len(t.exprs))
	curvatures := int32(0)
	for i, e := range t.exprs {
		n := &g.nodes[e]
		place[e] = int32(i)
		s := step{op: n.Op, from: int32(len(t.args)), slot: n.Column, constant: n.Value}
		for k, a := range n.Args {
			t.args, t.factor = append(t.args, place[a]), append(t.factor, 0)
			if n.Op == OpSum {
				t.factor[len(t.factor)-1] = n.Coef[k]
			}
		}
		s.to = int32(len(t.args))
		if s.curved() {
			s.slot, curvatures = curvatures, curvatures+3
		}
		t.steps[i] = s
	}
	t.objective, t.rows = place[objective], make([]int32, len(rows))
	for i, e := range rows {
		t.rows[i] = place[e]
	}
	t.value, t.adjoint = make([]float64, len(t.steps)), make([]float64, len(t.steps))
	t.curvature = make([]float64, curvatures)
	t.factor = append(t.factor, t.curvature...)
	return t
}

// below lists, in ascending order, the roots and all nodes under them.
func (g *Graph) below(roots []Expr) []Expr {
	used := make([]bool, slices.Max(roots)+1)
	for _, e := range roots {
		used[e] = true
	}
	var exprs []Expr
	for e := len(used) - 1; e >= 0; e-- {
		if used[e] {
			exprs = append(exprs, Expr(e))
			for _, a := range g.nodes[e].Args {
				used[a] = true
			}
		}
	}
	slices.Reverse(exprs)
	return exprs
}

// Eval stores the value of each row at x, and returns that of the objective.
// What is undefined is NaN.
func (t *Tape) Eval(x, rows []float64) (objective float64) {
	value, args := t.value, t.args
	for i := range t.steps {
		s := &t.steps[i]
		v := s.constant
		switch s.op {
		case OpConst:
			value[i] = v
			continue
		case OpVar:
			v = x[s.slot]
		case OpSum:
			coef := t.factor[s.from:s.to]
			for k, a := range args[s.from:s.to] {
				v += coef[k] * value[a]
			}
		case OpMul:
			v = value[args[s.from]] * value[args[s.from+1]]
		case OpDiv:
			v = value[args[s.from]] / value[args[s.from+1]]
		case OpPowConst:
			v = power(value[args[s.from]], v)
		default:
			v = t.node(i).apply(t.arguments(s))
		}
		value[i] = v + (v - v) // turns an infinity into NaN
	}
	for i, r := range t.rows {
		rows[i] = value[r]
	}
	t.linearized, t.tangentsKnown = false, false
	return value[t.objective]
}

// Value returns the value, at the last [Tape.Eval], of any node that the
// objective or a row is made of. For other nodes it returns NaN.
func (t *Tape) Value(e Expr) float64 {
	if i, found := slices.BinarySearch(t.exprs, e); found {
		return t.value[i]
	}
	return math.NaN()
}

func (t *Tape) node(i int) *Node { return &t.graph.nodes[t.exprs[i]] }

// arguments returns the values of a step's arguments, valid until the next call.
func (t *Tape) arguments(s *step) []float64 {
	t.scratch = t.scratch[:0]
	for _, a := range t.args[s.from:s.to] {
		t.scratch = append(t.scratch, t.value[a])
	}
	return t.scratch
}

// Gradient adds the gradient of the objective to sum, by one reverse sweep.
func (t *Tape) Gradient(sum []float64) {
	t.sweep(1, nil)
	for i := range t.steps[:t.objective+1] {
		if s := &t.steps[i]; s.op == OpVar {
			sum[s.slot] += t.adjoint[i]
		}
	}
}

// sweep sets each step's adjoint: the derivative, with respect to the step, of
// the weighted sum of the objective and the rows.
func (t *Tape) sweep(objective float64, rows []float64) {
	t.linearize()
	adjoint := t.adjoint
	clear(adjoint)
	adjoint[t.objective] = objective
	for i, weight := range rows {
		adjoint[t.rows[i]] += weight
	}
	for i := len(adjoint) - 1; i >= 0; i-- {
		if weight := adjoint[i]; weight != 0 {
			s := &t.steps[i]
			partial := t.factor[s.from:s.to]
			for k, a := range t.args[s.from:s.to] {
				if partial[k] != 0 {
					adjoint[a] += weight * partial[k]
				}
			}
		}
	}
}
