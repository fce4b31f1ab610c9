package milptest

import (
	"math/rand/v2"

	"github.com/amlet-lang/amlet/compile/problem"
)

// Medium returns a problem of a few dozen columns, of one of the classic kinds.
func Medium(r *rand.Rand) *problem.Problem {
	switch r.IntN(4) {
	case 0:
		return Knapsack(r, 12+r.IntN(10), 1+r.IntN(4), float64(1+r.IntN(2)*r.IntN(4)))
	case 1:
		return Network(r, 6+r.IntN(4))
	case 2:
		return lotSizing(r, 2, 5+r.IntN(4))
	}
	return partition(r, 12, 40+r.IntN(30))
}

// builder makes a problem a term at a time.
type builder struct {
	*problem.Problem
	index []int32
	value []float64
}

func newBuilder() *builder {
	return &builder{Problem: &problem.Problem{Objectives: []problem.Objective{{}}}}
}

func (b *builder) column(cost, upper float64, integer bool) int {
	j, o := b.AddColumn(0, upper, integer), &b.Objectives[0]
	o.Index, o.Value = append(o.Index, int32(j)), append(o.Value, cost)
	return j
}

func (b *builder) term(a float64, j int) *builder {
	b.index, b.value = append(b.index, int32(j)), append(b.value, a)
	return b
}

// row makes a row of the terms since the last one.
func (b *builder) row(lower, upper float64) {
	b.AddRow(lower, upper, b.index, b.value, problem.Zero)
	b.index, b.value = nil, nil
}

func between(r *rand.Rand, least, most int) float64 { return float64(least + r.IntN(most-least+1)) }

// Knapsack returns a knapsack with several capacities, and up to so many of each
// item. Profits follow weights, which makes it hard.
func Knapsack(r *rand.Rand, items, capacities int, each float64) *problem.Problem {
	b := newBuilder()
	for range items {
		b.column(-between(r, 1, 30), each, true)
	}
	for range capacities {
		for j := range items {
			weight := between(r, 10, 99)
			b.term(weight, j)
			b.Objectives[0].Value[j] -= weight
		}
		b.row(-inf, 20*float64(items))
	}
	return b.Problem
}

// Network returns a flow problem with a fixed charge on each arc, and supply at the first node.
func Network(r *rand.Rand, nodes int) *problem.Problem {
	type arc struct{ from, to, flow int }
	b := newBuilder()
	var arcs []arc
	for k := range 4 * nodes {
		from := k % nodes
		a := arc{from, (from + 1 + r.IntN(nodes-1)) % nodes, b.column(1+3*r.Float64(), inf, false)}
		capacity := between(r, 15, 60)
		if k < nodes { // a ring that can carry everything
			a.to, capacity = (from+1)%nodes, 8*float64(nodes)
		}
		b.term(1, a.flow).term(-capacity, b.column(between(r, 20, 90), 1, true)).row(-inf, 0)
		arcs = append(arcs, a)
	}
	for node := 1; node < nodes; node++ {
		for _, a := range arcs {
			if a.to == node {
				b.term(1, a.flow)
			} else if a.from == node {
				b.term(-1, a.flow)
			}
		}
		demand := between(r, 0, 30) / 4
		b.row(demand, demand)
	}
	return b.Problem
}

// lotSizing returns a plan for products that share a machine, with setups and whole trucks.
func lotSizing(r *rand.Rand, products, periods int) *problem.Problem {
	b := newBuilder()
	made := make([][]int, periods)
	for range products {
		stock := -1
		for t := range made {
			x, demand := b.column(r.Float64(), inf, false), between(r, 0, 80)/3
			b.term(1, x).term(-1000, b.column(between(r, 20, 80), 1, true)).row(-inf, 0)
			if stock >= 0 {
				b.term(1, stock)
			}
			stock = b.column(1, inf, false)
			b.term(1, x).term(-1, stock).row(demand, demand)
			made[t] = append(made[t], x)
		}
	}
	for _, columns := range made {
		for _, x := range columns {
			b.term(1, x)
		}
		b.term(-17.5, b.column(between(r, 5, 25), 4, true)).row(-inf, 0)
	}
	return b.Problem
}

// partition returns a choice of sets that cover most elements exactly once, and the rest at most once.
func partition(r *rand.Rand, elements, sets int) *problem.Problem {
	b := newBuilder()
	for range sets {
		b.column(between(r, -5, 30), 1, true)
	}
	for range elements {
		for j := range sets {
			if r.IntN(4) == 0 {
				b.term(1, j)
			}
		}
		b.row(min(between(r, 0, 3), 1), 1)
	}
	return b.Problem
}

// JobShop returns the problem of finishing size jobs soonest, each of which
// visits size machines in an order of its own.
func JobShop(r *rand.Rand, size int) *problem.Problem {
	type task struct {
		start    int
		duration float64
	}
	const longest = 9
	b, horizon := newBuilder(), float64(longest*size*size)
	end := b.column(1, inf, false)
	tasks := make([][]task, size) // by machine
	for range size {
		next := end
		for _, machine := range r.Perm(size) {
			this := task{b.column(0, inf, false), between(r, 1, longest)}
			b.term(1, next).term(-1, this.start).row(this.duration, inf)
			for _, other := range tasks[machine] {
				first := b.column(0, 1, true)
				b.term(1, other.start).term(-1, this.start).term(-horizon, first).row(this.duration-horizon, inf)
				b.term(1, this.start).term(-1, other.start).term(horizon, first).row(other.duration, inf)
			}
			tasks[machine], next = append(tasks[machine], this), this.start
		}
	}
	return b.Problem
}
