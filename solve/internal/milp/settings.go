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
	// With fewRows, nodes are so cheap that cuts seldom pay, and it gets longSprintWork.
	fewRows        = 10
	longSprintWork = 20_000_000
	// leastRootWork is what the root counts as at least, when allowances are sized.
	leastRootWork = 1_000_000
	// propagationShare is the work of propagation, over that of the relaxation, at which it turns coarse.
	propagationShare = 0.3
	// maxDepth is how much deeper than the number of integers a node may be.
	maxDepth = 100_000
	// maxFailures is how many relaxations may fail before such nodes are given up.
	maxFailures = 100

	maxRestarts = 8
	// A restart needs hastyRestartShare of the integers fixed at the root, or restartShare
	// within restartNodes, once the tree has taken restartDelay of the root's work.
	hastyRestartShare = 0.5
	restartShare      = 0.2
	restartDelay      = 0.5
	restartNodes      = 2000
	// A problem is hard if the tree has taken hardNodes, hardWork and hardDelay times the
	// root's work to close less than hardProgress of the root's gap. It starts again
	// with more cuts if those that it has are worth hardLevels of branching.
	hardNodes    = 3 * auditStart
	hardWork     = 150_000_000
	hardDelay    = 4
	hardProgress = 0.4
	hardLevels   = 0.5
)

// Branching.
const (
	// reliableCount is how many observations each way make a pseudocost reliable.
	reliableCount = 2
	// lookahead is how many trials in a row may fail to find a better candidate.
	lookahead = 8
	// tellingGain is the relative gain of a trial that is more than noise.
	tellingGain = 1e-5
	// maxProbes is the most candidates that one node looks at.
	maxProbes = 100
	// The iterations of one trial.
	minProbeIterations = 25
	maxProbeIterations = 200
	// Strong branching may take probeShare of the nodes' work, probeAllowance times the root's, and freeProbeWork.
	probeShare     = 0.5
	probeAllowance = 3
	freeProbeWork  = 10_000_000

	// The weights of the lesser parts of a score, where the gains have 1.
	conflictWeight  = 1e-2
	inferenceWeight = 1e-4
	deadEndWeight   = 1e-4
)

// Conflict analysis.
const (
	// Learning may take learningShare of the work, and hitReward of a node's for each dead end that it foresees.
	learningShare = 0.03
	hitReward     = 0.5
	// Between these counts, nogoods are forgotten when watching them costs too much.
	minNogoods = 100
	maxNogoods = 5000
	// sharedLength is the length of the longest nogood that is passed to other workers.
	sharedLength = 10
)

// Cuts at the root. An allowance is a multiple of the work of the first relaxation.
const (
	maxRounds      = 60
	cutAllowance   = 100
	leastRoundWork = 1_000_000
	// Rounds end when the last stallRounds have brought less than stallShare of all the gain.
	stallRounds = 3
	stallShare  = 0.05
	// A hard problem gets thoroughFactor times the work, and more patience.
	thoroughFactor      = 4
	thoroughStallRounds = 5
	thoroughStallShare  = 0.005
	// A restart or a neighbourhood keeps the cuts of at most keptCutLength entries.
	keptCutLength = 40

	// From auditStart nodes on, cuts are judged by auditSamples nodes at a time.
	auditStart   = 100
	auditSamples = 12
	// They go if they slow a node by leastSlowdown, and win back less than auditMargin of that.
	leastSlowdown = 1.2
	auditMargin   = 0.7
	// rowWeight is what a row costs the relaxation, in entries, apart from its own.
	rowWeight = 10
)

// Heuristics.
const (
	// These are multiples of the size of the problem.
	followAllowance = 50
	jumpAllowance   = 100
	setupWork       = 10

	// An allowance is a multiple of the work of the first relaxation.
	rootDives           = 3
	diveAllowance       = 3
	maxDiveIterations   = 1000
	completionAllowance = 30

	// A heuristic takes leastShare of the work, or searchingShare while no point
	// is known, and half that after patience calls. If it always succeeds it takes luckShare more.
	leastShare     = 0.02
	patience       = 10
	luckShare      = 0.5
	searchingShare = 0.1
	// heuristicDelay is the work of the tree, over that of the root, before its first heuristic.
	heuristicDelay = 0.25
	// luckMemory is the weight of the last call in a heuristic's luck.
	luckMemory = 0.25

	// The search of a neighbourhood may take its allowance, and one part in neighbourhoodPart of the work so far.
	neighbourhoodAllowance = 5
	neighbourhoodPart      = 50
	neighbourhoodNodes     = 500
	neighbourhoodGap       = 1e-5
	neighbourhoodEffort    = 0.1
	// The core of a wide problem has coreBase columns, and corePerRow more for each row.
	coreBase   = 100
	corePerRow = 3
	// A neighbourhood fixes at least leastFixedShare of the integers. The share that it
	// leaves free grows by a factor and by leastGrowth, or shrinks by the factor.
	leastFixedShare     = 0.3
	firstFreeShare      = 0.2
	leastGrowth         = 0.02
	neighbourhoodGrowth = 1.25
)
