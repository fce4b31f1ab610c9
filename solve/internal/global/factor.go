package global

import (
	"slices"

	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/solve/internal/interval"
	"github.com/amlet-lang/amlet/stdlib"
)

// factorer restates a problem in the operations that relax best. Every
// expression keeps its value at the feasible points.
type factorer struct {
	q      *problem.Problem
	g      *problem.Graph
	convex bool
	// ranges holds what is known of the new expressions at feasible points.
	ranges []interval.Interval
	// products holds the nonlinear monomials by key, and order lists them as they came.
	products map[string]problem.Expr
	order    []problem.Expr
	// diagonalized marks the bases of the quadratic forms that were.
	diagonalized map[problem.Expr]bool
	// identities are expressions that are 0 at every feasible point.
	identities []problem.Expr
}

// factor returns a problem with the columns and rows of p, and then identities:
// rows with no bounds that are 0 at every feasible point, but that a relaxation
// must be told so. The box holds the feasible points of s, the system of p.
func factor(p *problem.Problem, s *interval.System, box []interval.Interval, isConvex bool) *problem.Problem {
	q := p.Clone()
	q.Graph = problem.NewGraph()
	f := &factorer{q: q, g: q.Graph, convex: isConvex, products: map[string]problem.Expr{}, diagonalized: map[problem.Expr]bool{}}
	for j := range q.NumColumns() {
		q.Lower[j], q.Upper[j] = box[j].Low, box[j].High
	}
	built := make([]problem.Expr, len(s.Nodes))
	for k, n := range s.Nodes {
		n.Args = slices.Clone(n.Args)
		for i, a := range n.Args {
			n.Args[i] = built[a]
		}
		built[k] = f.operation(n, box[k])
		if r := f.rangeOf(built[k]).Meet(box[k]); !r.IsEmpty() && !s.Guarded {
			f.ranges[built[k]] = r
		}
	}
	q.Rows, q.RowLower, q.RowUpper, q.Nonlinear = problem.Matrix{}, nil, nil, nil
	rows := make([]problem.Expr, len(s.Rows))
	for i, k := range s.Rows {
		rows[i] = built[k]
		f.addRow(rows[i], interval.Interval{Low: p.RowLower[i], High: p.RowUpper[i]})
	}
	o := &q.Objectives[0]
	o.Constant, o.Index, o.Value, o.Nonlinear = f.g.Split(built[s.Objective])
	if s.Guarded || isConvex {
		return q // an identity would need its parts defined, or would not pay
	}
	f.addLogarithms(append(rows, built[s.Objective]))
	f.addMultiples(rows)
	for _, e := range f.identities {
		if _, constant := f.g.Constant(e); !constant {
			f.addRow(e, interval.All())
		}
	}
	return q
}

// addRow adds the row that e lies in r. The constant of a free row stays in its expression.
func (f *factorer) addRow(e problem.Expr, r interval.Interval) {
	constant, index, value, nonlinear := f.g.Split(e)
	if r == interval.All() {
		nonlinear = f.g.Add(nonlinear, f.g.Const(constant))
	}
	f.q.AddRow(r.Low-constant, r.High-constant, index, value, nonlinear)
}

// equate records that two expressions are equal.
func (f *factorer) equate(a, b problem.Expr) { f.identities = append(f.identities, f.g.Sub(a, b)) }

func (f *factorer) rangeOf(e problem.Expr) interval.Interval {
	for next := problem.Expr(len(f.ranges)); next <= e; next++ {
		n := f.g.Node(next)
		r := interval.Forward(&n, f.ranges)
		if n.Op == problem.OpVar {
			r = interval.Interval{Low: f.q.Lower[n.Column], High: f.q.Upper[n.Column]}
		}
		f.ranges = append(f.ranges, r)
	}
	return f.ranges[e]
}

func (f *factorer) call(name string, a problem.Expr) problem.Expr {
	return f.g.Call(stdlib.Lookup(name, 1), a)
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
		return f.polynomial(g.Build(n))
	case problem.OpMul, problem.OpDiv, problem.OpPowConst:
		return f.canonical(g.Build(n))
	case problem.OpPow:
		if _, constant := g.Constant(n.Args[1]); !constant && f.rangeOf(n.Args[0]).Low > 0 {
			return f.call("exp", g.Mul(n.Args[1], f.call("log", n.Args[0])))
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

// asSum writes e as a constant plus terms.
func (f *factorer) asSum(e problem.Expr) problem.Node {
	if n := f.g.Node(e); n.Op == problem.OpSum || n.Op == problem.OpConst {
		return n
	}
	return problem.Node{Op: problem.OpSum, Args: []problem.Expr{e}, Coef: []float64{1}}
}
