package compile

import (
	"slices"

	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/lang"
)

// form collects an expression as a constant, linear terms and nonlinear terms.
// Terms are only ever appended, so an inner expression can use the tail. The
// linear terms of finished rows stay at the head, until a block is complete.
type form struct {
	constant float64
	index    []int32 // the builder's numbers for variables
	value    []float64
	nodes    []problem.Expr
	coefs    []float64
	seen     bitset // all clear between rows
}

type formMark struct{ linear, nonlinear int }

func (s *form) mark() formMark { return formMark{len(s.index), len(s.nodes)} }

func (s *form) truncate(m formMark) {
	s.index, s.value = s.index[:m.linear], s.value[:m.linear]
	s.nodes, s.coefs = s.nodes[:m.nonlinear], s.coefs[:m.nonlinear]
}

func (s *form) addTerm(coef float64, variable int) {
	if len(s.index) == cap(s.index) {
		s.grow()
	}
	s.index, s.value = append(s.index, int32(variable)), append(s.value, coef)
}

// grow doubles the room, where append would add only a quarter.
func (s *form) grow() {
	if len(s.index) > maxNonzeros {
		panic(tooManyNonzeros(lang.Span{}))
	}
	s.index, s.value = slices.Grow(s.index, len(s.index)+1), slices.Grow(s.value, len(s.value)+1)
}

func tooManyNonzeros(at lang.Span) *lang.Diagnostic {
	return lang.Errorf(at, "the problem has more than %d non-zero coefficients, which is the limit", maxNonzeros)
}

func (s *form) addNode(coef float64, e problem.Expr) {
	s.nodes, s.coefs = append(s.nodes, e), append(s.coefs, coef)
}

// graph returns the graph of the problem that is being built.
func (f *frame) graph() *problem.Graph {
	f.exclusive()
	b := f.build
	if b.graph == nil {
		b.graph = problem.NewGraph()
	}
	if b.graph.Len() > maxNodes {
		panic(lang.Errorf(lang.Span{}, "the problem has more than %d nonlinear operations, which is the limit", maxNodes))
	}
	return b.graph
}

// collect returns an expression as one node.
func (f *frame) collect(add addFn) problem.Expr {
	g, start, constant := f.graph(), f.mark(), f.constant
	f.constant = 0
	add(f, 1)
	for k := start.linear; k < len(f.index); k++ {
		f.addNode(f.value[k], f.build.leaf(f, int(f.index[k])))
	}
	nodes, coefs := f.nodes[start.nonlinear:], f.coefs[start.nonlinear:]
	var e problem.Expr
	if len(nodes) == 1 && f.constant == 0 {
		e = g.Scale(coefs[0], nodes[0])
	} else {
		e = g.Sum(f.constant, coefs, nodes)
	}
	f.truncate(start)
	f.constant = constant
	return e
}

// finish ends the row whose linear terms begin at start. It adds what is linear
// in the nonlinear terms to them, and returns the rest. Afterwards no variable
// comes twice and no coefficient is 0.
func (f *frame) finish(start int) problem.Expr {
	nonlinear := problem.Zero
	if len(f.nodes) > 0 {
		g := f.graph()
		constant, index, value, rest := g.Split(g.Sum(0, f.coefs, f.nodes))
		f.index, f.value, f.constant = append(f.index, index...), append(f.value, value...), f.constant+constant
		f.nodes, f.coefs, nonlinear = f.nodes[:0], f.coefs[:0], rest
	}
	index, value := f.index[start:], f.value[start:]
	if f.repeats(index) {
		mergeTerms(index, value)
	}
	if first := slices.Index(value, 0); first >= 0 {
		end := start + first
		for k := first; k < len(value); k++ {
			if value[k] != 0 {
				f.index[end], f.value[end] = index[k], value[k]
				end++
			}
		}
		f.index, f.value = f.index[:end], f.value[:end]
	}
	return nonlinear
}

func (f *frame) repeats(index []int32) bool {
	const short = 6
	found := false
	if len(index) <= short {
		for k, id := range index {
			found = found || slices.Contains(index[:k], id)
		}
		return found
	}
	f.seen.reach(f.build.count)
	for _, id := range index {
		found = found || f.seen.has(int(id))
		f.seen.add(int(id))
	}
	for _, id := range index {
		f.seen[id>>6] = 0
	}
	return found
}

// mergeTerms adds each repeated variable's coefficient to its first, and leaves 0.
func mergeTerms(index []int32, value []float64) {
	const short = 32
	if len(index) <= short {
		for k, id := range index {
			if first := slices.Index(index, id); first < k {
				value[first], value[k] = value[first]+value[k], 0
			}
		}
		return
	}
	firsts := make(map[int32]int32, len(index))
	for k, id := range index {
		if first, ok := firsts[id]; ok {
			value[first], value[k] = value[first]+value[k], 0
		} else {
			firsts[id] = int32(k)
		}
	}
}

type bitset []uint64

// reach makes room for the numbers below n.
func (b *bitset) reach(n int) {
	if more := n>>6 + 1 - len(*b); more > 0 {
		*b = append(*b, make([]uint64, more)...)
	}
}

func (b bitset) has(k int) bool { return b[k>>6]>>(k&63)&1 != 0 }
func (b bitset) add(k int)      { b[k>>6] |= 1 << (k & 63) }
