package interp

import (
	"context"
	"errors"
	"fmt"
	"io/fs"

	"github.com/amlet-lang/amlet/lang"
)

// report records the diagnostics that are new.
func (s *Session) report(diagnostics ...*lang.Diagnostic) {
	for _, d := range diagnostics {
		if key := d.Error(); !s.reported[key] {
			s.reported[key] = true
			s.diagnostics = append(s.diagnostics, d)
		}
	}
}

func (s *Session) remark(severity lang.Severity, at lang.Span, format string, args ...any) {
	s.report(&lang.Diagnostic{Span: at, Severity: severity, Message: fmt.Sprintf(format, args...)})
}

// fail records err, which must not be nil, and returns it as diagnostics.
func (s *Session) fail(err error) error {
	faults := diagnosticsOf(err, lang.Span{})
	s.report(faults...)
	return faults
}

// diagnosticsOf returns err as diagnostics. One that has no place gets the given one.
func diagnosticsOf(err error, at lang.Span) lang.Diagnostics {
	faults, ok := errors.AsType[lang.Diagnostics](err)
	if !ok {
		fault, ok := errors.AsType[*lang.Diagnostic](err)
		switch {
		case ok:
		case errors.Is(err, context.DeadlineExceeded):
			fault = lang.Errorf(at, "the time limit was reached")
		case errors.Is(err, context.Canceled):
			fault = lang.Errorf(at, "interrupted")
		default:
			fault = lang.Errorf(at, "%v", err)
		}
		faults = lang.Diagnostics{fault}
	}
	for _, d := range faults {
		if d.Span.Source == nil {
			d.Span = at
		}
	}
	return faults
}

// cause returns what went wrong with a file, without the file's name.
func cause(err error) error {
	if fault, ok := errors.AsType[*fs.PathError](err); ok {
		return fault.Err
	}
	return err
}
