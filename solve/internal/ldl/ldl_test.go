package ldl

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

type triplets struct {
	n           int
	row, column []int32
	value       []float64
}

func (a *triplets) add(i, j int, v float64) {
	a.row, a.column, a.value = append(a.row, int32(i)), append(a.column, int32(j)), append(a.value, v)
}

func (a *triplets) times(x []float64) []float64 {
	b := make([]float64, a.n)
	for k, v := range a.value {
		i, j := a.row[k], a.column[k]
		if b[i] += v * x[j]; i != j {
			b[j] += v * x[i]
		}
	}
	return b
}

func (a *triplets) eigenvalues(t *testing.T) []float64 {
	dense := mat.NewSymDense(a.n, nil)
	for k, v := range a.value {
		i, j := int(a.row[k]), int(a.column[k])
		dense.SetSym(i, j, dense.At(i, j)+v)
	}
	var eigen mat.EigenSym
	if !eigen.Factorize(dense, false) {
		t.Fatal("no eigenvalues")
	}
	return eigen.Values(nil)
}

func (a *triplets) factor(t testing.TB) (*Solver, Inertia) {
	s := New(a.n, a.row, a.column)
	inertia, err := s.Factor(t.Context(), a.value)
	if err != nil {
		t.Fatal(err)
	}
	return s, inertia
}

// randomMatrix has repeated entries, and diagonal entries that are missing or tiny.
func randomMatrix(rng *rand.Rand, n int) *triplets {
	a := &triplets{n: n}
	for range n * (2 + rng.IntN(4)) {
		a.add(rng.IntN(n), rng.IntN(n), rng.NormFloat64())
	}
	for i := range n {
		if kind := rng.IntN(4); kind < 2 {
			a.add(i, i, rng.NormFloat64()*math.Pow(1e-9, float64(kind)))
		}
	}
	return a
}

// grid is the five-point Laplacian on a square.
func grid(side int) *triplets {
	a := &triplets{n: side * side}
	for i := range a.n {
		a.add(i, i, 4)
		if i%side > 0 {
			a.add(i, i-1, -1)
		}
		if i >= side {
			a.add(i, i-side, -1)
		}
	}
	return a
}

func TestInertiaAndSolutionAgreeWithDenseAlgebra(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	tested := 0
	for trial := range 400 {
		n := 1 + rng.IntN(30)
		if trial%40 == 0 {
			n += 200 // wide enough for several panels
		}
		a := randomMatrix(rng, n)
		eigenvalues := a.eigenvalues(t)
		if slices.ContainsFunc(eigenvalues, func(v float64) bool { return math.Abs(v) < 1e-5 }) {
			continue
		}
		tested++
		want := Inertia{Negative: floats.Count(math.Signbit, eigenvalues)}
		s, got := a.factor(t)
		x := make([]float64, n)
		for i := range x {
			x[i] = rng.NormFloat64()
		}
		for {
			b := a.times(x)
			if e := s.Solve(b); got != want || e > 1e-11 || !floats.EqualApprox(b, x, 1e-7) {
				t.Fatalf("trial %d: inertia %v, want %v; backward error %g", trial, got, want, e)
			}
			if !s.Tighten() {
				break
			}
			got, _ = s.Factor(t.Context(), a.value)
		}
	}
	if tested < 200 {
		t.Errorf("only %d matrices were regular", tested)
	}
}

func TestRepeatedConstraintIsAZeroEigenvalue(t *testing.T) {
	a := &triplets{n: 5}
	for j, v := range []float64{1, 2, -4} {
		a.add(j, j, 1)
		a.add(3, j, v)
		a.add(4, j, 2*v)
	}
	if _, got := a.factor(t); got != (Inertia{Negative: 1, Zero: 1}) {
		t.Errorf("inertia %v", got)
	}
}

func TestBadScalingKeepsEachComponentAccurate(t *testing.T) {
	a, x := grid(6), make([]float64, 36)
	for i := range x {
		x[i] = math.Pow(10, float64(i%7*3-9))
	}
	for k := range a.value {
		a.value[k] /= x[a.row[k]] * x[a.column[k]]
	}
	s, inertia := a.factor(t)
	b := a.times(x)
	s.Solve(b)
	floats.Div(b, x)
	if inertia != (Inertia{}) || floats.Min(b) < 1-1e-9 || floats.Max(b) > 1+1e-9 {
		t.Errorf("inertia %v, ratios to the solution %v", inertia, b)
	}
}

func TestOrderLimitsFill(t *testing.T) {
	arrow := &triplets{n: 5000}
	for i := range arrow.n {
		arrow.add(i, i, 2)
		arrow.add(i, 0, 1)
	}
	// In their own order these would have 12 million and 216,000 entries.
	for most, a := range map[int]*triplets{6000: arrow, 75000: grid(60)} {
		if s, _ := a.factor(t); len(s.factors.values) > most {
			t.Errorf("order %d: L has %d entries, want at most %d", a.n, len(s.factors.values), most)
		}
	}
}

func TestThreadsChangeNothing(t *testing.T) {
	a := randomMatrix(rand.New(rand.NewPCG(3, 3)), 1500)
	s, _ := a.factor(t)
	alone := slices.Clone(s.factors.values)
	s.Reset(3)
	if _, _ = s.Factor(t.Context(), a.value); !slices.Equal(s.factors.values, alone) {
		t.Error("the factors differ")
	}
}

func TestFactorGivesUpAtTooManyNegatives(t *testing.T) {
	a := grid(5)
	floats.Scale(-1, a.value)
	if got, _ := New(a.n, a.row, a.column).FactorUpTo(t.Context(), a.value, 3); got.Negative != 4 {
		t.Errorf("inertia %v", got)
	}
}

func TestNaNIsSingular(t *testing.T) {
	a := grid(4)
	a.value[5] = math.NaN()
	if _, inertia := a.factor(t); inertia.Zero == 0 {
		t.Errorf("inertia %v", inertia)
	}
}

func TestFactorStopsWhenCancelled(t *testing.T) {
	a := grid(60)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := New(a.n, a.row, a.column).Factor(ctx, a.value); !errors.Is(err, context.Canceled) {
		t.Errorf("error %v", err)
	}
}

func TestRefactoringAllocatesNothing(t *testing.T) {
	a := grid(12)
	s, _ := a.factor(t)
	b := slices.Repeat([]float64{1}, a.n)
	if n := testing.AllocsPerRun(3, func() { _, _ = s.Factor(t.Context(), a.value); s.Solve(b) }); n > 0 {
		t.Errorf("%v allocations", n)
	}
}

func BenchmarkFactor(b *testing.B) {
	for name, a := range map[string]*triplets{"grid": grid(150), "random": randomMatrix(rand.New(rand.NewPCG(1, 1)), 3000)} {
		s, _ := a.factor(b)
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				_, _ = s.Factor(b.Context(), a.value)
			}
			b.ReportMetric(float64(len(s.factors.values)), "entries")
		})
	}
}
