package problem

import (
	"math"
	"slices"
)

// Abs returns |a|.
func (g *Graph) Abs(a Expr) Expr {
	c, a := g.factor(a)
	if g.nodes[a].Op != OpAbs {
		a = g.fold(Node{Op: OpAbs, Args: []Expr{a}})
	}
	return g.Scale(math.Abs(c), a)
}

// Min returns the least of args, which is infinity if there are none.
func (g *Graph) Min(args ...Expr) Expr { return g.extreme(OpMin, args) }

// Max returns the greatest of args, which is minus infinity if there are none.
func (g *Graph) Max(args ...Expr) Expr { return g.extreme(OpMax, args) }

func (g *Graph) extreme(op Op, args []Expr) Expr {
	neutral, pick := math.Inf(1), math.Min
	if op == OpMax {
		neutral, pick = math.Inf(-1), math.Max
	}
	bound, rest := neutral, []Expr(nil)
	for _, a := range g.splice(op, args) {
		if c, ok := g.Constant(a); ok {
			bound = pick(bound, c)
		} else {
			rest = append(rest, a)
		}
	}
	if bound != neutral || len(rest) == 0 {
		rest = append(rest, g.Const(bound))
	}
	return g.unordered(op, rest)
}

// splice replaces each of args that is a short op by its own arguments.
func (g *Graph) splice(op Op, args []Expr) []Expr {
	all := make([]Expr, 0, len(args))
	for _, a := range args {
		if n := &g.nodes[a]; n.Op == op && len(n.Args) <= inlineTerms {
			all = append(all, n.Args...)
		} else {
			all = append(all, a)
		}
	}
	return all
}

// unordered adds an op to which the order and the repeats of args mean nothing.
func (g *Graph) unordered(op Op, args []Expr) Expr {
	slices.Sort(args)
	if args = slices.Compact(args); len(args) == 1 {
		return args[0]
	}
	return g.intern(Node{Op: op, Args: args})
}

// Piecewise returns the continuous function of a that is 0 at 0, and has
// slopes[k] up to breaks[k] and the last slope from there on. The breaks must
// not fall, and there must be one more slope than breaks.
func (g *Graph) Piecewise(a Expr, breaks, slopes []float64) Expr {
	at, slope := []float64(nil), []float64{slopes[0]}
	for k, b := range breaks {
		if math.IsInf(b, 1) {
			break
		}
		if last := len(at) - 1; last >= 0 && at[last] == b {
			at, slope = at[:last], slope[:last+1]
		}
		if next := slopes[k+1]; math.IsInf(b, -1) {
			slope[0] = next
		} else if next != slope[len(at)] {
			at, slope = append(at, b), append(slope, next)
		}
	}
	if len(at) == 0 {
		return g.Scale(slope[0], a)
	}
	return g.fold(Node{Op: OpPiecewise, Args: []Expr{a}, Coef: append(at, slope...)})
}

// If returns then where condition holds, and otherwise elsewhere. Here and in
// [Graph.And], [Graph.Or] and [Graph.Not], a number holds if it is not 0.
func (g *Graph) If(condition, then, otherwise Expr) Expr {
	condition = g.condition(condition)
	if c, ok := g.Constant(condition); ok {
		if c != 0 {
			return then
		}
		return otherwise
	}
	if n := &g.nodes[condition]; n.Op == OpNot {
		condition, then, otherwise = n.Args[0], otherwise, then
	}
	return g.intern(Node{Op: OpIf, Args: []Expr{condition, then, otherwise}})
}

// condition returns an expression that is 1 where e is not 0, and 0 elsewhere.
func (g *Graph) condition(e Expr) Expr {
	if g.nodes[e].Op >= OpLess {
		return e
	}
	return g.fold(Node{Op: OpNot, Args: []Expr{g.Equal(e, Zero)}})
}

// Less returns the condition a < b.
func (g *Graph) Less(a, b Expr) Expr { return g.fold(Node{Op: OpLess, Args: []Expr{a, b}}) }

// LessEq returns the condition a <= b.
func (g *Graph) LessEq(a, b Expr) Expr { return g.fold(Node{Op: OpLessEq, Args: []Expr{a, b}}) }

// Equal returns the condition a = b.
func (g *Graph) Equal(a, b Expr) Expr { return g.fold(Node{Op: OpEqual, Args: []Expr{a, b}}) }

// And returns the condition that all of args hold.
func (g *Graph) And(args ...Expr) Expr { return g.connect(OpAnd, args) }

// Or returns the condition that one of args holds.
func (g *Graph) Or(args ...Expr) Expr { return g.connect(OpOr, args) }

func (g *Graph) connect(op Op, args []Expr) Expr {
	neutral, rest := truth(op == OpAnd), []Expr(nil)
	for _, a := range g.splice(op, args) {
		a = g.condition(a)
		if c, ok := g.Constant(a); !ok {
			rest = append(rest, a)
		} else if c != neutral {
			return a
		}
	}
	if len(rest) == 0 {
		return g.Const(neutral)
	}
	return g.unordered(op, rest)
}

// Not returns the condition that a does not hold.
func (g *Graph) Not(a Expr) Expr {
	a = g.condition(a)
	if n := &g.nodes[a]; n.Op == OpNot {
		return n.Args[0]
	}
	return g.fold(Node{Op: OpNot, Args: []Expr{a}})
}
