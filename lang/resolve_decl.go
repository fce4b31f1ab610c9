package lang

import "slices"

func (r *resolver) declaration(d *Decl) {
	r.decl = d
	r.enter(d.Index)
	if d.Index != nil {
		d.Arity = d.Index.Dimen
	}
	for i, param := range d.Params {
		r.bind(param, len(r.dummies)-i)
	}
	// Sets, parameters and indexed defined variables may be defined in terms of
	// their own other members.
	switch {
	case d.Kind == SetDecl:
		r.declare(d)
		r.setAttributes(d)
	case d.Kind == ParamDecl, d.Kind == VarDecl && d.Value != nil && d.Arity > 0:
		r.declare(d)
		r.otherAttributes(d)
	default:
		r.otherAttributes(d)
		r.declare(d)
	}
	d.Slots, r.decl = r.slots, nil
}

func (r *resolver) declare(d *Decl) {
	s := r.scope
	if d.Kind == SuffixDecl { // suffixes follow a dot, so they clash with no name
		s.decls = append(s.decls, d)
		return
	}
	// MathProg never refers to a table, and so lets its name be used again.
	if old := s.byName[d.Name]; old != nil && old.Kind != TableDecl {
		fault := r.errorf(d.NameSpan, "%s is already declared", d.Name).Notef(old.NameSpan, "it is declared here, as %s", old.Kind.withArticle())
		if old.Kind == d.Kind && (d.Kind == SetDecl || d.Kind == ParamDecl) && old.Value == nil && d.Value != nil {
			fault.Notef(Span{}, "if this is its data, it belongs after 'data;' or in a .dat file")
		}
		return
	}
	s.byName[d.Name] = d
	s.decls = append(s.decls, d)
	delete(s.broken, d.Name)
}

// setAttributes resolves a set's attributes. The first that has a dimension
// gives the set its own.
func (r *resolver) setAttributes(d *Decl) {
	if d.Dimen == 0 {
		d.Dimen = anyDimen
	}
	if name, ok := plainName(d.OrderBy); ok && r.scope.value(name.Name) == nil {
		if d.ByText = name.Name == "ASCII" || name.Name == "EBCDIC" || name.Name == "Display"; d.ByText {
			d.OrderBy = nil
		}
	}
	var sets []*Expr
	for _, c := range d.Conditions {
		sets = append(sets, &c.X)
	}
	for _, x := range append(sets, &d.Value, &d.Default, &d.OrderBy) {
		if *x == nil {
			continue
		}
		r.exprs(x)
		if n := r.requireDimen(*x, d.Dimen, d.Name); d.Dimen == anyDimen {
			d.Dimen = n
		}
	}
	d.Dimen = max(d.Dimen, 1)
	if d.Ordered && d.Dimen > 1 {
		r.errorf(d.NameSpan, "%s cannot be ordered, since its members are tuples", d.Name)
	}
}

func (r *resolver) otherAttributes(d *Decl) {
	for _, c := range d.Conditions {
		if r.exprs(&c.X); c.Op == In {
			r.requireDimen(c.X, 1, d.Name)
		}
	}
	r.exprs(&d.Value, &d.Default)
	if d.Kind == FunctionDecl {
		d.Dimen = dimen(d.Value)
	}
	for _, c := range d.Coefficients {
		r.coefficient(c)
	}
	for i, member := range d.Members {
		d.Members[i] = r.item(member, true)
	}
	r.requireKinds(d.Members, VarDecl, ArcDecl, ConstraintDecl, NodeDecl, ObjectiveDecl)
	if d.Table != nil {
		r.table(d.Table)
	}
}

func (r *resolver) coefficient(c *Coefficient) {
	defer r.leave(len(r.dummies))
	r.enter(c.Index)
	switch c.Keyword {
	case "obj":
		r.named(c.Row, false, ObjectiveDecl)
	case "from", "to":
		r.named(c.Row, false, NodeDecl)
	default:
		r.named(c.Row, false, ConstraintDecl, NodeDecl, ObjectiveDecl)
	}
	r.exprs(&c.Value)
}

func (r *resolver) table(t *Table) {
	r.list(t.Args)
	if index, ok := t.Set.(*Indexing); ok {
		r.enter(index) // its dummies serve the columns
	} else if t.Set != nil {
		t.Set = r.expr(t.Set)
	}
	if t.Set != nil {
		if n := r.set(t.Set); n != anyDimen && n != len(t.Keys) {
			r.errorf(t.Set.Where(), "the members of this set have %s, but the table has %s", count(n, "component"), count(len(t.Keys), "key column"))
		}
	}
	for _, key := range t.Keys {
		r.exprs(&key.Header)
		if dummy, ok := key.Value.(*Dummy); ok {
			// In "{i in I} -> [i ~ A]" the key repeats the set's dummy.
			r.dummies = slices.DeleteFunc(r.dummies, func(d *Dummy) bool { return d.Name == dummy.Name })
			r.bind(dummy, len(r.dummies))
		}
	}
	// The columns of a group share one indexing, which is resolved only once.
	bound := map[*Indexing][]*Dummy{}
	for _, c := range t.Columns {
		outer := len(r.dummies)
		for _, index := range []*Indexing{c.Across, c.Down} {
			if dummies, done := bound[index]; done {
				r.dummies = append(r.dummies, dummies...)
				continue
			}
			before := len(r.dummies)
			r.enter(index)
			bound[index] = slices.Clone(r.dummies[before:])
		}
		c.Value = r.item(c.Value, true)
		r.exprs(&c.Header)
		r.leave(outer)
	}
}
