package compile

import (
	"context"
	"maps"

	"github.com/amlet-lang/amlet/compile/internal/member"
	"github.com/amlet-lang/amlet/lang"
)

// Scope evaluates the resolved expressions of commands, among the dummies of
// the loops around them. It compiles a syntax node the first time that it is
// given it, so a script's loops need only walk their statements.
//
// Variables, objectives and suffixes give their current values. A constraint's
// bare name is its body, as in MathProg, except as the target of [Scope.Let].
type Scope struct {
	m       *Model
	dummies map[*lang.Dummy]*binding
	values  []member.Member // of the dummies, by slot
	last    slotRange       // the innermost of them
	units   map[unitKey]*unit
}

// unit is what has been compiled for one node.
type unit struct {
	layout
	number  numberFn
	value   func(*frame) Value
	test    testFn
	action  func(*frame)
	listing func(*frame) *Listing
	loop    *loop
	target  *target
	inner   *Scope
}

type unitKey struct {
	purpose purpose
	node    lang.Node
}

type purpose uint8

const (
	forValue purpose = iota
	forNumber
	forTest
	forLoop
	forList
	forLet
	forCheck
	forTarget
)

// Scope returns the outermost scope.
func (m *Model) Scope() *Scope { return m.scope }

// run compiles a node unless it has been, and then does work in its activation.
func (s *Scope) run(ctx context.Context, key unitKey, compile func(c *compiler, u *unit), work func(f *frame, u *unit)) error {
	return s.m.run(ctx, func(f *frame) {
		u := s.units[key]
		if u == nil {
			c := &compiler{m: s.m, dummies: maps.Clone(s.dummies), innermost: s.last}
			c.reserve(len(s.values))
			u = &unit{}
			compile(c, u)
			u.layout = c.layout
			s.keep(key, u)
		}
		f.tick()
		outer := f.enter(u.layout, s.values)
		work(f, u)
		f.leave(outer)
	})
}

func (s *Scope) keep(key unitKey, u *unit) {
	if s.units == nil {
		s.units = map[unitKey]*unit{}
	}
	s.units[key] = u
}

// Eval returns the value of a number, a string or a condition.
func (s *Scope) Eval(ctx context.Context, x lang.Expr) (v Value, err error) {
	err = s.run(ctx, unitKey{forValue, x},
		func(c *compiler, u *unit) { u.value = c.expr(x).asValue() },
		func(f *frame, u *unit) { v = u.value(f) })
	return v, err
}

// Number is like [Scope.Eval] where the value must be a number.
func (s *Scope) Number(ctx context.Context, x lang.Expr) (v float64, err error) {
	err = s.run(ctx, unitKey{forNumber, x},
		func(c *compiler, u *unit) { u.number = c.expr(x).asNumber() },
		func(f *frame, u *unit) { v = u.number(f) })
	return v, err
}

// Holds reports whether a condition holds, or a number is other than 0.
func (s *Scope) Holds(ctx context.Context, x lang.Expr) (holds bool, err error) {
	err = s.run(ctx, unitKey{forTest, x},
		func(c *compiler, u *unit) { u.test = c.expr(x).asTest() },
		func(f *frame, u *unit) { holds = u.test(f) })
	return holds, err
}

// Each calls body for each member of an indexing, or once if over is nil. The
// members are settled before the first call, so body may change the data. It
// gets the scope in which the dummies have their values, and the member in a
// slice that is reused. Each stops at the first error.
func (s *Scope) Each(ctx context.Context, over *lang.Indexing, body func(inner *Scope, index []Value) error) error {
	if over == nil {
		return body(s, nil)
	}
	var members *member.Set
	var inner *Scope
	err := s.run(ctx, unitKey{forLoop, over}, func(c *compiler, u *unit) {
		u.loop = c.loop(over)
		u.inner = s.nest(c.dummies, u.loop.tuple, c.innermost)
	}, func(f *frame, u *unit) {
		members, inner = u.loop.members(f), u.inner
		walkable(members, over.Span)
	})
	if err != nil {
		return err
	}
	index := make([]Value, over.Dimen)
	copy(inner.values, s.values)
	tuple := inner.values[len(s.values):]
	for k := range members.Len() {
		if err := ctx.Err(); err != nil {
			return err
		}
		members.Read(k, tuple)
		for i, x := range tuple {
			index[i] = valueOf(s.m.symbols.Texts, x)
		}
		if err := body(inner, index); err != nil {
			return err
		}
	}
	return nil
}

// nest returns a scope with more dummies, whose slots follow those of s.
func (s *Scope) nest(dummies map[*lang.Dummy]*binding, added, last slotRange) *Scope {
	inner := &Scope{m: s.m, dummies: map[*lang.Dummy]*binding{}, values: make([]member.Member, added.first+added.count), last: last}
	for d, b := range dummies {
		if b.slot >= len(inner.values) {
			continue
		}
		if inner.dummies[d] = b; b.item != nil {
			// The item's own slots are gone, but next and ord need its source.
			inner.dummies[d] = &binding{slot: b.slot, item: &item{source: b.item.source}}
		}
	}
	return inner
}

// With returns a scope within s in which the dummies have the values. It is
// valid until the next call with the same dummies.
func (s *Scope) With(dummies []*lang.Dummy, values []Value) *Scope {
	if len(dummies) == 0 {
		return s
	}
	key, added := unitKey{forLoop, dummies[0]}, slotRange{len(s.values), len(dummies)}
	if s.units[key] == nil {
		c := &compiler{dummies: maps.Clone(s.dummies)}
		for k, d := range dummies {
			c.bind(d, &binding{slot: added.first + k})
		}
		s.keep(key, &unit{inner: s.nest(c.dummies, added, added)})
	}
	inner := s.units[key].inner
	copy(inner.values, s.values)
	copy(inner.values[added.first:], s.m.internAll(values))
	return inner
}
