package exchange

import (
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/amlet-lang/amlet/compile/problem"
)

// ReadLP reads a linear problem in CPLEX LP format, gzipped or not. A fault in
// the text is an [*Error].
func ReadLP(r io.Reader) (*problem.Problem, error) {
	text, err := readText(r)
	if err != nil {
		return nil, err
	}
	reader := lpReader{tokens: scanLP(text), rowTaken: map[string]bool{}}
	if err := reader.file(); err != nil {
		return nil, err
	}
	return reader.finish(), nil
}

type lpReader struct {
	builder
	tokens         []lpToken // what is left; the last is lpEOF
	lastLine       int       // of the last token taken
	rowTaken       map[string]bool
	position       []int // of each column in the sum being read, plus one
	semicontinuous []lpToken
}

// lpSum is a linear expression.
type lpSum struct {
	index    []int32
	value    []float64
	constant float64
}

func (r *lpReader) peek(ahead int) lpToken { return r.tokens[min(ahead, len(r.tokens)-1)] }

func (r *lpReader) take() lpToken {
	token := r.tokens[0]
	if token.kind != lpEOF {
		r.tokens, r.lastLine = r.tokens[1:], token.line
	}
	return token
}

func (r *lpReader) expected(what string) *Error {
	token := r.peek(0)
	if token.text == "[" {
		return errorAt(token.line, "amlet does not read quadratic terms from LP files; write them in a model")
	}
	if token.kind != lpEOF {
		token.text = strconv.Quote(token.text)
	}
	return errorAt(token.line, "expected %s, but found %s", what, token.text)
}

func (r *lpReader) file() *Error {
	if sense := r.peek(0); sense.kind != lpSection || sense.text != "Minimize" && sense.text != "Maximize" {
		return r.expected("Minimize or Maximize")
	}
	o := problem.Objective{Maximize: r.take().text == "Maximize", Name: r.label("obj")}
	sum, err := r.sum()
	if err != nil {
		return err
	}
	o.Index, o.Value, o.Constant = sum.index, sum.value, sum.constant
	r.Objectives = []problem.Objective{o}
	for {
		if r.peek(0).kind != lpSection {
			return r.expected("a section such as Subject To, Bounds or End")
		}
		section := r.take()
		if section.text == "End" {
			return r.end()
		}
		for r.peek(0).kind != lpSection && r.peek(0).kind != lpEOF {
			if err := r.item(section); err != nil {
				return err
			}
		}
	}
}

func (r *lpReader) end() *Error {
	if r.peek(0).kind != lpEOF {
		return r.expected("nothing after End")
	}
	for _, name := range r.semicontinuous {
		if !r.makeSemicontinuous(r.column(name.text)) {
			return errorAt(name.line, "semi-continuous variable %s needs finite bounds", name.text)
		}
	}
	return nil
}

func (r *lpReader) item(section lpToken) *Error {
	switch section.text {
	case "Subject To":
		return r.constraint()
	case "Bounds":
		return r.bound()
	case "Generals", "Binaries", "Semi-Continuous":
		if r.peek(0).kind != lpName {
			return r.expected("the name of a variable")
		}
		name := r.take()
		j := r.column(name.text)
		switch section.text {
		case "Semi-Continuous":
			r.semicontinuous = append(r.semicontinuous, name)
		case "Binaries":
			r.Lower[j], r.Upper[j], r.Integer[j] = max(r.Lower[j], 0), min(r.Upper[j], 1), true
		default:
			r.Integer[j] = true
		}
		return nil
	case "Minimize", "Maximize":
		return errorAt(section.line, "an LP file has one objective, at its start")
	}
	return errorAt(section.line, "amlet does not read the section %s from LP files", section.text)
}

// label reads "name:", if it is there.
func (r *lpReader) label(otherwise string) string {
	if kind := r.peek(0).kind; kind != lpName && kind != lpNumber || r.peek(1).kind != lpColon {
		return otherwise
	}
	name := r.take()
	r.take()
	return name.text
}

func (r *lpReader) signs() float64 {
	sign := 1.0
	for r.peek(0).kind == lpSign {
		sign *= r.take().value
	}
	return sign
}

func (r *lpReader) number() (float64, *Error) {
	sign := r.signs()
	if r.peek(0).kind != lpNumber {
		return 0, r.expected("a number")
	}
	return asBound(sign * r.take().value), nil
}

// sum reads terms, adds up those of one variable, and drops the zeros.
func (r *lpReader) sum() (lpSum, *Error) {
	var s lpSum
	for first := true; ; first = false {
		kind := r.peek(0).kind
		if kind == lpOther {
			return s, r.expected("a term")
		}
		if kind != lpSign && (!first || kind != lpNumber && kind != lpName) {
			break
		}
		if err := r.term(&s); err != nil {
			return s, err
		}
	}
	kept := 0
	for k, j := range s.index {
		if r.position[j] = 0; s.value[k] != 0 {
			s.index[kept], s.value[kept] = j, s.value[k]
			kept++
		}
	}
	s.index, s.value = s.index[:kept], s.value[:kept]
	return s, nil
}

func (r *lpReader) term(s *lpSum) *Error {
	factor := r.signs()
	if token := r.peek(0); token.kind == lpNumber {
		if factor *= r.take().value; token.value >= infinity {
			return errorAt(token.line, "the term %s is infinite", token.text)
		}
		if r.peek(0).kind != lpName {
			s.constant += factor
			return nil
		}
	}
	if r.peek(0).kind != lpName {
		return r.expected("a number or a variable")
	}
	j := r.column(r.take().text)
	r.position = append(r.position, make([]int, r.NumColumns()-len(r.position))...)
	if r.position[j] == 0 {
		s.index, s.value = append(s.index, int32(j)), append(s.value, 0)
		r.position[j] = len(s.index)
	}
	s.value[r.position[j]-1] += factor
	return nil
}

// relate applies "x relation v" to the bounds of x.
func relate(relation string, v float64, lower, upper *float64) {
	if relation != "<" {
		*lower = v
	}
	if relation != ">" {
		*upper = v
	}
}

// leftSide reads "number relation", if it is there, and applies it to the
// bounds. It returns the relation as seen from what follows it, or "".
func (r *lpReader) leftSide(lower, upper *float64) string {
	n := 0
	for r.peek(n).kind == lpSign {
		n++
	}
	if r.peek(n).kind != lpNumber || r.peek(n+1).kind != lpRelation {
		return ""
	}
	v, _ := r.number() // seen above
	relation := strings.NewReplacer("<", ">", ">", "<").Replace(r.take().text)
	relate(relation, v, lower, upper)
	return relation
}

// rightSide reads "relation number", which may be missing if there was a left side.
func (r *lpReader) rightSide(left string, lower, upper *float64) *Error {
	token := r.peek(0)
	if token.kind == lpRelation {
		r.take()
		if left != "" && (left == token.text || left == "=" || token.text == "=") {
			return errorAt(token.line, "a double inequality needs two <= or two >=")
		}
		v, err := r.number()
		if err != nil {
			return err
		}
		relate(token.text, v, lower, upper)
	} else if left == "" {
		return r.expected("<=, >= or =")
	}
	if math.IsInf(*lower, 1) || math.IsInf(*upper, -1) {
		return errorAt(token.line, "this bound leaves no finite value")
	}
	return nil
}

func (r *lpReader) constraint() *Error {
	line, name := r.peek(0).line, r.label("")
	if r.rowTaken[name] {
		return errorAt(line, "constraint %s is declared twice", name)
	}
	r.rowTaken[name] = name != ""
	lower, upper := math.Inf(-1), math.Inf(1)
	left := r.leftSide(&lower, &upper)
	sum, err := r.sum()
	if err == nil {
		err = r.rightSide(left, &lower, &upper)
	}
	if err != nil {
		return err
	}
	// Otherwise "x <= 2 y" would lend its y to the next constraint.
	if next := r.peek(0); next.line == r.lastLine && next.kind != lpEOF && r.peek(1).kind != lpColon {
		return errorAt(next.line, "only a number may follow the relation; move %q to the left side", next.text)
	}
	r.AddRow(lower-sum.constant, upper-sum.constant, sum.index, sum.value, problem.Zero)
	r.names.rows = append(r.names.rows, name)
	return nil
}

func (r *lpReader) bound() *Error {
	lower, upper := math.NaN(), math.NaN()
	left := r.leftSide(&lower, &upper)
	if r.peek(0).kind != lpName {
		return r.expected("the name of a variable")
	}
	j := r.column(r.take().text)
	if next := r.peek(0); left == "" && next.kind == lpName && strings.EqualFold(next.text, "free") {
		r.take()
		lower, upper = math.Inf(-1), math.Inf(1)
	} else if err := r.rightSide(left, &lower, &upper); err != nil {
		return err
	}
	if !math.IsNaN(lower) {
		r.Lower[j] = lower
	}
	if !math.IsNaN(upper) {
		r.Upper[j] = upper
	}
	return nil
}
