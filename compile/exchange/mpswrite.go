package exchange

import (
	"bufio"
	"fmt"
	"io"
	"math"

	"github.com/amlet-lang/amlet/compile/problem"
)

// negatedMark is the comment by which ReadMPS knows a maximization that WriteMPS negated.
const negatedMark = "* The model maximizes: the objective below is its negative."

// WriteMPS writes a linear problem in free MPS format, with its columns and
// rows first and in order.
//
// The format has no sense that every solver honours: cbc ignores OBJSENSE and
// glpsol refuses it. So an objective to maximize is negated, under a comment
// that says so and lets [ReadMPS] restore it. An objective's constant is the
// cost of an extra column that is fixed at 1.
func WriteMPS(w io.Writer, p *problem.Problem) error {
	q, err := makePortable(p, "MPS")
	if err != nil {
		return err
	}
	out := bufio.NewWriter(w)
	if q.objective.Maximize {
		q.objective = negate(q.objective)
		fmt.Fprintln(out, negatedMark)
	}
	fmt.Fprintf(out, "NAME amlet FREE\nROWS\n N %s\n", q.objective.Name)
	var rhs, ranges []string
	for i, name := range q.rows {
		kind, side := 'G', max(q.RowLower[i], -infinity)
		switch lower, upper := q.RowLower[i], q.RowUpper[i]; {
		case lower == upper:
			kind = 'E'
		case math.IsInf(upper, 1):
		case math.IsInf(lower, -1):
			kind, side = 'L', upper
		default:
			// The far side is a sum, which is rounded least from the smaller side.
			if math.Abs(upper) < math.Abs(lower) {
				kind, side = 'L', upper
			}
			ranges = append(ranges, " RANGE "+name+" "+number(upper-lower))
		}
		fmt.Fprintf(out, " %c %s\n", kind, name)
		if side != 0 {
			rhs = append(rhs, " RHS "+name+" "+number(side))
		}
	}
	writeMPSColumns(out, q)
	fmt.Fprintln(out, "RHS")
	writeLines(out, "", rhs)
	writeLines(out, "RANGES\n", ranges)
	writeLines(out, "BOUNDS\n", mpsBounds(q))
	fmt.Fprintln(out, "ENDATA")
	return out.Flush()
}

// writeLines writes a heading and its lines, if there are any.
func writeLines(out io.Writer, heading string, lines []string) {
	if len(lines) > 0 {
		fmt.Fprint(out, heading)
	}
	for _, line := range lines {
		fmt.Fprintln(out, line)
	}
}

func writeMPSColumns(out io.Writer, q *portable) {
	fmt.Fprintln(out, "COLUMNS")
	byColumn, cost := q.Rows.Transpose(q.NumColumns()), costs(q.objective, q.NumColumns())
	for j, name := range q.columns {
		if q.Integer[j] && (j == 0 || !q.Integer[j-1]) {
			fmt.Fprintln(out, " MARKER 'MARKER' 'INTORG'")
		}
		index, value := byColumn.Row(j)
		if cost[j] != 0 || len(index) == 0 {
			fmt.Fprintln(out, "", name, q.objective.Name, number(cost[j]))
		}
		for k, i := range index {
			fmt.Fprintln(out, "", name, q.rows[i], number(value[k]))
		}
		if q.Integer[j] && (j == len(q.columns)-1 || !q.Integer[j+1]) {
			fmt.Fprintln(out, " MARKER 'MARKER' 'INTEND'")
		}
	}
}

// mpsBounds states every bound on whose default readers disagree.
func mpsBounds(q *portable) []string {
	var lines []string
	for j, name := range q.columns {
		add := func(kind, value string) { lines = append(lines, " "+kind+" BOUND "+name+value) }
		lower, upper := q.Lower[j], q.Upper[j]
		switch {
		case lower == upper:
			add("FX", " "+number(lower))
			continue
		case math.IsInf(lower, -1) && math.IsInf(upper, 1):
			add("FR", "")
			continue
		case math.IsInf(lower, -1):
			add("MI", "")
		case lower != 0:
			add("LO", " "+number(lower))
		}
		if !math.IsInf(upper, 1) {
			add("UP", " "+number(upper))
		} else if q.Integer[j] {
			add("PL", "")
		}
	}
	return lines
}
