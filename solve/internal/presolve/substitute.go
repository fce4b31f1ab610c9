package presolve

import "math"

// substitute solves row i, held at rhs, for column j, and removes both. The
// bounds of the column must follow from what remains.
func (w *work) substitute(i, j int32, rhs float64, place rowSide) {
	a := w.rows[i].entries[w.find(i, j)].value
	w.eliminate(j, equation{row: i, a: a, rhs: rhs, entries: w.removeRow(i)}, place)
}

// eliminate removes column j by an equation that is not among the rows.
func (w *work) eliminate(j int32, q equation, side rowSide) {
	c := &w.columns[j]
	step := &substitution{equation: q, column: j, side: side, cost: c.cost, integer: c.integer, down: w.removeColumn(j)}
	for _, e := range step.down {
		t := e.value / q.a
		w.rows[e.index].shift(t * q.rhs)
		for _, other := range q.entries {
			if other.index != j {
				w.addToEntry(e.index, other.index, -t*other.value)
			}
		}
	}
	w.moveCost(c.cost/q.a, q.rhs, q.entries)
	w.history = append(w.history, step)
}

// aggregatePair removes an equation of two entries with one of its columns,
// whose bounds pass to the other.
func (w *work) aggregatePair(i int32) bool {
	r := &w.rows[i]
	out, kept := r.entries[0], r.entries[1]
	can := func(out, kept entry) bool {
		c := &w.columns[out.index]
		if c.integer && !w.keepsWhole(r, out.index, out.value) {
			return false
		}
		ratio := math.Abs(out.value / kept.value)
		return ratio >= pivotFloor && (ratio <= 1/pivotFloor || !w.mixed)
	}
	ratio := math.Abs(out.value / kept.value)
	longer := len(w.columns[out.index].entries) > len(w.columns[kept.index].entries)
	if ratio < pivotShare || longer && ratio <= 1/pivotShare {
		out, kept = kept, out
	}
	if !can(out, kept) {
		if out, kept = kept, out; !can(out, kept) {
			return false
		}
	}
	lower, upper := w.narrow(kept.index, r.implies(&w.columns[kept.index], kept.value))
	if !w.mixed && (lower || upper) {
		w.history = append(w.history, &boundFromRow{
			row: i, column: kept.index, a: kept.value, lower: lower, upper: upper, partner: out.index, b: out.value,
		})
	}
	w.substitute(i, out.index, r.lower, 0)
	return true
}

func (w *work) substituteFreeColumns() {
	// Short columns first: they make the least fill.
	for _, lengths := range [][2]int{{1, 2}, {3, 3}, {4, longRow}} {
		for j := range int32(len(w.columns)) {
			if n := len(w.columns[j].entries); n >= lengths[0] && n <= lengths[1] && !w.halted() {
				w.substituteFree(j)
			}
		}
	}
}

// substituteFree eliminates column j if its rows imply its bounds, and one of
// them is an equation that is stable and makes little fill. If the column has
// one row, its cost says at which bound that row must be.
func (w *work) substituteFree(j int32) {
	c := &w.columns[j]
	best := entry{index: -1}
	for _, e := range c.entries {
		if w.rows[e.index].isPoint() || len(c.entries) == 1 && c.cost != 0 {
			best = e
		}
	}
	if best.index < 0 {
		return
	}
	if below, above := w.freedom(c); !below || !above {
		return
	}
	best.index = -1
	for _, e := range c.entries {
		r := &w.rows[e.index]
		if (r.isPoint() || len(c.entries) == 1) && (best.index < 0 || len(r.entries) < len(w.rows[best.index].entries)) && w.isPivot(j, e) {
			best = e
		}
	}
	if best.index < 0 || w.fills(j, best.index) {
		return
	}
	r := &w.rows[best.index]
	if r.isPoint() {
		w.substitute(best.index, j, r.lower, 0)
	} else if way := -c.cost * best.value; !math.IsInf(r.end(way), 0) {
		w.substitute(best.index, j, r.end(way), rowSide(math.Copysign(1, way)))
	}
}

// isPivot reports whether the row of e, an entry of column j, may be solved for that column.
func (w *work) isPivot(j int32, e entry) bool {
	r, c, a := &w.rows[e.index], &w.columns[j], math.Abs(e.value)
	if len(c.entries) > 1 && len(r.entries) > longRow {
		return false
	}
	w.spent += len(r.entries)
	across := largest(r.entries)
	stable := a >= pivotShare*across || a >= pivotShare*largest(c.entries) && (a >= pivotFloor*across || len(c.entries) == 1 && !w.mixed)
	return stable && (!c.integer || w.keepsWhole(r, j, e.value))
}

// fills reports whether solving row i for column j would add too many entries.
func (w *work) fills(j, i int32) bool {
	across, down := w.rows[i].entries, w.columns[j].entries
	allowed := len(across) + len(down) - 1 + fillAllowance
	if (len(across)-1)*(len(down)-1) <= allowed {
		return false
	}
	for _, d := range down {
		for _, e := range across {
			if d.index != i && e.index != j && w.find(d.index, e.index) < 0 {
				if allowed--; allowed < 0 {
					return true
				}
			}
		}
	}
	return false
}
