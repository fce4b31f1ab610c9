package simplex

import (
	"math"

	"github.com/amlet-lang/amlet/solve/internal/engine"
	"github.com/amlet-lang/amlet/solve/internal/lu"
)

// buildMatrix makes the scaled matrix from the given one, and sets the
// tolerances that keep the unscaled rows and bounds nearly met.
func (s *Solver) buildMatrix() {
	n, m, given := s.n, s.m, &s.given
	start := lu.Zeroed(s.columns.Start, n+2)
	for _, j := range given.Index {
		start[j+2]++
	}
	priced, largest := lu.Sized(s.priced, n), s.tolerance[:n]
	for j := range n {
		start[j+2] += start[j+1]
		priced[j] = s.place[j] != engine.Basic && s.box[j].lower != s.box[j].upper
		largest[j] = rowTolerance / primalTolerance
	}
	size := len(given.Index)
	columns, rows := lu.Sized(s.columns.Entries, size), lu.Sized(s.rows.Entries, size)
	s.rows.Start, s.pricedEnd = lu.Sized(s.rows.Start, m+1), lu.Sized(s.pricedEnd, m)
	for i := range m {
		index, value := given.Row(i)
		front, back := int32(given.Start[i]), int32(given.Start[i+1])
		s.rows.Start[i] = front
		factor, unit := -1/s.scale[n+i], 0.0
		for k, j := range index {
			at := front
			if priced[j] {
				front++
			} else {
				back--
				at = back
			}
			a, twin := value[k]*factor*s.scale[j], start[j+1]
			start[j+1]++
			rows[at] = lu.Entry{Index: j, Link: twin, Value: a}
			columns[twin] = lu.Entry{Index: int32(i), Link: at, Value: a}
			size := math.Abs(value[k])
			if size > largest[j] {
				largest[j] = size
			}
			if size > unit {
				unit = size
			}
		}
		s.pricedEnd[i] = front
		if unit == 0 || unit > 1 {
			unit = 1
		}
		s.tolerance[n+i] = min(primalTolerance, rowTolerance*unit/s.scale[n+i])
	}
	for j := range n {
		s.tolerance[j] = min(primalTolerance, rowTolerance/(largest[j]*s.scale[j]))
	}
	s.rows.Start[m] = int32(size)
	s.columns, s.rows.Entries, s.priced = lu.Matrix{Start: start[:n+1], Entries: columns}, rows, priced
	s.byRow, s.byColumn = lu.Zeroed(s.byRow, m), lu.Zeroed(s.byColumn, n)
	s.staleMatrix = false
	s.work += int64(4 * (size + n + m))
}

// setPriced moves the entries of column j into or out of the priced part of their rows.
func (s *Solver) setPriced(j int, on bool) {
	if j >= s.n || s.priced[j] == on {
		return
	}
	s.priced[j] = on
	columns, rows, end := s.columns.Entries, s.rows.Entries, s.pricedEnd
	column := s.columns.At(j)
	for k := range column {
		e := &column[k]
		to := end[e.Index]
		if on {
			end[e.Index]++
		} else {
			to--
			end[e.Index] = to
		}
		from := e.Link
		rows[from], rows[to] = rows[to], rows[from]
		columns[rows[from].Link].Link = from
		e.Link = to
	}
	s.work += int64(2 * len(column))
}

// appendColumn appends t times the column of variable v.
func (s *Solver) appendColumn(to []lu.Entry, v int, t float64) []lu.Entry {
	if v >= s.n {
		return append(to, lu.Entry{Index: int32(v - s.n), Value: t})
	}
	for _, e := range s.columns.At(v) {
		to = append(to, lu.Entry{Index: e.Index, Value: t * e.Value})
	}
	return to
}

// solveColumn sets column to the column of the tableau for variable v.
func (s *Solver) solveColumn(v int) {
	if v < s.n {
		s.column = s.factors.SolveColumn(s.columns.At(v), s.column)
		return
	}
	s.rhs = s.appendColumn(s.rhs[:0], v, 1)
	s.column = s.factors.SolveColumn(s.rhs, s.column)
}

// priceRow sets row to rho times the priced columns and the nonbasic activities.
func (s *Solver) priceRow() { s.multiplyRows(s.pricedEnd) }

// multiplyRows is priceRow for the columns of each row i that stand before end[i].
func (s *Solver) multiplyRows(end []int32) {
	total := addRows(s.byColumn, s.rho, &s.rows, end)
	out, count := lu.Sized(s.row, s.n+s.m+1), 0
	if total+4*len(s.rho) > s.n/2 {
		count = drain(s.byColumn, out)
		s.work += int64(s.n / 2)
	} else {
		for _, e := range s.rho {
			count += drainAt(s.byColumn, s.rows.Entries[s.rows.Start[e.Index]:end[e.Index]], out[count:])
		}
		s.work += int64(total)
	}
	s.row = out[:count+nonbasic(s.rho, s.place[s.n:], int32(s.n), out[count:])]
	s.work += int64(total + 3*len(s.rho))
}

// The loops below are kept from being inlined, which would cost them their registers.

// addRows adds y times the rows, each up to its end, to x. It returns the number of entries.
//
//go:noinline
func addRows(x []float64, y []lu.Entry, rows *lu.Matrix, end []int32) (total int) {
	for _, e := range y {
		row := rows.Entries[rows.Start[e.Index]:end[e.Index]]
		total += len(row)
		addLong(x, e.Value, row)
	}
	return total
}

// addLong is [lu.AddMultiple], unrolled.
//
//go:noinline
func addLong(x []float64, t float64, row []lu.Entry) {
	k := 3
	for ; k < len(row); k += 4 {
		a := (*[4]lu.Entry)(row[k-3 : k+1])
		x[a[0].Index] += t * a[0].Value
		x[a[1].Index] += t * a[1].Value
		x[a[2].Index] += t * a[2].Value
		x[a[3].Index] += t * a[3].Value
	}
	lu.AddMultiple(x, t, row[k-3:])
}

// drain moves the entries of x that are not zero into out, which needs room
// for one more, and returns how many there are. It leaves x all zero.
//
//go:noinline
func drain(x []float64, out []lu.Entry) (count int) {
	for j, a := range x {
		e := &out[count]
		e.Index, e.Value = int32(j), a
		count += lu.One(lu.Exceeds(a, zero))
	}
	clear(x)
	return count
}

// drainAt is drain for the indices of a vector alone.
//
//go:noinline
func drainAt(x []float64, at, out []lu.Entry) (count int) {
	for _, a := range at {
		e, value := &out[count], x[a.Index]
		e.Index, e.Value, x[a.Index] = a.Index, value, 0
		count += lu.One(lu.Exceeds(value, zero))
	}
	return count
}

// nonbasic copies to out the entries of y whose row is not basic, with the offset added to their index.
//
//go:noinline
func nonbasic(y []lu.Entry, place []engine.Place, offset int32, out []lu.Entry) (count int) {
	for _, a := range y {
		e := &out[count]
		e.Index, e.Value = offset+a.Index, a.Value
		count += lu.One(place[a.Index] != engine.Basic)
	}
	return count
}
