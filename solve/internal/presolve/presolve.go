// Package presolve makes a linear or mixed-integer linear problem smaller and
// tighter, and maps points between the two. For a linear problem it also
// restores the duals and the basis.
//
// The reductions follow Andersen and Andersen (1995), Savelsbergh (1994) and
// Achterberg, Bixby, Gu, Rothberg and Weninger (2020). Each keeps the optimal
// value, and keeps an infeasible or unbounded problem so.
package presolve

import (
	"context"

	"github.com/amlet-lang/amlet/compile/problem"
)

// Step is a set of reductions. Fixed columns and redundant rows always go.
type Step uint32

// The steps. Those from BoundTightening on apply only where there are integers.
const (
	// Singletons turns rows of one entry into bounds, and columns of one entry into slack.
	Singletons Step = 1 << iota
	// ForcingRows fixes the columns of a row that can only just be met.
	ForcingRows
	// DualFixing fixes a column that neither its cost nor a row holds back.
	DualFixing
	// DominatedColumns fixes a column for which others always do better.
	DominatedColumns
	// DuplicateRows merges rows that are multiples of each other.
	DuplicateRows
	// DuplicateColumns merges or fixes columns that are multiples of each other.
	DuplicateColumns
	// Aggregation solves an equation for a column and substitutes it.
	Aggregation
	// BoundTightening narrows bounds by the rows.
	BoundTightening
	// CoefficientTightening shrinks coefficients of integers, and rounds the bounds of whole rows.
	CoefficientTightening
	// Probing tries both values of each binary.
	Probing
	// CliqueMerging joins rows that each allow one of several binaries.
	CliqueMerging
	// ImpliedIntegers finds continuous columns that come out whole.
	ImpliedIntegers

	// AllSteps is every step.
	AllSteps Step = 1<<iota - 1
)

// Options steer a run. The zero value takes every step.
type Options struct {
	Skip Step
	// Effort scales the limits on work; 0 means 1.
	Effort float64
}

// Status says what presolve has shown.
type Status uint8

// The statuses.
const (
	Reduced    Status = iota // the result holds an equivalent problem
	Infeasible               // proven; the result holds nothing else
)

// Result is a reduced problem, and the way back from it.
type Result struct {
	Status Status
	// Problem may have no rows or columns. Its objective has the same values as
	// the original one, and the bounds of its integers are whole.
	Problem *problem.Problem
	// Columns and Rows hold the original index of each column and row.
	Columns, Rows []int32
	// Implied marks the continuous columns that are whole in some best
	// completion of any whole values of the integers.
	Implied []bool
	// Work is a repeatable measure of the time spent, in the units of the simplex method.
	Work int64

	columns, rows int // of the original
	history       []reduction
}

// Run reduces p, which is linear and has at most one objective, to be
// minimized. When ctx is done it returns what it has.
func Run(ctx context.Context, p *problem.Problem, opt Options) *Result {
	w := load(ctx, p, opt)
	w.simplify()
	if w.mixed {
		w.strengthen()
	}
	if w.infeasible {
		return &Result{Status: Infeasible, Work: w.effort()}
	}
	return w.result()
}

// simplify repeats the steps that linear problems have too, while they pay.
func (w *work) simplify() {
	w.settle()
	for round := 0; round < maxRounds && !w.halted(); round++ {
		before := w.changes
		w.sweep(Aggregation, w.substituteFreeColumns)
		w.sweep(DominatedColumns, w.useDualBounds)
		w.sweep(DuplicateRows, w.mergeRows)
		w.sweep(DuplicateColumns, w.mergeColumns)
		w.sweep(Singletons, w.absorbSlacks)
		if !w.paidSince(before) {
			return
		}
	}
}

// strengthen repeats the steps for integers, while they pay.
func (w *work) strengthen() {
	w.tightenContinuous = true
	for i := range w.rows {
		w.rowQueue.push(int32(i))
	}
	w.settle()
	search := newProber(w)
	for round := 0; round < maxRounds && !w.halted(); round++ {
		before := w.changes
		w.sweep(ImpliedIntegers, w.markWholeColumns)
		w.sweep(DominatedColumns, w.fixDominated)
		w.sweep(Probing|CliqueMerging, search.run)
		if w.changes > before {
			w.simplify()
		}
		if !w.paidSince(before) {
			return
		}
	}
}

// effort counts an entry twice, since it takes more to touch one here than in the simplex method.
func (w *work) effort() int64 { return 2 * int64(w.spent) }

func (w *work) takes(steps Step) bool { return steps&^w.skip != 0 }

func (w *work) sweep(steps Step, pass func()) {
	if w.takes(steps) && !w.halted() {
		pass()
		w.settle()
	}
}

// paidSince reports whether enough has changed for another round.
func (w *work) paidSince(changes int) bool {
	return float64(w.changes-changes) > worthwhile*float64(w.alive)
}

// settle applies the cheap reductions to all that has changed, until nothing does.
func (w *work) settle() {
	for len(w.rowQueue.items)+len(w.columnQueue.items) > 0 && !w.halted() {
		w.rowQueue.drain(w, w.reduceRow)
		w.columnQueue.drain(w, w.reduceColumn)
	}
}

// result copies out what is left.
func (w *work) result() *Result {
	r := &Result{Work: w.effort(), columns: len(w.columns), rows: len(w.rows), history: w.history}
	implied := w.relaxImplied()
	p := &problem.Problem{Objectives: []problem.Objective{{Constant: w.constant.value()}}}
	o := &p.Objectives[0]
	n := min(len(w.columns), w.alive)
	p.Lower, p.Upper, o.Value = make([]float64, 0, n), make([]float64, 0, n), make([]float64, 0, n)
	r.Columns, o.Index = make([]int32, 0, n), make([]int32, 0, n)
	renumber, entries := make([]int32, len(w.columns)), 0
	for j := range w.columns {
		if c := &w.columns[j]; !c.gone {
			renumber[j] = int32(p.AddColumn(c.lower, c.upper, c.integer))
			r.Columns, r.Implied = append(r.Columns, int32(j)), append(r.Implied, implied[j])
			if c.cost != 0 {
				o.Index, o.Value = append(o.Index, renumber[j]), append(o.Value, c.cost)
			}
			entries += len(c.entries)
		}
	}
	a := problem.Matrix{Start: []int{0}, Index: make([]int32, 0, entries), Value: make([]float64, 0, entries)}
	for i := range w.rows {
		if row := &w.rows[i]; !row.gone {
			for _, e := range row.entries {
				a.Index, a.Value = append(a.Index, renumber[e.index]), append(a.Value, e.value)
			}
			a.Start, r.Rows = append(a.Start, len(a.Index)), append(r.Rows, int32(i))
			p.RowLower, p.RowUpper = append(p.RowLower, row.lower), append(p.RowUpper, row.upper)
		}
	}
	p.Rows, r.Problem = a, p
	return r
}
