package lang

import (
	"math"
	"reflect"
	"slices"
	"strings"
)

// Limits that keep any input from exhausting the stack or burying its first
// faults.
const (
	maxNesting = 2000  // brackets, prefix operators and blocks inside one another
	maxHeight  = 10000 // depth of an expression's tree; a Sum counts once
	maxFaults  = 100   // syntax errors in one file
)

// File is a parsed source.
type File struct {
	Source *Source
	Stmts  []Stmt
	// Incomplete says that the text ended inside a statement or a comment, so
	// that more text might mend its last fault.
	Incomplete bool

	data []Span // the data statements, with or without faults
	end  int    // the offset after "end;", or the length of the text
}

// Parse reads model text, commands and any data sections among them. After a
// fault it resumes at the next statement, so the File is never nil.
func Parse(src *Source) (*File, Diagnostics) { return newParser(src).file(modelMode) }

// ParseData is like [Parse], but starts inside a data section.
func ParseData(src *Source) (*File, Diagnostics) { return newParser(src).file(dataMode) }

// ParseExpr reads a source that holds one expression, or one argument of
// display. The expression is nil after a fault.
func ParseExpr(src *Source) (Expr, Diagnostics) {
	p := newParser(src)
	p.fill(0)
	var x Expr
	ok := p.try(func() {
		x = p.item()
		p.accept(";")
		if int(p.peek().start) < len(src.Text) {
			p.unexpected("the end of the expression")
		}
	})
	if !ok {
		return nil, p.faults
	}
	return x, nil
}

type mode uint8

const (
	modelMode mode = iota
	dataMode
	// mixedMode follows a command in a data section. AMPL then takes
	// declarations again, but files also go on with more data.
	mixedMode
	ended
)

// parser splits a file into statements, follows its switches between model and
// data, and recovers from faults. Simple statements go to the participle
// grammar, which comes back here for expressions.
type parser struct {
	window
	grammars map[reflect.Type]any // the *participle.Parser[T] for each T that has been needed
	mode     mode

	declared map[string]bool // the names that this file has declared so far
	depth    int             // of nesting, at present
	height   int             // of the tallest operand in the expression being read
	redirect int             // the index of the ">" that redirects this command, or 0

	faults     Diagnostics
	incomplete bool
}

func newParser(src *Source) *parser {
	return &parser{window: window{src: src}, grammars: map[reflect.Type]any{}, declared: map[string]bool{}}
}

func (p *parser) file(start mode) (*File, Diagnostics) {
	f := &File{Source: p.src, end: len(p.src.Text)}
	if f.end > math.MaxInt32 {
		return f, Diagnostics{Errorf(Span{}, "%s is larger than the limit of 2 GB", p.src.Name)}
	}
	p.mode = start
	p.tokens = []token{{}}
	for offset := 0; offset < len(p.src.Text); {
		if len(p.faults) >= maxFaults {
			p.report(Errorf(Span{p.src, int32(offset), int32(offset)}, "too many errors; the rest of the file is not read"))
			break
		}
		var stmt Stmt
		if p.dataFollows(offset, start == dataMode) {
			stmt, offset = p.dataStatement(offset)
			f.data = append(f.data, stmt.Where())
			p.i = len(p.tokens) - 1
		} else {
			stmt, offset = p.topStatement(offset)
		}
		if stmt != nil {
			f.Stmts = append(f.Stmts, stmt)
		}
		if p.mode == ended {
			f.end = offset
			break
		}
	}
	f.Incomplete = p.incomplete
	return f, p.faults
}

// topStatement reads a statement of model text, which may be just a switch of
// mode, and returns the offset after it.
func (p *parser) topStatement(offset int) (Stmt, int) {
	if p.peek().kind == endOfText {
		p.fill(offset)
	}
	var stmt Stmt
	switch alone := p.ahead(1) == ";" || p.token(p.i+1).kind == endOfText; {
	case p.peek().kind == endOfText:
		return nil, len(p.src.Text)
	case alone && p.at("model", "data", "end"):
		p.mode = map[string]mode{"model": modelMode, "data": dataMode, "end": ended}[p.advance().text]
		p.accept(";")
	case p.accept(";"):
	default:
		stmt = p.statement()
		if p.mode == dataMode {
			p.mode = mixedMode
		}
	}
	return stmt, int(p.token(p.i - 1).end)
}

// bailout is the panic that abandons a statement after a fault.
type bailout struct{}

// try runs parse and reports whether it got through.
func (p *parser) try(parse func()) (ok bool) {
	depth := p.depth
	defer func() {
		if r := recover(); r != nil && r != (bailout{}) {
			panic(r)
		}
		p.depth, p.height, p.redirect = depth, 0, 0
	}()
	parse()
	return true
}

func (p *parser) report(d *Diagnostic) {
	n := len(p.faults)
	if n <= maxFaults && (n == 0 || p.faults[n-1].Span != d.Span) {
		p.faults = append(p.faults, d)
	}
}

func (p *parser) fail(d *Diagnostic) {
	p.report(d)
	panic(bailout{})
}

// mismatch describes the next token, which is not the one wanted.
func (p *parser) mismatch(want string) *Diagnostic {
	t := p.peek()
	if t.kind == illegal {
		p.incomplete = p.incomplete || t.text == openComment
		return Errorf(p.spanOf(t), "%s", t.text)
	}
	at := p.spanOf(t)
	if t.kind == endOfText {
		p.incomplete = p.incomplete || int(t.start) == len(p.src.Text)
		at = p.endOfLast()
	}
	d := Errorf(at, "expected %s, but found %s", want, p.describe(t))
	if hint := p.syntaxHint(); hint != "" {
		d.Notef(Span{}, "%s", hint)
	}
	return d
}

func (p *parser) unexpected(want string) { p.fail(p.mismatch(want)) }

func (p *parser) expect(text string) {
	if !p.accept(text) {
		p.unexpected("'" + text + "'")
	}
}

// closeBracket expects the closer of the bracket at index open.
func (p *parser) closeBracket(open int, closer string) {
	if !p.accept(closer) {
		opener := p.token(open)
		p.fail(p.mismatch("'"+closer+"'").Notef(p.spanOf(opener), "to close this '%s'", opener.text))
	}
}

// endOfLast returns the empty span after the last token read.
func (p *parser) endOfLast() Span {
	end := p.token(max(p.i-1, 0)).end
	return Span{p.src, end, end}
}

// nest counts one more level of nesting. The caller decrements p.depth.
func (p *parser) nest() {
	if p.depth++; p.depth > maxNesting {
		p.fail(Errorf(p.spanOf(p.peek()), "this is nested too deeply: the limit is %d levels", maxNesting))
	}
}

// semicolon ends a simple statement. If only the semicolon is missing, and the
// next line starts a statement, parsing goes on from there.
func (p *parser) semicolon(words ...string) {
	t := p.peek()
	switch {
	case p.accept(";"):
	case t.kind == endOfText, t.text == "}" && p.depth > 1, t.lineStart && p.startsStatement():
		p.incomplete = p.incomplete || int(t.start) == len(p.src.Text)
		p.report(Errorf(p.endOfLast(), "missing ';' at the end of this statement"))
	default:
		d := p.mismatch("';'")
		if near := Nearest(t.text, words); near != "" {
			d.Notes = []Note{{Message: "did you mean '" + near + "'?"}}
		}
		p.fail(d)
	}
}

func (p *parser) startsStatement() bool {
	return p.peek().kind == identifier && (slices.Contains(keywords(), p.peek().text) || p.startsConstraint())
}

// skipStatement moves past the statement that starts at token first and has a
// fault at the present token.
func (p *parser) skipStatement(first int) {
	if p.peek().kind == endOfText {
		return
	}
	fault := p.i
	for p.i = first; p.peek().kind != endOfText; {
		t, past := p.peek(), p.i > first && p.i >= fault
		if past && (t.text == "}" && p.depth > 0 || p.declarationStartsLine(p.i)) {
			return
		}
		p.i = p.after(p.i)
		block := t.text == "{" && t.mate > 0 && p.token(int(t.mate)-1).text == ";"
		if p.i > fault && (t.text == ";" || block) && !p.at("else", "while", "until") {
			return
		}
	}
}

// declarationStartsLine reports whether token i, whatever came before it, can
// only be the start of a declaration.
func (p *parser) declarationStartsLine(i int) bool {
	t, next := p.token(i), p.token(i+1)
	if !t.lineStart || next.kind != identifier || p.declared[t.text] {
		return false
	}
	switch t.text {
	case "set", "param", "var", "minimize", "maximize", "subject", "subj", "s.t.":
		return !isReserved(next.text)
	}
	return false
}

// isReserved reports whether a word can never be a name. All other keywords
// are known by their place.
func isReserved(word string) bool {
	switch word {
	case "and", "by", "div", "else", "if", "in", "less", "not", "or", "then", "union", "within", "Infinity", "s.t.":
		return true
	}
	return false
}

// The words that start statements.
const (
	declarationWords = "set param var minimize maximize subject subj s.t. node arc function problem suffix table"
	commandWords     = `check display print printf expand show let fix unfix drop restore objective reset update read write
		close exit quit point solve option model data include commands for repeat if break continue end`
)

func keywords() []string { return strings.Fields(declarationWords + " " + commandWords) }
