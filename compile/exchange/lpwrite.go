package exchange

import (
	"bufio"
	"fmt"
	"io"
	"math"

	"github.com/amlet-lang/amlet/compile/problem"
)

// lpLineWidth is where a long row is continued on the next line.
const lpLineWidth = 78

// WriteLP writes a linear problem in CPLEX LP format, with its columns and rows
// first and in order. A row with two bounds becomes two rows. An objective's
// constant is the cost of an extra column that is fixed at 1.
func WriteLP(w io.Writer, p *problem.Problem) error {
	q, err := makePortable(p, "LP")
	if err != nil {
		return err
	}
	q.splitRows(func(lower, upper float64) bool {
		return lower < upper && !math.IsInf(lower, -1) && !math.IsInf(upper, 1)
	})
	if q.NumRows() == 0 {
		q.addRow("none", 0, math.Inf(1), nil, nil) // glpsol wants a constraint
	}
	out := bufio.NewWriter(w)
	if q.objective.Maximize {
		fmt.Fprintln(out, "Maximize")
	} else {
		fmt.Fprintln(out, "Minimize")
	}
	// Readers number the columns as they meet them, so the objective names them all.
	all := make([]int32, q.NumColumns())
	for j := range all {
		all[j] = int32(j)
	}
	writeLPTerms(out, q, q.objective.Name, all, costs(q.objective, len(all)))
	fmt.Fprintln(out, "\nSubject To")
	for i, name := range q.rows {
		index, value := q.Rows.Row(i)
		if len(index) == 0 {
			index, value = []int32{0}, []float64{0}
		}
		writeLPTerms(out, q, name, index, value)
		switch lower, upper := q.RowLower[i], q.RowUpper[i]; {
		case lower == upper:
			fmt.Fprintln(out, " =", number(lower))
		case math.IsInf(upper, 1):
			fmt.Fprintln(out, " >=", number(max(lower, -infinity)))
		default:
			fmt.Fprintln(out, " <=", number(upper))
		}
	}
	var bounds, integers []string
	for j, name := range q.columns {
		if line := lpBound(name, q.Lower[j], q.Upper[j]); line != "" {
			bounds = append(bounds, " "+line)
		}
		if q.Integer[j] {
			integers = append(integers, " "+name)
		}
	}
	writeLines(out, "Bounds\n", bounds)
	writeLines(out, "Generals\n", integers)
	fmt.Fprintln(out, "End")
	return out.Flush()
}

func writeLPTerms(out io.Writer, q *portable, name string, index []int32, value []float64) {
	fmt.Fprint(out, " ", name, ":")
	width := len(name) + 2
	for k, j := range index {
		term := " + "
		if value[k] < 0 {
			term = " - "
		}
		if size := math.Abs(value[k]); size != 1 {
			term += number(size) + " "
		}
		term += q.columns[j]
		if width += len(term); width > lpLineWidth && k > 0 {
			fmt.Fprint(out, "\n  ")
			width = 2 + len(term)
		}
		fmt.Fprint(out, term)
	}
}

func lpBound(name string, lower, upper float64) string {
	switch noLower, noUpper := math.IsInf(lower, -1), math.IsInf(upper, 1); {
	case lower == upper:
		return name + " = " + number(lower)
	case noLower && noUpper:
		return name + " free"
	case noLower:
		return "-inf <= " + name + " <= " + number(upper)
	case !noUpper:
		return number(lower) + " <= " + name + " <= " + number(upper)
	case lower != 0:
		return name + " >= " + number(lower)
	}
	return ""
}
