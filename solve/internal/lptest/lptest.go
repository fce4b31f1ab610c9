// Package lptest makes random linear programs and checks certificates, for the
// tests of the engines. It shares no code with them.
package lptest

import (
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/amlet-lang/amlet/compile/problem"
)

const tolerance = 1e-6

// Random returns a degenerate LP with small whole coefficients, n columns, m
// rows and every kind of bound. Most are feasible, and some unbounded.
func Random(r *rand.Rand, n, m int) *problem.Problem {
	p := &problem.Problem{Objectives: []problem.Objective{{Constant: float64(r.IntN(5))}}}
	o := &p.Objectives[0]
	point, open := make([]float64, n), r.Float64()
	for j := range point {
		point[j] = float64(r.IntN(7) - 2)
		lower, upper := Around(r, point[j], open)
		p.AddColumn(lower, upper, false)
		if c := r.IntN(9) - 4; c != 0 {
			o.Index, o.Value = append(o.Index, int32(j)), append(o.Value, float64(c))
		}
	}
	width := 1 + r.IntN(6)
	for range m {
		index, value := RandomRow(r, n, width)
		activity := dot(index, value, point)
		if r.IntN(3*m) == 0 {
			activity += float64(r.IntN(21) - 10)
		}
		lower, upper := Around(r, activity, 0.8)
		p.AddRow(lower, upper, index, value, problem.Zero)
	}
	return p
}

// Around returns bounds that hold x, of which one is missing with the chance open.
func Around(r *rand.Rand, x, open float64) (lower, upper float64) {
	lower, upper = x-float64(r.IntN(2)*r.IntN(4)), x+float64(r.IntN(2)*r.IntN(4))
	if r.Float64() < open {
		side := r.IntN(9)
		if side <= 4 {
			upper = math.Inf(1)
		}
		if side >= 4 {
			lower = math.Inf(-1)
		}
	}
	return lower, upper
}

// RandomRow returns up to width+1 entries among n columns.
func RandomRow(r *rand.Rand, n, width int) (index []int32, value []float64) {
	for _, j := range r.Perm(n)[:min(n, 1+r.IntN(width+1))] {
		index, value = append(index, int32(j)), append(value, float64((1+r.IntN(2)*r.IntN(5))*(1-2*r.IntN(2))))
	}
	return index, value
}

// Rescale multiplies the rows and the continuous columns of p by powers of ten
// of up to the given number of digits. The optimal value stays the same.
func Rescale(r *rand.Rand, p *problem.Problem, digits int) {
	factor := func() float64 { return math.Pow10(r.IntN(2*digits+1) - digits) }
	scale := make([]float64, p.NumColumns())
	for j := range scale {
		if scale[j] = 1; !p.Integer[j] {
			scale[j] = factor()
		}
		p.Lower[j] /= scale[j]
		p.Upper[j] /= scale[j]
	}
	for k, j := range p.Objectives[0].Index {
		p.Objectives[0].Value[k] *= scale[j]
	}
	for i := range p.NumRows() {
		f := factor()
		index, value := p.Rows.Row(i)
		for k, j := range index {
			value[k] *= f * scale[j]
		}
		p.RowLower[i] *= f
		p.RowUpper[i] *= f
	}
}

func dot(index []int32, value, x []float64) (sum float64) {
	for k, j := range index {
		sum += value[k] * x[j]
	}
	return sum
}

// Value returns the objective of p at x.
func Value(p *problem.Problem, x []float64) float64 {
	o := p.Objectives[0]
	return o.Constant + dot(o.Index, o.Value, x)
}

// Near reports whether two numbers agree to six digits.
func Near(a, b float64) bool {
	return a == b || math.Abs(a-b) <= tolerance*max(1, min(math.Abs(a), math.Abs(b)))
}

func within(x, lower, upper float64) bool {
	return (x >= lower || Near(x, lower)) && (x <= upper || Near(x, upper))
}

// Feasible checks that x meets the bounds and the rows of p.
func Feasible(p *problem.Problem, x []float64) error {
	for j := range p.NumColumns() {
		if !within(x[j], p.Lower[j], p.Upper[j]) {
			return fmt.Errorf("column %d is %g, outside [%g, %g]", j, x[j], p.Lower[j], p.Upper[j])
		}
	}
	for i := range p.NumRows() {
		index, value := p.Rows.Row(i)
		if a := dot(index, value, x); !within(a, p.RowLower[i], p.RowUpper[i]) {
			return fmt.Errorf("row %d is %g, outside [%g, %g]", i, a, p.RowLower[i], p.RowUpper[i])
		}
	}
	return nil
}

// lagrangian returns the least value within the bounds of cost·x - y·(A·x - r),
// and the reduced costs.
func lagrangian(p *problem.Problem, o problem.Objective, y []float64) (bound float64, d []float64) {
	add := func(t, size, lower, upper float64) {
		end := lower
		if t < 0 {
			end = upper
		}
		if !math.IsInf(end, 0) || math.Abs(t) > tolerance*size {
			bound += t * end
		}
	}
	d, size := make([]float64, p.NumColumns()), make([]float64, p.NumColumns())
	for k, j := range o.Index {
		d[j] = o.Value[k]
	}
	for i := range p.NumRows() {
		add(y[i], 1, p.RowLower[i], p.RowUpper[i])
		index, value := p.Rows.Row(i)
		for k, j := range index {
			d[j] -= y[i] * value[k]
			size[j] += math.Abs(y[i] * value[k])
		}
	}
	for j := range d {
		add(d[j], max(1, size[j]*1e-3), p.Lower[j], p.Upper[j])
	}
	return bound + o.Constant, d
}

// DualBound returns the bound on the objective that the duals y prove.
func DualBound(p *problem.Problem, y []float64) float64 {
	bound, _ := lagrangian(p, p.Objectives[0], y)
	return bound
}

// Optimal checks that x is feasible, that the duals y prove it optimal, and
// that d holds their reduced costs.
func Optimal(p *problem.Problem, x, y, d []float64) error {
	bound, want := lagrangian(p, p.Objectives[0], y)
	if value := Value(p, x); !Near(value, bound) {
		return fmt.Errorf("the objective is %.10g, but the duals prove %.10g", value, bound)
	}
	for j := range want {
		if !Near(d[j], want[j]) {
			return fmt.Errorf("reduced cost %d is %g, not %g", j, d[j], want[j])
		}
	}
	return Feasible(p, x)
}

// Infeasible checks that the multipliers y prove that p has no point.
func Infeasible(p *problem.Problem, y []float64) error {
	if margin, _ := lagrangian(p, problem.Objective{}, y); !(margin > 0) {
		return fmt.Errorf("the Farkas multipliers have the margin %g", margin)
	}
	return nil
}

// Unbounded checks that x is feasible and that ray improves it without end.
func Unbounded(p *problem.Problem, x, ray []float64) error {
	o := p.Objectives[0]
	slope := dot(o.Index, o.Value, ray)
	if !(slope < 0) {
		return fmt.Errorf("the ray has the slope %g", slope)
	}
	far := make([]float64, len(x))
	for j := range far {
		far[j] = x[j] - 1e3*ray[j]/slope
	}
	if err := Feasible(p, far); err != nil {
		return fmt.Errorf("along the ray: %w", err)
	}
	return Feasible(p, x)
}
