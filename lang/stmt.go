package lang

// Stmt is a declaration, a command or a statement of a data section. The
// switches "data;", "model;" and "end;" leave no node.
type Stmt interface {
	Node
	stmt()
}

// Kind says what a [Decl] declares. Its value is a word for messages.
type Kind string

// The kinds of declaration.
const (
	SetDecl        Kind = "set"
	ParamDecl      Kind = "parameter"
	VarDecl        Kind = "variable"
	ArcDecl        Kind = "arc"
	ConstraintDecl Kind = "constraint"
	NodeDecl       Kind = "node"
	ObjectiveDecl  Kind = "objective"
	FunctionDecl   Kind = "function"
	ProblemDecl    Kind = "problem"
	SuffixDecl     Kind = "suffix"
	TableDecl      Kind = "table"
)

// Decl declares a name. Fields that do not apply to its Kind, or that were not
// written, are zero. A built-in name's Decl has the zero Span.
type Decl struct {
	Span
	Kind     Kind
	Name     string
	NameSpan Span
	Alias    string
	Index    *Indexing

	// Value is what follows ":=" or "=" for a set or a parameter, what follows
	// "=" for a variable, and the body of anything else. A constraint's body
	// is a comparison, a *Between or a logical expression. A node, and an
	// objective that only columns fill in, may have none.
	Value Expr
	// Default is what follows "default", or a variable's initial value (":=").
	Default Expr
	// Conditions are a variable's bounds, and what the values of a set or a
	// parameter must satisfy.
	Conditions []*Condition
	// Coefficients are a variable's or an arc's entries in earlier rows.
	Coefficients []*Coefficient

	Integer, Binary, Symbolic bool // "logical" is Binary
	Maximize                  bool
	// Equals says that Value follows "=", not ":=". For a parameter, MathProg
	// reads that as a condition on its data.
	Equals bool

	Ordered, Circular bool // Circular implies Ordered
	OrderBy           Expr // the set in "ordered by [reversed] S"; ASCII and the like give ByText
	ByText, Reversed  bool

	Params  []*Dummy // a function's, in slots 0, 1, ...
	Members []Expr   // a problem's: each a *Ref, or a ListOf of them
	Table   *Table

	Arity int // resolved: the number of subscripts
	Dimen int // resolved: the number of components in a set's members
	Slots int // resolved: the number of dummy slots that the declaration uses
}

// Condition is an attribute such as ">= 0", "in S" or "within A cross B". Op is
// a comparison, In or Within.
type Condition struct {
	Span
	Op Op
	X  Expr
}

// Coefficient is "Keyword {Index} Row Value", where Keyword is coeff, obj, cover,
// from or to. Index may be nil, and so may Value, which then means 1.
type Coefficient struct {
	Span
	Keyword string
	Index   *Indexing
	Row     *Ref
	Value   Expr
}

// Table is the part of a table's declaration that follows its name and index.
//
//	table t IN "CSV" "a.csv": S <- [FROM, TO], cost ~ COST, cap;
//	table t {i in I} OUT "CSV" "b.csv": i ~ NAME, x[i] ~ LEVEL;
//	table t IN "c.xlsx": [i ~ PLANT], {j in J} <cost[i,j] ~ (j)>;
type Table struct {
	Direction Direction
	Args      []Expr    // the strings before the colon
	Set       Expr      // before the arrow, or nil
	Arrow     Direction // "<-" is Input, "->" is Output, "<->" is both
	Keys      []*Column // in brackets; Value is nil, or the *Dummy of "i ~ NAME"
	Columns   []*Column
}

// Direction says which way a table's data moves. It is 0 where none is written.
type Direction uint8

// The directions. INOUT is Input|Output.
const (
	Input Direction = 1 << iota
	Output
)

// Column is "Value ~ Header" in a table. Without "~", Header is a *String that
// holds Value's text.
type Column struct {
	Span
	Value     Expr
	Header    Expr
	Direction Direction
	Across    *Indexing // "{j in J} <...>": a column for each member; or nil
	Down      *Indexing // "{i in I} x[i]" or "{i in I} (...)": the rows to write; or nil
}

// Verb names a [Command]. Its value is its keyword.
type Verb string

// The verbs, with the fields that each uses beside Index.
const (
	Check        Verb = "check"         // Value, which is nil in "check;"
	Display      Verb = "display"       // Args, Redirect
	Print        Verb = "print"         // Args, Redirect
	Printf       Verb = "printf"        // Args (the format first), Redirect
	Expand       Verb = "expand"        // Args (maybe none), Redirect
	Show         Verb = "show"          // Args (maybe none), Redirect
	Let          Verb = "let"           // Args (one *Ref), Value
	Fix          Verb = "fix"           // Args, Value (maybe nil)
	Unfix        Verb = "unfix"         // Args, Value (maybe nil)
	Drop         Verb = "drop"          // Args
	Restore      Verb = "restore"       // Args
	Objective    Verb = "objective"     // Args (one *Ref)
	Problem      Verb = "problem"       // Args (one *Ref, or none)
	Reset        Verb = "reset"         // nothing; its caller starts a new Scope
	ResetData    Verb = "reset data"    // Args (maybe none)
	UpdateData   Verb = "update data"   // Args (maybe none)
	ResetOptions Verb = "reset options" // nothing
	Point        Verb = "point"         // Value, the number of a point on the last front
	ReadTable    Verb = "read table"    // Args (one *Ref)
	WriteTable   Verb = "write table"   // Args (one *Ref)
	Close        Verb = "close"         // Value (a file name, or nil)
	Exit         Verb = "exit"          // Value (maybe nil); also "quit"
)

// Command is a simple command: "Verb {Index} Args := Value > Redirect;". Where
// Args name things, each is a *Ref or a ListOf of them.
type Command struct {
	Span
	Verb     Verb
	Index    *Indexing
	Args     []Expr
	Value    Expr
	Redirect Expr // a file name, or nil
	Append   bool // ">>" rather than ">"
}

// Solve is "solve;", "solve Problem;" or "solve Method (Goals) Attributes;".
// Resolving moves a Method that names a problem to Problem; it does not check
// the names of methods and attributes.
type Solve struct {
	Span
	Problem    *Ref
	Method     string
	MethodSpan Span
	Goals      []*Goal
	Attributes []*Attribute
	Redirect   Expr // the file in "solve > file;", which AMPL gives the solver's messages; or nil
}

// Goal is an objective with its attributes, as "Profit weight 2". An indexed
// objective may come without subscripts.
type Goal struct {
	Span
	Objective  *Ref
	Attributes []*Attribute
}

// Attribute is a name with a value, or with nil, as "points 30" or "normalize".
type Attribute struct {
	Span
	Name  string
	Value Expr
}

// Option is "option name value, ...;". A name may be "Problem.name" or hold a
// "*". A setting without a Value asks to see it.
type Option struct {
	Span
	Settings []*Attribute
}

// Include is "Keyword Path;", where Keyword is model, data, include or
// commands. In "include <name>;" Library is set and Path is the *String name.
type Include struct {
	Span
	Keyword string
	Path    Expr
	Library bool
}

// For is "for Label {Index} Body". Label may be "".
type For struct {
	Span
	Label string
	Index *Indexing
	Body  []Stmt
}

// Repeat is "repeat Label while Before { Body } while After;". Either condition
// may be nil, and "until c" is "while not c".
type Repeat struct {
	Span
	Label         string
	Before, After Expr
	Body          []Stmt
}

// If is the command "if Cond then Then else Else". A bare block in braces is an
// If whose Cond is the number 1.
type If struct {
	Span
	Cond       Expr
	Then, Else []Stmt
}

// Jump is "break Label;" or "continue Label;". Resolving sets Loop to the *For
// or *Repeat that it leaves or continues.
type Jump struct {
	Span
	Continue bool
	Label    string
	Loop     Stmt
}

// Bad is a statement with a syntax error. If it began to declare a name,
// resolving it keeps later uses of that Name from being reported as well.
type Bad struct {
	Span
	Name string
}

func (*Decl) stmt()    {}
func (*Command) stmt() {}
func (*Solve) stmt()   {}
func (*Option) stmt()  {}
func (*Include) stmt() {}
func (*For) stmt()     {}
func (*Repeat) stmt()  {}
func (*If) stmt()      {}
func (*Jump) stmt()    {}
func (*Bad) stmt()     {}
func (*Data) stmt()    {}
