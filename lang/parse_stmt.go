package lang

import (
	"slices"
	"strings"
)

// statement reads one statement. After a fault it returns a *Bad, and has moved
// on to the next one.
func (p *parser) statement() Stmt {
	first := p.i
	var stmt Stmt
	ok := p.try(func() {
		p.nest()
		stmt = p.dispatch()
	})
	if ok {
		return stmt
	}
	bad := &Bad{Name: p.nameDeclaredAt(first)}
	p.skipStatement(first)
	bad.Span = p.since(first)
	return bad
}

// nameDeclaredAt returns the name that a faulty statement was to declare, or "".
func (p *parser) nameDeclaredAt(first int) string {
	t, next := p.token(first), p.token(first+1)
	switch {
	case t.kind != identifier:
		return ""
	case t.text == "subject" || t.text == "subj":
		return p.token(first + 2).text
	case slices.Contains(strings.Fields(commandWords), t.text):
		return ""
	case next.kind == identifier:
		return next.text
	}
	return t.text
}

func (p *parser) dispatch() Stmt {
	t := p.peek()
	switch t.text {
	case "{":
		first := p.i
		body := p.block()
		return &If{p.since(first), &Number{p.spanOf(t), 1}, body, nil}
	case "for":
		return p.forLoop()
	case "if":
		return p.ifCommand()
	case "check", "display", "printf", "print", "expand":
		return p.command()
	case "s.t.":
		return p.row(ConstraintDecl, 1)
	}
	// Any other keyword may be the name of a constraint, as it may in MathProg.
	if p.startsConstraint() {
		return p.row(ConstraintDecl, 0)
	}
	switch t.text {
	case "set", "param", "var", "arc", "suffix":
		return p.entity()
	case "subject", "subj":
		if p.ahead(1) != "to" {
			p.advance()
			p.unexpected("'to'")
		}
		return p.row(ConstraintDecl, 2)
	case "minimize", "maximize":
		return p.row(ObjectiveDecl, 1)
	case "node":
		return p.row(NodeDecl, 1)
	case "function":
		return p.function()
	case "table":
		return p.table()
	case "problem":
		if p.token(p.afterHead(p.i+1)).text == ":" {
			return p.problem()
		}
	case "solve":
		return p.solve()
	case "option", "options":
		return p.option()
	case "model", "data", "include", "commands":
		return p.include()
	case "repeat":
		return p.repeatLoop()
	case "break", "continue":
		return p.jump()
	}
	return p.command()
}

// afterHead returns the index after the name at i, its alias and its indexing.
func (p *parser) afterHead(i int) int {
	if i++; p.token(i).kind == quoted {
		i++
	}
	if p.token(i).text == "{" {
		i = p.after(i)
	}
	return i
}

// startsConstraint recognizes a constraint that has no "subject to".
func (p *parser) startsConstraint() bool {
	if p.peek().kind != identifier || p.at("set", "param", "var", "minimize", "maximize") {
		return false
	}
	next := p.afterHead(p.i)
	unclosed := p.token(next-1).text == "{" && !slices.Contains(keywords(), p.peek().text)
	return p.token(next).text == ":" || unclosed
}

// body reads the block or the single statement that a command governs.
func (p *parser) body() []Stmt {
	switch {
	case p.at("{"):
		return p.block()
	case p.accept(";"):
		return nil
	case p.endsStatement(p.i):
		p.unexpected("a command")
	}
	return []Stmt{p.innerStatement()}
}

func (p *parser) block() []Stmt {
	open := p.i
	p.expect("{")
	var body []Stmt
	for !p.at("}") && p.peek().kind != endOfText && len(p.faults) < maxFaults {
		if p.token(open).mate == 0 && p.declarationStartsLine(p.i) {
			break
		}
		if !p.accept(";") {
			body = append(body, p.innerStatement())
		}
	}
	p.closeBracket(open, "}")
	return body
}

func (p *parser) innerStatement() Stmt {
	stmt := p.statement()
	if d, ok := stmt.(*Decl); ok {
		p.report(Errorf(d.NameSpan, "%s cannot be declared inside 'for', 'repeat' or 'if'", d.Name).
			Notef(Span{}, "index the declaration instead, as in %s {i in I: condition}", d.Name))
	}
	return stmt
}

// label reads the optional name of a loop.
func (p *parser) label() string {
	if p.peek().kind != identifier || p.at("while", "until") || p.ahead(1) == "in" {
		return ""
	}
	return p.advance().text
}

func (p *parser) forLoop() Stmt {
	first := p.i
	p.advance()
	loop := &For{Label: p.label(), Index: p.indexing()}
	p.accept(":")
	loop.Body = p.body()
	loop.Span = p.since(first)
	return loop
}

func (p *parser) repeatLoop() Stmt {
	first := p.i
	p.advance()
	loop := &Repeat{Label: p.label(), Before: p.loopCondition(), Body: p.block(), After: p.loopCondition()}
	if loop.After != nil {
		p.semicolon()
	}
	loop.Span = p.since(first)
	return loop
}

func (p *parser) loopCondition() Expr {
	first := p.i
	switch {
	case p.accept("while"):
		return p.expr(levelAny)
	case p.accept("until"):
		x := p.expr(levelAny)
		return &Unary{p.since(first), Not, x}
	}
	return nil
}

func (p *parser) ifCommand() Stmt {
	first := p.i
	p.advance()
	stmt := &If{Cond: p.expr(levelAny)}
	p.expect("then")
	stmt.Then = p.body()
	if p.at(";") && p.ahead(1) == "else" {
		p.advance()
	}
	if p.accept("else") {
		stmt.Else = p.body()
	}
	stmt.Span = p.since(first)
	return stmt
}

func (p *parser) jump() Stmt {
	first := p.i
	stmt := &Jump{Continue: p.advance().text == "continue"}
	if !p.peek().lineStart {
		stmt.Label = p.label()
	}
	p.semicolon()
	stmt.Span = p.since(first)
	return stmt
}

func (p *parser) include() Stmt {
	first := p.i
	stmt := &Include{Keyword: p.advance().text}
	switch {
	case stmt.Keyword == "include" && p.accept("<"):
		stmt.Library, stmt.Path = true, p.word("a library's name")
		p.closeBracket(first+1, ">")
	case p.peek().kind == quoted || p.at("(", "$"):
		stmt.Path = p.expr(levelConcat)
	case p.peek().lineStart:
		p.i = first + 1
		p.fail(Errorf(p.endOfLast(), "expected a file name or ';' after '%s'", stmt.Keyword))
	default:
		stmt.Path = p.word("a file name")
	}
	// As in AMPL, the end of the line may stand for the semicolon.
	if t := p.peek(); t.text == ";" || !t.lineStart && t.kind != endOfText {
		p.semicolon()
	}
	stmt.Span = p.since(first)
	return stmt
}
