package report

import (
	"io"
	"math"

	"github.com/amlet-lang/amlet/cmd/internal/run"
	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/lang"
	"github.com/amlet-lang/amlet/solve"
	"github.com/amlet-lang/amlet/solve/goal"
	"github.com/amlet-lang/amlet/solve/interp"
)

// Format is the version of the JSON documents, which docs/cli.md describes. It
// changes only if a field changes its meaning or goes away.
const Format = 1

// WriteJSON writes the document of a run. output is what the model printed.
func WriteJSON(w io.Writer, o *run.Outcome, output string) error {
	return StreamJSON(w, func(j *JSON) {
		j.Object(func() {
			j.Key("format").Int(Format)
			j.Key("size").size(sizeOf(o.Problem))
			j.Key("solves").Solves(o.Solves)
			j.Key("output").Text(output)
			j.Key("diagnostics").Diagnostics(o.Diagnostics)
		})
	})
}

func (j *JSON) size(s size) {
	j.Object(func() {
		j.Key("variables").Int(s.variables)
		j.Key("integer").Int(s.integer)
		j.Key("constraints").Int(s.constraints)
		j.Key("nonzeros").Int(s.nonzeros)
	})
}

func (j *JSON) numbers(name func(int) string, values []float64) {
	j.Named(len(values), name, func(k int) { j.Number(values[k]) })
}

func (j *JSON) ranges(name func(int) string, values []solve.Range) {
	j.Named(len(values), name, func(k int) {
		ends := [...]float64{values[k].Low, values[k].High}
		j.List(len(ends), func(end int) { j.Number(ends[end]) })
	})
}

func objectiveNames(p *problem.Problem) func(int) string {
	return func(k int) string { return p.Objectives[k].Name }
}

// Solves writes a list of solves.
func (j *JSON) Solves(solves []*interp.Solve) {
	j.List(len(solves), func(k int) { j.Object(func() { j.solveMembers(solves[k]) }) })
}

func (j *JSON) solveMembers(s *interp.Solve) {
	p := s.Problem
	j.Key("method").Text(s.Method)
	j.Key("status").Text(string(s.Status))
	j.Key("objective").Number(s.Objective)
	j.Key("bound").Number(s.Bound)
	j.Key("gap").Number(s.Gap())
	j.Key("objectives").numbers(objectiveNames(p), s.Objectives)
	j.Key("variables").numbers(p.ColumnName, s.X)
	j.Key("duals").numbers(p.RowName, s.Duals)
	j.Key("iterations").Int(s.Iterations)
	j.Key("nodes").Int(s.Nodes)
	j.Key("seconds").Number(math.Round(s.Seconds*1e6) / 1e6)
	if s.Conflict != nil {
		names := conflictNames(p, s.Conflict)
		j.Key("conflict").List(len(names), func(k int) { j.Text(names[k]) })
	}
	if len(s.Runaway) > 0 {
		name := func(k int) string { return p.ColumnName(s.Runaway[k].Column) }
		j.Key("runaway").Named(len(s.Runaway), name, func(k int) { j.Number(s.Runaway[k].Rate) })
	}
	if s.Sensitivity != nil {
		j.Key("reduced_costs").numbers(p.ColumnName, s.ReducedCosts)
		j.Key("cost_ranges").ranges(p.ColumnName, s.Sensitivity.Cost)
		j.Key("bound_ranges").ranges(p.RowName, s.Sensitivity.Bound)
	}
	if s.Goal != nil {
		j.methodMembers(p, s.Goal)
	}
}

func (j *JSON) methodMembers(p *problem.Problem, g *goal.Result) {
	if g.Method == goal.Fuzzy {
		j.Key("alpha").Number(g.Alpha)
	}
	if g.Payoff != nil {
		criterion := func(k int) string { return g.Criteria[k].Name }
		j.Key("payoff").Named(len(g.Payoff), criterion, func(k int) { j.numbers(criterion, g.Payoff[k]) })
	}
	if g.Method == goal.Pareto {
		j.Key("front").List(len(g.Front), func(k int) { j.point(p, g.Front[k]) })
		j.Key("complete").Bool(g.Complete)
	}
}

func (j *JSON) point(p *problem.Problem, point goal.Point) {
	j.Object(func() {
		j.Key("objectives").Named(len(p.Objectives), objectiveNames(p), func(k int) { j.Number(solve.Value(p, p.Objectives[k], point.X)) })
		j.Key("variables").numbers(p.ColumnName, point.X)
		j.Key("status").Text(string(point.Status))
	})
}

// Diagnostics writes a list of diagnostics.
func (j *JSON) Diagnostics(diagnostics lang.Diagnostics) {
	j.List(len(diagnostics), func(k int) { j.diagnostic(*diagnostics[k]) })
}

func (j *JSON) diagnostic(d lang.Diagnostic) {
	j.Object(func() {
		j.Key("severity").Text(d.Severity.String())
		if file, line, column := d.Span.Position(); line > 0 {
			j.Key("file").Text(file)
			j.Key("line").Int(line)
			j.Key("column").Int(column)
		} else {
			j.Key("file").Null()
			j.Key("line").Null()
			j.Key("column").Null()
		}
		j.Key("message").Text(d.Message)
		if len(d.Notes) > 0 {
			j.Key("notes").List(len(d.Notes), func(k int) {
				j.diagnostic(lang.Diagnostic{Span: d.Notes[k].Span, Severity: lang.Info, Message: d.Notes[k].Message})
			})
		}
	})
}
