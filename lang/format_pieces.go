package lang

import (
	"slices"
	"sort"
	"strings"
)

// role is what the syntax tree says about a token, as far as layout cares.
type role uint32

const (
	startsLine    role = 1 << iota // starts a statement that gets a line of its own
	endsStatement                  // is a statement's last token
	opensBlock
	closesBlock
	opensBracket
	closesBracket
	continues  // "else", or the "while" after a block
	introduces // "s.t." or the "to" of "subject to"
	verbatim   // a whole data statement
	isOperand  // a name, as opposed to a keyword
	applied    // a name that brackets follow closely
	compact    // in subscripts or a range, where arithmetic takes no spaces
	inTuple    // a comma with no space after it
	isPrefix   // a sign before its operand
	inSlopes   // a semicolon between "<<" and ">>"
	asWritten  // keeps the space before it, or the lack of one
	inBareWord // means nothing by itself
)

// piece is a token with its roles.
type piece struct {
	token
	written      string
	roles        role
	statementEnd int32 // of the statement that it starts, or 0
}

func (p *piece) is(roles role) bool { return p.roles&roles != 0 }

type pieces []piece

// piecesOf returns a file's tokens and comments with their roles.
func piecesOf(f *File) pieces {
	var ps pieces
	data := f.data
	for t := range f.scan {
		switch {
		case len(ps) > 0 && t.start < ps[len(ps)-1].end:
		case len(data) > 0 && data[0].Start == t.start:
			t.end, t.text = data[0].End, ";"
			ps = append(ps, piece{token: t, written: trimLineEnds(data[0].Text()), roles: verbatim})
			data = data[1:]
		case t.kind == comment:
			ps = append(ps, piece{token: t, written: trimLineEnds(t.text)})
		default:
			ps = append(ps, piece{token: t, written: f.Source.Text[t.start:t.end]})
		}
	}
	ps.markStatements(f.Stmts, true)
	for _, stmt := range f.Stmts {
		Walk(stmt, ps.mark)
	}
	ps.markByNeighbours()
	return ps
}

func trimLineEnds(text string) string {
	lines := strings.Split(text, "\n")
	for i, line := range lines {
		lines[i] = strings.TrimRight(line, " \t")
	}
	return strings.Join(lines, "\n")
}

// within returns the pieces that a node covers.
func (ps pieces) within(n Node) pieces {
	at := n.Where()
	first := sort.Search(len(ps), func(i int) bool { return ps[i].start >= at.Start })
	end := sort.Search(len(ps), func(i int) bool { return ps[i].start >= at.End })
	return ps[first:end]
}

func (ps pieces) add(roles role) {
	for i := range ps {
		ps[i].roles |= roles
	}
}

func (ps pieces) markStatements(list []Stmt, top bool) {
	for i, stmt := range list {
		own := ps.within(stmt)
		own[0].statementEnd = stmt.Where().End
		own[len(own)-1].roles |= endsStatement
		if top || i > 0 {
			own[0].roles |= startsLine
		}
	}
}

// mark gives roles to the tokens of one node.
func (ps pieces) mark(n Node) bool {
	switch n := n.(type) {
	case *Data:
		return false
	case *For:
		ps.markStatements(n.Body, false)
	case *Repeat:
		ps.markStatements(n.Body, false)
	case *If:
		ps.markStatements(n.Then, false)
		ps.markStatements(n.Else, false)
	case *Decl:
		ps.markDecl(n)
	case *Command:
		ps.markFileName(n.Redirect)
		if n.Verb == Close {
			ps.markFileName(n.Value)
		}
	case *Solve:
		ps.markFileName(n.Redirect)
	case *Option:
		for _, setting := range n.Settings {
			ps.within(setting)[1:].add(asWritten)
			ps.within(setting).add(inBareWord)
		}
		return false
	case *Include:
		if own := ps.within(n); n.Library {
			ps.within(n.Path).add(asWritten)
			own[slices.IndexFunc(own, func(p piece) bool { return p.text == ">" })].roles |= asWritten
		}
	case *String:
		own := ps.within(n)
		own.add(isOperand | inBareWord)
		own[1:].add(asWritten)
	case *Ref:
		own := ps.within(n)
		own[0].roles |= isOperand | applied
		own[len(own)-1].roles |= isOperand
		own.add(compact)
	case *Call:
		if own := ps.within(n); len(own) > 1 && own[1].text == "(" {
			own[0].roles |= applied
		}
	case *OptionRef:
		ps.within(n)[1:].add(isOperand)
	case *Range:
		ps.within(n).add(compact)
	case *Tuple:
		ps.markTuple(n, n.Elems)
	case *IndexItem:
		ps.markTuple(n, n.Pattern)
	case *Indexing:
		ps.markBrackets(n.Span, n.End)
	case *Piecewise:
		ps.markSlopes(n)
	}
	return true
}

func (ps pieces) markDecl(d *Decl) {
	own := ps.within(d)
	for i := range own {
		p := &own[i]
		if p.start < d.NameSpan.Start && (p.text == "to" || p.text == "s.t.") {
			p.roles |= introduces
		}
		if p.start == d.NameSpan.Start && d.Kind == FunctionDecl {
			p.roles |= applied
		}
		// A table's arrows and angle brackets are several tokens each.
		if d.Table != nil && (p.text == "<" || p.text == ">" || p.text == "-") && i+1 < len(own) {
			own[i : i+2].add(asWritten)
		}
	}
}

// markFileName keeps the spaces of an expression that, closed up, could be an unquoted file name.
func (ps pieces) markFileName(x Expr) {
	if x == nil {
		return
	}
	if own := ps.within(x); !slices.ContainsFunc(own, func(p piece) bool { return p.isOneOf("(", "[", "&") }) {
		own[1:].add(asWritten)
	}
}

// markTuple closes up a tuple of plain names, as in (i,j).
func (ps pieces) markTuple(n Node, elems []Expr) {
	for _, x := range elems {
		if _, plain := plainName(x); !plain {
			return
		}
	}
	if len(elems) > 1 {
		ps.within(Span{n.Where().Source, elems[0].Where().Start, elems[len(elems)-1].Where().End}).add(inTuple)
	}
}

func (ps pieces) markBrackets(at Span, end int32) {
	own := ps.within(Span{at.Source, at.Start, end})
	own[0].roles |= opensBracket
	own[len(own)-1].roles |= closesBracket
}

func (ps pieces) markSlopes(x *Piecewise) {
	own, depth := ps.within(x), 0
	for i := range own {
		switch own[i].text {
		case ";":
			own[i].roles |= inSlopes
		case "<<":
			depth++
		case ">>":
			if depth--; depth == 0 {
				ps.markBrackets(x.Span, own[i].end)
				return
			}
		}
	}
}

// markByNeighbours gives the roles that no node shows.
func (ps pieces) markByNeighbours() {
	last, statementEnd := &piece{}, int32(0)
	for i := range ps {
		p := &ps[i]
		if p.kind == comment {
			continue
		}
		statementEnd = max(statementEnd, p.statementEnd)
		switch text := p.text; {
		case p.is(inBareWord):
		case text == "." || last.text == ".": // closed up, a suffix could turn into a file name
			p.roles |= asWritten
		case text == "(" || text == "[":
			p.roles |= opensBracket
		case text == ")" || text == "]":
			p.roles |= closesBracket
		case text == "{" && !p.is(opensBracket):
			p.roles |= opensBlock
		case text == "}" && !p.is(closesBracket):
			p.roles |= closesBlock
		case p.start >= statementEnd && text != ";": // "data", "model" or "end"
			p.roles |= startsLine
		case (text == "else" || text == "while" || text == "until") && !p.is(isOperand) && (last.text == ";" || last.is(closesBlock)):
			p.roles |= continues
		case text == "$" || text == "!" && !endsOperand(last), (text == "-" || text == "+") && !endsOperand(last):
			p.roles |= isPrefix
		}
		last = p
	}
}

func endsOperand(p *piece) bool {
	return p.is(isOperand) || p.kind == numeral || p.text == "Infinity" || p.text == ")" || p.text == "]"
}

// spaced reports whether a space parts two tokens on one line.
func spaced(a, b *piece) bool {
	if b.is(asWritten) {
		return a.end < b.start
	}
	if !closeTogether(a, b) {
		return true
	}
	s := scanner{text: a.written + b.written}
	return int(s.next().end) != len(a.written) && !a.is(verbatim)
}

func closeTogether(a, b *piece) bool {
	tight := func(p *piece) bool {
		switch p.text {
		case "^", "**", "..":
			return !p.is(inBareWord)
		case "+", "-", "*", "/":
			return p.is(compact) && !p.is(isPrefix)
		}
		return false
	}
	switch {
	case b.text == "," || b.text == ";" || b.text == ":" || b.is(closesBracket):
		return true
	case a.is(opensBracket | isPrefix), a.is(opensBlock) && b.is(closesBlock):
		return true
	case a.text == ",":
		return a.is(compact | inTuple)
	case b.text == "(" && a.is(applied) && !a.is(isOperand), b.text == "[" && a.is(applied):
		return true
	}
	return tight(a) || tight(b)
}
