package cli

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/amlet-lang/amlet/cmd/internal/latex"
	"github.com/amlet-lang/amlet/cmd/internal/report"
	"github.com/amlet-lang/amlet/cmd/internal/run"
	"github.com/amlet-lang/amlet/cmd/internal/survey"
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
	outcome := &run.Outcome{}
	if slices.ContainsFunc(f.outputs, func(path string) bool { return !isLaTeX(path) }) {
		outcome = build(f)
	}
	for _, path := range f.outputs {
		if outcome.Failed() || outcome.Stopped {
			break
		}
		write := func(w io.Writer) error { return export(w, path, outcome) }
		if isLaTeX(path) {
			model := declarations(f.request)
			if model.Faults.HasErrors() {
				outcome.Diagnostics = append(outcome.Diagnostics, model.Faults...)
				break
			}
			write = func(w io.Writer) error { return typeset(w, path, model) }
		}
		if err := sheet.Replace(path, write); err != nil {
			outcome.Fail(fmt.Errorf("cannot write %s: %w", path, err))
		}
	}
	report.WriteDiagnostics(c.stderr, outcome.Diagnostics)
	return exitStatus(outcome)
}

func isLaTeX(path string) bool { return strings.EqualFold(filepath.Ext(path), ".tex") }

// typeset writes the model's declarations, which need no data.
func typeset(w io.Writer, path string, model *survey.Survey) error {
	if len(model.Decls) == 0 {
		return errors.New("the input declares nothing to typeset")
	}
	return latex.Write(w, strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)), model.Decls)
}

// declarations reads the model's files and commands, and runs nothing.
func declarations(request run.Request) *survey.Survey {
	const commands = "-e"
	var inputs []survey.Input
	for _, path := range append(slices.Clip(request.Files), commands) {
		inputs = append(inputs, survey.InputOf(filepath.Clean(path)))
	}
	return survey.Read(func(path string) (*lang.Source, error) {
		if path == commands {
			return lang.NewSource(path, []byte(strings.Join(request.Commands, "\n"))), nil
		}
		content, err := os.ReadFile(path)
		if err != nil {
			return nil, err
		}
		return lang.NewSource(path, content), nil
	}, inputs...)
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
