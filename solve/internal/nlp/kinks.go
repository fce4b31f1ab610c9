package nlp

import (
	"context"
	"maps"
	"slices"

	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/solve/internal/engine"
	"github.com/amlet-lang/amlet/solve/internal/ipm"
	"github.com/amlet-lang/amlet/solve/internal/verify"
)

// isKink reports whether n is abs, min, max, a piecewise-linear term, an if or a condition.
func isKink(n problem.Node) bool { return n.Op >= problem.OpAbs }

// visit is the optimum of one piece, as a point of the whole problem.
type visit struct {
	ipm.Result
	branches map[problem.Expr]int
	touched  []wall
}

// crossKinks looks for an optimum that Newton's method misses because it lies on
// a kink or at a jump. It solves the smooth piece around x, and crosses the walls
// that this optimum touches for as long as that leads lower. A point is locally
// optimal if it is so in its piece, and nothing better lies beyond any one wall
// (Griewank and Walther, 2016).
func (s *search) crossKinks(ctx context.Context, x []float64) {
	here := s.visit(ctx, x, map[problem.Expr]int{})
	for range maxCrossings {
		if !here.Status.HasPoint() {
			return
		}
		next, examined := s.lookBeyond(ctx, here)
		if next == nil {
			if !examined {
				break
			}
			s.offer(here.Result)
			return
		}
		here = *next
	}
	here.Status = engine.Feasible
	s.offer(here.Result)
}

// lookBeyond returns a better visit across all the touched walls or across one.
// If there is none, examined reports whether each neighbour was solved.
func (s *search) lookBeyond(ctx context.Context, here visit) (next *visit, examined bool) {
	var crossings [][]wall
	if len(here.touched) > 1 {
		crossings = append(crossings, here.touched)
	}
	crossings = slices.AppendSeq(crossings, slices.Chunk(here.touched, 1))
	examined = true
	for _, walls := range crossings {
		if ctx.Err() != nil || s.work() > retryWork {
			return nil, false
		}
		branches := maps.Clone(here.branches)
		for _, w := range walls {
			branches[w.node] = w.beyond
		}
		there := s.visit(ctx, here.X, branches)
		if there.Status.HasPoint() && better(there.Objective, here.Objective) {
			return &there, true
		}
		examined = examined && (there.Status == engine.LocallyOptimal || there.Status == engine.LocallyInfeasible)
	}
	return nil, examined
}

func (s *search) visit(ctx context.Context, x []float64, branches map[problem.Expr]int) visit {
	c, rows := newPiece(s.p, x, branches), s.p.NumRows()
	opt := near(x)
	opt.Barrier, opt.Ceiling, opt.MaxIterations = gentleBarrier, 0, kinkedIterations
	v := visit{Result: s.runWith(ctx, ipm.New(c.Problem), opt), branches: branches}
	if v.Status != engine.LocallyOptimal {
		return v
	}
	for k, w := range c.walls {
		index, value := c.Rows.Row(rows + k)
		row := problem.Objective{Index: index, Value: value, Nonlinear: c.RowExpr(rows + k)}
		if distance := verify.Value(c.Problem, row, v.X) - c.RowLower[rows+k]; distance <= max(v.Duals[rows+k], touching) {
			v.touched = append(v.touched, w)
		}
	}
	return v
}
