package lu

import (
	"context"
	"math"
)

// builder is the scratch memory of a factorization.
type builder struct {
	rows               Matrix // the basis by rows, without its unit columns
	rowCount, colCount []int32
	stack              []int32
	repairs            []Repair
	kernel             kernel
}

// Repair says that a slot held a dependent column, and that the factors have
// the unit column of a row in its place.
type Repair struct {
	Slot, Row int32
}

// Factorize factorizes the square matrix whose slot k holds column basis[k] of
// [a I]. Unit columns and singletons are peeled off first, and the rest is
// left to Markowitz's method (as arranged by Suhl and Suhl 1990), in which no
// pivot is less than threshold times the largest entry of its column.
//
// It always succeeds: the returned repairs, valid until the next call, are the
// changes that it made to a singular matrix. Once ctx is done, it treats what
// is left of a long elimination as singular.
func (f *Factors) Factorize(ctx context.Context, a *Matrix, basis []int32, threshold float64) []Repair {
	before := f.Work
	f.begin(len(basis))
	f.gatherRows(a, basis)
	f.peelUnits(a.Len(), basis)
	f.peelColumns(a, basis)
	f.peelRows(a, basis)
	if len(f.inverse) < f.m {
		f.builder.kernel.factorize(ctx, f, a, basis, threshold)
	}
	repairs := f.repair()
	f.finish(repairs)
	f.BuildWork, f.UpdateWork = f.Work-before, 0
	return repairs
}

func (f *Factors) begin(m int) {
	size := m + maxUpdates(m)
	f.m = m
	f.x, f.marks = Zeroed(f.x, size), Zeroed(f.marks, (size+63)/64)
	f.inverse, f.slotAt, f.rowAt = Sized(f.inverse, size)[:0], Sized(f.slotAt, size)[:0], Sized(f.rowAt, m)[:0]
	f.retired = f.retired[:0]
	f.rowPosition, f.slotPosition = Sized(f.rowPosition, m), Sized(f.slotPosition, m)
	for i := range m {
		f.rowPosition[i], f.slotPosition[i] = -1, -1
	}
	f.l.byColumn.Start, f.ut.byColumn.Start = Sized(f.l.byColumn.Start, m+1), Sized(f.ut.byColumn.Start, m+1)
	f.l.byColumn.Reset()
	f.ut.byColumn.Reset()
}

// pivot takes the next position. Its column of L (by row) and its row of U (by
// slot) are the entries appended since the last pivot.
func (f *Factors) pivot(row, slot int32, value float64) {
	p := int32(len(f.inverse))
	f.rowPosition[row], f.slotPosition[slot] = p, p
	f.rowAt, f.slotAt = append(f.rowAt, row), append(f.slotAt, slot)
	f.inverse = append(f.inverse, 1/value)
	f.l.byColumn.Close()
	f.ut.byColumn.Close()
}

func (f *Factors) gatherRows(a *Matrix, basis []int32) {
	b, n := &f.builder, int32(a.Len())
	rowCount, colCount := Zeroed(b.rowCount, f.m), Zeroed(b.colCount, f.m)
	for slot, j := range basis {
		if j < n {
			column := a.At(int(j))
			colCount[slot] = int32(len(column))
			for _, e := range column {
				rowCount[e.Index]++
			}
		}
	}
	start, total := Sized(b.rows.Start, f.m+1), int32(0)
	for i, c := range rowCount {
		total += c
		start[i] = total
	}
	start[f.m] = total
	entries := Sized(b.rows.Entries, int(total))
	for slot, j := range basis {
		if j < n {
			for _, e := range a.At(int(j)) {
				start[e.Index]--
				entries[start[e.Index]] = Entry{Index: int32(slot), Value: e.Value}
			}
		}
	}
	b.rows, b.rowCount, b.colCount = Matrix{start, entries}, rowCount, colCount
	f.Work += int64(8*f.m) + 3*int64(total)
}

func (f *Factors) peelUnits(n int, basis []int32) {
	b, u := &f.builder, &f.ut.byColumn
	for slot, j := range basis {
		if i := j - int32(n); i >= 0 {
			for _, e := range b.rows.At(int(i)) {
				b.colCount[e.Index]--
				u.Entries = append(u.Entries, e)
			}
			f.pivot(i, int32(slot), 1)
		}
	}
}

// ones returns the indices whose count is 1 and that have no position yet.
func ones(stack, counts, position []int32) []int32 {
	stack = stack[:0]
	for k, c := range counts {
		if c == 1 && position[k] < 0 {
			stack = append(stack, int32(k))
		}
	}
	return stack
}

// remaining returns the first entry that has no position yet.
func remaining(vector []Entry, position []int32) Entry {
	for _, e := range vector {
		if position[e.Index] < 0 {
			return e
		}
	}
	return Entry{}
}

// peelColumns pivots on column singletons, which add nothing to L.
func (f *Factors) peelColumns(a *Matrix, basis []int32) {
	b, u := &f.builder, &f.ut.byColumn
	queue := ones(b.stack, b.colCount, f.slotPosition)
	for k := 0; k < len(queue); k++ {
		slot := queue[k]
		pivot := remaining(a.At(int(basis[slot])), f.rowPosition)
		if math.Abs(pivot.Value) < singular {
			continue
		}
		for _, e := range b.rows.At(int(pivot.Index)) {
			if e.Index != slot {
				u.Entries = append(u.Entries, e)
				if b.colCount[e.Index]--; b.colCount[e.Index] == 1 {
					queue = append(queue, e.Index)
				}
			}
		}
		f.pivot(pivot.Index, slot, pivot.Value)
	}
	b.stack = queue
}

// peelRows pivots on row singletons, which add nothing to U.
func (f *Factors) peelRows(a *Matrix, basis []int32) {
	b, l := &f.builder, &f.l.byColumn
	queue := ones(b.stack, b.rowCount, f.rowPosition)
	for k := 0; k < len(queue); k++ {
		row := queue[k]
		pivot := remaining(b.rows.At(int(row)), f.slotPosition)
		if math.Abs(pivot.Value) < singular {
			continue
		}
		for _, e := range a.At(int(basis[pivot.Index])) {
			if e.Index != row && f.rowPosition[e.Index] < 0 {
				l.Entries = append(l.Entries, Entry{Index: e.Index, Value: e.Value / pivot.Value})
				if b.rowCount[e.Index]--; b.rowCount[e.Index] == 1 {
					queue = append(queue, e.Index)
				}
			}
		}
		f.pivot(row, pivot.Index, pivot.Value)
	}
	b.stack = queue
}

// repair pairs the slots and the rows that found no pivot.
func (f *Factors) repair() []Repair {
	repairs := f.builder.repairs[:0]
	for row, slot := int32(0), int32(0); len(f.inverse) < f.m; {
		for f.rowPosition[row] >= 0 {
			row++
		}
		for f.slotPosition[slot] >= 0 {
			slot++
		}
		repairs = append(repairs, Repair{slot, row})
		f.pivot(row, slot, 1)
	}
	f.builder.repairs = repairs
	return repairs
}

// finish renumbers the factors by position and makes their transposes.
func (f *Factors) finish(repairs []Repair) {
	l, u := f.l.byColumn.Entries, f.ut.byColumn.Entries
	for k := range l {
		l[k].Index = f.rowPosition[l[k].Index]
	}
	sound := int32(f.m - len(repairs))
	for k := range u {
		p := f.slotPosition[u[k].Index]
		u[k].Index, u[k].Value = p, u[k].Value*f.inverse[p]
		if p >= sound {
			u[k].Value = 0 // the column is gone
		}
	}
	f.l.index(len(f.x))
	f.ut.index(len(f.x))
	f.Work += int64(4*f.m + 3*(len(l)+len(u)))
}
