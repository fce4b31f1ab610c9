package goal

import "math"

// Tolerances are relative to [size] unless they say otherwise.
const (
	// noise is the difference below which two values count as equal.
	noise = 1e-9
	// sameValue is how closely two solves agree on one point. Points of a grid
	// that agree this well in every objective are one, and a range this narrow is none.
	sameValue = 1e-7

	// curvedSlack is the room that a nonlinear problem gets above a value that
	// is held, since an interior-point method needs an interior.
	curvedSlack = 1e-9
	// rescueSlack is the room given where a solver calls a stage infeasible,
	// although the point of the stage before meets it.
	rescueSlack = 1e-7

	// Near a smooth optimum, a loss of d buys about sqrt(d) of another
	// objective. A gain below slideFactor times that is taken to be such a
	// slide, and not the breaking of a tie.
	slideFactor = 10
	// nearZero is the value below which such a gain is measured absolutely.
	nearZero = 1e-6

	// levelSlack is the part of a grid's step by which a value may pass a level
	// and still belong to it.
	levelSlack = 1e-6

	// ratioNoise is the error within which a ratio of two coefficients counts as
	// a fraction, and largestTerm bounds that fraction's two whole numbers.
	ratioNoise  = 1e-14
	largestTerm = 1e6

	// largeBound, in steps of an objective, is the bound from which a solver's
	// relative tolerance on a row comes near to a whole step.
	largeBound = 1e5
	// largestScore bounds the values of an objective that packs two levels of
	// priority into one whole number.
	largestScore = 1e9
)

// The parts of the remaining time that a solve may take if others follow it.
const (
	payoffShare    = 0.5     // the whole payoff table
	stageShare     = 2.0 / 3 // a stage or a priority
	mainShare      = 0.9     // a solve that only the breaking of ties follows
	crossoverShare = 0.25    // the search for a start
	cellShare      = 3       // a cell of a grid, in even shares
)

// size is the magnitude against which errors in v are measured.
func size(v float64) float64 {
	if math.IsNaN(v) || math.IsInf(v, 0) {
		return 1
	}
	return max(1, math.Abs(v))
}
