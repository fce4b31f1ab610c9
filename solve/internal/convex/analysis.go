package convex

import (
	"math"
	"slices"

	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/solve/internal/interval"
)

// Curvature is a set of the two properties Convex and Concave. Each includes
// that the points at which the function is defined form a convex set.
type Curvature uint8

// The curvatures.
const (
	Unknown Curvature = 0
	Convex  Curvature = 1
	Concave Curvature = 2
	Affine            = Convex | Concave
)

// times returns the curvature of a multiple of the function.
func (c Curvature) times(factor float64) Curvature {
	if factor < 0 {
		return c&Convex<<1 | c&Concave>>1
	}
	return c
}

// bending returns the curvature that a range of second derivatives shows.
func bending(second interval.Interval) (c Curvature) {
	if second.Low >= 0 {
		c |= Convex
	}
	if second.High <= 0 {
		c |= Concave
	}
	return c
}

// Analysis finds the curvature of a system's nodes, as functions of its columns,
// over a convex set that holds every feasible point. It applies the composition
// rules of Boyd and Vandenberghe's Convex Optimization, chapter 3, with signs
// and slopes taken from intervals. It serves one goroutine.
type Analysis struct {
	system *interval.System
	nodes  []problem.Node
	box    []interval.Interval
	affine []bool
	source []int

	plain, logarithm memo
}

// memo remembers a curvature for each node.
type memo map[int]Curvature

func (m memo) get(k int, find func(int) Curvature) Curvature {
	c, ok := m[k]
	if !ok {
		c = find(k)
		m[k] = c
	}
	return c
}

// NewAnalysis prepares to analyse s, given a box that holds its feasible points.
func NewAnalysis(s *interval.System, box []interval.Interval) *Analysis {
	box = slices.Clone(box)
	s.Spread(box)
	return &Analysis{
		system: s, nodes: s.Nodes, box: box, affine: s.Affine(), source: s.Sources(),
		plain: memo{}, logarithm: memo{},
	}
}

// Is reports whether node k is proven to have a curvature.
func (a *Analysis) Is(k int, want Curvature) bool {
	return want == Unknown || a.Curvature(k)&want == want
}

// Curvature returns what can be proven of node k.
func (a *Analysis) Curvature(k int) Curvature {
	if a.affine[k] {
		return Affine
	}
	return a.plain.get(k, a.analyse)
}

// Composed reports whether the curvature of node k follows from that of its arguments.
func (a *Analysis) Composed(k int) bool { return a.affine[k] || a.compose(k, a.Curvature) != Unknown }

func (a *Analysis) analyse(k int) Curvature {
	if a.box[k].IsEmpty() {
		return Unknown
	}
	if c := a.compose(k, a.Curvature); c != Unknown {
		return c
	}
	var c Curvature
	switch n := &a.nodes[k]; {
	case n.Op == problem.OpSum:
		c = a.byHessian(k)
	case calls(n, "log", "log2", "log10"):
		c = a.logCurvature(int(n.Args[0]))
	case n.Op == problem.OpMul:
		c = a.byHessian(k) | a.perspective(int(n.Args[0]), int(n.Args[1])) | a.perspective(int(n.Args[1]), int(n.Args[0]))
	case n.Op == problem.OpDiv:
		c = a.fraction(int(n.Args[0]), int(n.Args[1]))
	}
	if c == Unknown {
		c = a.monomial(k) | a.logOfParts(k)&Convex
	}
	if c == Unknown && a.source[k] != k {
		c = a.byCurve(k)
	}
	return c
}

func calls(n *problem.Node, names ...string) bool {
	return n.Op == problem.OpCall && slices.Contains(names, n.Func.Name)
}

// compose applies the rules for sums, extremes and functions of one argument.
func (a *Analysis) compose(k int, of func(int) Curvature) Curvature {
	n, c := &a.nodes[k], Affine
	switch {
	case n.Op == problem.OpConst:
	case n.Op == problem.OpSum:
		for i := 0; i < len(n.Args) && c != Unknown; i++ {
			c &= of(int(n.Args[i])).times(n.Coef[i])
		}
	case n.Op == problem.OpMax || n.Op == problem.OpMin:
		if c = Convex; n.Op == problem.OpMin {
			c = Concave
		}
		for _, arg := range n.Args {
			c &= of(int(arg))
		}
	case interval.Unary(n):
		inner := of(int(n.Args[0]))
		first, second := interval.Derivatives(n, a.box[n.Args[0]])
		c = chain(first, bending(second), inner) & a.keepsDomain(n, inner)
	case n.Op == problem.OpMul:
		c = Unknown
		for i, arg := range n.Args {
			if fixed := a.box[arg]; fixed.IsPoint() && a.affine[arg] {
				c |= of(int(n.Args[1-i])).times(fixed.Low)
			}
		}
	case n.Op == problem.OpDiv && a.box[n.Args[1]].IsPoint() && a.affine[n.Args[1]]:
		c = of(int(n.Args[0])).times(a.box[n.Args[1]].Low)
	case n.Op == problem.OpPow && a.box[n.Args[0]].IsPoint() && a.box[n.Args[0]].Low > 0:
		c = of(int(n.Args[1])).times(a.box[n.Args[0]].Low-1) & Convex
	default:
		c = Unknown
	}
	return c
}

// chain returns the curvature of f(g), from the slopes and curvature of f and that of g.
func chain(slope interval.Interval, outer, inner Curvature) Curvature {
	switch {
	case inner == Affine:
		return outer
	case slope.Low >= 0:
		return outer & inner
	case slope.High <= 0:
		return outer & inner.times(-1)
	}
	return Unknown
}

// keepsDomain returns Affine if a function of one argument is defined on a
// convex set, and Unknown otherwise. The set where g >= 0 is convex only if g
// is concave, so (x^2 - 1)^1.5 is not convex.
func (a *Analysis) keepsDomain(n *problem.Node, inner Curvature) Curvature {
	if inner == Affine || interval.Total(n, a.box) {
		return Affine
	}
	x := a.box[n.Args[0]]
	upward := n.Op == problem.OpPowConst && (x.Low >= 0 || n.Value != math.Trunc(n.Value)) ||
		calls(n, "sqrt", "log", "log2", "log10", "log1p", "xlogx", "acosh")
	if upward && inner == Concave {
		return Affine
	}
	return Unknown
}

// curveSplits is how many times an interval is halved in search of the sign of
// a second derivative.
const curveSplits = 7

// byCurve bounds the derivatives of a function of one node, piece by piece.
func (a *Analysis) byCurve(k int) Curvature {
	curve := a.system.Curve(k, a.source[k])
	x, inner := a.box[curve.Source], a.Curvature(curve.Source)
	if inner == Unknown || inner != Affine && !curve.Total(x) {
		return Unknown
	}
	slope, outer := interval.Empty(), Affine
	var visit func(x interval.Interval, depth int)
	visit = func(x interval.Interval, depth int) {
		jet := curve.Jet(x)
		if bending(jet.Second) == Unknown && depth < curveSplits && x.Bounded() {
			// The halves overlap, so that no pole can hide between them.
			overlap := x.Width() / 64
			if visit(interval.Interval{Low: x.Low, High: x.Middle() + overlap}, depth+1); outer != Unknown {
				visit(interval.Interval{Low: x.Middle() - overlap, High: x.High}, depth+1)
			}
			return
		}
		slope, outer = slope.Hull(jet.First), outer&bending(jet.Second)
	}
	visit(x, 0)
	return chain(slope, outer, inner)
}
