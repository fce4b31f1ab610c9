package domain

import (
	"cmp"
	"slices"

	"github.com/amlet-lang/amlet/solve/internal/tree"
)

// nogood is a set of changes to integer columns that cannot all hold. Two of
// them that do not hold are watched (Moskewicz et al., "Chaff", 2001), so that
// most changes of bounds need not look at it.
type nogood struct {
	changes []tree.Change // shared between domains
	watched [2]int32
	used    int64 // the value of Work when it last deduced something
}

type nogoods struct {
	list    []nogood
	watches [][]int32 // by side
	fresh   int       // the nogoods from here on have no watches yet
	watched int       // the steps of the trail up to here have been shown to the watches
	// Hits counts the failed propagations in which a nogood has had a part.
	Hits int
	// WatchWork is the part of the work that the nogoods have taken.
	WatchWork int64
	refuted   bool // in the propagation under way
}

// Opposite returns the change to an integer column that holds exactly when c does not.
func Opposite(c tree.Change) tree.Change {
	if c.Upper {
		return tree.Change{Column: c.Column, Value: c.Value + 1}
	}
	return tree.Change{Column: c.Column, Upper: true, Value: c.Value - 1}
}

// Forbid adds a nogood of two or more changes, and keeps the slice.
func (d *Domain) Forbid(changes []tree.Change) {
	if d.watches == nil {
		d.watches = make([][]int32, len(d.latest))
	}
	d.list = append(d.list, nogood{changes: changes, used: d.Work})
}

// Nogoods returns how many nogoods there are.
func (d *Domain) Nogoods() int { return len(d.list) }

// Forget drops the half of the nogoods that have gone unused for longest. The
// box must stand at its root, so that none is the reason for a change.
func (d *Domain) Forget() {
	slices.SortStableFunc(d.list, func(a, b nogood) int { return cmp.Compare(b.used, a.used) })
	clear(d.list[len(d.list)/2:])
	d.list, d.fresh = d.list[:len(d.list)/2], 0
	for s := range d.watches {
		d.watches[s] = d.watches[s][:0]
	}
}

// checkFresh watches each new nogood at the two changes that would be undone
// first, and deduces what follows from it.
func (d *Domain) checkFresh() {
	for ; d.fresh < len(d.list) && !d.failure.failed; d.fresh++ {
		g := &d.list[d.fresh]
		ages := [2]int32{-2, -2}
		for k, c := range g.changes {
			age := int32(len(d.trail))
			if d.Holds(c) {
				age = d.latest[sideOf(c.Column, c.Upper)]
			}
			if age > ages[0] {
				ages, g.watched = [2]int32{age, ages[0]}, [2]int32{int32(k), g.watched[0]}
			} else if age > ages[1] {
				ages[1], g.watched[1] = age, int32(k)
			}
		}
		d.Work += int64(2 * len(g.changes))
		for _, k := range g.watched {
			d.watch(g.changes[k], int32(d.fresh))
		}
		if d.Holds(g.changes[g.watched[1]]) {
			d.refute(int32(d.fresh), g.changes[g.watched[0]])
		}
	}
}

func (d *Domain) watch(c tree.Change, id int32) {
	s := sideOf(c.Column, c.Upper)
	d.watches[s] = append(d.watches[s], id)
}

// refute rules out the last change of a nogood whose others all hold.
func (d *Domain) refute(id int32, last tree.Change) {
	if d.excludes(last) {
		return
	}
	d.list[id].used = d.Work
	d.refuted = true
	if d.Holds(last) {
		d.failure = failure{true, firstNogood - reason(id)}
		return
	}
	c := Opposite(last)
	d.push(sideOf(c.Column, c.Upper), c.Value, firstNogood-reason(id))
}

// visitWatches looks at the nogoods that watch a bound that has changed.
func (d *Domain) visitWatches(s side) {
	kept, start := d.watches[s][:0], d.Work
	for _, id := range d.watches[s] {
		if d.failure.failed || !d.moveWatch(id, s) {
			kept = append(kept, id)
		}
	}
	d.watches[s] = kept
	d.WatchWork += d.Work - start
}

// moveWatch moves a nogood's watch away from side s if its change there has
// come to hold, and reports whether it did. A nogood has one change a side.
func (d *Domain) moveWatch(id int32, s side) bool {
	g := &d.list[id]
	if c := g.changes[g.watched[0]]; sideOf(c.Column, c.Upper) != s {
		g.watched[0], g.watched[1] = g.watched[1], g.watched[0]
	}
	d.Work += 6
	other := g.changes[g.watched[1]]
	if !d.Holds(g.changes[g.watched[0]]) || d.excludes(other) {
		return false
	}
	for k, c := range g.changes {
		d.Work += 2
		if !d.Holds(c) && int32(k) != g.watched[1] {
			g.watched[0] = int32(k)
			d.watch(c, id)
			return true
		}
	}
	d.refute(id, other)
	return false
}
