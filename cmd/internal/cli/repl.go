package cli

import (
	"errors"

	"github.com/amlet-lang/amlet/cmd/internal/repl"
	"github.com/amlet-lang/amlet/cmd/internal/report"
)

func replCommand(c *call) int {
	f := c.modelFlags().withSolving()
	f.set.Lookup("time-limit").Usage = "stop each entry after `S` seconds"
	f.set.Lookup("method").Hidden = true
	if status, ok := c.parse(); !ok {
		return status
	}
	if f.request.Method != "" {
		return c.misuse(errors.New(`there is no final solve for --method to change; type "solve METHOD;"`))
	}
	f.request.Commands = append(f.request.Commands, "") // so that no file is needed
	if err := f.settle(nil); err != nil {
		return c.misuse(err)
	}
	err := repl.Run(f.request, repl.Terminal{In: c.stdin, Out: c.stdout, Err: c.stderr, Limit: f.limited, Progress: report.Progress})
	if err != nil {
		return c.fail(err)
	}
	return exitSolved
}
