package lu

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"
)

const (
	// searchLimit is how many rows and columns with a usable pivot are compared.
	searchLimit = 4
	// denseFill is the share of nonzeros at which elimination turns dense.
	denseFill = 0.6
	// longWork is the work after which an elimination may be interrupted.
	longWork = 10_000_000
)

// span is a vector within a pool, with room to grow.
type span struct {
	start, len, room int32
}

// buckets keeps the rows, or the columns, in doubly linked lists by their
// count. The head of the list for count c is the extra node size+c.
type buckets struct {
	size       int32
	next, prev []int32
}

func (b *buckets) reset(size, maxCount int) {
	b.size = int32(size)
	b.next, b.prev = Sized(b.next, size+maxCount+1), Sized(b.prev, size+maxCount+1)
	for h := size; h < len(b.next); h++ {
		b.next[h], b.prev[h] = int32(h), int32(h)
	}
}

func (b *buckets) first(count int32) int32 { return b.next[b.size+count] }

func (b *buckets) insert(k, count int32) {
	head := b.size + count
	next := b.next[head]
	b.next[k], b.prev[k] = next, head
	b.next[head], b.prev[next] = k, k
}

func (b *buckets) remove(k int32) {
	next, prev := b.next[k], b.prev[k]
	b.next[prev], b.prev[next] = next, prev
}

// kernel is the part of the basis that has no singletons, while it is being
// eliminated: values by column, and the pattern alone by row.
type kernel struct {
	columns, rows  []span
	values         []Entry
	pattern        []int32
	largest        []float64 // of each column, or -1 if not known
	byCol, byRow   buckets
	size, nonzeros int
	work           int

	// inPivot[i] is 1 + the index of row i within the pivot column, or 0, and
	// met marks by that index the rows that the column being updated has.
	inPivot, met []int32

	dense                 []float64
	denseRows, denseSlots []int32
}

func (k *kernel) column(j int32) []Entry {
	s := k.columns[j]
	return k.values[s.start : s.start+s.len]
}

func (k *kernel) row(i int32) []int32 {
	s := k.rows[i]
	return k.pattern[s.start : s.start+s.len]
}

func (k *kernel) factorize(ctx context.Context, f *Factors, a *Matrix, basis []int32, threshold float64) {
	k.load(f, a, basis)
	for k.size > 0 && !k.interrupted(ctx) {
		if k.size > 4 && float64(k.nonzeros) > denseFill*float64(k.size)*float64(k.size) {
			k.finishDense(ctx, f)
			break
		}
		row, slot := k.choose(threshold)
		if row < 0 {
			break
		}
		k.eliminate(f, row, slot)
	}
	f.Work += int64(k.work)
}

func (k *kernel) interrupted(ctx context.Context) bool { return k.work > longWork && ctx.Err() != nil }

func (k *kernel) load(f *Factors, a *Matrix, basis []int32) {
	const spare = 4
	m := f.m
	k.size, k.nonzeros = m-len(f.inverse), 0
	k.columns, k.rows, k.largest = Sized(k.columns, m), Sized(k.rows, m), Sized(k.largest, m)
	k.inPivot, k.met = Zeroed(k.inPivot, m), Sized(k.met, k.size)
	k.byCol.reset(m, k.size)
	k.byRow.reset(m, k.size)
	values, pattern := k.values[:0], k.pattern[:0]
	for j := range int32(m) {
		if f.slotPosition[j] < 0 {
			start := len(values)
			for _, e := range a.At(int(basis[j])) {
				if f.rowPosition[e.Index] < 0 {
					values = append(values, e)
				}
			}
			n := int32(len(values) - start)
			values = append(values, make([]Entry, spare)...)
			k.columns[j], k.largest[j] = span{int32(start), n, n + spare}, -1
			k.byCol.insert(j, n)
			k.nonzeros += int(n)
		}
		if f.rowPosition[j] < 0 {
			start := len(pattern)
			for _, e := range f.builder.rows.At(int(j)) {
				if f.slotPosition[e.Index] < 0 {
					pattern = append(pattern, e.Index)
				}
			}
			n := int32(len(pattern) - start)
			pattern = append(pattern, make([]int32, spare)...)
			k.rows[j] = span{int32(start), n, n + spare}
			k.byRow.insert(j, n)
		}
	}
	k.values, k.pattern = values, pattern
	k.work = m + 4*k.nonzeros
}

// least returns the size that a pivot in column j must have.
func (k *kernel) least(j int32, threshold float64) float64 {
	if k.largest[j] < 0 {
		largest := singular / threshold
		for _, e := range k.column(j) {
			if v := math.Abs(e.Value); v > largest {
				largest = v
			}
		}
		k.largest[j] = largest
	}
	return threshold * k.largest[j]
}

// choose returns a stable pivot that promises little fill, or -1 if there is none.
func (k *kernel) choose(threshold float64) (row, slot int32) {
	row, slot = -1, -1
	best, searched := int64(math.MaxInt64), 0
	for c := int32(1); int(c) <= k.size; c++ {
		others := int64(c - 1)
		for j := k.byCol.first(c); j < k.byCol.size; j = k.byCol.next[j] {
			least := k.least(j, threshold)
			for _, e := range k.column(j) {
				if fill := others * int64(k.rows[e.Index].len-1); fill < best && math.Abs(e.Value) >= least {
					row, slot, best = e.Index, j, fill
				}
			}
			k.work += 2 * int(c)
			if searched++; row >= 0 && (searched >= searchLimit || best <= others*others) {
				return row, slot
			}
		}
		for i := k.byRow.first(c); i < k.byRow.size; i = k.byRow.next[i] {
			for _, j := range k.row(i) {
				if fill := others * int64(k.columns[j].len-1); fill < best {
					column := k.column(j)
					if math.Abs(column[find(column, i)].Value) >= k.least(j, threshold) {
						row, slot, best = i, j, fill
					}
					k.work += len(column)
				}
			}
			if searched++; row >= 0 && (searched >= searchLimit || best <= others*int64(c)) {
				return row, slot
			}
		}
	}
	return row, slot
}

func find(column []Entry, row int32) int {
	at := 0
	for column[at].Index != row {
		at++
	}
	return at
}

// take removes an entry from the values of column j, and returns it.
func (k *kernel) take(j, row int32) float64 {
	column := k.column(j)
	at := find(column, row)
	value := column[at].Value
	column[at] = column[len(column)-1]
	k.columns[j].len--
	k.nonzeros--
	return value
}

// unlist removes column j from the pattern of row i.
func (k *kernel) unlist(i, j int32) {
	row, at := k.row(i), 0
	for row[at] != j {
		at++
	}
	row[at] = row[len(row)-1]
	k.rows[i].len--
	k.work += at / 2
}

// grow moves a vector to the end of its pool, with room for extra more entries.
func grow[T any](pool []T, s *span, extra int32) []T {
	start := int32(len(pool))
	pool = append(pool, pool[s.start:s.start+s.len]...)
	s.start, s.room = start, 2*s.len+extra
	return append(pool, make([]T, s.room-s.len)...)
}

func (k *kernel) eliminate(f *Factors, row, slot int32) {
	l, u := &f.l.byColumn, &f.ut.byColumn
	k.byCol.remove(slot)
	k.byRow.remove(row)
	pivot := k.take(slot, row)
	k.unlist(row, slot)
	from := len(l.Entries)
	for at, e := range k.column(slot) {
		l.Entries = append(l.Entries, Entry{Index: e.Index, Value: e.Value / pivot})
		k.inPivot[e.Index], k.met[at] = int32(at+1), -1
		k.unlist(e.Index, slot)
	}
	multipliers := l.Entries[from:]
	for _, j := range k.row(row) {
		value := k.take(j, row)
		u.Entries = append(u.Entries, Entry{Index: j, Value: value})
		if len(multipliers) > 0 {
			k.updateColumn(j, value, multipliers)
		}
		k.largest[j] = -1
		k.byCol.remove(j)
		k.byCol.insert(j, k.columns[j].len)
	}
	for _, e := range multipliers {
		k.inPivot[e.Index] = 0
		k.byRow.remove(e.Index)
		k.byRow.insert(e.Index, k.rows[e.Index].len)
	}
	k.size--
	k.nonzeros -= len(multipliers)
	k.work += 20 + 6*(len(multipliers)+int(k.rows[row].len))
	f.pivot(row, slot, pivot)
}

// updateColumn takes t times the multipliers from column j.
func (k *kernel) updateColumn(j int32, t float64, multipliers []Entry) {
	column, s := k.column(j), &k.columns[j]
	inPivot, met := k.inPivot, k.met
	fill := int32(len(multipliers))
	k.work += 2*len(column) + len(multipliers)
	k.nonzeros -= len(column)
	for at := len(column) - 1; at >= 0; at-- {
		e := &column[at]
		if in := inPivot[e.Index]; in != 0 {
			met[in-1] = j
			fill--
			if e.Value -= t * multipliers[in-1].Value; math.Abs(e.Value) < negligible {
				k.unlist(e.Index, j)
				s.len--
				*e = column[s.len]
			}
		}
	}
	if fill > 0 {
		if s.len+fill > s.room {
			k.values = grow(k.values, s, fill)
		}
		for at, e := range multipliers {
			if met[at] == j {
				continue
			}
			k.values[s.start+s.len] = Entry{Index: e.Index, Value: -t * e.Value}
			s.len++
			r := &k.rows[e.Index]
			if r.len == r.room {
				k.pattern = grow(k.pattern, r, 4)
			}
			k.pattern[r.start+r.len] = j
			r.len++
		}
	}
	k.nonzeros += int(s.len)
}

// finishDense eliminates what is left as a full matrix, with partial pivoting,
// taking the sparsest columns first.
func (k *kernel) finishDense(ctx context.Context, f *Factors) {
	n := k.size
	rows, slots := k.denseRows[:0], k.denseSlots[:0]
	for c := range int32(n + 1) {
		for j := k.byCol.first(c); j < k.byCol.size; j = k.byCol.next[j] {
			slots = append(slots, j)
		}
		for i := k.byRow.first(c); i < k.byRow.size; i = k.byRow.next[i] {
			k.inPivot[i] = int32(len(rows))
			rows = append(rows, i)
		}
	}
	dense := Zeroed(k.dense, n*n)
	k.dense, k.denseRows, k.denseSlots = dense, rows, slots
	for c, j := range slots {
		for _, e := range k.column(j) {
			dense[c*n+int(k.inPivot[e.Index])] = e.Value
		}
	}
	l, u := &f.l.byColumn, &f.ut.byColumn
	for c, slot := range slots {
		if k.interrupted(ctx) {
			return
		}
		column := dense[c*n:][:len(rows)]
		at, last := 0, len(rows)-1
		for i, v := range column {
			if math.Abs(v) > math.Abs(column[at]) {
				at = i
			}
		}
		pivot, row := column[at], rows[at]
		if math.Abs(pivot) < singular {
			continue
		}
		column[at], rows[at] = column[last], rows[last]
		column, rows = column[:last], rows[:last]
		for i := range column {
			if column[i] /= pivot; math.Abs(column[i]) > negligible {
				l.Entries = append(l.Entries, Entry{Index: rows[i], Value: column[i]})
			}
		}
		for d := c + 1; d < n; d++ {
			other := dense[d*n:][:last+1]
			t := other[at]
			other[at] = other[last]
			if math.Abs(t) > negligible {
				u.Entries = append(u.Entries, Entry{Index: slots[d], Value: t})
				floats.AddScaled(other[:last], -t, column)
				k.work += 4 + last/4
			}
		}
		f.pivot(row, slot, pivot)
	}
}
