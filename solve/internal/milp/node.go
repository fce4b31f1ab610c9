package milp

import (
	"context"
	"math"

	"github.com/amlet-lang/amlet/solve/internal/simplex"
	"github.com/amlet-lang/amlet/solve/internal/tree"
)

// empty returns the outcome of a node that holds no better point.
func empty() tree.Outcome { return tree.Outcome{Bound: math.Inf(1)} }

// settle closes or splits node n, whose relaxation has just been solved, and which has the given bound.
func (s *searcher) settle(ctx context.Context, n *tree.Node, status simplex.Status, bound float64) tree.Outcome {
	for first := true; ; first = false {
		switch {
		case status == simplex.Infeasible || status == simplex.Cutoff:
			s.learnFromLP(status)
			return empty()
		case status == simplex.Optimal:
			bound = max(bound, s.value)
		case ctx.Err() != nil:
			return tree.Outcome{Bound: bound}
		default:
			return s.splitBlindly(n, bound)
		}
		if len(s.fractions) == 0 {
			return s.settleWholePoint(ctx, n, bound)
		}
		if s.w.Settles(bound) {
			return tree.Outcome{Bound: bound}
		}
		if !s.fixByCosts() {
			return empty()
		}
		if s.pointInBox() {
			if first && !s.rootNode {
				s.seekPoints(ctx)
			}
			if s.w.Settles(bound) {
				return tree.Outcome{Bound: bound}
			}
			if children, ok := s.branch(ctx, bound); ok {
				return s.split(n, bound, children)
			}
			if !s.propagateNode() {
				return empty()
			}
		}
		status = s.relax(ctx)
	}
}

// tighten narrows the node in hand, and so its children.
func (s *searcher) tighten(c tree.Change) {
	s.box.Decide(c)
	if !s.rootNode {
		s.tightened = append(s.tightened, c)
	}
}

// propagateNode follows up the changes to the node in hand. It returns false if they leave it empty.
func (s *searcher) propagateNode() bool {
	if s.rootNode {
		return s.commit()
	}
	return s.propagate()
}

// pointInBox reports whether the fractional columns are still strictly between their bounds.
func (s *searcher) pointInBox() bool {
	for _, j := range s.fractions {
		if s.x[j] <= s.box.Lower[j] || s.x[j] >= s.box.Upper[j] {
			return false
		}
	}
	return true
}

// split returns the outcome of a node that has the given children. Integers with
// no bounds can lead down for ever, so a node that is absurdly deep is given up.
func (s *searcher) split(n *tree.Node, bound float64, children []tree.Child) tree.Outcome {
	if n.Depth > maxDepth+len(s.integers) {
		return tree.Outcome{Bound: bound}
	}
	if !s.rootNode {
		s.path[len(s.path)-1].mark = s.box.Mark()
	}
	s.lp.Basis(&s.basis)
	s.solved = n
	s.work += int64(len(s.x) + s.lp.NumRows())
	return tree.Outcome{Bound: bound, Children: children, Tightened: s.tightened, State: tree.PackBasis(&s.basis)}
}

// settleWholePoint handles a node whose relaxed point is whole within the
// tolerance. If rounding that point costs something, as when a binary of 1e-9
// carries flow, the node has not been solved and is split again.
func (s *searcher) settleWholePoint(ctx context.Context, n *tree.Node, bound float64) tree.Outcome {
	value, size := s.submit(ctx, s.x), 0.0
	for j, c := range s.cost {
		size += math.Abs(c * s.x[j])
	}
	if s.w.Settles(bound) {
		return tree.Outcome{Bound: bound}
	}
	tolerance := sameValue * max(1, math.Abs(bound))
	if s.step > 0 {
		tolerance = min(tolerance, s.step/2)
	}
	if value <= bound+tolerance+exactRoundoff*size {
		return empty()
	}
	column, worst := int32(-1), -1.0
	for _, j := range s.integers {
		if off := math.Abs(s.x[j] - math.Round(s.x[j])); off > worst && !s.box.Fixed(j) {
			column, worst = j, off
		}
	}
	switch {
	case column >= 0:
		return s.split(n, bound, s.halves(column, s.x[column]))
	case !math.IsNaN(value):
		return empty()
	}
	return tree.Outcome{Bound: bound}
}

// splitBlindly halves a node whose relaxation could not be solved, in the hope
// that the parts are easier. After too many such nodes it gives them up.
func (s *searcher) splitBlindly(n *tree.Node, bound float64) tree.Outcome {
	if s.failures++; s.failures > maxFailures+s.nodeSolves/2 {
		return tree.Outcome{Bound: bound}
	}
	for _, j := range s.integers {
		if lower, upper := s.box.Lower[j], s.box.Upper[j]; lower < upper {
			middle := (lower + upper) / 2
			if math.IsInf(upper-lower, 0) {
				middle = min(max(0, lower), upper)
			}
			return s.split(n, bound, s.halves(j, middle))
		}
	}
	return tree.Outcome{Bound: bound}
}

// halves returns two children that part at v, or as near it as leaves neither empty.
func (s *searcher) halves(j int32, v float64) []tree.Child {
	below := min(max(math.Floor(v), s.box.Lower[j]), s.box.Upper[j]-1)
	s.children = [2]tree.Child{
		{Branch: tree.Change{Column: j, Value: below + 1}},
		{Branch: tree.Change{Column: j, Upper: true, Value: below}},
	}
	return s.children[:]
}
