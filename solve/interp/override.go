package interp

import (
	"math"
	"strconv"
	"strings"

	"github.com/amlet-lang/amlet/compile"
	"github.com/amlet-lang/amlet/lang"
)

// override is a change to a parameter that beats its data. It outlives a reset.
type override struct {
	name  string
	index []compile.Value
	// value is the parameter's new value, or the factor for its old one.
	value  compile.Value
	scales bool
	// in is the model that has been given it.
	in *compile.Model
}

// Set gives a parameter a value that beats its data, its default and its
// definition, whenever those are read. The name may have subscripts, as in
// "cost[Paris,1]"; without them, every member gets the value. A name that the
// model does not declare is an error of the next run.
func (s *Session) Set(name, value string) error {
	return s.override(name, override{value: literal(value)})
}

// Scale is like [Session.Set], but multiplies the value that the parameter
// would otherwise have.
func (s *Session) Scale(name string, factor float64) error {
	return s.override(name, override{value: compile.Value{Number: factor}, scales: true})
}

func (s *Session) override(target string, o override) error {
	name, rest, subscripted := strings.Cut(lang.Decode([]byte(target)), "[")
	o.name = strings.TrimSpace(name)
	inside, closed := strings.CutSuffix(strings.TrimSpace(rest), "]")
	if o.name == "" || subscripted && !closed {
		return s.fail(lang.Errorf(lang.Span{}, "%q is not a parameter's name, such as beta or cost[a,1]", target))
	}
	if subscripted {
		for _, word := range splitOutsideQuotes(inside) {
			o.index = append(o.index, literal(word))
		}
	}
	s.overrides, s.checked = append(s.overrides, o), nil
	return nil
}

func splitOutsideQuotes(text string) (words []string) {
	var quote rune
	start := 0
	for at, r := range text {
		switch {
		case r == quote:
			quote = 0
		case quote == 0 && (r == '\'' || r == '"') && (at == 0 || strings.TrimSpace(text[start:at]) == "" || text[at-1] == byte(r)):
			quote = r
		case quote == 0 && r == ',':
			words, start = append(words, text[start:at]), at+1
		}
	}
	return append(words, text[start:])
}

// literal reads a word as a data section would: a number, or text with or without quotes.
func literal(word string) compile.Value {
	word = strings.TrimSpace(lang.Decode([]byte(word)))
	if last := len(word) - 1; last > 0 && word[0] == word[last] && (word[0] == '\'' || word[0] == '"') {
		return text(strings.ReplaceAll(word[1:last], word[:1]+word[:1], word[:1]))
	}
	digits := strings.ReplaceAll(word, "−", "-")
	x, err := strconv.ParseFloat(digits, 64)
	if err != nil || strings.Trim(digits, "0123456789.eE+-") != "" && (!math.IsInf(x, 0) || !strings.HasSuffix(word, "Infinity")) {
		return text(word)
	}
	return compile.Value{Number: x}
}

func text(s string) compile.Value { return compile.Value{Text: s, Symbolic: true} }

// offerOverrides gives the model the overrides whose parameters it has declared.
// If allKnown, one whose name the scope does not know is a fault. A faulty
// override is dropped, so that the session can go on.
func (s *Session) offerOverrides(allKnown bool) error {
	var faults lang.Diagnostics
	kept := s.overrides[:0]
	for _, o := range s.overrides {
		var err error
		switch d := s.scope.Lookup(o.name); {
		case o.in == s.model:
		case s.inModel[o.name] != nil && o.scales:
			o.in, err = s.model, s.model.Scale(o.name, o.index, o.value.Number)
		case s.inModel[o.name] != nil:
			o.in, err = s.model, s.model.Override(o.name, o.index, o.value)
		case allKnown && o.in == nil && (d == nil || d.Source == nil):
			err = s.noParameter(o.name)
		}
		if err != nil {
			faults = append(faults, diagnosticsOf(err, lang.Span{})...)
		} else {
			kept = append(kept, o)
		}
	}
	if s.overrides = kept; faults != nil {
		return faults
	}
	return nil
}

func (s *Session) noParameter(name string) error {
	return lang.Errorf(lang.Span{}, "the model has no parameter %s to set%s", name, suggestion(name, s.declared(lang.ParamDecl)))
}

// suggestion returns the end of a message about a name that may be misspelled.
func suggestion(name string, candidates []string) string {
	if near := lang.Nearest(name, candidates); near != "" {
		return "; did you mean " + near + "?"
	}
	return ""
}
