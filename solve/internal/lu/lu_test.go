package lu

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func randomMatrix(r *rand.Rand, m, n int, density float64) *Matrix {
	a := &Matrix{}
	a.Reset()
	for range n {
		for i := range m {
			if r.Float64() < density {
				a.Entries = append(a.Entries, Entry{Index: int32(i), Value: float64(1+r.IntN(3)) * float64(1-2*r.IntN(2))})
			}
		}
		a.Close()
	}
	return a
}

func columnOf(a *Matrix, j int32) []Entry {
	if int(j) < a.Len() {
		return a.At(int(j))
	}
	return []Entry{{Index: j - int32(a.Len()), Value: 1}}
}

func spread(v []Entry, m int) []float64 {
	x := make([]float64, m)
	for _, e := range v {
		x[e.Index] += e.Value
	}
	return x
}

// checkSolves multiplies solutions back, for a sparse and for a dense right-hand side.
func checkSolves(t *testing.T, r *rand.Rand, f *Factors, a *Matrix, basis []int32) {
	t.Helper()
	m := len(basis)
	for _, size := range []int{1, m} {
		var b []Entry
		for range size {
			b = append(b, Entry{Index: int32(r.IntN(m)), Value: r.NormFloat64()})
		}
		f.Reset()
		x, y := f.Solve(b, nil), spread(f.SolveTranspose(b, nil), m)
		for k, v := range f.SolveAt(b, x, nil) {
			if math.Abs(v-x[k].Value) > 1e-9*(1+math.Abs(v)) {
				t.Fatalf("SolveAt gives %g, and Solve %g", v, x[k].Value)
			}
		}
		residual, want, scale := spread(b, m), spread(b, m), 1.0
		for _, e := range x {
			AddMultiple(residual, -e.Value, columnOf(a, basis[e.Index]))
			scale = max(scale, math.Abs(e.Value), math.Abs(y[e.Index]))
		}
		for k, j := range basis {
			if miss := math.Abs(residual[k]) + math.Abs(Dot(columnOf(a, j), y)-want[k]); !(miss < 1e-8*scale) {
				t.Fatalf("residual %g after %d updates", miss, f.Updates())
			}
		}
	}
}

func TestSolvesSurviveRepairsUpdatesAndRewinds(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	var f Factors
	repaired := 0
	for range 400 {
		m := 1 + r.IntN(80)
		a := randomMatrix(r, m, 3*m, min(1, (1+12*r.Float64()*r.Float64())/float64(m)))
		basis := make([]int32, m)
		for k, j := range r.Perm(4 * m)[:m] {
			basis[k] = int32(j)
		}
		for _, fix := range f.Factorize(t.Context(), a, basis, DefaultThreshold) {
			basis[fix.Slot] = int32(a.Len()) + fix.Row
			repaired++
		}
		checkSolves(t, r, &f, a, basis)
		history := [][]int32{slices.Clone(basis)}
		for range 30 {
			j := int32(r.IntN(4 * m))
			f.recent[kindColumn], f.recent[kindUnit] = float64(r.IntN(2)*m*9), float64(r.IntN(2)*m*9)
			column := f.SolveColumn(columnOf(a, j), nil)
			if len(column) == 0 {
				continue
			}
			if e := column[r.IntN(len(column))]; math.Abs(e.Value) > 0.2 {
				f.SolveUnit(int(e.Index), nil)
				f.Update(int(e.Index), e.Value)
				basis[e.Index] = j
				history = append(history, slices.Clone(basis))
				checkSolves(t, r, &f, a, basis)
			}
		}
		keep := r.IntN(len(history))
		f.Rewind(keep)
		checkSolves(t, r, &f, a, history[keep])
	}
	if repaired == 0 {
		t.Error("no basis was singular")
	}
}
