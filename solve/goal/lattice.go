package goal

import (
	"math"
	"slices"

	"github.com/amlet-lang/amlet/compile/problem"
)

// lattice knows, for columns and expressions, a spacing of which all their
// values are whole multiples. The spacing of 0 is 0, and NaN says that none is known.
type lattice struct {
	columns, nodes []float64
}

// impliedPasses bounds the depth to which columns are defined by one another.
const impliedPasses = 8

func newLattice(p *problem.Problem) *lattice {
	l := &lattice{columns: make([]float64, p.NumColumns())}
	for j := range l.columns {
		switch {
		case p.Lower[j] == p.Upper[j]:
			l.columns[j] = math.Abs(p.Lower[j])
		case p.Integer[j]:
			l.columns[j] = 1
		default:
			l.columns[j] = math.NaN()
		}
	}
	for range impliedPasses {
		l.visitGraph(p.Graph)
		if !l.visitEquations(p) {
			break
		}
	}
	return l
}

// ofObjective returns the spacing of an objective less its constant, or 0 if it has none.
func (l *lattice) ofObjective(o problem.Objective) float64 {
	spacing := l.nodes[o.Nonlinear]
	for t, j := range o.Index {
		spacing = commonMeasure(spacing, o.Value[t]*l.columns[j])
	}
	switch {
	case math.IsNaN(spacing):
		return 0
	case spacing == 0:
		return 1
	}
	return spacing
}

// visitEquations gives a spacing to each column that an equation defines by
// others that have one. It reports whether it found any.
func (l *lattice) visitEquations(p *problem.Problem) (found bool) {
	for i := range p.NumRows() {
		if p.RowLower[i] != p.RowUpper[i] {
			continue
		}
		index, value := p.Rows.Row(i)
		open := slices.IndexFunc(index, func(j int32) bool { return math.IsNaN(l.columns[j]) })
		if open < 0 {
			continue
		}
		rest := commonMeasure(p.RowLower[i], l.nodes[p.RowExpr(i)])
		for t, j := range index {
			if t != open {
				rest = commonMeasure(rest, value[t]*l.columns[j])
			}
		}
		if !math.IsNaN(rest) {
			l.columns[index[open]], found = rest/math.Abs(value[open]), true
		}
	}
	return found
}

func (l *lattice) visitGraph(g *problem.Graph) {
	l.nodes = append(l.nodes[:0], 0)
	for e := 1; g != nil && e < g.Len(); e++ {
		l.nodes = append(l.nodes, l.ofNode(g.Node(problem.Expr(e))))
	}
}

func (l *lattice) ofNode(n problem.Node) float64 {
	common := func(args []problem.Expr) (spacing float64) {
		for _, a := range args {
			spacing = commonMeasure(spacing, l.nodes[a])
		}
		return spacing
	}
	switch n.Op {
	case problem.OpConst:
		return math.Abs(n.Value)
	case problem.OpVar:
		return l.columns[n.Column]
	case problem.OpSum:
		spacing := math.Abs(n.Value)
		for k, a := range n.Args {
			spacing = commonMeasure(spacing, n.Coef[k]*l.nodes[a])
		}
		return spacing
	case problem.OpMul:
		return l.nodes[n.Args[0]] * l.nodes[n.Args[1]]
	case problem.OpPowConst:
		if n.Value > 0 && n.Value == math.Trunc(n.Value) {
			return math.Pow(l.nodes[n.Args[0]], n.Value)
		}
	case problem.OpAbs, problem.OpMin, problem.OpMax:
		return common(n.Args)
	case problem.OpIf:
		return common(n.Args[1:])
	case problem.OpPiecewise:
		lengths, slopes := common(n.Args), 0.0
		for _, breakpoint := range n.Coef[:len(n.Coef)/2] {
			lengths = commonMeasure(lengths, breakpoint)
		}
		for _, slope := range n.Coef[len(n.Coef)/2:] {
			slopes = commonMeasure(slopes, slope)
		}
		return lengths * slopes
	case problem.OpCall:
		if slices.Contains([]string{"floor", "ceil"}, n.Func.Name) {
			return 1
		}
	case problem.OpLess, problem.OpLessEq, problem.OpEqual, problem.OpAnd, problem.OpOr, problem.OpNot:
		return 1
	}
	return math.NaN()
}

// commonMeasure returns the largest number of which a and b are whole multiples,
// or NaN. Unless both are whole, it looks for their ratio among the convergents
// of its continued fraction, and gives up when their terms pass largestTerm.
func commonMeasure(a, b float64) float64 {
	a, b = max(math.Abs(a), math.Abs(b)), min(math.Abs(a), math.Abs(b))
	switch {
	case math.IsNaN(a) || math.IsInf(a, 0):
		return math.NaN()
	case b == 0:
		return a
	case a == math.Trunc(a) && b == math.Trunc(b):
		for b != 0 {
			a, b = b, math.Mod(a, b)
		}
		return a
	}
	ratio := a / b
	p, q, pBefore, qBefore := 1.0, 0.0, 0.0, 1.0
	for rest := ratio; ; {
		whole := math.Floor(rest)
		p, q, pBefore, qBefore = whole*p+pBefore, whole*q+qBefore, p, q
		if !(p <= largestTerm) {
			return math.NaN()
		}
		if math.Abs(ratio-p/q) <= ratioNoise*ratio {
			return b / q
		}
		rest = 1 / (rest - whole)
	}
}
