package presolve

// Tolerances.
const (
	// feasibility is the relative amount by which a row must be out of reach to
	// prove anything, and redundancy that by which a dropped row may be broken.
	feasibility = 1e-7
	redundancy  = 1e-10
	// rounding is the relative size of the errors that arithmetic gathers here.
	// A difference that small, next to its terms, is zero.
	rounding = 1e-13
	// wholeness is how far from a whole number a given bound or a ratio may be.
	wholeness = 1e-9
	// dominance is the relative size that a reduced cost must be sure to have.
	dominance = 1e-9
	// hugeTerm is the size from which a term of an activity counts as infinite,
	// and hugeBound that from which a derived bound is not worth having.
	hugeTerm  = 1e15
	hugeBound = 1e8
	// pivotShare is the least size of the pivot of a substitution, next to the
	// largest entry of its row or of its column. pivotFloor is the least next to
	// that of its row in any case.
	pivotShare = 1e-2
	pivotFloor = 1e-4
	// narrowing is the share by which a wide range must shrink to be changed.
	narrowing = 0.05
)

// Limits. Work is counted in entries touched, for each entry of the problem.
const (
	maxRounds = 12
	// worthwhile is the share of the rows and columns that a round must change
	// for another to follow.
	worthwhile = 0.02
	// maxTightenings bounds how often rows may narrow one column.
	maxTightenings = 30
	// longRow is the length from which a row is not copied again and again.
	longRow = 64
	// fillAllowance is by how many entries a substitution may grow the matrix.
	fillAllowance = 2

	totalWork      = 2000
	dominationWork = 30
	cliqueWork     = 100
	// probingWork is what probing may spend in vain, up to probingPatience
	// entries. Each reduction earns it probingReward average columns' worth of
	// that again, up to probingLimit entries in all.
	probingWork     = 100
	probingReward   = 20
	probingPatience = 3_000_000
	probingLimit    = 40_000_000
	// searchLimit bounds the entries that one search for cliques or dominated columns may touch.
	searchLimit = 10_000_000
	// pollWork is the work between two looks at the context.
	pollWork = 100_000
)
