package nlp

import (
	"math"
	"slices"

	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/solve/internal/engine"
)

// reduction is a problem with the same rows and columns as the user's, in which
// all that restricts a single column is a bound. Iterates respect bounds, unlike
// rows, so this keeps them where the functions are defined.
type reduction struct {
	*problem.Problem
	singletons []singleton
}

// singleton is a linear row with one free column, whose bounds it may have tightened.
type singleton struct {
	row, column  int
	coef         float64
	lower, upper bool
}

func presolve(p *problem.Problem) *reduction {
	q := *p
	q.Lower, q.Upper = slices.Clone(p.Lower), slices.Clone(p.Upper)
	q.RowLower, q.RowUpper = slices.Clone(p.RowLower), slices.Clone(p.RowUpper)
	q.Integer = make([]bool, p.NumColumns())
	r := &reduction{Problem: &q}
	r.boundBySingletons()
	for _, d := range domains(p) {
		coef, shift, n := 1.0, 0.0, p.Graph.Node(d.argument)
		if n.Op == problem.OpSum && len(n.Args) == 1 {
			coef, shift, n = n.Coef[0], n.Value, p.Graph.Node(n.Args[0])
		}
		if n.Op == problem.OpVar {
			r.tighten(int(n.Column), coef, d.Low-shift, d.High-shift)
		}
	}
	return r
}

// tighten imposes low <= coef*x[j] <= high, unless no value of the column meets
// it. It reports which of the column's bounds changed.
func (r *reduction) tighten(j int, coef, low, high float64) (lower, upper, ok bool) {
	if low, high = low/coef, high/coef; coef < 0 {
		low, high = high, low
	}
	if !(max(low, r.Lower[j]) <= min(high, r.Upper[j])) {
		return false, false, false
	}
	lower, upper = low > r.Lower[j], high < r.Upper[j]
	r.Lower[j], r.Upper[j] = max(low, r.Lower[j]), min(high, r.Upper[j])
	return lower, upper, true
}

// boundBySingletons turns singleton rows into bounds, and frees the rows. One
// that fixes its column may leave others as singletons.
func (r *reduction) boundBySingletons() {
	columns := r.Rows.Transpose(r.NumColumns())
	free := make([]int, r.NumRows())
	var queue []int
	for i := range free {
		index, _ := r.Rows.Row(i)
		for _, j := range index {
			if r.Lower[j] < r.Upper[j] {
				free[i]++
			}
		}
		queue = append(queue, i)
	}
	for ; len(queue) > 0; queue = queue[1:] {
		if i := queue[0]; free[i] == 1 && r.RowExpr(i) == problem.Zero {
			j, ok := r.absorb(i)
			if free[i] = 0; ok && r.Lower[j] == r.Upper[j] {
				rows, _ := columns.Row(j)
				for _, other := range rows {
					if free[other]--; free[other] == 1 {
						queue = append(queue, int(other))
					}
				}
			}
		}
	}
}

// absorb moves a singleton row into the bounds of its free column, and returns that column.
func (r *reduction) absorb(i int) (column int, ok bool) {
	s, constant := singleton{row: i}, 0.0
	index, value := r.Rows.Row(i)
	for k, j := range index {
		if r.Lower[j] < r.Upper[j] {
			s.column, s.coef = int(j), value[k]
		} else {
			constant += value[k] * r.Lower[j]
		}
	}
	if s.lower, s.upper, ok = r.tighten(s.column, s.coef, r.RowLower[i]-constant, r.RowUpper[i]-constant); ok {
		r.RowLower[i], r.RowUpper[i] = math.Inf(-1), math.Inf(1)
		r.singletons = append(r.singletons, s)
	}
	return s.column, ok
}

// start fills the gaps in a hint from the model's own start, from its equations,
// or else with 0, and moves it within the bounds. It passes the duals of singleton rows on to their columns.
func (r *reduction) start(hint engine.Start) engine.Start {
	start := engine.Start{X: make([]float64, r.NumColumns())}
	open := make([]bool, len(start.X))
	for j := range start.X {
		open[j] = r.Lower[j] < r.Upper[j]
		for _, given := range [][]float64{r.Start, hint.X} {
			if j < len(given) && math.Abs(given[j]) < math.Inf(1) {
				start.X[j], open[j] = given[j], false
			}
		}
		start.X[j] = min(max(start.X[j], r.Lower[j]), r.Upper[j])
	}
	derive(r.Problem, start.X, open)
	if hint.X != nil && hint.Duals != nil && hint.ReducedCosts != nil {
		start.Duals, start.ReducedCosts = make([]float64, r.NumRows()), make([]float64, r.NumColumns())
		copy(start.Duals, hint.Duals)
		copy(start.ReducedCosts, hint.ReducedCosts)
		for _, s := range r.singletons {
			start.ReducedCosts[s.column] += s.coef * start.Duals[s.row]
		}
	}
	return start
}

// restoreDuals hands each reduced cost back to the row whose bound it belongs to.
func (r *reduction) restoreDuals(result *engine.Result) {
	if result.Duals == nil {
		return
	}
	for _, s := range slices.Backward(r.singletons) {
		if cost := result.ReducedCosts[s.column]; cost > 0 && s.lower || cost < 0 && s.upper {
			result.Duals[s.row] = cost / s.coef
			index, value := r.Rows.Row(s.row)
			for k, j := range index {
				result.ReducedCosts[j] -= value[k] * result.Duals[s.row]
			}
			result.ReducedCosts[s.column] = 0
		}
	}
}
