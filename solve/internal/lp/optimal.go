package lp

import (
	"math"

	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/solve/internal/presolve"
)

// Tolerances for a restored solution.
const (
	// primalTolerance is how far a row may be from a bound, relative to the bound.
	primalTolerance = 3e-7
	// dualTolerance is the relative size of a reduced cost or a dual that counts as zero.
	dualTolerance = 1e-7
	// rounding is the error forgiven in a sum, relative to its largest term.
	rounding = 1e-11
)

// isOptimal reports whether s, once its point is moved into its bounds, meets
// the rows of p, and is complementary to its duals. Postsolve can magnify
// errors, so this works from p alone.
func isOptimal(p *problem.Problem, s presolve.Solution) bool {
	reduced, size, costUnit := make([]float64, len(s.X)), make([]float64, len(s.X)), 0.0
	if len(p.Objectives) > 0 {
		o := &p.Objectives[0]
		for k, j := range o.Index {
			reduced[j], size[j] = o.Value[k], math.Abs(o.Value[k])
			costUnit = min(max(costUnit, size[j]), 1)
		}
	}
	for j, x := range s.X {
		if s.X[j] = min(max(x, p.Lower[j]), p.Upper[j]); !(math.Abs(s.X[j]-x) <= primalTolerance*max(1, math.Abs(x))) {
			return false
		}
	}
	for i, y := range s.Duals {
		index, value := p.Rows.Row(i)
		activity, largestTerm, largest := 0.0, 0.0, 0.0
		for k, j := range index {
			a := value[k]
			activity += a * s.X[j]
			reduced[j] -= a * y
			largestTerm, largest = max(largestTerm, math.Abs(a*s.X[j])), max(largest, math.Abs(a))
			size[j] = max(size[j], math.Abs(a*y))
		}
		slack := primalTolerance*max(min(largest, 1), math.Abs(activity)) + rounding*largestTerm
		if !complements(activity, p.RowLower[i], p.RowUpper[i], slack, y*largest, dualTolerance*costUnit) {
			return false
		}
	}
	for j, x := range s.X {
		if !complements(x, p.Lower[j], p.Upper[j], rounding*max(1, math.Abs(x)), reduced[j], dualTolerance*costUnit+rounding*size[j]) {
			return false
		}
	}
	return true
}

// complements reports whether x is within slack of its bounds, and of the one
// to which its dual points, unless the dual is no larger than tolerance.
func complements(x, lower, upper, slack, dual, tolerance float64) bool {
	return x >= lower-slack && x <= upper+slack &&
		(dual <= tolerance || x <= lower+slack) && (dual >= -tolerance || x >= upper-slack)
}
