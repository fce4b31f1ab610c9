package lang

// Scope holds the names declared so far. Statements are resolved one at a
// time, in the order in which they run, whatever files they come from.
type Scope struct{}

// NewScope returns a scope that holds only built-in names. Each needs a Kind
// and a Name, and Arity and Dimen where they apply. A model may declare the
// same names for itself; f(x) still finds the function f beside a parameter f.
func NewScope(builtins []*Decl) *Scope { return &Scope{} }

// Resolve binds the names in a top-level statement, in place, checks subscripts
// and the dimensions of sets, and declares what the statement declares. It
// returns the number of dummy slots that the statement uses. A statement is
// resolved once only.
//
// After an error, from parsing or resolving, later statements can be resolved
// to find more faults, but may hold unbound names and must not be evaluated,
// unless the faulty declaration is first taken back with [Scope.Forget].
func (s *Scope) Resolve(stmt Stmt) (slots int, faults Diagnostics) { return 0, nil }

// ResolveExpr is like [Scope.Resolve] for an expression that stands alone, as
// an argument of display does. The result replaces x.
func (s *Scope) ResolveExpr(x Expr) (resolved Expr, slots int, faults Diagnostics) { return x, 0, nil }

// Lookup returns the declaration of a name, or nil.
func (s *Scope) Lookup(name string) *Decl { return nil }

// Decls returns the declarations in order, without the built-in ones.
func (s *Scope) Decls() []*Decl { return nil }

// Forget takes a declaration back, so that its name is free again.
func (s *Scope) Forget(d *Decl) {}

// Dimen returns the number of components in the members of a resolved set
// expression, or 0 if x is not a set. The empty literal {} has 1, but fits
// sets of any dimension.
func Dimen(x Expr) int { return 0 }

// Walk calls visit for n and, if that returns true, for all the nodes below it.
func Walk(n Node, visit func(Node) bool) {}
