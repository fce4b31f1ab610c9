package goal

import "github.com/amlet-lang/amlet/solve"

// Result is the answer of a method. Values are in each objective's own sense
// and units, and a number that does not exist is NaN.
type Result struct {
	// Result holds the status and the point, which has the columns of the
	// user's problem and no duals. Objective and Bound are those of the method:
	// see [Solve]. The point of a front is its first. Iterations and Nodes are
	// totals over all subproblems.
	solve.Result
	Method string
	// Criteria are the objectives that took part, in the order of the Spec.
	Criteria []Criterion
	// Payoff[i][k] is the value of criterion k where criterion i comes first
	// and the others follow in order. It is nil if the method did not need it.
	Payoff [][]float64
	// Stages are the solves that led to the point, in order. A front has none.
	Stages []Stage
	// Alpha is the degree of satisfaction that the fuzzy method reached.
	Alpha float64
	// Front holds the points of the pareto method, best in the first criterion first.
	Front []Point
	// Complete reports that every subproblem was solved, so that a front is
	// exact or its grid is whole.
	Complete bool
	// Exact reports that the pareto method sought every non-dominated point,
	// and not those of a grid.
	Exact bool
	// Subproblems counts the calls of the solver.
	Subproblems int
}

// Criterion is an objective's part in a method.
type Criterion struct {
	// Objective is its index among the problem's objectives.
	Objective int
	Name      string
	Maximize  bool
	// Value is its value at the point.
	Value float64
	// Weight, Best, Worst and Target are those that the method used, whether
	// given or derived.
	Weight, Best, Worst, Target float64
	// Priority is its level in the goal method, and 0 in the others.
	Priority int
	// Shortfall is by how much Value is worse than Target (goal), Best
	// (multichoice) or the optimum of its stage (lexicographic), or else 0.
	Shortfall float64
	// Membership rises from 0 at Worst to 1 at Best, and stays between the two.
	Membership float64
}

// Stage is one solve in a sequence.
type Stage struct {
	// Name says what was optimized: an objective's name, or a phrase such as
	// "priority 2" or "ties".
	Name             string
	Status           solve.Status
	Objective, Bound float64
	// Values holds each criterion's value at the stage's point, or is nil.
	Values []float64
}

// Point is a point of a front.
type Point struct {
	Status solve.Status
	X      []float64
	// Values holds each criterion's value at X.
	Values []float64
}
