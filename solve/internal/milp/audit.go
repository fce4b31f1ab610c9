package milp

import (
	"context"
	"math"

	"github.com/amlet-lang/amlet/solve/internal/simplex"
)

// audit measures whether the root's cuts still pay in the tree. A level of
// branching doubles the nodes, so cuts that raise the bound by as much as k
// levels do save a factor of 2^k, and must not slow the nodes by more.
type audit struct {
	// branchGain is the sum, over the nodes solved, of what their branches gained.
	branchGain float64
	// cutGain is the sum, over the samples, of what the cuts added to the bound.
	cutGain             float64
	samples, nextSample int
	// cutLevels is how many levels of branching the cuts were last found to be worth.
	cutLevels float64
}

// auditCuts now and then solves the node in hand without the cuts. After enough
// samples it drops them all if they do not pay, and reports whether it has.
func (s *searcher) auditCuts(ctx context.Context) bool {
	n, first, m := len(s.cost), s.p.NumRows(), s.lp.NumRows()
	if first == m || s.nodeSolves < auditStart || s.nodeSolves < s.nextSample {
		return false
	}
	s.nextSample = s.nodeSolves + s.nodeSolves/auditSamples
	s.passTouched()
	s.lp.Save(&s.snapshot)
	entries := 0
	for i := first; i < m; i++ {
		index, _ := s.lp.Row(i)
		entries += len(index) + rowWeight
		s.lp.SetBounds(n+i, math.Inf(-1), math.Inf(1))
	}
	if s.lp.Solve(ctx, simplex.Limits{Iterations: maxDiveIterations}) == simplex.Optimal {
		s.cutGain += s.value - s.lp.Objective()
		s.samples++
	}
	s.lp.Restore(&s.snapshot)
	if s.samples < auditSamples {
		return false
	}
	s.cutLevels = s.cutGain / auditSamples / max(s.branchGain/float64(s.nodeSolves), sameValue)
	slowdown := 1 + float64(entries)/float64(len(s.p.Rows.Index)+rowWeight*first+n)
	s.cutGain, s.samples = 0, 0
	if slowdown < leastSlowdown || s.cutLevels > auditMargin*math.Log2(slowdown) {
		return false
	}
	drop := make([]bool, m)
	for i := first; i < m; i++ {
		drop[i] = true
	}
	s.lp.DeleteRows(drop)
	return true
}
