package compile

import (
	"math"

	"gonum.org/v1/gonum/integrate/quad"

	"github.com/amlet-lang/amlet/compile/internal/member"
	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/lang"
)

// rule is a Gauss-Legendre rule on [0, 1]. With n nodes it is exact for
// polynomials of degree below 2n.
type rule struct {
	nodes, weights []float64
}

// rule returns the model's rule, or one with a multiple of its nodes.
func (f *frame) rule(times int) *rule {
	n := f.m.IntegralNodes
	if n <= 0 {
		n = defaultIntegralNodes
	}
	n = times * min(n, maxIntegralNodes)
	r := f.m.rules[n]
	if r == nil {
		f.exclusive()
		r = &rule{make([]float64, n), make([]float64, n)}
		quad.Legendre{}.FixedLocations(r.nodes, r.weights, 0, 1)
		f.m.rules[n] = r
	}
	return r
}

func (c *compiler) integral(x *lang.Integral) code {
	if c.owner != nil {
		c.owner.integrates = true
	}
	low, high, outer := c.expr(x.Lo), c.expr(x.Hi), c.innermost
	c.innermost = c.reserve(1)
	b := &binding{slot: c.innermost.first, varies: low.varies() || high.varies()}
	c.bind(x.Dummy, b)
	body := c.expr(x.Body)
	c.innermost = outer
	if b.varies || body.varies() {
		return nodeCode(integralNode(x, b, low.asNode(), high.asNode(), body.asNode()))
	}
	return numberCode(integralValue(x, b.slot, low.asNumber(), high.asNumber(), body.asNumber()))
}

func checkLimits(x *lang.Integral, from, to float64) {
	if !finite(to - from) {
		panic(lang.Errorf(x.Span, "the limits of an integral must be finite"))
	}
}

func integralNode(x *lang.Integral, dummy *binding, low, high, body nodeFn) nodeFn {
	return func(f *frame) problem.Expr {
		g, r, a, b := f.graph(), f.rule(1), low(f), high(f)
		from, _ := g.Constant(a)
		to, _ := g.Constant(b)
		checkLimits(x, from, to)
		terms := make([]problem.Expr, len(r.nodes))
		for k, t := range r.nodes {
			f.tick()
			if dummy.varies {
				f.slots[dummy.slot] = member.Member(g.Sum(0, []float64{1 - t, t}, []problem.Expr{a, b}))
			} else {
				f.slots[dummy.slot] = member.Number(from + t*(to-from))
			}
			terms[k] = body(f)
		}
		return g.Mul(g.Sub(b, a), g.Sum(0, r.weights, terms))
	}
}

// integralValue uses the same rule as integralNode, so that a value that is
// displayed is the one that was optimized, and tests it against a finer one.
func integralValue(x *lang.Integral, slot int, low, high, body numberFn) numberFn {
	return func(f *frame) float64 {
		from, to := low(f), high(f)
		checkLimits(x, from, to)
		estimate := func(r *rule) (value, size float64) {
			for k, t := range r.nodes {
				f.tick()
				f.slots[slot] = member.Number(from + t*(to-from))
				term := (to - from) * r.weights[k] * body(f)
				value, size = value+term, size+math.Abs(term)
			}
			return defined(value, &x.Span), size
		}
		value, _ := estimate(f.rule(1))
		if f.m.Warn == nil || f.m.warned[x.Span] {
			return value
		}
		if finer, size := estimate(f.rule(2)); math.Abs(finer-value) > integralTolerance*size {
			f.exclusive()
			n := len(f.rule(1).nodes)
			f.m.warn(lang.Errorf(x.Span, "this integral is not accurate: it is %.10g with %d nodes, but %.10g with %d", value, n, finer, 2*n).
				Notef(lang.Span{}, "split it where the integrand has a kink or a peak, or raise 'option integral_nodes'"))
		}
		return value
	}
}
