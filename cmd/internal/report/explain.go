package report

import (
	"fmt"
	"io"
	"math"
	"strings"

	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/lang"
	"github.com/amlet-lang/amlet/solve"
	"github.com/amlet-lang/amlet/solve/interp"
	"github.com/amlet-lang/amlet/solve/interp/sheet"
)

const (
	// mostTerms is how many terms of a constraint are spelled out.
	mostTerms = 6
	// mostBytes is how much of a nonlinear expression is.
	mostBytes = 80
)

// writeExplanation says why a solve has no optimum, if that is known.
func writeExplanation(w io.Writer, s *interp.Solve) {
	for _, t := range explanationTables(s) {
		WriteTable(w, t, 2*mostRows)
	}
}

func explanationTables(s *interp.Solve) []sheet.Table {
	var tables []sheet.Table
	if s.Conflict != nil {
		tables = append(tables, conflictTable(s))
	}
	if len(s.Runaway) > 0 {
		t := sheet.Table{Name: "Nothing stops these variables from moving together at these rates:"}
		for _, r := range s.Runaway {
			t.Rows = append(t.Rows, append(row(s.Problem.ColumnName(r.Column), r.Rate), place(s.ColumnSource(r.Column))))
		}
		tables = append(tables, t)
	}
	return tables
}

func conflictTable(s *interp.Solve) sheet.Table {
	c, p := s.Conflict, s.Problem
	t := sheet.Table{Name: "These cannot all hold (a smaller conflict may exist):"}
	if c.Violations != nil {
		t.Name = "These constraints stay violated at the best point found:"
	} else if c.Irreducible {
		t.Name = "These cannot all hold, but without any one of them the rest can:"
	}
	add := func(name, text string, source lang.Span) {
		t.Rows = append(t.Rows, []sheet.Cell{sheet.Text(name), place(source), sheet.Text(text)})
	}
	for k, i := range c.Rows {
		text := constraintText(p, i)
		if c.Violations != nil {
			text += fmt.Sprintf(", off by %.3g", c.Violations[k])
		}
		add(p.RowName(i), text, s.RowSource(i))
	}
	bounds := func(columns []int, side, relation string, values []float64) {
		for _, j := range columns {
			text := p.ColumnName(j) + relation + Number(values[j])
			if p.Integer[j] {
				text += ", integer"
			}
			add(p.ColumnName(j)+side, text, s.ColumnSource(j))
		}
	}
	bounds(c.Lower, ".lb", " >= ", p.Lower)
	bounds(c.Upper, ".ub", " <= ", p.Upper)
	return t
}

// conflictNames lists a conflict's constraints, then its bounds as x.lb and x.ub.
func conflictNames(p *problem.Problem, c *solve.Conflict) []string {
	var names []string
	for _, i := range c.Rows {
		names = append(names, p.RowName(i))
	}
	for _, j := range c.Lower {
		names = append(names, p.ColumnName(j)+".lb")
	}
	for _, j := range c.Upper {
		names = append(names, p.ColumnName(j)+".ub")
	}
	return names
}

func place(at lang.Span) sheet.Cell {
	if file, line, _ := at.Position(); line > 0 {
		return sheet.Text(fmt.Sprintf("%s:%d", file, line))
	}
	return sheet.Cell{}
}

// constraintText spells out a row with its numbers.
func constraintText(p *problem.Problem, i int) string {
	index, value := p.Rows.Row(i)
	var terms []string
	for k, j := range index[:min(len(index), mostTerms)] {
		factor := Number(value[k]) + "*"
		if math.Abs(value[k]) == 1 {
			factor = strings.TrimSuffix(factor, "1*")
		}
		terms = append(terms, factor+p.ColumnName(int(j)))
	}
	if more := len(index) - len(terms); more > 0 {
		terms = append(terms, "("+Count(more, "more term")+")")
	}
	lower, upper := p.RowLower[i], p.RowUpper[i]
	if e := p.RowExpr(i); e != problem.Zero {
		if terms = append(terms, p.Format(e, mostBytes)); len(terms) == 1 && lower == 1 && upper == 1 && p.Graph.Node(e).Op.IsCondition() {
			return terms[0]
		}
	}
	body := "0"
	for k, term := range terms {
		if rest, negative := strings.CutPrefix(term, "-"); k == 0 {
			body = term
		} else if negative {
			body += " - " + rest
		} else {
			body += " + " + term
		}
	}
	switch {
	case lower == upper:
		return body + " = " + Number(lower)
	case math.IsInf(lower, -1):
		return body + " <= " + Number(upper)
	case math.IsInf(upper, 1):
		return body + " >= " + Number(lower)
	}
	return Number(lower) + " <= " + body + " <= " + Number(upper)
}

// writeSensitivity writes the duals, reduced costs and ranges, in full since they were asked for.
func writeSensitivity(w io.Writer, s *interp.Solve) {
	if s.Sensitivity != nil {
		WriteTable(w, variableTable(s), 0)
		WriteTable(w, constraintTable(s), 0)
	}
}
