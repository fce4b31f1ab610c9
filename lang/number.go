package lang

import (
	"strconv"
	"strings"
)

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

func skipDigits(text string, at int) int {
	for at < len(text) && isDigit(text[at]) {
		at++
	}
	return at
}

// numberLength returns the length of the unsigned number that starts text, or
// 0. An exponent may have Fortran's D, and the dots of "1..n" are left alone.
func numberLength(text string) int {
	n := skipDigits(text, 0)
	if rest := text[n:]; strings.HasPrefix(rest, ".") && !strings.HasPrefix(rest, "..") {
		if end := skipDigits(text, n+1); end > 1 {
			n = end
		}
	}
	if n == 0 || n == len(text) || strings.IndexByte("eEdD", text[n]) < 0 {
		return n
	}
	digits := n + 1
	if digits < len(text) && (text[digits] == '+' || text[digits] == '-') {
		digits++
	}
	if end := skipDigits(text, digits); end > digits {
		return end
	}
	return n
}

// parseNumber converts text if all of it is one finite number, signed or not.
func parseNumber(text string) (float64, bool) {
	digits := text
	if text != "" && (text[0] == '+' || text[0] == '-') {
		digits = text[1:]
	}
	if digits == "" || numberLength(digits) != len(digits) {
		return 0, false
	}
	if i := strings.IndexAny(text, "dD"); i >= 0 {
		text = text[:i] + "e" + text[i+1:]
	}
	value, err := strconv.ParseFloat(text, 64)
	return value, err == nil
}
