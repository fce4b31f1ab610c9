package domain

import (
	"cmp"
	"math"
	"slices"

	"github.com/amlet-lang/amlet/compile/problem"
)

// side names one bound of one column: 2j for the lower and 2j+1 for the upper.
type side int32

func sideOf(column int32, upper bool) side {
	if upper {
		return side(2*column + 1)
	}
	return side(2 * column)
}

func (s side) column() int32 { return int32(s >> 1) }
func (s side) upper() bool   { return s&1 == 1 }

// term is an entry of an inequality.
type term struct {
	side  side    // the bound at which the term is least
	reach float32 // at least the term's range over the first box
	value float64
}

// use is an inequality whose least activity depends on some bound.
type use struct {
	row   int32
	value float64
}

// rows holds a problem as inequalities terms·x <= limit, the first of which
// is the objective. It never changes, so the clones of a Domain share it.
type rows struct {
	integer   []bool
	terms     [][]term // by falling reach
	tolerance []float64
	useStart  []int32 // by side
	uses      []use
}

const objectiveRow = 0

// newRows returns the inequalities of p and their limits.
func newRows(p *problem.Problem, integer []bool) (*rows, []float64) {
	r := &rows{integer: integer, useStart: make([]int32, 2*p.NumColumns()+2)}
	objective := p.Objectives[0]
	size := len(objective.Index)
	for i := range p.NumRows() {
		for _, limit := range [2]float64{p.RowLower[i], p.RowUpper[i]} {
			if !math.IsInf(limit, 0) {
				size += p.Rows.Start[i+1] - p.Rows.Start[i]
			}
		}
	}
	all := make([]term, 0, size)
	var limits []float64
	add := func(index []int32, value []float64, sign, limit float64) {
		from, largest := len(all), 0.0
		for k, j := range index {
			if a := sign * value[k]; a != 0 {
				reach := math.Abs(a) * (p.Upper[j] - p.Lower[j])
				all = append(all, term{sideOf(j, a < 0), float32(reach * (1 + 1e-6)), a})
				r.useStart[sideOf(j, a < 0)+2]++
				largest = max(largest, math.Abs(a))
			}
		}
		slices.SortFunc(all[from:], func(a, b term) int { return cmp.Compare(b.reach, a.reach) })
		r.terms, r.tolerance = append(r.terms, all[from:]), append(r.tolerance, feasibility*min(1, largest))
		limits = append(limits, limit)
	}
	add(objective.Index, objective.Value, 1, math.Inf(1))
	r.tolerance[objectiveRow] = 0
	for i := range p.NumRows() {
		index, value := p.Rows.Row(i)
		if !math.IsInf(p.RowUpper[i], 0) {
			add(index, value, 1, p.RowUpper[i])
		}
		if !math.IsInf(p.RowLower[i], 0) {
			add(index, value, -1, -p.RowLower[i])
		}
	}
	for s := 2; s < len(r.useStart); s++ {
		r.useStart[s] += r.useStart[s-1]
	}
	r.uses = make([]use, len(all))
	for i, terms := range r.terms {
		for _, t := range terms {
			r.uses[r.useStart[t.side+1]] = use{int32(i), t.value}
			r.useStart[t.side+1]++
		}
	}
	return r, limits
}

func (r *rows) usesOf(s side) []use { return r.uses[r.useStart[s]:r.useStart[s+1]] }
