package reform

import (
	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/solve/internal/interval"
)

// conditional replaces an OpIf, or a condition that is used as a number. What
// it cannot replace it keeps whole, since a row would need its parts defined.
func (w *rewriter) conditional(e problem.Expr, n *problem.Node, p push) problem.Expr {
	if n.Op == problem.OpIf && w.isTotal(n.Args[0]) {
		if r := w.plain[w.at(n.Args[0])]; r.IsPoint() {
			return w.new(n.Args[2-int(r.Low)])
		}
	}
	if !w.isTotal(e) || !w.mayBranch() || w.kept[e] {
		return e
	}
	defer w.keepIfMissed(e, w.misses)
	if n.Op == problem.OpIf {
		if w.kept[n.Args[0]] {
			return e
		}
		return w.boxed(e, w.choose(e, w.new(n.Args[0]), n.Args[1], n.Args[2], p, "an if"))
	}
	var z problem.Expr
	if p&up != 0 {
		z = w.literal(claim{e, true})
	}
	if p&down != 0 {
		z = w.not(w.literal(claim{e, false}))
	}
	return z
}

// keepIfMissed notes that e must be kept if a bound has been missed since there were so many misses.
func (w *rewriter) keepIfMissed(e problem.Expr, misses int) {
	if w.misses > misses {
		w.kept[e] = true
	}
}

// product replaces a * b, where one of them is a switch or a weighted sum of switches.
func (w *rewriter) product(e, a, b problem.Expr, p push) (problem.Expr, bool) {
	const purpose = "a product with a binary"
	if !w.mayLinearize() || w.kept[e] {
		return 0, false
	}
	defer w.keepIfMissed(e, w.misses)
	if !w.isSwitch(w.at(a)) && (w.isSwitch(w.at(b)) || !w.isSwitchSum(w.at(a))) {
		a, b = b, a
	}
	if w.isSwitch(w.at(a)) {
		return w.boxed(e, w.choose(e, w.new(a), b, problem.Zero, p, purpose)), true
	}
	if !w.isSwitchSum(w.at(a)) {
		return 0, false
	}
	sum := w.g.Node(a)
	parts := []problem.Expr{w.g.Scale(sum.Value, w.new(b))}
	for i, z := range sum.Args {
		side := p.through(interval.Point(sum.Coef[i]))
		parts = append(parts, w.g.Scale(sum.Coef[i], w.choose(w.g.Mul(z, b), w.new(z), b, problem.Zero, side, purpose)))
	}
	return w.boxed(e, w.g.Sum(0, nil, parts)), true
}

// choose returns a new expression for meaning, which is the old expression then
// where the new one z is 1, and otherwise where it is 0.
func (w *rewriter) choose(meaning, z, then, otherwise problem.Expr, p push, purpose string) problem.Expr {
	yes, no := w.new(then), w.new(otherwise)
	if step, constant := w.g.Constant(w.g.Sub(yes, no)); constant {
		return w.g.Add(no, w.g.Scale(step, z))
	}
	rise := w.neededCeiling(w.difference(then, otherwise), purpose)
	fall := w.neededCeiling(w.difference(otherwise, then), purpose)
	t := w.column(meaning, w.rangeOf(then).Hull(w.rangeOf(otherwise)), false)
	if p&down != 0 {
		w.atMost(w.g.Sub(yes, t), rise, w.not(z))
		w.atMost(w.g.Sub(no, t), fall, z)
	}
	if p&up != 0 {
		w.atMost(w.g.Sub(t, yes), fall, w.not(z))
		w.atMost(w.g.Sub(t, no), rise, z)
	}
	return t
}
