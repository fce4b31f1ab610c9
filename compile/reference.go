package compile

import (
	"github.com/amlet-lang/amlet/compile/internal/member"
	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/lang"
)

// locator is the compiled subscripts of a use of an entity.
type locator struct {
	e  *entity
	at *lang.Span
	// The subscripts lie in place, after key has run if there is one.
	key   tupleFn
	place slotRange
	guess int // a slot
}

func (c *compiler) locator(e *entity, x *lang.Ref) *locator {
	if len(x.Subscripts) != e.Arity {
		panic(lang.Errorf(x.Span, "%s needs %s here", x.Name, counted(e.Arity, "subscript")))
	}
	c.depend(e)
	l, parts := &locator{e: e, at: &x.Span}, c.exprs(x.Subscripts)
	var inPlace bool
	if l.place, inPlace = adjacent(parts); !inPlace {
		l.key = c.tuple(parts)
	}
	for _, part := range parts {
		if part.dummy != nil && part.dummy.item != nil && part.dummy.item.source.Dimen > 0 {
			l.guess = max(l.guess, part.dummy.item.guess)
		}
	}
	c.slots = max(c.slots, 1)
	return l
}

// in returns the member's subscripts and its position.
func (l *locator) in(f *frame) ([]member.Member, int) {
	key := l.place.of(f)
	if l.key != nil {
		key = l.key(f)
	}
	return key, l.e.find(f, key, int(f.slots[l.guess]), l.at)
}

func (c *compiler) reference(x *lang.Ref) code {
	if x.Dummy != nil {
		if x.Suffix != "" {
			panic(lang.Errorf(x.Span, "%s is a dummy index, which has no suffixes", x.Name))
		}
		return c.dummy(x.Dummy, x.Span)
	}
	e := c.m.entityOf(x.Decl, x.NameSpan)
	find, at := c.locator(e, x), &x.Span
	c.checkReporting(e, x)
	switch {
	case x.Suffix != "" || e.generic():
	case e.Kind == lang.SetDecl:
		return c.setReference(e, find, at)
	case e.Kind == lang.ParamDecl && !e.Symbolic:
		out := numberCode(func(f *frame) float64 {
			key, position := find.in(f)
			return e.value(f, key, position, at).Float()
		})
		out.member = read(find, e.value)
		return out
	case c.building && e.defined:
		return nodeCode(func(f *frame) problem.Expr {
			key, position := find.in(f)
			return f.build.inline(f, e, key, position, at)
		})
	case c.building && unknown(e.Decl):
		return addCode(func(f *frame, coef float64) {
			_, position := find.in(f)
			f.addTerm(coef, f.build.base(f, e)+position)
		})
	case c.building && isConstraint(e.Decl):
		panic(lang.Errorf(x.Span, "%s is a constraint, which cannot be part of another expression", x.Name).
			Notef(lang.Span{}, "for a value from the last solve, add a suffix such as .dual or .body"))
	}
	get, kind := c.reader(e, x)
	return code{kind: kind, member: read(find, get)}
}

// checkReporting keeps a parameter that is computed from variables out of the
// problem, where it would pass for an unknown but be a stale number.
func (c *compiler) checkReporting(e *entity, x *lang.Ref) {
	switch data := c.owner != nil && (c.owner.Kind == lang.SetDecl || c.owner.Kind == lang.ParamDecl); {
	case c.building && e.reports != nil:
		panic(lang.Errorf(x.Span, "the %s %s is computed from variables, so it cannot be part of the problem", e.Kind, e.Name).
			Notef(*e.reports, "declare it with 'var %s = ...' or, for the value from the last solve, add .val here", e.Name))
	case data && e.reports != nil:
		c.owner.reports = e.reports
	case data && unknown(e.Decl) && x.Suffix == "":
		c.owner.reports = &x.Span
	}
}

// reader gives one value of a member of a ready entity.
type reader func(f *frame, key []member.Member, position int, at *lang.Span) member.Member

func read(find *locator, get reader) memberFn {
	return func(f *frame) member.Member {
		key, position := find.in(f)
		return get(f, key, position, find.at)
	}
}
