package domain

const (
	// feasibility is how far a row, scaled to a largest entry of at most 1, may be broken.
	feasibility = 1e-6
	// roundoff is the error allowed for in a sum, relative to the size of its terms.
	roundoff = 1e-13
	// integrality is how far past a whole number a deduced bound may be and still be rounded back to it.
	integrality = 1e-6
	// hugeBound is the size beyond which a deduced bound is of no use.
	hugeBound = 1e9
	// A deduced bound on a continuous or wide column must cut off leastShrink of
	// its range, or else chains of tiny steps could go on for ever.
	leastShrink = 0.1
	// leastStep is the least move of a continuous bound.
	leastStep = 1e-3
	// wideRange is the range above which an integer column counts as wide.
	wideRange = 1000
)

// Limits on effort.
const (
	// maxPasses bounds one propagation, in multiples of the size of the problem.
	maxPasses = 20
	// A nogood may have nogoodBase literals, and one more for every nogoodShare columns.
	nogoodBase  = 12
	nogoodShare = 20
	// maxResolutions bounds the analysis of one conflict.
	maxResolutions = 500
	// scoreGrowth makes recent conflicts count for more.
	scoreGrowth = 1.02
)
