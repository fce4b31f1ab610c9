package lu

import "math/bits"

// The kinds of solve. Each takes the dense or the sparse form by the work that
// the last ones of its kind needed.
const (
	kindPlain = iota
	kindColumn
	kindSample
	kindUnit
	kindTranspose
	kinds

	// denseWork is the work for each position above which the dense form is faster.
	denseWork = 2.5
)

// pass is one solve under way, in x and marks.
type pass struct {
	*Factors
	kind            int
	dense           bool
	work, ofUpdates int
}

// Solve returns the x with B·x = b, by slot, in the memory of out. The indices
// of b are rows, and may repeat.
func (f *Factors) Solve(b, out []Entry) []Entry {
	s := f.start(kindPlain, b, f.rowPosition)
	s.forward(&f.l)
	s.backward(&f.ut)
	return s.bySlot(out)
}

// SolveColumn is [Factors.Solve] for a column that may enter the basis.
func (f *Factors) SolveColumn(b, out []Entry) []Entry {
	s := f.start(kindColumn, b, f.rowPosition)
	s.forward(&f.l)
	f.spike = s.collect(f.spike)
	s.backward(&f.ut)
	return s.bySlot(out)
}

// SolveAt is [Factors.Solve] for a caller that needs only the slots that are
// the indices of at. It returns their values, in that order.
func (f *Factors) SolveAt(b, at []Entry, out []float64) []float64 {
	s := f.start(kindSample, b, f.rowPosition)
	s.forward(&f.l)
	s.backward(&f.ut)
	out = Sized(out, len(at))
	x, inverse, position := f.x, f.inverse, f.slotPosition
	for k := range at {
		p := position[at[k].Index]
		out[k] = x[p] * inverse[p]
	}
	s.finish(len(at))
	return out
}

// SolveTranspose returns the y with y·B = c, by row, in the memory of out. The
// indices of c are slots.
func (f *Factors) SolveTranspose(c, out []Entry) []Entry {
	s := f.start(kindTranspose, c, f.slotPosition)
	for p, inverse := range f.inverse {
		f.x[p] *= inverse
	}
	s.forward(&f.ut)
	out = s.collect(out)
	s.backward(&f.l)
	return s.byRow(out)
}

// SolveUnit returns a row of the inverse, whose slot may leave the basis.
func (f *Factors) SolveUnit(slot int, out []Entry) []Entry {
	unit := [1]Entry{{Index: int32(slot), Value: 1}}
	s := f.start(kindUnit, unit[:], f.slotPosition)
	p := f.slotPosition[slot]
	f.x[p] = f.inverse[p]
	s.forward(&f.ut)
	f.eta = s.collect(f.eta)
	s.backward(&f.l)
	return s.byRow(out)
}

func (f *Factors) start(kind int, b []Entry, position []int32) pass {
	x, marks := f.x, f.marks
	for _, e := range b {
		p := position[e.Index]
		x[p] += e.Value
		marks[p>>6] |= 1 << (p & 63)
	}
	dense := f.recent[kind] > denseWork*float64(len(f.inverse)) || 3*len(b) > f.m
	return pass{Factors: f, kind: kind, dense: dense, work: len(b)}
}

func (s *pass) forward(t *triangle) {
	if s.dense {
		s.work += t.forwardDense(s.x, s.m)
	} else {
		s.work += t.forwardSparse(s.x, s.marks)
	}
	switch {
	case len(s.retired) == 0:
	case s.dense:
		if t == &s.ut {
			for _, r := range s.retired {
				s.x[r.position] = 0
			}
		}
		t.forwardUpdates(s.x, s.m)
		s.UpdateWork += int64(len(t.links) + 2*len(s.retired))
		s.Work += int64(len(t.links) + 2*len(s.retired))
	default:
		s.ofUpdates += 2 * t.forwardLinked(s.x, s.marks)
	}
}

func (s *pass) backward(t *triangle) {
	if s.dense {
		s.ofUpdates += t.backwardDense(s.x, s.m, len(t.rows))
		s.work += t.backwardDense(s.x, t.firstRow, s.m)
		return
	}
	s.ofUpdates += t.backwardSparse(s.x, s.marks, s.m, len(t.rows))
	s.work += t.backwardSparse(s.x, s.marks, t.firstRow, s.m)
}

// collect returns the nonzeros by position, and clears the retired positions.
func (s *pass) collect(out []Entry) []Entry {
	x, inverse := s.x[:len(s.inverse)], s.inverse
	out, n := Sized(out, len(x)+1), 0
	if s.dense {
		for _, r := range s.retired {
			x[r.position] = 0
		}
		for p, v := range x {
			out[n].Index, out[n].Value = int32(p), v
			n += One(Exceeds(v, negligible))
		}
		return out[:n]
	}
	for w, marks := 0, s.marks; w < len(marks); w = nextMarked(marks, w+1) {
		for rest := marks[w]; rest != 0; rest &= rest - 1 {
			p := w<<6 + bits.TrailingZeros64(rest)
			if inverse[p] == 0 {
				x[p] = 0
			}
			out[n].Index, out[n].Value = int32(p), x[p]
			n += One(Exceeds(x[p], negligible))
		}
	}
	return out[:n]
}

// bySlot ends a solve: it divides by the pivots, and returns the nonzeros.
func (s *pass) bySlot(out []Entry) []Entry {
	x := s.x[:len(s.inverse)]
	inverse, slotAt := s.inverse[:len(x)], s.slotAt[:len(x)]
	out, n := Sized(out, s.m+1), 0
	if s.dense {
		for p, v := range x {
			v *= inverse[p]
			out[n].Index, out[n].Value = slotAt[p], v
			n += One(Exceeds(v, negligible))
		}
	} else {
		for w, marks := 0, s.marks; w < len(marks); w = nextMarked(marks, w+1) {
			for rest := marks[w]; rest != 0; rest &= rest - 1 {
				p := w<<6 + bits.TrailingZeros64(rest)
				v := x[p] * inverse[p]
				out[n].Index, out[n].Value = slotAt[p], v
				n += One(Exceeds(v, negligible))
			}
		}
	}
	s.finish(n)
	return out[:n]
}

// byRow ends a solve with the transpose, and returns the nonzeros.
func (s *pass) byRow(out []Entry) []Entry {
	x, rowAt := s.x[:s.m], s.rowAt[:s.m]
	out, n := Sized(out, s.m+1), 0
	if s.dense {
		for p, v := range x {
			out[n].Index, out[n].Value = rowAt[p], v
			n += One(Exceeds(v, negligible))
		}
	} else {
		for w, marks := 0, s.marks; w < len(marks); w = nextMarked(marks, w+1) {
			for rest := marks[w]; rest != 0; rest &= rest - 1 {
				p := w<<6 + bits.TrailingZeros64(rest)
				if p >= len(x) {
					break
				}
				out[n].Index, out[n].Value = rowAt[p], x[p]
				n += One(Exceeds(x[p], negligible))
			}
		}
	}
	s.finish(n)
	return out[:n]
}

// finish clears x and the marks, and accounts for the work.
func (s *pass) finish(outputs int) {
	const smallEnoughToClear = 32 // positions for each unit of work
	x, work := s.x[:len(s.inverse)], s.work+s.ofUpdates+outputs
	if s.dense || len(x) < smallEnoughToClear*work {
		clear(x)
	} else {
		for w, marks := 0, s.marks; w < len(marks); w = nextMarked(marks, w+1) {
			for rest := marks[w]; rest != 0; rest &= rest - 1 {
				x[w<<6+bits.TrailingZeros64(rest)] = 0
			}
		}
	}
	clear(s.marks)
	s.recent[s.kind] += 0.1 * (float64(work) - s.recent[s.kind])
	s.Work += int64(work + len(s.marks)/4 + One(s.dense)*len(x))
	s.UpdateWork += int64(s.ofUpdates)
}
