package nlp

import (
	"math"
	"slices"
	"sort"

	"github.com/amlet-lang/amlet/compile/problem"
)

// piece is the smooth problem that is left when every kink and comparison is held
// to one of its branches. Further rows, the walls, keep it where those branches apply.
type piece struct {
	*problem.Problem
	branches map[problem.Expr]int
	walls    []wall

	from   *problem.Graph
	values *problem.Tape // of the original, at the point that settles unchosen branches
	copies map[problem.Expr]problem.Expr
}

// wall is a row beyond which a node takes another branch.
type wall struct {
	node   problem.Expr
	beyond int
}

// newPiece returns the piece of p with these branches, and elsewhere those taken at x.
func newPiece(p *problem.Problem, x []float64, branches map[problem.Expr]int) *piece {
	all := roots(p)
	c := &piece{
		Problem: p.Clone(), branches: branches, from: p.Graph,
		values: problem.NewTape(p.Graph, problem.Zero, all), copies: map[problem.Expr]problem.Expr{},
	}
	c.values.Eval(x, make([]float64, len(all)))
	for i, e := range p.Nonlinear {
		e = c.smooth(e) // may add walls, and so move c.Nonlinear
		c.Nonlinear[i] = e
	}
	c.Objectives[0].Nonlinear = c.smooth(p.Objectives[0].Nonlinear)
	return c
}

// smooth returns e as it is within the piece.
func (c *piece) smooth(e problem.Expr) problem.Expr {
	result, known := c.copies[e]
	if !known {
		result = c.resolve(e, c.from.Node(e))
		c.copies[e] = result
	}
	return result
}

func (c *piece) resolve(e problem.Expr, n problem.Node) problem.Expr {
	g := c.Graph
	switch {
	case n.Op <= problem.OpVar:
		return e
	case n.Op == problem.OpIf:
		if c.smooth(n.Args[0]) != problem.Zero {
			return c.smooth(n.Args[1])
		}
		return c.smooth(n.Args[2])
	case n.Op == problem.OpEqual, n.Op >= problem.OpLess && math.IsNaN(c.values.Value(e)):
		// An equality fails all round any point, and an undefined condition is one that does not matter.
		return problem.Zero
	}
	first := c.values.Value(n.Args[0])
	original := n.Args
	n.Args = make([]problem.Expr, len(original))
	for k, a := range original {
		n.Args[k] = c.smooth(a)
	}
	switch n.Op {
	case problem.OpAbs:
		return c.segment(e, n.Args[0], first, []float64{0}, []float64{-1, 1})
	case problem.OpPiecewise:
		return c.segment(e, n.Args[0], first, n.Coef[:len(n.Coef)/2], n.Coef[len(n.Coef)/2:])
	case problem.OpMin, problem.OpMax:
		taken := slices.IndexFunc(original, func(a problem.Expr) bool { return c.values.Value(a) == c.values.Value(e) })
		return c.extreme(e, n, c.branch(e, max(taken, 0)))
	case problem.OpLess, problem.OpLessEq:
		holds := c.branch(e, int(c.values.Value(e)))
		c.addWall(g.Sub(n.Args[holds], n.Args[1-holds]), jumpMargin*max(1, math.Abs(first)), wall{e, 1 - holds})
		return g.Const(float64(holds))
	}
	return g.Build(n)
}

// branch returns the branch chosen for e, which is taken if none has been.
func (c *piece) branch(e problem.Expr, taken int) int {
	if _, chosen := c.branches[e]; !chosen {
		c.branches[e] = taken
	}
	return c.branches[e]
}

// addWall requires that e >= least.
func (c *piece) addWall(e problem.Expr, least float64, w wall) {
	constant, index, value, nonlinear := c.Graph.Split(e)
	c.AddRow(least-constant, math.Inf(1), index, value, nonlinear)
	c.walls = append(c.walls, w)
}

// segment resolves a piecewise-linear function of a, whose value is now at.
func (c *piece) segment(e, a problem.Expr, at float64, breaks, slopes []float64) problem.Expr {
	g := c.Graph
	k := c.branch(e, min(sort.SearchFloat64s(breaks, at), len(breaks)))
	if k > 0 {
		c.addWall(a, breaks[k-1], wall{e, k - 1})
	}
	if k < len(breaks) {
		c.addWall(g.Scale(-1, a), -breaks[k], wall{e, k + 1})
	}
	corner := g.Const(breaks[max(k-1, 0)])
	return g.Add(g.Piecewise(corner, breaks, slopes), g.Scale(slopes[k], g.Sub(a, corner)))
}

// extreme resolves a min or a max to its k-th argument.
func (c *piece) extreme(e problem.Expr, n problem.Node, k int) problem.Expr {
	for other, a := range n.Args {
		lead := c.Graph.Sub(a, n.Args[k])
		if n.Op == problem.OpMax {
			lead = c.Graph.Scale(-1, lead)
		}
		if other != k {
			c.addWall(lead, 0, wall{e, other})
		}
	}
	return n.Args[k]
}
