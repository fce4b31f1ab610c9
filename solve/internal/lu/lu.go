// Package lu factorizes a simplex basis, solves systems with it and with its
// transpose, and updates the factors when one column is replaced.
//
// The factors are B = L·U·D, with ones on the diagonals of L and U, and they
// live in pivot order: position p is the p-th pivot. An update
// (Forrest and Tomlin 1972) retires one position and opens a new one at the
// end, by appending a row to L and a column to U. No entry is ever deleted: a
// retired position sends nothing through U, and what it is sent is ignored.
// Updates can therefore be undone by truncation.
package lu

import "slices"

// Tolerances, for a matrix that is scaled to have entries near 1.
const (
	// DefaultThreshold is the usual least size of a pivot, relative to the
	// largest entry of its column.
	DefaultThreshold = 0.1
	// singular is the size below which an entry cannot be a pivot.
	singular = 1e-11
	// negligible is the size below which a computed entry counts as zero.
	negligible = 1e-14
)

// Entry is a nonzero of a sparse vector.
type Entry struct {
	Index int32
	// Link is free for the vector's owner to use. It fills what would be padding.
	Link  int32
	Value float64
}

// Matrix is a list of sparse vectors: vector k is Entries[Start[k]:Start[k+1]].
type Matrix struct {
	Start   []int32
	Entries []Entry
}

// Len returns the number of vectors.
func (a *Matrix) Len() int { return len(a.Start) - 1 }

// At returns vector k.
func (a *Matrix) At(k int) []Entry { return a.Entries[a.Start[k]:a.Start[k+1]] }

// Reset leaves a with no vectors, and keeps its memory.
func (a *Matrix) Reset() {
	a.Start = append(a.Start[:0], 0)
	a.Entries = a.Entries[:0]
}

// Close ends a vector, which holds the entries appended since the last one.
func (a *Matrix) Close() { a.Start = append(a.Start, int32(len(a.Entries))) }

// CopyFrom makes a a copy of b.
func (a *Matrix) CopyFrom(b *Matrix) {
	a.Start = append(a.Start[:0], b.Start...)
	a.Entries = append(a.Entries[:0], b.Entries...)
}

// Transpose makes a the transpose of b, whose indices are below n.
func (a *Matrix) Transpose(b *Matrix, n int) {
	start := Zeroed(a.Start, n+2)
	for _, e := range b.Entries {
		start[e.Index+2]++
	}
	for i := 2; i < len(start); i++ {
		start[i] += start[i-1]
	}
	entries := Sized(a.Entries, len(b.Entries))
	for k := range b.Len() {
		for _, e := range b.At(k) {
			at := start[e.Index+1]
			start[e.Index+1]++
			entries[at] = Entry{Index: int32(k), Value: e.Value}
		}
	}
	a.Start, a.Entries = start[:n+1], entries
}

// Sized returns a slice of n elements with any contents, in the memory of s if
// that is enough.
func Sized[T any](s []T, n int) []T { return slices.Grow(s[:0], n)[:n] }

// Zeroed is like [Sized], with every element zero.
func Zeroed[T any](s []T, n int) []T {
	s = Sized(s, n)
	clear(s)
	return s
}

// retired is a position that an update took out of use, with what it had in U.
type retired struct {
	position, head int32
	inverse        float64
	row, column    []Entry
}

// Factors is a factorized basis. Its columns are called slots. The zero value
// is ready for [Factors.Factorize].
type Factors struct {
	// Work counts the entries touched so far. BuildWork is the share of the
	// last factorization, and UpdateWork what the updates since then have added
	// to the solves.
	Work, BuildWork, UpdateWork int64

	m       int
	l, ut   triangle
	inverse []float64 // of the pivot, by position
	retired []retired

	rowAt, slotAt             []int32 // by position
	rowPosition, slotPosition []int32

	// spike and eta are the half-solved vectors from which an update is made.
	spike, eta []Entry
	recent     [kinds]float64 // the mean work of a solve

	// x is the vector being solved for, by position, and marks has a bit for
	// each of its nonzeros. Both are all zero between solves.
	x     []float64
	marks []uint64

	builder builder
}

// Updates returns the number of updates since the last factorization.
func (f *Factors) Updates() int { return len(f.retired) }

// Full reports whether there is no room for another update.
func (f *Factors) Full() bool { return len(f.inverse) == len(f.x) }

// maxUpdates bounds the number of updates, and with it the rounding errors
// that they gather.
func maxUpdates(m int) int { return min(100+m/16, 2000) }

// Update replaces the column in a slot by the one last given to
// [Factors.SolveColumn], whose solution has the value pivot in that slot.
// [Factors.SolveUnit] must last have been called for the same slot.
func (f *Factors) Update(slot int, pivot float64) {
	old, u := f.slotPosition[slot], &f.ut
	inverse := f.inverse[old]
	f.l.appendRow(f.eta, -1/inverse)
	u.appendRow(slices.DeleteFunc(f.spike, func(e Entry) bool { return e.Index == old }), inverse/pivot)
	f.retired = append(f.retired, retired{old, u.head[old], inverse, u.rows[old], u.columns[old]})
	f.inverse[old], u.head[old], u.rows[old], u.columns[old] = 0, 0, nil, nil
	f.slotPosition[slot] = int32(len(f.inverse))
	f.inverse, f.slotAt = append(f.inverse, inverse/pivot), append(f.slotAt, int32(slot))
	f.Work += int64(2 * (len(f.eta) + len(f.spike)))
}

// Rewind undoes all but the first n updates.
func (f *Factors) Rewind(n int) {
	u := &f.ut
	for _, r := range slices.Backward(f.retired[n:]) {
		p := r.position
		f.inverse[p], u.head[p], u.rows[p], u.columns[p] = r.inverse, r.head, r.row, r.column
		f.slotPosition[f.slotAt[p]] = p
		f.l.dropRow()
		u.dropRow()
	}
	f.retired, f.inverse, f.slotAt = f.retired[:n], f.inverse[:f.m+n], f.slotAt[:f.m+n]
}

// Reset forgets the work done and what earlier solves have taught, so that what
// follows does not depend on them.
func (f *Factors) Reset() { f.Work, f.recent = 0, [kinds]float64{} }
