package exchange

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/amlet-lang/amlet/compile/problem"
)

// portable is a linear problem in the form that every reader of MPS and LP
// files takes alike.
type portable struct {
	*problem.Problem
	objective     problem.Objective
	columns, rows []string
}

// makePortable gives p one objective, legal and distinct names, and whole
// bounds on its integers. Readers disagree on the sign of an objective's
// constant, or refuse it, so it becomes the cost of a last column that is fixed at 1.
func makePortable(p *problem.Problem, format string) (*portable, error) {
	for i := range p.NumRows() {
		if p.RowExpr(i) != problem.Zero {
			return nil, fmt.Errorf("%s holds linear problems only, and constraint %s is not linear; use NL", format, p.RowName(i))
		}
	}
	q := &portable{Problem: p.Clone()}
	if len(q.Objectives) > 0 {
		q.objective = q.Objectives[0]
	}
	if q.objective.Nonlinear != problem.Zero {
		return nil, errors.New(format + " holds linear problems only, and the objective is not linear; use NL")
	}
	taken := map[string]bool{}
	q.objective.Name = legalName(cmp.Or(q.objective.Name, "objective"), taken)
	for i := range p.NumRows() {
		q.rows = append(q.rows, legalName(p.RowName(i), taken))
	}
	clear(taken)
	for j := range p.NumColumns() {
		q.columns = append(q.columns, legalName(p.ColumnName(j), taken))
		if q.Integer[j] {
			q.Lower[j], q.Upper[j] = math.Ceil(q.Lower[j]-wholeSlack), math.Floor(q.Upper[j]+wholeSlack)
		}
	}
	if o := &q.objective; o.Constant != 0 || q.NumColumns() == 0 {
		j := q.AddColumn(1, 1, false)
		o.Index, o.Value, o.Constant = append(o.Index, int32(j)), append(o.Value, o.Constant), 0
		q.columns = append(q.columns, legalName("_constant", taken))
	}
	// Readers refuse crossed bounds, though they only make the problem infeasible.
	for j := range q.NumColumns() {
		if q.Lower[j] > q.Upper[j] {
			q.addRow(q.columns[j]+".upper", math.Inf(-1), q.Upper[j], []int32{int32(j)}, []float64{1})
			q.Upper[j] = math.Inf(1)
		}
	}
	q.splitRows(func(lower, upper float64) bool { return lower > upper })
	return q, nil
}

const (
	// wholeSlack is the rounding error forgiven in an integer column's bound.
	wholeSlack = 1e-9
	// maxNameLength leaves room for a suffix under the 100 characters that cbc takes.
	maxNameLength = 80
)

func (q *portable) addRow(name string, lower, upper float64, index []int32, value []float64) {
	q.AddRow(lower, upper, index, value, problem.Zero)
	// No legal name starts with a tilde, and the number sets these apart.
	q.rows = append(q.rows, "~"+strconv.Itoa(len(q.rows)+1)+"."+name)
}

// splitRows moves the upper bound of each chosen row to a copy of the row at the end.
func (q *portable) splitRows(chosen func(lower, upper float64) bool) {
	for i := range q.NumRows() {
		if chosen(q.RowLower[i], q.RowUpper[i]) {
			index, value := q.Rows.Row(i)
			q.addRow(q.rows[i], math.Inf(-1), q.RowUpper[i], index, value)
			q.RowUpper[i] = math.Inf(1)
		}
	}
}

// legalName turns x[a b,1] into x(a_b,1), and makes it differ from the names taken.
func legalName(name string, taken map[string]bool) string {
	name = strings.Map(func(c rune) rune {
		switch {
		case c == '[':
			return '('
		case c == ']':
			return ')'
		case c == '\'' || c == '"':
			return -1
		case c < 128 && (isLetter(byte(c)) || isDigit(byte(c)) || strings.ContainsRune("(),.", c)):
			return c
		}
		return '_'
	}, name)
	name = name[:min(len(name), maxNameLength)]
	if name == "" || !isLetter(name[0]) && name[0] != '_' || isLPWord(name) {
		name = "_" + name
	}
	for base, n := name, len(taken); taken[name]; n++ {
		name = base + "~" + strconv.Itoa(n)
	}
	taken[name] = true
	return name
}

func isLetter(c byte) bool { return 'a' <= c|0x20 && c|0x20 <= 'z' }
func isDigit(c byte) bool  { return '0' <= c && c <= '9' }

// negate returns the objective with the same best points and the opposite sense.
func negate(o problem.Objective) problem.Objective {
	o.Maximize, o.Constant, o.Value = !o.Maximize, 0-o.Constant, slices.Clone(o.Value)
	for k := range o.Value {
		o.Value[k] = -o.Value[k]
	}
	return o
}

// costs returns an objective's coefficients as a dense vector.
func costs(o problem.Objective, columns int) []float64 {
	dense := make([]float64, columns)
	for k, j := range o.Index {
		dense[j] += o.Value[k]
	}
	return dense
}
