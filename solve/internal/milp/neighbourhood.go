package milp

import (
	"context"
	"math"
	"slices"

	"github.com/amlet-lang/amlet/solve/internal/engine"
	"github.com/amlet-lang/amlet/solve/internal/presolve"
	"github.com/amlet-lang/amlet/solve/internal/simplex"
	"github.com/amlet-lang/amlet/solve/internal/tree"
)

// The neighbourhoods.
const (
	roundings = iota
	core
	agreement
	region

	neighbourhoodCount
)

// incumbent returns the best point in the columns being searched, or nil.
// Presolve may have cut it off, so it is only a guide.
func (s *searcher) incumbent() []float64 {
	if best := s.w.Best(); best.X != nil && (s.guide == nil || best.Objective != s.guideValue) {
		s.guide, s.guideValue = s.reduce(best.X), best.Objective
	}
	return s.guide
}

// narrowRoot searches the core of a problem that has far more integers than
// rows. With a good point the reduced costs fix most of them, and all that follows is cheaper.
func (s *searcher) narrowRoot(ctx context.Context) simplex.Status {
	share := float64(coreBase+corePerRow*s.p.NumRows()) / float64(len(s.integers))
	if !s.uses(neighbourhoods) || share > firstFreeShare {
		return simplex.Optimal
	}
	best, limit := s.w.Cutoff(), s.totalWork()+neighbourhoodAllowance*s.team.rootWork
	for ; share <= firstFreeShare && s.w.Cutoff() == best && s.totalWork() < limit && ctx.Err() == nil; share *= 2 {
		s.coreShare = share
		s.attempt(&s.searches[core], func() { s.searchCore(ctx, limit-s.totalWork()) })
	}
	return s.relaxRoot(ctx)
}

// searchAroundRoot searches the roundings of the root's relaxed point, and its core.
func (s *searcher) searchAroundRoot(ctx context.Context) simplex.Status {
	if !s.uses(neighbourhoods) {
		return simplex.Optimal
	}
	work := neighbourhoodAllowance * s.team.rootWork
	s.attempt(&s.searches[roundings], func() { s.searchRoundings(ctx, work) })
	status := s.relaxRoot(ctx)
	if s.rootIsOpen(ctx, status) && s.searches[core].calls == 0 {
		s.attempt(&s.searches[core], func() { s.searchCore(ctx, work) })
		status = s.relaxRoot(ctx)
	}
	return status
}

// searchRoundings searches the roundings of the relaxed point: RENS (Berthold, 2014).
func (s *searcher) searchRoundings(ctx context.Context, work int64) {
	s.searchWithin(ctx, work, func(j int32) (lower, upper float64) {
		return math.Floor(s.x[j] + integrality), math.Ceil(s.x[j] - integrality)
	})
}

// searchAgreement fixes the columns on which the relaxed point and the
// incumbent agree: RINS (Danna, Rothberg and Le Pape, 2005).
func (s *searcher) searchAgreement(ctx context.Context, work int64) {
	best := s.incumbent()
	s.searchWithin(ctx, work, func(j int32) (lower, upper float64) {
		if math.Abs(s.x[j]-best[j]) <= integrality {
			return math.Round(best[j]), math.Round(best[j])
		}
		return math.Inf(-1), math.Inf(1)
	})
}

// searchCore fixes the columns with the largest reduced costs at the root, and
// so searches the core of the problem. The core grows while its searches
// finish, and shrinks when they do not.
func (s *searcher) searchCore(ctx context.Context, work int64) {
	root := &s.team.root
	if root.x == nil {
		return
	}
	var sizes []float64
	for _, j := range s.integers {
		if s.box.RootLower[j] < s.box.RootUpper[j] {
			sizes = append(sizes, math.Abs(root.reducedCosts[j]))
		}
	}
	if len(sizes) == 0 {
		return
	}
	slices.Sort(sizes)
	s.work += int64(20 * len(sizes))
	threshold := max(sizes[int(s.coreShare*float64(len(sizes)))], leastReducedCost)
	adapt(&s.coreShare, s.searchWithin(ctx, work, func(j int32) (lower, upper float64) {
		if math.Abs(root.reducedCosts[j]) <= threshold {
			return math.Inf(-1), math.Inf(1)
		}
		return math.Round(root.x[j]), math.Round(root.x[j])
	}))
}

// adapt changes the share of the integers that a neighbourhood leaves free, after a search of it.
func adapt(share *float64, finished bool) {
	if finished {
		*share = min(*share*neighbourhoodGrowth, 1-leastFixedShare)
	} else {
		*share /= neighbourhoodGrowth
	}
}

// searchRegion frees the integers that the rows link most closely to a random
// one, and fixes the rest at the incumbent. The region grows while its
// searches finish, and shrinks when they do not.
func (s *searcher) searchRegion(ctx context.Context, work int64) {
	best, free := s.incumbent(), s.region(int(s.regionShare*float64(len(s.integers)))+1)
	adapt(&s.regionShare, s.searchWithin(ctx, work, func(j int32) (lower, upper float64) {
		if free[j] {
			return math.Inf(-1), math.Inf(1)
		}
		return math.Round(best[j]), math.Round(best[j])
	}))
}

// region marks about so many integers, and the columns that link them. It grows
// from a random column through short rows sooner than long ones.
func (s *searcher) region(size int) []bool {
	if s.columns.Len() == 0 {
		s.columns = s.p.Rows.Transpose(len(s.cost))
	}
	marked := make([]bool, len(s.cost))
	var members []int32
	add := func(j int32) {
		if !marked[j] {
			if marked[j], members = true, append(members, j); s.p.Integer[j] {
				size--
			}
		}
	}
	steps := 0
	for stuck := math.MaxInt; size > 0 && steps < 50*len(marked); steps++ {
		if stuck > 4*len(members) {
			add(s.integers[s.random.IntN(len(s.integers))])
			stuck = 0
		}
		before := len(members)
		if rows, _ := s.columns.Row(int(members[s.random.IntN(before)])); len(rows) > 0 {
			index, _ := s.p.Rows.Row(int(rows[s.random.IntN(len(rows))]))
			add(index[s.random.IntN(len(index))])
		}
		if stuck++; len(members) > before {
			stuck = 0
		}
	}
	s.work += int64(20 * steps)
	return marked
}

// searchWithin searches the part of the root box where the integers are within
// the given limits, if that fixes enough of them. It reports whether it has searched all of it.
func (s *searcher) searchWithin(ctx context.Context, work int64, limits func(j int32) (lower, upper float64)) bool {
	lower, upper := append([]float64{}, s.box.RootLower...), append([]float64{}, s.box.RootUpper...)
	open, fixed := 0, 0
	for _, j := range s.integers {
		if lower[j] == upper[j] {
			continue
		}
		open++
		if from, to := limits(j); from <= upper[j] && to >= lower[j] {
			lower[j], upper[j] = max(from, lower[j]), min(to, upper[j])
		}
		if lower[j] == upper[j] {
			fixed++
		}
	}
	s.work += int64(4 * len(lower))
	return float64(fixed) >= leastFixedShare*float64(open) && s.searchBox(ctx, lower, upper, work)
}

// searchBox runs a short search of its own over a box, and reports whether it has finished.
func (s *searcher) searchBox(ctx context.Context, lower, upper []float64, work int64) bool {
	s.work += setupWork * int64(len(s.p.Rows.Index)+len(lower))
	inner := newSolver(s.subproblem(lower, upper), engine.Options{Gap: max(s.opt.Gap, neighbourhoodGap)}, plan{
		skip:     s.skip | neighbourhoods | sprinting | jumping | cutting,
		presolve: presolve.Options{Skip: s.presolve.Skip, Effort: neighbourhoodEffort},
		parent:   s, maxNodes: neighbourhoodNodes, maxWork: work,
	})
	inner.best, inner.costs = tree.Point{Objective: s.w.Best().Objective}, s.w.Pseudocosts()
	inner.run(ctx)
	if inner.best.X != nil {
		s.submit(ctx, inner.best.X)
	}
	return inner.proven
}
