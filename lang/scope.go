package lang

import "slices"

// Scope holds the names declared so far. Statements are resolved one at a
// time, in the order in which they run, whatever files they come from.
type Scope struct {
	decls    []*Decl
	byName   map[string]*Decl
	builtins []*Decl
	builtin  map[builtinKey]*Decl
	broken   map[string]bool // names whose declarations did not parse
	searches int             // the cost of the searches for hints so far
}

type builtinKey struct {
	name     string
	function bool
}

// NewScope returns a scope that holds only built-in names. Each needs a Kind
// and a Name, and Arity and Dimen where they apply. A model may declare the
// same names for itself; f(x) still finds the function f beside a parameter f.
func NewScope(builtins []*Decl) *Scope {
	s := &Scope{
		byName: map[string]*Decl{}, broken: map[string]bool{},
		builtins: slices.Clone(builtins), builtin: make(map[builtinKey]*Decl, len(builtins)),
	}
	for _, d := range builtins {
		s.builtin[builtinKey{d.Name, d.Kind == FunctionDecl}] = d
	}
	return s
}

// Resolve binds the names in a top-level statement, in place, checks subscripts
// and the dimensions of sets, and declares what the statement declares. It
// returns the number of dummy slots that the statement uses. A statement is
// resolved once only.
//
// After an error, from parsing or resolving, later statements can be resolved
// to find more faults, but may hold unbound names and must not be evaluated,
// unless the faulty declaration is first taken back with [Scope.Forget].
func (s *Scope) Resolve(stmt Stmt) (slots int, faults Diagnostics) {
	r := &resolver{scope: s}
	r.stmt(stmt)
	return r.slots, r.faults
}

// ResolveExpr is like [Scope.Resolve] for an expression that stands alone, as
// an argument of display does. The result replaces x.
func (s *Scope) ResolveExpr(x Expr) (resolved Expr, slots int, faults Diagnostics) {
	r := &resolver{scope: s}
	resolved = r.item(x, true)
	return resolved, r.slots, r.faults
}

// Lookup returns the declaration of a name, or nil.
func (s *Scope) Lookup(name string) *Decl {
	if d := s.value(name); d != nil {
		return d
	}
	return s.builtin[builtinKey{name, true}]
}

// value returns what a name means where no "(" follows it.
func (s *Scope) value(name string) *Decl {
	if d := s.byName[name]; d != nil {
		return d
	}
	return s.builtin[builtinKey{name, false}]
}

func (s *Scope) function(name string) *Decl {
	if d := s.byName[name]; d != nil && d.Kind == FunctionDecl {
		return d
	}
	return s.builtin[builtinKey{name, true}]
}

// Decls returns the declarations in order, without the built-in ones.
func (s *Scope) Decls() []*Decl { return slices.Clone(s.decls) }

// Forget takes a declaration back, so that its name is free again. For a
// [Bad] statement, pass a Decl that has its Name.
func (s *Scope) Forget(d *Decl) {
	delete(s.broken, d.Name)
	if i := slices.Index(s.decls, d); i >= 0 {
		s.decls = slices.Delete(s.decls, i, i+1)
		delete(s.byName, d.Name)
		for _, other := range s.decls { // a table or a suffix may share its name
			if other.Name == d.Name && other.Kind != SuffixDecl {
				s.byName[d.Name] = other
			}
		}
	}
}

// maySearch rations the search for hints, since a generated model can have very
// many names, all of them misspelt.
func (s *Scope) maySearch() bool {
	const budget, leastCost = 5_000_000, 10_000
	s.searches += max(len(s.decls), leastCost)
	return s.searches <= budget
}

// nearest returns the closest name among extra and the declarations that fit.
func (s *Scope) nearest(name string, extra []string, fits func(*Decl) bool) string {
	for _, d := range slices.Concat(s.decls, s.builtins) {
		if fits(d) {
			extra = append(extra, d.Name)
		}
	}
	return Nearest(name, extra)
}
