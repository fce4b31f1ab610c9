package tree

import "github.com/amlet-lang/amlet/solve/internal/engine"

// Change tightens one bound of one column.
type Change struct {
	Column int32
	Upper  bool // the upper bound falls to Value; otherwise the lower bound rises
	Value  float64
}

// Apply makes the change, unless the bound is already tighter.
func (c Change) Apply(lower, upper []float64) {
	if c.Upper {
		upper[c.Column] = min(upper[c.Column], c.Value)
	} else {
		lower[c.Column] = max(lower[c.Column], c.Value)
	}
}

// State is what a node leaves for its children, such as a basis or a point.
// Several workers may read it at once, so it must not change.
type State interface {
	// Bytes estimates the memory that the state holds.
	Bytes() int
}

// Child describes one part of a node that has been split.
type Child struct {
	// Branch is the change that makes the child from its parent.
	Branch Change
	// Distance is how far Branch moves the parent's relaxed point. If it is
	// positive, [Worker.Observe] learns a pseudocost from the child.
	Distance float64
	// Gain is how much the child's bound is proven to exceed its parent's.
	Gain float64
	// Guess is how much the best point under the child is expected to exceed
	// the child's bound. It only steers the order of the search.
	Guess float64
}

// Node is a box: the root's, narrowed by the changes on the path down to it.
// A [Processor] reads nodes and never changes them.
type Node struct {
	Parent *Node // nil at the root
	Depth  int
	// Branch is the change that made the node. The root has none.
	Branch Change
	// Tightened holds the changes that processing found. It is nil until then.
	Tightened []Change
	// Bound is a lower bound on the objective in the box.
	Bound float64
	// State is the parent's [Outcome.State]. It may be nil.
	State State

	distance, estimate float64
	serial             int      // the order of entry into the queue, to break ties
	position           [2]int32 // in each of the queue's heaps
}

// Narrow turns the root's bounds into the node's.
func (n *Node) Narrow(lower, upper []float64) {
	for ; n != nil; n = n.Parent {
		if n.Parent != nil {
			n.Branch.Apply(lower, upper)
		}
		for _, c := range n.Tightened {
			c.Apply(lower, upper)
		}
	}
}

// bytes estimates the memory that an open node keeps alive: itself, one
// ancestor, and what the parent left for it.
func (n *Node) bytes() int {
	const nodeBytes, changeBytes = 128, 16
	size := 2 * nodeBytes
	if n.Parent != nil {
		size += changeBytes * len(n.Parent.Tightened)
	}
	if n.State != nil {
		size += n.State.Bytes()
	}
	return size
}

// Basis is a simplex basis packed into two bits a variable. It is a [State].
type Basis struct {
	columns, rows int32
	bits          []byte
}

// PackBasis returns a packed copy of b.
func PackBasis(b *engine.Basis) *Basis {
	n, m := len(b.Columns), len(b.Rows)
	bits := make([]byte, (n+m+3)/4)
	for v, place := range b.Columns {
		bits[v>>2] |= byte(place) << (v & 3 * 2)
	}
	for i, place := range b.Rows {
		bits[(n+i)>>2] |= byte(place) << ((n + i) & 3 * 2)
	}
	return &Basis{int32(n), int32(m), bits}
}

// Unpack writes the basis into the given one, reusing its slices.
func (b *Basis) Unpack(into *engine.Basis) {
	into.Columns = b.appendPlaces(into.Columns[:0], 0, b.columns)
	into.Rows = b.appendPlaces(into.Rows[:0], b.columns, b.columns+b.rows)
}

func (b *Basis) appendPlaces(places []engine.Place, from, to int32) []engine.Place {
	for v := from; v < to; v++ {
		places = append(places, engine.Place(b.bits[v>>2]>>(v&3*2)&3))
	}
	return places
}

// Bytes implements [State].
func (b *Basis) Bytes() int { return 32 + len(b.bits) }
