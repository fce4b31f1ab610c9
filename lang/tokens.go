package lang

import "iter"

// TokenKind is the lexical class of a [Token].
type TokenKind uint8

// The kinds of token. Keywords are known only by their place, so they are words.
const (
	WordToken TokenKind = iota
	NumberToken
	StringToken
	SymbolToken
	CommentToken
)

// Token is a piece of source text, for tools that colour or inspect it.
type Token struct {
	Span
	Kind TokenKind
}

// Tokens yields the file's tokens and comments in order, up to any "end;".
func (f *File) Tokens() iter.Seq[Token] {
	return func(yield func(Token) bool) {
		for t := range f.scan {
			kind := SymbolToken
			switch t.kind {
			case identifier:
				kind = WordToken
			case dataWord:
				if _, number := parseNumber(t.text); number {
					kind = NumberToken
				} else {
					kind = WordToken
				}
			case numeral:
				kind = NumberToken
			case quoted:
				kind = StringToken
			case comment:
				kind = CommentToken
			}
			if !yield(Token{Span{f.Source, t.start, t.end}, kind}) {
				return
			}
		}
	}
}

// scan yields tokens and comments, each read in the mode that the parser used.
func (f *File) scan(yield func(token) bool) {
	s := scanner{text: f.Source.Text[:f.end], keepComments: true}
	for data := f.data; ; {
		if len(data) > 0 && int(data[0].End) <= s.at {
			data = data[1:]
		}
		// A data statement's first word is the same token in either mode.
		next := s.next
		if len(data) > 0 && int(data[0].Start) < s.at {
			next = s.nextData
		}
		if t := next(); t.kind == endOfText || !yield(t) {
			return
		}
	}
}
