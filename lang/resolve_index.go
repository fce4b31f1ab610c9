package lang

import "slices"

func findDummy(dummies []*Dummy, name string) *Dummy {
	for _, d := range slices.Backward(dummies) {
		if d.Name == name {
			return d
		}
	}
	return nil
}

func (r *resolver) dummy(name string) *Dummy { return findDummy(r.dummies, name) }

func (r *resolver) expiredDummy(name string) *Dummy { return findDummy(r.expired, name) }

// bind gives a dummy its slot and brings it into scope. Its siblings, whose
// names must differ from its own, start at r.dummies[siblings].
func (r *resolver) bind(d *Dummy, siblings int) {
	if twin := findDummy(r.dummies[siblings:], d.Name); twin != nil {
		r.errorf(d.Span, "%s is introduced twice", d.Name).Notef(twin.Span, "it is first introduced here")
	} else if outer := r.dummy(d.Name); outer != nil {
		r.errorf(d.Span, "this %s hides the outer index of the same name", d.Name).Notef(outer.Span, "the outer one is here").Severity = Warning
	}
	d.Slot = r.slots
	r.slots++
	r.dummies = append(r.dummies, d)
}

// leave ends the scope of all dummies but the first n.
func (r *resolver) leave(n int) {
	r.expired = append(r.expired, r.dummies[n:]...)
	r.dummies = r.dummies[:n]
}

// enter resolves an optional indexing, and leaves its dummies in scope. If the
// braces list members instead, it makes that literal the only item, and
// returns it.
func (r *resolver) enter(x *Indexing) *SetLiteral {
	if x == nil {
		return nil
	}
	siblings := len(r.dummies)
	members := 0 // the items that are not sets
	for _, item := range x.Items {
		r.exprs(&item.Set)
		if _, braces := item.Set.(*Indexing); item.Pattern == nil && !braces && dimen(item.Set) == 0 {
			members++
		} else {
			r.indexItem(item, siblings)
		}
		x.Dimen += item.Dimen
	}
	if x.Cond == nil && len(r.dummies) == siblings && (members > 0 || len(x.Items) == 0) &&
		!slices.ContainsFunc(x.Items, func(item *IndexItem) bool { return item.Pattern != nil || dimen(item.Set) > 0 }) {
		return r.literal(x)
	}
	for _, item := range x.Items {
		if members > 0 && item.Pattern == nil && item.Dimen == 0 {
			r.set(item.Set)
			item.Dimen = 1
			x.Dimen++
		}
	}
	r.exprs(&x.Cond)
	return nil
}

func (r *resolver) literal(x *Indexing) *SetLiteral {
	literal := &SetLiteral{Span: x.Span}
	for _, item := range x.Items {
		literal.Elems = append(literal.Elems, item.Set)
		if n, want := len(elements(item.Set)), dimen(literal); n != want {
			r.errorf(item.Span, "this member has %s, but the first has %d", count(n, "component"), want)
		}
	}
	x.Dimen = Dimen(literal)
	x.Items = []*IndexItem{{Span: x.Span, Set: literal, Dimen: x.Dimen}}
	return literal
}

// indexItem resolves the pattern of an item whose set is resolved.
func (r *resolver) indexItem(item *IndexItem, siblings int) {
	n := r.set(item.Set)
	if item.Pattern == nil {
		if item.Dimen = n; n == anyDimen {
			item.Dimen = 1
		}
		return
	}
	if n != anyDimen && n != len(item.Pattern) {
		r.errorf(item.Span, "the members of this set have %s, but the index has %d", count(n, "component"), len(item.Pattern))
	}
	// Components that must match are resolved before the new dummies exist.
	for i, x := range item.Pattern {
		if name, ok := plainName(x); ok && (len(item.Pattern) == 1 || !r.hasValue(name.Name)) {
			item.Pattern[i] = &Dummy{Span: name.Span, Name: name.Name}
		} else {
			item.Pattern[i] = r.expr(x)
		}
	}
	for _, x := range item.Pattern {
		if dummy, ok := x.(*Dummy); ok {
			r.bind(dummy, siblings)
			item.Dimen++
		}
	}
}

// hasValue reports whether a name in a tuple's pattern stands for a value to
// match, as an outer dummy or a scalar parameter does.
func (r *resolver) hasValue(name string) bool {
	d := r.scope.byName[name]
	return r.dummy(name) != nil || d != nil && d.Kind == ParamDecl && d.Arity == 0
}
