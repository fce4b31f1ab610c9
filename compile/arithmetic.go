package compile

import (
	"math"
	"slices"

	"github.com/amlet-lang/amlet/compile/internal/member"
	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/lang"
	"github.com/amlet-lang/amlet/stdlib"
)

func minus(x code) code {
	switch {
	case x.literal && x.kind == numberKind:
		return literalCode(member.Number(-x.value.Float()))
	case x.varies():
		add := x.asAdd()
		return addCode(func(f *frame, coef float64) { add(f, -coef) })
	}
	fn := x.asNumber()
	return numberCode(func(f *frame) float64 { return 0 - fn(f) })
}

func (c *compiler) sum(x *lang.Sum) code {
	terms, signs := make([]code, len(x.Terms)), make([]float64, len(x.Terms))
	for k, t := range x.Terms {
		terms[k], signs[k] = c.expr(t.X), 1-2*truth(t.Minus)
	}
	return total(terms, signs, &x.Span)
}

func total(terms []code, signs []float64, at *lang.Span) code {
	if anyVaries(terms) {
		adds := convert(terms, code.asAdd)
		return addCode(func(f *frame, coef float64) {
			for k, add := range adds {
				add(f, signs[k]*coef)
			}
		})
	}
	if last := terms[1]; len(terms) == 2 && last.literal && last.kind == numberKind {
		first, offset := terms[0].asNumber(), signs[1]*last.value.Float()
		return numberCode(func(f *frame) float64 { return defined(first(f)+offset, at) })
	}
	fns := convert(terms, code.asNumber)
	return numberCode(func(f *frame) float64 {
		total := 0.0
		for k, fn := range fns {
			total += signs[k] * fn(f)
		}
		return defined(total, at)
	})
}

// defined refuses the NaN that comes of Infinity - Infinity and the like.
func defined(v float64, at *lang.Span) float64 {
	if math.IsNaN(v) {
		refuseNaN(at)
	}
	return v
}

func refuseNaN(at *lang.Span) {
	panic(lang.Errorf(*at, "%s has no value, because it combines infinite numbers", excerpt(*at)))
}

func divisor(v float64, x *lang.Binary) float64 {
	if v == 0 {
		refuseDivision(x)
	}
	return v
}

func refuseDivision(x *lang.Binary) {
	if _, literal := x.Y.(*lang.Number); literal {
		panic(lang.Errorf(x.Span, "division by zero"))
	}
	panic(lang.Errorf(x.Span, "division by zero: %s is 0", excerpt(x.Y.Where())))
}

func arithmetic(x *lang.Binary, a, b numberFn) numberFn {
	at := &x.Span
	switch x.Op {
	case lang.Mul:
		return func(f *frame) float64 { return defined(a(f)*b(f), at) }
	case lang.Div:
		return func(f *frame) float64 { return defined(a(f)/divisor(b(f), x), at) }
	case lang.IntDiv:
		return func(f *frame) float64 { return defined(math.Trunc(a(f)/divisor(b(f), x)), at) }
	case lang.Mod:
		return func(f *frame) float64 { return defined(modulo(a(f), b(f)), at) }
	case lang.Less:
		return func(f *frame) float64 { return defined(max(a(f)-b(f), 0), at) }
	}
	return func(f *frame) float64 {
		base, exponent := a(f), b(f)
		v := power(base, exponent)
		if !finite(v) && (math.IsNaN(v) || finite(base) && finite(exponent)) {
			panic(lang.Errorf(*at, "%s has no finite value: it is %s to the power %s",
				excerpt(*at), member.FormatNumber(base), member.FormatNumber(exponent)))
		}
		return v
	}
}

// power squares and multiplies as math.Pow does, but spares a small whole
// exponent the scaling that guards against overflow on the way.
func power(base, exponent float64) float64 {
	n := uint8(exponent)
	if float64(n) != exponent {
		return math.Pow(base, exponent)
	}
	v := 1.0
	for ; n > 0; n, base = n>>1, base*base {
		if n&1 != 0 {
			v *= base
		}
	}
	return v
}

func finite(v float64) bool { return math.Abs(v) <= math.MaxFloat64 }

// modulo is MathProg's remainder, which has the sign of y, and is x where y is 0.
func modulo(x, y float64) float64 {
	if y == 0 {
		return x
	}
	var r float64
	if i, j := int32(x), int32(y); float64(i) == x && float64(j) == y {
		r = float64(i % j)
	} else {
		r = math.Mod(x, y)
	}
	switch {
	case r == 0:
		return 0
	case (r < 0) != (y < 0):
		return r + y
	}
	return r
}

// varyingArithmetic keeps a multiple of a linear form out of the graph.
func varyingArithmetic(x *lang.Binary, a, b code) code {
	switch {
	case x.Op == lang.Mul && !a.varies():
		return multiple(a.asNumber(), b.asAdd())
	case x.Op == lang.Mul && !b.varies():
		return multiple(b.asNumber(), a.asAdd())
	case x.Op == lang.Div && !b.varies():
		add, by := a.asAdd(), b.asNumber()
		return addCode(func(f *frame, coef float64) { add(f, coef/divisor(by(f), x)) })
	}
	var combine func(g *problem.Graph, a, b problem.Expr) problem.Expr
	switch x.Op {
	case lang.Mul:
		combine = (*problem.Graph).Mul
	case lang.Div:
		combine = (*problem.Graph).Div
	case lang.Pow:
		combine = (*problem.Graph).Pow
	case lang.Less:
		combine = func(g *problem.Graph, a, b problem.Expr) problem.Expr { return g.Max(g.Sub(a, b), problem.Zero) }
	case lang.IntDiv:
		combine = func(g *problem.Graph, a, b problem.Expr) problem.Expr {
			return g.Call(stdlib.Lookup("trunc", 1), g.Div(a, b))
		}
	default:
		combine = func(g *problem.Graph, a, b problem.Expr) problem.Expr {
			return g.Sub(a, g.Mul(b, g.Call(stdlib.Lookup("floor", 1), g.Div(a, b))))
		}
	}
	return nodeCode(pair(a, b, combine))
}

func multiple(factor numberFn, add addFn) code {
	return addCode(func(f *frame, coef float64) { add(f, coef*factor(f)) })
}

func pair(a, b code, combine func(g *problem.Graph, a, b problem.Expr) problem.Expr) nodeFn {
	left, right := a.asNode(), b.asNode()
	return func(f *frame) problem.Expr { return combine(f.graph(), left(f), right(f)) }
}

// piecewise compiles <<breakpoints; slopes>> x.
func (c *compiler) piecewise(x *lang.Piecewise) code {
	breakpoints, slopes := c.list(x.Breakpoints).numbers(), c.list(x.Slopes).numbers()
	argument, origin := c.expr(x.X), literalCode(0).asNumber()
	if x.Zero != nil {
		origin = c.expr(x.Zero).asNumber()
	}
	build := func(f *frame, g *problem.Graph, arg problem.Expr) problem.Expr {
		at, slope := breakpoints(f), slopes(f)
		switch {
		case len(slope) != len(at)+1:
			panic(lang.Errorf(x.Span, "a piecewise-linear term needs one more slope than breakpoints, but has %d slopes and %d breakpoints", len(slope), len(at)))
		case !slices.IsSorted(at):
			panic(lang.Errorf(x.Span, "the breakpoints of a piecewise-linear term must not fall, but are %v", at))
		case slices.ContainsFunc(slope, func(s float64) bool { return !finite(s) }):
			panic(lang.Errorf(x.Span, "the slopes of a piecewise-linear term must be finite, but are %v", slope))
		}
		return g.Sub(g.Piecewise(arg, at, slope), g.Piecewise(g.Const(origin(f)), at, slope))
	}
	if argument.varies() {
		arg := argument.asNode()
		return nodeCode(func(f *frame) problem.Expr { return build(f, f.graph(), arg(f)) })
	}
	arg := argument.asNumber()
	return numberCode(func(f *frame) float64 {
		g := problem.NewGraph()
		v, ok := g.Constant(build(f, g, g.Const(arg(f))))
		if !ok {
			refuseNaN(&x.Span)
		}
		return v
	})
}
