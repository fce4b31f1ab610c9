package nlp

import (
	"context"
	"math"

	"github.com/amlet-lang/amlet/solve/internal/engine"
	"github.com/amlet-lang/amlet/solve/internal/ipm"
)

// moveStart looks for a point near x where all is defined, and runs from there.
// It returns that point, or nil.
func (s *search) moveStart(ctx context.Context, x []float64) []float64 {
	// It may have been only the push off the bounds that left a domain.
	if !s.run(ctx, ipm.Options{Start: engine.Start{X: x}, Push: closePush}).Undefined {
		return x
	}
	works := func(y []float64) bool { return !s.run(ctx, ipm.Options{Start: engine.Start{X: y}}).Undefined }
	for k := 0; k < maxMoves && ctx.Err() == nil; k++ {
		y := s.scatter(x, k)
		if works(y) {
			return y
		}
		// Luck is no way into a domain that is small or far off.
		if k%10 < 2 {
			if y = s.enterDomains(ctx, y); y != nil && works(y) {
				return y
			}
		}
	}
	return nil
}

// wideScatter is the first point of scatter that goes far, and both ways.
const wideScatter = 5

// scatter returns the k-th of a sequence of random points about x. The early
// ones are near, and a few are about the origin instead. Every other one moves
// upwards only, since most quantities in models are positive.
func (s *search) scatter(x []float64, k int) []float64 {
	radii := [...]float64{1, 1, nudgeRadius, 1, 10, 10, 100, 100, 1e-3, 1e4}
	radius, y := radii[k%len(radii)], make([]float64, s.p.NumColumns())
	for j := range y {
		lower, upper := s.p.Lower[j], s.p.Upper[j]
		if radius >= nudgeRadius {
			y[j] = x[j]
		}
		y[j] = min(max(y[j], lower), upper)
		reach := radius * max(1, math.Abs(y[j]))
		from, to := max(lower, y[j]-reach), min(upper, y[j]+reach)
		if k%2 == 0 && y[j] < upper {
			from = y[j]
		}
		y[j] = from + s.random.Float64()*(to-from)
	}
	return y
}

// opposites returns two random points on opposite sides of x, at about a relative radius.
func (s *search) opposites(x []float64, radius float64) [2][]float64 {
	sides := [2][]float64{make([]float64, len(x)), make([]float64, len(x))}
	for j, v := range x {
		d := radius * min(max(1, math.Abs(v)), s.p.Upper[j]-s.p.Lower[j]) * (0.5 + s.random.Float64()/2)
		if s.random.IntN(2) == 0 {
			d = -d
		}
		sides[0][j], sides[1][j] = v+d, v-d
	}
	return sides
}
