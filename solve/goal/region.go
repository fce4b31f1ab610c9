package goal

import (
	"math"
	"slices"
)

// region is the part of the objective space where points of the front may still
// lie. It is a union of boxes, each the set of points strictly below a corner
// in every coordinate (Klamroth, Lacour and Vanderpooten 2015). No box lies
// inside another, and none is known to be empty.
type region struct {
	floor []float64
	boxes []*box
	facts []fact
}

type box struct {
	corner []float64
	// volume is that of the box's shadow: the box without its first coordinate.
	volume float64
}

// fact says that, of the points below a corner in all coordinates but the first,
// none has a first coordinate below least. One solve thus settles every box
// under that corner (Tamby and Vanderpooten 2021).
type fact struct {
	corner []float64
	least  float64
}

func newRegion(floor, ceiling []float64) *region {
	g := &region{floor: floor}
	g.add(ceiling)
	return g
}

// within reports whether a <= b in every coordinate.
func within(a, b []float64) bool {
	for k := range a {
		if a[k] > b[k] {
			return false
		}
	}
	return true
}

// below reports whether a < b in every coordinate.
func below(a, b []float64) bool {
	for k := range a {
		if a[k] >= b[k] {
			return false
		}
	}
	return true
}

func (f fact) settles(corner []float64) bool {
	return corner[0] <= f.least && within(corner[1:], f.corner[1:])
}

// empty reports whether the box below a corner is known to hold no point.
func (g *region) empty(corner []float64) bool {
	return !below(g.floor[1:], corner[1:]) || slices.ContainsFunc(g.facts, func(f fact) bool { return f.settles(corner) })
}

// add adds the box below a corner, unless it is empty or inside another.
func (g *region) add(corner []float64) {
	if g.empty(corner) || slices.ContainsFunc(g.boxes, func(b *box) bool { return within(corner, b.corner) }) {
		return
	}
	g.boxes = slices.DeleteFunc(g.boxes, func(b *box) bool { return within(b.corner, corner) })
	b := &box{corner: corner, volume: 1}
	for k := 1; k < len(corner); k++ {
		b.volume *= min(corner[k]-g.floor[k], math.MaxInt64)
	}
	g.boxes = append(g.boxes, b)
}

// learn drops the boxes that a fact settles.
func (g *region) learn(f fact) {
	g.facts = append(g.facts, f)
	g.boxes = slices.DeleteFunc(g.boxes, func(b *box) bool { return f.settles(b.corner) })
}

// exclude removes a point and all that it dominates. Each box that holds the
// point splits into one for each coordinate in which a point can do better.
func (g *region) exclude(point []float64) {
	var split [][]float64
	g.boxes = slices.DeleteFunc(g.boxes, func(b *box) bool {
		holds := below(point, b.corner)
		if holds {
			split = append(split, b.corner)
		}
		return holds
	})
	for _, corner := range split {
		for k := range corner {
			part := slices.Clone(corner)
			part[k] = point[k]
			g.add(part)
		}
	}
}

// giveUp drops, unsearched, the boxes that a solve below a corner would have
// settled, and keeps their parts below a cut in the last coordinate.
func (g *region) giveUp(corner []float64, cut float64) {
	var parts [][]float64
	last := len(corner) - 1
	g.boxes = slices.DeleteFunc(g.boxes, func(b *box) bool {
		lost := b.corner[last] > cut && within(b.corner[1:], corner[1:])
		if lost {
			parts = append(parts, append(slices.Clone(b.corner[:last]), cut))
		}
		return lost
	})
	for _, part := range parts {
		g.add(part)
	}
}
