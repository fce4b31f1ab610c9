package compile

import (
	"math"
	"strings"

	"github.com/amlet-lang/amlet/compile/internal/member"
	"github.com/amlet-lang/amlet/lang"
)

// origin says where a datum came from, which decides what may replace it.
type origin uint8

const (
	loaded   origin = iota // a second datum for the member is a fault
	stale                  // released by UpdateData
	assigned               // by a command; overrides do not apply
)

type datum struct {
	value  member.Member
	at     lang.Span
	origin origin
	fitted bool // its member has been in the domain
}

// listedSet is the data of a set.
type listedSet struct {
	*member.Set
	at     lang.Span
	places [][2]int32 // of each member within at's source, if known
}

func (l listedSet) where(k int) lang.Span {
	if k < len(l.places) {
		return lang.Span{Source: l.at.Source, Start: l.places[k][0], End: l.places[k][1]}
	}
	return l.at
}

// given is an entity's data, by subscripts. It knows nothing of the domain,
// which may not be known yet, and may change.
type given struct {
	keys     *member.Set
	data     []datum
	sets     []listedSet // beside data, for a set
	fallback *datum      // a data section's default
	// replaced says that the data came to replace the model's own.
	replaced, vetted bool
}

func (g *given) find(key []member.Member) int {
	if g.keys == nil {
		return -1
	}
	return g.keys.Find(key)
}

// put returns the datum's number, and the datum that it took the place of.
func (g *given) put(key []member.Member, d datum) (k int, old datum, existed bool) {
	if g.keys == nil {
		g.keys = member.NewSet(len(key))
	}
	k, added := g.keys.Add(key)
	if added {
		g.data = append(g.data, d)
		return k, old, false
	}
	old, g.data[k] = g.data[k], d
	return k, old, true
}

// give stores a datum for a member, and returns its number.
func (m *Model) give(e *entity, key []member.Member, d datum) int {
	k, old, existed := e.given.put(key, d)
	if existed && old.origin == loaded && d.origin == loaded {
		e.given.data[k] = old
		panic(lang.Errorf(d.at, "%s is given twice", Name(e.Name, m.values(key))).Notef(old.at, "it was first given here"))
	}
	if e.kept.tables != nil {
		suffix := valueSuffix
		if e.variable == nil {
			suffix = dualSuffix
		}
		if position := e.kept.over.Find(key); position >= 0 {
			e.kept.table(suffix).Put(position, member.Missing)
		}
	}
	return k
}

func (m *Model) giveSet(e *entity, key []member.Member, list listedSet, from origin) {
	if k := m.give(e, key, datum{at: list.at, origin: from, fitted: from == assigned}); k < len(e.given.sets) {
		e.given.sets[k] = list
	} else {
		e.given.sets = append(e.given.sets, list)
	}
}

// accept checks that e can take data of a kind.
func (e *entity) accept(set bool, at lang.Span) {
	switch {
	case set != (e.Kind == lang.SetDecl) || e.Kind == lang.FunctionDecl || e.Kind == lang.ObjectiveDecl:
		panic(lang.Errorf(at, "%s is a %s, so this data does not fit it", e.Name, e.Kind).Notef(e.NameSpan, "it is declared here"))
	case e.Value != nil && e.row == nil && (e.Kind != lang.ParamDecl || !e.Equals):
		panic(lang.Errorf(at, "%s cannot have data, because the model defines it", e.Name).
			Notef(e.Value.Where(), "write 'default' before this definition to let data replace it"))
	}
}

// valueFor converts a datum's value, which must be of the entity's type.
func (m *Model) valueFor(e *entity, key []member.Member, v Value, at lang.Span) datum {
	if v.Symbolic && !e.Symbolic {
		x, ok := member.ParseNumber(v.Text)
		if strings.TrimLeft(v.Text, "+-") == "Infinity" {
			x, ok = math.Inf(1-2*strings.Count(v.Text, "-")), true
		}
		if !ok {
			panic(lang.Errorf(at, "%s must be a number, but is given the string '%s'", Name(e.Name, m.values(key)), v.Text).
				Notef(e.NameSpan, "%s is declared here, and is not symbolic", e.Name))
		}
		v = Value{Number: x}
	}
	return datum{value: m.intern(v), at: at}
}

func datumValue(d lang.Datum) Value {
	return Value{Number: d.Number, Text: d.Symbol, Symbolic: !d.IsNumber}
}

// Load reads a resolved data statement. The data is checked against its
// declaration when it is first needed, so statements may come in any order.
//
// A second datum for a member is a fault. But data loaded with replace takes
// the place of all that is loaded for the same name without it, before or after.
func (m *Model) Load(d *lang.Data, replace bool) error {
	return catch(func() {
		targets := map[*lang.Ref]*entity{}
		for _, ref := range append([]*lang.Ref{d.Set}, d.Params...) {
			if ref == nil {
				continue
			}
			e := m.entityOf(ref.Decl, ref.NameSpan)
			e.accept(ref == d.Set, ref.NameSpan)
			if replace && !e.given.replaced {
				e.given = given{replaced: true}
			}
			if replace || !e.given.replaced {
				targets[ref], e.given.vetted = e, false
				m.changed(e)
			}
			if d.Default != nil && ref != d.Set && targets[ref] != nil {
				fallback := m.valueFor(e, nil, datumValue(*d.Default), d.Default.Span)
				e.given.fallback = &fallback
			}
		}
		m.loadEntries(d, targets)
	})
}

func (m *Model) loadEntries(d *lang.Data, targets map[*lang.Ref]*entity) {
	var key []member.Member
	read := func(data []lang.Datum) {
		key = key[:0]
		for _, x := range data {
			key = append(key, m.intern(datumValue(x)))
		}
	}
	var list listedSet
	set := targets[d.Set]
	if set != nil {
		list = listedSet{Set: member.NewSet(set.Dimen), at: d.Set.Span}
	}
	err := d.Entries(func(entry lang.Entry) error {
		switch e := targets[entry.Target]; e {
		case nil:
		case set:
			read(entry.Key)
			if first, added := list.Add(key); !added {
				return lang.Errorf(entry.Value.Span, "%s is given the member %s twice", e.Name, m.spell(key...)).
					Notef(list.where(first), "it was first given here")
			}
			list.places = append(list.places, [2]int32{entry.Value.Start, entry.Value.End})
		default:
			read(entry.Key)
			m.give(e, key, m.valueFor(e, key, datumValue(entry.Value), entry.Value.Span))
		}
		return nil
	})
	if err != nil {
		panic(halt{err})
	}
	if read(d.Index); set != nil {
		m.giveSet(set, key, list, loaded)
	}
}

func (e *entity) checkArity(index []Value, at lang.Span) {
	if len(index) != e.Arity {
		panic(lang.Errorf(at, "%s has %s, not %d", e.Name, counted(e.Arity, "subscript"), len(index)).Notef(e.NameSpan, "it is declared here"))
	}
}

// Put gives one datum to a parameter, a variable or a constraint, as a data
// statement does. Faults in the datum will be reported at the place given.
func (m *Model) Put(name string, index []Value, v Value, at lang.Span) error {
	return catch(func() {
		e := m.named(name)
		e.accept(false, at)
		e.checkArity(index, at)
		key := m.internAll(index)
		m.give(e, key, m.valueFor(e, key, v, at))
		m.changed(e)
	})
}

// PutMembers is like [Model.Put] for all the members of a set without subscripts.
func (m *Model) PutMembers(name string, members [][]Value, at lang.Span) error {
	return catch(func() {
		e := m.named(name)
		e.accept(true, at)
		e.checkArity(nil, at)
		list := listedSet{Set: member.NewSet(e.Dimen), at: at}
		for _, tuple := range members {
			if len(tuple) != e.Dimen {
				panic(lang.Errorf(at, "the members of %s have %s, not %d", name, counted(e.Dimen, "component"), len(tuple)))
			}
			if _, added := list.Add(m.internAll(tuple)); !added {
				panic(lang.Errorf(at, "%s is given the member %s twice", name, m.spell(m.internAll(tuple)...)))
			}
		}
		m.giveSet(e, nil, list, loaded)
		m.changed(e)
	})
}

// ResetData forgets the data and the current values of the names, or of all
// declarations if none is named. Overrides stay.
func (m *Model) ResetData(names ...string) error {
	return m.forEach(names, func(e *entity) {
		e.given, e.kept.tables = given{}, nil
		if e.variable != nil {
			e.variable.solved = false
		}
		m.changed(e)
	})
}

// UpdateData lets later data replace what the names have been given, or what
// all declarations have if none is named.
func (m *Model) UpdateData(names ...string) error {
	return m.forEach(names, func(e *entity) {
		e.given.replaced = false
		for k, d := range e.given.data {
			if d.origin == loaded {
				e.given.data[k].origin = stale
			}
		}
	})
}

func (m *Model) forEach(names []string, do func(*entity)) error {
	return catch(func() {
		chosen := m.entities
		if len(names) > 0 {
			chosen = nil
		}
		for _, name := range names {
			chosen = append(chosen, m.named(name))
		}
		for _, e := range chosen {
			do(e)
		}
	})
}
