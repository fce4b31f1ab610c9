package global

// What a proof means.
const (
	// A row with data that may have been rounded is widened by rowSlack plus
	// rowShare of its bound, so that a proof covers the row as it was meant.
	rowSlack = 1e-9
	rowShare = 1e-12
	// leastGap is the smallest gap that is sought where some variable is
	// continuous, and absoluteGap a distance that counts as none.
	leastGap    = 1e-7
	absoluteGap = 1e-8
	// strictMargin is by how much a strict inequality must hold.
	strictMargin = 1e-7
	// roundoff covers the error of a short floating-point formula, relative to its terms.
	roundoff = 1e-15
	// A reduced cost is the rounding error of a zero if it is less than costNoise of
	// its terms, or zeroCost of them where its variable has no bound. A multiplier
	// is one if it is less than costNoise in the units of the simplex.
	costNoise = 1e-13
	zeroCost  = 1e-9
)

// Points.
const (
	// wholeTolerance is how far from a whole number a relaxed value may be.
	wholeTolerance = 1e-6
	// A point that no local solve has polished may miss a row by pointSlack plus
	// pointShare of its bound. That is far less than the final check allows, which
	// a search would otherwise exploit.
	pointSlack = 1e-8
	pointShare = 1e-11
	// A polished point is held to that too if it is farOut, where the final check forgives much.
	// Such a point replaces a near one only if it gains farGain, which is more than its lost digits can.
	farOut  = 1e8
	farGain = 1e-4
	// localIterations limits a local solve within the tree.
	localIterations = 150
	// A local solve that polishes a point starts polishPush inside the bounds. The
	// dual values of the last are kept if it ends within samePoint of the answer.
	polishPush = 1e-6
	samePoint  = 1e-4
	// fixBatches is about how many batches the integers are rounded in.
	fixBatches = 30
	// rootStarts is the most random starts that are tried before the search.
	// They end once they have taken startWork.
	rootStarts = 8
	startWork  = 1_000_000
)

// The linear relaxation.
const (
	// farthest is the size from which a bound or a coefficient is of no use to the simplex.
	farthest = 1e10
	// fence is the distance of the artificial bounds that give an unbounded relaxation a point.
	fence = 1e5
	// negligible is the share of a row's largest term below which a term moves into its bounds.
	negligible = 1e-10
	// narrowest is the width, relative to its size, of a range that is not split.
	narrowest = 1e-10
	// leastViolation is by how much, relative to its variable's scale, a cut must cut.
	leastViolation = 1e-7
	// segments is the number of pieces in the envelope of a curve that bends both ways.
	segments = 16
	// mostValues is the most whole values of an argument that are listed one by one.
	mostValues = 32
)

// Limits on restating a problem.
const (
	mostFactors     = 64  // in a monomial
	highestDegree   = 100 // of a polynomial that is nested
	largestBlock    = 150 // of a quadratic form that is diagonalized
	longestMultiple = 50  // terms in a sum that is multiplied out
	// A problem gets as many multiples of its rows as it has products, and fewMultiples more.
	// The search for them ends after mostTries products have been looked up.
	fewMultiples = 20
	mostTries    = 500_000
	// identityShare covers the error of an identity, relative to its terms.
	identityShare = 1e-13
)

// The pace of the search. Work is in the units of package tree.
const (
	// Cutting ends after so many rounds, or once a round closes less than
	// roundGain of what is left of the gap.
	rootRounds = 50
	nodeRounds = 8
	roundGain  = 0.05
	// A node is relaxed again, up to so many times, while tightening takes
	// passGain off the mean width of the variables.
	rootPasses = 12
	nodePasses = 3
	passGain   = 0.15
	// reliable is the number of gains known for an integer variable after which
	// its branches are no longer tried out. At most trials are tried at a node.
	reliable        = 2
	trials          = 8
	trialIterations = 40
	// An error that the relaxation puts no price on counts as unpricedShare of the
	// gap, and blame is weighted by the share of a range that is left, to the
	// power widthWeight. Together they see that every range is split in the end.
	unpricedShare = 0.01
	widthWeight   = 0.3
	// localShare is the share of the work that goes to local solves.
	localShare = 0.1
	// probeWork bounds the work of tightening by LP in one pass.
	probeWork = 100_000_000
	// patience is the least work that is spent on better points once a proof is out of reach.
	// That is taken to be so if there is still no finite bound after boundlessWork.
	patience      = 100_000_000
	boundlessWork = 1_000_000_000
)
