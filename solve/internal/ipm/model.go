package ipm

import (
	"math"
	"slices"

	"github.com/amlet-lang/amlet/compile/problem"
)

// model evaluates a problem's functions and derivatives. The derivatives are
// scaled, and are zero in fixed columns and idle rows.
type model struct {
	p    *problem.Problem
	tape *problem.Tape
	n, m int

	// The Jacobian, by rows. Each row has its linear entries first, in the
	// problem's order; curvedAt gives the place of each entry from the tape.
	rowStart []int
	index    []int32
	jacobian []float64
	curvedAt []int
	curved   []float64

	gradient                  []float64
	hessianRow, hessianColumn []int32
	hessian, weights          []float64

	fixed []bool // by column
	// rowScale is 0 for an idle row: one with no bound, or no free column.
	rowScale       []float64
	objectiveScale float64
}

func newModel(p *problem.Problem) model {
	md := model{p: p, n: p.NumColumns(), m: p.NumRows()}
	rows := make([]problem.Expr, md.m)
	copy(rows, p.Nonlinear)
	md.tape = problem.NewTape(p.Graph, p.Objectives[0].Nonlinear, rows)
	start, index := md.tape.JacobianPattern()
	md.rowStart = make([]int, md.m+1)
	place := slices.Repeat([]int{-1}, md.n)
	for i := range md.m {
		linear, _ := p.Rows.Row(i)
		for _, j := range linear {
			place[j], md.index = len(md.index), append(md.index, j)
		}
		for _, j := range index[start[i]:start[i+1]] {
			if place[j] < md.rowStart[i] {
				place[j], md.index = len(md.index), append(md.index, j)
			}
			md.curvedAt = append(md.curvedAt, place[j])
		}
		md.rowStart[i+1] = len(md.index)
	}
	md.hessianRow, md.hessianColumn = md.tape.HessianPattern()
	md.jacobian, md.curved = make([]float64, len(md.index)), make([]float64, len(index))
	md.gradient, md.hessian = make([]float64, md.n), make([]float64, len(md.hessianRow))
	md.fixed, md.rowScale, md.weights = make([]bool, md.n), make([]float64, md.m), make([]float64, md.m)
	return md
}

// row returns the entries of a row of the Jacobian.
func (md *model) row(i int) ([]int32, []float64) {
	from, to := md.rowStart[i], md.rowStart[i+1]
	return md.index[from:to], md.jacobian[from:to]
}

// values stores the rows' values at x and returns the objective's, all
// unscaled. It reports whether they are defined.
func (md *model) values(x, body []float64) (objective float64, defined bool) {
	o := &md.p.Objectives[0]
	objective = md.tape.Eval(x, body) + o.Constant + dot(o.Index, o.Value, x)
	total := objective
	for i := range body {
		index, value := md.p.Rows.Row(i)
		body[i] += dot(index, value, x)
		total += body[i]
	}
	return objective, total-total == 0
}

// differentiate finds the first derivatives at the point last evaluated, and
// reports whether they exist.
func (md *model) differentiate() bool {
	md.rawDerivatives()
	exist := true
	for j, v := range md.gradient {
		if md.fixed[j] {
			v = 0
		}
		md.gradient[j], exist = v*md.objectiveScale, exist && math.Abs(v) < enormous
	}
	for i, scale := range md.rowScale {
		index, value := md.row(i)
		for k, v := range value {
			if scale == 0 || md.fixed[index[k]] {
				v = 0
			}
			value[k], exist = v*scale, exist && math.Abs(v) < enormous
		}
	}
	return exist
}

// rawDerivatives sets the gradient and the Jacobian, with no scaling and nothing left out.
func (md *model) rawDerivatives() {
	o := &md.p.Objectives[0]
	clear(md.gradient)
	for k, j := range o.Index {
		md.gradient[j] = o.Value[k]
	}
	md.tape.Gradient(md.gradient)
	for i := range md.m {
		_, linear := md.p.Rows.Row(i)
		_, value := md.row(i)
		clear(value[copy(value, linear):])
	}
	md.tape.Jacobian(md.curved)
	for k, at := range md.curvedAt {
		md.jacobian[at] += md.curved[k]
	}
}

// curve finds the Hessian of weight*f + y·c at the point last evaluated. Entries
// that do not exist are left at 0, and it reports whether all do.
func (md *model) curve(weight float64, y []float64) (exist bool) {
	for i, v := range y {
		md.weights[i] = v * md.rowScale[i]
	}
	md.tape.Hessian(weight*md.objectiveScale, md.weights, md.hessian)
	exist = true
	for k, v := range md.hessian {
		if md.fixed[md.hessianRow[k]] || md.fixed[md.hessianColumn[k]] {
			md.hessian[k] = 0
		} else if !(math.Abs(v) < enormous) {
			md.hessian[k], exist = 0, false
		}
	}
	return exist
}

// rowUnit returns what a row's distance from a bound is relative to.
func (md *model) rowUnit(i int, bound float64) float64 {
	unit := 1.0
	if _, value := md.p.Rows.Row(i); md.p.RowExpr(i) == problem.Zero && len(value) > 0 {
		unit = min(1, maxNorm(value))
	}
	return max(unit, math.Abs(bound))
}

// miss returns by how much row i misses its bounds, in units of its tolerance.
func (md *model) miss(i int, x, body []float64) float64 {
	nearest := min(max(body[i], md.p.RowLower[i]), md.p.RowUpper[i])
	if nearest == body[i] {
		return 0
	}
	index, value := md.p.Rows.Row(i)
	largest := 0.0
	for k, j := range index {
		largest = max(largest, math.Abs(value[k]*x[j]))
	}
	miss := math.Abs(body[i] - nearest)
	tolerance := feasibility * md.rowUnit(i, nearest)
	if e := md.p.RowExpr(i); e != problem.Zero && miss > strictShare*tolerance {
		if n := md.p.Graph.Node(e); n.Op == problem.OpSum {
			for k, a := range n.Args {
				largest = max(largest, math.Abs(n.Coef[k]*md.tape.Value(a)))
			}
		}
	}
	return miss / (tolerance + termNoise*largest)
}
