package ldl

// The tolerances apply to the equilibrated matrix, whose rows have a largest entry near 1.
const (
	// firstThreshold is the least size of a pivot, relative to its column, that
	// is taken rather than delayed. Solver.Tighten raises it by thresholdStep at
	// a time, up to lastThreshold.
	firstThreshold = 1e-8
	thresholdStep  = 100
	lastThreshold  = 1e-2
	// goodGrowth is the size of multiplier below which no better pivot is sought.
	goodGrowth = 100
	// zeroPivot is the size below which what remains of a column is rounding error.
	zeroPivot = 1e-15

	// scalingPasses bounds the passes of equilibration, which stop early once
	// each row's largest entry is within scalingSpread powers of two of 1.
	scalingPasses = 6
	scalingSpread = 6

	// Refinement stops at a backward error of refinedError, after maxRefinements
	// steps, or once a step leaves more than refinementGain of the error.
	refinedError   = 1e-13
	maxRefinements = 8
	refinementGain = 0.5
	// negligibleRow is the share of the whole solution below which a row's own
	// terms are too small to measure its residual by.
	negligibleRow = 1e-8
)
