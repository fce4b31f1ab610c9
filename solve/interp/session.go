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
	"context"
	"io"
	"math"
	"os"
	"slices"
	"time"

	"github.com/amlet-lang/amlet/compile"
	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/lang"
	"github.com/amlet-lang/amlet/solve"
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

// Session is a model with its data, options and results. It is not safe for
// concurrent use, but sessions share nothing with each other.
//
// After an error the rest of the queue is dropped. What ran before the error
// stays, and the session can go on.
type Session struct {
	config  Config
	started time.Time

	queue []*step
	// faults were found in the queue as it was loaded, and keep it from running.
	// incomplete says that a file is missing from it.
	faults     lang.Diagnostics
	incomplete bool
	overrides  []override
	// named holds the files that the caller has queued since the last solve or reset.
	named []string

	workspace
	options options

	solves      []*Solve
	seconds     float64          // of all the solves
	checked     *problem.Problem // what the first solve built, under CheckOnly
	diagnostics lang.Diagnostics
	reported    map[string]bool
	read        []string
	out         *output
	// sawAMPL reports that some source was in AMPL, so that typed text is too.
	sawAMPL bool
}

// workspace is all that the reset command forgets.
type workspace struct {
	scope *lang.Scope
	model *compile.Model
	// inModel holds the names whose declarations have run. The scope is ahead of it.
	inModel map[string]*lang.Decl
	// whole is a problem that was read from an MPS or LP file.
	whole *problem.Problem
	// last is the last solve, and lastOf that of each named problem.
	last   *Solve
	lastOf map[string]*Solve
	// objectiveChosen reports that a command, or a note, has said which objective is meant.
	objectiveChosen bool
}

// New returns an empty session.
func New(config Config) *Session {
	if config.ReadFile == nil {
		config.ReadFile = os.ReadFile
	}
	if config.CheckOnly {
		config.Output, config.NoWrite = nil, true
	}
	s := &Session{config: config, started: time.Now(), reported: map[string]bool{}, out: newOutput(config.Output, config.NoWrite), options: options{}}
	s.reset()
	return s
}

func (s *Session) reset() {
	s.workspace = workspace{
		scope:   lang.NewScope(Builtins()),
		model:   compile.New(),
		inModel: map[string]*lang.Decl{},
		lastOf:  map[string]*Solve{},
	}
	s.options.keepOnly(s.model.ProblemName())
	s.model.Option = s.optionText
	s.model.Warn = func(d *lang.Diagnostic) { s.report(d) }
	s.applyOptions()
	s.defineResults()
}

// Run runs the queue and, if that holds no solve command and there is something
// to solve, solves at the end.
//
// A time limit is a deadline on ctx, and replaces the option time_limit. When
// ctx ends, the solve under way is recorded with what it has found, the commands
// that report on it are given a moment to finish, and a warning says where the
// run stopped. That is not an error.
func (s *Session) Run(ctx context.Context) error {
	s.addFinalSolve()
	return s.runQueue(ctx)
}

// Solve is [Session.Run], and returns the last solve that it made.
func (s *Session) Solve(ctx context.Context) (*Solve, error) {
	before := len(s.solves)
	if err := s.Run(ctx); err != nil {
		return nil, err
	}
	if len(s.solves) == before {
		return nil, s.fail(lang.Errorf(lang.Span{}, "nothing was solved"))
	}
	return s.solves[len(s.solves)-1], nil
}

// Exec runs the queue and then text, which holds declarations, commands or data.
// It solves only where they say so.
func (s *Session) Exec(ctx context.Context, text string) error {
	_ = s.LoadText("input", text) // running reports its faults again, with any more
	return s.runQueue(ctx)
}

// Problem runs the queue, and returns the problem that a solve would then be
// given. Under CheckOnly it is that of the first solve command, if there is one.
func (s *Session) Problem(ctx context.Context) (*problem.Problem, error) {
	if err := s.runQueue(ctx); err != nil {
		return nil, err
	}
	if s.checked != nil {
		return s.checked, nil
	}
	built, err := s.build(ctx)
	if err != nil {
		return nil, s.fail(err)
	}
	return built.Problem, nil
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

// Eval runs the queue, and returns the values of anything that display takes, as
// "Cost", "Make", "Make.rc", "PLANTS" or "{p in PLANTS} 2 * Make[p]". A
// constraint's bare name is its dual after an AMPL script, and otherwise its value.
func (s *Session) Eval(ctx context.Context, expr string) ([]Entry, error) {
	if err := s.runQueue(ctx); err != nil {
		return nil, err
	}
	x, faults := lang.ParseExpr(lang.NewSource("expression", []byte(expr)))
	if !faults.HasErrors() {
		x, _, faults = s.scope.ResolveExpr(x)
	}
	if faults.HasErrors() {
		return nil, s.fail(faults)
	}
	if s.sawAMPL {
		markDuals(x)
	}
	var items itemList
	if err := items.gather(ctx, s.model.Scope(), nil, x); err != nil {
		return nil, s.fail(err)
	}
	return items.entries(), nil
}

// Number runs the queue, and returns the value of an expression that is one number.
func (s *Session) Number(ctx context.Context, expr string) (float64, error) {
	entries, err := s.Eval(ctx, expr)
	if err != nil {
		return 0, err
	}
	if len(entries) != 1 || math.IsNaN(entries[0].Number) && entries[0].Text != "NaN" {
		return 0, s.fail(lang.Errorf(lang.Span{}, "%s is not a single number", expr))
	}
	return entries[0].Number, nil
}

// Solves returns every solve so far, in order.
func (s *Session) Solves() []*Solve { return slices.Clip(s.solves) }

// Diagnostics returns all the errors, warnings and notes so far, each once.
func (s *Session) Diagnostics() lang.Diagnostics { return slices.Clip(s.diagnostics) }

// Files returns the paths of the files that were read or looked for, except
// those that the model itself wrote.
func (s *Session) Files() []string { return slices.DeleteFunc(slices.Clone(s.read), s.out.hasWritten) }

// Printed reports whether the commands that ran last printed anything, to Output
// or to a file.
func (s *Session) Printed() bool { return s.out.used }

// Declarations returns the model's declarations, in order.
func (s *Session) Declarations() []*lang.Decl { return s.scope.Decls() }

// Model returns the model with its data and values. The reset command replaces it.
func (s *Session) Model() *compile.Model { return s.model }
