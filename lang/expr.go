package lang

// Node is any part of the syntax tree.
type Node interface {
	Where() Span
}

// Expr is an expression: a number, a string, a set or a condition. Parentheses
// leave no node. No tree is more than 10,000 nodes deep, so it is safe to
// recurse over one.
type Expr interface {
	Node
	expr()
}

// Number is a numeric literal, or Infinity.
type Number struct {
	Span
	Value float64
}

// String is a quoted literal, or a bare word where a file name, a column name
// or an option's value stands.
type String struct {
	Span
	Value string
}

// Ref is a use of a name, as in x, cost[i,j] or Demand[j].dual.
//
// Resolving sets either Decl or Dummy, and ensures that there are Decl.Arity
// subscripts. Only among a command's Args, a problem's Members and the values
// of a table's columns may there be none instead, which means all members.
type Ref struct {
	Span
	Name       string
	NameSpan   Span
	Subscripts []Expr
	Suffix     string // without the dot
	Decl       *Decl
	Dummy      *Dummy
}

// Dummy is the place that introduces a dummy index or a function's parameter.
// Each has a Slot of its own, counted from 0 in each top-level statement.
type Dummy struct {
	Span
	Name string
	Slot int
}

// OptionRef is $name, the value of an option.
type OptionRef struct {
	Span
	Name string
}

// Call applies a function. Resolving sets Decl, and checks the number of
// arguments unless the function is built in.
type Call struct {
	Span
	Name     string
	NameSpan Span
	Args     []Expr
	Decl     *Decl
}

// Unary is Neg or Not applied to X. A unary plus leaves no node.
type Unary struct {
	Span
	Op Op
	X  Expr
}

// Sum is a chain of two or more terms joined by + and -.
type Sum struct {
	Span
	Terms []Term
}

// Term is one operand of a [Sum].
type Term struct {
	Minus bool // never on the first term
	X     Expr
}

// Binary is X Op Y, for an Op from Mul to Iff. "a <== b" is "b ==> a".
type Binary struct {
	Span
	Op   Op
	X, Y Expr
}

// Between is the double inequality Lo <= X <= Hi, or Hi >= X >= Lo.
type Between struct {
	Span
	Lo, X, Hi Expr
}

// Conditional is "if Cond then Then else Else", over numbers, strings, sets or
// conditions. It is also "Cond ==> Then else Else". Else may be nil.
type Conditional struct {
	Span
	Cond, Then, Else Expr
}

// Tuple is two or more expressions in parentheses.
type Tuple struct {
	Span
	Elems []Expr
}

// Range is the set "From .. To by Step". Step may be nil.
type Range struct {
	Span
	From, To, Step Expr
}

// Interval is the infinite set "interval [Lo, Hi)" or "integer [Lo, Hi]".
// Resolving also makes one of the names Reals and Integers.
type Interval struct {
	Span
	Lo, Hi         Expr
	OpenLo, OpenHi bool
	Integer        bool
}

// SetLiteral lists a set's members, as {1, 2}, {('a', 1)} or {}. Only resolving
// can tell it from an [Indexing], so the parser never makes one.
type SetLiteral struct {
	Span
	Elems []Expr
}

// Indexing is "{i in A, (i, j) in B, C: Cond}". As an expression it is the set
// of the tuples that it ranges over. Cond may be nil. "{if Cond}" has no Items.
//
// Resolving replaces braces that list members by a [SetLiteral]. Where an
// Indexing must stand, the literal becomes its only item.
type Indexing struct {
	Span
	Items []*IndexItem
	Cond  Expr
	Dimen int // resolved: the sum of the items' Dimen
}

// IndexItem is "Pattern in Set", or a bare Set with no Pattern.
//
// After resolving, each element of Pattern is either a *Dummy, which binds that
// component of the member, or an expression that the component must equal.
type IndexItem struct {
	Span
	Pattern []Expr
	Set     Expr
	Dimen   int // resolved: the dummies in Pattern or, without one, Set's dimension
}

// Iterated is "Op {Index} Body", for an Op from SumOf to ListOf.
//
// ListOf is "{i in I} x[i]" or "{i in I} (x[i], y[i])", with a Tuple for Body.
// It stands only in lists: the arguments of commands and calls, a problem's
// members, and breakpoints and slopes.
type Iterated struct {
	Span
	Op    Op
	Index *Indexing
	Body  Expr
}

// Integral is "integral {Dummy in [Lo, Hi]} Body".
type Integral struct {
	Span
	Dummy        *Dummy
	Lo, Hi, Body Expr
}

// Piecewise is "<<Breakpoints; Slopes>> X", which is 0 where X is 0, or
// "<<...>> (X, Zero)", which is 0 where X is Zero. Zero may be nil.
type Piecewise struct {
	Span
	Breakpoints, Slopes []Expr
	X, Zero             Expr
}

// Placeholder is to_come, net_in or net_out, which later declarations of
// variables and arcs fill in. Resolving makes it from a [Ref].
type Placeholder struct {
	Span
	Name string
}

func (*Number) expr()      {}
func (*String) expr()      {}
func (*Ref) expr()         {}
func (*Dummy) expr()       {}
func (*OptionRef) expr()   {}
func (*Call) expr()        {}
func (*Unary) expr()       {}
func (*Sum) expr()         {}
func (*Binary) expr()      {}
func (*Between) expr()     {}
func (*Conditional) expr() {}
func (*Tuple) expr()       {}
func (*Range) expr()       {}
func (*Interval) expr()    {}
func (*SetLiteral) expr()  {}
func (*Indexing) expr()    {}
func (*Iterated) expr()    {}
func (*Integral) expr()    {}
func (*Piecewise) expr()   {}
func (*Placeholder) expr() {}

// Op is an operator. Its value is its usual spelling.
type Op string

// The operators of [Unary].
const (
	Neg Op = "-"
	Not Op = "not"
)

// The operators of [Binary].
const (
	Mul       Op = "*"
	Div       Op = "/"
	IntDiv    Op = "div"
	Mod       Op = "mod"
	Pow       Op = "^"
	Less      Op = "less" // max(X - Y, 0)
	Concat    Op = "&"
	Union     Op = "union"
	Inter     Op = "inter"
	Diff      Op = "diff"
	SymDiff   Op = "symdiff"
	Cross     Op = "cross"
	Lt        Op = "<"
	Le        Op = "<="
	Eq        Op = "="
	Ne        Op = "<>"
	Ge        Op = ">="
	Gt        Op = ">"
	In        Op = "in"
	NotIn     Op = "not in"
	Within    Op = "within"
	NotWithin Op = "not within"
	And       Op = "and"
	Or        Op = "or"
	Implies   Op = "==>"
	Iff       Op = "<==>"
)

// The operators of [Iterated].
const (
	SumOf   Op = "sum"
	ProdOf  Op = "prod"
	MinOf   Op = "min"
	MaxOf   Op = "max"
	Forall  Op = "forall"
	Exists  Op = "exists"
	SetOf   Op = "setof"
	UnionOf Op = "union{}"
	InterOf Op = "inter{}"
	ListOf  Op = "{}"
)
