package cli

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/amlet-lang/amlet/cmd/internal/report"
	"github.com/amlet-lang/amlet/cmd/internal/sweep"
	"github.com/amlet-lang/amlet/lang"
)

// barWidth is the width of a sweep's progress bar, in characters.
const barWidth = 24

func sweepCommand(c *call) int {
	var plan sweep.Plan
	varied := c.flags.StringArray("vary", nil, "run for each of `NAME=VALUES`: a list 0,0.25,1, a range 0..1:0.1, or changes -50%,+10%")
	c.flags.BoolVar(&plan.OneAtATime, "one-at-a-time", false, "change one parameter a run, in place of a grid, and give changes in percent")
	c.flags.StringArrayVar(&plan.Show, "show", nil, "add a column for the expression `EXPR`")
	c.flags.BoolVar(&plan.Resume, "resume", false, "skip the runs that the .csv file of -o already holds")
	shard := c.flags.String("shard", "1/1", "make only share `K/N` of the runs")
	f := c.modelFlags().withSolving().withReporting().withOutputs(report.Extensions())
	if status, ok := c.parse(); !ok {
		return status
	}
	s, err := newSweep(plan, f, *varied, *shard)
	if err != nil {
		return c.misuse(err)
	}
	c.runSweep(s, f)
	if f.json {
		if err := s.WriteJSON(c.stdout); err != nil {
			return c.fail(err)
		}
	} else {
		if tally := s.Tally(); !s.Diagnostics.HasErrors() || tally != (sweep.Tally{Unfinished: tally.Unfinished}) {
			s.WriteText(c.stdout)
		}
		report.WriteDiagnostics(c.stderr, slices.Concat(s.Warnings(), s.Diagnostics))
	}
	return sweepStatus(s)
}

// newSweep completes a plan from the flags. Its error is one of usage.
func newSweep(plan sweep.Plan, f *modelFlags, varied []string, shard string) (*sweep.Sweep, error) {
	err := f.settle(report.Extensions())
	if err != nil {
		return nil, err
	}
	if plan.Shard, err = sweep.ParseShard(shard); err != nil {
		return nil, err
	}
	for _, text := range varied {
		name, values, ok := cutAssignment(text)
		if !ok {
			return nil, fmt.Errorf("--vary takes NAME=VALUES, not %q", text)
		}
		v, err := sweep.ParseVary(name, values)
		if err != nil {
			return nil, fmt.Errorf("--vary %s: %w", name, err)
		}
		plan.Vary = append(plan.Vary, v)
	}
	firstOutput := func(extension string) string {
		for _, path := range f.outputs {
			if strings.EqualFold(filepath.Ext(path), extension) {
				return path
			}
		}
		return ""
	}
	plan.Request, plan.Journal, plan.KeepSolves = f.request, firstOutput(".csv"), f.json || firstOutput(".json") != ""
	if plan.Resume && plan.Journal == "" {
		return nil, errors.New("--resume needs the sweep's CSV file, as in -o runs.csv")
	}
	return sweep.New(plan)
}

// runSweep makes the runs and writes the files. Faults go among the sweep's diagnostics.
func (c *call) runSweep(s *sweep.Sweep, f *modelFlags) {
	ctx, stop := interruptible()
	defer stop()
	ctx, cancel := f.limited(ctx)
	defer cancel()
	line := c.progressLine(f)
	defer line.Stop()
	fail := func(err error) { s.Diagnostics = append(s.Diagnostics, &lang.Diagnostic{Message: err.Error()}) }

	if !s.Prepare(ctx) {
		return
	}
	for _, path := range f.outputs {
		if slices.ContainsFunc(s.Files, func(input string) bool { return sameFile(input, path) }) {
			fail(fmt.Errorf("cannot write %s: the model reads that file", path))
			return
		}
	}
	err := s.Run(ctx, func(done, total int) {
		line.Show(func() string {
			filled := barWidth * done / max(total, 1)
			return fmt.Sprintf("[%-*s] %d of %s", barWidth, strings.Repeat("#", filled), done, report.Count(total, "run"))
		})
	})
	if err != nil {
		fail(err)
		return
	}
	document := s.Document(f.title())
	for _, path := range f.outputs {
		if path == s.Journal {
			continue
		}
		if err := document.Save(path); err != nil {
			fail(err)
		}
	}
}

// sweepStatus counts a run without a solution as an answer, as long as another run has one.
func sweepStatus(s *sweep.Sweep) int {
	switch t := s.Tally(); {
	case s.Diagnostics.HasErrors():
		return exitFault
	case t.Unfinished > 0:
		return exitUnsolved
	case t.Solved > 0:
		return exitSolved
	case t.Faulty > 0:
		return exitFault
	case t.Unsolved > 0:
		return exitUnsolved
	case t.Impossible > 0:
		return exitImpossible
	}
	return exitSolved
}
