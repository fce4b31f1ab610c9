package lp

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/solve/internal/engine"
	"github.com/amlet-lang/amlet/solve/internal/lptest"
)

var inf = math.Inf(1)

func certify(p *problem.Problem, r engine.Result) error {
	switch r.Status {
	case engine.Optimal:
		if !lptest.Near(r.Objective, lptest.Value(p, r.X)) {
			return errors.New("the objective is not that of the point")
		}
		return lptest.Optimal(p, r.X, r.Duals, r.ReducedCosts)
	case engine.Infeasible:
		return lptest.Infeasible(p, r.Farkas)
	case engine.Unbounded:
		return lptest.Unbounded(p, r.X, r.Ray)
	}
	return errors.New("no answer")
}

func TestAnswersAreProvenForTheProblemAsGiven(t *testing.T) {
	for seed := range uint64(2000) {
		r := rand.New(rand.NewPCG(seed, 1))
		p := lptest.Random(r, 1+r.IntN(40), r.IntN(30))
		lptest.Rescale(r, p, r.IntN(3))
		result := Solve(t.Context(), p, engine.Options{Careful: seed%4 == 0})
		if err := certify(p, result); err != nil {
			t.Fatalf("seed %d, status %d: %v", seed, result.Status, err)
		}
		if result.Status != engine.Optimal {
			continue
		}
		again := Solve(t.Context(), p, engine.Options{Start: engine.Start{Basis: result.Basis}})
		if again.Iterations > 0 || !lptest.Near(again.Objective, result.Objective) {
			t.Fatalf("seed %d: from its own basis it takes %d steps to %g", seed, again.Iterations, again.Objective)
		}
	}
}

// bothWays solves p with presolve and without.
func bothWays(ctx context.Context, p *problem.Problem) [2]engine.Result {
	return [2]engine.Result{
		Solve(ctx, p, engine.Options{}),
		Solve(ctx, p, engine.Options{Start: engine.Start{Basis: &engine.Basis{}}}),
	}
}

// polynomialFit minimizes the largest error of a polynomial at points up to
// last. Its entries span many orders of magnitude, and it is always feasible.
func polynomialFit(terms int, last float64) *problem.Problem {
	const points = 60
	p := &problem.Problem{Objectives: []problem.Objective{{Index: []int32{0}, Value: []float64{1}}}}
	index := []int32{int32(p.AddColumn(0, inf, false))}
	for range terms {
		index = append(index, int32(p.AddColumn(-inf, inf, false)))
	}
	for i := range points {
		share, value := float64(i+1)/points, []float64{1}
		for power := range terms {
			value = append(value, math.Pow(share*last, float64(power)))
		}
		y := math.Abs(share-0.4) + math.Sin(7*share)
		p.AddRow(y, inf, index, value, problem.Zero)
		value[0] = -1
		p.AddRow(-inf, y, index, value, problem.Zero)
	}
	return p
}

func TestUnitsDoNotChangeAFit(t *testing.T) {
	want := Solve(t.Context(), polynomialFit(7, 1), engine.Options{}).Objective
	for _, last := range []float64{0.01, 10, 2000} {
		p := polynomialFit(7, last)
		for _, r := range bothWays(t.Context(), p) {
			if r.Status != engine.Optimal || !lptest.Near(r.Objective, want) || lptest.Feasible(p, r.X) != nil {
				t.Errorf("up to %g: status %d and %g, not %g", last, r.Status, r.Objective, want)
			}
		}
	}
}

func TestLargeCoefficientHidesNoConflict(t *testing.T) {
	p := &problem.Problem{Objectives: []problem.Objective{{}}}
	p.AddColumn(0, inf, false)
	p.AddColumn(0, inf, false)
	p.AddRow(-inf, -1, []int32{0, 1}, []float64{1e9, 1}, problem.Zero)
	for _, r := range bothWays(t.Context(), p) {
		if r.Status != engine.Infeasible {
			t.Errorf("status %d at %v", r.Status, r.X)
		}
	}
}

func TestRoundedDataIsNoConflict(t *testing.T) {
	p := &problem.Problem{Objectives: []problem.Objective{{}}}
	p.AddColumn(0, 1e10/3, false)
	p.AddColumn(0, 2e10/3, false)
	p.AddRow(1e10+1e-5, inf, []int32{0, 1}, []float64{1, 1}, problem.Zero)
	for _, r := range bothWays(t.Context(), p) {
		if r.Status != engine.Optimal || lptest.Feasible(p, r.X) != nil {
			t.Errorf("status %d at %v", r.Status, r.X)
		}
	}
}

func TestCancelledSolveClaimsNothing(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, r := range bothWays(ctx, polynomialFit(4, 1)) {
		if r.Status != engine.Limit {
			t.Errorf("status %d", r.Status)
		}
	}
}

// checkRange moves one number to each end of its range, where the optimum must
// still be on the line with the given slope, and past it, where the basis must change.
func checkRange(t *testing.T, p *problem.Problem, r engine.Result, number *float64, ends [2]float64, slope float64) {
	t.Helper()
	old := *number
	defer func() { *number = old }()
	for side, end := range ends {
		*number = min(max(end, old-100), old+100)
		got := Solve(t.Context(), p, engine.Options{})
		if want := r.Objective + slope*(*number-old); !lptest.Near(got.Objective, want) {
			t.Fatalf("from %g to %g the optimum becomes %g, not %g", old, *number, got.Objective, want)
		}
		if *number == end {
			*number += 0.01 * float64(2*side-1)
			got = Solve(t.Context(), p, engine.Options{Start: engine.Start{Basis: r.Basis}})
			if got.Status == engine.Optimal && got.Iterations == 0 {
				t.Fatalf("the basis holds beyond the end %g", end)
			}
		}
	}
}

func TestRangesAreExact(t *testing.T) {
	checked := 0
	for seed := range uint64(200) {
		random := rand.New(rand.NewPCG(seed, 2))
		p := lptest.Random(random, 2+random.IntN(8), 1+random.IntN(6))
		r := Solve(t.Context(), p, engine.Options{})
		if r.Status != engine.Optimal {
			continue
		}
		cost, bound, ok := Ranges(p, r.Basis)
		if !ok {
			t.Fatalf("seed %d: no ranges", seed)
		}
		for k, j := range p.Objectives[0].Index {
			checkRange(t, p, r, &p.Objectives[0].Value[k], cost[j], r.X[j])
		}
		for i, place := range r.Basis.Rows {
			switch {
			case p.RowLower[i] == p.RowUpper[i]:
			case place == engine.AtLower || p.RowUpper[i] == inf && p.RowLower[i] > -inf:
				checkRange(t, p, r, &p.RowLower[i], bound[i], r.Duals[i])
				checked++
			case place == engine.AtUpper:
				checkRange(t, p, r, &p.RowUpper[i], bound[i], r.Duals[i])
			}
		}
	}
	if checked == 0 {
		t.Error("no row was ranged")
	}
}

func TestDualGivesANearlyOptimalBasis(t *testing.T) {
	var warm, cold int
	for seed := range uint64(300) {
		r := rand.New(rand.NewPCG(seed, 3))
		p := lptest.Random(r, 1+r.IntN(15), r.IntN(15))
		j := job{ctx: t.Context()}
		basis := j.basisFromDual(p)
		got := Solve(t.Context(), p, engine.Options{Start: engine.Start{Basis: basis}})
		if got.Status != engine.Optimal {
			continue
		}
		if basis == nil {
			t.Fatalf("seed %d: the dual has no optimum", seed)
		}
		s, _ := j.run(p, nil, 0)
		warm, cold = warm+got.Iterations, cold+s.Iterations()
	}
	if 10*warm >= cold {
		t.Errorf("%d steps from the dual's bases, and %d without", warm, cold)
	}
}

func TestLeastAbsoluteFitTakesFewSteps(t *testing.T) {
	const points = 1000
	r := rand.New(rand.NewPCG(1, 4))
	p := &problem.Problem{Objectives: []problem.Objective{{}}}
	o := &p.Objectives[0]
	p.AddColumn(-inf, inf, false)
	p.AddColumn(-inf, inf, false)
	for range points {
		over, under := int32(p.AddColumn(0, inf, false)), int32(p.AddColumn(0, inf, false))
		o.Index, o.Value = append(o.Index, over, under), append(o.Value, 1, 1)
		x := 1 + r.Float64()
		y := 3*x + r.NormFloat64()
		p.AddRow(y, y, []int32{0, 1, over, under}, []float64{1, x, -1, 1}, problem.Zero)
	}
	result := Solve(t.Context(), p, engine.Options{})
	if err := certify(p, result); err != nil || result.Iterations > points/10 {
		t.Errorf("%d steps: %v", result.Iterations, err)
	}
}
