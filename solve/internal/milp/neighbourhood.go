package milp

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/amlet-lang/amlet/solve/internal/engine"
	"github.com/amlet-lang/amlet/solve/internal/presolve"
	"github.com/amlet-lang/amlet/solve/internal/simplex"
	"github.com/amlet-lang/amlet/solve/internal/tree"
)

// The neighbourhoods. Those from agreement on need an incumbent.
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
		s.freeShares[core] = share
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
	free := s.cheapest(s.freeShares[roundings])
	s.searchNeighbourhood(ctx, roundings, work, free, func(j int32) (lower, upper float64) {
		return math.Floor(s.x[j] + integrality), math.Ceil(s.x[j] - integrality)
	})
}

// searchAgreement fixes the columns on which the relaxed point and the
// incumbent agree: RINS (Danna, Rothberg and Le Pape, 2005).
func (s *searcher) searchAgreement(ctx context.Context, work int64) {
	best, free := s.incumbent(), s.region(s.freeShares[agreement])
	s.searchNeighbourhood(ctx, agreement, work, free, func(j int32) (lower, upper float64) {
		if math.Abs(s.x[j]-best[j]) <= integrality {
			return math.Round(best[j]), math.Round(best[j])
		}
		return math.Inf(-1), math.Inf(1)
	})
}

// searchCore fixes the columns with the largest reduced costs at the root, and
// so searches the core of the problem.
func (s *searcher) searchCore(ctx context.Context, work int64) {
	root := &s.team.root
	s.searchNeighbourhood(ctx, core, work, s.cheapest(s.freeShares[core]), func(j int32) (lower, upper float64) {
		if root.x == nil || math.Abs(root.reducedCosts[j]) <= leastReducedCost {
			return math.Inf(-1), math.Inf(1)
		}
		return math.Round(root.x[j]), math.Round(root.x[j])
	})
}

// searchRegion fixes all at the incumbent but one region.
func (s *searcher) searchRegion(ctx context.Context, work int64) {
	best := s.incumbent()
	s.searchNeighbourhood(ctx, region, work, s.region(s.freeShares[region]), func(j int32) (lower, upper float64) {
		return math.Round(best[j]), math.Round(best[j])
	})
}

// cheapest marks a share of the open integers: those with the least reduced costs at the root. Chance breaks ties.
func (s *searcher) cheapest(share float64) []bool {
	marked, costs := make([]bool, len(s.cost)), s.team.root.reducedCosts
	if costs == nil || share == 0 {
		return marked
	}
	open := slices.DeleteFunc(slices.Clone(s.integers), func(j int32) bool { return s.box.RootLower[j] == s.box.RootUpper[j] })
	s.random.Shuffle(len(open), func(a, b int) { open[a], open[b] = open[b], open[a] })
	size := func(j int32) float64 { return max(math.Abs(costs[j]), leastReducedCost) }
	slices.SortFunc(open, func(i, j int32) int { return cmp.Compare(size(i), size(j)) })
	for _, j := range open[:int(share*float64(len(open)))] {
		marked[j] = true
	}
	s.work += int64(30 * len(open))
	return marked
}

// region marks a share of the integers, and the columns that link them. It grows
// from a random column through short rows sooner than long ones.
func (s *searcher) region(share float64) []bool {
	size := int(math.Ceil(share * float64(len(s.integers))))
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

// searchNeighbourhood searches the part of the root box where the integers that
// are not free lie within the given limits, if that fixes enough of them. More
// are left free next time if the search finishes in vain, and fewer if it cannot finish.
func (s *searcher) searchNeighbourhood(
	ctx context.Context, kind int, work int64, free []bool, limits func(j int32) (lower, upper float64),
) {
	lower, upper := slices.Clone(s.box.RootLower), slices.Clone(s.box.RootUpper)
	open, fixed := 0, 0
	for _, j := range s.integers {
		if lower[j] == upper[j] {
			continue
		}
		open++
		if from, to := limits(j); !free[j] && from <= upper[j] && to >= lower[j] {
			lower[j], upper[j] = max(from, lower[j]), min(to, upper[j])
		}
		if lower[j] == upper[j] {
			fixed++
		}
	}
	s.work += int64(4 * len(lower))
	best, share := s.w.Cutoff(), &s.freeShares[kind]
	if float64(fixed) < leastFixedShare*float64(open) || !s.searchBox(ctx, lower, upper, work) {
		*share /= neighbourhoodGrowth
	} else if s.w.Cutoff() == best {
		*share = min(*share*neighbourhoodGrowth+leastGrowth, 1-leastFixedShare)
	}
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
