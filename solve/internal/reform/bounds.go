package reform

import (
	"fmt"
	"math"

	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/solve/internal/interval"
)

// rangeOf returns the range, over the feasible points, of an old expression
// that is either in the system or a sum of such.
func (w *rewriter) rangeOf(e problem.Expr) interval.Interval {
	r, ok := w.ranges[e]
	if k, held := w.system.Position(e); !ok && held {
		return w.implied[k]
	} else if !ok {
		n := w.g.Node(e)
		r = interval.Point(n.Value)
		for i, a := range n.Args {
			r = r.Add(w.rangeOf(a).Scale(n.Coef[i]))
		}
		w.ranges[e] = r
	}
	return r
}

// scaled and difference build an old expression, and note what the ranges of
// its parts say of it, which is lost when their terms are merged.
func (w *rewriter) scaled(c float64, a problem.Expr) problem.Expr {
	return w.known(w.g.Scale(c, a), w.rangeOf(a).Scale(c))
}

func (w *rewriter) difference(a, b problem.Expr) problem.Expr {
	if b == w.g.Scale(-1, a) {
		return w.scaled(2, a)
	}
	return w.known(w.g.Sub(a, b), w.rangeOf(a).Sub(w.rangeOf(b)))
}

func (w *rewriter) known(e problem.Expr, r interval.Interval) problem.Expr {
	w.ranges[e] = w.rangeOf(e).Meet(r)
	return e
}

// ceiling returns an upper bound on an old expression, if it has a usable one.
// Any number will do in an infeasible problem: a big M can only cut points off.
func (w *rewriter) ceiling(e problem.Expr) (bound float64, ok bool) {
	bound = w.rangeOf(e).High
	if math.Abs(bound) < largestBound {
		return bound, true
	}
	w.unbounded = w.unbounded || !w.infeasible
	return 0, w.infeasible
}

// neededCeiling is like ceiling, but records a missing bound as the user's fault.
func (w *rewriter) neededCeiling(e problem.Expr, purpose string) float64 {
	bound, ok := w.ceiling(e)
	if ok {
		return bound
	}
	if w.misses++; w.fault != nil && (w.faultInLogic || !w.inLogic) {
		return 0
	}
	place := "the objective"
	if w.row >= 0 {
		place = "constraint " + w.p.RowName(w.row)
	}
	w.fault = &Error{w.row, fmt.Sprintf("%s in %s needs %s", purpose, place, w.missing(e, true))}
	w.faultInLogic = w.inLogic
	return 0
}

// missing says which bound leaves an old expression unbounded on one side.
func (w *rewriter) missing(e problem.Expr, above bool) string {
	open := func(e problem.Expr, above bool) bool {
		r := w.rangeOf(e)
		return above && r.High >= largestBound || !above && r.Low <= -largestBound
	}
	n := w.g.Node(e)
	if n.Op == problem.OpVar && above {
		return "an upper bound on " + w.p.ColumnName(int(n.Column))
	} else if n.Op == problem.OpVar {
		return "a lower bound on " + w.p.ColumnName(int(n.Column))
	}
	for _, turned := range []bool{false, true} {
		for i, a := range n.Args {
			if side := above != turned != (n.Op == problem.OpSum && n.Coef[i] < 0); open(a, side) {
				return w.missing(a, side)
			}
		}
	}
	return "bounds that keep " + w.q.Format(e, 80) + " smaller"
}
