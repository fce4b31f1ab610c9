package nlp

import (
	"context"
	"math"
	"slices"

	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/solve/internal/engine"
	"github.com/amlet-lang/amlet/solve/internal/ipm"
)

// isRoot reports whether n is a root, whose slope is infinite at 0.
func isRoot(n problem.Node) bool {
	return n.Op == problem.OpPowConst && n.Value > 0 && n.Value < 1 || n.Op == problem.OpCall && n.Func.Name == "sqrt"
}

// roundCusps looks for an optimum near x at which a root is taken of 0, as when a
// distance vanishes. It follows the optima of smooth problems, in which less and
// less is added under each root, until they settle.
func (s *search) roundCusps(ctx context.Context, x []float64) {
	previous := math.Inf(1)
	for shift := firstRounding; shift >= lastRounding; shift *= roundingFactor {
		// The rounded tip is about this wide, and longer steps would miss it.
		width, opt := math.Sqrt(shift), near(x)
		opt.Barrier, opt.Push, opt.Ceiling = width, width, width
		r := s.runWith(ctx, ipm.New(rounded(s.p, shift)), opt)
		if r.Status == engine.LocallyOptimal && math.Abs(r.Objective-previous) <= roundingChange*max(math.Abs(r.Objective), objectiveFloor) {
			s.offer(r)
			return
		}
		// A run that converged still leads the way if its point misses the true rows.
		if r.Duals == nil && !r.Status.HasPoint() {
			return
		}
		x, previous = r.X, r.Objective
	}
}

// reachEdges looks for an optimum near x on the edge of a function's domain,
// which no step can follow. Each argument that is near its edge becomes a column
// with a bound there, a margin inside the edge.
func (s *search) reachEdges(ctx context.Context, x []float64) {
	all := domains(s.p)
	values, edges := argumentsAt(s.p, all, x), map[problem.Expr]domain{}
	for k, d := range all {
		if min(values[k]-d.Low, d.High-values[k]) <= samePlace && s.p.Graph.Node(d.argument).Op != problem.OpVar {
			edges[d.argument] = d
		}
	}
	for margin := firstEdgeMargin; len(edges) > 0 && margin <= lastEdgeMargin && !s.settled(ctx); margin *= edgeMarginFactor {
		q := rewrite(s.p, func(q *problem.Problem, e, image problem.Expr) problem.Expr {
			if d, found := edges[e]; found {
				return standIn(q, image, d.Low+margin, d.High-margin)
			}
			return image
		})
		start, open := make([]float64, q.NumColumns()), slices.Repeat([]bool{true}, q.NumColumns())
		clear(open[:copy(start, x)])
		derive(q, start, open)
		r := s.runWith(ctx, ipm.New(q), near(start))
		if r.Duals == nil {
			return
		}
		s.offer(r)
	}
}

// rounded returns p with shift added under each root.
func rounded(p *problem.Problem, shift float64) *problem.Problem {
	return rewrite(p, func(q *problem.Problem, _, image problem.Expr) problem.Expr {
		n := q.Graph.Node(image)
		if !isRoot(n) {
			return image
		}
		n.Args = []problem.Expr{q.Graph.Add(n.Args[0], q.Graph.Const(shift))}
		return q.Graph.Build(n)
	})
}
