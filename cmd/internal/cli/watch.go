package cli

import (
	"context"

	"github.com/amlet-lang/amlet/cmd/internal/run"
	"github.com/amlet-lang/amlet/cmd/internal/watch"
)

// watch solves after each save, until Ctrl-C. With --json, standard output gets
// a document for each run, and nothing else.
func (c *call) watch(ctx context.Context, f *modelFlags) int {
	remarks := c.stdout
	if f.json {
		remarks = c.stderr
	}
	err := watch.Run(ctx, remarks, func(ctx context.Context, readFile func(string) ([]byte, error)) *run.Outcome {
		f.request.ReadFile = readFile
		return c.solveOnce(ctx, f)
	})
	if err != nil {
		return c.fail(err)
	}
	return exitSolved
}
