package global

import (
	"cmp"
	"encoding/binary"
	"math"
	"slices"

	"github.com/amlet-lang/amlet/compile/problem"
)

// power is a base with an exponent.
type power struct {
	base     problem.Expr
	exponent float64
}

// monomial is a product of powers of distinct bases, in ascending order.
type monomial []power

func (m monomial) key() string {
	var text []byte
	for _, p := range m {
		text = binary.LittleEndian.AppendUint32(text, uint32(p.base))
		text = binary.LittleEndian.AppendUint64(text, math.Float64bits(p.exponent))
	}
	return string(text)
}

// merged sorts powers in place, and combines those of one base.
func merged(powers []power) monomial {
	slices.SortStableFunc(powers, func(a, b power) int { return cmp.Compare(a.base, b.base) })
	m := powers[:0]
	for _, p := range powers {
		if last := len(m) - 1; last >= 0 && m[last].base == p.base {
			m[last].exponent += p.exponent
		} else {
			m = append(m, p)
		}
	}
	return slices.DeleteFunc(m, func(p power) bool { return p.exponent == 0 })
}

// powers appends the factors of e^p. A fractional exponent is spread only over
// variables that are not negative, or over anything that is positive, so that
// no limit on the domain is lost.
func (f *factorer) powers(list []power, e problem.Expr, p float64) []power {
	n := f.g.Node(e)
	if n.Op == problem.OpCall && n.Func.Name == "sqrt" {
		n.Op, n.Value = problem.OpPowConst, 0.5
	}
	unsafe := func(a problem.Expr) bool {
		low := f.rangeOf(a).Low
		return !(low > 0 || low == 0 && f.g.Node(a).Op == problem.OpVar)
	}
	switch {
	case len(list) > mostFactors || (fractional(p) || fractional(n.Value)) && slices.ContainsFunc(n.Args, unsafe):
	case n.Op == problem.OpPowConst:
		return f.powers(list, n.Args[0], p*n.Value)
	case n.Op == problem.OpMul:
		return f.powers(f.powers(list, n.Args[0], p), n.Args[1], p)
	case n.Op == problem.OpDiv:
		return f.powers(f.powers(list, n.Args[0], p), n.Args[1], -p)
	}
	return append(list, power{e, p})
}

func (f *factorer) monomialOf(factors ...problem.Expr) monomial {
	var list []power
	for _, e := range factors {
		list = f.powers(list, e, 1)
	}
	return merged(list)
}

// existing returns the expression for a monomial, if that needs no new operation.
func (f *factorer) existing(m monomial) (problem.Expr, bool) {
	switch {
	case len(m) == 0:
		return f.g.Const(1), true
	case len(m) == 1 && m[0].exponent == 1:
		return m[0].base, true
	}
	e, ok := f.products[m.key()]
	return e, ok
}

// canonical returns the one expression for all products that have the same
// factors as e. Where a base comes twice in e, it is rebuilt with the base once.
func (f *factorer) canonical(e problem.Expr) problem.Expr {
	if n := f.g.Node(e); n.Op == problem.OpSum && len(n.Args) == 1 {
		return f.g.Sum(n.Value, n.Coef, []problem.Expr{f.canonical(n.Args[0])})
	}
	list := f.powers(nil, e, 1)
	m := merged(slices.Clone(list))
	if known, ok := f.existing(m); ok {
		return known
	}
	if len(m) < len(list) && len(list) <= mostFactors {
		e = f.g.Const(1)
		for _, p := range m {
			e = f.register(f.g.Mul(e, f.register(f.g.Pow(p.base, f.g.Const(p.exponent)))))
		}
	}
	return f.register(e)
}

// register enters e among the products, or returns the equal one that is there.
func (f *factorer) register(e problem.Expr) problem.Expr {
	m := f.monomialOf(e)
	if known, ok := f.existing(m); ok {
		return known
	}
	f.products[m.key()], f.order = e, append(f.order, e)
	return e
}

// addLogarithms says of each positive monomial that is a term of a sum that its
// logarithm is linear in those of its bases. A geometric program is convex in
// those logarithms (Duffin, Peterson and Zener, 1967), so its relaxation is tight.
// Products of just two numbers do not make that worthwhile.
func (f *factorer) addLogarithms(roots []problem.Expr) {
	isTerm := map[problem.Expr]bool{}
	for _, e := range roots {
		isTerm[e] = true
	}
	for e := range problem.Expr(f.g.Len()) {
		if n := f.g.Node(e); n.Op == problem.OpSum {
			for _, a := range n.Args {
				isTerm[a] = true
			}
		}
	}
	var chosen []problem.Expr
	worthwhile := false
	for _, e := range f.order {
		m := f.monomialOf(e)
		if isTerm[e] && len(m) > 1 && !slices.ContainsFunc(m, func(p power) bool { return !(f.rangeOf(p.base).Low > 0) }) {
			chosen = append(chosen, e)
			worthwhile = worthwhile || len(m) > 2 || m[0].exponent != 1 || m[1].exponent != 1
		}
	}
	if !worthwhile {
		return
	}
	for _, e := range chosen {
		var exponents []float64
		var logs []problem.Expr
		for _, p := range f.monomialOf(e) {
			exponents, logs = append(exponents, p.exponent), append(logs, f.call("log", p.base))
		}
		f.equate(f.call("log", e), f.g.Sum(0, exponents, logs))
	}
}
