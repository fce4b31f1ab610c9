package goal_test

import (
	"context"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/solve"
	"github.com/amlet-lang/amlet/solve/goal"
)

var wholeFront = goal.Spec{Method: goal.Pareto}

func (t toy) frontOf(r *goal.Result) (front [][]float64) {
	for _, p := range r.Front {
		front = append(front, t.asCosts(p.Values))
	}
	return front
}

func TestExactFrontAgreesWithEnumeration(t *testing.T) {
	forToys(t, func(t *testing.T, p toy, random *rand.Rand) {
		before := p.Clone()
		// The wide gap must have no effect.
		r := mustSolve(t, p.Problem, wholeFront, solve.Options{Gap: 0.5, Global: true, Threads: 1 + random.IntN(3)})
		if got, want := p.frontOf(r), p.front(); !reflect.DeepEqual(got, want) || !r.Complete || !r.Exact || r.Status != solve.Optimal {
			t.Errorf("got %v (%s, complete %v), want %v", got, r.Status, r.Complete, want)
		}
		if !reflect.DeepEqual(before, p.Clone()) {
			t.Error("the problem was changed")
		}
	})
}

func TestWorstLimitsAnExactFront(t *testing.T) {
	forToys(t, func(t *testing.T, p toy, random *rand.Rand) {
		front, spec := p.front(), wholeFront
		kept := front[random.IntN(len(front))]
		k := random.IntN(len(kept))
		for i, o := range p.Objectives {
			spec.Terms = append(spec.Terms, term(o.Name, nil))
			if i == k {
				spec.Terms[i] = term(o.Name, given{"worst": p.signs[k] * kept[k]})
			}
		}
		want := slices.DeleteFunc(front, func(costs []float64) bool { return costs[k] > kept[k] })
		if got := p.frontOf(p.solved(t, spec)); !reflect.DeepEqual(got, want) {
			t.Errorf("%+v: got %v, want %v", spec, got, want)
		}
	})
}

func TestGridAnswersEveryCell(t *testing.T) {
	forToys(t, func(t *testing.T, p toy, _ *rand.Rand) {
		const levels = 4
		n := len(p.signs)
		cells := int(math.Pow(levels, float64(n-1)))
		r := p.solved(t, goal.Spec{Method: goal.Pareto, Attributes: attrs(given{"points": float64(cells)})})
		got := p
		got.costs = p.frontOf(r)
		if slices.ContainsFunc(got.costs, p.dominated) || len(got.front()) != len(got.costs) || r.Exact {
			t.Errorf("%v holds a dominated or repeated point", got.costs)
		}
		best, worst := p.ranges()
		for cell := range cells {
			firstCost := func(costs []float64) float64 {
				for k, code := 1, cell; k < n; k, code = k+1, code/levels {
					if costs[k] > best[k]+(worst[k]-best[k])*float64(code%levels)/(levels-1)+1e-9 {
						return math.Inf(1)
					}
				}
				return costs[0]
			}
			if got, want := got.least(firstCost), p.least(firstCost); got != want {
				t.Errorf("cell %d has %v, want %v", cell, got, want)
			}
		}
	})
}

// knapsack has binary items with a value in each of several objectives.
func knapsack(items, objectives int, offset float64) *problem.Problem {
	random := rand.New(rand.NewPCG(1, 2))
	p := &problem.Problem{}
	var index []int32
	for range items {
		index = append(index, int32(p.AddColumn(0, 1, true)))
	}
	draw := func(offset float64) (value []float64) {
		for range items {
			value = append(value, offset+float64(10+random.IntN(90)))
		}
		return value
	}
	p.AddRow(math.Inf(-1), float64(25*items), index, draw(0), problem.Zero)
	for _, name := range []string{"a", "b", "c"}[:objectives] {
		p.Objectives = append(p.Objectives, problem.Objective{Name: name, Maximize: true, Index: index, Value: draw(offset)})
	}
	return p
}

// enumerate returns a knapsack with the costs of all its points.
func enumerate(p *problem.Problem) toy {
	t := toy{Problem: p, signs: slices.Repeat([]float64{-1}, len(p.Objectives))}
	_, weights := p.Rows.Row(0)
	for chosen := range 1 << len(weights) {
		load, costs := 0.0, make([]float64, len(p.Objectives))
		for j, w := range weights {
			if chosen>>j&1 == 1 {
				load += w
				for k, o := range p.Objectives {
					costs[k] -= o.Value[j]
				}
			}
		}
		if load <= p.RowUpper[0] {
			t.costs = append(t.costs, costs)
		}
	}
	return t
}

func TestStepsOfOneInValuesOfMillions(t *testing.T) {
	p := enumerate(knapsack(11, 2, 3e6))
	r := mustSolve(t, p.Problem, wholeFront, solve.Options{Threads: 2})
	if got, want := p.frontOf(r), p.front(); !reflect.DeepEqual(got, want) || !r.Complete {
		t.Errorf("got %v (%v), want %v", got, r.Notes, want)
	}
}

// Searches this large set off the crossover, which must change the work and not the front.
func TestHardSubproblemsStartFromNeighbours(t *testing.T) {
	p := enumerate(knapsack(12, 3, 0))
	var narrowed atomic.Int64
	laborious := func(ctx context.Context, q *problem.Problem, opt solve.Options) (*solve.Result, error) {
		if !slices.Equal(q.Upper, p.Upper) || !slices.Equal(q.Lower, p.Lower) {
			narrowed.Add(1)
		}
		r, err := solve.Solve(ctx, q, opt)
		r.Nodes += 1000
		return r, err
	}
	r, err := goal.Solve(t.Context(), p.Problem, wholeFront, laborious, solve.Options{Threads: 2})
	if err != nil || !reflect.DeepEqual(p.frontOf(r), p.front()) || narrowed.Load() == 0 {
		t.Errorf("after %d crossovers, got %v (%v), want %v", narrowed.Load(), p.frontOf(r), err, p.front())
	}
}

func TestFrontIsRepeatableAndFrugal(t *testing.T) {
	for objectives := 2; objectives <= 3; objectives++ {
		p := knapsack(18, objectives, 0)
		first, second := mustSolve(t, p, wholeFront, solve.Options{Threads: 3}), mustSolve(t, p, wholeFront, solve.Options{Threads: 3})
		if !reflect.DeepEqual(first.Front, second.Front) || first.Subproblems != second.Subproblems {
			t.Errorf("two runs with %d objectives differ", objectives)
		}
		alone := mustSolve(t, p, wholeFront, solve.Options{Threads: 1})
		if most := objectives*objectives + (2*objectives-3)*len(alone.Front); alone.Subproblems > most {
			t.Errorf("%d points took %d solves, want at most %d", len(alone.Front), alone.Subproblems, most)
		}
	}
}

func TestAFailedSolveIsNeverComplete(t *testing.T) {
	grid := goal.Spec{Method: goal.Pareto, Attributes: attrs(given{"points": 6})}
	specs := []goal.Spec{grid}
	for _, method := range goal.Methods() {
		specs = append(specs, goal.Spec{Method: method})
	}
	for objectives := 2; objectives <= 3; objectives++ {
		p := knapsack(9, objectives, 0)
		for _, spec := range specs {
			opt := solve.Options{Threads: 1}
			for n := range mustSolve(t, p, spec, opt).Subproblems {
				var calls atomic.Int64
				flaky := func(ctx context.Context, p *problem.Problem, opt solve.Options) (*solve.Result, error) {
					if calls.Add(1) == int64(n+1) {
						return &solve.Result{Status: solve.Failed, Objective: math.NaN(), Bound: math.NaN()}, nil
					}
					return solve.Solve(ctx, p, opt)
				}
				r, err := goal.Solve(context.Background(), p, spec, flaky, opt)
				if err != nil {
					t.Fatal(err)
				}
				if r.Complete || r.Status == solve.Optimal || r.Status != solve.Failed && len(r.Notes) == 0 {
					t.Errorf("%+v, call %d fails: status %s, complete %v, notes %v", spec, n+1, r.Status, r.Complete, r.Notes)
				}
			}
		}
	}
}

func TestAStoppedFrontKeepsItsPoints(t *testing.T) {
	p := knapsack(25, 2, 0)
	whole := mustSolve(t, p, wholeFront, solve.Options{Threads: 1})
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	calls := 0
	stopping := func(ctx context.Context, p *problem.Problem, opt solve.Options) (*solve.Result, error) {
		if calls++; calls == 8 {
			cancel()
		}
		return solve.Solve(ctx, p, opt)
	}
	r, err := goal.Solve(ctx, p, wholeFront, stopping, solve.Options{Threads: 1})
	if err != nil {
		t.Fatal(err)
	}
	if r.Complete || r.Status != solve.Feasible || len(r.Front) < 5 || len(r.Front) >= len(whole.Front) {
		t.Fatalf("status %s, complete %v, %d of %d points", r.Status, r.Complete, len(r.Front), len(whole.Front))
	}
	for _, got := range r.Front {
		if !slices.ContainsFunc(whole.Front, func(p goal.Point) bool { return slices.Equal(p.Values, got.Values) }) {
			t.Errorf("%v is not on the front", got.Values)
		}
	}
}

func BenchmarkKnapsackFront(b *testing.B) {
	for name, p := range map[string]*problem.Problem{"two": knapsack(60, 2, 0), "three": knapsack(30, 3, 0)} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if r, err := goal.Solve(b.Context(), p, wholeFront, solve.Solve, solve.Options{}); err != nil || !r.Complete {
					b.Fatal(r, err)
				}
			}
		})
	}
}
