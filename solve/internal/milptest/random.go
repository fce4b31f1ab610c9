// Package milptest makes random mixed-integer problems for tests, and solves the small ones by enumeration.
package milptest

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/solve/internal/engine"
	"github.com/amlet-lang/amlet/solve/internal/simplex"
	"github.com/amlet-lang/amlet/solve/internal/verify"
)

var inf = math.Inf(1)

// Small returns a problem small enough to enumerate: a mix of general
// rows, knapsacks, packings and fixed charges, most of which some point meets.
func Small(r *rand.Rand) *problem.Problem {
	p := &problem.Problem{Objectives: []problem.Objective{{Constant: float64(r.IntN(7)) / 2}}}
	var point []float64
	continuous, points := r.IntN(3)*r.IntN(3), 4096.0
	if continuous > 0 {
		points = 96
	}
	for general := r.IntN(2) == 0; points >= 2; {
		lower, width := 0.0, 1
		if general && r.IntN(2) == 0 {
			lower, width = float64(r.IntN(4)-2), 1+r.IntN(4)
		}
		p.AddColumn(lower, lower+float64(width), true)
		point, points = append(point, lower+float64(r.IntN(width+1))), points/float64(width+1)
	}
	integers := p.NumColumns()
	for range continuous {
		j := p.AddColumn([]float64{0, 0, 0, -2.5, -inf}[r.IntN(5)], []float64{3, 7.5, inf}[r.IntN(3)], false)
		point = append(point, 3*r.Float64())
		if gate := r.IntN(integers); r.IntN(2) == 0 && p.Lower[gate] == 0 {
			p.AddRow(-inf, 0, []int32{int32(j), int32(gate)}, []float64{1, -float64(3 + r.IntN(9))}, problem.Zero)
			point[j] *= min(point[gate], 1)
		}
	}
	for range 2 + r.IntN(5) {
		addRandomRow(r, p, point)
	}
	o, fine := &p.Objectives[0], r.IntN(3) == 0
	for j := range p.NumColumns() {
		c := float64(r.IntN(25) - 16)
		if fine {
			c += r.Float64()
		}
		if c != 0 && r.IntN(8) > 0 {
			o.Index, o.Value = append(o.Index, int32(j)), append(o.Value, c)
		}
	}
	return p
}

func addRandomRow(r *rand.Rand, p *problem.Problem, point []float64) {
	var index []int32
	var value []float64
	kind, activity := r.IntN(4), 0.0
	for _, j := range r.Perm(len(point))[:2+r.IntN(len(point)-1)] {
		a := [...]float64{1, float64(1 + r.IntN(20)), float64(r.IntN(19) - 9), float64(r.IntN(41)-20) / 4}[kind]
		if a != 0 && (kind > 0 || len(index) < 3) {
			index, value = append(index, int32(j)), append(value, a)
			activity += a * point[j]
		}
	}
	if r.IntN(15) == 0 {
		activity -= float64(r.IntN(20)) / 2
	}
	lower, upper := -inf, math.Ceil(activity)+float64(r.IntN(3)*min(kind, 1))
	switch r.IntN(8) {
	case 0:
		lower, upper = math.Round(4*activity)/4, math.Round(4*activity)/4
	case 1:
		lower = upper - 4
	case 2, 3:
		lower, upper = math.Floor(activity)-float64(r.IntN(2)), inf
	}
	p.AddRow(lower, upper, index, value, problem.Zero)
}

// Rescaled returns p with its rows and continuous columns scaled by powers of ten.
func Rescaled(r *rand.Rand, p *problem.Problem) *problem.Problem {
	q := p.Clone()
	scale := slices.Repeat([]float64{1}, q.NumColumns())
	for j := range scale {
		if !q.Integer[j] {
			scale[j] = math.Pow10(r.IntN(5) - 3)
			q.Lower[j], q.Upper[j] = q.Lower[j]/scale[j], q.Upper[j]/scale[j]
		}
	}
	for i := range q.NumRows() {
		by := math.Pow10(r.IntN(9) - 3)
		index, value := q.Rows.Row(i)
		for k, j := range index {
			value[k] *= by * scale[j]
		}
		q.RowLower[i], q.RowUpper[i] = by*q.RowLower[i], by*q.RowUpper[i]
	}
	for k, j := range q.Objectives[0].Index {
		q.Objectives[0].Value[k] *= scale[j]
	}
	return q
}

// Enumerate tries every value of the integers, which come first, and solves for the other columns.
func Enumerate(p *problem.Problem) (engine.Status, float64) {
	x, best := slices.Clone(p.Lower), inf
	lp := simplex.New(p)
	var visit func(j int)
	visit = func(j int) {
		switch {
		case j == len(x):
			if meets(p, x) {
				best = min(best, verify.Value(p, p.Objectives[0], x))
			}
		case p.Integer[j]:
			for x[j] = p.Lower[j]; x[j] <= p.Upper[j]; x[j]++ {
				lp.SetBounds(j, x[j], x[j])
				visit(j + 1)
			}
		default:
			switch lp.Solve(context.Background(), simplex.Limits{}) {
			case simplex.Optimal:
				best = min(best, lp.Objective())
			case simplex.Unbounded:
				best = -inf
			}
		}
	}
	visit(0)
	switch best {
	case inf:
		return engine.Infeasible, best
	case -inf:
		return engine.Unbounded, best
	}
	return engine.Optimal, best
}

// meets reports whether a whole point meets the rows, whose data are exact.
func meets(p *problem.Problem, x []float64) bool {
	for i := range p.NumRows() {
		index, value := p.Rows.Row(i)
		activity := 0.0
		for k, j := range index {
			activity += value[k] * x[j]
		}
		if activity < p.RowLower[i] || activity > p.RowUpper[i] {
			return false
		}
	}
	return true
}
