package compile

import (
	"slices"

	"github.com/amlet-lang/amlet/compile/internal/member"
	"github.com/amlet-lang/amlet/lang"
)

// override replaces or scales what the model and its data give a parameter.
type override struct {
	name   string
	index  []Value
	key    []member.Member // nil for every member
	value  member.Member   // Missing where it scales
	factor float64
}

// Override gives a parameter a value that beats its data, its default and its
// definition, whenever these are read. Only a later assignment changes it. An
// empty index means every member. The name need not be declared yet.
func (m *Model) Override(name string, index []Value, v Value) error {
	return m.addOverride(&override{name: name, index: index, value: m.intern(v)})
}

// Scale is like [Model.Override], but multiplies the value that would be there.
func (m *Model) Scale(name string, index []Value, factor float64) error {
	return m.addOverride(&override{name: name, index: index, value: member.Missing, factor: factor})
}

func (m *Model) addOverride(o *override) error {
	if len(o.index) > 0 {
		o.key = m.internAll(o.index)
	}
	e := m.byName[o.name]
	if e == nil {
		m.overrides = append(m.overrides, o)
		return nil
	}
	return catch(func() { m.apply(e, o) })
}

func (m *Model) claimOverrides(e *entity) {
	mine := func(o *override) bool { return o.name == e.Name }
	for _, o := range m.overrides {
		if mine(o) {
			m.apply(e, o)
		}
	}
	m.overrides = slices.DeleteFunc(m.overrides, mine)
}

func (m *Model) apply(e *entity, o *override) {
	switch {
	case e.Kind != lang.ParamDecl:
		panic(lang.Errorf(e.NameSpan, "%s is a %s; only a parameter can be set from outside the model", e.Name, e.Kind))
	case o.value == member.Missing && e.Symbolic:
		panic(lang.Errorf(e.NameSpan, "%s is symbolic, so it cannot be scaled", e.Name))
	case o.key != nil:
		e.checkArity(o.index, e.NameSpan)
	}
	if o.value != member.Missing {
		o.value = m.valueFor(e, o.key, valueOf(m.symbols.Texts, o.value), e.NameSpan).value
		e.overrides = slices.DeleteFunc(e.overrides, func(old *override) bool { return o.covers(old.key) })
	}
	for k, d := range e.given.data {
		if d.origin == assigned && o.covers(e.given.keys.Tuple(k)) {
			e.given.data[k].origin = stale
		}
	}
	e.overrides = append(e.overrides, o)
	m.changed(e)
}

// Unclaimed reports an override whose name has not been declared.
func (m *Model) Unclaimed() error {
	if len(m.overrides) == 0 {
		return nil
	}
	fault := m.undeclared(m.overrides[0].name)
	fault.Message = "cannot set " + Name(m.overrides[0].name, m.overrides[0].index) + ": " + fault.Message
	return fault
}

func (o *override) covers(key []member.Member) bool { return o.key == nil || slices.Equal(o.key, key) }

func (e *entity) overridden(key []member.Member) bool {
	return slices.ContainsFunc(e.overrides, func(o *override) bool { return o.covers(key) })
}

// replaced reports whether a member's own value does not matter.
func (e *entity) replaced(key []member.Member) bool {
	return slices.ContainsFunc(e.overrides, func(o *override) bool { return o.value != member.Missing && o.covers(key) })
}

// adjusted applies the overrides of a member to its value, which may be Missing.
func (e *entity) adjusted(key []member.Member, x member.Member) member.Member {
	for _, o := range e.overrides {
		switch {
		case !o.covers(key):
		case o.value != member.Missing:
			x = o.value
		case x != member.Missing:
			x = member.Number(x.Float() * o.factor)
		}
	}
	return x
}

// placeOverrides checks that the members that are overridden exist.
func (e *entity) placeOverrides(f *frame) {
	for _, o := range e.overrides {
		if o.key != nil && e.position(f, o.key) < 0 {
			fault := e.outside(f, o.key, e.NameSpan)
			fault.Message = "cannot set " + e.Name + " from outside the model: " + fault.Message
			panic(fault)
		}
	}
}
