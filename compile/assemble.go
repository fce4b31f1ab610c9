package compile

import (
	"math"
	"math/bits"
	"slices"

	"github.com/amlet-lang/amlet/compile/internal/member"
	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/lang"
)

// numbering maps the builder's numbers to columns, by counting the used ones.
type numbering struct {
	used   bitset
	before []int32 // the used numbers before each word of used
}

func (n *numbering) column(id int32) int32 {
	return n.before[id>>6] + int32(bits.OnesCount64(n.used[id>>6]&(1<<(id&63)-1)))
}

// renumber writes the columns for ids to into, which may be the same slice.
func (n *numbering) renumber(into, ids []int32) {
	for k, id := range ids {
		into[k] = n.column(id)
	}
}

// assemble chooses the columns, and joins the blocks into the problem.
func (in *Instance) assemble(f *frame, blocks []*block) {
	p, b := in.Problem, f.build
	n := &numbering{used: in.usedVariables(f, blocks)}
	n.before = make([]int32, len(n.used)+1)
	for w, word := range n.used {
		n.before[w+1] = n.before[w] + int32(bits.OnesCount64(word))
	}
	rows, terms := in.rows.count(), 0
	for _, block := range blocks {
		terms += len(block.index)
	}
	p.RowLower, p.RowUpper = make([]float64, 0, rows), make([]float64, 0, rows)
	p.Rows = problem.Matrix{Start: make([]int, 1, rows+1), Index: make([]int32, terms), Value: make([]float64, 0, terms)}
	for k, block := range blocks {
		f.heed()
		start := len(p.Rows.Value)
		for _, end := range block.ends {
			p.Rows.Start = append(p.Rows.Start, start+int(end))
		}
		n.renumber(p.Rows.Index[start:], block.index)
		if block.nonlinear != nil {
			p.Nonlinear = append(append(p.Nonlinear, make([]problem.Expr, len(p.RowLower)-len(p.Nonlinear))...), block.nonlinear...)
		}
		p.Rows.Value = append(p.Rows.Value, block.value...)
		p.RowLower, p.RowUpper = append(p.RowLower, block.lower...), append(p.RowUpper, block.upper...)
		blocks[k] = nil
	}
	for k, o := range p.Objectives {
		in.objectives[k].first = k
		n.renumber(o.Index, o.Index)
	}
	if !p.IsLinear() {
		in.renumberGraph(f, n)
	}
	columns := int(n.before[len(n.used)])
	if columns > maxMembers {
		panic(lang.Errorf(lang.Span{}, "the problem has %d variables, and the limit is %d", columns, maxMembers))
	}
	p.Lower, p.Upper, p.Integer = make([]float64, columns), make([]float64, columns), make([]bool, columns)
	for _, v := range b.variables {
		in.addColumns(f, v, n)
	}
	p.Names = names{f.m.symbols.Texts, in.columns, in.rows}
}

// renumberGraph gives the problem a graph over its columns, without the nodes
// that were only steps on the way.
func (in *Instance) renumberGraph(f *frame, n *numbering) {
	p := in.Problem
	p.Graph = problem.NewGraph()
	transplant := transplanter(f, f.build.graph, p.Graph, func(id int) problem.Expr { return p.Graph.Var(int(n.column(int32(id)))) })
	for k, o := range p.Objectives {
		p.Objectives[k].Nonlinear = transplant(o.Nonlinear)
	}
	for i, e := range p.Nonlinear {
		p.Nonlinear[i] = transplant(e)
	}
}

// usedVariables marks the variables that must be columns.
func (in *Instance) usedVariables(f *frame, blocks []*block) bitset {
	b := f.build
	var used bitset
	var roots []problem.Expr
	used.reach(b.count)
	mark := func(ids []int32) {
		for _, id := range ids {
			used.add(int(id))
		}
	}
	for _, block := range blocks {
		mark(block.index)
		roots = append(roots, block.nonlinear...)
	}
	for _, o := range in.Problem.Objectives {
		mark(o.Index)
		roots = append(roots, o.Nonlinear)
	}
	for _, id := range b.pinned {
		used.add(id)
	}
	if b.graph != nil {
		markLeaves(b.graph, roots, used)
	}
	for _, v := range b.variables {
		// The bounds of what no row uses may lack data, which is no fault.
		_ = f.attempt(func(f *frame) { v.markImpossible(f, used) })
	}
	return used
}

func markLeaves(g *problem.Graph, roots []problem.Expr, used bitset) {
	reached := make([]bool, g.Len())
	for _, e := range roots {
		reached[e] = true
	}
	for e := g.Len() - 1; e > 0; e-- {
		if n := g.Node(problem.Expr(e)); reached[e] && n.Op == problem.OpVar {
			used.add(int(n.Column))
		} else if reached[e] {
			for _, a := range n.Args {
				reached[a] = true
			}
		}
	}
}

// markImpossible marks an unused member whose bounds leave it no value, if
// there is one, since it makes the model infeasible all the same.
func (v numbered) markImpossible(f *frame, used bitset) {
	c := v.variable
	if !c.bounded() || !v.Binary && c.ranges == nil && (c.lower == nil || c.upper == nil) {
		return
	}
	defer f.leave(f.enter(v.layout, nil))
	key := f.slots[:v.Arity]
	for position := range v.members.Len() {
		if f.tick(); used.has(v.base + position) {
			continue
		}
		v.members.Read(position, key)
		lower, upper, integer := v.bounds(f)
		if (lower > upper || integer && math.Ceil(lower) > upper) && !f.m.current.excludes(v.entity, key) {
			used.add(v.base + position)
			return
		}
		if c.uniformBounds && !f.m.current.mayExclude(v.entity) {
			return
		}
	}
}

// addColumns fills in the bounds and the starting values of a variable's columns.
func (in *Instance) addColumns(f *frame, v numbered, n *numbering) {
	g := group{entity: v.entity, members: v.members, first: int(n.column(int32(v.base)))}
	if g.count = int(n.column(int32(v.base+v.members.Len()))) - g.first; g.count < v.members.Len() {
		g.positions = make([]int32, 0, g.count)
		for id := v.base; len(g.positions) < g.count; id++ {
			if n.used.has(id) {
				g.positions = append(g.positions, int32(id-v.base))
			}
		}
	}
	in.columns = append(in.columns, g)
	if g.count == 0 {
		return
	}
	v.prepare(f)
	outer := v.enter(f, nil, 0)
	g.fillColumns(f, in.Problem)
	f.leave(outer)
}

func (g *group) fillColumns(f *frame, p *problem.Problem) {
	e := g.entity
	fixable := f.m.current.mayExclude(e)
	started := definition(e.Decl) != nil || len(e.given.data) > 0 || e.given.fallback != nil || e.kept.tables[valueSuffix] != nil
	alike := e.variable.uniformBounds && !fixable && !started && e.kept.tables[relaxSuffix] == nil
	for k := range g.count {
		j, position := g.first+k, g.position(k)
		if alike && k > 0 {
			p.Lower[j], p.Upper[j], p.Integer[j] = p.Lower[j-1], p.Upper[j-1], p.Integer[j-1]
			continue
		}
		key := g.visit(f, k)
		lower, upper, integer := e.bounds(f)
		if relax := e.kept.get(relaxSuffix, position); relax.Float() > 0 {
			integer = false
		}
		if fixable && f.m.current.excludes(e, key) {
			v := e.current(f, key, position, &e.NameSpan).Float()
			if f.m.current.open && (v < lower || v > upper || integer && v != math.Floor(v)) {
				f.m.warn(lang.Errorf(e.NameSpan, "%s is fixed at %s, which its declaration would not allow", e.nameOf(f, key), member.FormatNumber(v)))
			}
			lower, upper, integer = v, v, integer && v == math.Floor(v)
		}
		if !(lower < math.Inf(1) && upper > math.Inf(-1)) {
			panic(lang.Errorf(e.NameSpan, "%s would have to be infinite: its bounds are %s and %s",
				e.nameOf(f, key), member.FormatNumber(lower), member.FormatNumber(upper)))
		}
		p.Lower[j], p.Upper[j], p.Integer[j] = lower, upper, integer
		if started && (e.has(key, position) || e.kept.get(valueSuffix, position) != member.Missing) {
			if p.Start == nil {
				p.Start = slices.Repeat([]float64{math.NaN()}, len(p.Lower))
			}
			if v := e.current(f, key, position, &e.NameSpan).Float(); finite(v) {
				p.Start[j] = v
			}
		}
	}
}
