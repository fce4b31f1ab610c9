package table

import (
	"math"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/width"
)

// readings holds what a typed number means with a decimal point and with a
// decimal comma. A reading that does not fit is NaN.
type readings struct {
	point, comma float64
}

func (r readings) none() bool { return math.IsNaN(r.point) && math.IsNaN(r.comma) }

// proves returns the decimal mark that the number's spelling gives away, or 0.
func (r readings) proves() byte {
	switch {
	case math.IsNaN(r.comma) == math.IsNaN(r.point):
		return 0
	case math.IsNaN(r.comma):
		return '.'
	}
	return ','
}

func (r readings) with(decimal byte) float64 {
	if decimal == ',' {
		return r.comma
	}
	return r.point
}

// readNumber accepts what spreadsheets show: grouped digits, a currency sign,
// and a minus that is typographic, trailing, or a pair of brackets.
func readNumber(text string) readings {
	if strings.Trim(text, "0123456789") == "" {
		x := plain(text)
		return readings{x, x}
	}
	text = strings.TrimSpace(strings.Map(func(r rune) rune {
		switch {
		case r == '−' || r == '–':
			return '-'
		case r == '’':
			return '\''
		case unicode.Is(unicode.Sc, r):
			return ' '
		}
		return r
	}, width.Narrow.String(text)))
	sign := 1.0
	switch last := len(text) - 1; {
	case last < 1:
	case text[0] == '(' && text[last] == ')':
		sign, text = -1, text[1:last]
	case text[0] == '-':
		sign, text = -1, text[1:]
	case text[0] == '+':
		text = text[1:]
	case text[last] == '-':
		sign, text = -1, text[:last]
	}
	text = strings.TrimSpace(text)
	if word := strings.ToLower(text); word == "infinity" || word == "inf" || word == "∞" {
		return readings{math.Inf(int(sign)), math.Inf(int(sign))}
	}
	return readings{sign * unsigned(text, ".", ", '"), sign * unsigned(text, ",", ". '")}
}

// unsigned reads digits that one of groupMarks may split into threes.
func unsigned(text, decimal, groupMarks string) float64 {
	whole, fraction, hasFraction := strings.Cut(text, decimal)
	if at := strings.IndexAny(whole, groupMarks); at >= 0 {
		groups := strings.Split(whole, whole[at:at+1])
		for k, group := range groups {
			if k == 0 && (group == "" || group[0] == '0' || len(group) > 3) || k > 0 && len(group) != 3 {
				return math.NaN()
			}
		}
		whole = strings.Join(groups, "")
		if strings.Trim(whole, "0123456789") != "" {
			return math.NaN()
		}
	}
	if hasFraction {
		whole += "." + fraction
	}
	if whole == "" || whole[0] == '-' || whole[0] == '+' {
		return math.NaN()
	}
	return plain(whole)
}

// plain reads a number as a data section spells it, or returns NaN.
func plain(text string) float64 {
	if strings.Trim(text, "0123456789.eE+-") != "" {
		return math.NaN()
	}
	x, err := strconv.ParseFloat(text, 64)
	if err != nil {
		return math.NaN()
	}
	return x
}
