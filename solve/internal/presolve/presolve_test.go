package presolve

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/solve/internal/engine"
	"github.com/amlet-lang/amlet/solve/internal/lptest"
	"github.com/amlet-lang/amlet/solve/internal/simplex"
)

// someSteps returns the steps to skip: none, one, all but one, or any.
func someSteps(r *rand.Rand) Step {
	one := Step(1) << r.IntN(12)
	return []Step{0, 0, one, AllSteps &^ one, Step(r.Uint32()) & AllSteps}[r.IntN(5)]
}

// addTwins adds multiples of some rows and columns.
func addTwins(r *rand.Rand, p *problem.Problem) {
	if p.NumRows() > 0 && r.IntN(3) == 0 {
		i, t := r.IntN(p.NumRows()), float64(1+r.IntN(2))
		index, value := p.Rows.Row(i)
		value = slices.Clone(value)
		for k := range value {
			value[k] *= -t
		}
		p.AddRow(-t*p.RowUpper[i]+float64(r.IntN(3)-1), math.Inf(1), index, value, problem.Zero)
	}
	if r.IntN(3) > 0 {
		return
	}
	j, t := int32(r.IntN(p.NumColumns())), []float64{1, 1, -1, 2}[r.IntN(4)]
	twin := int32(p.AddColumn(p.Lower[j], p.Upper[j], p.Integer[j]))
	copyEntry := func(index []int32, value []float64, extra float64) ([]int32, []float64) {
		if k := slices.Index(index, j); k >= 0 && t*value[k]+extra != 0 {
			return append(index, twin), append(value, t*value[k]+extra)
		}
		return index, value
	}
	var rows problem.Matrix
	for i := range p.NumRows() {
		index, value := p.Rows.Row(i)
		rows.Append(copyEntry(index, value, 0))
	}
	o := &p.Objectives[0]
	o.Index, o.Value = copyEntry(o.Index, o.Value, float64(r.IntN(2)))
	p.Rows = rows
}

// checkPostsolve checks that the restored solution and its basis are both optimal.
func checkPostsolve(ctx context.Context, p *problem.Problem, result *Result, s *simplex.Solver) error {
	reduced := Solution{X: s.X(), Duals: s.Duals(), ReducedCosts: s.ReducedCosts(), Basis: &engine.Basis{}}
	s.Basis(reduced.Basis)
	full := result.Postsolve(reduced)
	if err := errors.Join(lptest.Optimal(p, full.X, full.Duals, full.ReducedCosts), lptest.Feasible(p, result.Restore(s.X()))); err != nil {
		return err
	}
	s = simplex.New(p)
	s.SetBasis(full.Basis)
	if status := s.Solve(ctx, simplex.Limits{}); status != simplex.Optimal || s.Iterations() > 0 {
		return fmt.Errorf("the basis needs %d more steps", s.Iterations())
	}
	return nil
}

func TestLinearProblemsKeepTheirAnswers(t *testing.T) {
	for seed := range uint64(5000) {
		r := rand.New(rand.NewPCG(seed, 1))
		size := 2 + r.IntN(1+r.IntN(40))
		p := lptest.Random(r, 1+r.IntN(size), r.IntN(size))
		addTwins(r, p)
		lptest.Rescale(r, p, r.IntN(3))
		whole := simplex.New(p)
		want := whole.Solve(t.Context(), simplex.Limits{})
		result := Run(t.Context(), p, Options{Skip: someSteps(r)})
		got, s := simplex.Infeasible, (*simplex.Solver)(nil)
		if result.Status == Reduced {
			s = simplex.New(result.Problem)
			got = s.Solve(t.Context(), simplex.Limits{})
		}
		if got != want || got == simplex.Optimal && !lptest.Near(s.Objective(), whole.Objective()) {
			t.Fatalf("seed %d: status %d, not %d, or another optimum", seed, got, want)
		}
		if got == simplex.Infeasible && s != nil && !whole.Refutes(result.Farkas(s.Farkas())) {
			t.Fatalf("seed %d: the Farkas multipliers do not carry over", seed)
		}
		if got == simplex.Optimal {
			if err := checkPostsolve(t.Context(), p, result, s); err != nil {
				t.Fatalf("seed %d: %v", seed, err)
			}
		}
	}
}

// randomMixed returns a small problem whose integers are bounded, with rows of
// the kinds that models have: cliques, big-M links and knapsacks.
func randomMixed(r *rand.Rand) *problem.Problem {
	n := 2 + r.IntN(7)
	p := lptest.Random(r, n, r.IntN(4))
	var binaries []int32
	share := r.Float64()
	for j := range n {
		switch {
		case j > 0 && r.Float64() > share+0.3:
		case r.IntN(5) == 0:
			p.Integer[j], p.Lower[j], p.Upper[j] = true, max(p.Lower[j], -2), min(p.Upper[j], 4)
		default:
			p.Integer[j], p.Lower[j], p.Upper[j] = true, 0, 1
			binaries = append(binaries, int32(j))
		}
	}
	for i := range p.NumRows() { // so that fewer are infeasible
		if r.IntN(3) > 0 {
			p.RowLower[i], p.RowUpper[i] = lptest.Around(r, float64(r.IntN(4)), 0.6)
		}
	}
	for range r.IntN(7) * min(len(binaries)/2, 1) {
		r.Shuffle(len(binaries), func(a, b int) { binaries[a], binaries[b] = binaries[b], binaries[a] })
		index := binaries[:min(len(binaries), 2+r.IntN(2)*r.IntN(3))]
		value, bound := slices.Repeat([]float64{1}, len(index)), 1.0
		switch j := int32(r.IntN(n)); {
		case r.IntN(3) == 0 && j != index[0]:
			index, value, bound = []int32{j, index[0]}, []float64{1, -math.Pow10(r.IntN(4))}, float64(r.IntN(2))
		case r.IntN(3) == 0:
			value[0], bound = -1, 0
		case r.IntN(3) == 0:
			for k := range value {
				value[k] = float64(1 + r.IntN(9))
			}
			bound = float64(r.IntN(24)) / 2
		}
		p.AddRow([]float64{math.Inf(-1), bound}[r.IntN(8)/7], bound, index, value, problem.Zero)
	}
	addTwins(r, p)
	return p
}

// enumerate tries every value of the marked columns, and returns the least
// objective, which may be infinite. It shows each completed point to visit.
func enumerate(ctx context.Context, p *problem.Problem, marked []bool, visit func([]float64)) float64 {
	s, best := simplex.New(p), math.Inf(1)
	var from func(j int)
	from = func(j int) {
		switch {
		case j == p.NumColumns():
			switch s.Solve(ctx, simplex.Limits{}) {
			case simplex.Optimal:
				best = min(best, s.Objective())
				visit(s.X())
			case simplex.Unbounded:
				best = math.Inf(-1)
			case simplex.Failed:
				best = math.NaN()
			}
		case marked[j] && p.Upper[j]-p.Lower[j] < 100:
			for x := math.Ceil(p.Lower[j]); x <= p.Upper[j]; x++ {
				s.SetBounds(j, x, x)
				from(j + 1)
			}
		default:
			from(j + 1)
		}
	}
	from(0)
	return best
}

func TestMixedProblemsAgreeWithEnumeration(t *testing.T) {
	seen := map[float64]int{}
	for seed := range uint64(5000) {
		r := rand.New(rand.NewPCG(seed, 2))
		p := randomMixed(r)
		want := enumerate(t.Context(), p, p.Integer, func([]float64) {})
		seen[want]++
		lptest.Rescale(r, p, r.IntN(2)*r.IntN(4))
		result := Run(t.Context(), p, Options{Skip: someSteps(r)})
		if result.Status == Infeasible {
			if !math.IsInf(want, 1) {
				t.Fatalf("seed %d: infeasible, but the optimum is %g", seed, want)
			}
			continue
		}
		q := result.Problem
		got := enumerate(t.Context(), q, q.Integer, func(y []float64) {
			x := result.Restore(y)
			if err := lptest.Feasible(p, x); err != nil || !lptest.Near(lptest.Value(p, x), lptest.Value(q, y)) {
				t.Fatalf("seed %d: the restored point has another value, or: %v", seed, err)
			}
			for j, v := range x {
				if p.Integer[j] && !lptest.Near(v, math.Round(v)) {
					t.Fatalf("seed %d: integer %d is %g", seed, j, v)
				}
			}
			if !slices.EqualFunc(result.Reduce(x), y, lptest.Near) {
				t.Fatalf("seed %d: Reduce does not undo Restore", seed)
			}
		})
		for j, implied := range result.Implied {
			q.Integer[j] = q.Integer[j] || implied
		}
		if whole := enumerate(t.Context(), q, q.Integer, func([]float64) {}); !lptest.Near(got, want) || !lptest.Near(whole, want) {
			t.Fatalf("seed %d: the optimum is %g, or %g with implied integers, not %g", seed, got, whole, want)
		}
	}
	if min(seen[math.Inf(1)], seen[math.Inf(-1)]) < 20 {
		t.Errorf("only %d are infeasible and %d unbounded", seen[math.Inf(1)], seen[math.Inf(-1)])
	}
}
