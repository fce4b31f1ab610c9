package tree

import (
	"context"
	"math"
	"math/rand/v2"
	"reflect"
	"runtime"
	"slices"
	"testing"

	"github.com/amlet-lang/amlet/solve/internal/engine"
)

// knapsack packs items into a capacity, deciding item d at depth d. Its bound
// is weak, so that trees are large.
type knapsack struct {
	profit, weight []float64
	capacity       float64
	visit          func(w *Worker, n *Node) (giveUp bool)
}

func newKnapsack(seed uint64, items int) *knapsack {
	rng := rand.New(rand.NewPCG(seed, 1))
	k := &knapsack{}
	for range items {
		k.profit = append(k.profit, float64(1+rng.IntN(30)))
		k.weight = append(k.weight, float64(1+rng.IntN(30)))
		k.capacity += 7
	}
	return k
}

// optimum is by dynamic programming.
func (k *knapsack) optimum() float64 {
	best := make([]float64, int(k.capacity)+1)
	for j, weight := range k.weight {
		for c := len(best) - 1; c >= int(weight); c-- {
			best[c] = max(best[c], best[c-int(weight)]+k.profit[j])
		}
	}
	return -best[len(best)-1]
}

func (k *knapsack) Fork() Processor { return k }

func (k *knapsack) Process(_ context.Context, w *Worker, n *Node) Outcome {
	if k.visit != nil && k.visit(w, n) {
		return Outcome{Bound: n.Bound}
	}
	lower, upper := make([]float64, len(k.profit)), slices.Repeat([]float64{1}, len(k.profit))
	n.Narrow(lower, upper)
	var bound, weight float64
	for j := range lower {
		bound -= k.profit[j] * upper[j]
		weight += k.weight[j] * lower[j]
	}
	w.Spend(int64(20_000+1000*weight), 1)
	if weight > k.capacity {
		return Outcome{Bound: math.Inf(1)}
	}
	w.Observe(n, bound)
	if n.Depth == len(lower) {
		w.Offer(lower, bound)
		return Outcome{Bound: bound}
	}
	j := int32(n.Depth)
	return Outcome{Bound: bound, Children: []Child{
		{Branch: Change{j, false, 1}, Distance: 1},
		{Branch: Change{j, true, 0}, Distance: 1, Gain: k.profit[j], Guess: w.Pseudocosts().Mean()},
	}}
}

func (k *knapsack) search(ctx context.Context, opt Options) Result {
	opt.Pseudocosts = NewPseudocosts(len(k.profit))
	return Search(ctx, k, opt)
}

func TestSearchFindsOptimum(t *testing.T) {
	for seed := range uint64(10) {
		k := newKnapsack(seed, 14)
		for _, opt := range []Options{{}, {Step: 1}, {Threads: 2, Dive: true}, {Threads: 5, Step: 1}, {Memory: 1, Threads: 2}} {
			r := k.search(t.Context(), opt)
			if want := k.optimum(); r.Status != engine.Optimal || r.Objective != want || r.Bound != want {
				t.Fatalf("seed %d, %+v: got %+v, want %v", seed, opt, r, want)
			}
		}
	}
}

func TestTimingDoesNotMatter(t *testing.T) {
	k := newKnapsack(3, 16)
	want := k.search(t.Context(), Options{Threads: 3, Gap: 0.05})
	for slow := range 3 {
		visits := make([]int, 3)
		k.visit = func(w *Worker, _ *Node) bool {
			if visits[w.ID()]++; w.ID() == slow {
				runtime.Gosched()
			}
			return false
		}
		if got := k.search(t.Context(), Options{Threads: 3, Gap: 0.05}); !reflect.DeepEqual(got, want) {
			t.Fatalf("got %+v, then %+v", want, got)
		}
		if slices.Contains(visits, 0) {
			t.Fatalf("a worker had no nodes: %v", visits)
		}
	}
}

func TestEarlyEndKeepsBoundValid(t *testing.T) {
	k := newKnapsack(5, 18)
	want := k.optimum()
	for nodes := 0; nodes < 600; nodes += 37 {
		ctx, cancel := context.WithCancel(t.Context())
		k.visit = func(w *Worker, _ *Node) bool {
			if w.Nodes() >= nodes {
				cancel()
			}
			return ctx.Err() != nil
		}
		r := k.search(ctx, Options{Threads: 2, Step: 1})
		cancel()
		if r.Bound > want || r.Objective < want || r.Status == engine.Optimal || r.Exhausted {
			t.Fatalf("stopped at %d nodes: got %+v, optimum %v", nodes, r, want)
		}
	}
}

func TestNodeGivenUpProvesNothing(t *testing.T) {
	k := newKnapsack(7, 10)
	k.visit = func(_ *Worker, n *Node) bool { return n.Depth == 1 && !n.Branch.Upper }
	if r := k.search(t.Context(), Options{}); r.Status != engine.Feasible || !r.Exhausted || r.Bound > k.optimum() {
		t.Fatalf("got %+v", r)
	}
}

func TestMemoryIsBounded(t *testing.T) {
	peak := func(memory int) (bytes int) {
		k := newKnapsack(9, 20)
		k.visit = func(w *Worker, _ *Node) bool {
			bytes = max(bytes, w.search.queue.bytes)
			return false
		}
		k.search(t.Context(), Options{Memory: memory})
		return bytes
	}
	const limit = 10_000
	if free, bounded := peak(0), peak(limit); free < 4*limit || bounded > 2*limit {
		t.Fatalf("peak of %d bytes with no limit, and %d with a limit of %d", free, bounded, limit)
	}
}

func TestBasisRoundTrip(t *testing.T) {
	want := engine.Basis{
		Columns: []engine.Place{engine.Basic, engine.AtUpper, engine.AtZero, engine.AtLower, engine.Basic},
		Rows:    []engine.Place{engine.AtUpper, engine.Basic},
	}
	var got engine.Basis
	if PackBasis(&want).Unpack(&got); !reflect.DeepEqual(got, want) {
		t.Fatalf("got %v, want %v", got, want)
	}
}
