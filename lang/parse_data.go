package lang

import (
	"math"
	"strings"
	"unicode/utf8"
)

// dataReader is a scanner of data with one token of lookahead.
type dataReader struct {
	scanner
	src     *Source
	t       token // the next token
	lastEnd int32 // of the token before it
}

func newDataReader(src *Source, offset int) dataReader {
	r := dataReader{scanner: scanner{text: src.Text, at: offset}, src: src}
	r.t.end = int32(offset)
	r.advance()
	return r
}

func (r *dataReader) advance() {
	r.lastEnd = r.t.end
	r.t = r.nextData()
}

func (r *dataReader) accept(text string) bool {
	found := r.t.text == text
	if found {
		r.advance()
	}
	return found
}

func (r *dataReader) skipCommas() {
	for r.t.text == "," {
		r.advance()
	}
}

// acceptAssign takes ":=" or, as AMPL does, "=".
func (r *dataReader) acceptAssign() bool { return r.accept(":=") || r.accept("=") }

func (r *dataReader) span() Span { return Span{r.src, r.t.start, r.t.end} }

func (r *dataReader) atDatum() bool { return r.t.kind == dataWord || r.t.kind == quoted }

func (r *dataReader) unexpected(want string) *Diagnostic {
	switch r.t.kind {
	case illegal:
		d := Errorf(r.span(), "%s", r.t.text)
		if r.t.text == openString && r.t.start == r.lastEnd {
			d.Notef(Span{}, `a name with an apostrophe goes in double quotes, as "O'Brien"`)
		}
		return d
	case endOfText:
		return Errorf(Span{r.src, r.lastEnd, r.lastEnd}, "expected %s, but found the end of the text", want)
	}
	d := Errorf(r.span(), "expected %s, but found '%s'", want, r.t.text)
	if r.t.text == "{" {
		d.Notef(Span{}, "data has no braces or expressions: it lists values, as in set S := a b c;")
	}
	return d
}

// datum takes the next token, which is a word or a string. If numeric, it is a
// number in any spelling that could be one; otherwise 1D2 and Infinity stay
// symbols, as they do in MathProg.
func (r *dataReader) datum(numeric bool) Datum {
	d, text, isString := Datum{Span: r.span()}, r.t.text, r.t.kind == quoted
	r.advance()
	if isString {
		d.Symbol = unquote(text)
		return d
	}
	if n, ok := smallInteger(text); ok {
		d.IsNumber, d.Number = true, n
		return d
	}
	plain := plainMinus(text)
	if n, ok := parseNumber(plain); ok && (numeric || !strings.ContainsAny(plain, "dD") || strings.ContainsAny(plain, ".+")) {
		d.IsNumber, d.Number = true, n
	} else if word := strings.TrimLeft(plain, "+-"); numeric && (word == "Infinity" || word == "∞") && len(plain)-len(word) <= 1 {
		d.IsNumber, d.Number = true, math.Inf(1-2*strings.Count(plain, "-"))
	} else {
		d.Symbol = text
	}
	return d
}

// smallInteger is the fast path for the commonest datum.
func smallInteger(text string) (float64, bool) {
	const exactDigits = 15
	var n int64
	for i := range len(text) {
		if !isDigit(text[i]) || i >= exactDigits {
			return 0, false
		}
		n = 10*n + int64(text[i]-'0')
	}
	return float64(n), true
}

// plainMinus replaces typeset minus signs.
func plainMinus(text string) string {
	return strings.Map(func(r rune) rune {
		if r >= utf8.RuneSelf && plainSpelling(r) == "-" {
			return '-'
		}
		return r
	}, text)
}

func (r *dataReader) ref() (*Ref, *Diagnostic) {
	if r.t.kind != dataWord || isDigit(r.t.text[0]) {
		return nil, r.unexpected("a name")
	}
	ref := &Ref{Span: r.span(), Name: splitLigatures(r.t.text), NameSpan: r.span()}
	r.advance()
	return ref, nil
}

// dataFollows reports whether the statement at offset belongs to a data section.
func (p *parser) dataFollows(offset int, dataFile bool) bool {
	if p.mode == modelMode {
		return false
	}
	r := newDataReader(p.src, offset)
	if !r.accept("set") && !r.accept("param") && !r.accept("var") {
		return false
	}
	if name := r.t.text; p.mode == dataMode || name == ":" || name == "default" || p.declared[name] {
		return true
	}
	r.advance()
	return dataFile && r.t.isOneOf(":=", ":", "[", "(")
}

// dataStatement reads the head of a data statement and finds its end, which it
// returns.
func (p *parser) dataStatement(offset int) (Stmt, int) {
	r := newDataReader(p.src, offset)
	d := &Data{Span: r.span()}
	fault := r.head(d)
	d.records = int(r.lastEnd)
	for r.t.text != ";" && r.t.kind != endOfText && (!r.t.lineStart || !r.atStatement()) {
		if r.t.kind == illegal && fault == nil {
			fault = r.unexpected("")
		}
		r.advance()
	}
	if !r.accept(";") {
		p.incomplete = p.incomplete || r.t.kind == endOfText
		if fault == nil {
			fault = Errorf(Span{p.src, r.lastEnd, r.lastEnd}, "missing ';' at the end of this data statement")
		}
	}
	d.End = r.lastEnd
	if fault != nil {
		p.report(fault)
		return &Bad{Span: d.Span}, int(d.End)
	}
	return d, int(d.End)
}

// atStatement reports whether the next tokens start another data statement, so
// that a missing semicolon does not turn them into members.
func (r *dataReader) atStatement() bool {
	if r.t.text != "set" && r.t.text != "param" {
		return false
	}
	s := r.scanner
	second := s.nextData()
	if second.lineStart {
		return false
	}
	third := s.nextData()
	if second.text == ":" || second.text == "default" {
		return r.t.text == "param"
	}
	return second.kind == dataWord && !third.lineStart && third.isOneOf(":=", ":", "[", "default")
}

// head reads a statement up to its records.
func (r *dataReader) head(d *Data) (fault *Diagnostic) {
	if r.accept("set") {
		if d.Set, fault = r.ref(); fault != nil || !r.accept("[") {
			return fault
		}
		for r.skipCommas(); r.atDatum(); r.skipCommas() {
			d.Index = append(d.Index, r.datum(false))
		}
		if !r.accept("]") {
			return r.unexpected("']'")
		}
		return nil
	}
	r.advance()
	if d.columns = r.t.text == ":" || r.t.text == "default"; !d.columns {
		ref, fault := r.ref()
		if fault != nil {
			return fault
		}
		d.Params = []*Ref{ref}
	}
	if r.accept("default") {
		if !r.atDatum() {
			return r.unexpected("a default value")
		}
		value := r.datum(true)
		d.Default = &value
	}
	if d.columns {
		return r.columnHeads(d)
	}
	return nil
}

// columnHeads reads ": S : p q :=".
func (r *dataReader) columnHeads(d *Data) *Diagnostic {
	if !r.accept(":") {
		return r.unexpected("':'")
	}
	for r.skipCommas(); !r.acceptAssign(); r.skipCommas() {
		if r.t.kind != dataWord || isDigit(r.t.text[0]) {
			return r.unexpected("a parameter's name or ':='")
		}
		ref, _ := r.ref()
		if d.Set == nil && d.Params == nil && r.accept(":") {
			d.Set = ref
		} else {
			d.Params = append(d.Params, ref)
		}
	}
	if d.Set == nil && d.Params == nil {
		return Errorf(d.Span, "this statement names no parameter")
	}
	return nil
}
