// Package problem defines the flat optimization problem that the compiler
// builds and the solvers read: bounds, sparse rows, integer marks and an
// expression graph for whatever is not linear.
package problem

import (
	"math"
	"slices"
	"strconv"
)

// Problem asks for the best x with
//
//	RowLower[i] <= Rows.Row(i)·x + Nonlinear[i](x) <= RowUpper[i]
//	Lower[j] <= x[j] <= Upper[j], and x[j] whole where Integer[j].
//
// A missing bound is infinite. A logical constraint is a row with no linear
// part, whose expression is 1 where it holds, and whose bounds are both 1.
//
// Solvers never change a Problem, so goroutines may share one. To make a
// variant of it, change a [Problem.Clone].
type Problem struct {
	Lower, Upper []float64
	Integer      []bool
	// Start is the model's own starting point, with NaN where it gives no
	// value. It is nil if it gives none.
	Start []float64

	Rows               Matrix
	RowLower, RowUpper []float64
	// Nonlinear holds the nonlinear part of each row, [Zero] where there is
	// none. It may be shorter than the rows; see [Problem.RowExpr].
	Nonlinear []Expr

	// Objectives are in declared order. There may be none.
	Objectives []Objective

	// Graph holds the nodes of every Expr. It may be nil in a linear problem.
	Graph *Graph
	// Names may be nil; see [Problem.ColumnName] and [Problem.RowName].
	Names Names
}

// Objective is the function Constant + Value·x[Index] + Nonlinear(x).
type Objective struct {
	Name      string
	Maximize  bool
	Constant  float64
	Index     []int32
	Value     []float64
	Nonlinear Expr
}

// Names gives the user's names, such as "ship[Seattle,1]". It is an interface
// so that a large model need not spell them all out. Both methods return ""
// for an index that they do not know, and are safe for concurrent use.
type Names interface {
	Column(j int) string
	Row(i int) string
}

// NumColumns returns the number of variables.
func (p *Problem) NumColumns() int { return len(p.Lower) }

// NumRows returns the number of constraints.
func (p *Problem) NumRows() int { return len(p.RowLower) }

// RowExpr returns the nonlinear part of row i, or [Zero].
func (p *Problem) RowExpr(i int) Expr {
	if i < len(p.Nonlinear) {
		return p.Nonlinear[i]
	}
	return Zero
}

// IsCondition reports whether the operation gives a truth value, 1 or 0.
func (op Op) IsCondition() bool { return op >= OpLess }

// IsLinear reports whether every row and every objective is linear.
func (p *Problem) IsLinear() bool {
	return !slices.ContainsFunc(p.Nonlinear, func(e Expr) bool { return e != Zero }) &&
		!slices.ContainsFunc(p.Objectives, func(o Objective) bool { return o.Nonlinear != Zero })
}

// HasIntegers reports whether any variable must be whole.
func (p *Problem) HasIntegers() bool { return slices.Contains(p.Integer, true) }

// ColumnName returns the user's name for variable j, or one made from j.
func (p *Problem) ColumnName(j int) string {
	if p.Names != nil {
		if name := p.Names.Column(j); name != "" {
			return name
		}
	}
	return "_x" + strconv.Itoa(j+1)
}

// RowName returns the user's name for constraint i, or one made from i.
func (p *Problem) RowName(i int) string {
	if p.Names != nil {
		if name := p.Names.Row(i); name != "" {
			return name
		}
	}
	return "_c" + strconv.Itoa(i+1)
}

// AddColumn appends a variable that is in no row yet, and returns its index.
func (p *Problem) AddColumn(lower, upper float64, integer bool) int {
	p.Lower = append(p.Lower, lower)
	p.Upper = append(p.Upper, upper)
	p.Integer = append(p.Integer, integer)
	if p.Start != nil {
		p.Start = append(p.Start, math.NaN())
	}
	return len(p.Lower) - 1
}

// AddRow appends the constraint lower <= value·x[index] + nonlinear(x) <= upper,
// and returns its index. It copies index and value.
func (p *Problem) AddRow(lower, upper float64, index []int32, value []float64, nonlinear Expr) int {
	i := p.NumRows()
	p.Rows.Append(index, value)
	p.RowLower = append(p.RowLower, lower)
	p.RowUpper = append(p.RowUpper, upper)
	if nonlinear != Zero {
		p.Nonlinear = append(p.Nonlinear, make([]Expr, i-len(p.Nonlinear))...)
		p.Nonlinear = append(p.Nonlinear, nonlinear)
	}
	return i
}

// Clone returns a copy that can be changed and extended without touching p.
// Every Expr of p means the same in the copy.
func (p *Problem) Clone() *Problem {
	q := &Problem{
		Lower:      slices.Clone(p.Lower),
		Upper:      slices.Clone(p.Upper),
		Integer:    slices.Clone(p.Integer),
		Start:      slices.Clone(p.Start),
		Rows:       p.Rows.clone(),
		RowLower:   slices.Clone(p.RowLower),
		RowUpper:   slices.Clone(p.RowUpper),
		Nonlinear:  slices.Clone(p.Nonlinear),
		Objectives: slices.Clone(p.Objectives),
		Names:      p.Names,
	}
	for k, o := range q.Objectives {
		q.Objectives[k].Index, q.Objectives[k].Value = slices.Clone(o.Index), slices.Clone(o.Value)
	}
	if p.Graph != nil {
		q.Graph = p.Graph.clone()
	}
	return q
}
