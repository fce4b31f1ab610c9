package milp

import (
	"context"

	"github.com/amlet-lang/amlet/solve/internal/simplex"
	"github.com/amlet-lang/amlet/solve/internal/tree"
)

// processRoot bounds and splits the root. Whatever it tightens goes into the root box.
func (s *searcher) processRoot(ctx context.Context, n *tree.Node) tree.Outcome {
	s.path = s.path[:0]
	s.box.Backtrack(0)
	if !s.updateRoot() || !s.commit() {
		return empty()
	}
	status := s.relax(ctx)
	s.team.rootWork = max(s.team.rootWork, s.lp.Work(), leastRootWork)
	switch status {
	case simplex.Unbounded:
		s.team.unbounded = true
		return tree.Outcome{Bound: n.Bound}
	case simplex.Optimal:
		s.saveRootRelaxation()
	}
	return s.settle(ctx, n, status)
}

func (s *searcher) seekPoints(context.Context, *tree.Node) {}
