package reform

import (
	"math"
	"slices"

	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/solve/internal/interval"
)

// push says which way the objective and the rows would like a node to move. A
// node that is only pushed down may be replaced by anything at least as large.
type push uint8

const (
	down push = 1 << iota
	up
	both = down | up
)

func (p push) flipped() push { return p&down<<1 | p&up>>1 }

// through returns the push on an argument, given the range of the slope in it.
func (p push) through(slope interval.Interval) push {
	switch {
	case slope.Low >= 0:
		return p
	case slope.High <= 0:
		return p.flipped()
	}
	return p | p.flipped()
}

// facts is what is known of each node of the original problem.
type facts struct {
	p      *problem.Problem
	system *interval.System
	// plain holds wherever the bounds and the linear rows do. Since those are
	// not rewritten, its signs and slopes can be relied on afterwards. implied
	// holds at the feasible points, which is enough for the size of a big M.
	plain, implied []interval.Interval
	infeasible     bool
	push           []push
	// total marks the nodes that are defined over all of plain, and nested
	// those that some smooth nonlinear operation depends on.
	total, nested []bool
}

func newFacts(p *problem.Problem) *facts {
	s := interval.NewSystem(p)
	f := &facts{p: p, system: s, implied: slices.Clone(s.Limits)}
	f.infeasible = !interval.NewPropagator(s).TightenAll(f.implied)
	f.findPlain()
	f.total, f.nested, f.push = make([]bool, len(s.Nodes)), make([]bool, len(s.Nodes)), make([]push, len(s.Nodes))
	for k := range s.Nodes {
		n := &s.Nodes[k]
		f.total[k] = !f.plain[k].IsEmpty() && interval.Total(n, f.plain) &&
			!slices.ContainsFunc(n.Args, func(a problem.Expr) bool { return !f.total[a] })
	}
	f.push[s.Objective] = down
	for i, row := range s.Rows {
		f.push[row] = f.rowPush(i)
	}
	for k := len(s.Nodes) - 1; k >= s.Columns; k-- {
		n := &s.Nodes[k]
		for i, a := range n.Args {
			f.push[a] |= f.push[k].through(f.slope(n, i))
			f.nested[a] = f.nested[a] || f.nested[k] || n.Op > problem.OpSum && n.Op < problem.OpMin
		}
	}
	return f
}

// findPlain tightens the bounds by the linear rows alone.
func (f *facts) findPlain() {
	linear := *f.p
	linear.Objectives, linear.Nonlinear, linear.Graph = nil, nil, nil
	linear.RowLower, linear.RowUpper = slices.Clone(f.p.RowLower), slices.Clone(f.p.RowUpper)
	for i, e := range f.p.Nonlinear {
		if e != problem.Zero {
			linear.RowLower[i], linear.RowUpper[i] = math.Inf(-1), math.Inf(1)
		}
	}
	s := interval.NewSystem(&linear)
	clear(s.Whole) // an NLP relaxation visits the points between
	box := slices.Clone(s.Limits)
	interval.NewPropagator(s).TightenAll(box)
	f.plain = slices.Repeat([]interval.Interval{interval.All()}, len(f.system.Nodes))
	copy(f.plain, box[:s.Columns])
	f.system.Spread(f.plain)
}

// rowPush returns the push on the body of row i.
func (f *facts) rowPush(i int) (p push) {
	if want, ok := f.logical(i); ok && want {
		return up
	} else if ok {
		return down
	}
	if f.p.RowUpper[i] < math.Inf(1) {
		p |= down
	}
	if f.p.RowLower[i] > math.Inf(-1) {
		p |= up
	}
	return p
}

// logical reports whether row i only says that a condition holds, or that it does not.
func (f *facts) logical(i int) (want, ok bool) {
	e := f.p.RowExpr(i)
	if index, _ := f.p.Rows.Row(i); len(index) > 0 || !isCondition(f.p.Graph, e) {
		return false, false
	}
	allowed := interval.Interval{Low: f.p.RowLower[i], High: f.p.RowUpper[i]}
	return allowed.Contains(1), allowed.Contains(0) != allowed.Contains(1)
}

// isCondition reports whether e is a condition, or chooses between conditions.
func isCondition(g *problem.Graph, e problem.Expr) bool {
	n := g.Node(e)
	if n.Op != problem.OpIf {
		return n.Op >= problem.OpLess
	}
	return !slices.ContainsFunc(n.Args[1:], func(a problem.Expr) bool {
		c, constant := g.Constant(a)
		return g.Node(a).Op < problem.OpLess && (!constant || c != 0 && c != 1)
	})
}

// slope returns a range whose sign is that of the slope of n in argument i.
func (f *facts) slope(n *problem.Node, i int) interval.Interval {
	box, rising := f.plain, interval.Point(1)
	switch n.Op {
	case problem.OpSum:
		return interval.Point(n.Coef[i])
	case problem.OpMul:
		return box[n.Args[1-i]]
	case problem.OpDiv:
		if bottom := box[n.Args[1]]; i == 0 {
			return bottom
		} else if !bottom.Contains(0) {
			return box[n.Args[0]].Neg()
		}
	case problem.OpIf:
		if i > 0 {
			return rising
		} else if f.total[n.Args[1]] && f.total[n.Args[2]] {
			return box[n.Args[1]].Sub(box[n.Args[2]])
		}
	case problem.OpLess, problem.OpLessEq:
		return interval.Point(float64(2*i - 1))
	case problem.OpNot:
		return rising.Neg()
	case problem.OpMin, problem.OpMax, problem.OpAnd, problem.OpOr:
		return rising
	case problem.OpEqual:
		// A condition that is compared with 0 is negated.
		if other := box[n.Args[1-i]]; other == interval.Point(0) && box[n.Args[i]].Low >= 0 {
			return rising.Neg()
		}
	default:
		if rounds(n) {
			return rising
		} else if interval.Unary(n) && interval.Total(n, box) {
			first, _ := interval.Derivatives(n, box[n.Args[0]])
			return first
		}
	}
	return interval.All()
}

func rounds(n *problem.Node) bool {
	return n.Op == problem.OpCall && len(n.Args) == 1 && slices.Contains([]string{"floor", "ceil", "round", "trunc"}, n.Func.Name)
}

// curved reports whether the problem has an operation that no rewriting makes linear.
func (f *facts) curved() bool {
	s := f.system
	switches := func(a problem.Expr) bool { return f.isSwitch(int(a)) || f.isSwitchSum(int(a)) }
	for k := s.Columns; k < len(s.Nodes); k++ {
		switch n := &s.Nodes[k]; {
		case n.Op == problem.OpMul && slices.ContainsFunc(n.Args, switches):
		case n.Op == problem.OpPowConst && n.Value > 0 && f.isSwitch(int(n.Args[0])):
		case n.Op > problem.OpSum && n.Op < problem.OpAbs && !rounds(n):
			return true
		}
	}
	return false
}

// isSwitch reports whether node k is always 0 or 1.
func (f *facts) isSwitch(k int) bool {
	return f.system.Whole[k] && f.plain[k].Within(interval.Interval{High: 1})
}

// isSwitchSum reports whether node k is a weighted sum of switches.
func (f *facts) isSwitchSum(k int) bool {
	n := &f.system.Nodes[k]
	return n.Op == problem.OpSum && !slices.ContainsFunc(n.Args, func(a problem.Expr) bool { return !f.isSwitch(int(a)) })
}
