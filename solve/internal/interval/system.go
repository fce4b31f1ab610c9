package interval

import (
	"encoding/binary"
	"math"
	"slices"

	"github.com/amlet-lang/amlet/compile/problem"
)

// System is a problem as one list of nodes, each with a range that it must lie
// in. A box is a slice that holds a range for every node. A System is not
// changed once it is in use, so goroutines may share it.
type System struct {
	// Nodes starts with the problem's columns. Arguments are positions in
	// Nodes, and come before the node that uses them.
	Nodes   []problem.Node
	Columns int
	// Rows and Objective are sums, and no node's arguments. The objective
	// is the problem's first, as a function to minimize.
	Rows      []int
	Objective int
	// Limits is the box of the declared bounds.
	Limits []Interval
	// Whole marks the nodes that take only whole values.
	Whole []bool
	// Parents lists, for each node, those that have it as an argument.
	Parents [][]int32
	// Guarded reports that some node need not be defined, as under an OpIf.
	Guarded bool
	// Margin is by how much a strict inequality must hold. It is 0 unless set.
	Margin float64

	position []int32 // of each Expr in Nodes, or -1
}

// NewSystem lists the rows and the first objective of p.
func NewSystem(p *problem.Problem) *System {
	s := &System{Columns: p.NumColumns()}
	for j := range s.Columns {
		s.add(problem.Node{Op: problem.OpVar, Column: int32(j)}, Interval{p.Lower[j], p.Upper[j]})
		s.Whole[j] = p.Integer[j]
	}
	var o problem.Objective
	if len(p.Objectives) > 0 {
		o = p.Objectives[0]
	}
	if p.Graph != nil {
		s.copyGraph(p.Graph, append(slices.Clip(p.Nonlinear), o.Nonlinear))
	}
	inner := len(s.Nodes)
	for i := range p.NumRows() {
		index, value := p.Rows.Row(i)
		s.Rows = append(s.Rows, s.add(s.sum(p.Graph, 1, 0, index, value, p.RowExpr(i)), Interval{p.RowLower[i], p.RowUpper[i]}))
	}
	sign := 1.0
	if o.Maximize {
		sign = -1
	}
	s.Objective = s.add(s.sum(p.Graph, sign, o.Constant, o.Index, o.Value, o.Nonlinear), All())
	s.shareLimits(inner)
	s.Parents = make([][]int32, len(s.Nodes))
	for k := range s.Nodes {
		for _, a := range s.Nodes[k].Args {
			s.Parents[a] = append(s.Parents[a], int32(k))
		}
	}
	return s
}

// Position returns the node that stands for e, if there is one.
func (s *System) Position(e problem.Expr) (k int, ok bool) {
	if int(e) >= len(s.position) {
		return -1, false
	}
	return int(s.position[e]), s.position[e] >= 0
}

// copyGraph adds the nodes under the roots. A root that is a sum is left out,
// since its terms go straight into its row.
func (s *System) copyGraph(g *problem.Graph, roots []problem.Expr) {
	used := make([]bool, g.Len())
	for _, e := range roots {
		_, _, args := terms(g, e)
		for _, a := range args {
			used[a] = true
		}
	}
	for e := len(used) - 1; e >= 0; e-- {
		if used[e] {
			for _, a := range g.Node(problem.Expr(e)).Args {
				used[a] = true
			}
		}
	}
	s.position = make([]int32, len(used))
	for e := range used {
		switch n := g.Node(problem.Expr(e)); {
		case n.Op == problem.OpVar:
			s.position[e] = n.Column
		case used[e]:
			n.Args = slices.Clone(n.Args)
			for k, a := range n.Args {
				n.Args[k] = problem.Expr(s.position[a])
			}
			s.position[e] = int32(s.add(n, All()))
		default:
			s.position[e] = -1
		}
	}
}

// terms writes e as a sum.
func terms(g *problem.Graph, e problem.Expr) (constant float64, coef []float64, args []problem.Expr) {
	if e == problem.Zero {
		return 0, nil, nil
	}
	if n := g.Node(e); n.Op == problem.OpSum || n.Op == problem.OpConst {
		return n.Value, n.Coef, n.Args
	}
	return 0, []float64{1}, []problem.Expr{e}
}

// sum returns the node for sign * (constant + value·x[index] + e).
func (s *System) sum(g *problem.Graph, sign, constant float64, index []int32, value []float64, e problem.Expr) problem.Node {
	more, coef, args := terms(g, e)
	n := problem.Node{Op: problem.OpSum, Value: sign * (constant + more), Coef: slices.Concat(value, coef)}
	n.Args = make([]problem.Expr, 0, len(n.Coef))
	for _, j := range index {
		n.Args = append(n.Args, problem.Expr(j))
	}
	for _, a := range args {
		n.Args = append(n.Args, problem.Expr(s.position[a]))
	}
	for k := range n.Coef {
		n.Coef[k] *= sign
	}
	return n
}

func (s *System) add(n problem.Node, limits Interval) int {
	s.Nodes, s.Limits, s.Whole = append(s.Nodes, n), append(s.Limits, limits), append(s.Whole, s.isWhole(&n))
	s.Guarded = s.Guarded || n.Op == problem.OpIf || n.Op == problem.OpAnd || n.Op == problem.OpOr
	return len(s.Nodes) - 1
}

func (s *System) isWhole(n *problem.Node) bool {
	fraction := func(v float64) bool { return v != math.Trunc(v) }
	switch n.Op {
	case problem.OpVar, problem.OpDiv, problem.OpPow, problem.OpPiecewise:
		return false
	case problem.OpCall:
		return n.Func.Arity == 1 && slices.Contains([]string{"floor", "ceil", "round", "trunc"}, n.Func.Name)
	case problem.OpPowConst:
		if n.Value < 0 {
			return false
		}
	}
	return n.Op >= problem.OpLess || !fraction(n.Value) && !slices.ContainsFunc(n.Coef, fraction) &&
		!slices.ContainsFunc(n.Args, func(a problem.Expr) bool { return !s.Whole[a] })
}

// shareLimits gives each sum among the first inner nodes the limits of every
// row that is a multiple of it, constants aside. Propagation would not find
// that x - y >= 1 keeps the argument of log(x - y) from 0.
func (s *System) shareLimits(inner int) {
	sums, lengths := map[string][]int{}, map[int]bool{}
	for k := s.Columns; k < inner; k++ {
		if n := &s.Nodes[k]; n.Op == problem.OpSum && len(n.Args) > 1 {
			key, _ := direction(n)
			sums[key], lengths[len(n.Args)] = append(sums[key], k), true
		}
	}
	for _, row := range s.Rows {
		if !lengths[len(s.Nodes[row].Args)] {
			continue
		}
		key, lead := direction(&s.Nodes[row])
		unit := s.Limits[row].Sub(Point(s.Nodes[row].Value)).Div(Point(lead))
		for _, k := range sums[key] {
			_, scale := direction(&s.Nodes[k])
			s.Limits[k] = s.Limits[k].Meet(unit.Scale(scale).Add(Point(s.Nodes[k].Value)))
		}
	}
}

// direction returns a key that the multiples of a sum share, and its leading coefficient.
func direction(n *problem.Node) (key string, lead float64) {
	order := make([]int, len(n.Args))
	for k := range order {
		order[k] = k
	}
	slices.SortFunc(order, func(a, b int) int { return int(n.Args[a] - n.Args[b]) })
	lead = n.Coef[order[0]]
	var text []byte
	for _, k := range order {
		text = binary.LittleEndian.AppendUint32(text, uint32(n.Args[k]))
		text = binary.LittleEndian.AppendUint64(text, math.Float64bits(n.Coef[k]/lead))
	}
	return string(text), lead
}

// Affine marks the nodes that are affine functions of the columns.
func (s *System) Affine() []bool {
	affine := make([]bool, len(s.Nodes))
	for k := range s.Nodes {
		n := &s.Nodes[k]
		affine[k] = n.Op <= problem.OpSum && !slices.ContainsFunc(n.Args, func(a problem.Expr) bool { return !affine[a] })
	}
	return affine
}

// Spread forgets what box says of the nodes that are not affine, and bounds
// them from their arguments. Their ranges then hold over all of a convex set,
// not only at the feasible points.
func (s *System) Spread(box []Interval) {
	for k, affine := range s.Affine() {
		if r := Forward(&s.Nodes[k], box); affine {
			box[k] = box[k].Meet(r)
		} else {
			box[k] = r
		}
	}
}
