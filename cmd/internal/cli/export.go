package cli

import (
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/amlet-lang/amlet/cmd/internal/report"
	"github.com/amlet-lang/amlet/cmd/internal/run"
	"github.com/amlet-lang/amlet/compile/exchange"
	"github.com/amlet-lang/amlet/lang"
	"github.com/amlet-lang/amlet/solve"
	"github.com/amlet-lang/amlet/solve/interp/sheet"
)

func exportCommand(c *call) int {
	extensions := []string{".mps", ".lp", ".nl"}
	f := c.modelFlags().withOutputs(extensions)
	if status, ok := c.parse(); !ok {
		return status
	}
	if err := f.settle(extensions); err != nil {
		return c.misuse(err)
	}
	if len(f.outputs) == 0 {
		return c.misuse(errors.New("name the file to write with -o"))
	}
	outcome := build(f)
	for _, path := range f.outputs {
		if outcome.Failed() || outcome.Stopped {
			break
		}
		if err := sheet.Replace(path, func(w io.Writer) error { return export(w, path, outcome) }); err != nil {
			outcome.Fail(fmt.Errorf("cannot write %s: %w", path, err))
		}
	}
	report.WriteDiagnostics(c.stderr, outcome.Diagnostics)
	return exitStatus(outcome)
}

func export(w io.Writer, path string, outcome *run.Outcome) error {
	note := func(text string) {
		outcome.Diagnostics = append(outcome.Diagnostics, &lang.Diagnostic{Severity: lang.Info, Message: path + ": " + text})
	}
	p, err := solve.Reformulate(outcome.Problem)
	if err != nil {
		return err
	}
	if len(outcome.Problem.Objectives) > 1 {
		note("it holds only the first objective, " + p.Objectives[0].Name)
	}
	switch strings.ToLower(filepath.Ext(path)) {
	case ".mps":
		if p.Objectives[0].Maximize {
			note("MPS files minimize, so other solvers will report the optimum with the opposite sign; an .lp file keeps the sense")
		}
		return exchange.WriteMPS(w, p)
	case ".lp":
		return exchange.WriteLP(w, p)
	}
	return exchange.WriteNL(w, p)
}
