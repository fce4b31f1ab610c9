package interval

import (
	"math"

	"github.com/amlet-lang/amlet/compile/problem"
)

// Propagator tightens boxes by sweeping forward and backward over a system
// (HC4, after Benhamou and others, and Schichl and Neumaier for shared nodes).
// Its invariant: at every feasible point in the box that it was given, each
// node that is defined there lies in its range. It serves one goroutine.
type Propagator struct {
	system *System
	box    []Interval
	// stale marks the nodes whose arguments have shrunk, and pressed those that
	// may have something new to say of their arguments.
	stale, pressed []bool
	needed         []bool
	pending, empty bool
	partial        []Interval
}

// NewPropagator returns a propagator for s.
func NewPropagator(s *System) *Propagator {
	n := len(s.Nodes)
	t := &Propagator{system: s, stale: make([]bool, n), pressed: make([]bool, n), needed: make([]bool, n)}
	for k := range t.needed {
		t.needed[k] = true
	}
	return t
}

// Needed reports whether node k is defined at every feasible point of the box
// last tightened. One under a branch that may not be taken is not.
func (t *Propagator) Needed(k int) bool { return t.needed[k] }

// TightenAll shrinks box, and reports false if it holds no feasible point. It
// then leaves box partly shrunk, with no range newly empty.
func (t *Propagator) TightenAll(box []Interval) bool {
	for k := range box {
		t.stale[k], t.pressed[k] = true, true
	}
	return t.Tighten(box)
}

// Touch notes that the range of node k has shrunk since its box was tightened.
func (t *Propagator) Touch(k int) {
	t.stale[k], t.pressed[k] = true, true
	t.wakeParents(k)
}

// Tighten is like TightenAll, but starts only from the nodes that were touched.
func (t *Propagator) Tighten(box []Interval) bool {
	t.box, t.empty, t.pending = box, false, true
	nodes := t.system.Nodes
	for sweep := 0; sweep < mostSweeps && t.pending && !t.empty; sweep++ {
		if t.system.Guarded {
			t.findNeeded()
		}
		for k := range nodes {
			if t.stale[k] && !t.empty {
				t.stale[k] = false
				r := Forward(&nodes[k], box)
				t.narrow(k, r)
				t.pressed[k] = !r.Within(box[k]) || nodes[k].Op > problem.OpMul
			}
		}
		t.pending = t.system.Guarded && t.findNeeded()
		for k := len(nodes) - 1; k >= t.system.Columns && !t.empty; k-- {
			if t.pressed[k] && t.needed[k] {
				t.backward(&nodes[k], box[k])
			}
			t.pressed[k] = false
		}
	}
	clear(t.stale)
	clear(t.pressed)
	return !t.empty
}

// narrow meets the range of node k with r, and reports whether that was progress.
func (t *Propagator) narrow(k int, r Interval) bool {
	old := t.box[k]
	if r = old.Meet(r); t.system.Whole[k] {
		r = r.whole()
	}
	if r.Low > overflow || r.High < -overflow {
		r = Empty()
	}
	if r.IsEmpty() && t.needed[k] {
		t.empty = true
		return false
	}
	if r == old {
		return false
	}
	t.box[k] = r
	if !r.IsEmpty() && !Progressed(old, r) {
		return false
	}
	t.wakeParents(k)
	return true
}

func (t *Propagator) wakeParents(k int) {
	for _, parent := range t.system.Parents[k] {
		t.stale[parent] = true
	}
}

// Progressed reports whether r is enough smaller than old to be worth passing on.
func Progressed(old, r Interval) bool {
	moved := func(from, to float64) bool {
		scale := old.Width()
		if !old.Bounded() {
			scale = math.Abs(to)
		}
		return to-from > max(progress*scale, noise*(1+math.Abs(to))) || from < 0 && to >= 0
	}
	return moved(old.Low, r.Low) || moved(-old.High, -r.High)
}

// press narrows an argument from above.
func (t *Propagator) press(a problem.Expr, r Interval) {
	if !t.empty && t.narrow(int(a), r) {
		t.pressed[a], t.pending = true, true
	}
}

// findNeeded marks the nodes that the rows and the objective need within the
// box, and reports whether any is new.
func (t *Propagator) findNeeded() (more bool) {
	s := t.system
	for k := len(s.Nodes) - 1; k >= s.Columns; k-- {
		needed := len(s.Parents[k]) == 0
		for _, parent := range s.Parents[k] {
			needed = needed || t.needed[parent] && t.needs(int(parent), problem.Expr(k))
		}
		if needed && !t.needed[k] {
			t.stale[k], t.pressed[k], more = true, true, true
		}
		t.needed[k] = needed
	}
	return more
}

// needs reports whether node k is defined only where its argument a is.
func (t *Propagator) needs(k int, a problem.Expr) bool {
	switch n := &t.system.Nodes[k]; n.Op {
	case problem.OpIf:
		condition := t.box[n.Args[0]]
		return a == n.Args[0] || a == n.Args[1] && condition == Point(1) || a == n.Args[2] && condition == Point(0)
	case problem.OpAnd, problem.OpOr:
		return !t.box[k].Contains(settling(n)) || t.onlySettler(n) == a
	}
	return true
}

// onlySettler returns the one argument that can settle an OpAnd or OpOr, or -1.
func (t *Propagator) onlySettler(n *problem.Node) problem.Expr {
	only := problem.Expr(-1)
	for _, a := range n.Args {
		if t.box[a].Contains(settling(n)) {
			if only >= 0 {
				return -1
			}
			only = a
		}
	}
	return only
}
