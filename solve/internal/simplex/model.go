package simplex

import (
	"math"

	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/solve/internal/engine"
	"github.com/amlet-lang/amlet/solve/internal/lu"
)

// Load copies the bounds, the rows and the first objective of p, to be
// minimized, and starts from the basis of all row activities. It ignores
// integer marks and nonlinear parts, and reuses the solver's memory.
func (s *Solver) Load(p *problem.Problem) {
	n, m := p.NumColumns(), p.NumRows()
	s.n, s.m, s.crossed = n, m, 0
	s.given.Start = append(s.given.Start[:0], p.Rows.Start...)
	s.given.Index = append(s.given.Index[:0], p.Rows.Index...)
	s.given.Value = append(s.given.Value[:0], p.Rows.Value...)
	s.bounds = lu.Sized(s.bounds, n+m)
	for j := range n {
		s.bounds[j] = interval{p.Lower[j], p.Upper[j]}
	}
	for i := range m {
		s.bounds[n+i] = interval{p.RowLower[i], p.RowUpper[i]}
	}
	s.costs, s.constant = lu.Zeroed(s.costs, n), 0
	if len(p.Objectives) > 0 {
		o := &p.Objectives[0]
		s.constant = o.Constant
		for k, j := range o.Index {
			s.costs[j] += o.Value[k]
		}
	}
	s.iterations, s.work, s.seed = 0, 0, 0
	s.factors.Reset()
	s.resetAccuracy()
	s.resetState()
	s.chooseScales()
	for v, b := range s.bounds {
		s.crossed += b.crossed()
		s.box[v] = s.scaledBounds(v)
	}
	for j := range n {
		s.place[j] = s.box[j].nearZero()
	}
	for i := range m {
		s.place[n+i], s.basis[i], s.slot[n+i], s.basics[i] = engine.Basic, int32(n+i), int32(i), basic{weight: 1}
	}
}

func (s *Solver) resetState() {
	size := s.n + s.m
	s.scale, s.tolerance, s.box = lu.Sized(s.scale, size), lu.Sized(s.tolerance, size), lu.Sized(s.box, size)
	s.cost, s.x, s.d, s.way = lu.Zeroed(s.cost, size), lu.Zeroed(s.x, size), lu.Zeroed(s.d, size), lu.Zeroed(s.way, size)
	s.place, s.slot = lu.Sized(s.place, size), lu.Sized(s.slot, size)
	s.basis, s.basics = lu.Sized(s.basis, s.m), lu.Sized(s.basics, s.m)
	s.changed = s.changed[:0]
	s.objective, s.costScale = 0, 1
	s.flags = flags{staleCosts: true, drift: driftLimit}
	s.rowsChanged()
}

func (s *Solver) rowsChanged() {
	s.staleMatrix, s.staleFactors, s.stalePrimal, s.staleDual = true, true, true, true
	s.answer.forget()
}

// crossed returns 1 if no number lies in b, else 0.
func (b interval) crossed() int {
	if b.lower > b.upper || b.lower > math.MaxFloat64 || b.upper < -math.MaxFloat64 {
		return 1
	}
	return 0
}

func (b interval) hasLower() bool { return b.lower >= -math.MaxFloat64 }
func (b interval) hasUpper() bool { return b.upper <= math.MaxFloat64 }

// nearZero returns the bound that is nearer to zero.
func (b interval) nearZero() engine.Place {
	if math.Abs(b.upper) < math.Abs(b.lower) {
		return engine.AtUpper
	}
	return engine.AtLower
}

func (s *Solver) scaledBounds(v int) interval {
	b, inverse := s.bounds[v], 1/s.scale[v]
	return interval{b.lower * inverse, b.upper * inverse}
}

// Bounds returns the bounds of a variable.
func (s *Solver) Bounds(v int) (lower, upper float64) { return s.bounds[v].lower, s.bounds[v].upper }

// SetBounds changes the bounds of a variable, from the next solve on.
func (s *Solver) SetBounds(v int, lower, upper float64) {
	if b := (interval{lower, upper}); b != s.bounds[v] {
		s.crossed += b.crossed() - s.bounds[v].crossed()
		s.bounds[v] = b
		if len(s.changed) > 2*len(s.bounds) {
			s.changed, s.boundsShifted = s.changed[:0], true
		}
		s.changed = append(s.changed, int32(v))
	}
}

// Cost returns the cost of a column.
func (s *Solver) Cost(j int) float64 { return s.costs[j] }

// SetCost changes the cost of a column, from the next solve on.
func (s *Solver) SetCost(j int, c float64) {
	if s.costs[j] != c {
		s.costs[j], s.staleCosts = c, true
	}
}

// Row returns the entries of a row, as they were given.
func (s *Solver) Row(i int) (index []int32, value []float64) { return s.given.Row(i) }

// AddRow appends a row, whose activity is basic, and returns its index.
func (s *Solver) AddRow(lower, upper float64, index []int32, value []float64) int {
	i, v := s.m, s.n+s.m
	s.m++
	s.given.Append(index, value)
	s.bounds = append(s.bounds, interval{lower, upper})
	s.crossed += s.bounds[v].crossed()
	s.scale = append(s.scale, s.rowScale(i))
	s.tolerance = append(s.tolerance, 0)
	s.box = append(s.box, s.scaledBounds(v))
	s.cost, s.x, s.d, s.way = append(s.cost, 0), append(s.x, 0), append(s.d, 0), append(s.way, 0)
	s.place, s.slot = append(s.place, engine.Basic), append(s.slot, int32(i))
	s.basis, s.basics = append(s.basis, int32(v)), append(s.basics, basic{weight: unknownWeight})
	s.rowsChanged()
	return i
}

// DeleteRows removes each row i for which drop[i] holds. The others keep their
// order. If the activities of the dropped rows are basic, the basis stays optimal.
func (s *Solver) DeleteRows(drop []bool) {
	n := s.n
	for _, v := range s.changed {
		s.boundsShifted = s.boundsShifted || int(v) >= n // its number is about to change
	}
	if s.boundsShifted {
		s.changed = s.changed[:0]
	}
	s.stashWeights()
	kept, entries := 0, 0
	for i := range s.m {
		if drop[i] {
			s.crossed -= s.bounds[n+i].crossed()
			continue
		}
		index, value := s.given.Row(i)
		s.given.Start[kept] = entries
		copy(s.given.Index[entries:], index)
		entries += copy(s.given.Value[entries:], value)
		from, to := n+i, n+kept
		s.bounds[to], s.scale[to], s.box[to] = s.bounds[from], s.scale[from], s.box[from]
		s.cost[to], s.x[to], s.d[to], s.place[to] = s.cost[from], s.x[from], s.d[from], s.place[from]
		s.stash[to] = s.stash[from]
		kept++
	}
	if kept == s.m {
		return
	}
	size := n + kept
	s.m = kept
	s.given = problem.Matrix{Start: append(s.given.Start[:kept], entries), Index: s.given.Index[:entries], Value: s.given.Value[:entries]}
	s.bounds, s.scale, s.tolerance, s.box = s.bounds[:size], s.scale[:size], s.tolerance[:size], s.box[:size]
	s.cost, s.x, s.d, s.way = s.cost[:size], s.x[:size], s.d[:size], s.way[:size]
	s.place, s.slot = s.place[:size], s.slot[:size]
	s.rowsChanged()
	s.fillSlots()
}
