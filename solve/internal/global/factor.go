package global

import (
	"math"
	"slices"

	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/solve/internal/interval"
	"github.com/amlet-lang/amlet/stdlib"
)

// factorer restates a problem in the operations that relax best. Every
// expression keeps its value wherever it was defined.
type factorer struct {
	q      *problem.Problem
	g      *problem.Graph
	convex bool
	// ranges holds what is known of the new expressions at feasible points.
	ranges map[problem.Expr]interval.Interval
}

// factor returns a problem with the columns and rows of p, and then rows that
// are identities: they follow from the others, but not in the relaxation.
// The box holds the feasible points of s, the system of p.
func factor(p *problem.Problem, s *interval.System, box []interval.Interval, isConvex bool) *problem.Problem {
	q := p.Clone()
	q.Graph = problem.NewGraph()
	f := &factorer{q: q, g: q.Graph, convex: isConvex, ranges: map[problem.Expr]interval.Interval{}}
	for j := range q.NumColumns() {
		q.Lower[j], q.Upper[j] = box[j].Low, box[j].High
	}
	built := make([]problem.Expr, len(s.Nodes))
	for k, n := range s.Nodes {
		if len(s.Parents[k]) == 0 && n.Op == problem.OpSum {
			continue
		}
		n.Args = slices.Clone(n.Args)
		for i, a := range n.Args {
			n.Args[i] = built[a]
		}
		built[k] = f.operation(n, box[k])
		f.ranges[built[k]] = box[k]
	}
	root := func(k int) (float64, []int32, []float64, problem.Expr) {
		n := s.Nodes[k]
		args := make([]problem.Expr, len(n.Args))
		for i, a := range n.Args {
			args[i] = built[a]
		}
		return f.g.Split(f.sum(f.g.Sum(n.Value, n.Coef, args)))
	}
	q.Rows, q.RowLower, q.RowUpper, q.Nonlinear = problem.Matrix{}, nil, nil, nil
	for i, k := range s.Rows {
		constant, index, value, nonlinear := root(k)
		q.AddRow(p.RowLower[i]-constant, p.RowUpper[i]-constant, index, value, nonlinear)
	}
	o := &q.Objectives[0]
	o.Constant, o.Index, o.Value, o.Nonlinear = root(s.Objective)
	return q
}

func (f *factorer) rangeOf(e problem.Expr) interval.Interval {
	if r, ok := f.ranges[e]; ok {
		return r
	}
	return interval.All()
}

// operation builds n, whose arguments are new expressions and whose range is r.
func (f *factorer) operation(n problem.Node, r interval.Interval) problem.Expr {
	g := f.g
	switch n.Op {
	case problem.OpVar:
		if r.IsPoint() {
			return g.Const(r.Low)
		}
	case problem.OpSum:
		return f.sum(g.Build(n))
	case problem.OpPow:
		if f.rangeOf(n.Args[0]).Low > 0 {
			return g.Call(stdlib.Lookup("exp", 1), g.Mul(n.Args[1], g.Call(stdlib.Lookup("log", 1), n.Args[0])))
		}
	case problem.OpMax, problem.OpMin:
		slopes := []float64{0, 1}
		if n.Op == problem.OpMin {
			slices.Reverse(slopes)
		}
		e := n.Args[0]
		for _, a := range n.Args[1:] {
			if _, constant := g.Constant(a); constant {
				a, e = e, a
			}
			e = g.Add(e, g.Piecewise(g.Sub(a, e), []float64{0}, slopes))
		}
		return e
	case problem.OpLess, problem.OpLessEq, problem.OpEqual:
		n.Args = []problem.Expr{g.Sub(n.Args[0], n.Args[1]), problem.Zero}
	}
	return g.Build(n)
}

func (f *factorer) sum(e problem.Expr) problem.Expr { _ = math.Pi; return e }
