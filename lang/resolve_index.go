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

// enter resolves an optional indexing, and leaves its dummies in scope. Items at
// its end that are not sets become one literal set, as in MathProg, so {A, 1, 2}
// is A cross {1, 2}. If that literal is all there is, enter returns it.
func (r *resolver) enter(x *Indexing) (whole *SetLiteral) {
	if x == nil {
		return nil
	}
	siblings := len(r.dummies)
	for _, item := range x.Items {
		if r.decl != nil && r.decl.Kind == SetDecl && r.decl.Index != x && item.Pattern == nil {
			r.listed = item.Span
		}
		if r.exprs(&item.Set); !isMember(item) {
			r.indexItem(item, siblings)
		}
	}
	sets := len(x.Items)
	for x.Cond == nil && sets > 0 && isMember(x.Items[sets-1]) {
		sets--
	}
	// Beside a name that did not resolve, a value may well be a member.
	doubtful := slices.ContainsFunc(x.Items, func(item *IndexItem) bool {
		ref, ok := item.Set.(*Ref)
		return ok && ref.Decl == nil && ref.Dummy == nil
	})
	for _, item := range x.Items[:sets] {
		if isMember(item) && !doubtful {
			r.indexItem(item, siblings) // which reports it
		}
	}
	if members := x.Items[sets:]; len(members) > 0 || sets == 0 && x.Cond == nil {
		literal := r.literal(members)
		if sets == 0 {
			literal.Span, whole = x.Span, literal
		}
		x.Items = append(x.Items[:sets], &IndexItem{Span: literal.Span, Set: literal, Dimen: Dimen(literal)})
	}
	for _, item := range x.Items {
		x.Dimen += item.Dimen
	}
	r.exprs(&x.Cond)
	return whole
}

// isMember reports whether a resolved item is a value, and not a set to run over.
func isMember(item *IndexItem) bool {
	_, braces := item.Set.(*Indexing)
	return item.Pattern == nil && !braces && dimen(item.Set) == 0
}

func (r *resolver) literal(members []*IndexItem) *SetLiteral {
	literal := &SetLiteral{}
	for _, item := range members {
		literal.Span, literal.Elems = Span{item.Source, members[0].Start, item.End}, append(literal.Elems, item.Set)
		if n, want := len(elements(item.Set)), dimen(literal); n != want {
			r.errorf(item.Span, "this member has %s, but the first has %d", count(n, "component"), want)
		}
	}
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
