// Package simplex is a bounded revised simplex method, dual and primal, as an
// object that can be changed and solved again from where it stands.
//
// A problem with n columns and m rows has n+m variables: variable j is column
// j, and variable n+i is the activity of row i. All that goes in and comes out
// is unscaled. Inside, variable v is divided by a power of two, and the rows
// are negated so that the constraints read [A I]·z = 0.
//
// Slices that a Solver returns belong to it. They are valid until it next
// solves, is restored or loaded, or gains or loses a row.
package simplex

import (
	"context"

	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/solve/internal/engine"
	"github.com/amlet-lang/amlet/solve/internal/lu"
)

// Status says what a solve has shown.
type Status uint8

// The statuses.
const (
	Failed     Status = iota // numerical trouble: nothing is known
	Optimal                  // X and Duals are optimal
	Infeasible               // Farkas is the proof
	Unbounded                // X is feasible, and Ray improves it without end
	Cutoff                   // Duals prove that no point is below the cutoff
	Stopped                  // by a limit or the context; Objective is an estimate

	// going is the status of a step after which the method goes on.
	going
	// stuck is that of a method that cannot go on within the present tolerances.
	stuck
)

// Limits bound one call of [Solver.Solve]. The zero value sets none.
type Limits struct {
	Iterations int
	Work       int64
	// Cutoff, if HasCutoff, is an objective value at or above which the caller
	// has no use for the optimum.
	Cutoff    float64
	HasCutoff bool
	// Progress, if not nil, is called often with the number of steps so far.
	Progress func(iterations int)
}

type interval struct {
	lower, upper float64
}

// basic is the state of the basic variable in one slot of the basis.
type basic struct {
	x float64
	// low and high are the variable's bounds, widened by its tolerance.
	low, high float64
	// weight estimates the squared norm of the slot's row of the inverse.
	weight float64
}

// model is the problem as given, and its scaled matrix.
type model struct {
	n, m     int
	given    problem.Matrix
	bounds   []interval
	costs    []float64
	constant float64
	crossed  int // how many variables have lower > upper

	scale     []float64 // a variable's given value over its scaled one
	tolerance []float64 // by how much a scaled variable may break a bound
	// columns and rows hold the scaled matrix. An entry's Link is its place in
	// the other. Row i has its priced columns first, up to pricedEnd[i].
	columns, rows lu.Matrix
	pricedEnd     []int32
	priced        []bool // by column: nonbasic and not fixed
}

// state is where the method stands, in scaled terms.
type state struct {
	// box and cost are the bounds and costs in force. They differ from the
	// given ones while boundsShifted and costsShifted say so.
	box  []interval
	cost []float64
	// costScale is the scaled objective over the given one, and dualTolerance
	// the tolerance that goes with it.
	costScale, dualTolerance float64

	place []engine.Place
	x     []float64 // the value of a nonbasic variable
	// d holds the reduced costs, except those of fixed columns, which are
	// worked out when they are needed.
	d []float64
	// way is the direction in which a nonbasic variable can move: 1 or -1, 0 if
	// it is fixed or basic, and NaN if it is free.
	way []float64

	basis  []int32 // the variable in each slot
	slot   []int32 // of a basic variable
	basics []basic

	objective float64 // by the costs in force, without the constant
	flags
}

// flags say what is out of date or out of place.
type flags struct {
	costsShifted, boundsShifted bool
	staleMatrix, staleFactors   bool
	staleCosts                  bool
	stalePrimal, staleDual      bool
	// wrongSigns says that some reduced cost may have the wrong sign.
	wrongSigns bool
	// warm says that the basis comes from a solve or from the caller.
	warm bool
	// drift grows with each step since x and d were last computed afresh.
	drift int
}

// run is what lasts for one call of Solve.
type run struct {
	ctx            context.Context
	progress       func(int)
	firstIteration int
	lastIteration  int
	lastWork       int64
	nextPoll       int64
	cutoff         float64 // scaled, or +Inf
	nextCutoffTest int
	stalls         int     // steps in a row that made no progress
	widening       float64 // of the rows, relative to their bounds
	damping        float64 // of the perturbations
	troubles       int
	firstPhase     bool
	hasRay         bool
}

// Solver holds a linear program and a basis for it. It is not safe for
// concurrent use. The zero Solver is ready for [Solver.Load].
type Solver struct {
	model
	state
	run
	answer answer

	// changed lists the variables whose given bounds are not yet in force.
	changed []int32

	factors lu.Factors
	// stamps[k] names the factors after k updates, for snapshots to refer to.
	stamps    []int64
	lastStamp int64

	careful        bool
	threshold      float64 // for pivots of the factorization
	toleranceFloor float64
	iterations     int
	work           int64
	seed           uint64

	leaving  leavingList
	ratio    ratioTest
	entering enteringList
	stash    []float64 // the dual edge weights by variable, while slots are reassigned

	// rho is a row of the inverse, row the same row of the tableau, and column
	// a column of the tableau.
	rho, row, column []lu.Entry
	tau              []float64 // the inverse times rho, where column has entries
	rhs, solved      []lu.Entry
	// byRow and byColumn are all zero between uses.
	byRow, byColumn []float64
}

// New returns a solver for p; see [Solver.Load].
func New(p *problem.Problem) *Solver {
	s := &Solver{}
	s.Load(p)
	return s
}

// SetCareful trades speed for accuracy.
func (s *Solver) SetCareful(on bool) {
	if s.careful != on {
		s.careful = on
		s.resetAccuracy()
		s.staleFactors, s.stalePrimal, s.staleDual = true, true, true
	}
}

func (s *Solver) resetAccuracy() {
	s.threshold, s.toleranceFloor = lu.DefaultThreshold, primalFloor
	if s.careful {
		s.threshold, s.toleranceFloor = carefulThreshold, carefulFloor
	}
}

// NumRows returns the number of rows.
func (s *Solver) NumRows() int { return s.m }

// NumColumns returns the number of columns.
func (s *Solver) NumColumns() int { return s.n }

// Iterations returns the number of steps taken since the problem was loaded.
func (s *Solver) Iterations() int { return s.iterations }

// Work returns a repeatable measure of the time spent since the problem was
// loaded: roughly, the number of entries touched.
func (s *Solver) Work() int64 { return s.work + s.factors.Work }

// random returns the next number of a fixed sequence in [0, 1).
func (s *Solver) random() float64 {
	s.seed = s.seed*6364136223846793005 + 1442695040888963407
	return float64(s.seed>>11) / (1 << 53)
}
