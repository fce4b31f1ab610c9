package ipm

// Symbols in brackets are those of Wächter and Biegler (2006).

const epsilon = 0x1p-52

// When to stop.
const (
	defaultIterations = 3000
	// defaultAccuracy is the relative error wanted in the objective, and
	// objectiveFloor the size below which an objective counts as zero.
	defaultAccuracy = 1e-8
	objectiveFloor  = 0.01
	// stationarity is the dual residual wanted, relative to the terms that make it up.
	stationarity = 1e-8
	// curvatureNoise is the share of |W||x| that counts among those terms: it
	// stands for the change in the gradient when x is rounded.
	curvatureNoise = 1e-6
	shiftedNoise   = 1e3 // its limit, relative to the other terms, where the Hessian needed a shift
	// A row is met if it misses its bound by at most feasibility times the bound,
	// plus termNoise times its largest term. A solve aims for strictShare of that.
	feasibility = 5e-7
	termNoise   = 5e-10
	strictShare = 0.02
	// A point within acceptableFactor of every aim is good enough, once
	// acceptableIterations more have failed to reach them.
	acceptableFactor     = 50
	acceptableIterations = 10
	// A barrier problem is given up after idleSteps that each change the objective
	// by less than idleShare of the error allowed in it.
	idleSteps = 25
	idleShare = 0.01
	// divergence is the size at which a variable has run away, and a bound is none.
	// A run that fails with a valid point beyond farOff was running away too.
	divergence = 1e20
	farOff     = 1e13
	// looseMultiplier is the size below which that of a distant bound is reported as 0.
	looseMultiplier = 1e-6
	// enormous is the size at which a derivative does not exist.
	enormous = 1e50
)

// Scaling and the start.
const (
	// A function whose gradient is above largestGradient is scaled down to it, by
	// no more than leastScale. A linear row below leastCoefficient is scaled up to it.
	largestGradient  = 100 // [g_max]
	leastScale       = 1e-8
	leastCoefficient = 0.01

	coldPush       = 0.01 // [κ1, κ2]
	warmPush       = 1e-3
	coldBarrier    = 0.1 // [μ0]
	warmBarrier    = 1e-4
	largestInitial = 1e3 // [λ_max]
)

// The barrier problem.
const (
	barrierTolerance = 10   // [κ_ε]
	barrierFactor    = 0.2  // [κ_μ]
	barrierPower     = 1.5  // [θ_μ]
	barrierFloor     = 1e-9 // passed only where the objective's accuracy needs it
	leastBarrier     = 1e-40
	leastBoundary    = 0.99 // [τ_min]
	multiplierSpread = 1e10 // [κ_Σ]
	multiplierUnit   = 100  // [s_max]
	damping          = 1e-5 // [κ_d]
	// μ is to account for barrierShare of the gap. Below noisyBarrier, a barrier
	// problem may be judged by relative errors.
	barrierShare = 0.1
	noisyBarrier = 2.5e-8
	// After blockedSteps that a bound cuts to blockedLength, μ is raised by
	// barrierRaise, at most maxRaises times.
	blockedSteps  = 5
	blockedLength = 0.1
	barrierRaise  = 100
	maxRaises     = 10
	// A row is relaxed by narrowLeeway times its bound, or by wideLeeway times μ
	// once a multiplier has passed crampedMultiplier.
	narrowLeeway      = 1e-8
	wideLeeway        = 1e-3
	crampedMultiplier = 1e3
	// Multipliers above staleMultiplier give way to an estimate below staleGain times them.
	staleMultiplier = 1e5
	staleGain       = 0.1
	// cuspCurvature is the negative curvature at which a bound's multiplier is kept up with the slope.
	cuspCurvature = 1e4
	// boundNoise is the least relative distance kept between a variable and its bound.
	boundNoise = 4 * epsilon
)

// Inertia correction.
const (
	firstShift      = 1e-4    // [δ_w^0]
	leastShift      = 1e-20   // [δ_w^min]
	largestShift    = 1e30    // [δ_w^max]
	shiftDecrease   = 1.0 / 3 // [κ_w^-]
	shiftIncrease   = 8       // [κ_w^+]
	shiftLeap       = 100     // [κ̄_w^+]
	dualShift       = 1e-8    // [δ̄_c]
	dualShiftPower  = 0.25    // [κ_c]
	singularStreak  = 3       // singular systems in a row, after which the rows are taken to be dependent
	solveError      = 1e-9    // a backward error above this asks for better pivots
	uselessError    = 1e-5    // and above this, the system counts as singular
	reflectShare    = 0.01    // the share of a negative curvature that a near bound makes up for
	saddleCurvature = 1e-6    // relative to the Hessian, the least negative curvature that marks a saddle

	// A system with more than largeSystem entries that keeps needing more than
	// hopelessShift is tried with no shift only once in hopePeriod iterations.
	largeSystem   = 20000
	hopelessShift = 1e-3
	hopePeriod    = 4
)

// The line search.
const (
	violationMargin   = 1e-5 // [γ_θ]
	meritMargin       = 1e-8 // [γ_φ]
	armijo            = 1e-8 // [η_φ]
	violationPower    = 1.1  // [s_θ]
	slopePower        = 2.3  // [s_φ]
	stepMargin        = 0.05 // [γ_α]
	violationCeiling  = 1e4  // [θ_max], relative to the first violation
	violationFloor    = 1e-4 // [θ_min], likewise
	largestRise       = 1e5  // of the merit in one step, relative to its size
	maxBacktracks     = 60
	maxCorrections    = 4    // [p_max]
	correctionGain    = 0.99 // [κ_soc]
	watchdogTrigger   = 10   // shortened steps in a row that start the watchdog
	watchdogSteps     = 3
	filterResetStreak = 5 // steps in a row cut by the filter, after which it is emptied
	maxFilterResets   = 5
	tinyStep          = 10 * epsilon
	stuckSteps        = 2      // tiny steps in a row that end a barrier problem
	slackReset        = 2      // the largest factor by which a reset changes a slack
	softGain          = 0.9999 // [κ_F]
	maxSoftSteps      = 10
)

// Restoration.
const (
	restorationPenalty = 1000 // [ρ]
	restorationGain    = 0.9  // [κ_resto]
	restorationCeiling = 1e8  // takes the place of violationCeiling
	// After crawlSteps no longer than crawlLength, restoration is called though the
	// line search has not failed, and aims for crawlGain.
	crawlSteps  = 10
	crawlLength = 0.05
	crawlGain   = 0.1
	// restorationError is the error at which the violation is locally least.
	restorationError = 1e-8
)
