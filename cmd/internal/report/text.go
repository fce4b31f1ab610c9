package report

import (
	"fmt"
	"io"
	"math"
	"strings"

	"github.com/amlet-lang/amlet/cmd/internal/run"
	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/lang"
	"github.com/amlet-lang/amlet/solve"
	"github.com/amlet-lang/amlet/solve/interp"
	"github.com/amlet-lang/amlet/solve/interp/sheet"
)

const (
	// mostRows is the length from which a table on the terminal is shortened.
	mostRows = 25
	// mostInFull is how many solves, the last ones, get a full report.
	mostInFull = 8
	// negligible is the size below which a variable's value is rounding noise.
	negligible = 1e-9
	// closedGap is the gap below which the bound says nothing that the objective does not.
	closedGap = 1e-9
)

// Text writes the report for a terminal. As an io.Writer it takes what the
// model prints, which goes out at once, in order with the solves' status lines.
// Only a model that prints nothing gets tables, so they wait for [Text.Finish].
type Text struct {
	w       io.Writer
	waiting []*interp.Solve
	printed bool
	midLine bool
}

// NewText returns a report that writes to w.
func NewText(w io.Writer) *Text { return &Text{w: w} }

func (t *Text) Write(p []byte) (int, error) {
	if len(p) == 0 {
		return 0, nil
	}
	t.printed = true
	t.flush(0)
	t.midLine = p[len(p)-1] != '\n'
	return t.w.Write(p)
}

// Solved takes note of a solve.
func (t *Text) Solved(s *interp.Solve) {
	if t.waiting = append(t.waiting, s); t.printed {
		t.flush(0)
	} else {
		t.flush(mostInFull)
	}
}

// flush writes the status lines of all but the last few waiting solves.
func (t *Text) flush(keep int) {
	for ; len(t.waiting) > keep; t.waiting = t.waiting[1:] {
		s := t.waiting[0]
		if s.Quiet && (s.Status == solve.Optimal || s.Status == solve.LocallyOptimal) {
			continue // anything less is always said
		}
		if t.midLine {
			fmt.Fprintln(t.w)
		}
		t.midLine = false
		fmt.Fprintln(t.w, Status(s))
	}
}

// Finish writes what is left of the report.
func (t *Text) Finish(o *run.Outcome) {
	if o.Session.Printed() {
		t.flush(0)
	}
	for k, s := range t.waiting {
		if k > 0 {
			fmt.Fprintln(t.w)
		}
		WriteSolve(t.w, s)
	}
	if last := o.Last(); last != nil {
		writeExplanation(t.w, last)
		writeSensitivity(t.w, last)
	} else if o.Stopped {
		fmt.Fprintln(t.w, "limit: stopped before the problem was built")
	}
}

// Status returns the one line that says how a solve ended.
func Status(s *interp.Solve) string {
	line := string(s.Status) + ": "
	switch {
	case !s.Status.HasPoint():
		line += withoutPoint(s.Status)
	case s.Goal != nil:
		return line + methodHeadline(s)
	case len(s.Problem.Objectives) == 0:
		return line + "a point meets every constraint"
	default:
		line += s.Problem.Objectives[0].Name + " = " + Number(s.Objective)
	}
	return line + boundAndGap(&s.Result)
}

// boundAndGap returns " (bound 12, gap 3%)", or as much of it as says something.
func boundAndGap(r *solve.Result) string {
	switch gap := r.Gap(); {
	case math.IsNaN(r.Bound) || gap < closedGap:
		return ""
	case math.IsNaN(gap):
		return fmt.Sprintf(" (bound %s)", Number(r.Bound))
	default:
		return fmt.Sprintf(" (bound %s, gap %s)", Number(r.Bound), Percent(gap))
	}
}

func withoutPoint(status solve.Status) string {
	switch status {
	case solve.Infeasible:
		return "no point meets all the constraints"
	case solve.Unbounded:
		return "the objective improves without end"
	case solve.LocallyInfeasible:
		return "a local search found no valid point; --global may find one, or prove that there is none"
	case solve.Limit:
		return "stopped before any valid point was found"
	}
	return "the solver gave up, with no valid point and no proof that there is none"
}

// effort says what a solve cost.
func effort(s *interp.Solve) string {
	text := Count(s.Iterations, "iteration")
	if s.Nodes > 0 {
		text += ", " + Count(s.Nodes, "node")
	}
	return fmt.Sprintf("%s, %.2f s", text, s.Seconds)
}

// WriteSolve writes a solve's status, its objectives and its non-zero variables.
func WriteSolve(w io.Writer, s *interp.Solve) {
	fmt.Fprintf(w, "%s\n%s\n%s\n", Status(s), Describe(s.Problem), effort(s))
	if s.Goal != nil {
		writeMethod(w, s)
	}
	if s.X == nil || isFront(s) {
		return
	}
	if len(s.Objectives) > 1 && (s.Goal == nil || len(s.Goal.Criteria) < len(s.Objectives)) {
		t := sheet.Table{Header: []string{"objective", "value"}}
		for k, o := range s.Problem.Objectives {
			t.Rows = append(t.Rows, row(o.Name, s.Objectives[k]))
		}
		WriteTable(w, t, mostRows)
	}
	tables := nonzeroTables(s.Problem, s.X)
	for _, t := range tables {
		WriteTable(w, t, mostRows)
	}
	if len(tables) == 0 && len(s.X) > 0 {
		fmt.Fprintln(w, "\nEvery variable is 0.")
	}
}

// nonzeroTables returns a table of the scalar variables that are not zero, and
// one for each indexed variable that has such members.
func nonzeroTables(p *problem.Problem, x []float64) []sheet.Table {
	var tables []sheet.Table
	position, linear := map[string]int{}, p.IsLinear()
	for j, v := range x {
		if !linear {
			v = settled(v)
		}
		if math.Abs(v) < negligible {
			continue
		}
		name := p.ColumnName(j)
		family, _, indexed := strings.Cut(name, "[")
		if !indexed {
			family = ""
		}
		k, ok := position[family]
		if !ok {
			k, position[family] = len(tables), len(tables)
			tables = append(tables, sheet.Table{Header: []string{"variable", "value"}})
		}
		tables[k].Rows = append(tables[k].Rows, row(name, v))
	}
	return tables
}

// settled rounds away the last digits of a value from a nonlinear solve, which
// only show where the iterations stopped.
func settled(v float64) float64 {
	const digits = 7
	whole := math.Floor(math.Log10(math.Abs(v))) + 1
	if whole < -digits {
		return 0
	}
	unit := math.Pow(10, max(digits-whole, 0))
	return math.Round(v*unit) / unit
}

// WriteDiagnostics writes each diagnostic with its source line.
func WriteDiagnostics(w io.Writer, diagnostics lang.Diagnostics) {
	for _, d := range diagnostics {
		fmt.Fprint(w, d.Render())
	}
}
