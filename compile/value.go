package compile

import (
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
	var room [128]byte
	return string(append(appendValues(append(append(room[:0], name...), '['), index), ']'))
}

func joinValues(values []Value) string { return string(appendValues(nil, values)) }

func appendValues(out []byte, values []Value) []byte {
	for k, v := range values {
		if k > 0 {
			out = append(out, ',')
		}
		if v.Symbolic {
			out = append(out, member.Quote(v.Text)...)
		} else {
			out = append(out, v.String()...)
		}
	}
	return out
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
