package simplex

// Tolerances apply to the scaled problem unless they say otherwise.
const (
	// primalTolerance is by how much a variable may break a bound, both scaled
	// and unscaled.
	primalTolerance = 1e-7
	// rowTolerance is by how much an unscaled row may be off, by its own
	// tolerance or when one column is moved onto its bound.
	rowTolerance = 3e-7
	// primalFloor is the least scaled tolerance that the unscaled ones can
	// demand, and carefulFloor the same in careful mode.
	primalFloor  = 1e-10
	carefulFloor = 1e-13

	// dualTolerance is by how much a reduced cost may have the wrong sign, both
	// scaled and unscaled. The unscaled one demands no less than harrisFloor
	// in a ratio test, and no less than dualFloor of an answer.
	dualTolerance = 1e-7
	harrisFloor   = 1e-9
	dualFloor     = 1e-10

	// zero is the size below which an entry of the tableau is rounding noise.
	zero = 1e-13
	// Entries below leastPivot are passed over by ratio tests, and those below
	// lastResortPivot even when there is no other way forward.
	leastPivot      = 1e-9
	lastResortPivot = 1e-12
	// smallPivot is the size below which a pivot is taken only from fresh
	// factors, and only when no other step is left.
	smallPivot = 1e-7
	// pivotMismatch is the relative difference between a pivot computed by row
	// and by column that calls for fresh factors, and pivotNonsense the one
	// that rules it out.
	pivotMismatch = 1e-8
	pivotNonsense = 1e-3
	// carefulThreshold is the factorization's pivot threshold in careful mode,
	// and strictestThreshold what trouble may raise it to.
	carefulThreshold   = 0.5
	strictestThreshold = 0.9

	// An entry of a certificate may be off by cancellation times itself, and by
	// noise times the largest. Below negligibleMultiplier times that, it is dropped.
	cancellation         = 1e-10
	noise                = 1e-12
	negligibleMultiplier = 1e-15
	// ordinaryValue is how large a variable is taken to be, scaled or not, where
	// a certificate leaves it a coefficient that is no more than such errors.
	ordinaryValue = 1e5
	// slightMargin is the size, next to its terms, of a conflict that may be
	// rounding in the data. Such a conflict makes the rows give way, by
	// leastWidening times their bound at first and by mostWidening at most. A
	// bound counts for no less than wideningUnit tolerances.
	slightMargin  = 1e-11
	leastWidening = 1e-11
	mostWidening  = 1e-9
	wideningUnit  = 3e8

	// costPerturbation and boundPerturbation are the relative sizes of the
	// random changes that end a stall.
	costPerturbation  = 5e-7
	boundPerturbation = 1e-6
	// Each round shrinks the perturbations tenfold, down to leastDamping.
	leastDamping = 1e-4
	// leastWeight keeps updated edge weights positive.
	leastWeight = 1e-4
)

// Counts.
const (
	// stallLimit is the number of steps without progress that make a stall.
	stallLimit = 30
	// driftLimit is the number of ordinary steps after which an answer is
	// computed afresh before it is believed. A rough step, one longer than
	// roughStep or on a pivot below 1/roughStep, counts for all of them.
	driftLimit = 40
	roughStep  = 1e4
	// maxRounds bounds the turns that the dual and the primal method take, and
	// maxTroubles the singular bases and useless pivots in one solve.
	// After patientRounds, each turn loosens the tolerances.
	patientRounds = 3
	maxRounds     = 30
	maxTroubles   = 300
	// maxSteps bounds the steps of one solve, for each variable.
	maxSteps = 100
	// pollWork is the work between two looks at the context.
	pollWork = 50_000
)
