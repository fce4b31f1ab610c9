package milp

// Tolerances.
const (
	// integrality is how far from a whole number a value may be and still be rounded to it.
	integrality = 1e-6
	// feasibility is how far a point may miss a row, relative to its continuous part.
	feasibility = 1e-6
	// roundoff is the error forgiven in a continuous term, and exactRoundoff in an integer one.
	roundoff      = 1e-9
	exactRoundoff = 1e-14
	// sameValue is the relative amount by which rounding a point may worsen it and still solve its node.
	sameValue = 1e-8
	// leastReducedCost is the size at which a reduced cost is trusted to fix a column.
	leastReducedCost = 1e-6
	// widestReach is the range beyond which a bound from a reduced cost is of no use.
	widestReach = 1e7
	// proofTolerance loosens each row that goes into a proof of infeasibility.
	proofTolerance = 1e-9
	// cancellation is the size, relative to its terms, of a sum that is taken as zero.
	cancellation = 1e-12
)

// The shape of the search. Work is in the units of the simplex method's count.
const (
	// A problem of at most sprintSize entries first gets sprintWork of plain branch and bound.
	sprintSize = 3000
	sprintWork = 2_000_000
	// leastRootWork is what the root counts as at least, when allowances are sized.
	leastRootWork = 1_000_000
	// maxFailures is how many relaxations may fail before such nodes are given up.
	maxFailures = 100

	maxRestarts = 8
	// A restart needs this share of the integers fixed, at the root or within restartNodes.
	rootRestartShare  = 0.15
	hastyRestartShare = 0.5
	treeRestartShare  = 0.3
	restartNodes      = 2000
)

// Branching.
const (
	reliableCount = 4
	// lookahead is how many trials in a row may fail to find a better candidate.
	lookahead = 8
	maxProbes = 100
	// The iterations of one trial.
	minProbeIterations = 25
	maxProbeIterations = 200
	// Strong branching may take probeShare of the nodes' work, and probeAllowance times the root's.
	probeShare     = 0.5
	probeAllowance = 20

	conflictWeight  = 1e-2
	inferenceWeight = 1e-4
	deadEndWeight   = 1e-4
)

// Conflict analysis.
const (
	// After freeAnalyses, an analysis is earned by hitsPerAnalysis uses of nogoods, or by analysisPeriod dead ends.
	freeAnalyses    = 100
	hitsPerAnalysis = 2
	analysisPeriod  = 30
	// sharedLength is the length of the longest nogood that is passed to other workers.
	sharedLength = 10
)

// Cuts at the root. An allowance is a multiple of the work of the first relaxation.
const (
	maxRounds      = 60
	cutAllowance   = 100
	leastRoundWork = 2_000_000
	// Rounds end when the last stallRounds have brought less than stallShare of all the gain.
	stallRounds = 3
	stallShare  = 0.02
)

// Heuristics.
const (
	// These are multiples of the size of the problem.
	followAllowance = 50
	jumpAllowance   = 100
	presolveWork    = 30

	rootDives           = 3
	diveAllowance       = 3
	maxDiveIterations   = 1000
	completionAllowance = 30

	// A heuristic takes leastShare of the work, luckShare more if it always
	// succeeds, and searchingShare more while no point is known.
	leastShare     = 0.03
	luckShare      = 0.5
	searchingShare = 0.1
	luckMemory     = 0.25

	// The search of a neighbourhood may take its allowance, and one part in neighbourhoodPart of the work so far.
	neighbourhoodAllowance = 5
	neighbourhoodPart      = 50
	neighbourhoodNodes     = 500
	neighbourhoodRounds    = 5
	neighbourhoodGap       = 1e-5
	neighbourhoodEffort    = 0.1
	leastFixedShare        = 0.3
	firstRegionShare       = 0.2
	regionGrowth           = 1.15
)
