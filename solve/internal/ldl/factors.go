package ldl

import "slices"

// factors holds L and the inverse of D, front by front.
type factors struct {
	fronts []shape
	rows   []int32   // each front's rows, its pivots first
	values []float64 // each pivot's column of L, below the diagonal
	pivots []pivot
	local  []float64
}

type shape struct{ rows, pivots int }

func (s *factors) reset() {
	s.fronts, s.rows, s.values, s.pivots = s.fronts[:0], s.rows[:0], s.values[:0], s.pivots[:0]
}

// keep stores the eliminated columns of a front.
func (s *factors) keep(f *front) {
	if f.done == 0 {
		return
	}
	m := len(f.rows)
	s.fronts = append(s.fronts, shape{m, f.done})
	s.rows, s.pivots = append(s.rows, f.rows...), append(s.pivots, f.pivots...)
	for j := range f.done {
		s.values = append(s.values, f.a[j*m+j+1:(j+1)*m]...)
	}
	if m > len(s.local) {
		s.local = resized(s.local, m)
	}
}

// solve overwrites x with the solution of LDLᵀ y = x.
func (s *factors) solve(x []float64) {
	s.forward(x)
	s.backward(x)
}

// load copies the entries of x in some rows to a dense vector.
func (s *factors) load(x []float64, rows []int32) []float64 {
	local := s.local[:len(rows)]
	for k, i := range rows {
		local[k] = x[i]
	}
	return local
}

// forward solves with L and D.
func (s *factors) forward(x []float64) {
	rows, values, pivots := s.rows, s.values, s.pivots
	for _, f := range s.fronts {
		local := s.load(x, rows[:f.rows])
		for j := range f.pivots {
			xj, below := local[j], local[j+1:]
			for k, v := range values[:len(below)] {
				below[k] -= v * xj
			}
			values = values[len(below):]
		}
		for j := 0; j < f.pivots; j++ {
			if p := pivots[j]; p.next == 0 {
				local[j] *= p.diagonal
			} else {
				u, v := local[j], local[j+1]
				local[j], local[j+1] = p.diagonal*u+p.next*v, p.next*u+pivots[j+1].diagonal*v
				j++
			}
		}
		for k, v := range local {
			x[rows[k]] = v
		}
		rows, pivots = rows[f.rows:], pivots[f.pivots:]
	}
}

// backward solves with the transpose of L.
func (s *factors) backward(x []float64) {
	rowsEnd, valuesEnd := len(s.rows), len(s.values)
	for _, f := range slices.Backward(s.fronts) {
		rowsEnd -= f.rows
		rows := s.rows[rowsEnd:][:f.rows]
		local := s.load(x, rows)
		for j := f.pivots - 1; j >= 0; j-- {
			xj, below := local[j], local[j+1:]
			valuesEnd -= len(below)
			for k, v := range s.values[valuesEnd:][:len(below)] {
				xj -= v * below[k]
			}
			local[j], x[rows[j]] = xj, xj
		}
	}
}
