package convex

import (
	"math"
	"slices"

	"github.com/amlet-lang/amlet/compile/problem"
)

const (
	// exponentSlack forgives the rounding in a sum of exponents, such as 0.1 + 0.2 + 0.7.
	exponentSlack = 1e-14
	// mostFactors bounds the work on one product.
	mostFactors = 1000
	// deepestNorm bounds the nesting of norms that is looked through.
	deepestNorm = 6
)

// factors appends the bases and exponents of node k to the power p. A power is
// spread only over factors that are not negative.
func (a *Analysis) factors(list []term, k int, p float64) []term {
	n := &a.nodes[k]
	positive := !slices.ContainsFunc(n.Args, func(arg problem.Expr) bool { return !(a.box[arg].Low >= 0) })
	switch {
	case len(list) > mostFactors:
	case calls(n, "sqrt") && positive:
		return a.factors(list, int(n.Args[0]), p/2)
	case n.Op == problem.OpPowConst && positive:
		return a.factors(list, int(n.Args[0]), p*n.Value)
	case n.Op == problem.OpMul && positive:
		return a.factors(a.factors(list, int(n.Args[0]), p), int(n.Args[1]), p)
	case n.Op == problem.OpDiv && a.box[n.Args[1]].Low >= 0 && (positive || p == 1):
		return a.factors(a.factors(list, int(n.Args[0]), p), int(n.Args[1]), -p)
	case n.Op == problem.OpSum && len(n.Args) == 1 && n.Value == 0 && n.Coef[0] > 0:
		return a.factors(list, int(n.Args[0]), p)
	case calls(n, "sqrt"):
		return append(list, term{int(n.Args[0]), p / 2})
	}
	return append(list, term{k, p})
}

// monomial applies the rules for a product of powers (Maranas and Floudas,
// 1995). It is concave if its exponents are positive and sum to at most 1. It
// is convex if all are negative, or if one is positive and they sum to at least
// 1. Only the base of that one may be convex; the others must be concave.
func (a *Analysis) monomial(k int) Curvature {
	list := merged(a.factors(nil, k, 1))
	if len(list) == 0 || slices.ContainsFunc(list, func(t term) bool { return t.node == k }) {
		return Unknown
	}
	var rising []term
	falling, total, concave := 0.0, 0.0, true
	for _, t := range list {
		fits := a.box[t.node].Low >= 0 && a.Is(t.node, Concave)
		switch {
		case t.coef > 0:
			rising, total, concave = append(rising, t), total+t.coef, concave && fits
		case fits:
			falling += t.coef
		default:
			return Unknown
		}
	}
	switch {
	case len(rising) == 0:
		return Convex
	case falling == 0 && concave && total <= 1+exponentSlack:
		return Concave
	case len(rising) == 1 && total*a.degree(rising[0].node, deepestNorm)+falling >= 1-exponentSlack:
		return Convex
	}
	return Unknown
}

// degree returns a d for which node k is the d-th power of a convex function
// that is not negative, or 0 if it knows none. A sum of such powers is the
// power of a norm.
func (a *Analysis) degree(k, depth int) (d float64) {
	n := &a.nodes[k]
	switch {
	case depth == 0:
	case n.Op == problem.OpPowConst && a.affine[n.Args[0]] && n.Value > 0 && math.Mod(n.Value, 2) == 0:
		return n.Value
	case n.Op == problem.OpPowConst && n.Value >= 1:
		d = n.Value * a.degree(int(n.Args[0]), depth-1)
	case n.Op == problem.OpSum && n.Value >= 0 && len(n.Args) > 0 && slices.Min(n.Coef) > 0:
		d = math.Inf(1)
		for i := 0; i < len(n.Args) && d > 0; i++ {
			d = min(d, a.degree(int(n.Args[i]), depth-1))
		}
	}
	switch {
	case d >= 2:
	case !a.affine[k] && a.squaredNorm(k):
		return 2
	case d == 0 && a.box[k].Low >= 0 && a.Is(k, Convex):
		return 1
	}
	return d
}

// logCurvature returns the curvature of the logarithm of node k, if k is never negative.
func (a *Analysis) logCurvature(k int) Curvature {
	if !(a.box[k].Low >= 0) {
		return Unknown
	}
	return a.logOfParts(k) | a.Curvature(k)&Concave
}

// logOfParts is the part of logCurvature that does not ask for the curvature of k.
func (a *Analysis) logOfParts(k int) Curvature {
	return a.logarithm.get(k, func(k int) Curvature {
		n := &a.nodes[k]
		of := func(i int) Curvature { return a.logCurvature(int(n.Args[i])) }
		switch {
		case calls(n, "exp"):
			return a.Curvature(int(n.Args[0]))
		case calls(n, "sqrt"):
			return of(0)
		case calls(n, "normal_cdf", "normal_pdf") && a.affine[n.Args[0]]:
			return Concave
		case n.Op == problem.OpPow && a.box[n.Args[0]].IsPoint() && a.box[n.Args[0]].Low > 0:
			return a.Curvature(int(n.Args[1])).times(a.box[n.Args[0]].Low - 1)
		case n.Op == problem.OpPowConst:
			return of(0).times(n.Value)
		case n.Op == problem.OpMul:
			return of(0) & of(1)
		case n.Op == problem.OpDiv:
			return of(0) & of(1).times(-1)
		case n.Op == problem.OpSum && n.Value >= 0 && len(n.Args) > 0 && slices.Min(n.Coef) > 0:
			if len(n.Args) == 1 && n.Value == 0 {
				return of(0)
			}
			c := Convex
			for i := 0; i < len(n.Args) && c != Unknown; i++ {
				c &= of(i)
			}
			return c
		}
		return Unknown
	})
}

// perspective returns the curvature of q * f, where q is affine and positive,
// and f is a function of ratios of affine functions to q. It is that of f in the ratios.
func (a *Analysis) perspective(q, f int) Curvature {
	if !a.affine[q] || !(a.box[q].Low >= 0) {
		return Unknown
	}
	seen := memo{}
	var inRatios func(k int) Curvature
	inRatios = func(k int) Curvature {
		n := &a.nodes[k]
		if n.Op == problem.OpDiv && int(n.Args[1]) == q && a.affine[n.Args[0]] ||
			n.Op == problem.OpPowConst && int(n.Args[0]) == q && n.Value == -1 {
			return Affine
		}
		return seen.get(k, func(k int) Curvature { return a.compose(k, inRatios) })
	}
	return inRatios(f)
}

// fraction returns the curvature of a ratio of affine functions of one column,
// which is a constant plus a multiple of 1 / bottom.
func (a *Analysis) fraction(top, bottom int) Curvature {
	if !a.affine[top] || !a.affine[bottom] {
		return Unknown
	}
	p, q := a.linear(top), a.linear(bottom)
	if len(p.terms) != 1 || len(q.terms) != 1 || p.terms[0].node != q.terms[0].node {
		return Unknown
	}
	// 1 / bottom is convex where bottom is positive, and concave where it is negative.
	return bending(a.box[bottom]).times(p.constant - p.terms[0].coef/q.terms[0].coef*q.constant)
}
