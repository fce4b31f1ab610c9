package nlp

import (
	"context"
	"math"
	"slices"

	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/solve/internal/engine"
	"github.com/amlet-lang/amlet/solve/internal/ipm"
	"github.com/amlet-lang/amlet/stdlib"
)

// domain says that the problem is undefined unless argument lies within an interval.
type domain struct {
	argument problem.Expr
	stdlib.Interval
}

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

// domains lists the domains of the functions that are evaluated at every point,
// and so not those in a branch of an if.
func domains(p *problem.Problem) (list []domain) {
	everything := stdlib.Interval{Low: math.Inf(-1), High: math.Inf(1)}
	walk(p, func(n problem.Node) bool {
		within := everything
		if n.Op == problem.OpCall {
			within = n.Func.Preimage(everything, everything)
		} else if n.Op == problem.OpPowConst && n.Value != math.Trunc(n.Value) {
			within.Low = 0
		}
		if within != everything {
			list = append(list, domain{n.Args[0], within})
		}
		return n.Op < problem.OpIf
	})
	return list
}

// enterDomains moves x well into every domain, by solving for a point where each
// argument lies in its interval. An argument that is itself undefined waits for
// a later round. It returns nil if it fails.
func (s *search) enterDomains(ctx context.Context, x []float64) []float64 {
	all := domains(s.p)
	arguments, values := make([]problem.Expr, len(all)), make([]float64, len(all))
	for k, d := range all {
		arguments[k] = d.argument
	}
	tape := problem.NewTape(s.p.Graph, problem.Zero, arguments)
	for range maxDomainRounds {
		tape.Eval(x, values)
		var ready []domain
		for k, d := range all {
			if !math.IsNaN(values[k]) {
				ready = append(ready, d)
			}
		}
		if x = s.pointWithin(ctx, ready, x); x == nil || len(ready) == len(all) {
			return x
		}
	}
	return nil
}

// pointWithin returns a point near x that is inside the domains by some margin, or nil.
func (s *search) pointWithin(ctx context.Context, list []domain, x []float64) []float64 {
	for _, margin := range []float64{nudgeRadius, 1e-5, 0} {
		q := &problem.Problem{Lower: s.p.Lower, Upper: s.p.Upper, Graph: s.p.Graph, Objectives: []problem.Objective{{}}}
		for _, d := range list {
			q.AddRow(d.Low+margin, d.High-margin, nil, nil, d.argument)
		}
		r := ipm.New(q).Solve(ctx, ipm.Options{Start: engine.Start{X: x}, MaxIterations: closeIterations})
		if s.iterations += r.Iterations; r.Status.HasPoint() {
			return r.X
		}
	}
	return nil
}
