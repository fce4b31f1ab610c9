package global

import (
	"math"
	"slices"

	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/solve/internal/convex"
	"github.com/amlet-lang/amlet/solve/internal/engine"
	"github.com/amlet-lang/amlet/solve/internal/interval"
)

// model is what the workers of a spatial search share. Only the root node
// changes it, except that it lists the processors as they are made.
type model struct {
	// p is the problem as given, of which points are sought. Bounds are proven
	// on factored, which has the same columns, and whose nodes the System lists.
	p, factored *problem.Problem
	*interval.System
	opt    engine.Options
	convex bool

	root       []interval.Interval
	infeasible bool
	// affine marks the affine nodes, and essential those that are not only in identities.
	affine, essential []bool
	// operations lists the nonlinear nodes, and nonlinear the columns under them.
	operations, nonlinear []int
	integers              []int
	// arcs and bowls are the parts that are relaxed as a whole.
	arcs  []arc
	bowls []bowl

	processors []*processor
}

// arc is a node as a function of one node below it.
type arc struct{ node, source int }

// bowl is a convex or concave expression whose operations are not all so.
type bowl struct {
	expr problem.Expr
	sign float64 // 1 if convex, -1 if concave
	// The expression is constant plus the sum of the terms.
	constant float64
	terms    []term
}

// term is a node with a coefficient.
type term struct {
	node int
	coef float64
}

func newModel(p *problem.Problem, opt engine.Options, isConvex bool) *model {
	m := &model{p: p, opt: opt, convex: isConvex}
	given, box, feasible := tightened(p)
	m.factored = p
	if feasible {
		m.factored = factor(p, given, box, isConvex)
	}
	m.System, m.root, feasible = tightened(m.factored)
	m.infeasible, m.affine = !feasible, m.Affine()
	for j, integer := range p.Integer {
		if integer {
			m.integers = append(m.integers, j)
		}
	}
	m.findOperations()
	if feasible {
		m.findBowls()
	}
	return m
}

// tightened returns the system of p, with its rows widened, and the box that
// propagation leaves, or false if that proves p infeasible.
func tightened(p *problem.Problem) (*interval.System, []interval.Interval, bool) {
	q := *p
	q.RowLower, q.RowUpper = slices.Clone(p.RowLower), slices.Clone(p.RowUpper)
	for i := range q.NumRows() {
		_, value := p.Rows.Row(i)
		if p.RowExpr(i) != problem.Zero || slices.ContainsFunc(value, fractional) || fractional(p.RowLower[i]) || fractional(p.RowUpper[i]) {
			q.RowLower[i] -= rowSlack + rowShare*math.Abs(q.RowLower[i])
			q.RowUpper[i] += rowSlack + rowShare*math.Abs(q.RowUpper[i])
		}
	}
	s := interval.NewSystem(&q)
	s.Margin = strictMargin
	box := slices.Clone(s.Limits)
	return s, box, interval.NewPropagator(s).TightenAll(box)
}

func fractional(v float64) bool { return v != math.Trunc(v) }

func (m *model) findOperations() {
	source := m.Sources()
	under := make([]bool, len(m.Nodes))
	m.essential = make([]bool, len(m.Nodes))
	for k := len(m.Nodes) - 1; k >= 0; k-- {
		n := &m.Nodes[k]
		if len(m.Parents[k]) == 0 {
			m.essential[k] = !m.isIdentity(k)
		}
		for _, a := range n.Args {
			m.essential[a] = m.essential[a] || m.essential[k]
			under[a] = under[a] || m.essential[k] && (under[k] || n.Op > problem.OpSum)
		}
	}
	for k := range m.Nodes {
		n := &m.Nodes[k]
		if n.Op == problem.OpVar && under[k] {
			m.nonlinear = append(m.nonlinear, k)
		}
		if n.Op > problem.OpSum {
			m.operations = append(m.operations, k)
		}
		if interval.Unary(n) {
			m.arcs = append(m.arcs, arc{k, int(n.Args[0])})
		}
		if m.isComposite(k, source) {
			m.arcs = append(m.arcs, arc{k, source[k]})
		}
	}
}

// isComposite reports whether node k is a largest function of one node, and
// holds more than the one operation that is relaxed anyway.
func (m *model) isComposite(k int, source []int) bool {
	n := &m.Nodes[k]
	plain := func(a problem.Expr) bool {
		for int(a) != source[k] && m.isAlias(int(a)) {
			a = m.Nodes[a].Args[0]
		}
		return int(a) == source[k]
	}
	if source[k] == k || m.isAlias(k) || m.affine[k] || len(m.Parents[k]) == 0 || interval.Unary(n) && plain(n.Args[0]) {
		return false
	}
	var leaves func(k int) bool
	leaves = func(k int) bool {
		return len(m.Parents[k]) == 0 || slices.ContainsFunc(m.Parents[k], func(parent int32) bool {
			return source[parent] != source[k] || len(m.Parents[parent]) == 0 || m.isAlias(int(parent)) && leaves(int(parent))
		})
	}
	return leaves(k)
}

// isIdentity reports whether node k is a row that factoring has added.
func (m *model) isIdentity(k int) bool {
	return k < m.Objective && k >= m.Objective-(len(m.Rows)-m.p.NumRows())
}

// isAlias reports whether node k only scales and shifts another.
func (m *model) isAlias(k int) bool {
	return m.Nodes[k].Op == problem.OpSum && len(m.Nodes[k].Args) == 1
}

// findBowls lists the expressions whose tangent planes say more than the
// relaxations of their operations.
func (m *model) findBowls() {
	analysis, source := convex.NewAnalysis(m.System, m.root), m.Sources()
	seen := map[problem.Expr]bool{}
	add := func(e problem.Expr, k int) {
		if seen[e] || source[k] != k && len(m.Parents[k]) > 0 && m.affine[source[k]] || analysis.Composed(k) {
			return
		}
		sign := map[convex.Curvature]float64{convex.Convex: 1, convex.Concave: -1}[analysis.Curvature(k)]
		if sign == 0 {
			return
		}
		b := bowl{expr: e, sign: sign}
		if at, ok := m.Position(e); ok {
			b.terms = []term{{at, 1}}
		} else {
			n := m.factored.Graph.Node(e)
			b.constant = n.Value
			for i, a := range n.Args {
				at, _ := m.Position(a)
				b.terms = append(b.terms, term{at, n.Coef[i]})
			}
		}
		m.bowls, seen[e] = append(m.bowls, b), true
	}
	for e := range problem.Expr(m.factored.Graph.Len()) {
		if k, ok := m.Position(e); ok {
			add(e, k)
		}
	}
	for i, k := range m.Rows[:m.p.NumRows()] {
		add(m.factored.RowExpr(i), k)
	}
	add(m.factored.Objectives[0].Nonlinear, m.Objective)
}

// step returns 1 if the objective takes only whole values, and otherwise 0.
func (m *model) step() float64 {
	if m.Whole[m.Objective] {
		return 1
	}
	return 0
}

// splittable reports whether a range of node k is wide enough to split.
func (m *model) splittable(k int, r interval.Interval) bool {
	if !r.Bounded() {
		return math.Abs(r.Middle()) < farthest
	}
	if m.Whole[k] {
		return r.Width() >= 1 && r.Size() < 1/roundoff
	}
	return r.Width() > narrowest*max(r.Size(), narrowest)
}
