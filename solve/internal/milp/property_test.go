package milp

import (
	"flag"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/solve/internal/cuts"
	"github.com/amlet-lang/amlet/solve/internal/engine"
	"github.com/amlet-lang/amlet/solve/internal/milptest"
	"github.com/amlet-lang/amlet/solve/internal/presolve"
	"github.com/amlet-lang/amlet/solve/internal/verify"
)

var seeds = flag.Uint64("seeds", 2000, "how many random problems to try")

// plans returns ways to solve one problem: with everything, with a random half
// of the features and presolve steps, and with no presolve and one feature on
// or off. Small problems rarely outlast presolve, the sprint and the
// heuristics, so those are mostly left out.
func plans(r *rand.Rand) []plan {
	one := feature(1) << r.IntN(featureCount)

	return []plan{
		{},
		{skip: feature(r.Uint32()) | sprinting, skipCuts: cuts.Family(r.Uint32()), presolve: presolve.Options{Skip: presolve.Step(r.Uint32())}},
		{skip: ^one, presolve: noPresolve},
		{skip: one | sprinting, presolve: noPresolve},
		{skip: sprinting | rounding | jumping | diving | neighbourhoods, presolve: noPresolve},
		{skip: ^cutting, skipCuts: ^(1 << r.IntN(cuts.FamilyCount)), presolve: noPresolve},
	}
}

func TestAgreesWithEnumeration(t *testing.T) {
	seen := map[engine.Status]int{}
	for seed := range *seeds {
		r := rand.New(rand.NewPCG(seed, 7))
		p := milptest.Small(r)
		status, want := milptest.Enumerate(p)
		seen[status]++
		if seed%3 == 0 {
			p = milptest.Rescaled(r, p)
		}
		for k, plan := range plans(r) {
			got := newSolver(p, engine.Options{}, plan).solve(t.Context())
			tolerance := 1e-6 * max(1, math.Abs(want))
			switch {
			case got.Status != status:
				t.Errorf("seed %d, plan %d: status %v, want %v", seed, k, got.Status, status)
			case status != engine.Optimal:
			case math.Abs(got.Objective-want) > tolerance || math.Abs(got.Bound-want) > tolerance:
				t.Errorf("seed %d, plan %d: objective %v and bound %v, want %v", seed, k, got.Objective, got.Bound, want)
			case verify.Point(p, got.X) != nil:
				t.Errorf("seed %d, plan %d: %v", seed, k, verify.Point(p, got.X))
			}
		}
	}
	for _, status := range []engine.Status{engine.Optimal, engine.Infeasible, engine.Unbounded} {
		if seen[status] < int(*seeds)/200 {
			t.Errorf("only %d problems with status %v", seen[status], status)
		}
	}
}

// Problems too large to enumerate bring in restarts, neighbourhoods and several
// workers. Plain branch and bound, which the test above vouches for, is the judge.
func TestAgreesWithPlainSearch(t *testing.T) {
	plain := plan{skip: ^strongBranching, presolve: noPresolve}
	for seed := range *seeds / 50 {
		r := rand.New(rand.NewPCG(seed, 8))
		p := milptest.Medium(r)
		want := newSolver(p, engine.Options{}, plain).solve(t.Context())
		if seed%3 == 0 {
			p = milptest.Rescaled(r, p)
		}
		for k, plan := range plans(r)[1:] {
			got := newSolver(p, engine.Options{Threads: 1 + k%2}, plan).solve(t.Context())
			if got.Status != want.Status || math.Abs(got.Objective-want.Objective) > 1e-6*max(1, math.Abs(want.Objective)) {
				t.Errorf("seed %d, plan %d: %v at %v, want %v at %v", seed, k+1, got.Status, got.Objective, want.Status, want.Objective)
			}
		}
	}
}

// A gate x <= M·open says the same for any M at or above x's own bound.
func TestSizeOfBigMDoesNotMatter(t *testing.T) {
	for seed := range *seeds / 50 {
		r := rand.New(rand.NewPCG(seed, 9))
		p := milptest.Network(r, 4+r.IntN(3))
		withM := func(m float64) *problem.Problem {
			q := p.Clone()
			for k, j := range q.Rows.Index {
				if q.Integer[j] {
					q.Rows.Value[k] = -m
				}
			}
			return q
		}
		// No arc of a best plan carries more than all the demand.
		want := Solve(t.Context(), withM(50), engine.Options{}).Objective
		q := withM(math.Pow10(5 + r.IntN(6)))
		for k, plan := range plans(r) {
			got := newSolver(q, engine.Options{}, plan).solve(t.Context())
			if got.Status != engine.Optimal || math.Abs(got.Objective-want) > 1e-6*want || verify.Point(q, got.X) != nil {
				t.Errorf("seed %d, plan %d: %v at %v, want %v", seed, k, got.Status, got.Objective, want)
			}
		}
	}
}
