package ldl

import "slices"

// stack holds the Schur complements that wait for their parent's front. Each is
// a packed lower triangle, whose delayed columns come first.
type stack struct {
	blocks []block
	rows   []int32
	values []float64
}

// block says where a Schur complement starts in a stack's rows and values.
type block struct {
	rows, values  int
	size, delayed int
}

func (s *stack) reset() { s.blocks, s.rows, s.values = s.blocks[:0], s.rows[:0], s.values[:0] }

// push stores what is left of a front.
func (s *stack) push(f *front) {
	m := len(f.rows)
	s.blocks = append(s.blocks, block{len(s.rows), len(s.values), m - f.done, f.summed - f.done})
	s.rows = append(s.rows, f.rows[f.done:]...)
	for j := f.done; j < m; j++ {
		s.values = append(s.values, f.a[j*m+j:(j+1)*m]...)
	}
}

// assemble builds a node's front from its own entries and its children's Schur
// complements. The rows are the delayed ones, then the node's, then its border:
// each child's rows keep their order, so lower triangles add to a lower triangle.
func (s *Solver) assemble(nd *node) {
	f, pending := &s.front, &s.pending
	from := len(pending.blocks) - nd.children
	children := pending.blocks[from:]
	f.rows = f.rows[:0]
	for _, b := range children {
		f.rows = append(f.rows, pending.rows[b.rows:b.rows+b.delayed]...)
	}
	for j := nd.first; j < nd.end; j++ {
		f.rows = append(f.rows, j)
	}
	f.summed = len(f.rows)
	f.rows = append(f.rows, nd.border...)
	for k, i := range f.rows {
		f.place[i] = int32(k)
	}
	m := len(f.rows)
	f.a = resized(f.a, m*m)
	clear(f.a)
	for k := s.start[nd.first]; k < s.start[nd.end]; k++ {
		f.a[int(f.place[s.column[k]])*m+int(f.place[s.row[k]])] = s.value[k]
	}
	for _, b := range children {
		rows, values := pending.rows[b.rows:b.rows+b.size], pending.values[b.values:]
		for k, i := range rows {
			rows[k] = f.place[i]
		}
		for k, j := range rows {
			column, below := f.a[int(j)*m:], rows[k:]
			for t, v := range values[:len(below)] {
				column[below[t]] += v
			}
			values = values[len(below):]
		}
	}
	if len(children) > 0 {
		pending.rows, pending.values = pending.rows[:children[0].rows], pending.values[:children[0].values]
		pending.blocks = pending.blocks[:from]
	}
}

// resized returns a slice of length n whose contents are arbitrary.
func resized(v []float64, n int) []float64 { return slices.Grow(v[:0], n)[:n] }
