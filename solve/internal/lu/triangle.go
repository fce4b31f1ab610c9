package lu

import (
	"math"
	"math/bits"
)

// triangle is a lower triangular matrix with ones on its diagonal: L, or the
// transpose of U. Each solve with it has two forms. The dense one visits every
// position. The sparse one keeps a mark for each nonzero and visits only those,
// in order, so that its cost follows the size of the result (Hall and McKinnon
// 2005 call such solves hypersparse).
//
// The solves are the inner loops of the simplex method. Each does one thing, so
// that its variables stay in registers, and returns the entries that it touched.
type triangle struct {
	// rows has all rows. columns lacks the entries of the rows that updates added.
	rows, columns [][]Entry
	// links holds those entries as one linked list for each column: head[p] is
	// the newest entry of column p, or 0.
	links []Entry
	head  []int32
	// firstColumn and firstRow are the first that may have entries.
	firstColumn, firstRow int

	byColumn, byRow Matrix // the memory of the vectors
}

// index makes the vectors from byColumn, with room for size positions.
func (t *triangle) index(size int) {
	m := t.byColumn.Len()
	t.byRow.Transpose(&t.byColumn, m)
	t.columns, t.rows = Sized(t.columns, size), Sized(t.rows, size)[:m]
	for p := range t.rows {
		t.columns[p], t.rows[p] = t.byColumn.At(p), t.byRow.At(p)
	}
	clear(t.columns[m:])
	for t.firstColumn = 0; t.firstColumn < m && len(t.columns[t.firstColumn]) == 0; {
		t.firstColumn++
	}
	for t.firstRow = t.firstColumn; t.firstRow < m && len(t.rows[t.firstRow]) == 0; {
		t.firstRow++
	}
	t.links, t.head = append(t.links[:0], Entry{}), Zeroed(t.head, size)
}

// appendRow adds a position whose row is factor times a vector.
func (t *triangle) appendRow(vector []Entry, factor float64) {
	p, from, link := int32(len(t.rows)), len(t.byRow.Entries), len(t.links)
	t.byRow.Entries, t.links = append(t.byRow.Entries, vector...), append(t.links, vector...)
	row, links, head := t.byRow.Entries[from:], t.links[link:], t.head
	for k := range row {
		e := &row[k]
		e.Value *= factor
		links[k] = Entry{Index: p, Link: head[e.Index], Value: e.Value}
		head[e.Index] = int32(link + k)
	}
	t.rows = append(t.rows, row)
}

// dropRow undoes the last appendRow.
func (t *triangle) dropRow() {
	row := t.rows[len(t.rows)-1]
	for _, e := range row {
		t.head[e.Index] = t.links[t.head[e.Index]].Link
	}
	t.links, t.rows = t.links[:len(t.links)-len(row)], t.rows[:len(t.rows)-1]
	t.byRow.Entries = t.byRow.Entries[:len(t.byRow.Entries)-len(row)]
}

// Exceeds reports whether |x| > least, for a positive least. It compares the
// bits, which is faster where the outcome is hard to predict.
func Exceeds(x, least float64) bool { return math.Float64bits(x)<<1 > math.Float64bits(least)<<1 }

// One returns 1 if b holds, else 0. It compiles without a branch.
func One(b bool) (n int) {
	if b {
		n = 1
	}
	return n
}

// AddMultiple adds t times a sparse vector to x.
func AddMultiple(x []float64, t float64, vector []Entry) {
	for _, e := range vector {
		x[e.Index] += t * e.Value
	}
}

// Dot returns the product of a sparse vector and a dense one.
func Dot(vector []Entry, x []float64) float64 {
	var even, odd float64
	k := 1
	for ; k < len(vector); k += 2 {
		even += vector[k-1].Value * x[vector[k-1].Index]
		odd += vector[k].Value * x[vector[k].Index]
	}
	if k == len(vector) {
		even += vector[k-1].Value * x[vector[k-1].Index]
	}
	return even + odd
}

// forwardDense solves for the first m positions, which no update added.
func (t *triangle) forwardDense(x []float64, m int) (work int) {
	columns := t.columns[:m]
	for p := t.firstColumn; p < len(columns); p++ {
		if Exceeds(x[p], negligible) {
			column := columns[p]
			work += len(column)
			AddMultiple(x, -x[p], column)
		}
	}
	return work
}

// forwardUpdates goes on from forwardDense.
func (t *triangle) forwardUpdates(x []float64, m int) {
	for p, row := range t.rows[m:] {
		x[m+p] -= Dot(row, x)
	}
}

// backwardDense solves with the transpose, for the positions from low up to high.
func (t *triangle) backwardDense(x []float64, low, high int) (work int) {
	rows := t.rows[:high]
	for p := len(rows) - 1; p >= low; p-- {
		if Exceeds(x[p], negligible) {
			row := rows[p]
			work += len(row)
			AddMultiple(x, -x[p], row)
		}
	}
	return work
}

// nextMarked returns the first word from w on that has a mark, or the number of words.
func nextMarked(marks []uint64, w int) int {
	if w >= len(marks) || marks[w] != 0 {
		return w
	}
	return skipForward(marks, w)
}

func skipForward(marks []uint64, w int) int {
	for ; w+8 <= len(marks); w += 8 {
		if m := (*[8]uint64)(marks[w:]); m[0]|m[1]|m[2]|m[3]|m[4]|m[5]|m[6]|m[7] != 0 {
			break
		}
	}
	for w < len(marks) && marks[w] == 0 {
		w++
	}
	return w
}

// lastMarked returns the last word up to w that has a mark, or -1.
func lastMarked(marks []uint64, w int) int {
	if w < 0 || marks[w] != 0 {
		return w
	}
	return skipBackward(marks, w)
}

func skipBackward(marks []uint64, w int) int {
	for ; w >= 7; w -= 8 {
		if m := (*[8]uint64)(marks[w-7:]); m[0]|m[1]|m[2]|m[3]|m[4]|m[5]|m[6]|m[7] != 0 {
			break
		}
	}
	for w >= 0 && marks[w] == 0 {
		w--
	}
	return w
}

// addMarking is AddMultiple, and marks the entries that it touches.
func addMarking(x []float64, marks []uint64, t float64, vector []Entry) {
	for _, e := range vector {
		p := uint32(e.Index)
		x[p] += t * e.Value
		marks[p>>6] |= 1 << (p & 63)
	}
}

// addLinked is addMarking for the linked list that starts at k.
func addLinked(x []float64, marks []uint64, t float64, links []Entry, k int32) (n int) {
	for ; k != 0; n++ {
		e := &links[k]
		p := uint32(e.Index)
		x[p] += t * e.Value
		marks[p>>6] |= 1 << (p & 63)
		k = e.Link
	}
	return n
}

// forwardSparse solves for the marked positions, as forwardDense does.
func (t *triangle) forwardSparse(x []float64, marks []uint64) (work int) {
	for w := t.firstColumn >> 6; w < len(marks); w = nextMarked(marks, w+1) {
		for rest := marks[w]; rest != 0; {
			p := w<<6 + bits.TrailingZeros64(rest)
			if Exceeds(x[p], negligible) {
				column := t.columns[p]
				work += len(column) + 1
				addMarking(x, marks, -x[p], column)
			}
			rest = marks[w] & (^uint64(1) << (p & 63))
		}
	}
	return work
}

// forwardLinked goes on from forwardSparse.
func (t *triangle) forwardLinked(x []float64, marks []uint64) (work int) {
	for w := 0; w < len(marks); w = nextMarked(marks, w+1) {
		for rest := marks[w]; rest != 0; {
			p := w<<6 + bits.TrailingZeros64(rest)
			if k := t.head[p]; k != 0 && Exceeds(x[p], negligible) {
				work += addLinked(x, marks, -x[p], t.links, k)
			}
			rest = marks[w] & (^uint64(1) << (p & 63))
		}
	}
	return work
}

// backwardSparse is backwardDense for the marked positions.
func (t *triangle) backwardSparse(x []float64, marks []uint64, low, high int) (work int) {
	for w, last := (high-1)>>6, ^uint64(0)>>(-high&63); w >= low>>6; w, last = low>>6+lastMarked(marks[low>>6:], w-1-low>>6), ^uint64(0) {
		for rest := marks[w] & last; rest != 0; {
			p := w<<6 + bits.Len64(rest) - 1
			if p < low {
				break
			}
			if Exceeds(x[p], negligible) {
				row := t.rows[p]
				work += len(row) + 1
				addMarking(x, marks, -x[p], row)
			}
			rest = marks[w] & (1<<(p&63) - 1)
		}
	}
	return work
}
