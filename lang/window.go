package lang

import "fmt"

// window is the run of model tokens that the parser is working on: at least
// one whole top-level statement, with its brackets paired for looking ahead.
type window struct {
	src    *Source
	tokens []token // the last one is an endOfText
	i      int     // the next token
}

// fill scans from offset up to a semicolon that ends a top-level statement.
func (w *window) fill(offset int) {
	s := scanner{text: w.src.Text, at: offset}
	w.tokens, w.i = w.tokens[:0], 0
	var open []int
	top := func() string {
		if len(open) == 0 {
			return ""
		}
		return w.tokens[open[len(open)-1]].text
	}
	inSlopes := -1 // the "<<" whose own semicolon has passed
	for ended := false; ; {
		t := s.next()
		if t.kind == endOfText || ended && t.text != "else" {
			w.tokens = append(w.tokens, token{start: t.start, end: t.start, lineStart: t.lineStart})
			return
		}
		ended = false
		here := len(w.tokens)
		w.tokens = append(w.tokens, t)
		switch t.text {
		case "(", "[", "{", "<<":
			open = append(open, here)
		case ")", "]", "}", ">>":
			if closes(top(), t.text) {
				w.tokens[open[len(open)-1]].mate = int32(here)
				open = open[:len(open)-1]
			}
		case ";":
			if top() == "<<" && inSlopes < open[len(open)-1] {
				inSlopes = open[len(open)-1]
				continue
			}
			for top() != "" && top() != "{" {
				open = open[:len(open)-1]
			}
			ended = len(open) == 0
		}
	}
}

// closes pairs round with square brackets too, for half-open intervals.
func closes(open, closer string) bool {
	switch open {
	case "(", "[":
		return closer == ")" || closer == "]"
	case "{":
		return closer == "}"
	}
	return open == "<<" && closer == ">>"
}

// token returns the token at an index, or the endOfText if that is too large.
func (w *window) token(i int) *token { return &w.tokens[min(i, len(w.tokens)-1)] }

func (w *window) peek() *token { return w.token(w.i) }

// ahead returns the text of the token n places after the next one.
func (w *window) ahead(n int) string { return w.token(w.i + n).text }

func (w *window) at(texts ...string) bool { return w.peek().isOneOf(texts...) }

func (w *window) advance() *token {
	t := w.peek()
	if t.kind != endOfText {
		w.i++
	}
	return t
}

func (w *window) accept(text string) bool {
	found := w.peek().text == text
	if found {
		w.i++
	}
	return found
}

// after returns the index that follows token i, or the group that it opens.
func (w *window) after(i int) int { return max(i, int(w.token(i).mate)) + 1 }

// commasIn counts the commas that stand directly in the brackets that open at i.
func (w *window) commasIn(open int) (n int) {
	for i := open + 1; i < int(w.token(open).mate); i = w.after(i) {
		if w.token(i).text == "," {
			n++
		}
	}
	return n
}

// endsStatement reports whether looking ahead must stop at token i.
func (w *window) endsStatement(i int) bool {
	t := w.token(i)
	return t.kind == endOfText || t.text == ";" || t.text == "}"
}

// touches reports whether token i follows the one before it without a space.
func (w *window) touches(i int) bool { return w.token(i).start == w.token(i-1).end }

func (w *window) spanOf(t *token) Span { return Span{w.src, t.start, t.end} }

// between returns the span of the tokens from first up to, but without, end.
func (w *window) between(first, end int) Span {
	return Span{w.src, w.token(first).start, w.token(max(end-1, first)).end}
}

// since returns the span from token first to the last one read.
func (w *window) since(first int) Span { return w.between(first, w.i) }

// describe names a token for a message.
func (w *window) describe(t *token) string {
	switch t.kind {
	case endOfText:
		return "the end of the text"
	case quoted:
		return "a string"
	}
	return fmt.Sprintf("'%s'", w.spanOf(t).Text())
}
