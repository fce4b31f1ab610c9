package compile

import (
	"context"

	"github.com/amlet-lang/amlet/compile/internal/member"
	"github.com/amlet-lang/amlet/lang"
)

// target is the compiled members that a command names.
type target struct {
	*entity
	ref   *lang.Ref
	loops []*loop
	key   tupleFn // nil where no subscripts stand for all members
}

// target compiles "{over} x", where x is a name or a list of one.
func (c *compiler) target(over *lang.Indexing, x lang.Expr) *target {
	t := &target{loops: []*loop{c.loop(over)}}
	for t.ref == nil {
		if it, ok := x.(*lang.Iterated); ok && it.Op == lang.ListOf {
			t.loops, x = append(t.loops, c.loop(it.Index)), it.Body
		} else if t.ref, _ = x.(*lang.Ref); t.ref == nil || t.ref.Dummy != nil {
			panic(lang.Errorf(x.Where(), "%s is not the name of a declaration", excerpt(x.Where())))
		}
	}
	if t.entity = c.m.entityOf(t.ref.Decl, t.ref.NameSpan); t.Source == nil {
		panic(lang.Errorf(t.ref.Span, "%s is built in, so it can be read but not changed or selected", t.Name))
	}
	if len(t.ref.Subscripts) > 0 || t.Index == nil {
		t.key = c.tuple(c.exprs(t.ref.Subscripts))
	}
	return t
}

// each visits the members, with the command's dummies in their slots.
func (t *target) each(f *frame, visit func(key []member.Member, position int)) {
	var from func(k int) bool
	from = func(k int) bool {
		switch {
		case k < len(t.loops):
			return t.loops[k].each(f, func() bool { return from(k + 1) })
		case t.key == nil:
			for position, key := range t.all(f) {
				visit(key, position)
			}
		default:
			key := t.key(f)
			position := t.position(f, key)
			if position < 0 {
				panic(t.outside(f, key, t.ref.Span))
			}
			visit(key, position)
		}
		return true
	}
	from(0)
}

// Let assigns to a parameter, a set, a variable, a constraint's dual or a
// declared suffix, for each member of over, which may be nil. A target without
// subscripts means all its members. All values are computed before any is stored.
func (s *Scope) Let(ctx context.Context, over *lang.Indexing, target, value lang.Expr) error {
	return s.run(ctx, unitKey{forLet, target}, func(c *compiler, u *unit) { u.action = c.assignment(c.target(over, target), value) }, perform)
}

func (c *compiler) assignment(t *target, source lang.Expr) func(*frame) {
	x, suffix := c.expr(source), t.storedSuffix(c.m)
	if t.Kind == lang.SetDecl {
		set := x.asSet()
		x.fit(t.Dimen, t.ref.Span)
		return assignEach(t, set, func(f *frame, key []member.Member, _ int, s *member.Set) {
			f.m.giveSet(t.entity, key, listedSet{Set: s, at: *x.at}, assigned)
			t.cache = cache{}
		})
	}
	if declared := c.m.suffixes[suffix]; !t.Symbolic && (declared == nil || !declared.Symbolic) {
		x = code{number: x.asNumber(), at: x.at}
	}
	return assignEach(t, x.asMember(), func(f *frame, key []member.Member, position int, v member.Member) {
		if t.Kind != lang.ParamDecl {
			t.kept.table(suffix).Put(position, v)
			return
		}
		if t.overridden(key) {
			f.m.warn(lang.Errorf(t.ref.Span, "this replaces the value that %s was given from outside the model", t.nameOf(f, key)))
		}
		if k, _, _ := t.given.put(key, datum{value: v, at: *x.at, origin: assigned, fitted: true}); t.live {
			t.unchecked, t.ready = append(t.unchecked, k), false
		}
	})
}

func assignEach[T any](t *target, value func(*frame) T, store func(f *frame, key []member.Member, position int, v T)) func(*frame) {
	var keys []member.Member
	var positions []int
	var values []T
	return func(f *frame) {
		keys, positions, values = keys[:0], positions[:0], values[:0]
		t.each(f, func(key []member.Member, position int) {
			keys, positions, values = append(keys, key...), append(positions, position), append(values, value(f))
			if len(values) > maxStored {
				panic(tooMany(t.ref.Span, float64(len(values)), maxStored))
			}
		})
		for k, v := range values {
			store(f, keys[k*t.Arity:(k+1)*t.Arity], positions[k], v)
		}
		if len(t.unchecked) > 2*len(t.given.data) {
			t.cache = cache{} // it is being assigned over and over without being read
		}
		f.m.outdate(t.entity)
	}
}

// storedSuffix checks that the target can be assigned to, and returns the
// suffix under which its values are kept.
func (t *target) storedSuffix(m *Model) string {
	suffix, at := canonicalSuffix(t.ref.Suffix), t.ref.Span
	switch data := t.Kind == lang.ParamDecl || t.Kind == lang.SetDecl; {
	case data && suffix == "":
		if t.Value != nil {
			m.warn(lang.Errorf(at, "this replaces the model's definition of %s", t.Name).
				Notef(t.Value.Where(), "write 'default' before a definition that is meant to be replaced"))
		}
		return ""
	case !data && m.suffixes[suffix] != nil:
		return suffix
	case isConstraint(t.Decl) && (suffix == "" || suffix == dualSuffix):
		return dualSuffix
	case t.variable != nil && t.Value != nil:
		panic(lang.Errorf(at, "%s cannot be given a value, because the model defines it", t.Name).Notef(t.Value.Where(), "this is its definition"))
	case t.variable != nil && (suffix == "" || suffix == valueSuffix):
		return valueSuffix
	}
	panic(lang.Errorf(at, "%s cannot be given a value", excerpt(at)))
}

// Select returns the declaration that "{over} x" names, and the subscripts
// of the members that it means. over may be nil.
func (s *Scope) Select(ctx context.Context, over *lang.Indexing, x lang.Expr) (d *lang.Decl, members [][]Value, err error) {
	err = s.withTarget(ctx, over, x, func(f *frame, t *target) {
		d = t.Decl
		t.each(f, func(key []member.Member, _ int) { members = append(members, s.m.values(key)) })
	})
	return d, members, err
}

func (s *Scope) withTarget(ctx context.Context, over *lang.Indexing, x lang.Expr, work func(f *frame, t *target)) error {
	return s.run(ctx, unitKey{forTarget, x},
		func(c *compiler, u *unit) { u.target = c.target(over, x) },
		func(f *frame, u *unit) { work(f, u.target) })
}
