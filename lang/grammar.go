package lang

import "github.com/alecthomas/participle/v2/lexer"

// This file is the participle grammar of the simple statements, each without
// its semicolon. Blocks are in parse_stmt.go, since the parser must be able to
// resume inside them, and expressions are in parse_expr.go.

// Productions that the parser reads itself; see productions in participle.go.
type (
	expression     Expr // any expression
	setExpression  Expr // one with no comparison or logic outside brackets
	listItem       Expr // an expression, or "{i in I} item"
	braces         Expr // an *Indexing
	reference      Expr // a *Ref
	bareWord       Expr // a *String, unquoted
	fileName       Expr // an expression or a bare word
	optionValue    Expr
	factor         Expr // a coefficient, unless the next attribute starts
	attributeValue Expr // a value, unless the attribute before it is a flag
	commandIndex   Expr // braces that apply to a whole command
	keySet         Expr // a set before a table's arrow
	columnName     Expr // a name, a string or "(expression)"
)

// extent is filled in by participle. Offsets count the window's tokens.
type extent struct {
	Pos, EndPos lexer.Position
}

type headSyntax struct {
	Name  lexer.Token `parser:"@Name"`
	Alias string      `parser:"@String?"`
	Index braces      `parser:"@@?"`
}

// entitySyntax is a set, a parameter, a variable, an arc or a suffix, after its
// keyword.
type entitySyntax struct {
	Head       headSyntax        `parser:"@@"`
	Attributes []attributeSyntax `parser:"( (?! EOF) ( ',' | @@ ) )*"`
}

type attributeSyntax struct {
	extent
	Relation string        `parser:"(   @(Relation | 'default' | 'in' | 'within')"`
	Value    setExpression `parser:"    @@"`
	Flag     string        `parser:"  | @('integer' | 'binary' | 'logical' | 'symbolic' | 'IN' | 'OUT' | 'INOUT' | 'LOCAL')"`
	Dimen    string        `parser:"  | 'dimen' @Number"`
	Order    string        `parser:"  | @('ordered' | 'circular')"`
	Reversed bool          `parser:"    ( 'by' @'reversed'?"`
	OrderBy  setExpression `parser:"      @@ )?"`
	Column   string        `parser:"  | @('coeff' | 'obj' | 'cover' | 'from' | 'to')"`
	Index    braces        `parser:"    @@?"`
	Row      reference     `parser:"    @@"`
	Factor   factor        `parser:"    @@? )"`
}

// rowSyntax is a constraint, an objective or a node, after its keywords.
type rowSyntax struct {
	Head headSyntax `parser:"@@"`
	Body expression `parser:"( ':' @@ )?"`
}

type functionSyntax struct {
	Name   lexer.Token       `parser:"'function' @Name"`
	Params []parameterSyntax `parser:"'(' ( @@ ( ',' @@ )* )? ')'"`
	Body   expression        `parser:"( '=' | ':=' ) @@"`
}

type parameterSyntax struct {
	Name lexer.Token `parser:"@Name"`
}

type problemSyntax struct {
	Head    headSyntax `parser:"'problem' @@ ':'"`
	Members []listItem `parser:"( @@ ( ',' @@ )* )?"`
}

type tableSyntax struct {
	Head      headSyntax      `parser:"'table' @@"`
	Direction string          `parser:"@('IN' | 'OUT' | 'INOUT')?"`
	Args      []setExpression `parser:"( @@ ','? )* ':'"`
	Set       keySet          `parser:"( @@"`
	Arrow     string          `parser:"  @( '<' '-' '>'? | '-' '>' ) )?"`
	Keys      []keySyntax     `parser:"( '[' ( @@ ( ',' @@ )* )? ']'"`
	KeyUse    string          `parser:"  @('IN' | 'OUT' | 'INOUT')? ','? )?"`
	Columns   []columnsSyntax `parser:"( @@ ( ',' @@ )* )?"`
}

type keySyntax struct {
	extent
	First  columnName `parser:"@@"`
	Second columnName `parser:"( '~' @@ )?"`
}

type columnsSyntax struct {
	Index  braces         `parser:"@@?"`
	Across []columnSyntax `parser:"(   '<' @@ ( ',' @@ )* '>'"`
	Down   []columnSyntax `parser:"  | Group @@ ( ',' @@ )* ')'"`
	Single *columnSyntax  `parser:"  | @@ )"`
}

type columnSyntax struct {
	extent
	Index     braces        `parser:"@@?"`
	Value     setExpression `parser:"@@"`
	Header    columnName    `parser:"( '~' @@ )?"`
	Direction string        `parser:"@('IN' | 'OUT' | 'INOUT')?"`
}

// commandSyntax is any Command, after its verb. What each verb allows is in
// lower_command.go.
type commandSyntax struct {
	Index    commandIndex `parser:"( @@ ':'? )?"`
	Args     []listItem   `parser:"( @@ ( ',' @@ )* )?"`
	Value    expression   `parser:"( ':=' @@ )?"`
	Arrow    string       `parser:"( @('>' | '>>')"`
	Redirect fileName     `parser:"  @@ )?"`
}

type solveSyntax struct {
	Name       reference       `parser:"'solve' ( @@"`
	Goals      []goalSyntax    `parser:"  ( '(' @@ ( ',' @@ )* ')' )?"`
	Attributes []settingSyntax `parser:"  ( ','? @@ )* )?"`
	Redirect   fileName        `parser:"( ( '>' | '>>' ) @@ )?"`
}

type goalSyntax struct {
	extent
	Objective  reference       `parser:"@@"`
	Attributes []settingSyntax `parser:"@@*"`
}

type settingSyntax struct {
	extent
	Name  string         `parser:"@Name"`
	Value attributeValue `parser:"@@?"`
}

type optionsSyntax struct {
	Options []optionSyntax `parser:"('option' | 'options') ( @@ ( ',' @@ )* )?"`
}

type optionSyntax struct {
	extent
	Name  bareWord    `parser:"@@"`
	Value optionValue `parser:"@@?"`
}
