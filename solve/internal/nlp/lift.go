package nlp

import (
	"math"
	"slices"

	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/solve/internal/engine"
)

// lift gives each long sum inside a nonlinear operation a column and an
// equation of its own, after those of p. One dense row then takes the place of
// a dense block of the Hessian. It returns p itself if there is no such sum.
func lift(p *problem.Problem) *problem.Problem {
	sums := longSums(p)
	if len(sums) == 0 {
		return p
	}
	return rewrite(p, func(q *problem.Problem, e, image problem.Expr) problem.Expr {
		if _, found := slices.BinarySearch(sums, e); !found {
			return image
		}
		return standIn(q, image, math.Inf(-1), math.Inf(1))
	})
}

// standIn adds to q a column with these bounds, and an equation that ties it to e.
func standIn(q *problem.Problem, e problem.Expr, lower, upper float64) problem.Expr {
	column := q.Graph.Var(q.AddColumn(lower, upper, false))
	constant, index, value, nonlinear := q.Graph.Split(q.Graph.Sub(e, column))
	q.AddRow(-constant, -constant, index, value, nonlinear)
	return column
}

// trim cuts the result of a problem with further rows and columns back to those of p.
func trim(r *engine.Result, p *problem.Problem) {
	cut := func(v []float64, size int) []float64 { return v[:min(len(v), size)] }
	r.X, r.ReducedCosts, r.Duals = cut(r.X, p.NumColumns()), cut(r.ReducedCosts, p.NumColumns()), cut(r.Duals, p.NumRows())
}

// longSums lists, in ascending order, the sums that are worth lifting.
func longSums(p *problem.Problem) []problem.Expr {
	var candidates []problem.Expr
	walk(p, func(n problem.Node) bool {
		if n.Op >= problem.OpMul && n.Op <= problem.OpCall {
			for _, a := range n.Args {
				if sum := longPart(p.Graph, a); sum != problem.Zero {
					candidates = append(candidates, sum)
				}
			}
		}
		return n.Op < problem.OpIf
	})
	if len(candidates) == 0 {
		return nil
	}
	slices.Sort(candidates)
	candidates = slices.Compact(candidates)
	start, _ := problem.NewTape(p.Graph, problem.Zero, candidates).JacobianPattern()
	var sums []problem.Expr
	for k, e := range candidates {
		// Lifting a linear sum leaves the Newton steps as they are, but lifting another does not.
		curved := slices.ContainsFunc(p.Graph.Node(e).Args, func(a problem.Expr) bool { return p.Graph.Node(a).Op != problem.OpVar })
		if !curved || start[k+1]-start[k] >= longCurvedSum {
			sums = append(sums, e)
		}
	}
	return sums
}

// longPart returns e if it is a long sum, or else a long sum that e adds to, or Zero.
func longPart(g *problem.Graph, e problem.Expr) problem.Expr {
	long := func(a problem.Expr) bool { n := g.Node(a); return n.Op == problem.OpSum && len(n.Args) >= longSum }
	if long(e) {
		return e
	}
	if n := g.Node(e); n.Op == problem.OpSum {
		if k := slices.IndexFunc(n.Args, long); k >= 0 {
			return n.Args[k]
		}
	}
	return problem.Zero
}
