package presolve

import (
	"math"
	"slices"

	"github.com/amlet-lang/amlet/solve/internal/engine"
)

// reduceColumn applies the reductions that look at one column.
func (w *work) reduceColumn(j int32) {
	c := &w.columns[j]
	switch {
	case c.gone:
	case c.isPoint():
		w.fix(j, c.lower, eitherBound)
	case w.takes(DualFixing) && w.fixUnlocked(j):
	case len(c.entries) == 1 && w.takes(Aggregation):
		w.substituteFree(j)
	}
}

// fix removes column j at the value x.
func (w *work) fix(j int32, x float64, place engine.Place) {
	c := &w.columns[j]
	entries := w.removeColumn(j)
	for _, e := range entries {
		w.rows[e.index].shift(e.value * x)
	}
	w.constant.addFinite(c.cost * x)
	if c.isPoint() {
		place = eitherBound
	}
	if !w.mixed || x != 0 {
		w.history = append(w.history, &fixedColumn{column: j, place: place, x: x, cost: c.cost, entries: entries})
	}
}

// end returns the upper bound if way is positive, else the lower one.
func (b interval) end(way float64) float64 {
	if way > 0 {
		return b.upper
	}
	return b.lower
}

// fixAtEnd fixes column j as far in the direction way as it can go, if that is finite.
func (w *work) fixAtEnd(j int32, way float64) bool {
	x := w.columns[j].end(way)
	if math.Abs(x) >= hugeTerm {
		return false
	}
	w.fix(j, x, placeAt(way))
	return true
}

// fixUnlocked moves column j in a direction that no row resists, if that costs nothing.
func (w *work) fixUnlocked(j int32) bool {
	c := &w.columns[j]
	down, up := c.cost < 0, c.cost > 0
	for _, e := range c.entries {
		d, u := w.rows[e.index].locks(e.value)
		if down, up = down || d, up || u; down && up {
			return false
		}
		w.spent++
	}
	way := 1.0
	if up || !down && math.Abs(c.lower) <= math.Abs(c.upper) {
		way = -1
	}
	if c.cost == 0 && math.Abs(c.end(way)) >= hugeBound {
		// A huge bound would swamp the other terms of the rows.
		if !math.IsInf(c.end(way), 0) {
			return false
		}
		w.relieveRows(j, way)
		return true
	}
	return w.fixAtEnd(j, way)
}

// relieveRows removes a column without cost that can meet all its rows by going
// far enough in the direction way, and removes those rows.
func (w *work) relieveRows(j int32, way float64) {
	c := &w.columns[j]
	step := &relievedRows{column: j, way: way, start: c.end(-way), integer: c.integer}
	for len(c.entries) > 0 {
		e := c.entries[0]
		if bound := w.rows[e.index].end(-way * e.value); math.IsInf(bound, 0) {
			w.removeRow(e.index)
		} else {
			step.rows = append(step.rows, equation{row: e.index, a: e.value, rhs: bound, entries: w.removeRow(e.index)})
		}
	}
	w.removeColumn(j)
	w.history = append(w.history, step)
}

// keepsWhole reports whether an equation makes the column with the coefficient
// a whole, when its other columns are integers.
func (w *work) keepsWhole(r *row, j int32, a float64) bool {
	for _, e := range r.entries {
		w.spent++
		if e.index != j && !(w.columns[e.index].integer && isWhole(e.value/a)) {
			return false
		}
	}
	return isWhole(r.lower/a) && isWhole(r.upper/a)
}

// absorbSlacks turns columns of one entry into the slack of their row, where
// the row is an equation or the column has no cost.
func (w *work) absorbSlacks() {
	for j := range int32(len(w.columns)) {
		c := &w.columns[j]
		if len(c.entries) != 1 || c.isPoint() || w.halted() {
			continue
		}
		i, a := c.entries[0].index, c.entries[0].value
		r := &w.rows[i]
		if c.cost != 0 && !r.isPoint() || r.slacks >= 2 && len(r.entries) > longRow {
			continue
		}
		if w.spent += len(r.entries); math.Abs(a) < pivotFloor*largest(r.entries) || c.integer && !w.keepsWhole(r, j, a) {
			continue
		}
		w.removeColumn(j)
		w.history = append(w.history, &absorbedSlack{
			row: i, column: j, a: a, cost: c.cost, rowBounds: r.interval, bounds: c.interval,
			integer: c.integer, entries: slices.Clone(r.entries),
		})
		w.moveCost(c.cost/a, r.lower, r.entries)
		r.slacks = min(r.slacks+1, 2)
		w.setRowBounds(i, r.minus(c.times(a)))
	}
}

// moveCost takes y times the equation entries·x = rhs from the objective.
func (w *work) moveCost(y, rhs float64, entries []entry) {
	if y == 0 {
		return
	}
	w.constant.addFinite(y * rhs)
	for _, e := range entries {
		c := &w.columns[e.index]
		c.cost = difference(c.cost, y*e.value)
		w.columnQueue.push(e.index)
	}
}
