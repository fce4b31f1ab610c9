package solve

import (
	"math"

	"github.com/amlet-lang/amlet/solve/internal/engine"
)

// Status says what a solve has shown. Its values are those of the JSON report.
type Status string

// The statuses.
const (
	// Optimal is proven, within the gap.
	Optimal Status = "optimal"
	// LocallyOptimal says that the local conditions hold, and no more.
	LocallyOptimal Status = "locally_optimal"
	// Feasible is a valid point that is not proven best.
	Feasible Status = "feasible"
	// Infeasible is proven: no point meets the constraints.
	Infeasible Status = "infeasible"
	// Unbounded is proven: the objective improves without end.
	Unbounded Status = "unbounded"
	// LocallyInfeasible says that a local search found no valid point.
	LocallyInfeasible Status = "locally_infeasible"
	// Limit says that the solve was stopped before it had a point.
	Limit Status = "limit"
	// Failed says that the solve gave up with no point and no proof.
	Failed Status = "failed"
)

// HasPoint reports whether a result with this status holds a checked point.
func (s Status) HasPoint() bool { return s == Optimal || s == LocallyOptimal || s == Feasible }

// Result is the answer to a problem, in the objective's own sense. A number
// that does not exist is NaN.
type Result struct {
	Status Status
	// X is the point, or nil. It lies within its bounds exactly, its integer
	// variables are whole, and it has passed [Check].
	X []float64
	// Objective is the value at X, and Bound a value that no point can beat.
	Objective, Bound float64
	// Duals[i] is the rate at which the objective changes with the active bound
	// of row i, and ReducedCosts[j] the same for column j. Both may be nil.
	Duals, ReducedCosts []float64
	Iterations, Nodes   int
	// Notes are remarks and warnings for the user.
	Notes []Note

	// Conflict explains an Infeasible or LocallyInfeasible status, and Runaway
	// lists the columns that grow without end in an Unbounded one, where
	// [Options.Explain] asked for them and they were found in time.
	Conflict *Conflict
	Runaway  []Runaway
	// Sensitivity is set for an optimal LP where [Options.Sensitivity] asked for it.
	Sensitivity *Sensitivity

	basis *engine.Basis
}

// Gap returns the distance between Objective and Bound, relative to the size
// of Objective or 0.01, whichever is larger. It is NaN if either is missing.
func (r *Result) Gap() float64 {
	if math.IsNaN(r.Objective) || math.IsNaN(r.Bound) {
		return math.NaN()
	}
	return engine.Gap(r.Objective, r.Objective-math.Abs(r.Objective-r.Bound))
}

// Note is a sentence for the user.
type Note struct {
	Warning bool
	// Row is the constraint that the note is about, or -1.
	Row  int
	Text string
}

// Conflict is a set of constraints and bounds that cannot all hold.
type Conflict struct {
	Rows []int
	// Lower and Upper list the columns whose bound on that side takes part.
	Lower, Upper []int
	// Irreducible reports that dropping any one member ends the conflict.
	Irreducible bool
	// Violations, in a LocallyInfeasible result, says by how much each of Rows
	// stays violated. Such a conflict proves nothing.
	Violations []float64
}

// Runaway is a column's share of a direction in which the objective improves without end.
type Runaway struct {
	Column int
	Rate   float64
}

// Sensitivity says how far each number of an LP may move, alone, before the
// optimal basis changes.
type Sensitivity struct {
	// Cost is the range of each column's objective coefficient, and Bound that
	// of each row's active bound, or its nearest one.
	Cost, Bound []Range
}

// Range is a closed interval, whose ends may be infinite.
type Range struct {
	Low, High float64
}

// ModelError is a fault in the problem itself, such as a missing bound that a
// logical constraint needs.
type ModelError struct {
	// Row is the constraint at fault, or -1.
	Row     int
	Message string
}

func (e *ModelError) Error() string { return e.Message }
