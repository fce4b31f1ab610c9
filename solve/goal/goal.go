// Package goal solves problems that have several objectives. Each method turns
// the problem into a series of problems with one objective, and hands them to
// a [Solver].
//
// Inside the package every objective is a cost: its value, negated if it is
// maximized. A run is one call of [Solve]; a chain is a series of solves in
// which each keeps what those before it won; a walk searches for a front.
package goal

import (
	"context"
	"errors"

	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/solve"
)

// Solver optimizes the first objective of a problem, as [solve.Solve] does. It
// must be safe for concurrent use.
type Solver func(ctx context.Context, p *problem.Problem, opt solve.Options) (*solve.Result, error)

// Check reports the first fault in spec that shows without solving, as a [*SpecError].
func Check(p *problem.Problem, spec Spec) error {
	_, err := newPlan(p, spec)
	return err
}

// Solve applies the method of spec to p, which it leaves as it is. The error
// is a [*SpecError] or one that the solver returned.
//
// The result's Objective is the first objective's value (lexicographic), the
// weighted sum in the first objective's sense (weighted), the shortfall of the
// first priority (goal), alpha (fuzzy), the sum of deviations (multichoice) or
// NaN (pareto). Its Status is the weakest that any subproblem had.
//
// If ctx has a deadline, the subproblems share the time, so that a hard one
// does not starve those after it.
func Solve(ctx context.Context, p *problem.Problem, spec Spec, solver Solver, opt solve.Options) (*Result, error) {
	plan, err := newPlan(p, spec)
	if err != nil {
		return nil, err
	}
	r := newRun(p, plan, solver, opt)
	var none *noPoint
	if err := plan.method.solve(ctx, r); errors.As(err, &none) {
		r.fail(none.result)
	} else if err != nil {
		return nil, err
	}
	return r.report(), nil
}

// method is a row of the table of methods.
type method struct {
	solve func(context.Context, *run) error
	// each lists the attributes of an objective, and whole those of the method.
	// One that is in both may be given once for all objectives.
	each, whole []string
	// check, if not nil, finds the faults that are the method's own.
	check func(*plan) error
}

func methodNamed(name string) (method, bool) {
	switch name {
	case Lexicographic:
		return method{lexicographic, []string{reltol, abstol}, []string{reltol, abstol}, nil}, true
	case Weighted:
		return method{weighted, []string{weight, best, worst}, []string{normalize}, checkWeighted}, true
	case Goal:
		return method{targets, []string{target, priority, weight, best, worst}, []string{minmax, normalize}, checkTargets}, true
	case Fuzzy:
		return method{fuzzy, []string{best, worst, weight}, nil, (*plan).checkSomeWeight}, true
	case Multichoice:
		return method{multichoice, []string{best, worst, weight, bestweight}, nil, checkMultichoice}, true
	case Pareto:
		return method{pareto, []string{best, worst, step, points}, []string{points}, checkPareto}, true
	}
	return method{}, false
}
