package milp

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/solve/internal/simplex"
)

// seeker is the state of a searcher's heuristics.
type seeker struct {
	dives    account
	searches [neighbourhoodCount]account
	random   *rand.Rand

	// guide is the incumbent of value guideValue, in the columns being searched.
	guide      []float64
	guideValue float64
	// freeShares are the shares of the integers that each neighbourhood leaves free, whatever their values.
	freeShares [neighbourhoodCount]float64
	columns    problem.Matrix

	rounded   []float64
	diveStart simplex.Snapshot
}

func newSeeker(seed int) seeker {
	return seeker{
		random:     rand.New(rand.NewPCG(uint64(seed), 0)),
		freeShares: [neighbourhoodCount]float64{core: firstFreeShare, region: firstFreeShare},
	}
}

// account is the record of one kind of heuristic.
type account struct {
	calls int
	// luck is the share of recent calls that have found a better point.
	luck float64
	// due is the searcher's total work at which the next call may be made.
	due int64
}

// attempt runs a heuristic, and sets the time of the next run so that the
// heuristic takes a share of the work that follows its luck.
func (s *searcher) attempt(a *account, run func()) {
	best, start := s.w.Cutoff(), s.totalWork()
	run()
	a.calls++
	if a.luck *= 1 - luckMemory; s.w.Cutoff() < best {
		a.luck += luckMemory
	}
	share := leastShare
	if math.IsInf(best, 1) {
		share = searchingShare
	}
	share = share/(1+float64(a.calls)/patience) + luckShare*a.luck
	a.due = s.totalWork() + int64(float64(s.totalWork()-start)*(1-share)/share)
}

// postponeHeuristics gives the tree a chance to finish before any heuristic runs in it.
func (s *searcher) postponeHeuristics() {
	due := s.totalWork() + int64(heuristicDelay*float64(s.totalWork()))
	s.dives.due = max(s.dives.due, due)
	for k := range s.searches {
		s.searches[k].due = max(s.searches[k].due, due)
	}
}

// seekPoints runs the heuristics that are due at the node in hand.
func (s *searcher) seekPoints(ctx context.Context) {
	if s.uses(rounding) {
		s.roundByLocks(ctx, s.x, s.fractions)
	}
	if s.sprint {
		return
	}
	if s.uses(diving) && s.totalWork() >= s.dives.due {
		s.attempt(&s.dives, func() { s.dive(ctx, diveRule(s.dives.calls)%diveRules, diveAllowance*s.team.rootWork) })
	}
	if !s.uses(neighbourhoods) {
		return
	}
	searches := [neighbourhoodCount]func(*searcher, context.Context, int64){
		roundings: (*searcher).searchRoundings, core: (*searcher).searchCore,
		agreement: (*searcher).searchAgreement, region: (*searcher).searchRegion,
	}
	for k, search := range searches {
		if a := &s.searches[k]; s.totalWork() >= a.due && (k < agreement || s.incumbent() != nil) {
			s.attempt(a, func() { search(s, ctx, neighbourhoodAllowance*s.team.rootWork+s.totalWork()/neighbourhoodPart) })
			return
		}
	}
}
