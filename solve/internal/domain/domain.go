// Package domain keeps the bounds of a mixed-integer problem through a search.
// It deduces tighter bounds from the rows, takes changes back, and learns from
// each dead end a nogood that keeps the search out of others like it.
//
// All that it deduces holds for every feasible point in the box whose objective
// is below the cutoff. The method is that of Achterberg, "Constraint Integer
// Programming" (2007), chapters 7 and 11.
package domain

import (
	"math"
	"slices"

	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/solve/internal/tree"
)

// reason says why a bound changed: the index of a row, a decision, or a nogood.
type reason int32

const (
	decided     reason = -1
	firstNogood reason = -2 // nogood k is firstNogood - k
)

// step is an entry of the trail.
type step struct {
	side       side
	reason     reason
	previous   int32 // the step before on the same side, or -1
	decision   int32 // the last decision at or before this step
	old, value float64
}

// activity is the state of one inequality. It is updated as bounds change, so
// it may drift: it says where to look, and deductions use a fresh sum.
type activity struct {
	slack    float64 // the limit less the finite part of the least activity
	reach    float32 // the largest of any term
	infinite int32   // how many terms have no least value
}

// Domain is a box that shrinks by decisions and deductions, and grows back.
type Domain struct {
	// Lower and Upper are the box. They change only through the methods.
	Lower, Upper []float64
	// RootLower and RootUpper are the box as of the last [Domain.Commit].
	RootLower, RootUpper []float64
	// Coarse saves work: a continuous column is then either fixed or left as it is.
	Coarse bool
	// Work counts the entries touched.
	Work int64

	*rows
	constant   float64
	limits     []float64
	activities []activity
	queue      []int32
	queued     []bool

	trail   []step
	latest  []int32 // by side: the last step, or -1
	touched []int32
	isDirty []bool

	failure failure
	nogoods
	analysis
}

// failure is the dead end that the box is in, if any.
type failure struct {
	failed bool
	reason reason // the row or nogood that cannot hold, or decided
}

// New returns the box of p, in which the marked columns are whole. It is not yet propagated.
func New(p *problem.Problem, integer []bool) *Domain {
	n := p.NumColumns()
	d := &Domain{
		Lower: slices.Clone(p.Lower), Upper: slices.Clone(p.Upper),
		RootLower: slices.Clone(p.Lower), RootUpper: slices.Clone(p.Upper),
		constant: p.Objectives[0].Constant,
		latest:   slices.Repeat([]int32{-1}, 2*n), isDirty: make([]bool, n),
	}
	d.rows, d.limits = newRows(p, integer)
	d.activities, d.queued = make([]activity, len(d.limits)), make([]bool, len(d.limits))
	for i, terms := range d.terms {
		if len(terms) > 0 {
			d.activities[i].reach = terms[0].reach
		}
		d.refresh(int32(i))
		d.enqueue(int32(i))
	}
	return d
}

// Clone returns a domain with the root box of d and its nogoods.
func (d *Domain) Clone() *Domain {
	c := &Domain{
		Lower: slices.Clone(d.RootLower), Upper: slices.Clone(d.RootUpper),
		RootLower: slices.Clone(d.RootLower), RootUpper: slices.Clone(d.RootUpper),
		rows: d.rows, constant: d.constant, limits: slices.Clone(d.limits),
		activities: slices.Clone(d.activities), queued: make([]bool, len(d.queued)),
		latest: slices.Repeat([]int32{-1}, len(d.latest)), isDirty: make([]bool, len(d.isDirty)),
	}
	for i := range c.terms {
		c.refresh(int32(i))
	}
	for _, g := range d.list {
		c.Forbid(g.changes)
	}
	return c
}

// Fixed reports whether column j has one value left.
func (d *Domain) Fixed(j int32) bool { return d.Lower[j] == d.Upper[j] }

// Locks returns how many rows may break as column j falls, and as it rises.
func (d *Domain) Locks(j int32) (down, up int) {
	count := func(uses []use) int {
		if len(uses) > 0 && uses[0].row == objectiveRow {
			return len(uses) - 1
		}
		return len(uses)
	}
	return count(d.usesOf(sideOf(j, true))), count(d.usesOf(sideOf(j, false)))
}

// SetCutoff asks for an objective of at most the given value, which may only fall.
func (d *Domain) SetCutoff(cutoff float64) {
	if limit := cutoff - d.constant; limit < d.limits[objectiveRow] {
		d.limits[objectiveRow] = limit
		d.refresh(objectiveRow)
	}
	d.enqueue(objectiveRow)
}

// Mark returns a name for the present box, for [Domain.Backtrack]. It is the
// number of changes since the root.
func (d *Domain) Mark() int { return len(d.trail) }

// Change returns the change that followed the given mark.
func (d *Domain) Change(mark int) tree.Change {
	s := &d.trail[mark]
	return tree.Change{Column: s.side.column(), Upper: s.side.upper(), Value: s.value}
}

// Holds reports whether the box already lies within the changed bound.
func (d *Domain) Holds(c tree.Change) bool {
	if c.Upper {
		return d.Upper[c.Column] <= c.Value
	}
	return d.Lower[c.Column] >= c.Value
}

// excludes reports whether the box lies wholly outside the changed bound.
func (d *Domain) excludes(c tree.Change) bool {
	if c.Upper {
		return d.Lower[c.Column] > c.Value
	}
	return d.Upper[c.Column] < c.Value
}

// Decide tightens a bound. If that empties the box, the next propagation fails.
func (d *Domain) Decide(c tree.Change) {
	switch {
	case d.failure.failed || d.Holds(c):
	case d.excludes(c):
		d.failure = failure{true, decided}
	default:
		d.push(sideOf(c.Column, c.Upper), c.Value, decided)
	}
}

// Fix decides both bounds of column j.
func (d *Domain) Fix(j int32, value float64) {
	d.Decide(tree.Change{Column: j, Value: value})
	d.Decide(tree.Change{Column: j, Upper: true, Value: value})
}

// Backtrack brings back the box of a mark.
func (d *Domain) Backtrack(mark int) {
	for k := len(d.trail) - 1; k >= mark; k-- {
		s := &d.trail[k]
		d.latest[s.side] = s.previous
		d.move(s.side, s.value, s.old, false)
	}
	d.trail, d.failure = d.trail[:mark], failure{}
	d.watched = min(d.watched, mark)
	d.clearQueue(0)
}

// Commit makes the present box the root, whose mark is 0.
func (d *Domain) Commit() {
	for _, s := range d.trail {
		j := s.side.column()
		d.RootLower[j], d.RootUpper[j], d.latest[s.side] = d.Lower[j], d.Upper[j], -1
	}
	d.trail, d.watched = d.trail[:0], 0
}

// Touched returns the columns whose bounds may have changed since the last
// call. The slice is valid until the next change.
func (d *Domain) Touched() []int32 {
	touched := d.touched
	for _, j := range touched {
		d.isDirty[j] = false
	}
	d.touched = d.touched[:0]
	return touched
}

func (d *Domain) bound(s side) float64 {
	if s.upper() {
		return d.Upper[s.column()]
	}
	return d.Lower[s.column()]
}

func (d *Domain) push(s side, value float64, why reason) {
	at := int32(len(d.trail))
	decision := at
	if why != decided && at > 0 {
		decision = d.trail[at-1].decision
	}
	old := d.bound(s)
	d.trail = append(d.trail, step{s, why, d.latest[s], decision, old, value})
	d.latest[s] = at
	d.move(s, old, value, true)
}

// move changes a bound and the activities that depend on it.
func (d *Domain) move(s side, from, to float64, tighter bool) {
	j := s.column()
	if s.upper() {
		d.Upper[j] = to
	} else {
		d.Lower[j] = to
	}
	if !d.isDirty[j] {
		d.isDirty[j], d.touched = true, append(d.touched, j)
	}
	delta, infinite := to-from, int32(0)
	if math.IsInf(from, 0) {
		delta, infinite = to, -1
	} else if math.IsInf(to, 0) {
		delta, infinite = -from, 1
	}
	uses := d.usesOf(s)
	d.Work += int64(len(uses)) + 8
	for _, u := range uses {
		a := &d.activities[u.row]
		a.slack -= u.value * delta
		a.infinite += infinite
		if tighter && a.slack < float64(a.reach) && a.infinite <= 1 {
			d.enqueue(u.row)
		}
	}
}

func (d *Domain) enqueue(i int32) {
	if !d.queued[i] {
		d.queued[i], d.queue = true, append(d.queue, i)
	}
}

func (d *Domain) clearQueue(from int) {
	for _, i := range d.queue[from:] {
		d.queued[i] = false
	}
	d.queue = d.queue[:0]
}
