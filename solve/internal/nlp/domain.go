package nlp

import (
	"context"
	"math"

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

// argumentsAt returns the value at x of each domain's argument.
func argumentsAt(p *problem.Problem, list []domain, x []float64) []float64 {
	arguments, values := make([]problem.Expr, len(list)), make([]float64, len(list))
	for k, d := range list {
		arguments[k] = d.argument
	}
	problem.NewTape(p.Graph, problem.Zero, arguments).Eval(x, values)
	return values
}

// enterDomains moves x well into every domain, by solving for a point where each
// argument lies in its interval. An argument that is itself undefined waits for
// a later round. It returns nil if it fails.
func (s *search) enterDomains(ctx context.Context, x []float64) []float64 {
	all := domains(s.p)
	for range maxDomainRounds {
		values := argumentsAt(s.p, all, x)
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
