package exchange

import (
	"slices"
	"strings"
)

type lpKind uint8

const (
	lpEOF lpKind = iota
	lpSection
	lpName
	lpNumber
	lpSign     // + or -
	lpRelation // with the text "<", ">" or "="
	lpColon
	lpOther
)

type lpToken struct {
	kind  lpKind
	text  string
	value float64
	line  int
}

// lpSectionOf returns the usual spelling of a section's keyword, or "".
func lpSectionOf(word string) string {
	switch strings.ToLower(word) {
	case "minimize", "minimise", "minimum", "min":
		return "Minimize"
	case "maximize", "maximise", "maximum", "max":
		return "Maximize"
	case "subject to", "such that", "s.t.", "st.", "st":
		return "Subject To"
	case "bounds", "bound":
		return "Bounds"
	case "generals", "general", "gen", "integers", "integer", "int":
		return "Generals"
	case "binaries", "binary", "bin":
		return "Binaries"
	case "semi-continuous", "semis", "semi":
		return "Semi-Continuous"
	case "sos", "lazy constraints", "user cuts", "general constraints", "pwlobj":
		return word
	case "end":
		return "End"
	}
	return ""
}

func isLPInfinity(word string) bool {
	return strings.EqualFold(word, "inf") || strings.EqualFold(word, "infinity")
}

// isLPWord reports whether some reader of LP files takes word for a keyword.
func isLPWord(word string) bool {
	return lpSectionOf(word) != "" || isLPInfinity(word) ||
		slices.Contains([]string{"free", "subject", "such", "nan"}, strings.ToLower(word))
}

// scanLP splits an LP file into tokens. A keyword counts only at the start of a line.
func scanLP(text string) []lpToken {
	var tokens []lpToken
	n, inComment := 0, false
	for line := range strings.Lines(text) {
		n++
		line, inComment = cutLPComments(line, inComment)
		section, rest := cutLPSection(line)
		if section != "" {
			tokens = append(tokens, lpToken{kind: lpSection, text: section, line: n})
		}
		for rest = strings.TrimSpace(rest); rest != ""; {
			token, size := nextLPToken(rest)
			token.line = n
			tokens, rest = append(tokens, token), strings.TrimSpace(rest[size:])
		}
	}
	return append(tokens, lpToken{kind: lpEOF, text: "the end of the file", line: max(n, 1)})
}

// cutLPComments drops what follows a backslash, and what stands between \* and *\.
func cutLPComments(line string, inComment bool) (string, bool) {
	kept := ""
	for {
		if inComment {
			var closed bool
			if _, line, closed = strings.Cut(line, `*\`); !closed {
				return kept, true
			}
		}
		before, after, found := strings.Cut(line, `\`)
		kept += " " + before
		if !found || !strings.HasPrefix(after, "*") || strings.HasPrefix(after, "**") {
			return kept, false
		}
		line, inComment = after[1:], true
	}
}

func cutLPSection(line string) (section, rest string) {
	cutWord := func(s string) (string, string) {
		s = strings.TrimSpace(s)
		if k := strings.IndexAny(s, " \t"); k >= 0 {
			return s[:k], strings.TrimSpace(s[k:])
		}
		return s, ""
	}
	first, afterFirst := cutWord(line)
	second, afterSecond := cutWord(afterFirst)
	if section = lpSectionOf(first + " " + second); section != "" {
		return section, afterSecond
	}
	section = lpSectionOf(first)
	// A row or a column may bear a keyword's name, as in "end: ..." or "gen <= 4".
	isName := afterFirst != "" && (strings.Contains(":<>=", afterFirst[:1]) || strings.EqualFold(afterFirst, "free"))
	if section == "" || isName {
		return "", line
	}
	return section, afterFirst
}

// nextLPToken returns the token at the start of s, and its length.
func nextLPToken(s string) (lpToken, int) {
	switch c := s[0]; {
	case c == '+':
		return lpToken{kind: lpSign, text: "+", value: 1}, 1
	case c == '-':
		return lpToken{kind: lpSign, text: "-", value: -1}, 1
	case c == ':':
		return lpToken{kind: lpColon, text: ":"}, 1
	case c == '<' || c == '>' || c == '=':
		for _, pair := range [...]string{"<=", "=<", ">=", "=>"} {
			if strings.HasPrefix(s, pair) {
				return lpToken{kind: lpRelation, text: strings.Trim(pair, "=")}, 2
			}
		}
		return lpToken{kind: lpRelation, text: s[:1]}, 1
	case isDigit(c) || c == '.':
		size := numberLength(s)
		if v, ok := parseNumber(s[:size]); ok {
			return lpToken{kind: lpNumber, text: s[:size], value: v}, size
		}
		return lpToken{kind: lpOther, text: s[:size]}, size
	case strings.IndexByte("[]*^", c) >= 0:
		return lpToken{kind: lpOther, text: s[:1]}, 1
	}
	size := strings.IndexAny(s, " \t+-:<>=*^")
	if size < 0 {
		size = len(s)
	}
	if isLPInfinity(s[:size]) {
		return lpToken{kind: lpNumber, text: s[:size], value: infinity}, size
	}
	return lpToken{kind: lpName, text: s[:size]}, size
}

// numberLength takes an e for an exponent only if digits follow: "3ex" is 3 times ex.
func numberLength(s string) int {
	n := len(s) - len(strings.TrimLeft(s, "0123456789."))
	if n < len(s) && s[n]|0x20 == 'e' {
		k := n + 1
		if k < len(s) && (s[k] == '+' || s[k] == '-') {
			k++
		}
		if k < len(s) && isDigit(s[k]) {
			return len(s) - len(strings.TrimLeft(s[k:], "0123456789"))
		}
	}
	return n
}
