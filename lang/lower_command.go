package lang

import (
	"math"
	"slices"
)

// This file turns the grammar's commands into the syntax tree.

// shape says what may follow a verb.
type shape struct {
	least, most int  // arguments
	names       bool // the arguments name things
	operand     bool // the one argument is the command's Value
	assigns     bool // ":=" may follow
	prints      bool // a redirection may follow
}

func shapeOf(verb Verb) (s shape, known bool) {
	const many = math.MaxInt
	switch verb {
	case Check, Close, Exit:
		return shape{most: 1, operand: true}, true
	case Point:
		return shape{least: 1, most: 1, operand: true}, true
	case Display, Printf:
		return shape{least: 1, most: many, prints: true}, true
	case Print:
		return shape{most: many, prints: true}, true
	case Expand, Show:
		return shape{most: many, names: true, prints: true}, true
	case Let:
		return shape{least: 1, most: 1, names: true, assigns: true}, true
	case Fix, Unfix:
		return shape{least: 1, most: many, names: true, assigns: true}, true
	case Drop, Restore:
		return shape{least: 1, most: many, names: true}, true
	case Objective, ReadTable, WriteTable:
		return shape{least: 1, most: 1, names: true}, true
	case Problem:
		return shape{most: 1, names: true}, true
	case ResetData, UpdateData:
		return shape{most: many, names: true}, true
	case Reset, ResetOptions:
		return shape{}, true
	}
	return shape{}, false
}

// verb reads the one or two words that start a command.
func (p *parser) verb() (Verb, shape) {
	one := Verb(p.peek().text)
	if one == "quit" {
		one = Exit
	}
	for i, verb := range []Verb{one + " " + Verb(p.ahead(1)), one} {
		if s, known := shapeOf(verb); known {
			p.i += 2 - i
			return verb, s
		}
	}
	p.fail(p.unknownStatement())
	return "", shape{}
}

func (p *parser) command() Stmt {
	first := p.i
	verb, s := p.verb()
	c := &Command{Verb: verb}
	if verb == Check && p.at(":") {
		p.advance()
	}
	if s.prints {
		p.redirect = p.findRedirect(verb)
	}
	if verb == Close && p.fileWordFollows() {
		c.Value = p.fileName()
	} else if !p.endsStatement(p.i) {
		syntax := read[commandSyntax](p)
		c.Index, c.Args, c.Value = asIndexing(syntax.Index), asExprs(syntax.Args), syntax.Value
		c.Redirect, c.Append = syntax.Redirect, syntax.Arrow == ">>"
		p.checkShape(c, s)
	}
	switch {
	case len(c.Args) < s.least && s.names:
		p.unexpected("a name")
	case len(c.Args) < s.least:
		p.unexpected("an expression")
	case verb == Let && c.Value == nil:
		p.unexpected("':='")
	}
	if s.operand && len(c.Args) == 1 {
		c.Value, c.Args = c.Args[0], nil
	}
	if verb == Display || verb == Print {
		widenIndex(c)
	}
	p.semicolon()
	c.Span = p.since(first)
	return c
}

func (p *parser) checkShape(c *Command, s shape) {
	switch {
	case len(c.Args) > s.most:
		p.fail(Errorf(c.Args[s.most].Where(), "this is more than '%s' takes", c.Verb))
	case c.Value != nil && !s.assigns:
		p.fail(Errorf(c.Value.Where(), "'%s' does not assign a value", c.Verb))
	case c.Redirect != nil && !s.prints:
		p.fail(Errorf(c.Redirect.Where(), "'%s' has no output to redirect", c.Verb))
	}
	if s.assigns && len(c.Args) == 1 {
		if b, ok := c.Args[0].(*Binary); ok && b.Op == Eq {
			p.fail(Errorf(b.Span, "'%s' assigns with ':=', not with '='", c.Verb))
		}
	}
	if s.names {
		p.requireNames(c.Args)
	}
	if s.names && s.most == 1 && len(c.Args) == 1 {
		if _, ok := c.Args[0].(*Ref); !ok {
			p.fail(Errorf(c.Args[0].Where(), "expected a name"))
		}
	}
}

// requireNames refuses items that are not references, or lists of them.
func (p *parser) requireNames(items []Expr) {
	for _, x := range items {
		if list, ok := x.(*Iterated); ok && list.Op == ListOf {
			p.requireNames(elements(list.Body))
		} else if _, ok := x.(*Ref); !ok {
			p.fail(Errorf(x.Where(), "expected a name, but found an expression"))
		}
	}
}

// elements returns the parts of a tuple, or else x alone.
func elements(x Expr) []Expr {
	if tuple, ok := x.(*Tuple); ok {
		return tuple.Elems
	}
	return []Expr{x}
}

// findRedirect returns the index of the ">" that sends a command's output to a
// file, or 0. In MathProg's display, ">" compares instead.
func (p *parser) findRedirect(verb Verb) int {
	found := 0
	for i := p.i; !p.endsStatement(i); i = p.after(i) {
		switch p.token(i).text {
		case ">":
			if found == 0 {
				found = i
			}
		case ",", "then":
			found = 0
		}
	}
	if found == 0 || verb != Display {
		return found
	}
	here := p.i
	defer func() { p.i = here }()
	p.i = found + 1
	end := p.wordEnd()
	extension := p.token(end-2).text == "." && !p.token(end-1).isOneOf("val", "lb", "ub", "dual", "rc", "slack", "body", "status")
	if p.peek().kind == quoted || p.at("(", "$") || p.fileWordFollows() && (extension || p.at("/", ".", "..")) {
		return found
	}
	return 0
}

// widenIndex handles MathProg's "display {i in I} x[i], y[i];". In AMPL the
// braces cover only the first argument, so the others cannot use its dummies.
func widenIndex(c *Command) {
	if c.Index != nil || len(c.Args) < 2 {
		return
	}
	list, ok := c.Args[0].(*Iterated)
	if !ok || list.Op != ListOf {
		return
	}
	dummies, used := patternNames(list.Index), false
	for _, arg := range c.Args[1:] {
		Walk(arg, func(n Node) bool {
			switch n := n.(type) {
			case *Iterated:
				return !slices.ContainsFunc(patternNames(n.Index), func(name string) bool { return slices.Contains(dummies, name) })
			case *Ref:
				used = used || slices.Contains(dummies, n.Name)
			}
			return true
		})
	}
	if used {
		c.Index, c.Args[0] = list.Index, list.Body
	}
}

func patternNames(index *Indexing) (names []string) {
	for _, item := range index.Items {
		for _, x := range item.Pattern {
			if ref, ok := plainName(x); ok {
				names = append(names, ref.Name)
			}
		}
	}
	return names
}

func (p *parser) solve() Stmt {
	first := p.i
	stmt := &Solve{}
	// Without this, a missing semicolon would make a method of the next keyword.
	if p.advance(); !p.peek().lineStart || !p.startsStatement() {
		p.i = first
		syntax := read[solveSyntax](p)
		if ref, plain := plainName(syntax.Name); plain {
			stmt.Method, stmt.MethodSpan = ref.Name, ref.Span
		} else {
			stmt.Problem = ref
		}
		for _, g := range syntax.Goals {
			stmt.Goals = append(stmt.Goals, &Goal{p.spanOfExtent(g.extent), g.Objective.(*Ref), p.settings(g.Attributes)})
		}
		stmt.Attributes, stmt.Redirect = p.settings(syntax.Attributes), syntax.Redirect
	}
	p.semicolon()
	stmt.Span = p.since(first)
	return stmt
}

func (p *parser) settings(syntax []settingSyntax) (attributes []*Attribute) {
	for _, s := range syntax {
		attributes = append(attributes, &Attribute{p.spanOfExtent(s.extent), s.Name, s.Value})
	}
	return attributes
}

func (p *parser) option() Stmt {
	first := p.i
	stmt := &Option{}
	for _, o := range read[optionsSyntax](p).Options {
		stmt.Settings = append(stmt.Settings, &Attribute{p.spanOfExtent(o.extent), o.Name.(*String).Value, o.Value})
	}
	p.semicolon()
	stmt.Span = p.since(first)
	return stmt
}
