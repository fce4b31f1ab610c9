package compile

import (
	"fmt"
	"math"
	"strings"

	"github.com/amlet-lang/amlet/compile/internal/member"
	"github.com/amlet-lang/amlet/lang"
)

// condition is a compiled attribute that every value or member must satisfy.
type condition struct {
	*lang.Condition
	has   hasFn    // for "in" and "within"
	bound memberFn // for a comparison
}

func (c *compiler) conditions(d *lang.Decl, dimen int) []condition {
	conditions := make([]condition, len(d.Conditions))
	for k, source := range d.Conditions {
		conditions[k].Condition = source
		if x := c.expr(source.X); source.Op == lang.In || source.Op == lang.Within {
			conditions[k].has = x.asHas()
			x.fit(dimen, d.NameSpan)
		} else {
			conditions[k].bound = x.asMember()
		}
	}
	return conditions
}

func (c *compiler) declareParam(e *entity) {
	e.conditions = c.conditions(e.Decl, 1)
	if source := definition(e.Decl); source != nil {
		x := c.expr(source)
		if !e.Symbolic {
			x = numberCode(x.asNumber())
		}
		e.formula = x.asMember()
	}
}

// find returns the position of a member. guess may be any number.
func (e *entity) find(f *frame, key []member.Member, guess int, at *lang.Span) int {
	if !e.ready {
		e.prepare(f)
	}
	k := e.members.FindNear(key, guess)
	if k < 0 {
		panic(e.outside(f, key, *at))
	}
	return k
}

// prepare puts the entity's data in place and checks it. All is in place before
// any is checked, since a condition may refer to other members.
func (e *entity) prepare(f *frame) {
	if e.ready {
		return
	}
	f.exclusive()
	members, pending, done := e.domain(f), e.unchecked, false
	defer func() {
		if !done {
			e.cache = cache{}
		}
	}()
	subject := f.subject
	if f.subject = nil; !e.live { // a fault in the data has nothing to do with who asked
		e.cells = member.NewCells(members.Len())
		if e.Value != nil {
			e.cells.Expect(min(members.Len(), expectedComputed))
		}
		e.cells.Expect(len(e.given.data))
		e.placeOverrides(f)
		pending = make([]int, len(e.given.data))
		for k := range pending {
			pending[k] = k
		}
	}
	e.live, e.ready, e.unchecked = true, true, nil
	key, positions := make([]member.Member, e.Arity), make([]int, len(pending))
	for i, k := range pending {
		f.tick()
		e.given.keys.Read(k, key)
		positions[i] = e.place(f, key, k)
	}
	for i, k := range pending {
		if f.tick(); positions[i] >= 0 && e.Kind == lang.ParamDecl {
			e.given.keys.Read(k, key)
			outer := e.enter(f, key, positions[i])
			e.check(f, key, e.cells.Get(positions[i]), &e.given.data[k])
			f.leave(outer)
		}
	}
	f.subject, done = subject, true
}

// expectedComputed is how many members a computed parameter is assumed to use.
const expectedComputed = 1 << 20

// place stores the k-th datum, and returns its position. A datum that fitted
// once is passed over if its member has since left the domain.
func (e *entity) place(f *frame, key []member.Member, k int) int {
	d, position := &e.given.data[k], e.position(f, key)
	switch {
	case position < 0 && d.fitted:
		return -1
	case position < 0:
		panic(e.outside(f, key, d.at))
	case e.Kind != lang.SetDecl && d.origin == assigned:
		e.cells.Put(position, d.value)
	case e.Kind != lang.SetDecl:
		e.cells.Put(position, e.adjusted(key, d.value))
	}
	d.fitted = true
	return position
}

// value returns a member's data, or else what its formula gives.
func (e *entity) value(f *frame, key []member.Member, position int, at *lang.Span) member.Member {
	if x := e.cells.Get(position); x != member.Missing {
		return x
	}
	if e.known {
		return e.common
	}
	return e.compute(f, key, position, at)
}

func (e *entity) compute(f *frame, key []member.Member, position int, at *lang.Span) member.Member {
	common := e.uniform && !e.loose && len(e.overrides) == 0
	if common || e.recursive {
		f.exclusive()
	}
	outer := e.define(f, key, position, at)
	if e.loose && !e.index.admits(f) {
		panic(e.outside(f, key, *at))
	}
	x, source := e.fallback(f, key)
	if x == member.Missing {
		panic(e.missing(f, key, *at))
	}
	if e.Kind == lang.ParamDecl {
		e.check(f, key, x, source)
	}
	e.finish(f, outer)
	switch {
	case common:
		e.common, e.known = x, true
	case !f.shared:
		e.cells.Put(position, x)
	case !e.cells.Share(position, x):
		f.exclusive()
	}
	return x
}

// fallback returns the value of a member that has no datum of its own, which is
// Missing if there is none, and the data section's default if that gave it.
func (e *entity) fallback(f *frame, key []member.Member) (member.Member, *datum) {
	x, source := member.Missing, e.given.fallback
	switch {
	case len(e.overrides) > 0 && e.replaced(key):
	case source != nil:
		x = source.value
	case e.defined:
		x = e.evaluator(f)(f)
	case e.formula != nil && e.row == nil:
		x = e.formula(f)
	case e.Kind != lang.ParamDecl:
		x = 0
	}
	return e.adjusted(key, x), source
}

// has reports whether a member of a ready entity was given a value in any way.
func (e *entity) has(key []member.Member, position int) bool {
	return definition(e.Decl) != nil || e.given.fallback != nil || e.cells.Get(position) != member.Missing || e.replaced(key)
}

func (e *entity) missing(f *frame, key []member.Member, at lang.Span) *lang.Diagnostic {
	fault := lang.Errorf(at, "%s has no value", e.nameOf(f, key))
	if len(e.given.data) == 0 {
		return fault.Notef(e.NameSpan, "%s is declared here, but no data has been given for it", e.Name)
	}
	return fault.Notef(e.NameSpan, "%s is declared here with no default, and its data leaves this member out", e.Name)
}

// check tests a parameter's value against its declaration, in the member's
// activation. source is the datum that gave the value, or nil.
func (e *entity) check(f *frame, key []member.Member, x member.Member, source *datum) {
	broken, where := e.breach(f, x)
	if e.Equals && broken == "" && source != nil && source.origin != assigned && !e.overridden(key) {
		// In MathProg, "= value" is a condition on the data.
		if value := e.formula(f); value != x {
			broken, where = "= "+f.m.spell(value), e.Value.Where()
		}
	}
	if broken == "" || e.Source == nil { // a built-in one may be NaN
		return
	}
	at := e.NameSpan
	switch {
	case e.overridden(key) && (source == nil || source.origin != assigned):
		panic(lang.Errorf(where, "%s is set to %s from outside the model, but must be %s", e.nameOf(f, key), f.m.spell(x), broken))
	case source != nil:
		at = source.at
	case definition(e.Decl) != nil:
		at = definition(e.Decl).Where()
	}
	panic(lang.Errorf(at, "%s is %s, but must be %s", e.nameOf(f, key), f.m.spell(x), broken).
		Notef(where, "the declaration of %s requires it", e.Name))
}

// breach returns the first requirement that x does not meet, and its place.
func (e *entity) breach(f *frame, x member.Member) (string, lang.Span) {
	switch v := x.Float(); {
	case math.IsNaN(v) && (!x.IsSymbol() || !e.Symbolic):
		return "a number", e.NameSpan
	case e.Integer && v != math.Floor(v):
		return "an integer", e.NameSpan
	case e.Binary && v != 0 && v != 1:
		return "0 or 1", e.NameSpan
	}
	for _, c := range e.conditions {
		if c.has != nil {
			if !c.has(f, []member.Member{x}) {
				return "in " + excerpt(c.X.Where()), c.Span
			}
		} else if bound := c.bound(f); !relationOf(c.Op).holds(f, x, bound) {
			text := fmt.Sprintf("%s %s", c.Op, excerpt(c.X.Where()))
			if value := f.m.spell(bound); !strings.HasSuffix(text, " "+value) {
				text += ", which is " + value
			}
			return text, c.Span
		}
	}
	return "", lang.Span{}
}
