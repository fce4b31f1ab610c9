package presolve

import (
	"context"
	"math"
	"slices"

	"github.com/amlet-lang/amlet/compile/problem"
)

// entry is a coefficient, as its row or its column holds it. twin is its place
// in the other, so that it can be removed from both at once.
type entry struct {
	index, twin int32
	value       float64
}

type column struct {
	entries []entry
	interval
	cost          float64
	integer, gone bool
	// implied says that the column is given as continuous, and marked integer by presolve.
	implied     bool
	tightenings uint8
}

func (c *column) isBinary() bool { return c.integer && c.lower == 0 && c.upper == 1 }

type row struct {
	entries []entry
	interval
	// least and most bound the activity, by the bounds of the columns.
	least, most sum
	// unit is the size against which the row's violations are measured, and
	// moved that of the largest number that has been taken from its bounds.
	unit, moved float64
	gone        bool
	slacks      uint8 // how many it has absorbed
}

// queue holds the rows, or the columns, that have changed.
type queue struct {
	items, spare []int32
	queued       []bool
}

func fullQueue(n int) queue {
	q := queue{items: make([]int32, n), queued: make([]bool, n)}
	for k := range q.items {
		q.items[k], q.queued[k] = int32(k), true
	}
	return q
}

func (q *queue) push(k int32) {
	if !q.queued[k] {
		q.queued[k] = true
		q.items = append(q.items, k)
	}
}

// drain visits what is in the queue now. What is pushed meanwhile waits.
func (q *queue) drain(w *work, visit func(int32)) {
	items := q.items
	q.items = q.spare[:0]
	for _, k := range items {
		if q.queued[k] = false; !w.halted() {
			visit(k)
		}
	}
	q.spare = items
}

// work is the problem while it is being reduced. Rows and columns keep their
// original indices. Every change goes through the methods of this file, which
// keep the activities and the queues up to date.
type work struct {
	rows     []row
	columns  []column
	constant sum
	history  []reduction

	rowQueue, columnQueue queue

	skip              Step
	mixed             bool // the problem has integers, so duals do not matter
	tightenContinuous bool
	infeasible        bool
	alive, changes    int

	ctx       context.Context
	cancelled bool
	// spent counts the entries touched, and size is the unit of its limits.
	spent, size, limit, nextPoll int

	// dense is a scratch vector by row or by column, all zero between uses.
	dense []float64
	found int32 // the last result of find
}

func load(ctx context.Context, p *problem.Problem, opt Options) *work {
	n, m, size := p.NumColumns(), p.NumRows(), len(p.Rows.Index)
	w := &work{
		rows: make([]row, m), columns: make([]column, n), rowQueue: fullQueue(m), columnQueue: fullQueue(n),
		skip: opt.Skip, mixed: p.HasIntegers(), alive: n + m, ctx: ctx, spent: 4 * (size + n + m), size: size + n + m + 100,
		dense: make([]float64, max(n, m)),
	}
	if opt.Effort > 0 {
		w.size = int(opt.Effort*float64(w.size)) + 1
	}
	w.limit = w.spent + totalWork*w.size
	counts, pool := make([]int32, n), make([]entry, 2*size)
	for _, j := range p.Rows.Index {
		counts[j]++
	}
	for j := range w.columns {
		c := &w.columns[j]
		c.entries, pool = pool[:0:counts[j]], pool[counts[j]:]
		c.interval = interval{p.Lower[j], p.Upper[j]}
		if c.integer = w.mixed && p.Integer[j]; c.integer {
			c.interval = interval{math.Ceil(c.lower - wholeness), math.Floor(c.upper + wholeness)}
		}
		w.checkOrder(c.interval)
	}
	if len(p.Objectives) > 0 {
		o := &p.Objectives[0]
		w.constant.addFinite(o.Constant)
		for k, j := range o.Index {
			w.columns[j].cost += o.Value[k]
		}
	}
	for i := range w.rows {
		r := &w.rows[i]
		index, value := p.Rows.Row(i)
		r.entries, pool = pool[:len(index):len(index)], pool[len(index):]
		r.interval = interval{p.RowLower[i], p.RowUpper[i]}
		w.checkOrder(r.interval)
		for k, j := range index {
			c := &w.columns[j]
			r.entries[k] = entry{j, int32(len(c.entries)), value[k]}
			c.entries = append(c.entries, entry{int32(i), int32(k), value[k]})
			r.count(c.times(value[k]), 1)
		}
		if r.unit = min(largest(r.entries), 1); r.unit == 0 {
			r.unit = 1
		}
	}
	return w
}

func (w *work) checkOrder(b interval) {
	if b.lower > b.upper || math.IsInf(b.lower, 1) || math.IsInf(b.upper, -1) {
		w.infeasible = true
	}
}

func largest(entries []entry) (size float64) {
	for _, e := range entries {
		if a := math.Abs(e.value); a > size {
			size = a
		}
	}
	return size
}

// halted reports whether there is no use or no time for more reductions.
func (w *work) halted() bool {
	if w.spent++; w.spent >= w.nextPoll {
		w.nextPoll = w.spent + pollWork
		w.cancelled = w.ctx.Err() != nil || w.spent > w.limit
	}
	return w.infeasible || w.cancelled
}

// without removes entry k from a row or a column. relink is told the entry that
// has taken its place.
func without(entries []entry, k int32, relink func(moved entry)) []entry {
	last := len(entries) - 1
	if int(k) != last {
		entries[k] = entries[last]
		relink(entries[k])
	}
	return entries[:last]
}

// unlinkFromRow takes the entry e of column c out of its row.
func (w *work) unlinkFromRow(c *column, e entry) {
	r := &w.rows[e.index]
	r.count(c.times(e.value), -1)
	r.entries = without(r.entries, e.twin, func(moved entry) { w.columns[moved.index].entries[moved.twin].twin = e.twin })
	w.rowQueue.push(e.index)
}

// unlinkFromColumn takes the entry e of a row out of its column.
func (w *work) unlinkFromColumn(e entry) {
	c := &w.columns[e.index]
	c.entries = without(c.entries, e.twin, func(moved entry) { w.rows[moved.index].entries[moved.twin].twin = e.twin })
	w.columnQueue.push(e.index)
}

// removeRow returns the entries of the row, which never change again.
func (w *work) removeRow(i int32) []entry {
	r := &w.rows[i]
	entries := r.entries
	for _, e := range entries {
		w.unlinkFromColumn(e)
	}
	r.entries, r.gone = nil, true
	w.noteRemoval(entries)
	return entries
}

// removeColumn returns the entries of the column, which never change again.
func (w *work) removeColumn(j int32) []entry {
	c := &w.columns[j]
	entries := c.entries
	for _, e := range entries {
		w.unlinkFromRow(c, e)
	}
	c.entries, c.gone = nil, true
	w.noteRemoval(entries)
	return entries
}

func (w *work) noteRemoval(entries []entry) {
	w.alive--
	w.changes++
	w.spent += len(entries)
}

// find returns the place of column j in row i, or -1.
func (w *work) find(i, j int32) int32 {
	across, down := w.rows[i].entries, w.columns[j].entries
	if w.found >= 0 && int(w.found) < len(across) && across[w.found].index == j {
		return w.found // where a long row meets a long column, it is asked for again and again
	}
	w.spent += min(len(across), len(down))
	if len(across) < len(down) {
		w.found = int32(slices.IndexFunc(across, func(e entry) bool { return e.index == j }))
	} else if k := slices.IndexFunc(down, func(e entry) bool { return e.index == i }); k >= 0 {
		w.found = down[k].twin
	} else {
		w.found = -1
	}
	return w.found
}

// setEntry changes entry k of row i. A zero removes it, and moves the row's last entry there.
func (w *work) setEntry(i, k int32, value float64) {
	r := &w.rows[i]
	e := r.entries[k]
	c := &w.columns[e.index]
	if value == 0 {
		w.unlinkFromRow(c, c.entries[e.twin])
		w.unlinkFromColumn(e)
		return
	}
	r.count(c.times(e.value), -1)
	r.count(c.times(value), 1)
	r.entries[k].value, c.entries[e.twin].value = value, value
	w.rowQueue.push(i)
	w.columnQueue.push(e.index)
}

// addToEntry adds to the coefficient of column j in row i.
func (w *work) addToEntry(i, j int32, value float64) {
	r, c := &w.rows[i], &w.columns[j]
	if k := w.find(i, j); k >= 0 {
		w.setEntry(i, k, difference(r.entries[k].value, -value))
		return
	}
	r.entries = append(r.entries, entry{j, int32(len(c.entries)), value})
	c.entries = append(c.entries, entry{i, int32(len(r.entries) - 1), value})
	r.count(c.times(value), 1)
	w.rowQueue.push(i)
	w.columnQueue.push(j)
}

// setBounds changes the bounds of column j.
func (w *work) setBounds(j int32, b interval) {
	c := &w.columns[j]
	if b == c.interval {
		return
	}
	w.moveBounds(c, b)
	for _, e := range c.entries {
		w.rowQueue.push(e.index)
	}
	w.columnQueue.push(j)
}

// moveBounds is setBounds without the queues.
func (w *work) moveBounds(c *column, b interval) {
	for _, e := range c.entries {
		r, from, to := &w.rows[e.index], c.times(e.value), b.times(e.value)
		r.least.replace(from.lower, to.lower)
		r.most.replace(from.upper, to.upper)
	}
	c.interval = b
	w.spent += len(c.entries)
}

// setRowBounds changes the bounds of row i.
func (w *work) setRowBounds(i int32, b interval) {
	r := &w.rows[i]
	if b.hasLower() != r.hasLower() || b.hasUpper() != r.hasUpper() {
		for _, e := range r.entries {
			w.columnQueue.push(e.index)
		}
		w.spent += len(r.entries)
	}
	r.interval = b
	w.rowQueue.push(i)
}

// shift moves a constant term of the row to its bounds.
func (r *row) shift(term float64) {
	if term != 0 {
		r.interval, r.moved = r.minus(interval{term, term}), max(r.moved, math.Abs(term))
	}
}
