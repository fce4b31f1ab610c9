package goal_test

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/solve"
	"github.com/amlet-lang/amlet/solve/goal"
)

// toy is a small integer problem, with the costs of all its points. They are
// found by enumeration, in arithmetic that shares nothing with the package.
type toy struct {
	*problem.Problem
	signs []float64
	costs [][]float64
}

// newToy draws a problem whose objectives have few values, so that ties are common.
func newToy(random *rand.Rand, objectives int, curved bool) toy {
	const columns, top = 4, 2
	draw := func(low, high int) (index []int32, value []float64) {
		for j := range int32(columns) {
			if v := low + random.IntN(high-low+1); v != 0 {
				index, value = append(index, j), append(value, float64(v))
			}
		}
		return index, value
	}
	t := toy{Problem: &problem.Problem{Graph: problem.NewGraph()}}
	for range columns {
		t.AddColumn(0, top, true)
	}
	for range 2 {
		index, value := draw(-1, 4)
		t.AddRow(math.Inf(-1), float64(3+random.IntN(8)), index, value, problem.Zero)
	}
	products := make([]float64, objectives) // the coefficient of x[k] * x[3] in objective k
	for k := range objectives {
		o := problem.Objective{Name: fmt.Sprint("f", k), Maximize: random.IntN(2) == 0, Constant: float64(random.IntN(9)) / 2}
		o.Index, o.Value = draw(-4, 4)
		scale := []float64{1, 1, 0.1, 250}[random.IntN(4)]
		for i := range o.Value {
			o.Value[i] *= scale
		}
		if curved {
			products[k] = scale * float64(random.IntN(5)-2)
			o.Nonlinear = t.Graph.Scale(products[k], t.Graph.Mul(t.Graph.Var(k), t.Graph.Var(3)))
		}
		t.Objectives, t.signs = append(t.Objectives, o), append(t.signs, 1)
		if o.Maximize {
			t.signs[k] = -1
		}
	}
	for code := range int(math.Pow(top+1, columns)) {
		x := make([]float64, columns)
		for j := range x {
			x[j], code = float64(code%(top+1)), code/(top+1)
		}
		dot := func(index []int32, value []float64) (sum float64) {
			for i, j := range index {
				sum += value[i] * x[j]
			}
			return sum
		}
		if dot(t.Rows.Row(0)) > t.RowUpper[0] || dot(t.Rows.Row(1)) > t.RowUpper[1] {
			continue
		}
		var costs []float64
		for k, o := range t.Objectives {
			costs = append(costs, o.Constant+dot(o.Index, o.Value)+products[k]*x[k]*x[3])
		}
		t.costs = append(t.costs, t.asCosts(costs))
	}
	return t
}

// asCosts turns values into costs, rounded so that equal ones compare equal.
func (t toy) asCosts(values []float64) []float64 {
	costs := make([]float64, len(values))
	for k, v := range values {
		costs[k] = math.Round(t.signs[k]*v*1e6) / 1e6
	}
	return costs
}

func (t toy) costsOf(r *goal.Result) []float64 {
	var values []float64
	for _, c := range r.Criteria {
		values = append(values, c.Value)
	}
	return t.asCosts(values)
}

func (t toy) dominated(costs []float64) bool {
	return slices.ContainsFunc(t.costs, func(other []float64) bool {
		for k := range costs {
			if other[k] > costs[k] {
				return false
			}
		}
		return !slices.Equal(other, costs)
	})
}

func (t toy) front() [][]float64 {
	front := slices.DeleteFunc(slices.Clone(t.costs), t.dominated)
	slices.SortFunc(front, slices.Compare)
	return slices.CompactFunc(front, slices.Equal)
}

// least returns the least score of any point.
func (t toy) least(score func(costs []float64) float64) float64 {
	least := math.Inf(1)
	for _, costs := range t.costs {
		least = min(least, score(costs))
	}
	return least
}

// keep returns the toy without the points whose score is more than an allowance above the least.
func (t toy) keep(score func(costs []float64) float64, allowance float64) toy {
	limit := t.least(score) + allowance + 1e-7
	t.costs = slices.DeleteFunc(slices.Clone(t.costs), func(costs []float64) bool { return score(costs) > limit })
	return t
}

// ranges returns each cost's best and worst in the lexicographic payoff table.
func (t toy) ranges() (best, worst []float64) {
	n := len(t.signs)
	best, worst = make([]float64, n), slices.Repeat([]float64{math.Inf(-1)}, n)
	for k := range n {
		row := slices.MinFunc(t.keep(func(costs []float64) float64 { return costs[k] }, 0).costs, slices.Compare)
		best[k] = row[k]
		for i, cost := range row {
			worst[i] = max(worst[i], cost)
		}
	}
	return best, worst
}

// forToys runs a test on linear and nonlinear toys with two to four objectives.
func forToys(t *testing.T, test func(t *testing.T, p toy, random *rand.Rand)) {
	t.Parallel()
	for seed := range 60 {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			random := rand.New(rand.NewPCG(uint64(seed), 6))
			test(t, newToy(random, 2+seed%3, seed%4 == 0), random)
		})
	}
}

func mustSolve(t *testing.T, p *problem.Problem, spec goal.Spec, opt solve.Options) *goal.Result {
	t.Helper()
	r, err := goal.Solve(context.Background(), p, spec, solve.Solve, opt)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

// solved returns a result that is proven, valid and not dominated.
func (t toy) solved(test *testing.T, spec goal.Spec) *goal.Result {
	test.Helper()
	r := mustSolve(test, t.Problem, spec, solve.Options{Global: true, Threads: 2})
	if r.Status != solve.Optimal || !r.Complete {
		test.Fatalf("%+v: status %s, complete %v, notes %v", spec, r.Status, r.Complete, r.Notes)
	}
	if err := solve.Check(t.Problem, r.X); err != nil {
		test.Fatal(err)
	}
	if t.dominated(t.costsOf(r)) {
		test.Errorf("%+v: %v is dominated", spec, t.costsOf(r))
	}
	return r
}

// attrs builds attributes from names and values.
func attrs(values map[string]float64) (list []goal.Attribute) {
	for name, v := range values {
		list = append(list, goal.Attribute{Name: name, Value: v})
	}
	slices.SortFunc(list, func(a, b goal.Attribute) int { return strings.Compare(a.Name, b.Name) })
	return list
}

type given = map[string]float64

func term(name string, values given) goal.Term {
	return goal.Term{Objective: name, Attributes: attrs(values)}
}

func near(t *testing.T, what string, got, want float64) {
	t.Helper()
	if !(math.Abs(got-want) <= 1e-6*max(1, math.Abs(want))) {
		t.Errorf("%s is %.10g, want %.10g", what, got, want)
	}
}
