package reform

import (
	"math"
	"slices"

	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/solve/internal/interval"
)

// The methods of this file return the replacement of e, or false to leave it.

func (w *rewriter) abs(e, a problem.Expr, p push) (problem.Expr, bool) {
	minus := w.scaled(-1, a)
	switch r := w.plain[w.at(a)]; {
	case r.Low >= 0:
		return w.new(a), true
	case r.High <= 0:
		return w.g.Scale(-1, w.new(a)), true
	}
	return w.greatest(e, 1, p, []problem.Expr{a, minus}, func(i int) problem.Expr {
		return w.g.Scale(float64(1-2*i), w.new(a))
	})
}

// extreme replaces a maximum if sign is 1, and a minimum if it is -1. The push
// is that on sign * e.
func (w *rewriter) extreme(e problem.Expr, args []problem.Expr, sign float64, p push) (problem.Expr, bool) {
	signed := func(a problem.Expr) interval.Interval { return w.plain[w.at(a)].Scale(sign) }
	floor := args[0]
	for _, a := range args {
		if signed(a).Low > signed(floor).Low {
			floor = a
		}
	}
	args = slices.DeleteFunc(slices.Clone(args), func(a problem.Expr) bool {
		return a != floor && signed(a).High <= signed(floor).Low && w.isTotal(a)
	})
	if len(args) == 1 {
		return w.new(floor), true
	}
	old := make([]problem.Expr, len(args))
	for i, a := range args {
		old[i] = w.scaled(sign, a)
	}
	return w.greatest(e, sign, p, old, func(i int) problem.Expr { return w.g.Scale(sign, w.new(args[i])) })
}

// greatest replaces e, where sign * e is the greatest of the old expressions.
// It is at least each of them, and at most the one that binaries choose.
func (w *rewriter) greatest(e problem.Expr, sign float64, p push, old []problem.Expr, replaced func(i int) problem.Expr) (problem.Expr, bool) {
	var slack []float64
	if p&up != 0 {
		var ok bool
		if slack, ok = w.shortfalls(w.scaled(sign, e), old); !ok {
			return 0, false
		}
	}
	t := w.standIn(e)
	top, unchosen := w.g.Scale(sign, t), w.g.Const(1)
	var earlier []problem.Expr
	for i := range old {
		term := replaced(i)
		if p&down != 0 {
			w.require(w.g.Sub(top, term), interval.AtLeast(0))
		}
		if p&up == 0 {
			continue
		}
		chosen := unchosen
		if i < len(old)-1 {
			reaches := w.g.LessEq(w.g.Scale(sign, e), old[i])
			chosen = w.binary(w.g.And(reaches, w.g.Not(w.g.Or(earlier...))))
			unchosen, earlier = w.g.Sub(unchosen, chosen), []problem.Expr{w.g.Or(append(earlier, reaches)...)}
		} else if i > 1 {
			w.require(unchosen, interval.AtLeast(0))
		}
		w.atMost(w.g.Sub(top, term), slack[i], w.not(chosen))
	}
	return t, true
}

// pairwiseTerms is the most terms of an extreme that are compared in pairs.
const pairwiseTerms = 8

// shortfalls bounds how far each of the terms can be below top, their greatest.
func (w *rewriter) shortfalls(top problem.Expr, terms []problem.Expr) ([]float64, bool) {
	if !w.mayBranch() {
		return nil, false
	}
	slack := make([]float64, len(terms))
	for i, term := range terms {
		rivals := terms
		if len(terms) > pairwiseTerms {
			rivals = []problem.Expr{top}
		}
		for _, rival := range rivals {
			bound, ok := w.ceiling(w.difference(rival, term))
			if !ok {
				return nil, false
			}
			slack[i] = max(slack[i], bound)
		}
	}
	return slack, true
}

// piecewise writes the argument as a starting point plus a step along each
// piece. Where the push does not fill the pieces in order by itself, a binary
// says that all before a break are full or all after it are empty.
func (w *rewriter) piecewise(e problem.Expr, n *problem.Node, p push) (problem.Expr, bool) {
	a := n.Args[0]
	wrong := func(left, right interval.Piece) bool {
		return p&down != 0 && right.Slope < left.Slope || p&up != 0 && right.Slope > left.Slope
	}
	pieces := slices.Collect(interval.Pieces(n, w.plain[w.at(a)]))
	inOrder := true
	for i := 1; i < len(pieces); i++ {
		inOrder = inOrder && !wrong(pieces[i-1], pieces[i])
	}
	switch {
	case len(pieces) == 1:
		return w.g.Sum(pieces[0].Intercept.Middle(), []float64{pieces[0].Slope}, []problem.Expr{w.new(a)}), true
	case inOrder:
		// The outer pieces are left open, for the sake of the dual values.
		pieces[0].Over.Low, pieces[len(pieces)-1].Over.High = math.Inf(-1), math.Inf(1)
	case !w.mayBranch():
		return 0, false
	default:
		high, highOK := w.ceiling(a)
		low, lowOK := w.ceiling(w.scaled(-1, a))
		if !highOK || !lowOK {
			return 0, false
		}
		pieces = slices.Collect(interval.Pieces(n, interval.Interval{Low: -low, High: max(high, -low)}))
	}

	// The first step runs from the first break backward, so that it may be endless.
	origin := pieces[0].Over.High
	steps, slopes := make([]problem.Expr, len(pieces)), make([]float64, len(pieces))
	room := make([]interval.Interval, len(pieces))
	for i, piece := range pieces {
		from := max(piece.Over.Low, origin)
		room[i] = interval.Interval{Low: piece.Over.Low - from, High: piece.Over.High - from}
		meaning := w.g.Min(w.g.Max(w.g.Sub(a, w.g.Const(from)), w.g.Const(room[i].Low)), w.g.Const(room[i].High))
		steps[i], slopes[i] = w.column(meaning, room[i], false), piece.Slope
	}
	w.require(w.g.Sub(w.new(a), w.g.Sum(origin, nil, steps)), interval.Point(0))
	var passed []problem.Expr // the binary of the break that each run of pieces begins at
	run := 0
	for i := 1; i < len(pieces); i++ {
		if wrong(pieces[i-1], pieces[i]) {
			z := w.binary(w.g.LessEq(w.g.Const(pieces[i].Over.Low), a))
			for ; run < i; run++ {
				w.atMost(w.g.Sub(w.g.Const(room[run].High), steps[run]), room[run].Width(), w.not(z))
			}
			passed = append(passed, z)
		}
		if len(passed) > 0 {
			w.atMost(steps[i], room[i].High, passed[len(passed)-1])
		}
	}
	return w.boxed(e, w.g.Sum(pieces[0].Intercept.Middle()+pieces[0].Slope*origin, slopes, steps)), true
}

// rounding replaces floor, ceil or round by an integer variable.
func (w *rewriter) rounding(e problem.Expr, n *problem.Node, p push) (problem.Expr, bool) {
	a, name := n.Args[0], n.Func.Name
	if w.system.Whole[w.at(a)] {
		return w.new(a), true
	}
	if r := w.plain[w.at(a)]; name == "trunc" && r.Low >= 0 {
		name = "floor"
	} else if name == "trunc" && r.High <= 0 {
		name = "ceil"
	}
	// excess is the range of the argument less the result.
	excess, ok := map[string]interval.Interval{
		"floor": {High: 1 - strictMargin}, "ceil": {Low: strictMargin - 1}, "round": {Low: -0.5, High: 0.5 - strictMargin},
	}[name]
	if !ok || !w.mayBranch() {
		return 0, false
	}
	if p&down == 0 {
		excess.High = math.Inf(1)
	}
	if p&up == 0 {
		excess.Low = math.Inf(-1)
	}
	t := w.column(e, w.plain[w.at(e)], true)
	w.require(w.g.Sub(w.new(a), t), excess)
	return t, true
}
