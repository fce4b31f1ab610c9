// Package jump looks for a feasible point of a mixed-integer linear problem by
// local search, with no relaxation.
//
// As in Feasibility Jump (Luteberget and Sartor, 2023), it moves one column at
// a time to lower a weighted sum of the rows' violations, and at a local
// minimum raises the weights of the rows that are still broken. The moves that
// it tries are those that just mend a broken row.
package jump

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/amlet-lang/amlet/compile/problem"
)

const (
	// feasibility is how far a row may be missed, relative to its largest entry up to 1.
	feasibility = 1e-7
	// A step tries up to sampledColumns columns in each of sampledRows broken rows.
	sampledRows    = 3
	sampledColumns = 12
	// tabuSteps is the least time for which a column stays where it has been put.
	tabuSteps = 3
	// costWeight lets the objective break ties.
	costWeight = 1e-3
	// pollSteps is how often the context is asked.
	pollSteps = 256
)

type row struct {
	activity, lower, upper float64
	tolerance              float64
	// weight counts a unit of violation; it rises by unit, the inverse of the largest entry.
	weight, unit float64
	place        int // in broken, or -1
}

func (r *row) violation(activity float64) float64 {
	if over := activity - r.upper; over > r.tolerance {
		return over
	}
	if under := r.lower - activity; under > r.tolerance {
		return under
	}
	return 0
}

type search struct {
	p       *problem.Problem
	columns problem.Matrix
	cost    []float64 // scaled
	x       []float64
	rows    []row
	broken  []int32
	frozen  []int // by column: the step until which it may not move
	random  *rand.Rand
	step    int
	work    int64
}

// Search returns a feasible point of p, or nil if it finds none within the given
// work, and the work that it has done. It begins at start, which may be nil.
// The bounds of the integers must be whole.
func Search(ctx context.Context, p *problem.Problem, start []float64, work int64) ([]float64, int64) {
	s := newSearch(p, start)
	for ; len(s.broken) > 0; s.step++ {
		if s.work > work || s.step%pollSteps == 0 && ctx.Err() != nil {
			return nil, s.work
		}
		s.improve()
	}
	s.economize()
	return s.x, s.work
}

// economize moves each column, the dearest first, as far toward a lower cost as the rows allow.
func (s *search) economize() {
	order := slices.Clone(s.p.Objectives[0].Index)
	slices.SortStableFunc(order, func(i, j int32) int { return cmp.Compare(math.Abs(s.cost[j]), math.Abs(s.cost[i])) })
	for _, j := range order {
		sign := -math.Copysign(1, s.cost[j])
		room := max(sign*(s.p.Upper[j]-s.x[j]), sign*(s.p.Lower[j]-s.x[j]))
		rows, value := s.columns.Row(int(j))
		for k, i := range rows {
			r, rate := &s.rows[i], sign*value[k]
			room = min(room, max((r.upper-r.activity)/rate, (r.lower-r.activity)/rate))
		}
		if s.p.Integer[j] {
			room = math.Floor(room)
		}
		if room > 0 && !math.IsInf(room, 1) {
			s.move(j, min(max(s.x[j]+sign*room, s.p.Lower[j]), s.p.Upper[j]))
		}
	}
	s.work += int64(2*len(s.p.Rows.Index) + 20*len(order))
}

func newSearch(p *problem.Problem, start []float64) *search {
	n := p.NumColumns()
	s := &search{
		p: p, columns: p.Rows.Transpose(n), cost: make([]float64, n), x: make([]float64, n),
		rows: make([]row, p.NumRows()), frozen: make([]int, n), random: rand.New(rand.NewPCG(1, 2)),
		work: int64(4 * len(p.Rows.Index)),
	}
	o, largest := &p.Objectives[0], math.SmallestNonzeroFloat64
	for _, c := range o.Value {
		largest = max(largest, math.Abs(c))
	}
	for k, j := range o.Index {
		s.cost[j] = costWeight * (o.Value[k] / largest)
	}
	copy(s.x, start)
	for j, v := range s.x {
		if p.Integer[j] {
			v = math.Round(v)
		}
		s.x[j] = min(max(v, p.Lower[j]), p.Upper[j])
	}
	for i := range s.rows {
		r := &s.rows[i]
		*r = row{lower: p.RowLower[i], upper: p.RowUpper[i], place: -1}
		largest := feasibility
		index, value := p.Rows.Row(i)
		for k, j := range index {
			r.activity += value[k] * s.x[j]
			largest = max(largest, math.Abs(value[k]))
		}
		r.weight, r.unit, r.tolerance = 1/largest, 1/largest, feasibility*min(largest, 1)
		s.file(int32(i))
	}
	return s
}

// improve makes the best of a sample of moves, or raises weights if none helps.
func (s *search) improve() {
	column, target, best := int32(-1), 0.0, 0.0
	for range min(sampledRows, len(s.broken)) {
		i := s.broken[s.random.IntN(len(s.broken))]
		r := &s.rows[i]
		need := min(max(r.activity, r.lower), r.upper) - r.activity
		index, value := s.p.Rows.Row(int(i))
		first := s.random.IntN(len(index) + 1)
		for count := range min(sampledColumns, len(index)) {
			k := (first + count) % len(index)
			j, shift := index[k], need/value[k]
			if s.p.Integer[j] {
				shift = math.Copysign(math.Ceil(math.Abs(shift)-feasibility), shift)
			}
			to := min(max(s.x[j]+shift, s.p.Lower[j]), s.p.Upper[j])
			if to == s.x[j] || s.frozen[j] > s.step {
				continue
			}
			if gain := s.gain(j, to-s.x[j]); gain > best {
				column, target, best = j, to, gain
			}
		}
		s.work += 4 * sampledColumns
	}
	if column >= 0 {
		s.move(column, target)
		return
	}
	for _, i := range s.broken {
		s.rows[i].weight += s.rows[i].unit
	}
	s.work += int64(len(s.broken))
}

// gain returns how much shifting column j would lower the weighted violation.
func (s *search) gain(j int32, shift float64) float64 {
	gain := -s.cost[j] * math.Copysign(1, shift)
	rows, value := s.columns.Row(int(j))
	for k, i := range rows {
		r := &s.rows[i]
		gain += r.weight * (r.violation(r.activity) - r.violation(r.activity+shift*value[k]))
	}
	s.work += int64(3 * len(rows))
	return gain
}

func (s *search) move(j int32, to float64) {
	rows, value := s.columns.Row(int(j))
	for k, i := range rows {
		s.rows[i].activity += (to - s.x[j]) * value[k]
		s.file(i)
	}
	s.x[j], s.frozen[j] = to, s.step+tabuSteps+s.random.IntN(tabuSteps)
	s.work += int64(3 * len(rows))
}

// file puts row i on the list of broken rows, or takes it off.
func (s *search) file(i int32) {
	r := &s.rows[i]
	switch broken := r.violation(r.activity) > 0; {
	case broken && r.place < 0:
		r.place, s.broken = len(s.broken), append(s.broken, i)
	case !broken && r.place >= 0:
		last := s.broken[len(s.broken)-1]
		s.broken[r.place], s.rows[last].place = last, r.place
		r.place, s.broken = -1, s.broken[:len(s.broken)-1]
	}
}
