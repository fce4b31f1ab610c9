package milp

import (
	"math"

	"github.com/amlet-lang/amlet/compile/problem"
)

// restartsTree asks for a restart, and says so, if the tree has had a chance to
// finish and either many integers are fixed or the problem has proved hard.
func (s *searcher) restartsTree() bool {
	work := float64(s.totalWork() - s.team.treeStart)
	if work < restartDelay*float64(s.team.treeStart) {
		return false
	}
	if s.w.Nodes() <= restartNodes && s.planRestart(restartShare) {
		return true
	}
	long := s.nodeSolves >= hardNodes && work >= max(hardWork, hardDelay*float64(s.team.treeStart))
	if !long || s.thorough || s.team.judged {
		return false
	}
	// Where cuts still pay and most of the gap is left, more of them are worth the tree so far.
	s.team.judged = true
	root := s.team.root.value
	slow := !math.IsInf(s.w.Cutoff(), 1) && s.w.Bound()-root <= hardProgress*(s.w.Cutoff()-root)
	s.team.wantsThorough = slow && s.cutLevels >= hardLevels && s.planRestart(0)
	return s.team.wantsThorough
}

// planRestart asks for a restart, and says so, if the root box has fixed the given share of the integers.
func (s *searcher) planRestart(share float64) bool {
	if !s.uses(restarts) || s.sprint || s.finished || len(s.stages) > maxRestarts {
		return false
	}
	fixed := 0
	for _, j := range s.integers {
		if s.box.RootLower[j] == s.box.RootUpper[j] {
			fixed++
		}
	}
	if float64(fixed) < share*float64(len(s.integers)) {
		return false
	}
	// The other workers are stopped wherever they are, so nothing of theirs may go on.
	s.team.restart, s.costs = s.subproblem(s.box.RootLower, s.box.RootUpper), s.w.Pseudocosts()
	return true
}

// subproblem returns the problem over a smaller box, with the short cuts that are in the relaxation.
func (s *searcher) subproblem(lower, upper []float64) *problem.Problem {
	q := s.p.Clone()
	for j := range lower {
		if s.whole[j] || lower[j] == upper[j] {
			q.Lower[j], q.Upper[j] = lower[j], upper[j]
		}
	}
	for i := s.p.NumRows(); i < s.lp.NumRows(); i++ {
		index, value := s.lp.Row(i)
		rowLower, rowUpper := s.lp.Bounds(len(lower) + i)
		if len(index) <= keptCutLength {
			q.AddRow(rowLower, rowUpper, index, value, problem.Zero)
		}
	}
	return q
}
