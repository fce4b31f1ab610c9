package lang

import "slices"

// resolver binds the names of one top-level statement.
type resolver struct {
	scope   *Scope
	decl    *Decl    // being declared, or nil
	dummies []*Dummy // in scope, innermost last
	expired []*Dummy // no longer in scope, for messages
	loops   []Stmt
	inData  bool
	listed  Span // the last item in braces that could be a member of a literal set
	slots   int
	faults  Diagnostics
	unknown map[string]bool // names that have been reported
}

func (r *resolver) errorf(at Span, format string, args ...any) *Diagnostic {
	d := Errorf(at, format, args...)
	if len(r.faults) < maxFaults {
		r.faults = append(r.faults, d)
	}
	return d
}

// declaredAt adds a note that points at a declaration.
func declaredAt(fault *Diagnostic, d *Decl) {
	if d.Source != nil {
		fault.Notef(d.NameSpan, "%s is declared here", d.Name)
	}
}

func (r *resolver) stmts(list []Stmt) {
	for _, stmt := range list {
		r.stmt(stmt)
	}
}

func (r *resolver) stmt(stmt Stmt) {
	defer r.leave(len(r.dummies))
	switch s := stmt.(type) {
	case *Decl:
		r.declaration(s)
	case *Data:
		r.data(s)
	case *Command:
		r.command(s)
	case *Solve:
		r.solve(s)
	case *Option:
		r.attributes(s.Settings)
	case *Include:
		r.exprs(&s.Path)
	case *For:
		r.enter(s.Index)
		r.loop(s, s.Body)
	case *Repeat:
		r.exprs(&s.Before)
		r.loop(s, s.Body)
		r.exprs(&s.After)
	case *If:
		r.exprs(&s.Cond)
		r.stmts(s.Then)
		r.stmts(s.Else)
	case *Jump:
		r.jump(s)
	case *Bad:
		r.scope.broken[s.Name] = true
	}
}

func (r *resolver) loop(loop Stmt, body []Stmt) {
	r.loops = append(r.loops, loop)
	r.stmts(body)
	r.loops = r.loops[:len(r.loops)-1]
}

func (r *resolver) jump(j *Jump) {
	for _, loop := range slices.Backward(r.loops) {
		var label string
		switch loop := loop.(type) {
		case *For:
			label = loop.Label
		case *Repeat:
			label = loop.Label
		}
		if j.Label == "" || j.Label == label {
			j.Loop = loop
			return
		}
	}
	if j.Label != "" {
		r.errorf(j.Span, "no loop named %s encloses this command", j.Label)
	} else {
		r.errorf(j.Span, "this command is not inside 'for' or 'repeat'")
	}
}

func (r *resolver) command(c *Command) {
	// The file is named once for the whole command, outside its indexing.
	c.Redirect = r.fileName(c.Redirect)
	r.enter(c.Index)
	for i, arg := range c.Args {
		c.Args[i] = r.item(arg, c.Verb != Printf && c.Verb != Let)
	}
	if c.Verb == Close {
		c.Value = r.fileName(c.Value)
		return
	}
	r.exprs(&c.Value)
	switch c.Verb {
	case Let:
		r.assignment(c)
	case Fix, Unfix:
		r.requireKinds(c.Args, VarDecl, ArcDecl)
	case Drop, Restore:
		r.requireKinds(c.Args, ConstraintDecl, ObjectiveDecl, NodeDecl)
	case Objective:
		r.requireKinds(c.Args, ObjectiveDecl)
	case Problem:
		r.requireKinds(c.Args, ProblemDecl)
	case ReadTable, WriteTable:
		r.requireKinds(c.Args, TableDecl)
	case ResetData, UpdateData:
		r.requireKinds(c.Args, SetDecl, ParamDecl, VarDecl, ArcDecl)
	}
}

// fileName resolves x, but takes an undeclared name for the file's own.
func (r *resolver) fileName(x Expr) Expr {
	if ref, ok := plainName(x); ok && r.dummy(ref.Name) == nil && r.scope.value(ref.Name) == nil {
		return &String{ref.Span, ref.Name}
	}
	return r.expr(x)
}

func (r *resolver) assignment(c *Command) {
	target, ok := c.Args[0].(*Ref)
	switch {
	case !ok || target.Dummy != nil:
		r.errorf(c.Args[0].Where(), "%s cannot be assigned to", c.Args[0].Where().Text())
	case target.Decl != nil && target.Decl.Kind == SetDecl && target.Suffix == "":
		r.requireDimen(c.Value, target.Decl.Dimen, target.Name)
	}
}

// requireKinds checks that items name declarations of the given kinds.
func (r *resolver) requireKinds(items []Expr, kinds ...Kind) {
	for _, x := range items {
		if list, ok := x.(*Iterated); ok {
			r.requireKinds(elements(list.Body), kinds...)
			continue
		}
		switch ref, ok := x.(*Ref); {
		case !ok || ref.Dummy != nil:
			r.errorf(x.Where(), "%s is not %s", x.Where().Text(), kinds[0].withArticle())
		case ref.Decl != nil && !slices.Contains(kinds, ref.Decl.Kind):
			declaredAt(r.errorf(ref.NameSpan, "%s is %s, not %s", ref.Name, ref.Decl.Kind.withArticle(), kinds[0].withArticle()), ref.Decl)
		}
	}
}

// named resolves a reference that must name a declaration of the given kinds.
func (r *resolver) named(ref *Ref, whole bool, kinds ...Kind) {
	r.requireKinds([]Expr{r.ref(ref, whole)}, kinds...)
}

func (r *resolver) solve(s *Solve) {
	if d := r.scope.value(s.Method); d != nil && d.Kind == ProblemDecl && s.Goals == nil && s.Attributes == nil {
		s.Problem = &Ref{Span: s.MethodSpan, Name: s.Method, NameSpan: s.MethodSpan}
		s.Method, s.MethodSpan = "", Span{}
	}
	if s.Problem != nil {
		r.named(s.Problem, false, ProblemDecl)
	}
	for _, goal := range s.Goals {
		r.named(goal.Objective, true, ObjectiveDecl)
		r.attributes(goal.Attributes)
	}
	r.attributes(s.Attributes)
	s.Redirect = r.fileName(s.Redirect)
}

func (r *resolver) attributes(list []*Attribute) {
	for _, a := range list {
		r.exprs(&a.Value)
	}
}

func (r *resolver) data(d *Data) {
	r.inData = true
	var first *Decl
	for _, ref := range d.Params {
		if !r.dataName(ref, ParamDecl, VarDecl, ArcDecl, ConstraintDecl, NodeDecl) {
			continue
		}
		if first == nil {
			first = ref.Decl
		} else if ref.Decl.Arity != first.Arity {
			declaredAt(r.errorf(ref.Span, "%s has %s and %s has %d, so they cannot share a table",
				ref.Name, count(ref.Decl.Arity, "subscript"), first.Name, first.Arity), ref.Decl)
			ref.Decl = nil
		}
	}
	if d.Default != nil && first != nil && first.Symbolic && d.Default.IsNumber { // as for its values, 1D2 stays a symbol
		reader := newDataReader(d.Source, int(d.Default.Start))
		*d.Default = reader.datum(false)
	}
	if d.Set == nil || !r.dataName(d.Set, SetDecl) {
		return
	}
	switch set := d.Set.Decl; {
	case len(d.Index) != set.Arity:
		r.wrongSubscripts(d.Set, len(d.Index))
	case first != nil && first.Arity != set.Dimen:
		declaredAt(r.errorf(d.Set.Span, "the members of %s have %s, but %s has %s",
			set.Name, count(set.Dimen, "component"), first.Name, count(first.Arity, "subscript")), set)
	default:
		return
	}
	d.Set.Decl = nil
}

// dataName binds a name in a data statement, if it is of one of the kinds.
func (r *resolver) dataName(ref *Ref, kinds ...Kind) bool {
	d := r.scope.byName[ref.Name]
	if d == nil {
		fits := func(d *Decl) bool { return d.Source != nil && slices.Contains(kinds, d.Kind) }
		r.undeclared(ref.Name, ref.Span, fits)
		return false
	}
	ref.Decl = d
	if r.requireKinds([]Expr{ref}, kinds...); !slices.Contains(kinds, d.Kind) {
		ref.Decl = nil
	}
	return ref.Decl != nil
}
