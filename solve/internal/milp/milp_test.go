package milp

import (
	"context"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/amlet-lang/amlet/compile/exchange"
	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/solve/internal/engine"
	"github.com/amlet-lang/amlet/solve/internal/milptest"
	"github.com/amlet-lang/amlet/solve/internal/presolve"
	"github.com/amlet-lang/amlet/solve/internal/verify"
)

var noPresolve = presolve.Options{Skip: presolve.AllSteps}

func TestTraps(t *testing.T) {
	for _, c := range []struct {
		name, text string
		status     engine.Status
		objective  float64
	}{
		{"flow through a binary of 5e-10", "100 a + 120 b + x + y\nst\n x + y >= 0.5\n x - 1e9 a <= 0\n y - 1e9 b <= 0\nbinary\n a b", engine.Optimal, 100.5},
		{"a big M that is cheaper to leave shut", "100 a + 20 y\nst\n x + y >= 0.5\n x - 1e9 a <= 0\nbinary\n a", engine.Optimal, 10},
		{"either order", "z\nst\n x - y + 1e8 a >= 3\n y - x - 1e8 a >= -99999998\n z - x >= 0\n z - y >= 0\nbinary\n a", engine.Optimal, 2},
		{"large costs a unit apart", "- 10000001 a - 10000000 b - 10000002 c\nst\n 2 a + 2 b + 2 c <= 5\nbinary\n a b c", engine.Optimal, -20000003},
		{"unbounded", "- x - y\nst\n x - y <= 2.5\ngeneral\n x", engine.Unbounded, 0},
		{"only the relaxation unbounded", "- y\nst\n 3 a + 5 b = 4\n y - a >= 0\nbinary\n a b", engine.Infeasible, 0},
		{"no whole number within the bounds", "x\nst\n x + y >= 0\nbounds\n 0.2 <= x <= 0.8\ngeneral\n x", engine.Infeasible, 0},
	} {
		p, err := exchange.ReadLP(strings.NewReader("minimize\n " + c.text + "\nend\n"))
		if err != nil {
			t.Fatalf("%s: %v", c.name, err)
		}
		for _, plan := range []plan{{}, {presolve: noPresolve}, {presolve: noPresolve, skip: sprinting}, {presolve: noPresolve, skip: ^feature(0)}} {
			r := newSolver(p, engine.Options{}, plan).solve(t.Context())
			if r.Status != c.status || r.Status == engine.Optimal && (math.Abs(r.Objective-c.objective) > 1e-6 || verify.Point(p, r.X) != nil) {
				t.Errorf("%s, %+v: got %+v", c.name, plan, r)
			}
		}
	}
}

// hardProblem outlasts the sprint, and is long enough for a second worker.
func hardProblem() *problem.Problem {
	return milptest.Knapsack(rand.New(rand.NewPCG(2, 2)), 24, fewRows+1, 1)
}

func TestSameAnswerEveryRun(t *testing.T) {
	p := hardProblem()
	first := Solve(t.Context(), p, engine.Options{Threads: 3})
	if again := Solve(t.Context(), p, engine.Options{Threads: 3}); !reflect.DeepEqual(first, again) {
		t.Errorf("got %+v, then %+v", first, again)
	}
	if alone := Solve(t.Context(), p, engine.Options{}); alone.Objective != first.Objective || alone.Iterations == first.Iterations {
		t.Errorf("one worker: %v in %d iterations; three: %v in %d", alone.Objective, alone.Iterations, first.Objective, first.Iterations)
	}
}

func TestStopsInAnyPhaseWithValidBound(t *testing.T) {
	for _, p := range []*problem.Problem{hardProblem(), milptest.Network(rand.New(rand.NewPCG(4, 4)), 20)} {
		optimum := Solve(t.Context(), p, engine.Options{}).Objective
		for stop := 0; stop < 40; stop += 1 + stop/2 {
			ctx, cancel := context.WithCancel(t.Context())
			reports := 0
			r := Solve(ctx, p, engine.Options{Threads: 2, Progress: func(now engine.Progress) {
				if now.Bound > optimum+1e-6 || now.Best < optimum-1e-6 {
					t.Errorf("progress %+v with an optimum of %v", now, optimum)
				}
				if reports++; reports > stop {
					cancel()
				}
			}})
			cancel()
			if r.Bound > optimum+1e-6 || r.Status.HasPoint() != (r.X != nil) || r.X != nil && verify.Point(p, r.X) != nil ||
				r.Status == engine.Optimal && r.Objective > optimum+1e-6 || r.X == nil && r.Status != engine.Limit {
				t.Errorf("stopped at report %d: %+v with an optimum of %v", stop, r, optimum)
			}
		}
	}
}

func TestGapEndsSearchEarly(t *testing.T) {
	p := hardProblem()
	exact, loose := Solve(t.Context(), p, engine.Options{}), Solve(t.Context(), p, engine.Options{Gap: 0.05})
	if loose.Status != engine.Optimal || loose.Nodes >= exact.Nodes || loose.Bound > exact.Objective || engine.Gap(loose.Objective, loose.Bound) > 0.05 {
		t.Errorf("got %+v; the optimum is %v, in %d nodes", loose, exact.Objective, exact.Nodes)
	}
}

func TestRefusedPointIsNeverReported(t *testing.T) {
	p := milptest.Knapsack(rand.New(rand.NewPCG(1, 1)), 12, 2, 1)
	best := Solve(t.Context(), p, engine.Options{})
	r := Solve(t.Context(), p, engine.Options{Accept: func(x []float64) bool { return !slices.Equal(x, best.X) }})
	if r.X == nil || slices.Equal(r.X, best.X) || r.Bound > best.Objective {
		t.Errorf("got %+v; the refused point has the value %v", r, best.Objective)
	}
}

func TestStarts(t *testing.T) {
	p := milptest.Network(rand.New(rand.NewPCG(3, 3)), 20)
	best := Solve(t.Context(), p, engine.Options{})
	change := func(with func(j int, v float64) float64) []float64 {
		x := slices.Clone(best.X)
		for j := range x {
			x[j] = with(j, x[j])
		}
		return x
	}
	for name, start := range map[string][]float64{
		"none":       nil,
		"whole":      best.X,
		"partial":    change(func(j int, v float64) float64 { return []float64{v, math.NaN()}[j%5/4] }),
		"infeasible": change(func(j int, v float64) float64 { return v + 0.01 }),
	} {
		// With no heuristics, and only a few nodes searched, the optimum can come only from the start.
		only := plan{skip: ^feature(0), presolve: noPresolve, maxNodes: 1}
		if r := newSolver(p, engine.Options{Start: engine.Start{X: start}}, only).solve(t.Context()); (r.Objective > best.Objective+1e-6) != (start == nil) {
			t.Errorf("%s start: objective %v, with an optimum of %v", name, r.Objective, best.Objective)
		}
	}
}

func BenchmarkSmallKnapsack(b *testing.B) {
	p := milptest.Knapsack(rand.New(rand.NewPCG(1, 1)), 25, 3, 1)
	for b.Loop() {
		Solve(b.Context(), p, engine.Options{})
	}
}

func BenchmarkFixedChargeNetwork(b *testing.B) {
	p := milptest.Network(rand.New(rand.NewPCG(1, 1)), 40)
	for b.Loop() {
		Solve(b.Context(), p, engine.Options{})
	}
}

// With whole durations, every vertex of a job shop has whole starting times.
func TestPointDoesNotShowTheMarginsOfCuts(t *testing.T) {
	for seed := range uint64(8) {
		p := milptest.JobShop(rand.New(rand.NewPCG(seed, 1)), 5)
		r := newSolver(p, engine.Options{}, plan{skip: sprinting}).solve(t.Context())
		if k := slices.IndexFunc(r.X, func(v float64) bool { return v != math.Round(v) }); k >= 0 {
			t.Errorf("seed %d: column %d is %v", seed, k, r.X[k])
		} else if r.Status != engine.Optimal {
			t.Errorf("seed %d: got %+v", seed, r)
		}
	}
}
