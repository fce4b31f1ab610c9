package sweep

import (
	"bytes"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/amlet-lang/amlet/cmd/internal/report"
	"github.com/amlet-lang/amlet/cmd/internal/run"
	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/lang"
	"github.com/amlet-lang/amlet/solve"
	"github.com/amlet-lang/amlet/solve/interp"
	"github.com/amlet-lang/amlet/solve/interp/sheet"
)

const (
	// faulty is the status of a run that met a fault in its input.
	faulty solve.Status = "error"
	// cutShort is the message of a run that was under way when the sweep was stopped.
	cutShort = "the sweep was stopped"
)

// result is what is kept of a run: its last solve, and no more than a table needs.
type result struct {
	run     int
	status  solve.Status
	message string
	// value is that of the one parameter that was changed, one at a time.
	value                   sheet.Cell
	objective, gap, seconds sheet.Cell
	// points holds the measures at the point, or at each point of a front: the
	// objectives, then what is shown.
	points [][]sheet.Cell
	front  bool

	// The rest is lost to a run that is resumed.
	resumed     bool
	criteria    []int // the measures that span the front
	diagnostics lang.Diagnostics
	solves      []byte
	output      string
}

func (s *Sweep) runOne(ctx context.Context, k int) *result {
	start := time.Now()
	var output strings.Builder
	request := s.request(s.cases[k])
	// A run has the same threads whichever shard makes it, and so gives the same answer.
	request.Threads = max(1, request.Threads/len(s.cases))
	if s.KeepSolves {
		request.Output, request.Explain = &output, true
	}
	outcome := run.Do(ctx, request)
	stopped := ctx.Err() != nil

	r := &result{run: k, status: solve.Limit, diagnostics: slices.Clone(outcome.Diagnostics), output: output.String()}
	if s.KeepSolves {
		var solves bytes.Buffer
		_ = report.StreamJSON(&solves, func(j *report.JSON) { j.Solves(outcome.Solves) }) // A buffer cannot fail.
		r.solves = solves.Bytes()
	}
	// What was found is worth reading even after the sweep was stopped.
	ctx = context.WithoutCancel(ctx)
	switch last := outcome.Last(); {
	case outcome.Failed():
		first := outcome.Diagnostics[slices.IndexFunc(outcome.Diagnostics, func(d *lang.Diagnostic) bool { return d.Severity == lang.Error })]
		r.status, r.message = faulty, firstLine(first)
	case last != nil:
		s.read(ctx, r, outcome.Session, last)
	case !stopped:
		r.status, r.points = solve.Optimal, [][]sheet.Cell{s.measure(ctx, r, outcome.Session, &problem.Problem{}, nil)}
	}
	if s.OneAtATime && k > 0 && s.cases[k][0].Relative && !outcome.Failed() && !outcome.Stopped {
		r.value, _ = scalar(ctx, outcome.Session, s.cases[k][0].Name) // An indexed parameter has no one value.
	}
	if stopped {
		r.message = cutShort
	}
	r.seconds = sheet.Number(math.Round(time.Since(start).Seconds()*1e3) / 1e3)
	return r
}

// read fills a result from a run's last solve.
func (s *Sweep) read(ctx context.Context, r *result, session *interp.Session, last *interp.Solve) {
	r.status, r.objective, r.gap = last.Status, sheet.Number(last.Objective), sheet.Number(last.Gap())
	if !last.Status.HasPoint() {
		return
	}
	if last.Goal == nil || last.Goal.Front == nil {
		r.points = [][]sheet.Cell{s.measure(ctx, r, session, last.Problem, last.X)}
		return
	}
	r.front = true
	for _, c := range last.Goal.Criteria {
		if k := objectiveNamed(s.objectives, c.Name); k >= 0 {
			r.criteria = append(r.criteria, k)
		}
	}
	if !last.Goal.Complete {
		r.message = "the front is not complete"
	}
	for k, point := range last.Goal.Front {
		if len(s.Show) > 0 {
			if err := session.Exec(ctx, fmt.Sprintf("point %d;", k+1)); err != nil {
				r.message = firstLine(err)
				return
			}
		}
		r.points = append(r.points, s.measure(ctx, r, session, last.Problem, point.X))
	}
}

// measure returns the objectives at x, and what is shown at the session's current values.
func (s *Sweep) measure(ctx context.Context, r *result, session *interp.Session, p *problem.Problem, x []float64) []sheet.Cell {
	cells := make([]sheet.Cell, len(s.objectives))
	for k, o := range s.objectives {
		if at := objectiveNamed(p.Objectives, o.Name); at >= 0 {
			cells[k] = sheet.Number(solve.Value(p, p.Objectives[at], x))
		}
	}
	for _, expression := range s.Show {
		cell, err := scalar(ctx, session, expression)
		if err != nil {
			r.message = firstLine(err)
		}
		cells = append(cells, cell)
	}
	return cells
}

func objectiveNamed(objectives []problem.Objective, name string) int {
	return slices.IndexFunc(objectives, func(o problem.Objective) bool { return o.Name == name })
}

// scalar returns the one value of an expression.
func scalar(ctx context.Context, session *interp.Session, expression string) (sheet.Cell, error) {
	entries, err := session.Eval(ctx, expression)
	switch {
	case err != nil:
		return sheet.Cell{}, err
	case len(entries) != 1 || entries[0].Index != nil:
		return sheet.Cell{}, fmt.Errorf("--show %s is not one value; give it a subscript, or sum it", expression)
	case math.IsNaN(entries[0].Number):
		return sheet.Text(entries[0].Text), nil
	}
	return sheet.Number(entries[0].Number), nil
}

func firstLine(err error) string {
	line, _, _ := strings.Cut(err.Error(), "\n")
	return line
}

// Tally counts the runs of a shard by how they ended.
type Tally struct {
	// Solved have a point, Impossible are infeasible or unbounded, Faulty met a
	// fault in the input, and Unsolved ended in any other way.
	Solved, Impossible, Faulty, Unsolved int
	// Unfinished were cut short or not begun, because the sweep was stopped.
	Unfinished int
	// Resumed, which count above too, were read from the journal.
	Resumed int
}

// Tally counts the shard's runs.
func (s *Sweep) Tally() Tally {
	var t Tally
	for k, r := range s.results {
		switch {
		case !s.Shard.holds(k):
			continue
		case r == nil || r.message == cutShort:
			t.Unfinished++
			continue
		case r.status.HasPoint():
			t.Solved++
		case r.status == solve.Infeasible || r.status == solve.Unbounded:
			t.Impossible++
		case r.status == faulty:
			t.Faulty++
		default:
			t.Unsolved++
		}
		if r.resumed {
			t.Resumed++
		}
	}
	return t
}

func (t Tally) String() string {
	var parts []string
	add := func(n int, what string) {
		if n > 0 {
			parts = append(parts, fmt.Sprint(n, " ", what))
		}
	}
	add(t.Solved, "solved")
	add(t.Impossible, "infeasible or unbounded")
	add(t.Faulty, "with an error")
	add(t.Unsolved, "without a solution")
	add(t.Unfinished, "unfinished")
	text := report.Count(t.Solved+t.Impossible+t.Faulty+t.Unsolved+t.Unfinished, "run")
	if parts != nil {
		text += ": " + strings.Join(parts, ", ")
	}
	if t.Resumed > 0 {
		text += fmt.Sprintf(" (%d from before)", t.Resumed)
	}
	return text
}

// Warnings returns the runs' warnings, each once.
func (s *Sweep) Warnings() lang.Diagnostics {
	var warnings lang.Diagnostics
	seen := map[string]bool{}
	for _, k := range s.mine() {
		for _, d := range s.results[k].diagnostics {
			if text := d.Error(); d.Severity == lang.Warning && !seen[text] && s.results[k].message != cutShort {
				seen[text], warnings = true, append(warnings, d)
			}
		}
	}
	return warnings
}
