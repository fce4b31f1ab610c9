package exchange

import (
	"math"

	"github.com/amlet-lang/amlet/compile/problem"
)

// nameList is the names that a file gives.
type nameList struct {
	columns, rows []string
}

func (n *nameList) Column(j int) string { return nameAt(n.columns, j) }
func (n *nameList) Row(i int) string    { return nameAt(n.rows, i) }

func nameAt(names []string, k int) string {
	if k < len(names) {
		return names[k]
	}
	return ""
}

// builder is a problem that is being read, with its columns found by name.
type builder struct {
	problem.Problem
	names    nameList
	columnOf map[string]int
}

// column returns the index of the named column, which is added as a
// non-negative one if it is new.
func (b *builder) column(name string) int {
	j, ok := b.columnOf[name]
	if !ok {
		if b.columnOf == nil {
			b.columnOf = map[string]int{}
		}
		j = b.AddColumn(0, math.Inf(1), false)
		b.columnOf[name] = j
		b.names.columns = append(b.names.columns, name)
	}
	return j
}

// makeSemicontinuous lets column j be zero as well as within its bounds, by
// way of a binary switch. It reports false if a bound is infinite.
func (b *builder) makeSemicontinuous(j int) bool {
	lower, upper, name := b.Lower[j], b.Upper[j], b.names.columns[j]
	if math.IsInf(lower, 0) || math.IsInf(upper, 0) {
		return false
	}
	if lower <= 0 && upper >= 0 {
		return true
	}
	on := b.AddColumn(0, 1, true)
	b.names.columns = append(b.names.columns, name+".on")
	pair := []int32{int32(j), int32(on)}
	b.AddRow(0, math.Inf(1), pair, []float64{1, -lower}, problem.Zero)
	b.AddRow(math.Inf(-1), 0, pair, []float64{1, -upper}, problem.Zero)
	b.names.rows = append(b.names.rows, name+".lower", name+".upper")
	b.Lower[j], b.Upper[j] = min(lower, 0), max(upper, 0)
	return true
}

func (b *builder) finish() *problem.Problem {
	p, names := b.Problem, b.names
	p.Names = &names
	return &p
}
