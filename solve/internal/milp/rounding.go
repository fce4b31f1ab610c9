package milp

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/amlet-lang/amlet/solve/internal/jump"
	"github.com/amlet-lang/amlet/solve/internal/simplex"
)

// roundRoot looks for first points, from the hint and from the relaxation.
func (s *searcher) roundRoot(ctx context.Context) simplex.Status {
	if s.hint != nil {
		s.follow(ctx, s.reduce(s.hint))
		s.hint = nil
	}
	if s.uses(rounding) {
		s.roundByLocks(ctx, s.x, s.fractions)
		s.follow(ctx, s.x)
	}
	return s.relaxRoot(ctx)
}

// roundByLocks rounds a relaxed point, if each fractional column has a direction that no row objects to.
func (s *searcher) roundByLocks(ctx context.Context, x []float64, fractions []int32) {
	for _, j := range fractions {
		if below, above := s.box.Locks(j); below > 0 && above > 0 {
			return
		}
	}
	s.rounded = append(s.rounded[:0], x...)
	for _, j := range fractions {
		s.rounded[j] = math.Ceil(x[j])
		if below, above := s.box.Locks(j); below == 0 && (above > 0 || s.cost[j] > 0) {
			s.rounded[j] = math.Floor(x[j])
		}
	}
	if s.work += int64(2 * len(x)); objective(s.p, s.rounded) < s.w.Cutoff() {
		s.submit(ctx, s.rounded)
	}
}

// follow fixes the integers, one at a time and propagating, as near to a guide
// as the rows allow, and completes the point. The guide may be fractional,
// infeasible, or NaN in places.
func (s *searcher) follow(ctx context.Context, guide []float64) {
	defer s.box.Backtrack(s.box.Mark())
	order := slices.DeleteFunc(slices.Clone(s.integers), func(j int32) bool { return math.IsNaN(guide[j]) })
	partial := len(order) < len(s.integers)
	// Columns off their lower bounds go first, since they imply the most.
	rank := func(j int32) float64 {
		if whole := math.Round(guide[j]); whole > s.box.Lower[j] {
			return math.Abs(guide[j] - whole)
		}
		return 1 + guide[j] - s.box.Lower[j]
	}
	slices.SortStableFunc(order, func(i, j int32) int { return cmp.Compare(rank(i), rank(j)) })
	s.work += int64(20 * len(order))
	limit := s.box.Work + followAllowance*int64(len(s.p.Rows.Index)+len(order))
	for _, j := range order {
		if s.box.Work > limit || !s.fixNear(j, guide[j]) {
			return
		}
	}
	switch {
	case partial:
		s.searchBox(ctx, s.box.Lower, s.box.Upper, completionAllowance*s.team.rootWork)
	case len(s.integers) == len(guide):
		s.submit(ctx, s.box.Lower)
	default:
		s.passTouched()
		s.lp.Save(&s.diveStart)
		if s.solveLP(ctx, 0) == simplex.Optimal {
			s.submit(ctx, s.lp.X())
		}
		s.lp.Restore(&s.diveStart)
	}
}

// fixNear fixes column j at the whole value nearest to v, or else at the next nearest.
func (s *searcher) fixNear(j int32, v float64) bool {
	if s.box.Fixed(j) {
		return true
	}
	mark := s.box.Mark()
	whole := min(max(math.Round(v), s.box.Lower[j]), s.box.Upper[j])
	other := whole + 1
	if whole == s.box.Upper[j] || v < whole && whole > s.box.Lower[j] {
		other = whole - 1
	}
	for _, value := range [2]float64{whole, other} {
		if s.box.Fix(j, value); s.box.Propagate() {
			return true
		}
		s.box.Backtrack(mark)
	}
	return false
}

// jump runs the local search from a start, which may be nil, unless a point is known.
func (s *searcher) jump(ctx context.Context, start []float64) {
	if !s.uses(jumping) || !math.IsInf(s.w.Cutoff(), 1) {
		return
	}
	x, work := jump.Search(ctx, s.p, start, jumpAllowance*int64(len(s.p.Rows.Index)))
	if s.work += work; x != nil {
		s.submit(ctx, x)
	}
}
