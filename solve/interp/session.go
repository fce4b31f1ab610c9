// Package interp runs models: it reads their files, carries out their commands
// and keeps the results. It is the way in for Go programs, and what the amlet
// command is built on.
//
// A [Session] queues what it is given, and runs the queue when it is asked for
// an answer:
//
//	s := interp.New(interp.Config{})
//	err := s.Load("steel.mod", "steel.dat")
//	err = s.Set("hours", "35")
//	result, err := s.Solve(ctx)
//	tons, err := s.Number(ctx, "Make['bands']")
//
// Every error that a Session returns is a [lang.Diagnostics].
package interp

import (
	"bytes"
	"context"
	"errors"
	"io"
	"os"
	"strings"
	"time"

	"github.com/amlet-lang/amlet/compile/exchange"
	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/lang"
	"github.com/amlet-lang/amlet/solve"
	"github.com/amlet-lang/amlet/solve/goal"
)

// Config says how a [Session] runs. What it sets beats the model's own options.
// The zero Config solves as the model asks, and prints nothing.
type Config struct {
	// Output receives what printf, print, display, expand and show write.
	Output io.Writer
	// ReadFile, if not nil, stands in for [os.ReadFile]. It reports a missing
	// file with an error that wraps [io/fs.ErrNotExist].
	ReadFile func(path string) ([]byte, error)

	// Gap, if not nil, is the relative gap at which a point counts as optimal.
	Gap *float64
	// Method, if set, is the multi-objective method of the last solve in
	// [Session.Run] and [Session.Solve], over all the objectives.
	Method string
	// Global, Threads, Program, Explain, Sensitivity and Progress are as in [solve.Options].
	Global      bool
	Threads     int
	Program     string
	Explain     bool
	Sensitivity bool
	Progress    func(solve.Progress)
	// OnSolve, if not nil, is called after each solve, in order with Output.
	OnSolve func(*Solve)

	// CheckOnly runs commands up to the first solve, which builds its problem
	// and no more. After it only declarations are read. Nothing is solved,
	// printed, written or started, and the diagnostics gain warnings of unused
	// names, empty sums and poor scaling.
	CheckOnly bool
	// NoWrite keeps commands from creating or changing files.
	NoWrite bool
}

// Entry is one value of an expression, or one member of a set.
type Entry struct {
	// Index holds the subscripts, and then the components of a set's member.
	Index []string
	// Number is NaN for text, and for a set's member.
	Number float64
	// Text is the value, whether a number or not, without quotes.
	Text string
}

// Solve is a solve command that has run.
type Solve struct {
	// Result is the answer. That of a multi-objective method is Goal's.
	solve.Result
	// Method is "single", or the name of a multi-objective method.
	Method string
	// Problem is the problem as written, with all its objectives. A single solve
	// optimizes the first. It is empty if the run was stopped before it was built.
	Problem *problem.Problem
	// Objectives holds the value of each of the problem's objectives at X. It is
	// nil where there is no point.
	Objectives []float64
	// Goal is the whole result of a multi-objective method, or nil.
	Goal *goal.Result
	// Seconds is the time that solving took, without building the problem.
	Seconds float64
}

func (s *Solve) RowSource(int) lang.Span    { return lang.Span{} }
func (s *Solve) ColumnSource(int) lang.Span { return lang.Span{} }

// Session reads and solves MPS and LP files. It does not run models yet.
type Session struct {
	config      Config
	whole       *problem.Problem
	solves      []*Solve
	diagnostics lang.Diagnostics
	read        []string
}

func New(config Config) *Session { return &Session{config: config} }

func (s *Session) fail(at lang.Span, err error) error {
	s.diagnostics = append(s.diagnostics, lang.Errorf(at, "%v", err))
	return s.diagnostics
}

func (s *Session) unsupported() error {
	return s.fail(lang.Span{}, errors.New("only MPS and LP files can be run yet"))
}

func (s *Session) Load(paths ...string) error {
	for _, path := range paths {
		read := exchange.ReadMPS
		if strings.Contains(path, ".lp") {
			read = exchange.ReadLP
		} else if !strings.Contains(path, ".mps") {
			return s.unsupported()
		}
		s.read = append(s.read, path)
		content, err := os.ReadFile(path)
		if err == nil {
			s.whole, err = read(bytes.NewReader(content))
		}
		if err != nil {
			return s.fail(lang.Span{}, err)
		}
	}
	return nil
}

func (s *Session) LoadData(paths ...string) error {
	if len(paths) == 0 {
		return nil
	}
	return s.unsupported()
}

func (s *Session) LoadText(name, text string) error                  { return s.unsupported() }
func (s *Session) Set(name, value string) error                      { return s.unsupported() }
func (s *Session) Scale(name string, factor float64) error           { return s.unsupported() }
func (s *Session) Exec(context.Context, string) error                { return s.unsupported() }
func (s *Session) Eval(context.Context, string) ([]Entry, error)     { return nil, s.unsupported() }
func (s *Session) Number(context.Context, string) (float64, error)   { return 0, s.unsupported() }
func (s *Session) Problem(context.Context) (*problem.Problem, error) { return s.whole, nil }
func (s *Session) Solves() []*Solve                                  { return s.solves }
func (s *Session) Diagnostics() lang.Diagnostics                     { return s.diagnostics }
func (s *Session) Files() []string                                   { return s.read }
func (s *Session) Printed() bool                                     { return false }

func (s *Session) Run(ctx context.Context) error {
	if s.config.CheckOnly || s.whole == nil {
		return nil
	}
	_, err := s.Solve(ctx)
	return err
}

func (s *Session) Solve(ctx context.Context) (*Solve, error) {
	c := s.config
	o := solve.Options{Gap: solve.DefaultGap, Threads: c.Threads, Program: c.Program, Explain: c.Explain, Sensitivity: c.Sensitivity, Progress: c.Progress}
	if c.Gap != nil {
		o.Gap = *c.Gap
	}
	started := time.Now()
	result, err := solve.Solve(ctx, s.whole, o)
	if err != nil {
		return nil, s.fail(lang.Span{}, err)
	}
	done := &Solve{Result: *result, Method: "single", Problem: s.whole, Seconds: time.Since(started).Seconds()}
	for _, objective := range s.whole.Objectives {
		if done.X != nil {
			done.Objectives = append(done.Objectives, solve.Value(s.whole, objective, done.X))
		}
	}
	for _, note := range done.Notes {
		s.diagnostics = append(s.diagnostics, &lang.Diagnostic{Severity: lang.Info, Message: note.Text})
	}
	if s.solves = append(s.solves, done); c.OnSolve != nil {
		c.OnSolve(done)
	}
	return done, nil
}
