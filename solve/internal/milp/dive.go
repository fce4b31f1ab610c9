package milp

import (
	"cmp"
	"context"
	"math"
	"slices"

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

// diveStep is a rounding that a dive may make.
type diveStep struct {
	change  tree.Change
	penalty float64
}

// dive rounds columns of the node in hand, and solves the relaxation again,
// until the point is whole. It rounds one at a time if the work allows, and
// else as many as should bring it to the end. Where a rounding leaves no point
// it tries the other one.
func (s *searcher) dive(ctx context.Context, rule diveRule, work int64) {
	if rule == byIncumbent && s.incumbent() == nil {
		rule = byLocks
	}
	start := s.totalWork()
	s.passTouched()
	s.lp.Save(&s.diveStart)
	defer s.lp.Restore(&s.diveStart)
	defer s.box.Backtrack(s.box.Mark())
	x, fractions := s.x, s.fractions
	var steps []diveStep
	for depth := int64(0); len(fractions) > 0; depth++ {
		steps = steps[:0]
		for _, j := range fractions {
			way, penalty := s.rate(rule, j, x[j])
			change, _ := branchOn(j, x[j], way)
			steps = append(steps, diveStep{change, penalty})
		}
		slices.SortStableFunc(steps, func(a, b diveStep) int { return cmp.Compare(a.penalty, b.penalty) })
		s.work += int64(30 * len(steps))
		used := s.totalWork() - start
		if used > 2*work {
			return
		}
		count := min(used/(depth+1)*int64(len(steps))/max(work-used, work/4, 1), int64(len(steps)/4))
		other := []diveStep{{change: domain.Opposite(steps[0].change)}}
		if (count < 2 || !s.descend(ctx, steps[:count])) && !s.descend(ctx, steps[:1]) && !s.descend(ctx, other) {
			return
		}
		x = s.lp.X()
		s.spare = s.appendFractions(s.spare[:0], x)
		if fractions = s.spare; len(fractions) > 0 {
			s.roundByLocks(ctx, x, fractions)
		}
	}
	s.submit(ctx, x)
}

// descend takes the first step, and those of the others that propagation
// allows, and solves the relaxation. If that has no optimum, it takes them back.
func (s *searcher) descend(ctx context.Context, steps []diveStep) bool {
	start := s.box.Mark()
	for k, step := range steps {
		mark := s.box.Mark()
		if s.box.Decide(step.change); !s.propagate() {
			if s.box.Backtrack(mark); k == 0 {
				return false
			}
		}
	}
	status := s.solveLP(ctx, maxDiveIterations)
	if status == simplex.Infeasible || status == simplex.Cutoff {
		s.learnFromLP(status)
	}
	if status != simplex.Optimal {
		s.box.Backtrack(start)
	}
	return status == simplex.Optimal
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
