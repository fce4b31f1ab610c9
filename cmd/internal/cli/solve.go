package cli

import (
	"context"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/amlet-lang/amlet/cmd/internal/progress"
	"github.com/amlet-lang/amlet/cmd/internal/report"
	"github.com/amlet-lang/amlet/cmd/internal/run"
	"github.com/amlet-lang/amlet/cmd/internal/watch"
	"github.com/amlet-lang/amlet/solve"
	"github.com/amlet-lang/amlet/solve/interp"
)

func solveCommand(c *call) int {
	f := c.modelFlags().withSolving().withReporting().withOutputs(report.Extensions())
	c.flags.BoolVar(&f.request.Sensitivity, "sensitivity", false, "give an LP's duals, reduced costs and ranges")
	watching := c.flags.Bool("watch", false, "solve again whenever a file that was read is saved")
	if status, ok := c.parse(); !ok {
		return status
	}
	if err := f.settle(report.Extensions()); err != nil {
		return c.misuse(err)
	}
	ctx, stop := interruptible()
	defer stop()
	if *watching {
		return c.watch(ctx, f)
	}
	return exitStatus(c.solveOnce(ctx, f))
}

// solveOnce runs the files under the time limit, and reports in all the ways that the flags ask for.
func (c *call) solveOnce(ctx context.Context, f *modelFlags) *run.Outcome {
	ctx, cancel := f.limited(ctx)
	defer cancel()
	line := c.progressLine(f)
	defer line.Stop()

	var printed strings.Builder
	text := report.NewText(c.stdout)
	request := f.request
	request.Explain = true
	request.Progress = func(p solve.Progress) { line.Show(func() string { return report.Progress(p) }) }
	request.OnSolve = func(s *interp.Solve) {
		if line.Clear(); !f.json && !watch.IsStale(ctx) {
			text.Solved(s)
		}
	}
	switch {
	case f.json:
		request.Output = &printed
	case len(f.outputs) > 0:
		request.Output = io.MultiWriter(text, &printed)
	default:
		request.Output = text
	}
	outcome := run.Do(ctx, request)
	line.Stop()
	if watch.IsStale(ctx) {
		return outcome
	}
	if !outcome.Failed() && !outcome.Stopped && len(f.outputs) > 0 {
		save(outcome, report.Results(f.title(), outcome, printed.String()), f.outputs)
	}
	if f.json {
		c.printJSON(outcome, printed.String())
	} else {
		text.Finish(outcome)
		report.WriteDiagnostics(c.stderr, outcome.Diagnostics)
	}
	return outcome
}

// save writes each file that it can, and never over one that the run has read.
func save(outcome *run.Outcome, document *report.Document, paths []string) {
	for _, path := range paths {
		if slices.ContainsFunc(outcome.Session.Files(), func(input string) bool { return sameFile(input, path) }) {
			outcome.Fail(fmt.Errorf("cannot write %s: the model reads that file", path))
		} else if err := document.Save(path); err != nil {
			outcome.Fail(err)
		}
	}
}

func (c *call) printJSON(outcome *run.Outcome, printed string) {
	if err := report.WriteJSON(c.stdout, outcome, printed); err != nil {
		outcome.Fail(err)
		c.fail(err)
	}
}

func (c *call) progressLine(f *modelFlags) *progress.Line {
	if f.quiet {
		return progress.Start(io.Discard)
	}
	return progress.Start(c.stderr)
}

// exitStatus lets a fault decide, and otherwise the last solve.
func exitStatus(o *run.Outcome) int {
	switch last := o.Last(); {
	case o.Failed():
		return exitFault
	case o.Stopped:
		return exitUnsolved
	case last == nil || last.Status.HasPoint():
		return exitSolved
	case last.Status == solve.Infeasible || last.Status == solve.Unbounded:
		return exitImpossible
	}
	return exitUnsolved
}
