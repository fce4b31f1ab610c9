package exchange

import (
	"cmp"
	"slices"

	"github.com/amlet-lang/amlet/compile/problem"
)

// use says which nonlinear parts reach a node or a column.
type use uint8

const (
	inRows use = 1 << iota
	inObjective
	inBoth = inRows | inObjective
)

// rank is the place of a use in the order that NL prescribes.
func (u use) rank() int { return [...]int{inBoth: 0, inRows: 1, inObjective: 2, 0: 3}[u] }

// The kinds of column, in the order of NL. Nonlinear columns are never binary.
const (
	continuous = iota
	binary
	integer
)

// nlOrder is the order in which an NL file lists rows and columns: the
// nonlinear ones first. See Gay, "Writing .nl Files".
type nlOrder struct {
	objective     problem.Objective
	rows, columns []int // in the order of the file
	position      []int // of each column in that order
	nonlinearRows int
	count         [4][3]int // of columns, by the rank of their use and their kind
	nodeUse       []use
}

func orderNL(p *problem.Problem) *nlOrder {
	o := &nlOrder{position: make([]int, p.NumColumns())}
	if len(p.Objectives) > 0 {
		o.objective = p.Objectives[0]
	}
	var linear []int
	for i := range p.NumRows() {
		if p.RowExpr(i) == problem.Zero {
			linear = append(linear, i)
		} else {
			o.rows = append(o.rows, i)
		}
	}
	o.nonlinearRows, o.rows = len(o.rows), append(o.rows, linear...)

	columnUse := make([]use, p.NumColumns())
	if p.Graph != nil {
		o.nodeUse = make([]use, p.Graph.Len())
		for _, e := range p.Nonlinear {
			o.nodeUse[e] |= inRows
		}
		o.nodeUse[o.objective.Nonlinear] |= inObjective
		for e, u := range slices.Backward(o.nodeUse) {
			n := p.Graph.Node(problem.Expr(e))
			if n.Op == problem.OpVar {
				columnUse[n.Column] |= u
			}
			for _, arg := range n.Args {
				o.nodeUse[arg] |= u
			}
		}
	}
	key := make([]int, p.NumColumns())
	for j, u := range columnUse {
		kind := continuous
		if p.Integer[j] {
			if kind = integer; u == 0 && p.Lower[j] == 0 && p.Upper[j] == 1 {
				kind = binary
			}
		}
		o.count[u.rank()][kind]++
		key[j], o.columns = 3*u.rank()+kind, append(o.columns, j)
	}
	slices.SortStableFunc(o.columns, func(a, b int) int { return cmp.Compare(key[a], key[b]) })
	for at, j := range o.columns {
		o.position[j] = at
	}
	return o
}

// columnsWith counts the columns that have exactly this use.
func (o *nlOrder) columnsWith(u use) int {
	return o.count[u.rank()][continuous] + o.count[u.rank()][integer]
}
