package milp

import (
	"slices"

	"github.com/amlet-lang/amlet/solve/internal/tree"
)

// enter makes the box that of node n. It returns false if it holds no better point.
func (s *searcher) enter(n *tree.Node) bool {
	if !s.updateRoot() {
		return false
	}
	s.descent = s.descent[:0]
	known := n
	for ; known.Parent != nil && (known.Depth > len(s.path) || s.path[known.Depth-1].node != known); known = known.Parent {
		s.descent = append(s.descent, known)
	}
	s.path = s.path[:known.Depth]
	s.box.Backtrack(s.pathMark())
	for _, step := range slices.Backward(s.descent) {
		mark := s.box.Mark()
		s.box.Decide(step.Branch)
		for _, c := range step.Tightened {
			s.box.Decide(c)
		}
		// A long way down is propagated only at doubling distances from its end.
		if left := n.Depth - step.Depth; left&(left-1) != 0 {
			s.path = append(s.path, stop{})
			continue
		}
		if !s.propagate() {
			s.noteOutcome(step.Branch, true)
			for len(s.path) > 0 && s.path[len(s.path)-1].node == nil {
				s.path = s.path[:len(s.path)-1]
			}
			return false
		}
		if step == n {
			s.noteInferences(n.Branch, s.box.Mark()-mark-1)
		}
		s.path = append(s.path, stop{step, s.box.Mark()})
	}
	return true
}

func (s *searcher) pathMark() int {
	if len(s.path) == 0 {
		return 0
	}
	return s.path[len(s.path)-1].mark
}

// updateRoot brings the root box up to date with the cutoff and the facts, and
// goes back to it if there are any. It returns false if it holds no better point.
func (s *searcher) updateRoot() bool {
	crowded := s.crowded()
	if s.finished || s.w.Cutoff() == s.cutoff && len(s.facts) == 0 && !crowded {
		return !s.finished
	}
	s.path = s.path[:0]
	s.box.Backtrack(0)
	if crowded {
		s.box.Forget()
	}
	s.cutoff = s.w.Cutoff()
	s.box.SetCutoff(s.cutoff)
	for _, c := range s.facts {
		s.box.Decide(c)
	}
	s.facts = s.facts[:0]
	s.fixByRootCosts()
	s.commit()
	return !s.finished
}

// commit propagates the box and makes it the root's. It returns false if it holds no better point.
func (s *searcher) commit() bool {
	if s.box.Propagate() {
		s.box.Commit()
	} else {
		s.finished = true
	}
	return !s.finished
}

// propagate tightens the box, and learns from it if it proves empty.
func (s *searcher) propagate() bool {
	if s.box.Propagate() {
		return true
	}
	s.learn(s.box.Learn)
	return false
}
