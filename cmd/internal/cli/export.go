package cli

import (
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/amlet-lang/amlet/cmd/internal/latex"
	"github.com/amlet-lang/amlet/cmd/internal/report"
	"github.com/amlet-lang/amlet/cmd/internal/run"
	"github.com/amlet-lang/amlet/compile/exchange"
	"github.com/amlet-lang/amlet/lang"
	"github.com/amlet-lang/amlet/solve"
	"github.com/amlet-lang/amlet/solve/interp/sheet"
)

func exportCommand(c *call) int {
	extensions := []string{".mps", ".lp", ".nl", ".tex"}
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
	read := build
	if !slices.ContainsFunc(f.outputs, func(path string) bool { return !isLaTeX(path) }) {
		read = declare
	}
	outcome := read(f)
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

func isLaTeX(path string) bool { return strings.EqualFold(filepath.Ext(path), ".tex") }

// declare reads the files for their declarations, which need no data.
func declare(f *modelFlags) *run.Outcome {
	ctx, stop := interruptible()
	defer stop()
	request := f.request
	request.CheckOnly = true
	session, _ := request.Open() // the session keeps the faults
	err := session.Exec(ctx, "")
	outcome := &run.Outcome{Session: session, Stopped: ctx.Err() != nil}
	if err != nil {
		outcome.Diagnostics = session.Diagnostics()
	}
	return outcome
}

func export(w io.Writer, path string, outcome *run.Outcome) error {
	if isLaTeX(path) {
		decls := outcome.Session.Declarations()
		if len(decls) == 0 {
			return errors.New("the input declares nothing to typeset")
		}
		return latex.Write(w, strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)), decls)
	}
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
