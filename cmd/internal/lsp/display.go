package lsp

import (
	"github.com/amlet-lang/amlet/lang"
)

// This file answers the requests about a whole document: its outline, its
// colours and its layout.

// longestColouredLine spares generated files from work that no one would see.
const longestColouredLine = 5000

// style is how a kind of declaration appears in completions, outlines and colours.
type style struct{ item, symbol, token int }

func styleOf(kind lang.Kind) style {
	const classSymbol, functionSymbol, variableSymbol, constantSymbol, structSymbol = 5, 12, 13, 14, 23
	switch kind {
	case lang.SetDecl:
		return style{structItem, structSymbol, setToken}
	case lang.ParamDecl, lang.SuffixDecl:
		return style{constantItem, constantSymbol, parameterToken}
	case lang.VarDecl, lang.ArcDecl:
		return style{variableItem, variableSymbol, variableToken}
	case lang.FunctionDecl:
		return style{functionItem, functionSymbol, functionToken}
	}
	return style{classItem, classSymbol, rowToken}
}

func (q *query) file() *lang.File { return q.project.file(q.text.src.Name) }

func outline(q *query) []documentSymbol {
	symbols := []documentSymbol{}
	add := func(text, detail string, kind lang.Kind, whole, name lang.Span) {
		symbols = append(symbols, documentSymbol{text, detail, styleOf(kind).symbol, q.text.rangeOf(whole), q.text.rangeOf(name)})
	}
	for _, stmt := range q.file().Stmts {
		switch stmt := stmt.(type) {
		case *lang.Decl:
			add(stmt.Name, signature(stmt), stmt.Kind, stmt.Span, stmt.NameSpan)
		case *lang.Data:
			if stmt.Set != nil {
				add(stmt.Set.Name, "data", lang.SetDecl, stmt.Span, stmt.Set.Span)
			}
			for _, param := range stmt.Params {
				add(param.Name, "data", lang.ParamDecl, stmt.Span, param.Span)
			}
		}
	}
	return symbols
}

// format returns no edits for a file with syntax errors, which are marked already.
func format(q *query) []textEdit {
	layOut := lang.Format
	if q.project.DataFiles[q.text.src.Name] {
		layOut = lang.FormatData
	}
	text, faults := layOut(q.text.src)
	if faults.HasErrors() || text == q.text.src.Text {
		return []textEdit{}
	}
	return []textEdit{{textRange{End: q.text.position(int32(len(q.text.src.Text)))}, text}}
}

// paint is a token's type and modifiers. A negative type leaves it plain.
type paint struct{ kind, modifiers int }

func (n *name) paint() paint {
	p := paint{kind: -1}
	switch {
	case n.dummy != nil:
		p.kind = dummyToken
	case n.decl != nil:
		if p.kind = styleOf(n.decl.Kind).token; n.decl.Source == nil {
			p.modifiers = builtinModifier
		}
	}
	if n.introduces() {
		p.modifiers |= declarationModifier
	}
	return p
}

// region is text whose words are not keywords.
type region struct {
	end   int32
	paint paint
}

// regionsOf returns a file's names, bare words, data records and broken
// statements, by their starts.
func (q *query) regionsOf(f *lang.File) map[int32]region {
	regions := map[int32]region{}
	for _, n := range q.project.names() {
		if n.Source != f.Source {
			continue
		}
		regions[n.Start] = region{n.End, n.paint()}
	}
	for _, stmt := range f.Stmts {
		lang.Walk(stmt, func(n lang.Node) bool {
			switch n := n.(type) {
			case *lang.String:
				if _, taken := regions[n.Start]; !taken {
					regions[n.Start] = region{n.End, paint{kind: stringToken}}
				}
			case *lang.Bad:
				regions[n.Start] = region{n.End, paint{kind: -1}}
			}
			return true
		})
	}
	return regions
}

func colour(q *query) semanticTokens {
	f, t := q.file(), q.text
	regions := q.regionsOf(f)
	data := map[int32]int32{}
	for _, stmt := range f.Stmts {
		if d, ok := stmt.(*lang.Data); ok {
			data[d.Start] = d.End
		}
	}
	out := semanticTokens{Data: []int{}}
	var last position
	var inside region
	var dataEnd int32
	for token := range f.Tokens() {
		if r, ok := regions[token.Start]; ok {
			inside = r
		}
		p := paint{kind: [...]int{
			lang.WordToken: keywordToken, lang.NumberToken: numberToken, lang.StringToken: stringToken,
			lang.SymbolToken: operatorToken, lang.CommentToken: commentToken,
		}[token.Kind]}
		switch {
		case token.Start < inside.end && (token.Kind == lang.WordToken || inside.paint.kind == stringToken):
			p = inside.paint
		case token.Start < dataEnd && token.Kind == lang.WordToken && token.Text() != "default":
			p.kind = -1
		}
		dataEnd = max(dataEnd, data[token.Start])
		// A token is reported a line at a time.
		for line := t.lineAt(token.Start); p.kind >= 0 && line <= t.lineAt(token.End); line++ {
			from, to := max(token.Start, t.starts[line]), min(token.End, t.starts[line]+int32(len(t.line(line))))
			if from >= to || len(t.line(line)) > longestColouredLine {
				continue
			}
			at := t.position(from)
			if at.Line > last.Line {
				last.Character = 0
			}
			out.Data = append(out.Data, at.Line-last.Line, at.Character-last.Character, t.position(to).Character-at.Character, p.kind, p.modifiers)
			last = at
		}
	}
	return out
}
