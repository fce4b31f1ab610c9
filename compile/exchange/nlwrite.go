package exchange

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"maps"
	"math"
	"slices"

	"github.com/amlet-lang/amlet/compile/problem"
)

// WriteNL writes a problem in the text form of AMPL's NL format. The format
// orders rows and columns in its own way; [ReadSOL] undoes that. Expressions
// that are used more than once become defined variables. It is an error if the
// problem calls a function, such as erf, that NL cannot state.
func WriteNL(w io.Writer, p *problem.Problem) error {
	nl := &nlWriter{out: bufio.NewWriter(w), p: p, nlOrder: orderNL(p), defined: map[problem.Expr]int{}}
	shared := nl.sharedNodes()
	jacobian := make([][]nlEntry, p.NumRows())
	for at, i := range nl.rows {
		index, value := p.Rows.Row(i)
		jacobian[at] = nl.entries(index, value, p.RowExpr(i))
	}
	gradient := nl.entries(nl.objective.Index, nl.objective.Value, nl.objective.Nonlinear)

	nl.header(jacobian, len(gradient), shared)
	for k, e := range shared {
		fmt.Fprintf(nl.out, "V%d 0 0\n", p.NumColumns()+k)
		nl.expr(e)
		nl.defined[e] = p.NumColumns() + k
	}
	for at, i := range nl.rows {
		fmt.Fprintf(nl.out, "C%d\n", at)
		nl.expr(p.RowExpr(i))
	}
	nl.objectiveSegment()
	nl.startSegment()
	nl.boundSegment("r", nl.rows, p.RowLower, p.RowUpper)
	nl.boundSegment("b", nl.columns, p.Lower, p.Upper)
	nl.columnCounts(jacobian)
	for at, entries := range jacobian {
		nl.linearSegment('J', at, entries)
	}
	nl.linearSegment('G', 0, gradient)
	return cmp.Or(nl.err, nl.out.Flush())
}

type nlWriter struct {
	*nlOrder
	out     *bufio.Writer
	p       *problem.Problem
	defined map[problem.Expr]int // the variable number of each shared node written so far
	err     error
}

// nlEntry is a linear coefficient, at a column's position in the file.
type nlEntry struct {
	position int
	value    float64
}

// entries lists a function's linear coefficients, with a zero for each column
// that only its nonlinear part holds.
func (nl *nlWriter) entries(index []int32, value []float64, nonlinear problem.Expr) []nlEntry {
	coefficient := map[int]float64{}
	seen := map[problem.Expr]bool{problem.Zero: true}
	for todo := []problem.Expr{nonlinear}; len(todo) > 0; {
		e := todo[len(todo)-1]
		if todo = todo[:len(todo)-1]; seen[e] {
			continue
		}
		seen[e] = true
		n := nl.p.Graph.Node(e)
		if todo = append(todo, n.Args...); n.Op == problem.OpVar {
			coefficient[nl.position[n.Column]] = 0
		}
	}
	for k, j := range index {
		coefficient[nl.position[j]] += value[k]
	}
	var entries []nlEntry
	for _, position := range slices.Sorted(maps.Keys(coefficient)) {
		entries = append(entries, nlEntry{position, coefficient[position]})
	}
	return entries
}

func (nl *nlWriter) header(jacobian [][]nlEntry, gradient int, shared []problem.Expr) {
	p := nl.p
	ranges, equations, nonzeros, nonlinearObjectives := 0, 0, 0, 0
	for i, lower := range p.RowLower {
		nonzeros += len(jacobian[i])
		if upper := p.RowUpper[i]; lower == upper {
			equations++
		} else if !math.IsInf(lower, 0) && !math.IsInf(upper, 0) {
			ranges++
		}
	}
	if nl.objective.Nonlinear != problem.Zero {
		nonlinearObjectives = 1
	}
	both := nl.columnsWith(inBoth)
	rows, objective := both+nl.columnsWith(inRows), both
	if only := nl.columnsWith(inObjective); only > 0 {
		objective = rows + only
	}
	var common [3]int
	for _, e := range shared {
		common[nl.nodeUse[e].rank()]++
	}
	line := func(meaning string, counts ...int) {
		for _, n := range counts {
			fmt.Fprint(nl.out, " ", n)
		}
		fmt.Fprintln(nl.out, "\t#", meaning)
	}
	fmt.Fprintln(nl.out, "g3 1 1 0\t# written by amlet")
	line("variables, constraints, objectives, ranges, equations", p.NumColumns(), p.NumRows(), 1, ranges, equations)
	line("nonlinear constraints and objectives", nl.nonlinearRows, nonlinearObjectives)
	line("network constraints", 0, 0)
	line("variables that are nonlinear in constraints, objectives, both", rows, objective, both)
	line("network variables, functions, arithmetic, flags", 0, 0, 0, 1)
	line("binary, integer, and nonlinear integer variables", nl.count[3][binary], nl.count[3][integer],
		nl.count[0][integer], nl.count[1][integer], nl.count[2][integer])
	line("non-zeros in the Jacobian and the gradient", nonzeros, gradient)
	line("longest names", 0, 0)
	line("defined variables", common[0], common[1], common[2], 0, 0)
}

func (nl *nlWriter) objectiveSegment() {
	o, sense := nl.objective, 0
	if o.Maximize {
		sense = 1
	}
	fmt.Fprintln(nl.out, "O0", sense)
	if o.Nonlinear != problem.Zero {
		nl.op(opPlus)
		nl.expr(o.Nonlinear)
	}
	nl.constant(o.Constant)
}

func (nl *nlWriter) startSegment() {
	var lines []string
	for j, v := range nl.p.Start {
		if !math.IsNaN(v) {
			lines = append(lines, fmt.Sprint(nl.position[j], " ", number(v)))
		}
	}
	writeLines(nl.out, fmt.Sprintf("x%d\n", len(lines)), lines)
}

func (nl *nlWriter) boundSegment(letter string, order []int, lowers, uppers []float64) {
	var lines []string
	for _, k := range order {
		line := "3"
		switch lower, upper := lowers[k], uppers[k]; {
		case lower == upper:
			line = "4 " + number(lower)
		case !math.IsInf(lower, 0) && !math.IsInf(upper, 0):
			line = "0 " + number(lower) + " " + number(upper)
		case !math.IsInf(upper, 0):
			line = "1 " + number(upper)
		case !math.IsInf(lower, 0):
			line = "2 " + number(lower)
		}
		lines = append(lines, line)
	}
	writeLines(nl.out, letter+"\n", lines)
}

// columnCounts writes how many Jacobian entries come before each column but the first.
func (nl *nlWriter) columnCounts(jacobian [][]nlEntry) {
	if len(nl.columns) == 0 {
		return
	}
	counts := make([]int, len(nl.columns))
	for _, entries := range jacobian {
		for _, entry := range entries {
			counts[entry.position]++
		}
	}
	fmt.Fprintf(nl.out, "k%d\n", len(counts)-1)
	total := 0
	for _, n := range counts[:len(counts)-1] {
		total += n
		fmt.Fprintln(nl.out, total)
	}
}

func (nl *nlWriter) linearSegment(letter rune, at int, entries []nlEntry) {
	if len(entries) > 0 {
		fmt.Fprintf(nl.out, "%c%d %d\n", letter, at, len(entries))
	}
	for _, entry := range entries {
		fmt.Fprintln(nl.out, entry.position, number(entry.value))
	}
}
