package problem_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/stdlib"
	"gonum.org/v1/gonum/diff/fd"
)

// lagrangian is a weighted sum of a tape's objective and rows.
type lagrangian struct {
	tape    *problem.Tape
	weights []float64
}

const objectiveWeight = 0.5

func (l lagrangian) value(x []float64) float64 {
	rows := make([]float64, len(l.weights))
	sum := objectiveWeight * l.tape.Eval(x, rows)
	for i, v := range rows {
		sum += l.weights[i] * v
	}
	return sum
}

func (l lagrangian) gradient(x []float64) []float64 {
	l.value(x)
	sum := make([]float64, len(x))
	l.tape.Gradient(sum)
	for j := range sum {
		sum[j] *= objectiveWeight
	}
	start, index := l.tape.JacobianPattern()
	values := make([]float64, len(index))
	l.tape.Jacobian(values)
	for i, w := range l.weights {
		for k := start[i]; k < start[i+1]; k++ {
			sum[index[k]] += w * values[k]
		}
	}
	return sum
}

func (l lagrangian) hessian(x []float64) (h [columns][columns]float64) {
	l.value(x)
	row, column := l.tape.HessianPattern()
	values := make([]float64, len(row))
	l.tape.Hessian(objectiveWeight, l.weights, values)
	for k, v := range values {
		h[row[k]][column[k]], h[column[k]][row[k]] = v, v
	}
	return h
}

// slope differences f along column j. It reports false where two steps disagree,
// as they do near a kink, a pole or the edge of a domain.
func slope(f func([]float64) float64, x []float64, j int) (float64, bool) {
	along := func(v float64) float64 { y := slices.Clone(x); y[j] = v; return f(y) }
	fine := fd.Derivative(along, x[j], &fd.Settings{Formula: fd.Central, Step: 1e-5})
	coarse := fd.Derivative(along, x[j], &fd.Settings{Formula: fd.Central, Step: 3e-5})
	return fine, math.Abs(f(x)) < 1e4 && near(fine, coarse, 1e-6)
}

func TestDerivativesAgreeWithFiniteDifferences(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	compared := 0
	for trial := range 1500 {
		g := problem.NewGraph()
		all := randomFormulas(rng, g, 9)
		last := len(all) - 1
		rows := []problem.Expr{all[last-1].expr, all[rng.IntN(last)].expr, problem.Zero}
		l, x := lagrangian{problem.NewTape(g, all[last].expr, rows), []float64{-1.3, 0.8, 2}}, randomPoint(rng)
		gradient, hessian := l.gradient(x), l.hessian(x)
		// What has no derivative says so by its size.
		differ := func(got, want float64) bool { return math.Abs(got) < 1e50 && !near(got, want, 1e-5) }
		for i := range columns {
			want, ok := slope(l.value, x, i)
			if !ok {
				continue
			}
			if differ(gradient[i], want) {
				t.Fatalf("trial %d: gradient[%d] = %g, want %g", trial, i, gradient[i], want)
			}
			for j := range columns {
				want, ok := slope(func(y []float64) float64 { return l.gradient(y)[i] }, x, j)
				if ok && differ(hessian[i][j], want) {
					t.Fatalf("trial %d: hessian[%d][%d] = %g, want %g", trial, i, j, hessian[i][j], want)
				}
				compared += int(number(ok && want != 0 && math.Abs(hessian[i][j]) < 1e50))
			}
		}
	}
	if compared < 1000 {
		t.Errorf("only %d second derivatives were compared", compared)
	}
}

func TestUndefinedBranchDoesNotLeak(t *testing.T) {
	g := problem.NewGraph()
	x := g.Var(0)
	log := g.Call(stdlib.Lookup("log", 1), x)
	e := g.If(g.And(g.Less(problem.Zero, x), g.Less(log, x)), g.Mul(log, log), g.Pow(x, g.Const(3)))
	l, at := lagrangian{problem.NewTape(g, problem.Zero, []problem.Expr{g.Mul(e, e)}), []float64{1}}, []float64{-1}
	if v, d, dd := l.value(at), l.gradient(at)[0], l.hessian(at)[0][0]; v != 1 || d != -6 || dd != 30 {
		t.Errorf("x^6 at -1: %g, %g, %g", v, d, dd)
	}
	if v := l.tape.Value(log); !math.IsNaN(v) {
		t.Errorf("log(-1) = %g", v)
	}
}

// chain returns a sum of terms that each couple two neighbours, times one more variable.
func chain(n int) (*problem.Graph, problem.Expr) {
	g := problem.NewGraph()
	terms := make([]problem.Expr, n-1)
	for j := range terms {
		terms[j] = g.Call(stdlib.Lookup("sin", 1), g.Mul(g.Var(j), g.Var(j+1)))
	}
	return g, g.Mul(g.Var(n), g.Sum(0, nil, terms))
}

// derivatives returns a function that takes every derivative of e, and the size of its Hessian.
func derivatives(g *problem.Graph, e problem.Expr, n int) (func(), int) {
	tape := problem.NewTape(g, e, []problem.Expr{e})
	row, _ := tape.HessianPattern()
	x, one := slices.Repeat([]float64{0.5}, n), []float64{1}
	value, gradient, hessian := []float64{0}, make([]float64, n), make([]float64, len(row))
	return func() {
		tape.Eval(x, value)
		tape.Gradient(gradient)
		tape.Jacobian(gradient)
		tape.Hessian(1, one, hessian)
	}, len(row)
}

func TestHessianIsSparseAndNothingIsAllocated(t *testing.T) {
	const n = 500
	g, e := chain(n)
	run, size := derivatives(g, e, n+1)
	if size != 3*n-1 {
		t.Errorf("%d entries, want %d", size, 3*n-1)
	}
	if allocations := testing.AllocsPerRun(2, run); allocations > 0 {
		t.Errorf("%v allocations", allocations)
	}
}

func BenchmarkDerivatives(b *testing.B) {
	g, e := chain(10000)
	run, _ := derivatives(g, e, 10001)
	for b.Loop() {
		run()
	}
}
