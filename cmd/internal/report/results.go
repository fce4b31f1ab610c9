package report

import (
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/amlet-lang/amlet/cmd/internal/picture"
	"github.com/amlet-lang/amlet/cmd/internal/run"
	"github.com/amlet-lang/amlet/solve"
	"github.com/amlet-lang/amlet/solve/goal"
	"github.com/amlet-lang/amlet/solve/interp"
	"github.com/amlet-lang/amlet/solve/interp/sheet"
)

// Results returns the document of a run. Its JSON and its summary hold every
// solve; its tables and pictures are those of the last one.
func Results(title string, o *run.Outcome, output string) *Document {
	d := &Document{Title: title, Output: output, JSON: func(w io.Writer) error { return WriteJSON(w, o, output) }}
	for _, s := range o.Solves {
		d.Summary = append(d.Summary, Status(s))
	}
	s := o.Last()
	if s == nil {
		d.Flat.Header = flatHeader()
		return d
	}
	d.Summary = append(d.Summary, Describe(s.Problem), effort(s))
	d.Tables = explanationTables(s)
	if s.Goal != nil {
		d.Tables = append(d.Tables, methodTables(s.Goal)...)
	}
	if isFront(s) {
		d.Flat, d.Plans, d.Panels = frontTable(s, true), plans(s), FrontPanels(s.Goal)
		d.Tables = append(d.Tables, frontTable(s, false), planTable(s))
		return d
	}
	d.Flat = flatTable(s)
	if s.X != nil {
		d.Tables = append(d.Tables, objectiveTable(s), variableTable(s), constraintTable(s))
	}
	return d
}

func isFront(s *interp.Solve) bool { return s.Goal != nil && s.Goal.Method == goal.Pareto }

func flatHeader() []string { return []string{"kind", "name", "value", "dual"} }

// flatTable lists a solve's status, objectives, variables and constraints, one a row.
func flatTable(s *interp.Solve) sheet.Table {
	t, p := sheet.Table{Header: flatHeader()}, s.Problem
	add := func(kind, name string, value, dual float64) {
		t.Rows = append(t.Rows, slices.Concat(row(kind), row(name, value, dual)))
	}
	add("status", string(s.Status), s.Objective, math.NaN())
	for k, v := range s.Objectives {
		add("objective", p.Objectives[k].Name, v, math.NaN())
	}
	for j, v := range s.X {
		add("variable", p.ColumnName(j), v, at(s.ReducedCosts, j))
	}
	for i, v := range activities(s) {
		add("constraint", p.RowName(i), v, at(s.Duals, i))
	}
	return t
}

// activities returns the value of each constraint's body, or nil without a point.
func activities(s *interp.Solve) []float64 {
	if s.X == nil {
		return nil
	}
	return solve.Activities(s.Problem, s.X)
}

func objectiveTable(s *interp.Solve) sheet.Table {
	t := sheet.Table{Name: "Objectives", Header: []string{"objective", "value"}}
	for k, v := range s.Objectives {
		t.Rows = append(t.Rows, row(s.Problem.Objectives[k].Name, v))
	}
	return t
}

func variableTable(s *interp.Solve) sheet.Table {
	t, p := sheet.Table{Name: "Variables", Header: []string{"variable", "value", "lower", "upper", "reduced cost"}}, s.Problem
	for j, v := range s.X {
		t.Rows = append(t.Rows, row(p.ColumnName(j), v, p.Lower[j], p.Upper[j], at(s.ReducedCosts, j)))
	}
	if s.Sensitivity != nil {
		addRanges(&t, "cost", s.Sensitivity.Cost)
	}
	return t
}

func constraintTable(s *interp.Solve) sheet.Table {
	t, p := sheet.Table{Name: "Constraints", Header: []string{"constraint", "value", "lower", "upper", "dual"}}, s.Problem
	for i, v := range activities(s) {
		t.Rows = append(t.Rows, row(p.RowName(i), v, p.RowLower[i], p.RowUpper[i], at(s.Duals, i)))
	}
	if s.Sensitivity != nil {
		addRanges(&t, "bound", s.Sensitivity.Bound)
	}
	return t
}

func addRanges(t *sheet.Table, what string, ranges []solve.Range) {
	t.Header = append(t.Header, what+" from", what+" to")
	for k, r := range ranges {
		t.Rows[k] = append(t.Rows[k], sheet.Number(r.Low), sheet.Number(r.High))
	}
}

// frontTable has a row for each point: its criteria and, if asked, its variables.
func frontTable(s *interp.Solve, withVariables bool) sheet.Table {
	t := sheet.Table{Name: "Front", Header: []string{"point", "status"}}
	for _, c := range s.Goal.Criteria {
		t.Header = append(t.Header, c.Name)
	}
	for j := 0; withVariables && j < s.Problem.NumColumns(); j++ {
		t.Header = append(t.Header, s.Problem.ColumnName(j))
	}
	for k, point := range s.Goal.Front {
		values := point.Values
		if withVariables {
			values = slices.Concat(values, point.X)
		}
		t.Rows = append(t.Rows, slices.Insert(row(string(point.Status), values...), 0, sheet.Number(float64(k+1))))
	}
	return t
}

// plans returns each point's criteria and non-zero variables.
func plans(s *interp.Solve) []sheet.Table {
	var tables []sheet.Table
	for k, point := range s.Goal.Front {
		t := sheet.Table{Name: fmt.Sprint("Point ", k+1), Header: []string{"name", "value"}}
		for c, v := range point.Values {
			t.Rows = append(t.Rows, row(s.Goal.Criteria[c].Name, v))
		}
		for _, family := range nonzeroTables(s.Problem, point.X) {
			t.Rows = append(t.Rows, family.Rows...)
		}
		tables = append(tables, t)
	}
	return tables
}

// planTable lists the non-zero variables of all points in long form, which fits a sheet at any size.
func planTable(s *interp.Solve) sheet.Table {
	t := sheet.Table{Name: "Plans", Header: []string{"point", "variable", "value"}}
	for k, point := range s.Goal.Front {
		for _, family := range nonzeroTables(s.Problem, point.X) {
			for _, cells := range family.Rows {
				t.Rows = append(t.Rows, slices.Insert(cells, 0, sheet.Number(float64(k+1))))
			}
		}
	}
	return t
}

// AxisLabel names an objective with its sense.
func AxisLabel(name string, maximize bool) string {
	if maximize {
		return name + " (more is better)"
	}
	return name + " (less is better)"
}

// FrontPanels returns a panel for each pair of a front's criteria, with the
// earlier one upright. Each has one series, which has no name.
func FrontPanels(g *goal.Result) []picture.Panel {
	if len(g.Front) == 0 {
		return nil
	}
	label := func(c goal.Criterion) string { return AxisLabel(c.Name, c.Maximize) }
	var panels []picture.Panel
	for a, up := range g.Criteria {
		for b := a + 1; b < len(g.Criteria); b++ {
			var series picture.Series
			for _, point := range g.Front {
				series.X, series.Y = append(series.X, point.Values[b]), append(series.Y, point.Values[a])
			}
			panels = append(panels, picture.Panel{XLabel: label(g.Criteria[b]), YLabel: label(up), Series: []picture.Series{series}})
		}
	}
	return panels
}
