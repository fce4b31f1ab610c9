// Package member stores what sets and parameters are made of: numbers and
// interned strings in one word each, ordered sets of tuples of them, and
// arrays of them that may have gaps.
package member

import (
	"cmp"
	"math"
	"strconv"
	"strings"
	"unicode"
)

// Member is a number or a string. Two members are equal if their words are.
// A number is its IEEE bits, and a string is its place in a [Symbols] table,
// kept in the payload of a NaN that arithmetic never yields.
type Member uint64

const symbolTag Member = 0xffff << 48

// Missing is neither a number nor a string.
const Missing = ^Member(0)

// Number returns x as a member. Minus zero becomes zero.
func Number(x float64) Member {
	if x == 0 {
		return 0
	}
	return Member(math.Float64bits(x))
}

// IsSymbol reports whether m is a string.
func (m Member) IsSymbol() bool { return m >= symbolTag }

// Float returns the number that m is. It is NaN for a string.
func (m Member) Float() float64 { return math.Float64frombits(uint64(m)) }

// Texts holds the strings of a [Symbols] table. A copy stays valid, and safe
// to read, while the table grows.
type Texts []string

// Of returns the string that m is, or its number as text.
func (t Texts) Of(m Member) string {
	if m.IsSymbol() {
		return t[m&^symbolTag]
	}
	return FormatNumber(m.Float())
}

// Compare orders members: numbers by size, and after them strings by bytes.
func (t Texts) Compare(a, b Member) int {
	switch {
	case a.IsSymbol() && b.IsSymbol():
		return strings.Compare(t.Of(a), t.Of(b))
	case a.IsSymbol():
		return 1
	case b.IsSymbol():
		return -1
	}
	return cmp.Compare(a.Float(), b.Float())
}

// Symbols interns strings. The zero value is an empty table.
type Symbols struct {
	Texts
	// Bytes is the total length of the strings.
	Bytes  int
	byText map[string]Member
}

// Lookup returns the member for text, if it has one.
func (s *Symbols) Lookup(text string) (Member, bool) {
	m, ok := s.byText[text]
	return m, ok
}

// Intern returns the member for text, making one if need be.
func (s *Symbols) Intern(text string) Member {
	m, ok := s.byText[text]
	if !ok {
		if s.byText == nil {
			s.byText = map[string]Member{}
		}
		m = symbolTag | Member(len(s.Texts))
		s.byText[text], s.Texts = m, append(s.Texts, text)
		s.Bytes += len(text)
	}
	return m
}

// FormatNumber writes x as C's "%.15g" does, and infinities as the language does.
func FormatNumber(x float64) string {
	switch {
	case math.IsInf(x, 1):
		return "Infinity"
	case math.IsInf(x, -1):
		return "-Infinity"
	case x == math.Trunc(x) && math.Abs(x) < 1e15:
		return strconv.FormatInt(int64(x), 10)
	}
	return strconv.FormatFloat(x, 'g', 15, 64)
}

// ParseNumber reads a decimal number that fills text.
func ParseNumber(text string) (float64, bool) {
	if strings.Trim(text, "0123456789+-.eE") != "" {
		return 0, false
	}
	x, err := strconv.ParseFloat(text, 64)
	return x, err == nil && !strings.Contains(text, "_")
}

// Quote puts text in quotes, unless it starts as a name does and goes on with
// letters, digits and "_+-.". This is glpsol's rule for subscripts.
func Quote(text string) string {
	plain := text != ""
	for k, r := range text {
		plain = plain && (unicode.IsLetter(r) || r == '_' || k > 0 && (unicode.IsDigit(r) || strings.ContainsRune("+-.", r)))
	}
	if plain {
		return text
	}
	return "'" + strings.ReplaceAll(text, "'", "''") + "'"
}
