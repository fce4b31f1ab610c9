package compile

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode/utf8"
)

// widestField limits the width and the precision of a printf conversion.
const widestField = 1 << 16

// Printf appends args to dst as C's printf would format them, and returns how
// many it used. As in MathProg, it reads the escapes \n and \t itself, %d rounds,
// and the text ends at a conversion that has no argument left. As in AMPL, %q
// and %Q quote a string as a data section would.
func Printf(dst []byte, format string, args []Value) (out []byte, used int, err error) {
	for at := 0; at < len(format); at++ {
		switch c := format[at]; {
		case c == '\\' && at+1 < len(format):
			at++
			if k := strings.IndexByte("ntr", format[at]); k >= 0 {
				dst = append(dst, "\n\t\r"[k])
			} else {
				dst = append(dst, format[at])
			}
		case c != '%':
			dst = append(dst, c)
		case strings.HasPrefix(format[at:], "%%"):
			dst = append(dst, '%')
			at++
		default:
			spec := conversion{precision: -1}
			length, taken, err := spec.read(format[at:], args[used:])
			if used += taken; used == len(args) {
				return dst, used, nil
			}
			if err == nil {
				dst, err = spec.append(dst, args[used])
			}
			if err != nil {
				return dst, used, err
			}
			at, used = at+length-1, used+1
		}
	}
	return dst, used, nil
}

// conversion is one "%" of a format.
type conversion struct {
	flags            string
	width, precision int
	verb             byte
}

// read parses the conversion that text starts with. It returns its length, and
// how many arguments its stars took.
func (c *conversion) read(text string, args []Value) (length, taken int, err error) {
	rest := strings.TrimLeft(text[1:], "-+ #0")
	c.flags = text[1 : len(text)-len(rest)]
	count := func() int {
		n := 0.0
		if strings.HasPrefix(rest, "*") && taken < len(args) {
			n, rest, taken = args[taken].Number, rest[1:], taken+1
		}
		for ; rest != "" && rest[0] >= '0' && rest[0] <= '9'; rest = rest[1:] {
			n = 10*n + float64(rest[0]-'0')
		}
		if !(math.Abs(n) <= widestField) {
			err = fmt.Errorf("a width or precision in the format is above the limit of %d", widestField)
			return 0
		}
		return int(n)
	}
	if c.width = count(); c.width < 0 {
		c.flags, c.width = c.flags+"-", -c.width
	}
	if strings.HasPrefix(rest, ".") {
		rest = rest[1:]
		c.precision = count()
	}
	rest = strings.TrimPrefix(rest, "l")
	if rest == "" {
		return 0, taken, errors.New("the format ends inside a conversion; write %% for a percent sign")
	}
	verb, size := utf8.DecodeRuneInString(rest)
	c.verb, length = rest[0], len(text)-len(rest)+size
	if !strings.ContainsRune("diufFeEgGsqQcoxX", verb) {
		err = fmt.Errorf("%q is not a conversion; use %%d, %%f, %%e, %%g or %%s, and %%%% for a percent sign", text[:length])
	}
	return length, taken, err
}

func (c *conversion) has(flag string) bool { return strings.Contains(c.flags, flag) }

func (c *conversion) append(dst []byte, v Value) ([]byte, error) {
	if strings.IndexByte("sqQ", c.verb) >= 0 || c.verb == 'c' && v.Symbolic {
		text := v.String()
		switch {
		case c.verb == 'q':
			text = v.Quoted()
		case c.verb == 'Q' && v.Symbolic:
			text = quote(text)
		}
		if c.precision >= 0 && len(text) > c.precision {
			runes := []rune(text)
			text = string(runes[:min(c.precision, len(runes))])
		}
		return c.pad(dst, "", text, false), nil
	}
	x := v.Number
	if v.Symbolic {
		var err error
		if x, err = strconv.ParseFloat(v.Text, 64); err != nil {
			return dst, fmt.Errorf("%%%c needs a number, and %s is text; use %%s", c.verb, quote(v.Text))
		}
	}
	if c.verb == 'c' {
		return c.pad(dst, "", string(rune(x)), false), nil
	}
	whole := strings.IndexByte("diuoxX", c.verb) >= 0
	if whole && x != math.Floor(x) {
		x = math.Floor(x + 0.5)
	}
	sign := ""
	switch {
	case x < 0:
		sign = "-"
	case c.has("+"):
		sign = "+"
	case c.has(" "):
		sign = " "
	}
	x = math.Abs(x)
	switch {
	case math.IsInf(x, 0):
		return c.pad(dst, sign, "Infinity", false), nil
	case math.IsNaN(x):
		return c.pad(dst, sign, "NaN", false), nil
	case whole:
		return c.pad(dst, sign, c.wholeDigits(x), c.precision < 0), nil
	}
	return c.pad(dst, sign, c.digits(x), true), nil
}

func (c *conversion) wholeDigits(x float64) string {
	if x == 0 && c.precision == 0 {
		return ""
	}
	text := strconv.FormatFloat(x, 'f', 0, 64)
	if strings.IndexByte("oxX", c.verb) >= 0 {
		text = fmt.Sprintf("%"+string(c.verb), uint64(x))
	}
	return strings.Repeat("0", max(c.precision-len(text), 0)) + text
}

func (c *conversion) digits(x float64) string {
	precision, verb := c.precision, c.verb
	if precision < 0 {
		precision = 6
	}
	switch verb {
	case 'F':
		verb = 'f'
	case 'g', 'G':
		precision = max(precision, 1)
	}
	if c.has("#") {
		return fmt.Sprintf("%#.*"+string(verb), precision, x)
	}
	return strconv.FormatFloat(x, verb, precision, 64)
}

func (c *conversion) pad(dst []byte, sign, text string, mayUseZeros bool) []byte {
	short := max(c.width-len(sign)-utf8.RuneCountInString(text), 0)
	switch {
	case c.has("-"):
		text += strings.Repeat(" ", short)
	case c.has("0") && mayUseZeros:
		sign += strings.Repeat("0", short)
	default:
		dst = append(dst, strings.Repeat(" ", short)...)
	}
	return append(append(dst, sign...), text...)
}

// Quoted returns v as a data section needs it: text is in quotes unless it is a
// plain word.
func (v Value) Quoted() string {
	if !v.Symbolic {
		return v.String()
	}
	_, err := strconv.ParseFloat(v.Text, 64)
	if err == nil || v.Text == "" || v.Text == "." || strings.ContainsAny(v.Text, " \t\n,;:()[]{}'\"#*=<>/&!@$%^|~?\\") {
		return quote(v.Text)
	}
	return v.Text
}

func quote(text string) string { return "'" + strings.ReplaceAll(text, "'", "''") + "'" }
