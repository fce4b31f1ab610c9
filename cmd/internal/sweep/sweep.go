// Package sweep runs a model for many values of its parameters, side by side,
// and gathers the answers as a table.
package sweep

import (
	"context"
	"errors"
	"fmt"
	"io"
	"runtime"
	"slices"
	"sync"

	"github.com/amlet-lang/amlet/cmd/internal/run"
	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/lang"
)

// mostTrials is how many runs are tried before a model counts as faulty in all.
const mostTrials = 12

// Plan says what to sweep.
type Plan struct {
	Request    run.Request
	Vary       []Vary
	OneAtATime bool
	// Show lists expressions that each get a column.
	Show  []string
	Shard Shard
	// Journal, if set, is a CSV file that gets each run as it ends. With Resume,
	// the runs that it already holds are not made again.
	Journal string
	Resume  bool
	// KeepSolves keeps what [Sweep.WriteJSON] needs.
	KeepSolves bool
}

// Sweep is a plan with its results.
type Sweep struct {
	Plan
	// Diagnostics holds the faults of the sweep as a whole.
	Diagnostics lang.Diagnostics
	// Files are those that the model reads.
	Files []string

	cases      [][]setting
	objectives []problem.Objective
	results    []*result // by case; nil where there is none
}

// New checks a plan. Its error is one of usage.
func New(plan Plan) (*Sweep, error) {
	if len(plan.Vary) == 0 {
		return nil, errors.New("name a parameter and its values, as in --vary beta=0..1:0.25")
	}
	for _, v := range plan.Vary {
		if !v.Relative && !plan.OneAtATime && slices.ContainsFunc(plan.Request.Set, func(o run.Override) bool { return o.Name == v.Name }) {
			return nil, fmt.Errorf("%s is both set and varied", v.Name)
		}
	}
	all, err := cases(plan.Vary, plan.OneAtATime)
	if err != nil {
		return nil, err
	}
	if plan.Request.Threads == 0 {
		plan.Request.Threads = runtime.GOMAXPROCS(0)
	}
	plan.Request.NoWrite = true
	return &Sweep{Plan: plan, cases: all, results: make([]*result, len(all))}, nil
}

// request returns the request for one run.
func (s *Sweep) request(settings []setting) run.Request {
	r := s.Request
	r.Set, r.Scale, r.Commands = slices.Clone(r.Set), slices.Clone(r.Scale), slices.Clip(r.Commands)
	for _, one := range settings {
		if one.Relative {
			r.Scale = append(r.Scale, run.Scaling{Name: one.Name, Factor: (100 + one.value.Number) / 100})
		} else {
			r.Set = append(r.Set, run.Override{Name: one.Name, Value: one.text(one.value)})
		}
	}
	return r
}

// Prepare builds the model without solving it, to learn its objectives and to
// find the faults that every run would meet. It reports whether the sweep can go on.
func (s *Sweep) Prepare(ctx context.Context) bool {
	trials := min(len(s.cases), mostTrials)
	for trial := range trials {
		outcome := s.rehearse(ctx, s.cases[trial*(len(s.cases)-1)/max(trials-1, 1)])
		if ctx.Err() != nil {
			s.Diagnostics = nil
			return false
		}
		if !outcome.Failed() {
			s.Diagnostics, s.Files = nil, outcome.Session.Files()
			if outcome.Problem != nil {
				s.objectives = outcome.Problem.Objectives
			}
			return true
		}
		if trial == 0 {
			s.Diagnostics = slices.DeleteFunc(outcome.Diagnostics, func(d *lang.Diagnostic) bool { return d.Severity != lang.Error })
		}
	}
	return false
}

// rehearse checks one run, with the names of all that is varied or shown.
func (s *Sweep) rehearse(ctx context.Context, settings []setting) *run.Outcome {
	request := s.request(settings)
	request.CheckOnly, request.Output = true, io.Discard
	outcome := run.Do(ctx, request)
	if outcome.Failed() || ctx.Err() != nil {
		return outcome
	}
	var errs []error
	for _, v := range s.Vary {
		if s.OneAtATime {
			errs = append(errs, outcome.Session.Scale(v.Name, 1))
		}
	}
	// A check skips the commands after a solve, but still looks up their names.
	for _, expression := range s.Show {
		errs = append(errs, outcome.Session.LoadText("--show", "solve;"), outcome.Session.LoadText("--show", "display "+expression+";"))
	}
	if errs != nil && errors.Join(append(errs, outcome.Session.Run(ctx))...) != nil {
		outcome.Diagnostics = slices.Clone(outcome.Session.Diagnostics())
	}
	return outcome
}

// Run makes the runs of a prepared sweep, until ctx ends. It calls progress as
// they end. Its error is one of the journal.
func (s *Sweep) Run(ctx context.Context, progress func(done, total int)) error {
	book, err := s.openJournal()
	if err != nil {
		return err
	}
	var todo []int
	for k, r := range s.results {
		// Changes are measured from the first run, so every shard needs it.
		if r == nil && (s.Shard.holds(k) || s.OneAtATime && k == 0) {
			todo = append(todo, k)
		}
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	progress(0, len(todo))
	var done int
	var unwritten []int
	for r := range s.runAll(ctx, todo) {
		s.results[r.run] = r
		done++
		progress(done, len(todo))
		if unwritten = append(unwritten, r.run); s.OneAtATime && s.results[0] == nil {
			continue
		}
		for _, k := range unwritten {
			if err == nil && s.Shard.holds(k) {
				err = book.append(s.rows(k))
			}
		}
		if unwritten = nil; err != nil {
			cancel()
		}
	}
	return errors.Join(err, book.close(s.Table()))
}

// runAll spreads runs over the threads, and yields their results as they end.
func (s *Sweep) runAll(ctx context.Context, todo []int) <-chan *result {
	queue, results := make(chan int, len(todo)), make(chan *result)
	for _, k := range todo {
		queue <- k
	}
	close(queue)
	var workers sync.WaitGroup
	for range min(s.Request.Threads, len(todo)) {
		workers.Go(func() {
			for k := range queue {
				if ctx.Err() == nil {
					results <- s.runOne(ctx, k)
				}
			}
		})
	}
	go func() {
		workers.Wait()
		close(results)
	}()
	return results
}

// mine returns the numbers of the shard's runs that have a result.
func (s *Sweep) mine() []int {
	var runs []int
	for k, r := range s.results {
		if r != nil && s.Shard.holds(k) {
			runs = append(runs, k)
		}
	}
	return runs
}
