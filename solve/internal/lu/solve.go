package lu

import (
	"math"
	"math/bits"
)

// Each solve has two forms. The dense one visits every position. The sparse
// one keeps a bit for each nonzero and visits only those, in order, so that its
// cost follows the size of the result (Hall and McKinnon 2005 call such solves
// hypersparse). The choice follows the density of recent results of the same kind.
const (
	kindPlain = iota
	kindColumn
	kindUnit
	kindTranspose
	kinds

	// denseShare is the share of nonzeros above which the dense form is faster.
	denseShare = 0.35
)

func (f *Factors) expectDense(kind, inputs int) bool {
	return f.density[kind] > denseShare || float64(inputs) > denseShare*float64(f.m)
}

func (f *Factors) record(kind, outputs int) {
	f.density[kind] += 0.1 * (float64(outputs)/float64(f.m+1) - f.density[kind])
}

// Solve returns the x with B·x = b, by slot, in the memory of out. The indices
// of b are rows, and may repeat.
func (f *Factors) Solve(b, out []Entry) []Entry { return f.solve(kindPlain, b, out) }

// SolveColumn is [Factors.Solve] for a column that may enter the basis.
func (f *Factors) SolveColumn(b, out []Entry) []Entry { return f.solve(kindColumn, b, out) }

// SolveTranspose returns the y with y·B = c, by row, in the memory of out. The
// indices of c are slots.
func (f *Factors) SolveTranspose(c, out []Entry) []Entry {
	return f.solveTranspose(kindTranspose, c, out)
}

// SolveUnit returns a row of the inverse, whose slot may leave the basis.
func (f *Factors) SolveUnit(slot int, out []Entry) []Entry {
	unit := [1]Entry{{Index: int32(slot), Value: 1}}
	return f.solveTranspose(kindUnit, unit[:], out)
}

func (f *Factors) solve(kind int, b, out []Entry) []Entry {
	dense := f.expectDense(kind, len(b))
	f.scatter(b, f.rowPosition, dense)
	out = Sized(out, f.m+1)
	if dense {
		f.forwardDenseL(kind == kindColumn)
		out = f.backwardDenseU(out)
	} else {
		f.forwardSparseL(kind == kindColumn)
		out = f.backwardSparseU(out)
	}
	f.record(kind, len(out))
	return out
}

func (f *Factors) solveTranspose(kind int, c, out []Entry) []Entry {
	dense := f.expectDense(kind, len(c))
	f.scatter(c, f.slotPosition, dense)
	out = Sized(out, f.m+1)
	if dense {
		f.forwardDenseU()
		out = f.backwardDenseL(out)
	} else {
		f.forwardSparseU()
		out = f.backwardSparseL(out)
	}
	f.record(kind, len(out))
	return out
}

func (f *Factors) scatter(b []Entry, position []int32, dense bool) {
	x, marks := f.x, f.marks
	f.Work += int64(len(b))
	if dense {
		for _, e := range b {
			x[position[e.Index]] += e.Value
		}
		return
	}
	for _, e := range b {
		p := position[e.Index]
		x[p] += e.Value
		marks[p>>6] |= 1 << (p & 63)
	}
}

// subtract takes t times a sparse vector from x.
func subtract(x []float64, t float64, vector []Entry) {
	for i := range vector {
		e := &vector[i]
		x[e.Index] -= t * e.Value
	}
}

// subtractMarking is subtract, and sets the marks of the entries that it touches.
func subtractMarking(x []float64, marks []uint64, t float64, vector []Entry) {
	for i := range vector {
		p := uint32(vector[i].Index)
		x[p] -= t * vector[i].Value
		marks[p>>6] |= 1 << (p & 63)
	}
}

// subtractLinked is subtractMarking for a linked list, and returns its length.
func subtractLinked(x []float64, marks []uint64, t float64, links []Entry, k int32) (n int) {
	for ; k != 0; n++ {
		e := &links[k]
		p := uint32(e.Index)
		x[p] -= t * e.Value
		marks[p>>6] |= 1 << (p & 63)
		k = e.Link
	}
	return n
}

// Dot returns the product of a sparse vector and a dense one.
func Dot(vector []Entry, x []float64) float64 {
	var even, odd float64
	i := 1
	for ; i < len(vector); i += 2 {
		even += vector[i-1].Value * x[vector[i-1].Index]
		odd += vector[i].Value * x[vector[i].Index]
	}
	if i == len(vector) {
		even += vector[i-1].Value * x[vector[i-1].Index]
	}
	return even + odd
}

// count returns 1 if v is not negligible, else 0. It compiles without a branch.
func count(v float64) (n int) {
	if math.Abs(v) > negligible {
		n = 1
	}
	return n
}

func (f *Factors) charge(work, ofUpdates int) {
	f.Work += int64(work + ofUpdates)
	f.UpdateWork += int64(ofUpdates)
}

func (f *Factors) forwardDenseL(keep bool) {
	x, work := f.x[:len(f.inverse)], f.m-f.triangular
	start, entries := f.l.columns.Start, f.l.columns.Entries
	for p := f.triangular; p < f.m; p++ {
		if v := x[p]; math.Abs(v) > negligible {
			column := entries[start[p]:start[p+1]]
			subtract(x, v, column)
			work += len(column)
		}
	}
	for p := f.m; p < len(x); p++ {
		x[p] = -Dot(f.l.rows.At(p), x)
	}
	f.charge(work, len(f.l.links)+2*len(f.retired))
	if keep {
		spike, n := Sized(f.spike, len(x)+1), 0
		for p, v := range x {
			spike[n] = Entry{Index: int32(p), Value: v}
			n += count(v)
		}
		f.spike = spike[:n]
	}
}

func (f *Factors) backwardDenseU(out []Entry) []Entry {
	x, inverse, slotAt := f.x[:len(f.inverse)], f.inverse, f.slotAt
	start, entries := f.ut.rows.Start, f.ut.rows.Entries
	n, work := 0, len(x)
	for p := len(x) - 1; p >= f.units; p-- {
		v := x[p] * inverse[p]
		if math.Abs(v) > negligible {
			out[n] = Entry{Index: slotAt[p], Value: v}
			n++
			column := entries[start[p]:start[p+1]]
			subtract(x, v, column)
			work += len(column)
		}
	}
	for p, v := range x[:f.units] {
		v *= inverse[p]
		out[n] = Entry{Index: slotAt[p], Value: v}
		n += count(v)
	}
	clear(x)
	f.Work += int64(work)
	f.UpdateWork += int64(len(f.ut.links) / 2)
	return out[:n]
}

func (f *Factors) forwardDenseU() {
	x, inverse := f.x[:len(f.inverse)], f.inverse
	start, entries := f.ut.columns.Start, f.ut.columns.Entries
	eta, work := f.eta[:0], f.m
	for p := range x[:f.m] {
		v := x[p] * inverse[p]
		if math.Abs(v) > negligible {
			eta = append(eta, Entry{Index: int32(p), Value: v})
			row := entries[start[p]:start[p+1]]
			subtract(x, v, row)
			work += len(row)
		} else {
			v = 0
		}
		x[p] = v
	}
	for p := f.m; p < len(x); p++ {
		v := 0.0
		if inverse[p] != 0 {
			v = (x[p] - Dot(f.ut.rows.At(p), x)) * inverse[p]
		}
		if math.Abs(v) > negligible {
			eta = append(eta, Entry{Index: int32(p), Value: v})
		}
		x[p] = v
	}
	f.eta = eta
	f.charge(work, len(f.ut.links)+2*len(f.retired))
}

func (f *Factors) backwardDenseL(out []Entry) []Entry {
	x, rowAt := f.x[:len(f.inverse)], f.rowAt
	start, entries := f.l.rows.Start, f.l.rows.Entries
	n, work := 0, len(x)
	for p := len(x) - 1; p >= f.triangular; p-- {
		if v := x[p]; math.Abs(v) > negligible {
			row := entries[start[p]:start[p+1]]
			subtract(x, v, row)
			work += len(row)
		}
	}
	for p, v := range x[:f.m] {
		out[n] = Entry{Index: rowAt[p], Value: v}
		n += count(v)
	}
	clear(x)
	f.Work += int64(work)
	f.UpdateWork += int64(len(f.l.links) / 2)
	return out[:n]
}

func (f *Factors) forwardSparseL(keep bool) {
	x, marks, t := f.x, f.marks, &f.l
	start, entries := t.columns.Start, t.columns.Entries
	spike := f.spike[:0]
	work, linked := len(marks)/4, 0
	for w := range marks {
		for rest := marks[w]; rest != 0; {
			b := bits.TrailingZeros64(rest)
			p := w<<6 + b
			if v := x[p]; math.Abs(v) > negligible {
				if keep {
					spike = append(spike, Entry{Index: int32(p), Value: v})
				}
				if p < f.m {
					column := entries[start[p]:start[p+1]]
					subtractMarking(x, marks, v, column)
					work += len(column) + 2
				}
				linked += subtractLinked(x, marks, v, t.links, t.head[p])
			}
			rest = marks[w] & (^uint64(1) << (b & 63))
		}
	}
	if keep {
		f.spike = spike
	}
	f.charge(work, 2*linked)
}

func (f *Factors) backwardSparseU(out []Entry) []Entry {
	x, marks, inverse, slotAt := f.x, f.marks, f.inverse, f.slotAt
	start, entries := f.ut.rows.Start, f.ut.rows.Entries
	n, work, ofUpdates := 0, 0, 0
	for w := len(marks) - 1; w >= 0; w-- {
		for marks[w] != 0 {
			b := bits.Len64(marks[w]) - 1
			marks[w] &^= 1 << (b & 63)
			p := w<<6 + b
			v := x[p] * inverse[p]
			x[p] = 0
			if math.Abs(v) > negligible {
				out[n] = Entry{Index: slotAt[p], Value: v}
				n++
				column := entries[start[p]:start[p+1]]
				subtractMarking(x, marks, v, column)
				work += len(column) + 2
				if p >= f.m {
					ofUpdates += len(column)
				}
			}
		}
	}
	f.charge(work-ofUpdates, ofUpdates)
	return out[:n]
}

func (f *Factors) forwardSparseU() {
	x, marks, inverse, t := f.x, f.marks, f.inverse, &f.ut
	start, entries := t.columns.Start, t.columns.Entries
	eta := f.eta[:0]
	work, linked := len(marks)/4, 0
	for w := range marks {
		for rest := marks[w]; rest != 0; {
			b := bits.TrailingZeros64(rest)
			p := w<<6 + b
			v := x[p] * inverse[p]
			x[p] = v
			if math.Abs(v) > negligible {
				eta = append(eta, Entry{Index: int32(p), Value: v})
				if p < f.m {
					row := entries[start[p]:start[p+1]]
					subtractMarking(x, marks, v, row)
					work += len(row) + 2
				}
				linked += subtractLinked(x, marks, v, t.links, t.head[p])
			}
			rest = marks[w] & (^uint64(1) << (b & 63))
		}
	}
	f.eta = eta
	f.charge(work, 2*linked)
}

func (f *Factors) backwardSparseL(out []Entry) []Entry {
	x, marks, rowAt := f.x, f.marks, f.rowAt
	start, entries := f.l.rows.Start, f.l.rows.Entries
	n, work, ofUpdates := 0, 0, 0
	for w := len(marks) - 1; w >= 0; w-- {
		for marks[w] != 0 {
			b := bits.Len64(marks[w]) - 1
			marks[w] &^= 1 << (b & 63)
			p := w<<6 + b
			v := x[p]
			x[p] = 0
			if math.Abs(v) > negligible {
				row := entries[start[p]:start[p+1]]
				subtractMarking(x, marks, v, row)
				if p < len(rowAt) {
					out[n] = Entry{Index: rowAt[p], Value: v}
					n++
					work += len(row) + 2
				} else {
					ofUpdates += len(row) + 2
				}
			}
		}
	}
	f.charge(work, ofUpdates)
	return out[:n]
}
