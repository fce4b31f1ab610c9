package compile

import (
	"math"

	"github.com/amlet-lang/amlet/compile/internal/member"
	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/lang"
)

func (c *compiler) iterated(x *lang.Iterated) code {
	outer := c.innermost
	defer func() { c.innermost = outer }()
	l := c.loop(x.Index)
	if x.Op == lang.SetOf {
		return c.setOf(l, x)
	}
	if x.Op == lang.ListOf {
		panic(lang.Errorf(x.Span, "%s is a list, where one value is needed; is 'sum' missing?", excerpt(x.Span)))
	}
	body := c.expr(x.Body)
	switch x.Op {
	case lang.SumOf:
		return sumOver(l, body, c.sumRecord(x))
	case lang.ProdOf:
		return productOver(l, body, &x.Span)
	case lang.MinOf, lang.MaxOf:
		return extreme(list{{l, body}}, x.Op == lang.MaxOf)
	case lang.Forall, lang.Exists:
		return quantifier(l, body, x.Op == lang.Forall)
	case lang.UnionOf:
		return unionOver(l, body, x.Span)
	}
	return intersectionOver(l, body, x.Span)
}

func sumOver(l *loop, body code, record *sumRecord) code {
	if body.varies() {
		add := body.asAdd()
		return addCode(func(f *frame, coef float64) {
			found := false
			l.each(f, func() bool {
				found = true
				add(f, coef)
				return true
			})
			record.ran(found)
		})
	}
	term := body.asNumber()
	return numberCode(func(f *frame) float64 {
		total, found := 0.0, false
		l.each(f, func() bool {
			total, found = total+term(f), true
			return true
		})
		record.ran(found)
		return defined(total, &record.at)
	})
}

func productOver(l *loop, body code, at *lang.Span) code {
	if body.varies() {
		factors := list{{l, body}}.nodes()
		return nodeCode(func(f *frame) problem.Expr {
			result := f.graph().Const(1)
			for _, factor := range factors(f) {
				result = f.graph().Mul(result, factor)
			}
			return result
		})
	}
	factor := body.asNumber()
	return numberCode(func(f *frame) float64 {
		result := 1.0
		l.each(f, func() bool {
			result *= factor(f)
			return true
		})
		return defined(result, at)
	})
}

func quantifier(l *loop, body code, all bool) code {
	if body.varies() {
		parts := list{{l, body}}.nodes()
		return logicCode(func(f *frame) problem.Expr {
			if all {
				return f.graph().And(parts(f)...)
			}
			return f.graph().Or(parts(f)...)
		})
	}
	test := body.asTest()
	return testCode(func(f *frame) bool { return l.each(f, func() bool { return test(f) == all }) == all })
}

func (c *compiler) setOf(l *loop, x *lang.Iterated) code {
	parts := c.exprs(components(x.Body))
	tuple, dimen := c.tuple(parts), len(parts)
	return setCode(dimen, func(f *frame) *member.Set {
		set := member.NewSet(dimen)
		l.each(f, func() bool {
			set.Add(tuple(f))
			return storable(set, &x.Span)
		})
		return set
	})
}

func unionOver(l *loop, body code, at lang.Span) code {
	part, dimen := body.asSet(), body.dimen
	return setCode(dimen, func(f *frame) *member.Set {
		set := member.NewSet(dimen)
		l.each(f, func() bool {
			f.appendIf(set, part(f), at, func(tuple []member.Member) bool { return set.Find(tuple) < 0 })
			return true
		})
		return set
	})
}

func intersectionOver(l *loop, body code, at lang.Span) code {
	part, dimen := body.asSet(), body.dimen
	return setCode(dimen, func(f *frame) *member.Set {
		var common *member.Set
		l.each(f, func() bool {
			s := part(f)
			if common != nil {
				s = f.appendIf(member.NewSet(dimen), common, at, func(tuple []member.Member) bool { return s.Find(tuple) >= 0 })
			}
			common = s
			return true
		})
		if common == nil {
			panic(lang.Errorf(at, "the intersection of no sets is undefined"))
		}
		return common
	})
}

// list is the arguments of min or max, or breakpoints or slopes, each of which
// may be indexed.
type list []listEntry

type listEntry struct {
	over *loop
	body code
}

func (c *compiler) list(xs []lang.Expr) list { return c.listWithin(nil, xs) }

// listWithin compiles entries that all run under one indexing, or under none.
func (c *compiler) listWithin(over *lang.Indexing, xs []lang.Expr) list {
	var out list
	for _, x := range xs {
		if it, ok := x.(*lang.Iterated); ok && it.Op == lang.ListOf && over == nil {
			out = append(out, c.listWithin(it.Index, []lang.Expr{it.Body})...)
			continue
		}
		outer := c.innermost
		l := c.loop(over)
		out = append(out, listEntry{l, c.expr(x)})
		c.innermost = outer
	}
	return out
}

func (l list) bodies() []code {
	bodies := make([]code, len(l))
	for k, entry := range l {
		bodies[k] = entry.body
	}
	return bodies
}

func (l list) numbers() func(*frame) []float64    { return gather[float64](l, code.asNumber) }
func (l list) nodes() func(*frame) []problem.Expr { return gather[problem.Expr](l, code.asNode) }

func gather[T any, Fn ~func(*frame) T](l list, as func(code) Fn) func(*frame) []T {
	fns := convert(l.bodies(), as)
	return func(f *frame) []T {
		var all []T
		for k, entry := range l {
			entry.over.each(f, func() bool {
				if all = append(all, fns[k](f)); len(all) > maxStored {
					panic(tooMany(entry.over.at, float64(len(all)), maxStored))
				}
				return true
			})
		}
		return all
	}
}

// extreme compiles min and max. As in AMPL, the least of nothing is Infinity.
func extreme(l list, greatest bool) code {
	if anyVaries(l.bodies()) {
		args := l.nodes()
		return nodeCode(func(f *frame) problem.Expr {
			if greatest {
				return f.graph().Max(args(f)...)
			}
			return f.graph().Min(args(f)...)
		})
	}
	fns, sign := convert(l.bodies(), code.asNumber), 2*truth(greatest)-1
	return numberCode(func(f *frame) float64 {
		best := math.Inf(-1)
		for k, entry := range l {
			entry.over.each(f, func() bool {
				best = max(best, sign*fns[k](f))
				return true
			})
		}
		return sign * best
	})
}
