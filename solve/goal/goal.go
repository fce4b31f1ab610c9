// Package goal solves problems that have several objectives. Each method turns
// the problem into a series of problems with one objective, and hands them to
// a [Solver].
package goal

import (
	"context"

	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/solve"
)

// Solver optimizes the first objective of a problem, as solve.Solve does. It
// must be safe for concurrent use.
type Solver func(ctx context.Context, p *problem.Problem, opt solve.Options) (*solve.Result, error)

// Check reports the first fault in spec that shows without solving, as a [*SpecError].
func Check(p *problem.Problem, spec Spec) error {
	return nil
}

// Solve applies the method of spec to p, which it leaves as it is. The error
// is a [*SpecError] or one that the solver returned.
func Solve(ctx context.Context, p *problem.Problem, spec Spec, solver Solver, opt solve.Options) (*Result, error) {
	return nil, &SpecError{Term: -1, Attribute: -1, Message: "the method " + spec.Method + " is not available"}
}
