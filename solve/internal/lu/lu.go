// Package lu factorizes a simplex basis, solves systems with it and with its
// transpose, and updates the factors when one column is replaced.
//
// The factors live in pivot order: position p is the p-th pivot. An update
// (Forrest and Tomlin 1972) retires one position and opens a new one at the
// end, by appending a row to L and a column to U. Nothing is ever deleted: a
// retired position has an inverse pivot of zero, which cancels whatever its
// stale entries send to it. Updates can therefore be undone by truncation.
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

// triangle is the part below the diagonal of L, or of the transpose of U.
type triangle struct {
	rows    Matrix // all rows, those of the updates included
	columns Matrix // without the rows of the updates
	// links holds the rows of the updates again, as one linked list for each
	// column: head[p] is the newest entry of column p, or 0.
	links []Entry
	head  []int32
}

func (t *triangle) resetUpdates(size int) {
	t.links = append(t.links[:0], Entry{})
	t.head = Zeroed(t.head, size)
}

// add puts an entry in the row that is being appended at position p.
func (t *triangle) add(p, column int32, value float64) {
	t.rows.Entries = append(t.rows.Entries, Entry{Index: column, Value: value})
	t.links = append(t.links, Entry{Index: p, Link: t.head[column], Value: value})
	t.head[column] = int32(len(t.links) - 1)
}

// dropLast removes the row that was appended last.
func (t *triangle) dropLast() {
	p := t.rows.Len() - 1
	row := t.rows.At(p)
	for _, e := range row {
		t.head[e.Index] = t.links[t.head[e.Index]].Link
	}
	t.links = t.links[:len(t.links)-len(row)]
	t.rows.Entries = t.rows.Entries[:t.rows.Start[p]]
	t.rows.Start = t.rows.Start[:p+1]
}

func (t *triangle) copyFrom(u *triangle) {
	t.rows.CopyFrom(&u.rows)
	t.columns.CopyFrom(&u.columns)
	t.links = append(t.links[:0], u.links...)
	t.head = append(t.head[:0], u.head...)
}

// retired is what an update took out of use.
type retired struct {
	position int32
	inverse  float64
}

// Factors is a factorized basis. Its columns are called slots. The zero value
// is ready for [Factors.Factorize].
type Factors struct {
	// Work counts the entries touched so far. BuildWork is the share of the
	// last factorization, and UpdateWork what the updates since then have added
	// to the solves.
	Work, BuildWork, UpdateWork int64

	m          int
	units      int // the first positions, which hold unit columns
	triangular int // the first positions, whose columns of L are empty
	l, ut      triangle
	inverse    []float64 // of the pivot, by position
	retired    []retired

	rowAt, slotAt             []int32 // by position
	rowPosition, slotPosition []int32

	// spike and eta are the half-solved vectors from which an update is made.
	spike, eta []Entry
	density    [kinds]float64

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
	old, p := f.slotPosition[slot], int32(len(f.inverse))
	inverse := f.inverse[old]
	scale := -1 / inverse
	for _, e := range f.eta {
		f.l.add(p, e.Index, e.Value*scale)
	}
	f.l.rows.Close()
	for _, e := range f.spike {
		if e.Index != old && f.inverse[e.Index] != 0 {
			f.ut.add(p, e.Index, e.Value)
		}
	}
	f.ut.rows.Close()
	f.retired = append(f.retired, retired{old, inverse})
	f.inverse[old] = 0
	f.inverse = append(f.inverse, inverse/pivot)
	f.slotAt = append(f.slotAt, int32(slot))
	f.slotPosition[slot] = p
	f.Work += int64(2 * (len(f.eta) + len(f.spike)))
}

// Rewind undoes all but the first n updates.
func (f *Factors) Rewind(n int) {
	for k := len(f.retired) - 1; k >= n; k-- {
		r := f.retired[k]
		f.l.dropLast()
		f.ut.dropLast()
		f.inverse[r.position] = r.inverse
		f.slotPosition[f.slotAt[r.position]] = r.position
	}
	f.retired, f.inverse, f.slotAt = f.retired[:n], f.inverse[:f.m+n], f.slotAt[:f.m+n]
}

// Clone returns a copy that shares nothing with f.
func (f *Factors) Clone() Factors {
	g := Factors{
		Work: f.Work, BuildWork: f.BuildWork, UpdateWork: f.UpdateWork,
		m: f.m, units: f.units, triangular: f.triangular, density: f.density,
		inverse: slices.Clone(f.inverse), retired: slices.Clone(f.retired),
		rowAt: slices.Clone(f.rowAt), slotAt: slices.Clone(f.slotAt),
		rowPosition: slices.Clone(f.rowPosition), slotPosition: slices.Clone(f.slotPosition),
		x: make([]float64, len(f.x)), marks: make([]uint64, len(f.marks)),
	}
	g.l.copyFrom(&f.l)
	g.ut.copyFrom(&f.ut)
	return g
}

// Reset forgets the work done and what earlier solves have taught, so that what
// follows does not depend on them.
func (f *Factors) Reset() { f.Work, f.density = 0, [kinds]float64{} }
