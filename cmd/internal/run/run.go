// Package run carries out what a command line asks of a model, and gathers the
// outcome for the reports.
package run

import (
	"context"
	"errors"
	"slices"

	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/lang"
	"github.com/amlet-lang/amlet/solve/interp"
)

// Request is a model's files, with what to change in it and how to run it.
type Request struct {
	// Files are read by their extension, and Data as data whatever their names.
	Files, Data []string
	Set         []Override
	Scale       []Scaling
	// Commands are run after the files.
	Commands []string
	interp.Config
}

// Override gives a parameter, such as "cost[a,1]", a value.
type Override struct {
	Name, Value string
}

// Scaling multiplies a parameter, or all its members.
type Scaling struct {
	Name   string
	Factor float64
}

// Outcome is all that a run left behind.
type Outcome struct {
	// Session can still evaluate expressions at the last point.
	Session *interp.Session
	// Problem is that of the last solve or, if there was none, the model's. It is
	// nil if it could not be built.
	Problem     *problem.Problem
	Solves      []*interp.Solve
	Diagnostics lang.Diagnostics
	// Stopped reports that the time limit or Ctrl-C came before there was a problem to solve.
	Stopped bool
}

// Open returns a session with all of the request queued and nothing run. The
// session holds the diagnostics, even if there is an error.
func (r Request) Open() (*interp.Session, error) {
	s := interp.New(r.Config)
	errs := []error{s.Load(r.Files...), s.LoadData(r.Data...)}
	for _, text := range r.Commands {
		errs = append(errs, s.LoadText("-e", text))
	}
	for _, o := range r.Set {
		errs = append(errs, s.Set(o.Name, o.Value))
	}
	for _, o := range r.Scale {
		errs = append(errs, s.Scale(o.Name, o.Factor))
	}
	return s, errors.Join(errs...)
}

// Do runs a request. Every fault is among the outcome's diagnostics.
func Do(ctx context.Context, r Request) *Outcome {
	s, err := r.Open()
	// After a fault Run runs nothing, but still finds the faults in names.
	err = errors.Join(err, s.Run(ctx))
	o := &Outcome{Session: s, Solves: s.Solves()}
	if last := o.Last(); last != nil {
		o.Problem = last.Problem
	} else if err == nil {
		o.Problem, err = s.Problem(ctx)
	}
	o.Diagnostics = slices.Clone(s.Diagnostics())
	o.Stopped = len(o.Solves) == 0 && ctx.Err() != nil
	if err != nil && !o.Stopped && !o.Failed() {
		o.Fail(err)
	}
	return o
}

// Fail records a fault that has no place in the input.
func (o *Outcome) Fail(err error) {
	o.Diagnostics = append(o.Diagnostics, &lang.Diagnostic{Message: err.Error()})
}

// Failed reports whether the input had a fault.
func (o *Outcome) Failed() bool { return o.Diagnostics.HasErrors() }

// Last returns the last solve, or nil.
func (o *Outcome) Last() *interp.Solve {
	if len(o.Solves) == 0 {
		return nil
	}
	return o.Solves[len(o.Solves)-1]
}
