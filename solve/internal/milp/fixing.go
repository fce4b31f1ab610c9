package milp

import (
	"math"
	"slices"

	"github.com/amlet-lang/amlet/solve/internal/tree"
)

// rootRelaxation is the optimum of the root's relaxation. Each new incumbent
// lets its reduced costs fix more columns.
type rootRelaxation struct {
	x, reducedCosts []float64
	value           float64
}

// costLimit returns the bound beyond which column j, at x with a reduced cost
// of d, would use up the room below the cutoff, and whether the box lacks it.
func (s *searcher) costLimit(j int32, x, d, room float64) (tree.Change, bool) {
	if math.Abs(d) <= leastReducedCost {
		return tree.Change{}, false
	}
	c := tree.Change{Column: j, Upper: d > 0}
	reach := math.Floor(room/math.Abs(d)*(1+integrality) + integrality)
	c.Value = math.Round(x) + math.Copysign(reach, d)
	return c, reach < widestReach && !s.box.Holds(c)
}

// fixByCosts tightens the node in hand by its reduced costs. It returns false if that leaves it empty.
func (s *searcher) fixByCosts() bool {
	room := s.w.Cutoff() - s.value
	if !s.uses(reducedCostFixing) || math.IsInf(room, 1) {
		return true
	}
	mark, costs := s.box.Mark(), s.lp.ReducedCosts()
	for _, j := range s.integers {
		if d := costs[j]; math.Abs(d)*(s.box.Upper[j]-s.box.Lower[j]) > room {
			if c, ok := s.costLimit(j, s.x[j], d, max(room, 0)); ok {
				s.tighten(c)
			}
		}
	}
	s.work += int64(2 * len(costs))
	return s.box.Mark() == mark || s.propagateNode()
}

func (s *searcher) saveRootRelaxation() {
	s.team.root = rootRelaxation{slices.Clone(s.x), slices.Clone(s.lp.ReducedCosts()), s.value}
}

// fixByRootCosts tightens the root box by the root's reduced costs.
func (s *searcher) fixByRootCosts() {
	root := &s.team.root
	if root.x == nil || !s.uses(reducedCostFixing) || math.IsInf(s.cutoff, 1) {
		return
	}
	for _, j := range s.integers {
		if c, ok := s.costLimit(j, root.x[j], root.reducedCosts[j], max(s.cutoff-root.value, 0)); ok {
			s.box.Decide(c)
		}
	}
	s.work += int64(2 * len(s.integers))
}
