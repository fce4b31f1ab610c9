package presolve

import (
	"cmp"
	"math"
	"math/bits"
	"slices"
)

// multiple is a row or a column, as scale times a vector whose first entry is 1.
type multiple struct {
	hash  uint64
	index int32
	scale float64
}

func fingerprint(index int32, entries []entry) multiple {
	first := entries[0]
	for _, e := range entries {
		if e.index < first.index {
			first = e
		}
	}
	hash, inverse := uint64(0), 1/first.value
	for _, e := range entries {
		h := (uint64(math.Float32bits(float32(e.value*inverse)))<<32 | uint64(e.index)) * 0x9e3779b97f4a7c15
		hash += (h ^ h>>29) * 0xbf58476d1ce4e5b9
	}
	return multiple{hash, index, first.value}
}

// parallel calls visit for each group, of two or more, of the n vectors that
// are multiples of one another.
func (w *work) parallel(n int, vector func(int32) []entry, visit func([]multiple)) {
	all := make([]multiple, 0, min(n, w.alive))
	for k := range int32(n) {
		if entries := vector(k); len(entries) > 0 {
			all = append(all, fingerprint(k, entries))
			w.spent += len(entries)
		}
	}
	// Sort only those that share a bucket with another.
	shift := 64 - bits.Len(uint(8*len(all)))
	counts := make([]uint8, 1<<(64-shift))
	for _, m := range all {
		counts[m.hash>>shift] = min(counts[m.hash>>shift]+1, 2)
	}
	all = slices.DeleteFunc(all, func(m multiple) bool { return counts[m.hash>>shift] < 2 })
	slices.SortFunc(all, func(a, b multiple) int { return cmp.Or(cmp.Compare(a.hash, b.hash), cmp.Compare(a.index, b.index)) })
	for len(all) > 0 && !w.halted() {
		end := 1
		for end < len(all) && all[end].hash == all[0].hash {
			end++
		}
		if end > 1 {
			if group := w.keepParallel(all[:end], vector); len(group) > 1 {
				visit(group)
			}
		}
		all = all[end:]
	}
}

// keepParallel returns those that truly are multiples of the first.
func (w *work) keepParallel(group []multiple, vector func(int32) []entry) []multiple {
	first := vector(group[0].index)
	for _, e := range first {
		w.dense[e.index] = e.value / group[0].scale
	}
	group = slices.DeleteFunc(group, func(m multiple) bool {
		entries := vector(m.index)
		return len(entries) != len(first) ||
			slices.ContainsFunc(entries, func(e entry) bool { return difference(e.value/m.scale, w.dense[e.index]) != 0 })
	})
	for _, e := range first {
		w.dense[e.index] = 0
	}
	return group
}

// mergeRows keeps one of each group of parallel rows, with the bounds of all.
// It keeps the largest, so that a small violation of it is small in the others.
func (w *work) mergeRows() {
	w.parallel(len(w.rows), func(i int32) []entry { return w.rows[i].entries }, func(group []multiple) {
		kept := slices.MaxFunc(group, func(a, b multiple) int { return cmp.Compare(math.Abs(a.scale), math.Abs(b.scale)) })
		for _, m := range group {
			if m.index != kept.index {
				w.mergeRow(kept.index, m.index, m.scale/kept.scale)
			}
		}
	})
}

// mergeRow removes row k, which is ratio times row i.
func (w *work) mergeRow(i, k int32, ratio float64) {
	r, other := &w.rows[i], &w.rows[k]
	b := other.over(ratio)
	if gap := max(b.lower-r.upper, r.lower-b.upper); gap > 0 {
		near := r.clamp(b.lower)
		if gap > r.slack(feasibility, near)+other.slack(feasibility, near*ratio)/math.Abs(ratio) {
			w.infeasible = true
			return
		}
	}
	b = interval{r.clamp(b.lower), r.clamp(b.upper)}
	if step := (&mergedRow{kept: i, row: k, ratio: ratio, lower: b.lower > r.lower, upper: b.upper < r.upper}); !w.mixed {
		w.history = append(w.history, step)
	}
	r.moved = max(r.moved, other.moved/math.Abs(ratio))
	w.removeRow(k)
	w.setRowBounds(i, b)
}

// mergeColumns looks at each group of parallel columns in order of their cost
// per unit. It fixes those that another can stand in for, and adds up those
// that cost the same.
func (w *work) mergeColumns() {
	w.parallel(len(w.columns), func(j int32) []entry { return w.columns[j].entries }, func(group []multiple) {
		slices.SortStableFunc(group, func(a, b multiple) int { return cmp.Compare(w.unitCost(a), w.unitCost(b)) })
		w.fixOutbid(group, 1)
		slices.Reverse(group)
		w.fixOutbid(group, -1)
		group = slices.DeleteFunc(group, func(m multiple) bool { return w.columns[m.index].gone })
		for k := 1; k < len(group); k++ {
			if a, b := group[k-1], group[k]; difference(w.unitCost(a), w.unitCost(b)) == 0 && w.mergeColumn(a.index, b.index, b.scale/a.scale) {
				group[k] = a
			}
		}
	})
}

func (w *work) unitCost(m multiple) float64 { return w.columns[m.index].cost / m.scale }

// fixOutbid finds the first of the group that can always move further in the
// direction way, and fixes the later ones at their opposite end.
func (w *work) fixOutbid(group []multiple, way float64) {
	var best *multiple
	for k := range group {
		m := &group[k]
		c := &w.columns[m.index]
		switch {
		case c.gone:
		case best != nil && w.replaces(*best, *m):
			w.fixAtEnd(m.index, -way*m.scale)
		case best == nil && (math.IsInf(c.end(way*m.scale), 0) || way*m.scale > 0 && w.excludesTwin(c)):
			best = m
		}
	}
}

// replaces reports whether column a, which is endless or a binary that excludes
// its twins, can take over any amount of the parallel column b.
func (w *work) replaces(a, b multiple) bool {
	first, second := &w.columns[a.index], &w.columns[b.index]
	if first.isBinary() {
		return second.isBinary() && a.scale == b.scale
	}
	return !first.integer || second.integer && isWhole(b.scale/a.scale)
}

// excludesTwin reports whether c is a binary that cannot be 1 together with a copy of itself.
func (w *work) excludesTwin(c *column) bool {
	return c.isBinary() && slices.ContainsFunc(c.entries, func(e entry) bool { return w.rows[e.index].excludes(e.value, e.value) })
}

// mergeColumn lets column j stand for itself plus ratio times column k.
func (w *work) mergeColumn(j, k int32, ratio float64) bool {
	c, other := &w.columns[j], &w.columns[k]
	if c.integer != other.integer || c.integer && math.Abs(ratio) != 1 || math.Abs(ratio) < pivotFloor || math.Abs(ratio) > 1/pivotFloor {
		return false
	}
	w.history = append(w.history, &mergedColumn{kept: j, column: k, ratio: ratio, keptBounds: c.interval, bounds: other.interval})
	w.removeColumn(k)
	c.implied = c.implied && other.implied
	w.setBounds(j, c.minus(other.times(-ratio)))
	return true
}
