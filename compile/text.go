package compile

import (
	"math"
	"regexp"
	"strings"
	"sync/atomic"
	"time"
	"unicode/utf8"

	"github.com/amlet-lang/amlet/compile/internal/calendar"
	"github.com/amlet-lang/amlet/compile/internal/member"
	"github.com/amlet-lang/amlet/lang"
)

func bounded(text string, at lang.Span) string {
	if len(text) > maxStringBytes {
		panic(lang.Errorf(at, "this string is longer than %d bytes, which is the limit", maxStringBytes))
	}
	return text
}

func concatenation(a, b code, at lang.Span) code {
	left, right := a.asText(), b.asText()
	return textCode(func(f *frame) string { return bounded(left(f)+right(f), at) })
}

// callFault panics if a library could not make sense of a call's arguments.
func callFault(x *lang.Call, err error) {
	if err != nil {
		panic(lang.Errorf(x.Span, "%s: %v", x.Name, err))
	}
}

func (c *compiler) stringCall(x *lang.Call) code {
	switch x.Name {
	case "substr":
		return substring(x, c.arguments(x, 2, 3))
	case "sprintf":
		countArguments(x, 1, math.MaxInt)
		format, args := c.expr(x.Args[0]).asText(), gather[Value](c.list(x.Args[1:]), code.asValue)
		return textCode(func(f *frame) string {
			text, _, err := Printf(nil, format(f), args(f))
			callFault(x, err)
			return bounded(string(text), x.Span)
		})
	case "char":
		point := c.arguments(x, 1, 1)[0].asNumber()
		return textCode(func(f *frame) string {
			v := point(f)
			if float64(rune(v)) != v || !utf8.ValidRune(rune(v)) {
				panic(lang.Errorf(x.Span, "no character has the code %s", member.FormatNumber(v)))
			}
			return string(rune(v))
		})
	}
	arg := c.arguments(x, 1, 1)[0]
	text := arg.asText()
	switch x.Name {
	case "length":
		return numberCode(func(f *frame) float64 { return float64(utf8.RuneCountInString(text(f))) })
	case "ichar":
		return numberCode(func(f *frame) float64 {
			r, size := utf8.DecodeRuneInString(text(f))
			return float64(r) * truth(size > 0)
		})
	}
	return numberCode(func(f *frame) float64 { return spelledNumber(x, strings.TrimSpace(text(f))) })
}

// spelledNumber is num, and num0, which reads as much of text as is a number.
func spelledNumber(x *lang.Call, text string) float64 {
	const longestNumber = 400
	v, ok := member.ParseNumber(text)
	if !ok && x.Name == "num" {
		panic(lang.Errorf(x.Span, "the string '%s' is not a number", text))
	}
	for n := min(len(text), longestNumber); !ok && n >= 0; n-- {
		v, ok = member.ParseNumber(text[:n])
	}
	return v
}

// substring counts characters from 1. As in AMPL, a part that reaches beyond
// the string is cut short.
func substring(x *lang.Call, args []code) code {
	text, start, length := args[0].asText(), args[1].asNumber(), func(*frame) float64 { return math.Inf(1) }
	if len(args) == 3 {
		length = args[2].asNumber()
	}
	return textCode(func(f *frame) string {
		runes, from, n := []rune(text(f)), start(f), length(f)
		if from < 1 || n < 0 || from != math.Floor(from) || n != math.Floor(n) {
			panic(lang.Errorf(x.Span, "substr needs a whole start of 1 or more, and a whole length of 0 or more; here the start is %s",
				member.FormatNumber(from)))
		}
		end := float64(len(runes))
		return string(runes[int(min(from-1, end)):int(min(from-1+n, end))])
	})
}

// patternCall compiles match, sub and gsub, which take regular expressions.
func (c *compiler) patternCall(x *lang.Call) code {
	n := 3 - int(truth(x.Name == "match"))
	args := convert(c.arguments(x, n, n), code.asText)
	var last atomic.Pointer[regexp.Regexp]
	pattern := func(f *frame) *regexp.Regexp {
		source, re := args[1](f), last.Load()
		if re == nil || re.String() != source {
			var err error
			re, err = regexp.Compile(source)
			callFault(x, err)
			last.Store(re)
		}
		return re
	}
	if x.Name == "match" {
		return numberCode(func(f *frame) float64 {
			text := args[0](f)
			if at := pattern(f).FindStringIndex(text); at != nil {
				return float64(utf8.RuneCountInString(text[:at[0]]) + 1)
			}
			return 0
		})
	}
	return textCode(func(f *frame) string {
		text, re, replacement := args[0](f), pattern(f), args[2](f)
		var out strings.Builder
		done := 0
		for _, at := range re.FindAllStringIndex(text, 2*int(truth(x.Name == "sub"))-1) {
			out.WriteString(text[done:at[0]] + replacement)
			bounded(out.String(), x.Span)
			done = at[1]
		}
		return out.String() + text[done:]
	})
}

func (c *compiler) timeCall(x *lang.Call) code {
	switch x.Name {
	case "str2time":
		args := convert(c.arguments(x, 2, 2), code.asText)
		return numberCode(func(f *frame) float64 {
			seconds, err := calendar.Parse(args[0](f), args[1](f))
			callFault(x, err)
			return seconds
		})
	case "time2str":
		args := c.arguments(x, 2, 2)
		seconds, format := args[0].asNumber(), args[1].asText()
		return textCode(func(f *frame) string {
			text, err := calendar.Format(seconds(f), format(f))
			callFault(x, err)
			return bounded(text, x.Span)
		})
	}
	countArguments(x, 0, 0)
	c.draws++
	return numberCode(func(*frame) float64 { return float64(time.Now().Unix()) })
}
