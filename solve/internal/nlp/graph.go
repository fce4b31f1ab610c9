package nlp

import (
	"slices"

	"github.com/amlet-lang/amlet/compile/problem"
)

// roots returns the nonlinear parts of the rows and, last, of the objective.
func roots(p *problem.Problem) []problem.Expr {
	all := make([]problem.Expr, p.NumRows(), p.NumRows()+1)
	copy(all, p.Nonlinear)
	return append(all, p.Objectives[0].Nonlinear)
}

// walk calls enter once on each node of the rows and the objective, but goes on
// to a node's arguments only if enter returns true.
func walk(p *problem.Problem, enter func(problem.Node) bool) {
	if p.Graph == nil {
		return
	}
	reached := make([]bool, p.Graph.Len())
	for _, e := range roots(p) {
		reached[e] = true
	}
	for e, isReached := range slices.Backward(reached) {
		if n := p.Graph.Node(problem.Expr(e)); isReached && enter(n) {
			for _, a := range n.Args {
				reached[a] = true
			}
		}
	}
}

// uses reports whether a node of the rows or the objective is of some kind.
func uses(p *problem.Problem, kind func(problem.Node) bool) (found bool) {
	walk(p, func(n problem.Node) bool {
		found = found || kind(n)
		return !found
	})
	return found
}

// rewrite returns a copy q of p in which each node e has become replace(q, e,
// image), where image is e over the replacements of its arguments.
func rewrite(p *problem.Problem, replace func(q *problem.Problem, e, image problem.Expr) problem.Expr) *problem.Problem {
	q, images := p.Clone(), make([]problem.Expr, p.Graph.Len())
	for e := range problem.Expr(len(images)) {
		n, image := p.Graph.Node(e), e
		if slices.ContainsFunc(n.Args, func(a problem.Expr) bool { return images[a] != a }) {
			n.Args = slices.Clone(n.Args)
			for k, a := range n.Args {
				n.Args[k] = images[a]
			}
			image = q.Graph.Build(n)
		}
		images[e] = replace(q, e, image)
	}
	for i, e := range p.Nonlinear {
		q.Nonlinear[i] = images[e]
	}
	q.Objectives[0].Nonlinear = images[p.Objectives[0].Nonlinear]
	return q
}
