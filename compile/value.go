package compile

import (
	"strings"

	"github.com/amlet-lang/amlet/compile/internal/member"
)

// Value is a number or a string. A condition's value is 1 or 0.
type Value struct {
	Number   float64
	Text     string
	Symbolic bool // the value is Text, not Number
}

// String returns the text, or the number with 15 significant digits.
func (v Value) String() string {
	if v.Symbolic {
		return v.Text
	}
	return member.FormatNumber(v.Number)
}

// Name returns the name of one member of a declaration, as "ship[Seattle,1]".
// A string is quoted only where it could be mistaken for something else.
func Name(name string, index []Value) string {
	if len(index) == 0 {
		return name
	}
	return name + "[" + joinValues(index) + "]"
}

func joinValues(values []Value) string {
	parts := make([]string, len(values))
	for k, v := range values {
		if parts[k] = v.String(); v.Symbolic {
			parts[k] = member.Quote(v.Text)
		}
	}
	return strings.Join(parts, ",")
}

func valueOf(texts member.Texts, x member.Member) Value {
	if x.IsSymbol() {
		return Value{Text: texts.Of(x), Symbolic: true}
	}
	return Value{Number: x.Float()}
}

func valuesOf(texts member.Texts, tuple []member.Member) []Value {
	values := make([]Value, len(tuple))
	for k, x := range tuple {
		values[k] = valueOf(texts, x)
	}
	return values
}
