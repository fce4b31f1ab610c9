package lang

import (
	"slices"
	"strconv"
	"strings"

	"github.com/alecthomas/participle/v2/lexer"
)

// This file turns the grammar's declarations into the syntax tree, and refuses
// what the grammar lets through for the sake of a better message.

// maxDimen bounds the "dimen" of a set.
const maxDimen = 100

func (p *parser) declare(kind Kind, head headSyntax) *Decl {
	name := p.newName(head.Name)
	d := &Decl{Kind: kind, Name: name.Name, NameSpan: name.Span, Index: asIndexing(head.Index)}
	if head.Alias != "" {
		d.Alias = unquote(head.Alias)
	}
	p.declared[d.Name] = true
	return d
}

// newName checks a name that a statement introduces.
func (p *parser) newName(name lexer.Token) *Dummy {
	at := p.spanOf(p.token(name.Pos.Offset))
	if isReserved(name.Value) {
		p.fail(Errorf(at, "'%s' is a reserved word and cannot be a name", name.Value))
	}
	return &Dummy{Span: at, Name: name.Value}
}

// finish reads the semicolon of the declaration that starts at token first.
func (p *parser) finish(d *Decl, first int, words ...string) Stmt {
	if p.at("complements", "environ") {
		p.fail(unsupported(p.spanOf(p.peek()), p.peek().text))
	}
	if p.at("[", "(") && p.token(p.i-1).end == d.NameSpan.End {
		p.fail(p.mismatch("'{'").Notef(Span{}, "a declaration is indexed with braces, as in %s {i in I}", d.Name))
	}
	p.semicolon(words...)
	d.Span = p.since(first)
	return d
}

// attributesOf returns the words and signs that start a kind's attributes.
func attributesOf(kind Kind) []string {
	const column = ">= <= = == := default in integer binary coeff obj cover"
	switch kind {
	case SetDecl:
		return strings.Fields(":= = default within in dimen ordered circular")
	case ParamDecl:
		return strings.Fields(">= <= > < = == <> != := default in within integer binary logical symbolic")
	case VarDecl:
		return strings.Fields(column)
	case ArcDecl:
		return strings.Fields(column + " from to")
	}
	return strings.Fields(">= <= default integer binary symbolic IN OUT INOUT LOCAL")
}

func (p *parser) entity() Stmt {
	first := p.i
	if p.at("param") && p.ahead(1) == ":" {
		p.fail(Errorf(p.between(first, first+2), "this is data, which belongs after 'data;' or in a .dat file"))
	}
	kind := Kind(p.advance().text)
	switch kind {
	case "param":
		kind = ParamDecl
	case "var":
		kind = VarDecl
	}
	if p.peek().kind != identifier {
		p.unexpected("a name")
	}
	syntax := read[entitySyntax](p)
	d := p.declare(kind, syntax.Head)
	allowed := attributesOf(kind)
	for i := range syntax.Attributes {
		a := &syntax.Attributes[i]
		if t := p.token(a.Pos.Offset); !slices.Contains(allowed, t.text) {
			fault := Errorf(p.spanOf(t), "'%s' does not apply to %s", t.text, kind.withArticle())
			if t.text == "<" || t.text == ">" {
				fault.Notef(Span{}, "a bound cannot be strict: write '%s='", t.text)
			}
			p.fail(fault)
		}
		p.attribute(d, a)
	}
	if t := p.peek(); d.Value != nil && p.startsOperand(p.i) && !p.startsStatement() && Nearest(t.text, allowed) == "" && !p.touches(p.i) {
		p.fail(p.mismatch("';'").Notef(Span{}, "a list of values is data, which belongs after 'data;' or in a .dat file"))
	}
	return p.finish(d, first, allowed...)
}

func (p *parser) attribute(d *Decl, a *attributeSyntax) {
	at := p.spanOfExtent(a.extent)
	switch {
	case a.Relation != "":
		p.relation(d, a.Relation, a.Value, at)
	case a.Dimen != "":
		n, err := strconv.Atoi(a.Dimen)
		if err != nil || n < 1 || n > maxDimen {
			p.fail(Errorf(at, "dimen must be a whole number from 1 to %d", maxDimen))
		}
		d.Dimen = n
	case a.Order != "":
		d.Ordered, d.Circular, d.Reversed, d.OrderBy = true, a.Order == "circular", a.Reversed, a.OrderBy
	case a.Column != "":
		d.Coefficients = append(d.Coefficients, &Coefficient{at, a.Column, asIndexing(a.Index), a.Row.(*Ref), a.Factor})
	case a.Flag == "integer":
		d.Integer = true
	case a.Flag == "binary" || a.Flag == "logical":
		d.Binary = true
	case a.Flag == "symbolic":
		d.Symbolic = true
	}
}

func (p *parser) relation(d *Decl, relation string, x Expr, at Span) {
	column := d.Kind == VarDecl || d.Kind == ArcDecl
	var field *Expr
	switch {
	case relation == "default", relation == ":=" && column:
		field = &d.Default
	case relation == ":=", relation == "=", relation == "==" && column:
		field, d.Equals = &d.Value, relation != ":="
	default:
		op, _ := infix(relation)
		if op == In || op == Within { // each is also written for the other
			if op = In; d.Kind == SetDecl {
				op = Within
			}
		}
		d.Conditions = append(d.Conditions, &Condition{at, op, x})
		return
	}
	earlier := *field
	if earlier == nil && !column {
		if earlier = d.Value; earlier == nil {
			earlier = d.Default
		}
	}
	if earlier != nil {
		p.fail(Errorf(at, "%s is given a second value", d.Name).Notef(earlier.Where(), "the first is here"))
	}
	*field = x
}

// row reads a constraint, an objective or a node, which starts with the given
// number of keywords.
func (p *parser) row(kind Kind, keywords int) Stmt {
	first := p.i
	p.i += keywords
	if p.peek().kind == endOfText {
		p.unexpected("a name")
	}
	if p.ahead(1) == "=" && kind == ObjectiveDecl {
		p.advance()
		p.unexpected("':'")
	}
	if p.peek().kind != identifier || p.lacksName() {
		p.fail(Errorf(p.spanOf(p.peek()), "%s needs a name and a colon, as in: %s Name: ...",
			kind.withArticle(), p.since(first).Text()))
	}
	syntax := read[rowSyntax](p)
	d := p.declare(kind, syntax.Head)
	d.Value, d.Maximize = syntax.Body, keywords > 0 && p.token(first).text == "maximize"
	if d.Value == nil && !p.at("[", "(") && (kind == ConstraintDecl || !p.endsStatement(p.i) && !p.startsStatement()) {
		p.unexpected("':'")
	}
	return p.finish(d, first)
}

// lacksName reports whether a row's body stands where its name should.
func (p *parser) lacksName() bool {
	if p.endsStatement(p.afterHead(p.i)) {
		return false
	}
	for i := p.i; !p.endsStatement(i); i = p.after(i) {
		if t := p.token(i); t.text == ":" || t.text == "{" && t.mate == 0 {
			return false
		}
	}
	_, level := infix(p.ahead(1))
	_, iterated := iteratedOperator(p.peek().text)
	return level > 0 || iterated > 0 || p.ahead(1) == "["
}

func (p *parser) function() Stmt {
	first := p.i
	if defined := p.ahead(2) == "(" && p.token(p.after(p.i+2)).text != ";"; !defined && p.token(p.i+1).kind == identifier {
		p.fail(Errorf(p.between(first, first+2), "AMPL's imported functions are not supported").
			Notef(Span{}, "define it in the model, as in function %s(x) = x^2;", p.ahead(1)))
	}
	syntax := read[functionSyntax](p)
	d := p.declare(FunctionDecl, headSyntax{Name: syntax.Name})
	for _, param := range syntax.Params {
		d.Params = append(d.Params, p.newName(param.Name))
	}
	d.Value = syntax.Body
	return p.finish(d, first)
}

func (p *parser) problem() Stmt {
	first := p.i
	syntax := read[problemSyntax](p)
	d := p.declare(ProblemDecl, syntax.Head)
	d.Members = asExprs(syntax.Members)
	p.requireNames(d.Members)
	return p.finish(d, first)
}

func direction(word string) Direction {
	switch word {
	case "IN", "<-":
		return Input
	case "OUT", "->":
		return Output
	case "INOUT", "<->":
		return Input | Output
	}
	return 0
}

func (p *parser) table() Stmt {
	first := p.i
	syntax := read[tableSyntax](p)
	d := p.declare(TableDecl, syntax.Head)
	t := &Table{Direction: direction(syntax.Direction), Args: asExprs(syntax.Args), Set: syntax.Set, Arrow: direction(syntax.Arrow)}
	for _, k := range syntax.Keys {
		key := &Column{Span: p.spanOfExtent(k.extent), Header: k.First, Direction: direction(syntax.KeyUse)}
		if k.Second != nil {
			name, ok := k.First.(*String)
			if !ok {
				p.fail(Errorf(k.First.Where(), "expected a dummy index before '~'"))
			}
			key.Value, key.Header = &Dummy{Span: name.Span, Name: name.Value}, k.Second
		}
		t.Keys = append(t.Keys, key)
	}
	for _, group := range syntax.Columns {
		t.Columns = append(t.Columns, p.columns(group)...)
	}
	d.Table = t
	return p.finish(d, first)
}

// columns flattens a group of columns. They then share the group's indexing.
func (p *parser) columns(group columnsSyntax) []*Column {
	members := slices.Concat(group.Across, group.Down)
	if group.Single != nil {
		members = append(members, *group.Single)
	}
	var columns []*Column
	for _, c := range members {
		column := &Column{
			Span: p.spanOfExtent(c.extent), Value: c.Value, Header: c.Header,
			Direction: direction(c.Direction), Down: asIndexing(c.Index),
		}
		if at := c.Value.Where(); c.Header == nil {
			column.Header = &String{at, at.Text()}
		}
		switch {
		case group.Across != nil:
			column.Across = asIndexing(group.Index)
		case group.Index != nil && column.Down != nil:
			p.fail(Errorf(column.Down.Span, "a column takes one indexing; join the two"))
		case group.Index != nil:
			column.Down = asIndexing(group.Index)
		}
		columns = append(columns, column)
	}
	return columns
}

func (k Kind) withArticle() string {
	if k == ArcDecl || k == ObjectiveDecl {
		return "an " + string(k)
	}
	return "a " + string(k)
}
