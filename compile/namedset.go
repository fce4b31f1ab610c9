package compile

import (
	"github.com/amlet-lang/amlet/compile/internal/member"
	"github.com/amlet-lang/amlet/lang"
)

// setCodes is the compiled declaration of a set.
type setCodes struct {
	formula code // the definition or the default, if there is one
	order   func(f *frame, s *member.Set) *member.Set
}

func (c *compiler) declareSet(e *entity) {
	if e.Dimen > member.MaxDimen {
		panic(lang.Errorf(e.NameSpan, "%s has dimension %d, and the limit is %d", e.Name, e.Dimen, member.MaxDimen))
	}
	e.set = &setCodes{}
	e.conditions, e.set.order = c.conditions(e.Decl, e.Dimen), c.ordering(e.Decl)
	if e.set.order != nil && e.Dimen > 1 {
		panic(lang.Errorf(e.NameSpan, "%s is a set of tuples, which cannot be ordered by another set", e.Name))
	}
	if source := definition(e.Decl); source != nil {
		e.set.formula = c.expr(source)
		e.set.formula.asSet()
		e.set.formula.fit(e.Dimen, e.NameSpan)
	}
}

func (c *compiler) setReference(e *entity, find *locator, at *lang.Span) code {
	out := setCode(e.Dimen, func(f *frame) *member.Set {
		if e.whole != nil {
			return e.whole
		}
		key, position := find.in(f)
		return e.setAt(f, key, position, at)
	})
	out.circular, out.infinite = e.Circular, e.Value != nil && e.set.formula.infinite
	if out.infinite {
		has := e.set.formula.asHas()
		out.has = func(f *frame, tuple []member.Member) bool {
			key, position := find.in(f)
			f.descend(e, at)
			defer f.leave(e.enter(f, key, position))
			return has(f, tuple)
		}
	}
	return out
}

// setAt returns one of a ready entity's sets, checked and in its order.
func (e *entity) setAt(f *frame, key []member.Member, position int, at *lang.Span) *member.Set {
	if s := e.sets[position]; s != nil {
		return s
	}
	f.exclusive()
	outer := e.define(f, key, position, at)
	var list listedSet
	switch k := e.given.find(key); {
	case k >= 0:
		list = e.given.sets[k]
	case e.set.formula.set != nil:
		list = listedSet{Set: e.set.formula.set(f), at: *e.set.formula.at}
	default:
		panic(e.missing(f, key, *at))
	}
	for _, c := range e.conditions {
		for k, tuple := range f.tuples(list.Set, list.at) {
			if !c.has(f, tuple) {
				panic(lang.Errorf(list.where(k), "%s has the member %s, which is not in %s", e.nameOf(f, key), f.m.spell(tuple...), excerpt(c.X.Where())).
					Notef(c.Span, "the declaration of %s requires it", e.Name))
			}
		}
	}
	s := list.Set
	switch {
	case s.Len() == 0:
		s = member.NewSet(e.Dimen)
	case e.set.order != nil:
		s = e.set.order(f, s)
	}
	e.finish(f, outer)
	if e.sets == nil {
		e.sets = map[int]*member.Set{}
	}
	if e.sets[position] = s; e.Index == nil {
		e.whole = s
	}
	return s
}
