package ipm

import (
	"context"
	"math"
	"slices"

	"github.com/amlet-lang/amlet/solve/internal/ldl"
)

// newton is the linear system
//
//	[ W + Σ + δw   Jᵀ  ] [dx]     [rx]
//	[ J           -δc  ] [dy] = - [c ]
//
// The extras are eliminated into the lower diagonal, so that one pattern, and
// one ordering, serves every phase and every set of bounds.
type newton struct {
	ldl *ldl.Solver
	// values holds the diagonal, then the Hessian, then the Jacobian.
	values, work []float64

	shift, dualShift float64 // δw and δc of the last factorization
	lastShift        float64 // the last δw that was needed
	nonconvex        bool    // whether the main phase has met negative curvature
	shifted          int     // iterations in a row that needed a large δw
	singular         int     // iterations in a row that needed δc
}

func newNewton(md *model) newton {
	diagonal := make([]int32, md.n+md.m)
	for j := range diagonal {
		diagonal[j] = int32(j)
	}
	row, column := slices.Concat(diagonal, md.hessianRow), slices.Concat(diagonal, md.hessianColumn, md.index)
	for i := range md.m {
		for range md.rowStart[i+1] - md.rowStart[i] {
			row = append(row, int32(md.n+i))
		}
	}
	return newton{
		ldl:    ldl.New(len(diagonal), row, column),
		values: make([]float64, len(row)),
		work:   make([]float64, len(diagonal)),
	}
}

func (nw *newton) reset(threads int) {
	nw.ldl.Reset(threads)
	nw.lastShift, nw.shifted, nw.singular, nw.nonconvex = 0, 0, 0, false
}

// fitness is what the inertia says about a system.
type fitness uint8

const (
	regular     fitness = iota // its solution is a minimum along the rows
	singular                   // the rows may be dependent
	indefinite                 // there is negative curvature along the rows
	interrupted                // by the context
)

func (nw *newton) factor(ctx context.Context, ph *phase, shift, dualShift float64) fitness {
	nw.shift, nw.dualShift = shift, dualShift
	n, values := ph.n, nw.values
	for j, fixed := range ph.fixed {
		if values[j] = ph.diagonal[j] + shift; fixed {
			values[j] = 1
		}
	}
	for i, scale := range ph.rowScale {
		if values[n+i] = -dualShift; scale == 0 {
			values[n+i] = -1
		}
	}
	for k, e := range ph.extras {
		values[n+e.row] -= 1 / (ph.diagonal[n+k] + shift)
	}
	rest := values[n+ph.m:]
	copy(rest[copy(rest, ph.hessian):], ph.jacobian)
	switch inertia, err := nw.ldl.FactorUpTo(ctx, values, ph.m); {
	case err != nil:
		return interrupted
	case inertia.Negative > ph.m:
		return indefinite
	case inertia.Negative < ph.m || inertia.Zero > 0:
		return singular
	}
	return regular
}

// solve sets step.x and step.y, and returns the backward error.
func (nw *newton) solve(ph *phase, rx, c []float64, step *vector) float64 {
	n, work := ph.n, nw.work
	for j, v := range rx[:n] {
		work[j] = -v
	}
	for i, v := range c {
		work[n+i] = -v
	}
	for k, e := range ph.extras {
		work[n+e.row] += e.sign * rx[n+k] / (ph.diagonal[n+k] + nw.shift)
	}
	backwardError := nw.ldl.Solve(work)
	copy(step.x, work[:n])
	copy(step.y, work[n:])
	for k, e := range ph.extras {
		step.x[n+k] = -(rx[n+k] + e.sign*step.y[e.row]) / (ph.diagonal[n+k] + nw.shift)
	}
	return backwardError
}

// direction finds the Newton step from the current point. It corrects the
// inertia (algorithm IC of the paper), so that the step is one of descent
// wherever the rows are met. It reports false if no correction helps.
func (ph *phase) direction(ctx context.Context) bool {
	ph.assemble()
	nw := &ph.newton
	shift, dual, wantedDual := 0.0, 0.0, dualShift*math.Pow(ph.mu, dualShiftPower)
	if nw.singular >= singularStreak {
		dual = wantedDual
	}
	if len(nw.values) > largeSystem && nw.shifted%hopePeriod != 0 && nw.shifted > hopePeriod {
		ph.reflect()
		shift = nw.nextShift(0)
	}
	for shift <= largestShift {
		fit := nw.factor(ctx, ph, shift, dual)
		nw.nonconvex = nw.nonconvex || fit == indefinite && ph.isMain() && shift > 0
		if fit == regular {
			backwardError := ph.solveFor(ph.at.residual, &ph.step)
			if backwardError > solveError && nw.ldl.Tighten() {
				continue
			}
			if backwardError <= uselessError {
				nw.remember(shift, dual)
				return true
			}
			fit = singular
		}
		switch {
		case fit == interrupted:
			return false
		case fit == singular && dual == 0 && ph.m > 0:
			dual = wantedDual
		default:
			if shift == 0 && fit == indefinite {
				ph.reflect()
			}
			shift = nw.nextShift(shift)
		}
	}
	return false
}

// reflect turns round the negative curvature along each variable that is near a
// bound. It can be far greater than elsewhere, and a shift to match it would
// hold all the other variables still.
func (ph *phase) reflect() {
	for k, w := range ph.hessian {
		if j := ph.hessianRow[k]; j == ph.hessianColumn[k] && -w > ph.diagonal[j] && ph.diagonal[j] > -w*reflectShare {
			ph.diagonal[j] = -2*w - ph.diagonal[j]
			ph.newton.nonconvex = ph.newton.nonconvex || ph.isMain()
		}
	}
}

func (nw *newton) nextShift(shift float64) float64 {
	switch {
	case shift == 0 && nw.lastShift == 0:
		return firstShift
	case shift == 0:
		return max(leastShift, shiftDecrease*nw.lastShift)
	case nw.lastShift == 0 || shift > nw.lastShift*shiftLeap*shiftLeap:
		return shift * shiftLeap
	}
	return shift * shiftIncrease
}

func (nw *newton) remember(shift, dual float64) {
	if nw.shifted = extend(nw.shifted, shift > hopelessShift); shift > 0 {
		nw.lastShift = shift
	}
	if dual == 0 {
		nw.singular = 0
	} else if shift == 0 {
		nw.singular++
	}
}

// assemble sets the diagonal Σ and the right-hand side rx.
func (ph *phase) assemble() {
	at := &ph.at
	clear(ph.diagonal)
	root := math.Sqrt(ph.mu)
	for j, pull := range ph.pull {
		ph.diagonal[j] = root * pull
	}
	copy(ph.rhs, ph.dual)
	for k := range ph.bounds {
		b := &ph.bounds[k]
		ph.diagonal[b.variable] += at.z[k] / b.distance(at.x)
		ph.rhs[b.variable] += b.sign*at.z[k] + ph.barrierSlope(b)
	}
}

// solveFor finds the whole step that removes a residual of the rows, with the
// system last factored. It returns the backward error.
func (ph *phase) solveFor(residual []float64, step *vector) float64 {
	backwardError := ph.newton.solve(ph, ph.rhs, residual, step)
	at := &ph.at
	for k := range ph.bounds {
		b := &ph.bounds[k]
		step.z[k] = (ph.mu-at.z[k]*b.sign*step.x[b.variable])/b.distance(at.x) - at.z[k]
	}
	return backwardError
}

// curvature classifies the current point, by the shift that its Newton system
// needed. It may factor that system again.
func (ph *phase) curvature(ctx context.Context) Curvature {
	nw := &ph.newton
	slight := saddleCurvature * maxNorm(ph.hessian)
	switch {
	case nw.shift == 0:
		return Positive
	case nw.shift <= slight || slight == 0 || nw.factor(ctx, ph, slight, nw.dualShift) != indefinite:
		return Flat
	}
	return Negative
}
