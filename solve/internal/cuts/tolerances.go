package cuts

// Tolerances.
const (
	// tight is the distance at which a variable counts as on its bound.
	tight = 1e-6
	// cancellation is the size, relative to its terms, of a sum that is taken as zero.
	cancellation = 1e-12
	// nearWhole is how far below a whole number a scaled coefficient may be and still count as it.
	nearWhole = 1e-10
	// leastFraction keeps a rounding from resting on a fraction that may be only error.
	leastFraction = 0.005
	// largestScaled is the largest scaled right-hand side or coefficient whose fraction is trusted.
	largestScaled = 1e6
	// widestRatio is the most by which the coefficients of one cut may differ.
	widestRatio = 1e6
	// safety loosens each cut, relative to the terms that made its right-hand side.
	safety = 1e-12
	// coverMargin is how far, relative to the capacity, a cover must exceed it.
	coverMargin = 1e-7
	// leastEfficacy is the least distance by which a cut must miss the point.
	leastEfficacy = 1e-4
)

// Limits on effort.
const (
	maxAggregations = 6
	maxDivisors     = 8
	maxTableauRows  = 200
	// minorPart is how many times less work the costlier sources get than the rows and the cliques.
	minorPart = 4
	// A cut may have denseBase entries and denseShare of the columns more, or twice as many as the mean row.
	denseBase  = 25
	denseShare = 0.15
	// longBase is how many more a long cut may have.
	longBase = 275
	// maxCliqueColumns is the most fractional binaries in the conflict graph.
	maxCliqueColumns = 1000
	// maxImplications is the most that are stored.
	maxImplications = 2_000_000
)

// The pool.
const (
	// maxParallel is the largest cosine between two cuts of one round.
	maxParallel = 0.7
	// objectiveWeight is the bonus of a cut that is parallel to the objective.
	objectiveWeight = 0.1
	// lengthPenalty is how much each entry of a cut lowers its score; longPenalty is for long cuts.
	lengthPenalty = 0.03
	longPenalty   = 0.005
	// A cut leaves the relaxation after rowAge slack rounds, and the pool after poolAge unused ones.
	rowAge  = 3
	poolAge = 8
	// A round adds at most roundCuts cuts, with as many entries as the problem or roundEntries.
	roundCuts    = 300
	roundEntries = 2000
	// A cut is scaled to whole coefficients if that takes no more than these.
	maxDenominator      = 12
	maxWholeCoefficient = 1000
)
