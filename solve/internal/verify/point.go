// Package verify checks answers against the problem as written. It shares no
// code with the engines, so that a fault in one cannot vouch for itself.
package verify

import (
	"fmt"
	"math"

	"github.com/amlet-lang/amlet/compile/problem"
)

const (
	// feasibility is how far a row may miss its bound, relative to the bound.
	feasibility = 1e-6
	// roundoff is the error forgiven in a continuous term, relative to its size.
	roundoff = 1e-9
	// exactRoundoff is that of a term whose variable is whole, and so is exact.
	exactRoundoff = 1e-14
	// dualFeasibility is the size, relative to its terms, of a reduced cost that counts as zero.
	dualFeasibility = 1e-6
	// optimality is how far, relative to its size, an objective may stand from what was proven of it.
	optimality = 1e-6
)

// Snap returns the first columns of x, with the integers rounded and all
// within their bounds. Rows are checked after this, so that no tolerance on a
// variable can be multiplied by a large coefficient.
func Snap(p *problem.Problem, x []float64) []float64 {
	snapped := make([]float64, p.NumColumns())
	for j := range snapped {
		lower, upper := Bounds(p, j)
		v := min(max(x[j], lower), upper)
		if p.Integer[j] {
			v = math.Round(v)
		}
		if v != 0 { // leaves out the negative zero
			snapped[j] = v
		}
	}
	return snapped
}

// Bounds returns the least and the greatest value that column j may take.
func Bounds(p *problem.Problem, j int) (lower, upper float64) {
	if p.Integer[j] {
		return math.Ceil(p.Lower[j] - roundoff), math.Floor(p.Upper[j] + roundoff)
	}
	return p.Lower[j], p.Upper[j]
}

// Point reports the first bound, integer mark or row that x breaks.
func Point(p *problem.Problem, x []float64) error {
	if len(x) != p.NumColumns() {
		return fmt.Errorf("the point has %d values for %d variables", len(x), p.NumColumns())
	}
	for j, v := range x {
		lower, upper := Bounds(p, j)
		switch {
		case math.IsInf(v, 0) || !(lower <= v && v <= upper):
			return fmt.Errorf("%s = %g is outside its bounds %g and %g", p.ColumnName(j), v, p.Lower[j], p.Upper[j])
		case p.Integer[j] && v != math.Round(v):
			return fmt.Errorf("%s = %g is not whole", p.ColumnName(j), v)
		}
	}
	ev := evaluator{graph: p.Graph, x: x}
	for i := range p.NumRows() {
		if by := violation(p, &ev, i); math.IsNaN(by) {
			return fmt.Errorf("constraint %s is not defined", p.RowName(i))
		} else if by > 0 {
			return fmt.Errorf("constraint %s is violated by %.3g", p.RowName(i), by)
		}
	}
	return nil
}

// Violations returns by how much each row misses its bounds at x: 0 if it is
// within the tolerance, and NaN if it is not defined.
func Violations(p *problem.Problem, x []float64) []float64 {
	ev := evaluator{graph: p.Graph, x: x}
	by := make([]float64, p.NumRows())
	for i := range by {
		by[i] = violation(p, &ev, i)
	}
	return by
}

// violation takes the integer terms over to the bound before it sizes the
// tolerance, so that a big M buys the other variables no room.
func violation(p *problem.Problem, ev *evaluator, i int) float64 {
	index, value := p.Rows.Row(i)
	e := p.RowExpr(i)
	if len(index) == 0 && p.RowLower[i] == 1 && p.RowUpper[i] == 1 && e != problem.Zero && p.Graph.Node(e).Op.IsCondition() {
		return 1 - truth(ev.meets(e, true))
	}
	whole, rest := 0.0, ev.value(e)
	unit, noise := 0.0, roundoff*ev.largestTerm(e)
	if e != problem.Zero || len(index) == 0 {
		unit = 1
	}
	for k, j := range index {
		term := value[k] * ev.x[j]
		unit = max(unit, min(math.Abs(value[k]), 1))
		if p.Integer[j] {
			whole, noise = whole+term, noise+exactRoundoff*math.Abs(term)
		} else {
			rest, noise = rest+term, max(noise, roundoff*math.Abs(term))
		}
	}
	nearest := min(max(rest, p.RowLower[i]-whole), p.RowUpper[i]-whole)
	by := max(p.RowLower[i]-whole-rest, rest-(p.RowUpper[i]-whole))
	if by <= feasibility*max(unit, math.Abs(nearest))+noise {
		return 0
	}
	return by
}

// largestTerm returns the size of the largest summand of e.
func (ev *evaluator) largestTerm(e problem.Expr) float64 {
	size := math.Abs(ev.value(e))
	if e != problem.Zero {
		if n := ev.graph.Node(e); n.Op == problem.OpSum {
			for k, arg := range n.Args {
				size = max(size, math.Abs(n.Coef[k]*ev.value(arg)))
			}
		}
	}
	return size
}

// Value returns the value of an objective at x, or NaN where it has none.
func Value(p *problem.Problem, o problem.Objective, x []float64) float64 {
	ev := evaluator{graph: p.Graph, x: x}
	v := o.Constant + ev.value(o.Nonlinear)
	for k, j := range o.Index {
		v += o.Value[k] * x[j]
	}
	return v
}

// Slack returns the difference from the value of an objective at x that is only rounding.
func Slack(p *problem.Problem, o problem.Objective, x []float64) float64 {
	ev := evaluator{graph: p.Graph, x: x}
	largest := ev.largestTerm(o.Nonlinear)
	for k, j := range o.Index {
		largest = max(largest, math.Abs(o.Value[k]*x[j]))
	}
	return optimality*max(math.Abs(Value(p, o, x)), 1) + roundoff*largest
}

// Activities returns the value of each row at x, or NaN where it has none.
func Activities(p *problem.Problem, x []float64) []float64 {
	ev := evaluator{graph: p.Graph, x: x}
	activities := make([]float64, p.NumRows())
	for i := range activities {
		index, value := p.Rows.Row(i)
		activities[i] = ev.value(p.RowExpr(i))
		for k, j := range index {
			activities[i] += value[k] * x[j]
		}
	}
	return activities
}
