package nlp

const (
	// betterShare is by how much, relative to its size or to objectiveFloor, an
	// objective must be lower to count as better.
	betterShare    = 1e-5
	objectiveFloor = 0.01
	// samePlace is the relative distance within which two points, and their objectives, are neighbours.
	samePlace = 1e-3

	// A start is nudged by nudgeRadius, relative to its size, to get it off a
	// pole or a saddle.
	nudgeRadius = 0.1
	// maxMoves is how many random points are tried in search of one where all is defined.
	maxMoves = 40
	// maxDomainRounds bounds how deeply nested the functions may be whose
	// domains are entered one after the other.
	maxDomainRounds = 6

	// A sum inside a nonlinear operation is lifted if it has longSum columns, or
	// longCurvedSum where it is itself nonlinear.
	longSum       = 200
	longCurvedSum = 800

	// largestDerived is the largest starting value that is taken from an equation.
	largestDerived = 1e8

	// A run that starts beside its goal uses a small barrier parameter and push,
	// a low ceiling on the violation, and few iterations.
	closeBarrier    = 1e-6
	closePush       = 1e-6
	closeCeiling    = 1
	closeIterations = 200
	// gentleBarrier is for a run that trusts its start more than usual, and
	// boldBarrier for one that trusts it less.
	gentleBarrier = 1e-3
	boldBarrier   = 10
	// The prices of violating a row, in the runs that allow it.
	lowPenalty  = 1e3
	highPenalty = 1e6
	// retryIterations bounds each run after the first, and kinkedIterations all
	// runs where a kink may make the steps zigzag.
	kinkedIterations = 400
	retryIterations  = 1000
	// maxRandomStarts bounds the runs from random points. They also stop once
	// iterations times the size of the problem passes retryWork.
	maxRandomStarts = 20
	retryWork       = 3e6
	// extraWork does the same for runs that seek a better optimum.
	extraWork = 1e6
	// maxEscapes is how many saddle points in a row are left behind.
	maxEscapes = 10
	// A flat optimum is tested for being a saddle up to flatColumns columns.
	flatColumns = 200

	// A piece stops jumpMargin short of where a comparison changes. A wall nearer
	// than touching is touched. At most maxCrossings pieces are passed through.
	jumpMargin   = 2e-8
	touching     = 1e-6
	maxCrossings = 100

	// What is added under a root falls from firstRounding to lastRounding, by
	// roundingFactor at a time, until the objective changes by at most roundingChange.
	firstRounding  = 1e-4
	lastRounding   = 1e-29
	roundingFactor = 1e-3
	roundingChange = 2e-7

	// The margin inside a domain's edge grows by edgeMarginFactor until it outweighs the rounding.
	firstEdgeMargin  = 1e-14
	lastEdgeMargin   = 2e-8
	edgeMarginFactor = 100

	// Variables go onto bounds within snapDistance, if the objective changes by at
	// most snapChange. Both are relative.
	snapDistance = 1e-7
	snapChange   = 2e-8

	// steep is the size at which a derivative does not exist.
	steep = 1e50

	// carefulAccuracy is the accuracy asked for after an answer failed its check.
	carefulAccuracy = 1e-10
)
