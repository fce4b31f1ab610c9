package milp

import (
	"math"

	"github.com/amlet-lang/amlet/solve/internal/domain"
	"github.com/amlet-lang/amlet/solve/internal/simplex"
	"github.com/amlet-lang/amlet/solve/internal/tree"
)

// learner is the state of a searcher's conflict analysis.
type learner struct {
	analysisWork int64
	failures     int // of the relaxation

	sum, size  []float64 // by column; zero between uses
	proofIndex []int32
	proofValue []float64
}

// learningAllowance returns the work that finding nogoods may have taken by now,
// and likewise watching them. Each dead end that they have led to earns more.
func (s *searcher) learningAllowance() int64 {
	saved := float64(s.box.Hits) * float64(s.nodeWork) / float64(s.nodeSolves+1)
	return int64(learningShare*float64(s.totalWork()+s.team.rootWork) + hitReward*saved)
}

func (s *searcher) wantsToLearn() bool {
	return s.uses(conflictAnalysis) && s.analysisWork < s.learningAllowance()
}

// crowded reports whether it is time to forget some nogoods.
func (s *searcher) crowded() bool {
	count := s.box.Nogoods()
	return count > maxNogoods || count > minNogoods && s.box.WatchWork > s.learningAllowance()
}

func (s *searcher) learn(analyse func() ([]tree.Change, bool)) {
	if s.wantsToLearn() {
		start := s.totalWork()
		s.keep(analyse())
		s.analysisWork += s.totalWork() - start
	}
}

func (s *searcher) keep(nogood []tree.Change, ok bool) {
	if ok {
		s.forbid(nogood)
		if len(s.team.inboxes) > 1 && len(nogood) <= sharedLength {
			s.outbox = append(s.outbox, nogood)
		}
	}
}

func (s *searcher) forbid(nogood []tree.Change) {
	switch len(nogood) {
	case 0:
		s.finished = true
	case 1:
		s.facts = append(s.facts, domain.Opposite(nogood[0]))
	default:
		s.box.Forbid(nogood)
	}
}

// learnFromLP analyses a relaxation that has just proved infeasible or cut off.
// The rows, weighted by the multipliers that show it, add up to one valid
// inequality that the box cannot meet (Witzig, Berthold and Heinz, 2017).
func (s *searcher) learnFromLP(status simplex.Status) {
	s.learn(func() ([]tree.Change, bool) { return s.analyseLP(status) })
}

func (s *searcher) analyseLP(status simplex.Status) ([]tree.Change, bool) {
	var limit float64
	if status == simplex.Cutoff {
		limit = s.w.Cutoff() - s.p.Objectives[0].Constant + s.combine(s.cost, s.lp.Duals())
	} else {
		limit = s.combine(nil, s.lp.Farkas())
	}
	return s.box.LearnFrom(s.proofIndex, s.proofValue, limit)
}

// boundBy returns the lower bound on the objective over the box that some multipliers of the rows prove.
func (s *searcher) boundBy(multipliers []float64) float64 {
	bound := s.p.Objectives[0].Constant - s.combine(s.cost, multipliers)
	for k, j := range s.proofIndex {
		bound += min(s.proofValue[k]*s.box.Lower[j], s.proofValue[k]*s.box.Upper[j])
	}
	return bound
}

// combine makes the proof the costs, if any, less the weighted rows. It returns
// the most by which the proof can exceed the costs at a feasible point.
func (s *searcher) combine(costs, multipliers []float64) (limit float64) {
	n := len(s.cost)
	if s.sum == nil {
		s.sum, s.size = make([]float64, n), make([]float64, n)
	}
	copy(s.sum, costs)
	for i, y := range multipliers {
		side, upper := s.lp.Bounds(n + i)
		if y < 0 {
			side = upper
		}
		if y == 0 || math.IsInf(side, 0) {
			continue
		}
		limit += proofTolerance*math.Abs(y)*max(1, math.Abs(side)) - y*side
		index, value := s.lp.Row(i)
		for k, j := range index {
			s.sum[j] -= y * value[k]
			s.size[j] += math.Abs(y * value[k])
		}
		s.work += int64(len(index))
	}
	s.proofIndex, s.proofValue = s.proofIndex[:0], s.proofValue[:0]
	for j, a := range s.sum {
		if math.Abs(a) > cancellation*s.size[j] {
			s.proofIndex, s.proofValue = append(s.proofIndex, int32(j)), append(s.proofValue, a)
		}
	}
	clear(s.sum)
	clear(s.size)
	s.work += int64(n + len(multipliers))
	return limit
}
