package reform

import (
	"math"
	"slices"

	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/solve/internal/interval"
)

// claim says that an old condition holds, or that it does not.
type claim struct {
	condition problem.Expr
	holds     bool
}

// simplified strips negations from a claim, and comparisons of a condition with 0.
func (w *rewriter) simplified(c claim) claim {
	for {
		switch n := w.g.Node(c.condition); {
		case n.Op == problem.OpNot,
			n.Op == problem.OpEqual && n.Args[1] == problem.Zero && isCondition(w.g, n.Args[0]):
			c = claim{n.Args[0], !c.holds}
		default:
			return c
		}
	}
}

// enforce adds rows that make a claim true wherever off is 0. That is a new
// expression whose values are whole and not negative.
func (w *rewriter) enforce(c claim, off problem.Expr) {
	c = w.simplified(c)
	n := w.g.Node(c.condition)
	if z, ok := w.knownLiteral(c); ok {
		w.require(w.g.Add(z, off), interval.AtLeast(1))
		return
	}
	a, b := n.Args[0], n.Args[len(n.Args)-1]
	switch {
	case n.Op == problem.OpIf:
		w.enforceOne(off, claim{a, false}, claim{n.Args[1], c.holds})
		w.enforceOne(off, claim{a, true}, claim{b, c.holds})
	case n.Op == problem.OpAnd || n.Op == problem.OpOr:
		parts := make([]claim, len(n.Args))
		for i, arg := range n.Args {
			parts[i] = claim{arg, c.holds}
		}
		if c.holds == (n.Op == problem.OpOr) {
			w.enforceOne(off, parts...)
			return
		}
		for _, part := range parts {
			w.enforce(part, off)
		}
	case n.Op == problem.OpEqual && isCondition(w.g, a) && isCondition(w.g, b):
		w.enforceOne(off, claim{a, false}, claim{b, c.holds})
		w.enforceOne(off, claim{a, true}, claim{b, !c.holds})
	case n.Op == problem.OpEqual && c.holds:
		w.compare(a, b, false, off)
		w.compare(b, a, false, off)
	case n.Op == problem.OpEqual:
		w.differ(a, b, off)
	case c.holds:
		w.compare(a, b, n.Op == problem.OpLess, off)
	default:
		w.compare(b, a, n.Op == problem.OpLessEq, off)
	}
}

// enforceOne makes one of the claims true wherever off is 0. One of them needs
// no binary: it must hold when the others' are all 0.
func (w *rewriter) enforceOne(off problem.Expr, claims ...claim) {
	last := len(claims) - 1
	for i, c := range claims {
		if _, known := w.knownLiteral(w.simplified(c)); !known {
			last = i
		}
	}
	others := []problem.Expr{off}
	for i, c := range claims {
		if i != last {
			others = append(others, w.literal(c))
		}
	}
	w.enforce(claims[last], w.g.Sum(0, nil, others))
}

// differ makes a differ from b wherever off is 0.
func (w *rewriter) differ(a, b, off problem.Expr) {
	var above problem.Expr
	switch gap := w.rangeOf(w.difference(a, b)); {
	case gap.Low >= 0:
		w.compare(b, a, true, off)
		return
	case gap.High > 0:
		above = w.binary(w.g.Less(b, a))
		w.compare(b, a, true, w.not(above))
	}
	w.compare(a, b, true, w.g.Add(off, above))
}

// compare makes a <= b, or a < b if strict, wherever off is 0.
func (w *rewriter) compare(a, b problem.Expr, strict bool, off problem.Expr) {
	gap, margin := w.difference(a, b), 0.0
	if constant, whole := w.wholeApartFrom(gap); whole && strict {
		margin = math.Floor(constant) + 1 - constant
	} else if strict {
		margin = max(strictMargin, strictShare*math.Abs(constant))
	}
	slack := 0.0
	if fixed, constant := w.g.Constant(off); constant && fixed > 0 {
		return
	} else if !constant {
		slack = max(w.neededCeiling(gap, "a condition")+margin, 0)
	}
	w.atMost(w.g.Sum(margin, []float64{1, -1}, []problem.Expr{w.new(a), w.new(b)}), slack, off)
}

// wholeApartFrom returns the constant term of an old expression, and whether the rest is whole.
func (w *rewriter) wholeApartFrom(e problem.Expr) (constant float64, whole bool) {
	n := w.g.Node(e)
	if n.Op != problem.OpSum && n.Op != problem.OpConst {
		return 0, w.system.Whole[w.at(e)]
	}
	for i, a := range n.Args {
		if !w.system.Whole[w.at(a)] || n.Coef[i] != math.Trunc(n.Coef[i]) {
			return n.Value, false
		}
	}
	return n.Value, true
}

// literal returns a new expression that is 0 or 1, and is 1 only where the claim is true.
func (w *rewriter) literal(c claim) problem.Expr {
	c = w.simplified(c)
	if z, ok := w.knownLiteral(c); ok {
		return z
	}
	// One binary serves a claim and its opposite: both are then exact.
	z, ok := w.literals[claim{c.condition, !c.holds}]
	if ok {
		z = w.not(z)
	} else if c.holds {
		z = w.binary(c.condition)
	} else {
		z = w.not(w.binary(c.condition))
	}
	w.enforce(c, w.not(z))
	w.literals[c] = z
	return z
}

// knownLiteral returns the literal of a simplified claim, if it needs no new
// variable: it has one already, is constant, or is a test of one binary.
func (w *rewriter) knownLiteral(c claim) (problem.Expr, bool) {
	if z, ok := w.literals[c]; ok {
		return z, true
	}
	value := func(holds bool) float64 {
		if holds == c.holds {
			return 1
		}
		return 0
	}
	if r := w.plain[w.at(c.condition)]; r.IsPoint() {
		return w.g.Const(value(r.Low == 1)), true
	}
	n := w.g.Node(c.condition)
	if !slices.Contains([]problem.Op{problem.OpLess, problem.OpLessEq, problem.OpEqual}, n.Op) {
		return 0, false
	}
	constant, index, coef, nonlinear := w.g.Split(w.g.Sub(n.Args[0], n.Args[1]))
	if nonlinear != problem.Zero || len(index) != 1 || !w.isSwitch(int(index[0])) {
		return 0, false
	}
	at := func(gap float64) float64 {
		return value(gap < 0 && n.Op != problem.OpEqual || gap == 0 && n.Op != problem.OpLess)
	}
	return w.g.Linear(at(constant), index, []float64{at(constant+coef[0]) - at(constant)}, problem.Zero), true
}
