package cli

import (
	"errors"

	"github.com/amlet-lang/amlet/cmd/internal/lsp"
)

func lspCommand(c *call) int {
	c.flags.Bool("stdio", true, "talk over standard input and output, which is the only way")
	if status, ok := c.parse(); !ok {
		return status
	}
	if c.flags.NArg() > 0 {
		return c.misuse(errors.New("the editor names the files, so this command takes none"))
	}
	ctx, stop := interruptible()
	defer stop()
	if err := lsp.Serve(ctx, c.stdin, c.stdout, c.stderr); err != nil {
		return c.fail(err)
	}
	return exitSolved
}
