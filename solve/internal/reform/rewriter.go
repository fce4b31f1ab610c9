package reform

import (
	"slices"

	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/solve/internal/interval"
)

// reach says what a rewriting may spend integer variables on.
type reach uint8

const (
	logicOnly  reach = iota // logical constraints
	kinks                   // also kinks, rounding and conditions used as numbers
	everything              // also products with a binary
)

// rewriter builds the new problem q, whose graph extends that of the original.
// An expression over the original columns and operations is called old, and its
// replacement new. The invariant: a new expression is at least the old one if
// that is pushed down, and at most if it is pushed up; and the two are equal
// when every new column has the value of its meaning.
type rewriter struct {
	*facts
	q     *problem.Problem
	g     *problem.Graph
	reach reach

	replaced map[problem.Expr]problem.Expr
	literals map[claim]problem.Expr
	ranges   map[problem.Expr]interval.Interval // of old expressions that are not in the system
	meanings []problem.Expr
	row      int // the one being rewritten, or -1 for the objective

	integers            int
	changed, unbounded  bool
	hasLogic, logicLeft bool
	inLogic             bool

	// misses counts the bounds that conditions and products lacked, which spoils
	// q. The fault is the first in a logical constraint, or else the first of
	// all, and kept holds the expressions that they were met under.
	misses       int
	fault        *Error
	faultInLogic bool
	kept         map[problem.Expr]bool
}

// rewrite replaces all that it can. Where a bound is missing it starts again,
// keeping the expression that needs it. The result is spoiled only if faultInLogic.
func rewrite(f *facts, reach reach) *rewriter {
	kept := map[problem.Expr]bool{}
	first := attempt(f, reach, kept)
	w := first
	for w.misses > 0 && !w.faultInLogic {
		w = attempt(f, reach, kept)
	}
	if w.unbounded = first.unbounded; !w.faultInLogic {
		w.fault = first.fault
	}
	return w
}

func attempt(f *facts, reach reach, kept map[problem.Expr]bool) *rewriter {
	q := f.p.Clone()
	w := &rewriter{
		facts: f, q: q, g: q.Graph, reach: reach, kept: kept,
		replaced: map[problem.Expr]problem.Expr{}, literals: map[claim]problem.Expr{}, ranges: map[problem.Expr]interval.Interval{},
	}
	rows := f.p.NumRows()
	bodies := make([]problem.Expr, rows)
	for w.row = 0; w.row < rows; w.row++ {
		bodies[w.row] = w.rowBody(w.row)
	}
	if w.row = -1; len(q.Objectives) > 0 {
		o := &q.Objectives[0]
		if e := w.root(o.Nonlinear); e != o.Nonlinear {
			o.Constant, o.Index, o.Value, o.Nonlinear = w.g.Split(w.g.Linear(o.Constant, o.Index, o.Value, e))
			w.changed = true
		}
	}
	w.replaceRows(bodies)
	return w
}

// rowBody returns the new nonlinear part of row i. A logical row is left as a
// constant that meets it.
func (w *rewriter) rowBody(i int) problem.Expr {
	e := w.p.RowExpr(i)
	want, ok := w.logical(i)
	if !ok {
		return w.root(e)
	}
	w.hasLogic, w.inLogic = true, true
	defer func() { w.inLogic = false }()
	if !w.isTotal(e) {
		w.logicLeft = true
		return e
	}
	if w.enforce(claim{e, want}, problem.Zero); want {
		return w.g.Const(1)
	}
	return problem.Zero
}

// root rewrites the nonlinear part of a row or objective, which the system holds term by term.
func (w *rewriter) root(e problem.Expr) problem.Expr {
	if n := w.g.Node(e); n.Op <= problem.OpSum {
		return w.rebuilt(e, n)
	}
	return w.new(e)
}

// replaceRows gives the original rows their new bodies, with the linear parts moved into the matrix.
func (w *rewriter) replaceRows(bodies []problem.Expr) {
	q := w.q
	var rows problem.Matrix
	for i := range q.NumRows() {
		index, value := q.Rows.Row(i)
		if i < len(bodies) && bodies[i] != q.RowExpr(i) {
			var constant float64
			constant, index, value, q.Nonlinear[i] = w.g.Split(w.g.Linear(0, index, value, bodies[i]))
			q.RowLower[i], q.RowUpper[i], w.changed = q.RowLower[i]-constant, q.RowUpper[i]-constant, true
		}
		rows.Append(index, value)
	}
	q.Rows = rows
}

// new returns the replacement of an expression that the system holds.
func (w *rewriter) new(e problem.Expr) problem.Expr {
	n := w.g.Node(e)
	if len(n.Args) == 0 {
		return e
	}
	r, ok := w.replaced[e]
	if ok {
		return r
	}
	if r, ok = w.replace(e, &n); !ok {
		r = w.rebuilt(e, n)
	}
	w.replaced[e] = r
	return r
}

// replace returns what stands for the operation n of e, or false to keep the operation.
func (w *rewriter) replace(e problem.Expr, n *problem.Node) (problem.Expr, bool) {
	switch p := w.push[w.at(e)]; {
	case p == 0 || w.plain[w.at(e)].IsEmpty():
		return e, true
	case n.Op == problem.OpAbs:
		return w.abs(e, n.Args[0], p)
	case n.Op == problem.OpMax:
		return w.extreme(e, n.Args, 1, p)
	case n.Op == problem.OpMin:
		return w.extreme(e, n.Args, -1, p.flipped())
	case n.Op == problem.OpPiecewise:
		return w.piecewise(e, n, p)
	case rounds(n):
		return w.rounding(e, n, p)
	case n.Op == problem.OpMul:
		return w.product(e, n.Args[0], n.Args[1], p)
	case n.Op == problem.OpPowConst && n.Value > 0 && w.mayLinearize() && w.isSwitch(w.at(n.Args[0])):
		return w.new(n.Args[0]), true
	case n.Op >= problem.OpIf:
		return w.conditional(e, n, p), true
	}
	return 0, false
}

// rebuilt returns the operation n of e on the replacements of its arguments.
func (w *rewriter) rebuilt(e problem.Expr, n problem.Node) problem.Expr {
	args := make([]problem.Expr, len(n.Args))
	for i, a := range n.Args {
		args[i] = w.new(a)
	}
	if slices.Equal(args, n.Args) {
		return e
	}
	n.Args = args
	return w.g.Build(n)
}

// at returns the position in the system of an expression that it holds.
func (w *rewriter) at(e problem.Expr) int {
	k, _ := w.system.Position(e)
	return k
}

func (w *rewriter) isTotal(e problem.Expr) bool { return w.total[w.at(e)] }

// mayBranch reports whether integer variables may be spent here on a kink or a condition.
func (w *rewriter) mayBranch() bool { return w.reach >= kinks || w.inLogic }

// mayLinearize reports whether products with a binary are replaced.
func (w *rewriter) mayLinearize() bool { return w.reach == everything }

// column adds a variable with a meaning, and returns it.
func (w *rewriter) column(meaning problem.Expr, r interval.Interval, integer bool) problem.Expr {
	if integer {
		w.integers++
	}
	w.meanings, w.changed = append(w.meanings, meaning), true
	return w.g.Var(w.q.AddColumn(r.Low, r.High, integer))
}

func (w *rewriter) binary(meaning problem.Expr) problem.Expr {
	return w.column(meaning, interval.Interval{High: 1}, true)
}

// standIn adds a variable to stand for e. It is bounded only if a nonlinear
// operation depends on it, since a needless bound could take a row's dual value.
func (w *rewriter) standIn(e problem.Expr) problem.Expr {
	if k := w.at(e); w.nested[k] {
		return w.column(e, w.plain[k], false)
	}
	return w.column(e, interval.All(), false)
}

// boxed returns the replacement of e, held within the range that a nonlinear operation on e relies on.
func (w *rewriter) boxed(e, value problem.Expr) problem.Expr {
	if !w.nested[w.at(e)] {
		return value
	}
	t := w.standIn(e)
	w.require(w.g.Sub(t, value), interval.Point(0))
	return t
}

// require adds the row that a new expression lies in r.
func (w *rewriter) require(e problem.Expr, r interval.Interval) {
	constant, index, value, nonlinear := w.g.Split(e)
	w.q.AddRow(r.Low-constant, r.High-constant, index, value, nonlinear)
}

// atMost adds the row e <= slack * off.
func (w *rewriter) atMost(e problem.Expr, slack float64, off problem.Expr) {
	w.require(w.g.Sub(e, w.g.Scale(slack, off)), interval.AtMost(0))
}

func (w *rewriter) not(e problem.Expr) problem.Expr {
	return w.g.Sum(1, []float64{-1}, []problem.Expr{e})
}
