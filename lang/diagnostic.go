package lang

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// Severity says how grave a diagnostic is.
type Severity uint8

// The severities, gravest first.
const (
	Error Severity = iota
	Warning
	Info
)

// String returns "error", "warning" or "note".
func (s Severity) String() string {
	switch s {
	case Error:
		return "error"
	case Warning:
		return "warning"
	}
	return "note"
}

// Diagnostic is a message about a place in the input. It is an error value.
type Diagnostic struct {
	Span     Span
	Severity Severity
	Message  string
	Notes    []Note
}

// Note adds a second place to a diagnostic or, with the zero Span, a hint.
type Note struct {
	Span    Span
	Message string
}

// Errorf returns a diagnostic of severity Error.
func Errorf(at Span, format string, args ...any) *Diagnostic {
	return &Diagnostic{Span: at, Message: fmt.Sprintf(format, args...)}
}

// Notef adds a note to d and returns d.
func (d *Diagnostic) Notef(at Span, format string, args ...any) *Diagnostic {
	d.Notes = append(d.Notes, Note{at, fmt.Sprintf(format, args...)})
	return d
}

// Error returns the one line "file:line:column: message".
func (d *Diagnostic) Error() string { return located(d.Span, d.Message) }

// Render returns d for a terminal: the message, the source line with a caret
// under the place, and the notes likewise. It ends with a line end.
func (d *Diagnostic) Render() string {
	var out strings.Builder
	out.WriteString(located(d.Span, d.Severity.String()+": "+d.Message) + "\n" + excerpt(d.Span))
	for _, n := range d.Notes {
		out.WriteString("  " + located(n.Span, "note: "+n.Message) + "\n" + excerpt(n.Span))
	}
	return out.String()
}

func located(at Span, message string) string {
	if at.Source == nil {
		return message
	}
	return at.Location() + ": " + message
}

// excerpt returns the first line of a span, underlined. A long line is cut
// down to the part around the span's start.
func excerpt(at Span) string {
	const before, width = 70, 110
	if at.Source == nil {
		return ""
	}
	_, number, column := at.Position()
	line := []rune(at.Source.Line(number).Text())
	first, _, _ := strings.Cut(at.Text(), "\n")
	from, length := column-1, len([]rune(first))
	if len(line) > width && from > before {
		line, from = append([]rune("..."), line[from-before:]...), before+3
	}
	if len(line) > width {
		line = append(line[:width], []rune("...")...)
	}
	indent := make([]rune, from)
	for i, r := range line {
		if r != '\t' && !unicode.IsGraphic(r) {
			line[i] = unicode.ReplacementChar
		}
		if i < from {
			if indent[i] = ' '; r == '\t' {
				indent[i] = r
			}
		}
	}
	label := strconv.Itoa(number)
	tail := strings.Repeat("~", max(min(length, len(line)-from)-1, 0))
	return fmt.Sprintf("  %4s | %s\n  %*s | %s^%s\n", label, string(line), max(len(label), 4), "", string(indent), tail)
}

// Diagnostics is a list of diagnostics. It is an error value.
type Diagnostics []*Diagnostic

// HasErrors reports whether the list holds anything graver than a warning.
func (ds Diagnostics) HasErrors() bool {
	return slices.ContainsFunc(ds, func(d *Diagnostic) bool { return d.Severity == Error })
}

// Error returns one line for each diagnostic.
func (ds Diagnostics) Error() string {
	lines := make([]string, len(ds))
	for i, d := range ds {
		lines[i] = d.Error()
	}
	return strings.Join(lines, "\n")
}
