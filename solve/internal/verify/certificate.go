package verify

import (
	"errors"
	"fmt"
	"math"

	"github.com/amlet-lang/amlet/compile/problem"
)

// The functions of this file take a linear problem with one minimized objective.

// combine returns y'A, and for each column the size of its largest term.
func combine(p *problem.Problem, y []float64) (sum, size []float64) {
	sum, size = make([]float64, p.NumColumns()), make([]float64, p.NumColumns())
	for i, multiplier := range y {
		index, value := p.Rows.Row(i)
		for k, j := range index {
			sum[j] += multiplier * value[k]
			size[j] = max(size[j], math.Abs(multiplier*value[k]))
		}
	}
	return sum, size
}

// least returns the v between two bounds that makes rate*v least.
func least(rate, lower, upper float64) float64 {
	if rate > 0 {
		return lower
	}
	return upper
}

// Duals checks by weak duality that the row multipliers y prove x optimal: the
// objective could fall by no more than the products of each multiplier and
// reduced cost with its distance from the bound that its sign points to.
func Duals(p *problem.Problem, x, y []float64) error {
	o := p.Objectives[0]
	if len(y) != p.NumRows() {
		return errors.New("it came with no duals")
	}
	reduced, size := combine(p, y)
	for k, j := range o.Index {
		reduced[j] -= o.Value[k]
		size[j] = max(size[j], math.Abs(o.Value[k]))
	}
	// A rate that is zero within the tolerance is taken for zero, however far its bound.
	fall := 0.0
	for j, d := range reduced {
		if !(math.Abs(d) <= dualFeasibility*max(size[j], 1)) {
			fall += max(-d*(x[j]-least(-d, p.Lower[j], p.Upper[j])), 0)
		}
	}
	for i, multiplier := range y {
		index, value := p.Rows.Row(i)
		activity, matters := 0.0, false
		for k, j := range index {
			activity += value[k] * x[j]
			matters = matters || !(math.Abs(multiplier*value[k]) <= dualFeasibility*max(size[j], 1))
		}
		if matters {
			fall += max(multiplier*(activity-least(multiplier, p.RowLower[i], p.RowUpper[i])), 0)
		}
	}
	if !(fall <= Slack(p, o, x)) {
		return fmt.Errorf("its duals leave room for the objective to improve by %.3g", fall)
	}
	return nil
}

// Farkas checks that the rows, added up with the multipliers y, give an
// inequality that no point within the bounds can meet.
func Farkas(p *problem.Problem, y []float64) error {
	need := 0.0
	for i, multiplier := range y {
		if multiplier != 0 {
			need += multiplier * least(multiplier, p.RowLower[i], p.RowUpper[i])
		}
	}
	sum, size := combine(p, y)
	largest := 0.0
	for _, s := range size {
		largest = max(largest, s)
	}
	for j, a := range sum {
		bound := least(-a, p.Lower[j], p.Upper[j])
		if a != 0 && (!math.IsInf(bound, 0) || math.Abs(a) > roundoff*largest) {
			need -= a * bound
		}
	}
	if !(need > 0) {
		return errors.New("its proof of infeasibility does not hold")
	}
	return nil
}

// Ray checks that the objective falls along a direction that no bound or row stops.
func Ray(p *problem.Problem, ray []float64) error {
	blocked := func(rate, size, lower, upper float64) bool {
		return !(math.Abs(rate) <= feasibility*size) && !math.IsInf(least(-rate, lower, upper), 0)
	}
	along := func(index []int32, value []float64) (rate, size float64) {
		for k, j := range index {
			rate, size = rate+value[k]*ray[j], max(size, math.Abs(value[k]*ray[j]))
		}
		return rate, size
	}
	longest := 0.0
	for _, rate := range ray {
		longest = max(longest, math.Abs(rate))
	}
	for j, rate := range ray {
		if blocked(rate, longest, p.Lower[j], p.Upper[j]) {
			return fmt.Errorf("a bound of %s stops its unbounded direction", p.ColumnName(j))
		}
	}
	for i := range p.NumRows() {
		if rate, size := along(p.Rows.Row(i)); blocked(rate, size+feasibility*longest, p.RowLower[i], p.RowUpper[i]) {
			return fmt.Errorf("constraint %s stops its unbounded direction", p.RowName(i))
		}
	}
	if rate, _ := along(p.Objectives[0].Index, p.Objectives[0].Value); !(rate < 0) {
		return errors.New("the objective does not improve along its unbounded direction")
	}
	return nil
}
