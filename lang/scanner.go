package lang

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// class is the scanner's kind of token.
type class uint8

const (
	endOfText class = iota
	identifier
	numeral
	quoted
	punctuation
	dataWord // an unquoted number or symbol in a data section
	comment  // only from a scanner that keeps comments
	illegal
)

type token struct {
	// text is the token's plain spelling: "<=" for "≤". A string keeps its
	// quotes, so that it never equals a keyword. An illegal token has its fault.
	text       string
	start, end int32
	// mate is, for an opening bracket in a parser's window, the index of the
	// closing one, and otherwise 0.
	mate      int32
	kind      class
	lineStart bool // nothing but space and comments comes before it on its line
}

func (t *token) isOneOf(texts ...string) bool { return slices.Contains(texts, t.text) }

const (
	openComment = "this comment is never closed with */"
	openString  = "this string is not closed on its line"
)

// scanner cuts text into tokens. Model text and data sections have different
// tokens, so its user calls next or nextData for each one.
type scanner struct {
	text         string
	at           int
	keepComments bool
}

// begin skips to the next token. It reports true if it has also finished that
// token, which is then one that models and data have in common.
func (s *scanner) begin(t *token) (done bool) {
	t.lineStart = s.at == 0
	for s.at < len(s.text) {
		t.start = int32(s.at)
		switch c := s.text[s.at]; {
		case c == '\n':
			t.lineStart = true
			s.at++
		case c == ' ' || c >= '\t' && c <= '\r':
			s.at++
		case c == '#' || c == '/' && strings.HasPrefix(s.text[s.at:], "/*"):
			if !s.skipComment() {
				return s.finish(t, illegal, openComment)
			}
			text := s.text[t.start:s.at]
			if s.keepComments {
				return s.finish(t, comment, text)
			}
			t.lineStart = t.lineStart || c == '/' && strings.Contains(text, "\n")
		case c == '\'' || c == '"':
			return s.scanString(t)
		case c < utf8.RuneSelf:
			return false
		default:
			r, size := utf8.DecodeRuneInString(s.text[s.at:])
			if closingQuotes(r) != "" {
				return s.scanString(t)
			}
			if !isBlank(r) {
				return false
			}
			s.at += size
		}
	}
	t.start = int32(s.at)
	return s.finish(t, endOfText, "")
}

func (s *scanner) finish(t *token, kind class, text string) bool {
	t.kind, t.text, t.end = kind, text, int32(s.at)
	return true
}

func (s *scanner) skipComment() (closed bool) {
	rest := s.text[s.at:]
	if rest[0] == '#' {
		line, _, _ := strings.Cut(rest, "\n")
		s.at += len(line)
		return true
	}
	body, _, closed := strings.Cut(rest[2:], "*/")
	s.at = min(s.at+len(body)+4, len(s.text))
	return closed
}

// isBlank also covers the invisible characters that come with pasted text.
func isBlank(r rune) bool {
	return unicode.IsSpace(r) || r >= '\u200b' && r <= '\u200f' || r == '\u2060' || r == '\ufeff'
}

// closingQuotes returns the characters that may end a string that r opens.
func closingQuotes(r rune) string {
	switch r {
	case '\'':
		return "'"
	case '"':
		return `"`
	case '‘', '’', '‚':
		return "‘’'"
	case '“', '”', '„':
		return `“”"`
	}
	return ""
}

// scanString reads a quoted string. A doubled quote stands for itself, and a
// backslash continues the string on the next line.
func (s *scanner) scanString(t *token) bool {
	open, size := utf8.DecodeRuneInString(s.text[s.at:])
	closers := closingQuotes(open)
	for s.at += size; s.at < len(s.text); {
		r, size := utf8.DecodeRuneInString(s.text[s.at:])
		if r == '\n' && s.text[s.at-1] != '\\' {
			break
		}
		s.at += size
		if !strings.ContainsRune(closers, r) {
			continue
		}
		if open >= utf8.RuneSelf || !strings.HasPrefix(s.text[s.at:], closers) {
			return s.finish(t, quoted, s.text[t.start:s.at])
		}
		s.at++
	}
	return s.finish(t, illegal, openString)
}

// unquote returns the value of a string token.
func unquote(text string) string {
	_, first := utf8.DecodeRuneInString(text)
	_, last := utf8.DecodeLastRuneInString(text)
	body := strings.ReplaceAll(text[first:len(text)-last], "\\\n", "")
	switch text[0] {
	case '\'':
		return strings.ReplaceAll(body, "''", "'")
	case '"':
		return strings.ReplaceAll(body, `""`, `"`)
	}
	return body
}

// next returns the next token of model text.
func (s *scanner) next() (t token) {
	if s.begin(&t) {
		return t
	}
	rest := s.text[s.at:]
	r, size := utf8.DecodeRuneInString(rest)
	kind := punctuation
	var text string
	switch {
	case strings.HasPrefix(rest, "s.t."):
		kind, text, size = identifier, "s.t.", 4
	case r == '_' || unicode.IsLetter(r):
		size = nameLength(rest)
		kind, text = identifier, splitLigatures(rest[:size])
	case numberLength(rest) > 0:
		size = numberLength(rest)
		kind, text = numeral, rest[:size]
	case r >= utf8.RuneSelf:
		if text = plainSpelling(r); text != "" && unicode.IsLetter(rune(text[0])) {
			kind = identifier
		}
	default:
		text = rest[:operatorLength(rest)]
		size = max(len(text), 1)
	}
	if text == "" {
		kind, text = illegal, strayCharacter(r)
	}
	s.at += size
	s.finish(&t, kind, text)
	return t
}

func nameLength(text string) int {
	for i, r := range text {
		if r != '_' && !unicode.IsLetter(r) && !unicode.IsDigit(r) && (r < utf8.RuneSelf || !unicode.IsMark(r)) {
			return i
		}
	}
	return len(text)
}

// splitLigatures undoes a typesetter's "ﬁ" and the like.
func splitLigatures(name string) string {
	if strings.ContainsFunc(name, func(r rune) bool { return r >= 'ﬀ' && r <= 'ﬆ' }) {
		return norm.NFKC.String(name)
	}
	return name
}

func operatorLength(text string) int {
	if strings.IndexByte("+-/^()[]{},;~$", text[0]) >= 0 {
		return 1
	}
	for _, op := range [...]string{
		"<==>", "<==", "==>", "<=", ">=", "==", "<>", "!=", ":=", "..", "**", "&&", "||", "<<", ">>",
		"*", "<", ">", "=", ":", ".", "&", "!",
	} {
		if strings.HasPrefix(text, op) {
			return len(op)
		}
	}
	return 0
}

// plainSpelling returns the token that a typeset character stands for, or "".
func plainSpelling(r rune) string {
	switch r {
	case '−', '–', '—', '‐', '‑', '‒':
		return "-"
	case '≤', '⩽', '≦':
		return "<="
	case '≥', '⩾', '≧':
		return ">="
	case '≠':
		return "<>"
	case '×', '·', '⋅', '∗':
		return "*"
	case '÷':
		return "/"
	case '≔':
		return ":="
	case '…':
		return ".."
	case '⇒', '⟹':
		return "==>"
	case '⇔', '⟺':
		return "<==>"
	case '∈':
		return "in"
	case '∪':
		return "union"
	case '∩':
		return "inter"
	case '∞':
		return "Infinity"
	}
	return ""
}

func strayCharacter(r rune) string {
	switch {
	case r == '%':
		return "'%' has no meaning here: a comment starts with '#', and a remainder is 'mod'"
	case r == '|':
		return "'|' has no meaning here: a condition follows ':', and |x| is abs(x)"
	case r == '²' || r == '³':
		return "write a power with '^', as in x^2"
	case !unicode.IsGraphic(r) || r == utf8.RuneError:
		return "this is not a character of text; is the file a model?"
	}
	return "the character '" + string(r) + "' has no meaning here"
}

// nextData returns the next token of a data section, where a word such as
// 1.5, -3 or New-York runs up to the next space or punctuation.
func (s *scanner) nextData() (t token) {
	if s.begin(&t) {
		return t
	}
	rest := s.text[s.at:]
	kind, size := punctuation, 1
	switch {
	case strings.HasPrefix(rest, ":="):
		size = 2
	case !endsWord(rest[0]):
		kind, size = dataWord, wordLength(rest)
	}
	s.at += size
	s.finish(&t, kind, rest[:size])
	if rest[0] < ' ' {
		t.kind, t.text = illegal, strayCharacter(rune(rest[0]))
	}
	return t
}

func endsWord(c byte) bool {
	switch c {
	case '(', ')', '[', ']', '{', '}', ',', ':', ';', '*', '=', '#', '"', '\'':
		return true
	}
	return c <= ' '
}

func wordLength(text string) int {
	for i, r := range text {
		if r >= utf8.RuneSelf {
			if isBlank(r) {
				return i
			}
		} else if endsWord(byte(r)) || r == '/' && strings.HasPrefix(text[i:], "/*") {
			return i
		}
	}
	return len(text)
}
