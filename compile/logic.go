package compile

import (
	"github.com/amlet-lang/amlet/compile/internal/member"
	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/lang"
)

func negation(x code) code {
	if x.varies() {
		node := x.asNode()
		return logicCode(func(f *frame) problem.Expr { return f.graph().Not(node(f)) })
	}
	test := x.asTest()
	return testCode(func(f *frame) bool { return !test(f) })
}

func comparison(op lang.Op, a, b code) code {
	switch {
	case a.varies() || b.varies():
		return logicCode(pair(a, b, func(g *problem.Graph, a, b problem.Expr) problem.Expr { return compareNodes(g, op, a, b) }))
	case a.kind == setKind && b.kind == setKind && (op == lang.Eq || op == lang.Ne):
		same := connective(lang.And, within(a, b), within(b, a))
		if op == lang.Ne {
			return negation(same)
		}
		return same
	}
	left, right := a.asMember(), b.asMember()
	switch op {
	case lang.Eq:
		return testCode(func(f *frame) bool { return left(f) == right(f) })
	case lang.Ne:
		return testCode(func(f *frame) bool { return left(f) != right(f) })
	}
	rel := relationOf(op)
	return testCode(func(f *frame) bool { return rel.holds(f, left(f), right(f)) })
}

// relation says which outcomes of a comparison satisfy it.
type relation struct{ below, equal, above bool }

func relationOf(op lang.Op) relation {
	return relation{
		below: op == lang.Lt || op == lang.Le || op == lang.Ne,
		equal: op == lang.Eq || op == lang.Le || op == lang.Ge,
		above: op == lang.Gt || op == lang.Ge || op == lang.Ne,
	}
}

func (r relation) holds(f *frame, a, b member.Member) bool {
	switch x, y := a.Float(), b.Float(); {
	case a == b:
		return r.equal
	case x < y:
		return r.below
	case x > y:
		return r.above
	case f.m.symbols.Compare(a, b) < 0:
		return r.below
	}
	return r.above
}

func compareNodes(g *problem.Graph, op lang.Op, a, b problem.Expr) problem.Expr {
	switch op {
	case lang.Lt:
		return g.Less(a, b)
	case lang.Le:
		return g.LessEq(a, b)
	case lang.Gt:
		return g.Less(b, a)
	case lang.Ge:
		return g.LessEq(b, a)
	case lang.Eq:
		return g.Equal(a, b)
	}
	return g.Not(g.Equal(a, b))
}

func connective(op lang.Op, a, b code) code {
	if op == lang.Implies {
		op, a = lang.Or, negation(a)
	}
	if a.varies() || b.varies() {
		return logicCode(varyingConnective(op, a.asNode(), b.asNode()))
	}
	left, right := a.asTest(), b.asTest()
	switch op {
	case lang.And:
		return testCode(func(f *frame) bool { return left(f) && right(f) })
	case lang.Or:
		return testCode(func(f *frame) bool { return left(f) || right(f) })
	}
	return testCode(func(f *frame) bool { return left(f) == right(f) })
}

// varyingConnective skips the right side where the data settles the left, so
// that "t > 1 ==> x[t-1] <= x[t]" never asks for x[0].
func varyingConnective(op lang.Op, left, right nodeFn) nodeFn {
	return func(f *frame) problem.Expr {
		g, a := f.graph(), left(f)
		if v, known := g.Constant(a); known && op != lang.Iff && (v != 0) == (op == lang.Or) {
			return g.Const(truth(v != 0))
		}
		switch b := right(f); op {
		case lang.And:
			return g.And(a, b)
		case lang.Or:
			return g.Or(a, b)
		default:
			return g.And(g.Or(g.Not(a), b), g.Or(a, g.Not(b)))
		}
	}
}

func (c *compiler) conditional(x *lang.Conditional) code {
	cond, then := c.expr(x.Cond), c.expr(x.Then)
	var otherwise code
	switch {
	case x.Else != nil:
		otherwise = c.expr(x.Else)
	case then.kind == setKind:
		otherwise = emptySet(then.dimen)
	case then.kind == testKind || then.kind == logicKind:
		otherwise = testCode(func(*frame) bool { return true })
	default:
		otherwise = literalCode(0)
	}
	logical := func(x code) bool { return x.kind == testKind || x.kind == logicKind }
	if bothLogical := logical(then) && logical(otherwise); cond.varies() || bothLogical && (then.varies() || otherwise.varies()) {
		return varyingConditional(cond.asNode(), then.asNode(), otherwise.asNode(), bothLogical)
	}
	test := cond.asTest()
	switch {
	case then.kind == setKind || otherwise.kind == setKind:
		return conditionalSet(test, then, otherwise)
	case then.varies() || otherwise.varies():
		a, b := then.asAdd(), otherwise.asAdd()
		return addCode(func(f *frame, coef float64) {
			if test(f) {
				a(f, coef)
			} else {
				b(f, coef)
			}
		})
	case then.kind == testKind && otherwise.kind == testKind:
		return testCode(choose(test, then.test, otherwise.test))
	case then.kind == symbolKind || otherwise.kind == symbolKind:
		return symbolCode(choose(test, then.asMember(), otherwise.asMember()))
	}
	return numberCode(choose(test, then.asNumber(), otherwise.asNumber()))
}

func choose[T any](test testFn, then, otherwise func(*frame) T) func(*frame) T {
	return func(f *frame) T {
		if test(f) {
			return then(f)
		}
		return otherwise(f)
	}
}

func varyingConditional(cond, then, otherwise nodeFn, logical bool) code {
	node := func(f *frame) problem.Expr {
		g, c := f.graph(), cond(f)
		switch v, known := g.Constant(c); {
		case known && v != 0:
			return then(f)
		case known:
			return otherwise(f)
		case logical:
			return g.And(g.Or(g.Not(c), then(f)), g.Or(c, otherwise(f)))
		}
		return g.If(c, then(f), otherwise(f))
	}
	if logical {
		return logicCode(node)
	}
	return nodeCode(node)
}

func (c *compiler) membership(x *lang.Binary) code {
	parts, set := c.exprs(components(x.X)), c.expr(x.Y)
	var out code
	if len(parts) == 1 && parts[0].varies() {
		out = oneOf(parts[0], set)
	} else {
		tuple, has := c.tuple(parts), set.asHas()
		set.fit(len(parts), x.X.Where())
		out = testCode(func(f *frame) bool { return has(f, tuple(f)) })
	}
	if x.Op == lang.NotIn {
		return negation(out)
	}
	return out
}

// oneOf is the condition that a variable expression equals a member of a set.
func oneOf(x, set code) code {
	node, members := x.asNode(), set.asSet()
	set.fit(1, *x.at)
	return logicCode(func(f *frame) problem.Expr {
		g, e, s := f.graph(), node(f), members(f)
		var cases []problem.Expr
		for k := range walkable(s, *set.at) {
			cases = append(cases, f.graph().Equal(e, g.Const(f.number(s.At(k), set.at))))
		}
		return g.Or(cases...)
	})
}
