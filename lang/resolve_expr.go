package lang

import (
	"math"
	"strings"
)

// exprs resolves optional expressions in place.
func (r *resolver) exprs(xs ...*Expr) {
	for _, x := range xs {
		*x = r.expr(*x)
	}
}

func (r *resolver) list(xs []Expr) {
	for i, x := range xs {
		xs[i] = r.expr(x)
	}
}

func (r *resolver) items(xs []Expr, whole bool) {
	for i, x := range xs {
		xs[i] = r.item(x, whole)
	}
}

// item resolves a member of a list. If whole, an indexed name may come without
// subscripts.
func (r *resolver) item(x Expr, whole bool) Expr {
	switch x := x.(type) {
	case *Ref:
		return r.ref(x, whole)
	case *Iterated:
		if x.Op != ListOf {
			break
		}
		defer r.leave(len(r.dummies))
		r.enter(x.Index)
		if tuple, ok := x.Body.(*Tuple); ok {
			r.items(tuple.Elems, whole)
		} else {
			x.Body = r.item(x.Body, whole)
		}
		return x
	}
	return r.expr(x)
}

// expr resolves x, which may be nil, and returns the node that replaces it.
func (r *resolver) expr(x Expr) Expr {
	switch x := x.(type) {
	case *Ref:
		return r.ref(x, false)
	case *Call:
		r.call(x)
	case *Unary:
		r.exprs(&x.X)
	case *Sum:
		for i := range x.Terms {
			r.exprs(&x.Terms[i].X)
		}
	case *Binary:
		r.exprs(&x.X, &x.Y)
		r.setOperands(x)
	case *Between:
		r.exprs(&x.Lo, &x.X, &x.Hi)
	case *Conditional:
		r.exprs(&x.Cond, &x.Then, &x.Else)
		if n := dimen(x.Then); n > 0 && x.Else != nil {
			r.requireDimen(x.Else, n, "the other branch")
		}
	case *Tuple:
		r.list(x.Elems)
	case *Range:
		r.exprs(&x.From, &x.To, &x.Step)
	case *Interval:
		r.exprs(&x.Lo, &x.Hi)
	case *Indexing:
		defer r.leave(len(r.dummies))
		if literal := r.enter(x); literal != nil {
			return literal
		}
	case *Iterated:
		r.iterated(x)
	case *Integral:
		r.exprs(&x.Lo, &x.Hi)
		defer r.leave(len(r.dummies))
		r.bind(x.Dummy, len(r.dummies))
		r.exprs(&x.Body)
	case *Piecewise:
		r.items(x.Breakpoints, false)
		r.items(x.Slopes, false)
		r.exprs(&x.X, &x.Zero)
	}
	return x
}

func (r *resolver) iterated(x *Iterated) {
	if x.Op == ListOf {
		r.errorf(x.Index.Span, "an operator such as 'sum' is missing before this indexing")
		r.item(x, false)
		return
	}
	defer r.leave(len(r.dummies))
	r.enter(x.Index)
	if r.exprs(&x.Body); x.Op == UnionOf || x.Op == InterOf {
		r.set(x.Body)
	}
}

func (r *resolver) setOperands(x *Binary) {
	switch x.Op {
	case Union, Inter, Diff, SymDiff, Within, NotWithin:
		r.requireDimen(x.Y, r.set(x.X), "the other operand")
	case Cross:
		r.set(x.X)
		r.set(x.Y)
	case In, NotIn:
		if n, given := r.set(x.Y), len(elements(x.X)); n != anyDimen && n != given {
			r.errorf(x.X.Where(), "this has %s, but the members of the set have %d", count(given, "component"), n)
		}
	}
}

// set checks that a resolved x is a set, and returns its dimension.
func (r *resolver) set(x Expr) int {
	n := dimen(x)
	if _, braces := x.(*Indexing); n != 0 || braces {
		return n
	}
	if ref, ok := x.(*Ref); ok && ref.Decl != nil && ref.Suffix == "" {
		fault := r.errorf(ref.Span, "%s is %s, but a set is needed here", ref.Name, ref.Decl.Kind.withArticle())
		if ref.Decl.Kind == ParamDecl && !ref.Decl.Symbolic {
			fault.Notef(Span{}, "the numbers from 1 to %s are written 1..%[1]s", ref.Text())
		}
	} else {
		r.errorf(x.Where(), "a set is needed here")
	}
	return anyDimen
}

// requireDimen checks that x is a set of the dimension that owner has, and
// returns x's own.
func (r *resolver) requireDimen(x Expr, want int, owner string) int {
	n := r.set(x)
	if n != want && n != anyDimen && want != anyDimen {
		r.errorf(x.Where(), "this set has dimension %d, but %s has dimension %d", n, owner, want)
	}
	return n
}

func (r *resolver) ref(x *Ref, whole bool) Expr {
	r.list(x.Subscripts)
	// AMPL reads x[(i,j)] as x[i,j].
	if len(x.Subscripts) == 1 {
		x.Subscripts = elements(x.Subscripts[0])
	}
	if x.Dummy = r.dummy(x.Name); x.Dummy != nil {
		if x.Subscripts != nil || x.Suffix != "" {
			r.errorf(x.Span, "%s is a dummy index here, so it takes no subscripts or suffix", x.Name).
				Notef(x.Dummy.Span, "it is introduced here")
		}
		return x
	}
	switch x.Decl = r.scope.value(x.Name); {
	case x.Decl == nil:
		return r.predefined(x)
	case x.Decl.Kind == FunctionDecl:
		declaredAt(r.errorf(x.Span, "%s is a function, so it needs arguments in parentheses", x.Name), x.Decl)
	case len(x.Subscripts) != x.Decl.Arity && (!whole || x.Subscripts != nil):
		r.wrongSubscripts(x, len(x.Subscripts))
	}
	return x
}

func (r *resolver) wrongSubscripts(x *Ref, given int) {
	if given == 0 {
		declaredAt(r.errorf(x.Span, "%s needs %s", x.Name, count(x.Decl.Arity, "subscript")), x.Decl)
		return
	}
	declaredAt(r.errorf(x.Span, "%s takes %s, but has %d here", x.Name, count(x.Decl.Arity, "subscript"), given), x.Decl)
}

// predefined resolves a name that no declaration has.
func (r *resolver) predefined(x *Ref) Expr {
	if _, plain := plainName(x); plain {
		switch x.Name {
		case "Reals", "Integers":
			lo, hi := &Number{x.Span, math.Inf(-1)}, &Number{x.Span, math.Inf(1)}
			return &Interval{Span: x.Span, Lo: lo, Hi: hi, Integer: x.Name == "Integers"}
		case "to_come", "net_in", "net_out":
			d, inNode := r.decl, x.Name != "to_come"
			if inNode && (d == nil || d.Kind != NodeDecl) {
				r.errorf(x.Span, "%s can be used only in a node", x.Name)
			} else if !inNode && (d == nil || d.Kind != ConstraintDecl && d.Kind != ObjectiveDecl) {
				r.errorf(x.Span, "to_come can be used only in a constraint or an objective")
			}
			return &Placeholder{x.Span, x.Name}
		}
	}
	if isSolversSynonym(x.Name) {
		r.errorf(x.NameSpan, "AMPL's %s, which names a part of the presolved problem, is not supported", x.Name).
			Notef(Span{}, "display variables and constraints by their names, or get them all with --json")
		return x
	}
	if r.scope.function(x.Name) != nil && !r.scope.broken[x.Name] && r.expiredDummy(x.Name) == nil {
		r.errorf(x.NameSpan, "%s is not declared; the function of that name needs arguments in parentheses", x.Name)
		return x
	}
	r.undeclared(x.Name, x.NameSpan, func(d *Decl) bool { return d.Kind != FunctionDecl })
	return x
}

func isSolversSynonym(name string) bool {
	switch strings.TrimSuffix(name, "name") {
	case "_svar", "_scon", "_sobj":
		return true
	}
	return false
}

func (r *resolver) call(x *Call) {
	x.Decl = r.scope.function(x.Name)
	// These take a whole collection as their argument.
	r.items(x.Args, x.Name == "indexarity" || x.Name == "arity" || x.Name == "alias")
	switch other := r.scope.value(x.Name); {
	case x.Decl != nil:
		if x.Decl.Source != nil && len(x.Args) != len(x.Decl.Params) {
			declaredAt(r.errorf(x.Span, "%s takes %s, but has %d here", x.Name, count(len(x.Decl.Params), "argument"), len(x.Args)), x.Decl)
		}
	case other != nil && other.Arity > 0:
		r.errorf(x.Span, "%s is %s, so its subscripts go in square brackets", x.Name, other.Kind.withArticle())
	case other != nil || r.dummy(x.Name) != nil:
		r.errorf(x.NameSpan, "%s is not a function; if this is a product, write '*' after it", x.Name)
	case x.Name == "sum" || x.Name == "prod":
		r.errorf(x.NameSpan, "'%s' takes an indexing in braces, as in %[1]s {i in I} x[i]", x.Name)
	default:
		r.undeclared(x.Name, x.NameSpan, func(d *Decl) bool { return d.Kind == FunctionDecl })
	}
}

// undeclared reports a name once in a statement, with the closest one that fits.
func (r *resolver) undeclared(name string, at Span, fits func(*Decl) bool) {
	if r.scope.broken[name] || r.unknown[name] || len(r.faults) >= maxFaults {
		return
	}
	if r.unknown == nil {
		r.unknown = map[string]bool{}
	}
	r.unknown[name] = true
	if r.decl != nil && r.decl.Name == name {
		r.errorf(at, "%s cannot be used in its own declaration", name)
		return
	}
	if dummy := r.expiredDummy(name); dummy != nil {
		r.errorf(at, "the dummy index %s is out of scope here", name).
			Notef(dummy.Span, "it is introduced here; a sum reaches only to the next + or -, unless its terms are in parentheses")
		return
	}
	names := []string{"Infinity"}
	for _, dummy := range r.dummies {
		names = append(names, dummy.Name)
	}
	fault := r.errorf(at, "%s is not declared", name)
	if !r.scope.maySearch() {
		return
	}
	if later := laterDeclaration(at, name); later.Source != nil && !r.inData {
		fault.Notef(later, "it is declared later, here; a declaration must come before its uses")
	} else if near := r.scope.nearest(name, names, fits); near != "" {
		fault.Message += "; did you mean " + near + "?"
	} else if r.inData {
		fault.Notef(Span{}, "data gives values to declared names; 'model;' leads back to declarations")
	} else if r.listed == at {
		fault.Notef(Span{}, "outside data, a member that is text goes in quotes, as '%s'", name)
	}
}
