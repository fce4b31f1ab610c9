package simplex

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/solve/internal/engine"
	"github.com/amlet-lang/amlet/solve/internal/lptest"
)

// current returns the problem that s holds.
func current(s *Solver) *problem.Problem {
	p := &problem.Problem{Objectives: []problem.Objective{{Constant: s.constant}}}
	o := &p.Objectives[0]
	for j := range s.NumColumns() {
		lower, upper := s.Bounds(j)
		p.AddColumn(lower, upper, false)
		o.Index, o.Value = append(o.Index, int32(j)), append(o.Value, s.Cost(j))
	}
	for i := range s.NumRows() {
		lower, upper := s.Bounds(s.NumColumns() + i)
		index, value := s.Row(i)
		p.AddRow(lower, upper, index, value, problem.Zero)
	}
	return p
}

// certify checks the proof that comes with a status.
func certify(s *Solver, status Status, limits Limits) error {
	p := current(s)
	switch status {
	case Optimal:
		if value := lptest.Value(p, s.X()); !lptest.Near(value, s.Objective()) {
			return fmt.Errorf("the objective is %g, not %g", value, s.Objective())
		}
		return lptest.Optimal(p, s.X(), s.Duals(), s.ReducedCosts())
	case Infeasible:
		return lptest.Infeasible(p, s.Farkas())
	case Unbounded:
		return lptest.Unbounded(p, s.X(), s.Ray())
	case Cutoff:
		if bound := lptest.DualBound(p, s.Duals()); !limits.HasCutoff || bound < limits.Cutoff-1e-6 {
			return fmt.Errorf("cut off at %g by the bound %g", limits.Cutoff, bound)
		}
		return nil
	case Stopped:
		if limits.Iterations > 0 {
			return nil
		}
	}
	return errors.New("no answer")
}

func TestEveryAnswerHasAProof(t *testing.T) {
	var s Solver
	seen := map[Status]int{}
	for seed := range uint64(4000) {
		r := rand.New(rand.NewPCG(seed, 1))
		size := 2 + r.IntN(1+r.IntN(60))
		p := lptest.Random(r, 1+r.IntN(size), r.IntN(size))
		lptest.Rescale(r, p, r.IntN(3))
		s.Load(p)
		s.SetCareful(seed%5 == 0)
		status := s.Solve(t.Context(), Limits{})
		if err := certify(&s, status, Limits{}); err != nil {
			t.Fatalf("seed %d, status %d: %v", seed, status, err)
		}
		seen[status]++
	}
	if min(seen[Optimal], seen[Infeasible], seen[Unbounded]) < 100 {
		t.Errorf("statuses are too few: %v", seen)
	}
}

// change makes one random change of the kinds that a search makes.
func change(r *rand.Rand, s *Solver) {
	n, m := s.NumColumns(), s.NumRows()
	switch r.IntN(9) {
	case 0:
		s.SetCost(r.IntN(n), float64(r.IntN(9)-4))
	case 1:
		index, value := lptest.RandomRow(r, n, 5)
		s.AddRow(math.Inf(-1), float64(r.IntN(20)), index, value)
	case 2:
		drop := make([]bool, m)
		for i := range drop {
			drop[i] = r.IntN(10) == 0
		}
		s.DeleteRows(drop)
	case 3:
		var b engine.Basis
		s.Basis(&b)
		for range r.IntN(4) {
			b.Columns[r.IntN(n)] = engine.Place(r.IntN(4))
		}
		b.Rows = b.Rows[:m-r.IntN(min(m, 2)+1)]
		s.SetBasis(&b)
	default:
		lower, upper := lptest.Around(r, float64(r.IntN(5)-1), 0.5)
		s.SetBounds(r.IntN(n+m), lower, upper)
	}
}

func TestProofsSurviveChanges(t *testing.T) {
	for seed := range uint64(500) {
		r := rand.New(rand.NewPCG(seed, 2))
		s := New(lptest.Random(r, 5+r.IntN(40), r.IntN(20)))
		solve := func() {
			limits := Limits{Iterations: r.IntN(2) * r.IntN(3), HasCutoff: r.IntN(3) == 0, Cutoff: s.Objective() + r.NormFloat64()}
			status := s.Solve(t.Context(), limits)
			if err := certify(s, status, limits); err != nil {
				t.Fatalf("seed %d, status %d: %v", seed, status, err)
			}
		}
		var saved Snapshot
		for range 15 {
			solve()
			if r.IntN(5) == 0 {
				s = s.Clone()
			}
			s.Save(&saved)
			for range r.IntN(4) {
				x := float64(r.IntN(3))
				s.SetBounds(r.IntN(s.NumColumns()), x, x)
				solve()
				s.Restore(&saved)
			}
			for range r.IntN(3) {
				change(r, s)
			}
		}
	}
}

// solved returns a solver at the optimum of a random LP.
func solved(seed uint64, n, m int) (*Solver, *problem.Problem) {
	for r := rand.New(rand.NewPCG(seed, 3)); ; {
		p := lptest.Random(r, n, m)
		lptest.Rescale(r, p, 1)
		if s := New(p); s.Solve(context.Background(), Limits{}) == Optimal && s.Iterations() > 2 {
			return s, p
		}
	}
}

func TestTableauRowsAreCombinationsOfRows(t *testing.T) {
	for seed := range uint64(30) {
		s, p := solved(seed, 20, 12)
		for k := range s.NumRows() {
			sum := make([]float64, 32)
			rows, multipliers := s.InverseRow(k)
			for at, i := range rows {
				index, value := p.Rows.Row(int(i))
				for e, j := range index {
					sum[j] += multipliers[at] * value[e]
				}
				sum[20+i] -= multipliers[at]
			}
			sum[s.BasicVariable(k)]--
			index, value := s.TableauRow(k)
			for at, v := range index {
				if sum[v] -= value[at]; s.Place(int(v)) == engine.Basic {
					t.Fatalf("seed %d: basic variable %d is in a tableau row", seed, v)
				}
			}
			for v, rest := range sum {
				if !lptest.Near(rest, 0) {
					t.Fatalf("seed %d, slot %d: variable %d is off by %g", seed, k, v, rest)
				}
			}
		}
	}
}

func TestWarmSolverAllocatesNothing(t *testing.T) {
	s, p := solved(1, 40, 25)
	var saved Snapshot
	ctx := t.Context()
	allocations := testing.AllocsPerRun(5, func() {
		s.Load(p)
		s.Solve(ctx, Limits{})
		s.Save(&saved)
		for j := range s.NumColumns() {
			x := s.X()[j] + 1
			s.SetBounds(j, x, x)
			s.Solve(ctx, Limits{})
			s.Restore(&saved)
		}
	})
	if allocations > 0 {
		t.Errorf("%v allocations", allocations)
	}
}

func TestCancelledSolveStops(t *testing.T) {
	s, p := solved(2, 40, 25)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	s.Load(p)
	if status := s.Solve(ctx, Limits{}); status != Stopped {
		t.Errorf("status %d", status)
	}
}

func BenchmarkTinyColdSolve(b *testing.B) {
	s, p := solved(1, 8, 6)
	for b.Loop() {
		s.Load(p)
		s.Solve(context.Background(), Limits{})
	}
}

func BenchmarkStrongBranch(b *testing.B) {
	s, _ := solved(1, 100, 50)
	var saved Snapshot
	s.Save(&saved)
	for k := 0; b.Loop(); k++ {
		j := k % s.NumColumns()
		x := s.X()[j] + 0.5
		s.SetBounds(j, x, x)
		s.Solve(context.Background(), Limits{Iterations: 10})
		s.Restore(&saved)
	}
}

func TestTinyEntryIsNotTakenForRounding(t *testing.T) {
	inf := math.Inf(1)
	p := &problem.Problem{}
	p.AddColumn(-inf, inf, false)
	p.AddColumn(0, inf, false)
	p.AddRow(1, inf, []int32{0, 1}, []float64{1e30, 1}, problem.Zero)
	p.AddRow(-inf, 0, []int32{0, 1}, []float64{1e30, -1}, problem.Zero)
	p.AddRow(0, inf, []int32{0, 1}, []float64{1, 1}, problem.Zero)
	s := New(p)
	if s.Refutes([]float64{1, -1, -1e-16}) || s.Refutes([]float64{1, -1, 1e2}) {
		t.Error("a feasible problem is refuted")
	}
	if status := s.Solve(t.Context(), Limits{}); status == Infeasible {
		t.Error("a feasible problem is called infeasible")
	}
}

func TestRestoreAfterOtherCostsWereTried(t *testing.T) {
	s, p := solved(3, 20, 12)
	want, o := s.Objective(), p.Objectives[0]
	var saved Snapshot
	s.Save(&saved)
	for k, j := range o.Index {
		s.SetCost(int(j), 1000*o.Value[k])
	}
	s.Solve(t.Context(), Limits{})
	for k, j := range o.Index {
		s.SetCost(int(j), o.Value[k])
	}
	s.Restore(&saved)
	if s.Solve(t.Context(), Limits{}); !lptest.Near(s.Objective(), want) {
		t.Errorf("the optimum is %g, not %g", s.Objective(), want)
	}
}
