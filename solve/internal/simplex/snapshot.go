package simplex

import (
	"slices"

	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/solve/internal/lu"
)

// Snapshot is a saved state of a [Solver]: bounds, basis, values and edge
// weights. The zero value is ready for use, and a used one keeps its memory.
type Snapshot struct {
	state
	bounds  []interval
	changed []int32
	crossed int

	// The factors are not copied: those of owner serve if they can be rewound
	// to the given number of updates and then still bear the stamp.
	owner      *Solver
	updates    int
	stamp      int64
	updateWork int64
}

func (t *state) copyFrom(u *state) {
	t.box, t.cost = append(t.box[:0], u.box...), append(t.cost[:0], u.cost...)
	t.place, t.way = append(t.place[:0], u.place...), append(t.way[:0], u.way...)
	t.x, t.d = append(t.x[:0], u.x...), append(t.d[:0], u.d...)
	t.basis, t.slot = append(t.basis[:0], u.basis...), append(t.slot[:0], u.slot...)
	t.basics = append(t.basics[:0], u.basics...)
	t.costScale, t.dualTolerance, t.objective, t.flags = u.costScale, u.dualTolerance, u.objective, u.flags
}

// Save writes the solver's state into a snapshot.
func (s *Solver) Save(into *Snapshot) {
	if !s.staleFactors && s.factors.UpdateWork > s.factors.BuildWork {
		s.factorize() // once now, and not in each of the solves that start here
	}
	into.copyFrom(&s.state)
	into.bounds, into.changed = append(into.bounds[:0], s.bounds...), append(into.changed[:0], s.changed...)
	into.crossed, into.owner = s.crossed, s
	into.noteFactors(s)
	s.work += int64(len(s.box))
}

func (t *Snapshot) noteFactors(s *Solver) {
	t.updates, t.stamp = 0, 0
	if !s.staleFactors {
		t.updates, t.updateWork = s.factors.Updates(), s.factors.UpdateWork
		t.stamp = s.stamps[t.updates]
	}
}

// Restore brings back a saved state, bounds included. The rows and the costs
// must be the same as when it was saved.
func (s *Solver) Restore(from *Snapshot) {
	staleMatrix := s.staleMatrix
	s.copyFrom(&from.state)
	copy(s.bounds, from.bounds)
	s.changed, s.crossed = append(s.changed[:0], from.changed...), from.crossed
	s.answer.forget()
	s.leaving.valid = false
	s.work += int64(2 * len(s.box))
	if s.staleMatrix = staleMatrix; staleMatrix || from.staleFactors {
		s.staleFactors, s.stalePrimal, s.staleDual = true, true, true
		return
	}
	for j, way := range s.way[:s.n] {
		if (way != 0) != s.priced[j] {
			s.setPriced(j, way != 0)
		}
	}
	if from.owner == s && from.updates < len(s.stamps) && s.stamps[from.updates] == from.stamp {
		s.factors.Rewind(from.updates)
		s.factors.UpdateWork, s.stamps = from.updateWork, s.stamps[:from.updates+1]
		return
	}
	s.factorize()
	if from.owner == s && slices.Equal(s.basis, from.basis) {
		from.noteFactors(s)
	}
}

// Clone returns a solver that stands where s does and shares nothing with it.
func (s *Solver) Clone() *Solver {
	t := &Solver{
		model: s.model, changed: slices.Clone(s.changed),
		careful: s.careful, threshold: s.threshold, toleranceFloor: s.toleranceFloor,
		iterations: s.iterations, work: s.Work(), seed: s.seed,
		byRow: make([]float64, s.m), byColumn: make([]float64, s.n),
	}
	t.copyFrom(&s.state)
	t.given = problem.Matrix{Start: slices.Clone(s.given.Start), Index: slices.Clone(s.given.Index), Value: slices.Clone(s.given.Value)}
	t.bounds, t.costs = slices.Clone(s.bounds), slices.Clone(s.costs)
	t.scale, t.tolerance = slices.Clone(s.scale), slices.Clone(s.tolerance)
	t.pricedEnd, t.priced = slices.Clone(s.pricedEnd), slices.Clone(s.priced)
	t.columns, t.rows = lu.Matrix{}, lu.Matrix{}
	t.columns.CopyFrom(&s.columns)
	t.rows.CopyFrom(&s.rows)
	if !t.staleFactors {
		t.factorize()
	}
	return t
}
