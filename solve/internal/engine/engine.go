// Package engine is the vocabulary that the solution engines share. Each has
// an entry point of the form
//
//	func Solve(ctx context.Context, p *problem.Problem, opt engine.Options) engine.Result
//
// where p has exactly one objective, which is minimized. An engine leaves p as
// it is, and returns promptly, with what it has, once ctx is done.
package engine

import "math"

// Status says what an engine has shown.
type Status uint8

// The statuses. Only Optimal, LocallyOptimal and Feasible promise a point.
const (
	Failed            Status = iota // numerical trouble: no point and no proof
	Optimal                         // proven, within the gap
	LocallyOptimal                  // the local conditions hold
	Feasible                        // a valid point, and a valid bound if finite
	Infeasible                      // proven
	Unbounded                       // proven: feasible, with an improving ray
	LocallyInfeasible               // the violation is locally least
	Limit                           // stopped with no point; the bound is valid if finite
)

// HasPoint reports whether a result with this status holds a valid point.
func (s Status) HasPoint() bool { return s == Optimal || s == LocallyOptimal || s == Feasible }

// Place is where a column, or the activity of a row, stands in a basis.
type Place uint8

// The places.
const (
	AtLower Place = iota
	AtUpper
	AtZero // nonbasic, with no bound to rest on
	Basic
)

// Basis is a simplex basis.
type Basis struct {
	Columns, Rows []Place
}

// Start is what an earlier solve leaves for a later one. Any part may be nil.
// The parts have the sizes of the new problem, but are only hints: the point
// may be infeasible or hold NaNs, and the basis may be singular or hold the
// wrong number of basics.
type Start struct {
	X, Duals, ReducedCosts []float64
	Basis                  *Basis
}

// Options steer an engine. The zero value asks for a proof with no gap, on one thread.
type Options struct {
	// Gap is the value of [Gap] at which a search may stop.
	Gap     float64
	Threads int
	// Global asks for a proof even where the problem is not convex.
	Global bool
	// Careful asks for accuracy before speed, after an answer failed its check.
	Careful bool
	Start   Start
	// Accept, if not nil, is the independent check against the model as
	// written. A search calls it, from any goroutine, on a point of the problem
	// that it was given before that point may prune anything. It repairs or
	// searches past a point that is refused.
	Accept func(x []float64) bool
	// Progress, if not nil, is called from one goroutine at a time. It is cheap.
	Progress func(Progress)
}

// Progress is the state of a solve under way.
type Progress struct {
	Iterations, Nodes int
	Best, Bound       float64 // +Inf and -Inf until known
}

// Result is what an engine found.
type Result struct {
	Status Status
	// X is the point. With LocallyInfeasible it is the point of least violation.
	X []float64
	// Objective is the value at X, constant included. Bound is a proven lower
	// bound, or -Inf.
	Objective, Bound float64
	// Duals[i] is the rate at which the objective changes with the active bound
	// of row i, and ReducedCosts[j] the same for column j. Both may be nil.
	Duals, ReducedCosts []float64
	Basis               *Basis
	// Ray is a direction of the columns along which an Unbounded objective
	// falls. Farkas holds row multipliers that prove an LP Infeasible. Either
	// may be nil.
	Ray, Farkas       []float64
	Iterations, Nodes int
	// Notes are sentences for the user, in the user's own names.
	Notes []string
}

// Empty returns a result with no point and no bound.
func Empty(status Status) Result {
	return Result{Status: status, Objective: math.Inf(1), Bound: math.Inf(-1)}
}

// gapFloor is the size below which an objective counts as zero, so that the
// gap of an optimum at zero can close.
const gapFloor = 0.01

// Gap returns the relative distance from a lower bound up to the best value.
func Gap(best, bound float64) float64 {
	if math.IsInf(best, 0) || math.IsInf(bound, -1) {
		return math.Inf(1)
	}
	return max(best-bound, 0) / max(math.Abs(best), gapFloor)
}
