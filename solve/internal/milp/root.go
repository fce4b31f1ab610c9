package milp

import (
	"context"
	"math"

	"github.com/amlet-lang/amlet/solve/internal/cuts"
	"github.com/amlet-lang/amlet/solve/internal/simplex"
	"github.com/amlet-lang/amlet/solve/internal/tree"
)

// processRoot bounds and splits the root. Whatever it tightens goes into the root box.
func (s *searcher) processRoot(ctx context.Context, n *tree.Node) tree.Outcome {
	s.path = s.path[:0]
	s.box.Backtrack(0)
	s.box.Coarse = false
	if !s.updateRoot() || !s.commit() {
		return empty()
	}
	s.rootBound = s.boundBy(nil)
	if !s.sprint && len(s.p.Rows.Index) > sprintSize {
		s.jump(ctx, nil)
	}
	status := s.relaxRoot(ctx)
	if s.team.rootWork == 0 {
		s.team.rootWork = max(s.lp.Work(), leastRootWork)
	}
	if status == simplex.Unbounded && math.IsInf(s.bound, -1) {
		s.unbounded = true
		return tree.Outcome{Bound: n.Bound}
	}
	for _, step := range s.rootSteps() {
		if s.rootIsOpen(ctx, status) {
			status = step(ctx)
		}
		if s.rootIsOpen(ctx, status) && s.planRestart(hastyRestartShare) {
			return tree.Outcome{Bound: s.rootBound}
		}
	}
	s.postponeHeuristics()
	s.team.treeStart = s.totalWork()
	if s.finished {
		return empty()
	}
	return s.settle(ctx, n, status, s.rootBound)
}

// rootStep works on the root, and returns the status of its relaxation afterwards.
type rootStep func(context.Context) simplex.Status

func (s *searcher) rootSteps() []rootStep {
	switch {
	case s.sprint:
		return []rootStep{s.roundRoot}
	case len(s.stages) > 1 && !math.IsInf(s.w.Cutoff(), 1):
		return []rootStep{s.cutRoot}
	}
	return []rootStep{s.roundRoot, s.narrowRoot, s.cutRoot, s.diveRoot, s.searchAroundRoot}
}

// rootIsOpen reports whether the root, whose relaxation has the given status, still needs work.
func (s *searcher) rootIsOpen(ctx context.Context, status simplex.Status) bool {
	return status == simplex.Optimal && len(s.fractions) > 0 && !s.w.Settles(s.rootBound) && ctx.Err() == nil &&
		(s.maxWork == 0 || s.totalWork() < s.maxWork)
}

// relaxRoot solves the root's relaxation, over a box that is up to date with
// the incumbent and with the relaxation's own reduced costs.
func (s *searcher) relaxRoot(ctx context.Context) simplex.Status {
	for s.updateRoot() {
		status := s.relax(ctx)
		if status == simplex.Stopped {
			if bound := s.boundBy(s.lp.Duals()); bound > s.rootBound {
				s.rootBound = bound
			}
		}
		if status != simplex.Optimal {
			return status
		}
		s.rootBound = max(s.rootBound, s.value)
		s.report(s.rootBound)
		s.saveRootRelaxation()
		if s.fixByCosts() && s.pointInBox() {
			return status
		}
	}
	return simplex.Infeasible
}

// cutRoot adds rounds of cuts while they raise the bound.
func (s *searcher) cutRoot(ctx context.Context) simplex.Status {
	status := simplex.Optimal
	if !s.uses(cutting) {
		return status
	}
	separator := cuts.New(s.p, s.whole, s.box, s.lp, cuts.Options{Skip: s.skipCuts, Long: s.thorough})
	factor := int64(1)
	if s.thorough {
		factor = thoroughFactor
	}
	work, limit := factor*max(s.team.rootWork/2, leastRoundWork), s.totalWork()+factor*cutAllowance*s.team.rootWork
	values := []float64{s.value}
	for round := 0; round < maxRounds && s.rootIsOpen(ctx, status) && s.totalWork() < limit && !s.stalled(values); round++ {
		added, facts := separator.Round(ctx, work)
		s.work, separator.Work = s.work+separator.Work, 0
		s.facts = append(s.facts, facts...)
		status = s.relaxRoot(ctx)
		values = append(values, s.value)
		if added+len(facts) == 0 {
			break
		}
	}
	if status == simplex.Optimal || status == simplex.Failed {
		separator.Purge()
		status = s.relaxRoot(ctx)
	}
	return status
}

// stalled reports whether the last few rounds, after which the relaxation had
// the given values, have gained too little next to all the rounds.
func (s *searcher) stalled(values []float64) bool {
	last, rounds, share := len(values)-1, stallRounds, stallShare
	if s.thorough {
		rounds, share = thoroughStallRounds, thoroughStallShare
	}
	if last < rounds {
		return false
	}
	gain := values[last] - values[last-rounds]
	return gain <= share*(values[last]-values[0])+sameValue*math.Abs(values[last])
}

// report shows progress, with a bound that holds for the whole problem.
func (s *searcher) report(bound float64) {
	if s.opt.Progress != nil {
		s.w.Report(bound)
	}
}
