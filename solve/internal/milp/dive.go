package milp

import (
	"context"
	"math"

	"github.com/amlet-lang/amlet/solve/internal/domain"
	"github.com/amlet-lang/amlet/solve/internal/simplex"
	"github.com/amlet-lang/amlet/solve/internal/tree"
)

// diveRule says which fractional column a dive rounds next, and which way
// (Achterberg, "Constraint Integer Programming", section 9.2).
type diveRule int

const (
	byPseudocost diveRule = iota // the one for which the other way would cost most
	byLength                     // the one that costs least for each row that it is in
	byIncumbent                  // the one nearest to the incumbent
	byLocks                      // the one that fewest rows object to
	byCeiling                    // the one nearest to its ceiling, upward

	diveRules
)

// rate returns the direction in which a rule would round column j from v, and a penalty: the least goes first.
func (s *searcher) rate(rule diveRule, j int32, v float64) (way int, penalty float64) {
	f := v - math.Floor(v)
	distance := [2]float64{f, 1 - f}
	locksDown, locksUp := s.box.Locks(j)
	upward := true
	switch rule {
	case byPseudocost:
		costs := s.w.Pseudocosts()
		least := 1e-3 * costs.Mean()
		gain := [2]float64{f * (costs.Cost(int(j), false) + least), (1 - f) * (costs.Cost(int(j), true) + least)}
		upward = f > 0.7 || f >= 0.3 && gain[up] < gain[down] || locksUp == 0
		penalty = gain[down] / gain[up]
		if upward {
			penalty = 1 / penalty
		}
	case byLength:
		upward = s.cost[j] >= 0
		penalty = distance[toward(upward)] * (math.Abs(s.cost[j]) + integrality) / float64(locksDown+locksUp+1)
	case byIncumbent:
		upward = s.guide[j] > v
		penalty = math.Abs(s.guide[j] - v)
	case byLocks:
		upward = locksUp < locksDown || locksUp == locksDown && f > 0.5
		penalty = float64(min(locksDown, locksUp)) + distance[toward(upward)]
	default:
		penalty = 1 - f
	}
	return toward(upward), penalty
}

func toward(upward bool) int {
	if upward {
		return up
	}
	return down
}

// dive rounds one column after another from the node in hand, solving the
// relaxation each time, until the point is whole or the work is done. Where a
// rounding leaves no point it tries the other one.
func (s *searcher) dive(ctx context.Context, rule diveRule, work int64) {
	if rule == byIncumbent && s.incumbent() == nil {
		rule = byLocks
	}
	limit := s.totalWork() + work
	s.passTouched()
	s.lp.Save(&s.diveStart)
	defer s.lp.Restore(&s.diveStart)
	defer s.box.Backtrack(s.box.Mark())
	x, fractions := s.x, append(s.spare[:0], s.fractions...)
	for len(fractions) > 0 {
		var best tree.Change
		least := math.Inf(1)
		for k, j := range fractions {
			if way, penalty := s.rate(rule, j, x[j]); k == 0 || penalty < least {
				best, _ = branchOn(j, x[j], way)
				least = penalty
			}
		}
		s.work += int64(10 * len(fractions))
		if s.totalWork() > limit || !s.descend(ctx, best) && !s.descend(ctx, domain.Opposite(best)) {
			return
		}
		x = s.lp.X()
		s.spare = s.appendFractions(fractions[:0], x)
		if fractions = s.spare; len(fractions) > 0 {
			s.roundByLocks(ctx, x, fractions)
		}
	}
	s.submit(ctx, x)
}

// descend makes a change and solves the relaxation. If that has no optimum, it takes the change back.
func (s *searcher) descend(ctx context.Context, c tree.Change) bool {
	mark := s.box.Mark()
	if s.box.Decide(c); s.propagate() {
		status := s.solveLP(ctx, maxDiveIterations)
		if status == simplex.Optimal {
			return true
		}
		if status == simplex.Infeasible || status == simplex.Cutoff {
			s.learnFromLP(status)
		}
	}
	s.box.Backtrack(mark)
	return false
}

// diveRoot dives by one rule after another, until one finds a point.
func (s *searcher) diveRoot(ctx context.Context) simplex.Status {
	status := simplex.Optimal
	if !s.uses(diving) {
		return status
	}
	limit := s.totalWork() + diveAllowance*s.team.rootWork
	for best := s.w.Cutoff(); s.dives.calls < rootDives && s.w.Cutoff() == best && s.totalWork() < limit && s.rootIsOpen(ctx, status); {
		s.attempt(&s.dives, func() { s.dive(ctx, diveRule(s.dives.calls)%diveRules, limit-s.totalWork()) })
		status = s.relaxRoot(ctx)
	}
	if s.rootIsOpen(ctx, status) {
		s.jump(ctx, s.x)
		status = s.relaxRoot(ctx)
	}
	return status
}
