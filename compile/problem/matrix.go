package problem

import "slices"

// Matrix is a sparse matrix stored by rows. Row i is the entries from Start[i]
// up to Start[i+1]. Within a row, entries are in any order, no index repeats,
// and no value is zero. The zero Matrix has no rows.
type Matrix struct {
	Start []int
	Index []int32
	Value []float64
}

// Len returns the number of rows.
func (m *Matrix) Len() int { return max(len(m.Start)-1, 0) }

// Row returns the entries of row i. The slices point into m.
func (m *Matrix) Row(i int) ([]int32, []float64) {
	from, to := m.Start[i], m.Start[i+1]
	return m.Index[from:to:to], m.Value[from:to:to]
}

// Append adds a copy of a row.
func (m *Matrix) Append(index []int32, value []float64) {
	if len(m.Start) == 0 {
		m.Start = append(m.Start, 0)
	}
	m.Index = append(m.Index, index...)
	m.Value = append(m.Value, value...)
	m.Start = append(m.Start, len(m.Index))
}

// Transpose returns the transpose of m, given how many columns m has. Its rows
// are sorted by index.
func (m *Matrix) Transpose(columns int) Matrix {
	t := Matrix{
		Start: make([]int, columns+1),
		Index: make([]int32, len(m.Index)),
		Value: make([]float64, len(m.Index)),
	}
	for _, j := range m.Index {
		t.Start[j+1]++
	}
	for j := range columns {
		t.Start[j+1] += t.Start[j]
	}
	next := slices.Clone(t.Start)
	for i := range m.Len() {
		index, value := m.Row(i)
		for k, j := range index {
			t.Index[next[j]], t.Value[next[j]] = int32(i), value[k]
			next[j]++
		}
	}
	return t
}

func (m *Matrix) clone() Matrix {
	return Matrix{slices.Clone(m.Start), slices.Clone(m.Index), slices.Clone(m.Value)}
}
