package cli

import (
	"fmt"

	"github.com/amlet-lang/amlet/cmd/internal/report"
	"github.com/amlet-lang/amlet/cmd/internal/run"
)

func checkCommand(c *call) int {
	f := c.modelFlags().withSolving().withReporting()
	if status, ok := c.parse(); !ok {
		return status
	}
	if err := f.settle(nil); err != nil {
		return c.misuse(err)
	}
	outcome := build(f)
	if f.json {
		c.printJSON(outcome, "")
		return exitStatus(outcome)
	}
	report.WriteDiagnostics(c.stderr, outcome.Diagnostics)
	if outcome.Problem != nil && !outcome.Failed() {
		fmt.Fprintln(c.stdout, report.Describe(outcome.Problem))
	}
	return exitStatus(outcome)
}

// build runs the files as far as their first solve, and solves and writes nothing.
func build(f *modelFlags) *run.Outcome {
	ctx, stop := interruptible()
	defer stop()
	ctx, cancel := f.limited(ctx)
	defer cancel()
	request := f.request
	request.CheckOnly = true
	return run.Do(ctx, request)
}
