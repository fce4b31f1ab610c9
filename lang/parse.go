package lang

// File is a parsed source.
type File struct {
	Source *Source
	Stmts  []Stmt
	// Incomplete says that the text ended inside a statement, a comment or a
	// string, so that more text might mend its last fault.
	Incomplete bool
}

// Parse reads model text, commands and any data sections among them. After a
// fault it resumes at the next statement, so the File is never nil.
func Parse(src *Source) (*File, Diagnostics) {
	return &File{Source: src}, Diagnostics{Errorf(Span{}, "models cannot be parsed yet")}
}

// ParseData is like [Parse], but starts inside a data section.
func ParseData(src *Source) (*File, Diagnostics) { return Parse(src) }

// ParseExpr reads a source that holds one expression.
func ParseExpr(src *Source) (Expr, Diagnostics) {
	_, faults := Parse(src)
	return nil, faults
}
