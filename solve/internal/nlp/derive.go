package nlp

import (
	"math"
	"slices"

	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/solve/internal/verify"
)

// deriver works out starting values from equations. A model often names an
// intermediate quantity by a variable and an equation, and gives it no start; at
// 0 it would make the first Newton steps useless.
type deriver struct {
	p       *problem.Problem
	x       []float64
	open    []bool    // by column: its value is still to be found
	rowsOf  [][]int32 // by open column: its equations, twice over where it is in both parts
	waiting []int     // by equation: how many of its columns are open
}

// derive gives the open columns of x new values, wherever an equation is linear
// in one of them and the rest of it is known. When there is no such equation,
// the first open column keeps the value that it has.
func derive(p *problem.Problem, x []float64, open []bool) {
	if !slices.Contains(open, true) {
		return
	}
	d := &deriver{p: p, x: x, open: open, rowsOf: make([][]int32, len(x)), waiting: make([]int, p.NumRows())}
	start, curved := problem.NewTape(p.Graph, problem.Zero, roots(p)[:p.NumRows()]).JacobianPattern()
	for i := range p.NumRows() {
		linear, _ := p.Rows.Row(i)
		for _, j := range slices.Concat(linear, curved[start[i]:start[i+1]]) {
			if open[j] && p.RowLower[i] == p.RowUpper[i] {
				d.rowsOf[j] = append(d.rowsOf[j], int32(i))
				d.waiting[i]++
			}
		}
	}
	var ready []int32
	for i, count := range d.waiting {
		if count == 1 {
			ready = append(ready, int32(i))
		}
	}
	for j := range x {
		for ; len(ready) > 0; ready = ready[1:] {
			if solved, ok := d.solve(int(ready[0])); ok {
				ready = d.settle(solved, ready)
			}
		}
		if d.open[j] {
			ready = d.settle(int32(j), ready)
		}
	}
}

// settle closes a column, and appends to ready the equations that this leaves with one open.
func (d *deriver) settle(j int32, ready []int32) []int32 {
	d.open[j] = false
	for _, i := range d.rowsOf[j] {
		if d.waiting[i]--; d.waiting[i] == 1 {
			ready = append(ready, i)
		}
	}
	return ready
}

// solve sets the one open column of an equation, if it is linear there.
func (d *deriver) solve(i int) (column int32, ok bool) {
	index, value := d.p.Rows.Row(i)
	k := slices.IndexFunc(index, func(j int32) bool { return d.open[j] })
	if k < 0 {
		return 0, false
	}
	row := problem.Objective{Index: index, Value: value, Nonlinear: d.p.RowExpr(i)}
	j := index[k]
	v := d.x[j] + (d.p.RowLower[i]-verify.Value(d.p, row, d.x))/value[k]
	if !(math.Abs(v) < largestDerived) {
		return 0, false
	}
	d.x[j] = min(max(v, d.p.Lower[j]), d.p.Upper[j])
	return j, true
}
