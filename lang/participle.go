package lang

import (
	"errors"
	"io"
	"reflect"
	"strings"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"
)

// The token types that the grammar has beside the scanner's classes.
const (
	groupType    = lexer.TokenType(illegal+1) + iota // a "(" that groups a table's columns
	relationType                                     // a sign of comparison or assignment
)

// statementLexer feeds one statement of the window to participle. It is its own
// lexer.Definition, since the scanner has already run.
type statementLexer struct {
	w          *window
	at, end    int
	inBrackets bool // the grammar has round or square brackets of its own
}

func (statementLexer) Symbols() map[string]lexer.TokenType {
	return map[string]lexer.TokenType{
		"EOF":      lexer.EOF,
		"Name":     lexer.TokenType(identifier),
		"Number":   lexer.TokenType(numeral),
		"String":   lexer.TokenType(quoted),
		"Group":    groupType,
		"Relation": relationType,
	}
}

func (l statementLexer) Lex(string, io.Reader) (lexer.Lexer, error) { return &l, nil }

func (l *statementLexer) Next() (lexer.Token, error) {
	at := lexer.Position{Offset: l.at}
	if l.at >= l.end {
		return lexer.EOFToken(at), nil
	}
	t := l.w.token(l.at)
	kind := lexer.TokenType(t.kind)
	switch t.text {
	case ">=", "<=", ":=", "=", ">", "<", "==", "<>", "!=":
		kind = relationType
	case "(":
		if l.at > 0 && l.w.token(l.at-1).text == "}" && l.w.token(l.w.after(l.at)).text != "~" {
			kind = groupType
		}
	}
	// Where only the parser's own productions look inside brackets, participle
	// need not see those tokens.
	if l.at++; t.mate > 0 && (t.text == "{" || t.text == "<<" || !l.inBrackets) {
		l.at = int(t.mate) + 1
	}
	return lexer.Token{Type: kind, Value: t.text, Pos: at}, nil
}

// read parses a T from the next tokens of the window. The parser for T is built
// at its first use, so a small model pays for few.
func read[T any](p *parser) *T {
	built, ok := p.grammars[reflect.TypeFor[T]()].(*participle.Parser[T])
	if !ok {
		built = participle.MustBuild[T](append(p.productions(), participle.Lexer(statementLexer{}), participle.UseLookahead(0))...)
		p.grammars[reflect.TypeFor[T]()] = built
	}
	end := p.i
	for !p.endsStatement(end) && (end == p.i || !p.declarationStartsLine(end)) {
		end = p.after(end)
	}
	tokens, err := lexer.Upgrade(&statementLexer{&p.window, p.i, end, p.at("function", "table", "solve")})
	var syntax *T
	if err == nil {
		syntax, err = built.ParseFromLexer(tokens, participle.AllowTrailing(true))
	}
	if err != nil {
		p.translate(err)
	}
	p.i = tokens.Peek().Pos.Offset
	return syntax
}

// translate reports an error of participle's in the user's terms.
func (p *parser) translate(err error) {
	want := "something else"
	var fault participle.Error
	if errors.As(err, &fault) {
		p.i = fault.Position().Offset
		if _, rest, found := strings.Cut(fault.Message(), "(expected "); found {
			first, _, _ := strings.Cut(strings.TrimLeft(rest, "("), " ")
			want = expectation(strings.TrimSuffix(first, ")"))
		} else if p.peek().kind != identifier {
			want = "a name"
		}
	}
	p.unexpected(want)
}

// expectation words the first symbol of the EBNF that participle expected.
func expectation(symbol string) string {
	if literal := strings.Split(symbol, `"`); len(literal) > 1 && literal[0] == "" {
		return "'" + literal[1] + "'"
	}
	switch strings.ToLower(strings.Trim(symbol, "<>()?*")) {
	case "name", "headsyntax", "parametersyntax", "reference", "goalsyntax", "settingsyntax", "optionsyntax":
		return "a name"
	case "number":
		return "a number"
	case "keysyntax", "columnname":
		return "a column's name"
	case "filename":
		return "a file name"
	}
	return "an expression"
}

// production lets participle call parse for a T, where starts says that one
// begins.
func production[T Expr](p *parser, starts func() bool, parse func() Expr) participle.Option {
	return participle.ParseTypeWith(func(tokens *lexer.PeekingLexer) (T, error) {
		var none T
		if p.i = tokens.Peek().Pos.Offset; tokens.Peek().EOF() || !starts() {
			return none, participle.NextMatch
		}
		x := parse()
		for next := tokens.Peek(); next.Pos.Offset < p.i; next = tokens.Peek() {
			if next.EOF() { // the expression ran into the next statement
				p.i = next.Pos.Offset
				p.unexpected("';'")
			}
			tokens.Next()
		}
		return x.(T), nil
	})
}

func (p *parser) productions() []participle.Option {
	operand := func() bool { return p.startsOperand(p.i) || p.at("[") }
	name := func() bool { return p.peek().kind == identifier }
	brace := func() bool { return p.at("{") }
	word := func() bool { return !p.at(",", ">") }
	level := func(least int) func() Expr { return func() Expr { return p.expr(least) } }
	indexing := func() Expr { return p.indexing() }
	return []participle.Option{
		production[expression](p, operand, level(levelAny)),
		production[setExpression](p, func() bool { return p.startsOperand(p.i) || p.at("[") && p.token(p.i-1).kind != quoted }, level(levelUnion)),
		production[listItem](p, operand, p.item),
		production[braces](p, brace, indexing),
		production[reference](p, name, func() Expr { return p.ref() }),
		production[bareWord](p, word, func() Expr { return p.word("a name") }),
		production[fileName](p, word, p.fileName),
		production[optionValue](p, word, p.optionValue),
		production[factor](p, p.startsFactor, level(levelAdd)),
		production[attributeValue](p, p.startsAttributeValue, level(levelAdd)),
		production[commandIndex](p, p.startsCommandIndex, indexing),
		production[keySet](p, p.startsKeySet, level(levelPow)),
		production[columnName](p, func() bool { return name() || p.at("(") || p.peek().kind == quoted }, p.columnName),
	}
}

func (p *parser) startsFactor() bool {
	attribute := p.at("from", "to", "obj", "coeff", "cover", "integer", "binary", "default")
	return p.startsOperand(p.i) && (!attribute || p.declared[p.peek().text])
}

func (p *parser) startsAttributeValue() bool {
	last := p.token(p.i - 1).text
	flag := last == "normalize" || last == "minmax"
	return p.startsOperand(p.i) && (!flag || p.peek().kind != identifier)
}

// startsCommandIndex reports whether the braces after a verb index the whole
// command. Those that show things may instead start with a set or a list.
func (p *parser) startsCommandIndex() bool {
	switch Verb(p.token(p.i - 1).text) {
	case Display, Print, Expand, Show:
		return p.at("{") && p.token(p.after(p.i)).text == ":"
	}
	return p.at("{")
}

func (p *parser) startsKeySet() bool {
	i := p.after(p.i)
	if p.token(i).text == "[" {
		i = p.after(i)
	}
	arrow := p.token(i).text + p.token(i+1).text
	return p.startsOperand(p.i) && (arrow == "<-" || arrow == "->")
}

func (p *parser) columnName() Expr {
	if t := p.peek(); t.kind == identifier {
		return &String{p.spanOf(p.advance()), t.text}
	}
	return p.operand()
}

func (p *parser) spanOfExtent(e extent) Span { return p.between(e.Pos.Offset, e.EndPos.Offset) }

// asIndexing converts an optional production that holds braces.
func asIndexing(x Expr) *Indexing {
	index, _ := x.(*Indexing)
	return index
}

// asExprs converts a repeated production.
func asExprs[T Expr](items []T) []Expr {
	var xs []Expr
	for _, x := range items {
		xs = append(xs, x)
	}
	return xs
}
