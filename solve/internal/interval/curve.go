package interval

import (
	"math"
	"slices"
	"strings"

	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/stdlib"
)

// Jet holds the ranges of a function of one number and of its first two
// derivatives. A kink counts as an infinite second derivative, and a jump or
// pole within the interval makes both derivatives unbounded.
type Jet struct {
	Value, First, Second Interval
}

// Unary reports whether n is a nonlinear function of one argument.
func Unary(n *problem.Node) bool {
	return len(n.Args) == 1 && n.Op > problem.OpSum && n.Op < problem.OpIf
}

// Derivatives returns the ranges over x of the derivatives of a [Unary] node.
func Derivatives(n *problem.Node, x Interval) (first, second Interval) {
	switch n.Op {
	case problem.OpCall:
		f, s := n.Func.DerivativeRanges(stdlib.Interval(x))
		first, second = Interval(f), Interval(s)
	case problem.OpPowConst:
		p := n.Value
		if p != math.Trunc(p) {
			x = x.Meet(AtLeast(0))
		}
		if p < 0 && x.Low < 0 && 0 < x.High {
			return All(), All()
		}
		first, second = x.Pow(p-1), x.Pow(p-2)
		if !first.IsEmpty() && !second.IsEmpty() {
			first, second = first.Scale(p), second.Scale(p).Scale(p-1)
		}
	case problem.OpAbs:
		return kinked(&problem.Node{Coef: []float64{0, -1, 1}}, x)
	default:
		return kinked(n, x)
	}
	if first.IsEmpty() || second.IsEmpty() {
		return All(), All()
	}
	return first, second
}

// Gradient returns the ranges of the two partial derivatives of a power or an
// angle over a box of its arguments. They are unbounded where it may not be
// smooth, and for any other operation.
func Gradient(n *problem.Node, a, b Interval) (da, db Interval) {
	switch {
	case n.Op == problem.OpPow && a.Low > 0:
		v, log := power(a, b), stdlib.Lookup("log", 1).Range(stdlib.Interval(a), stdlib.Interval{})
		return v.Mul(b).Div(a), v.Mul(Interval(log))
	case n.Op == problem.OpCall && strings.HasPrefix(n.Func.Name, "atan") && (b.Low > 0 || !a.Contains(0)):
		radius := a.Pow(2).Add(b.Pow(2))
		return b.Div(radius), a.Neg().Div(radius)
	}
	return All(), All()
}

func kinked(n *problem.Node, x Interval) (first, second Interval) {
	first = Empty()
	last := math.NaN()
	for piece := range Pieces(n, x) {
		if piece.Slope > last {
			second.High = math.Inf(1)
		} else if piece.Slope < last {
			second.Low = math.Inf(-1)
		}
		first, last = first.Hull(Point(piece.Slope)), piece.Slope
	}
	return first, second
}

// Curve is a node as a function of one node below it. It serves one goroutine.
type Curve struct {
	// Source is the node that the curve is a function of.
	Source int

	steps         []problem.Node // the first stands for the source
	value         []Interval
	first, second []Interval
}

// longestCurve is the most operations that a curve may hold.
const longestCurve = 100

// Sources returns, for each node, the lowest node of which it is a function by
// way of sums, products, quotients and smooth unary operations. That is the
// node itself if there is none below it.
func (s *System) Sources() []int {
	source, length := make([]int, len(s.Nodes)), make([]int, len(s.Nodes))
	for k := range s.Nodes {
		n := &s.Nodes[k]
		source[k] = k
		smooth := n.Op >= problem.OpSum && n.Op <= problem.OpPowConst || n.Op == problem.OpCall && Unary(n)
		if !smooth || len(n.Args) == 0 {
			continue
		}
		common, steps := source[n.Args[0]], 1
		for _, a := range n.Args {
			if steps += length[a]; source[a] != common {
				common = k
			}
		}
		if common != k && steps <= longestCurve {
			source[k], length[k] = common, steps
		}
	}
	return source
}

// Curve returns node k as a function of source, which is either its argument
// if it is [Unary], or its entry in [System.Sources].
func (s *System) Curve(k, source int) *Curve {
	c := &Curve{Source: source, steps: []problem.Node{{Op: problem.OpVar}}}
	place := map[problem.Expr]problem.Expr{problem.Expr(source): 0}
	var visit func(e problem.Expr) problem.Expr
	visit = func(e problem.Expr) problem.Expr {
		if _, ok := place[e]; !ok {
			n := s.Nodes[e]
			n.Args = slices.Clone(n.Args)
			for i, a := range n.Args {
				n.Args[i] = visit(a)
			}
			place[e], c.steps = problem.Expr(len(c.steps)), append(c.steps, n)
		}
		return place[e]
	}
	visit(problem.Expr(k))
	n := len(c.steps)
	c.value, c.first, c.second = make([]Interval, n), make([]Interval, n), make([]Interval, n)
	return c
}

// Range returns the values over the part of x where the curve is defined.
func (c *Curve) Range(x Interval) Interval {
	c.value[0] = x
	for k := 1; k < len(c.steps); k++ {
		c.value[k] = Forward(&c.steps[k], c.value)
	}
	return c.value[len(c.steps)-1]
}

// Jet differentiates the curve over x by the chain rule. The derivatives are
// unbounded if an operation other than one on the source itself may leave its
// domain, since the curve may then have a hole.
func (c *Curve) Jet(x Interval) Jet {
	unknown := Jet{c.Range(x), All(), All()}
	if unknown.Value.IsEmpty() {
		return unknown
	}
	v, d, dd := c.value, c.first, c.second
	d[0], dd[0] = Point(1), Point(0)
	for k := 1; k < len(c.steps); k++ {
		n := &c.steps[k]
		a, b := n.Args[0], n.Args[len(n.Args)-1]
		switch {
		case n.Op == problem.OpSum:
			d[k], dd[k] = Point(0), Point(0)
			for i, arg := range n.Args {
				d[k], dd[k] = d[k].Add(d[arg].Scale(n.Coef[i])), dd[k].Add(dd[arg].Scale(n.Coef[i]))
			}
		case n.Op == problem.OpMul:
			d[k] = d[a].Mul(v[b]).Add(v[a].Mul(d[b]))
			dd[k] = dd[a].Mul(v[b]).Add(d[a].Mul(d[b]).Scale(2)).Add(v[a].Mul(dd[b]))
		case n.Op != problem.OpDiv && a == 0:
			d[k], dd[k] = Derivatives(n, x)
		case !Total(n, v):
			return unknown
		case n.Op == problem.OpDiv:
			d[k] = d[a].Sub(v[k].Mul(d[b])).Div(v[b])
			dd[k] = dd[a].Sub(d[k].Mul(d[b]).Scale(2)).Sub(v[k].Mul(dd[b])).Div(v[b])
		default:
			first, second := Derivatives(n, v[a])
			d[k], dd[k] = first.Mul(d[a]), second.Mul(d[a].Pow(2)).Add(first.Mul(dd[a]))
		}
	}
	last := len(c.steps) - 1
	return Jet{v[last], d[last], dd[last]}
}

// Total reports whether the curve is surely defined over all of x.
func (c *Curve) Total(x Interval) bool {
	c.Range(x)
	return !slices.ContainsFunc(c.steps, func(n problem.Node) bool { return !Total(&n, c.value) })
}

// Len returns the number of nodes in the curve, with its source.
func (c *Curve) Len() int { return len(c.steps) }
