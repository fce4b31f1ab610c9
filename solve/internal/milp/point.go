package milp

import (
	"context"
	"math"
	"slices"

	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/solve/internal/engine"
	"github.com/amlet-lang/amlet/solve/internal/lp"
	"github.com/amlet-lang/amlet/solve/internal/tree"
)

func objective(p *problem.Problem, x []float64) float64 {
	o := &p.Objectives[0]
	sum := o.Constant
	for k, j := range o.Index {
		sum += o.Value[k] * x[j]
	}
	return sum
}

// snap returns a copy of x with its integers rounded and all within their bounds.
func snap(p *problem.Problem, x []float64) []float64 {
	y := make([]float64, len(x))
	for j, v := range x {
		lower, upper := p.Lower[j], p.Upper[j]
		if p.Integer[j] {
			v, lower, upper = math.Round(v), math.Ceil(lower-roundoff), math.Floor(upper+roundoff)
		}
		y[j] = min(max(v, lower), upper) + 0 // no negative zero
	}
	return y
}

// meetsRows reports whether a snapped point is feasible. The integer terms are
// exact, so they buy the others no tolerance.
func meetsRows(p *problem.Problem, x []float64) bool {
	for j, v := range x {
		if !(v >= p.Lower[j]-roundoff && v <= p.Upper[j]+roundoff) || math.IsInf(v, 0) {
			return false
		}
	}
	for i := range p.NumRows() {
		index, value := p.Rows.Row(i)
		var whole, rest, unit, noise float64
		for k, j := range index {
			term := value[k] * x[j]
			if p.Integer[j] {
				whole, noise = whole+term, noise+exactRoundoff*math.Abs(term)
			} else {
				rest, noise = rest+term, max(noise, roundoff*math.Abs(term))
			}
			unit = max(unit, math.Abs(value[k]))
		}
		tolerance := feasibility*max(min(unit, 1), math.Abs(rest)) + noise
		if p.RowLower[i]-whole-rest > tolerance || whole+rest-p.RowUpper[i] > tolerance {
			return false
		}
	}
	return true
}

// accepts reports whether a snapped point of the original may be the incumbent.
func (s *solver) accepts(x []float64) bool {
	return meetsRows(s.original, x) && (s.opt.Accept == nil || s.opt.Accept(x))
}

// tryStart makes a given point the incumbent if it can, and else keeps it as a hint.
func (s *solver) tryStart(start []float64) {
	if len(start) != s.original.NumColumns() || !slices.ContainsFunc(start, func(v float64) bool { return !math.IsNaN(v) }) {
		return
	}
	x := snap(s.original, start)
	if !s.accepts(x) {
		s.hint = x
	} else if value := objective(s.original, x); value < s.best.Objective {
		s.best = tree.Point{X: x, Objective: value}
	}
}

// restore turns a point of the problem being searched into a snapped one of the original.
func (s *solver) restore(x []float64) []float64 {
	x = snap(s.stages[len(s.stages)-1].Problem, x)
	for _, stage := range slices.Backward(s.stages) {
		x = stage.Restore(x)
	}
	return snap(s.original, x)
}

// reduce turns a point of the original into one, perhaps infeasible, of the problem being searched.
func (s *solver) reduce(x []float64) []float64 {
	for _, stage := range s.stages {
		x = stage.Reduce(x)
	}
	return x
}

// completion returns the linear program that is left of p when the integers
// have their values in x. They leave the rows, so that no tolerance on a bound
// can be multiplied by their coefficients.
func completion(p *problem.Problem, x []float64) *problem.Problem {
	q := &problem.Problem{
		Lower: slices.Clone(p.Lower), Upper: slices.Clone(p.Upper),
		Integer: make([]bool, len(x)), Objectives: p.Objectives,
	}
	for j, v := range x {
		if p.Integer[j] {
			q.Lower[j], q.Upper[j] = v, v
		}
	}
	var index []int32
	var value []float64
	for i := range p.NumRows() {
		index, value = index[:0], value[:0]
		whole, size, unit := 0.0, 0.0, 0.0
		rowIndex, rowValue := p.Rows.Row(i)
		for k, j := range rowIndex {
			if unit = max(unit, math.Abs(rowValue[k])); p.Integer[j] {
				whole, size = whole+rowValue[k]*x[j], size+math.Abs(rowValue[k]*x[j])
			} else {
				index, value = append(index, j), append(value, rowValue[k])
			}
		}
		lower, upper := p.RowLower[i]-whole, p.RowUpper[i]-whole
		if len(index) > 0 {
			q.AddRow(lower, upper, index, value, problem.Zero)
		} else if max(lower, -upper) > feasibility*min(unit, 1)+exactRoundoff*size {
			q.AddRow(1, 1, nil, nil, problem.Zero)
		}
	}
	return q
}

// polish solves once more for the continuous columns of the best point. Cuts and
// tightened bounds have a margin for rounding, and a point that lies on them
// would show it, as 15.999999999962 where the model says 16.
func (s *solver) polish(ctx context.Context) {
	if s.best.X == nil || ctx.Err() != nil || !slices.Contains(s.original.Integer, false) {
		return
	}
	r := lp.Solve(ctx, completion(s.original, s.best.X), engine.Options{})
	if s.iterations += r.Iterations; r.Status != engine.Optimal {
		return
	}
	x := snap(s.original, r.X)
	if value := objective(s.original, x); value <= s.best.Objective+sameValue*max(1, math.Abs(value)) && s.accepts(x) {
		s.best = tree.Point{X: x, Objective: value}
	}
}

// submit offers a point whose integers are whole, or nearly. If rounding them
// spoils it, the other columns are solved for again. It returns the objective
// of the point, +Inf if these integers allow none, and NaN if that is unknown.
func (s *searcher) submit(ctx context.Context, x []float64) float64 {
	size := int64(len(s.original.Rows.Index) + 4*s.original.NumColumns())
	s.work += 4 * size
	x = s.restore(x)
	if !s.accepts(x) {
		r := lp.Solve(ctx, completion(s.original, x), engine.Options{Careful: true})
		s.work += size * int64(20+r.Iterations/10)
		if r.Status == engine.Infeasible {
			return math.Inf(1)
		}
		if r.Status != engine.Optimal {
			return math.NaN()
		}
		if x = snap(s.original, r.X); !s.accepts(x) {
			return math.NaN()
		}
	}
	value := objective(s.original, x)
	if s.w.Offer(x, value) {
		s.report(math.Inf(-1))
	}
	return value
}
