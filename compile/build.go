package compile

import (
	"context"
	"slices"

	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/lang"
)

// Build runs the declared checks and returns the current problem.
//
// Its columns are the members of variables that a row or an objective uses, in
// declared order. A fixed one has equal bounds, and their current values are
// the starting point. Its objectives are all that are not dropped: the chosen
// one first, and the rest in declared order.
func (m *Model) Build(ctx context.Context) (*Instance, error) {
	in := &Instance{m: m, Problem: &problem.Problem{}}
	err := m.run(ctx, func(f *frame) {
		f.heed()
		m.runChecks(f)
		f.build = newBuilder(m)
		for _, e := range m.entities {
			if e.variable != nil && !e.defined {
				// A fault matters only if a row uses the variable, and comes again then.
				_ = f.attempt(func(f *frame) { f.build.number(f, e) })
			}
		}
		var blocks []*block
		for _, e := range m.entities {
			switch {
			case m.current.excludesAll(e):
			case e.Kind == lang.ObjectiveDecl:
				in.addObjectives(f, e)
			case e.row != nil || e.defined && e.variable.bounded():
				blocks = append(blocks, in.addRows(f, e)...)
			}
		}
		in.assemble(f, blocks)
		m.vetUnread(f)
	})
	m.frame.build, m.frame.form = nil, form{}
	if err != nil {
		return nil, err
	}
	m.enumerate([3]groups{in.columns, in.rows, in.objectives})
	return in, nil
}

// block is consecutive rows of one declaration, over the builder's numbers.
type block struct {
	ends         []int32 // of each row's terms
	index        []int32
	value        []float64
	lower, upper []float64
	nonlinear    []problem.Expr // may be shorter than the rows
}

// buildBlock builds the rows for the members of g from the first to the last.
func (g *group) buildBlock(f *frame, first, last int) *block {
	e, n := g.entity, last-first
	b := &block{ends: make([]int32, n), lower: make([]float64, n), upper: make([]float64, n)}
	outer := e.enter(f, nil, 0)
	for i := range n {
		r := e.buildRow(f, g.visit(f, first+i))
		b.ends[i], b.lower[i], b.upper[i] = int32(len(f.index)), r.lower, r.upper
		if r.nonlinear != problem.Zero {
			b.nonlinear = append(append(b.nonlinear, make([]problem.Expr, i-len(b.nonlinear))...), r.nonlinear)
		}
	}
	f.leave(outer)
	b.index, b.value = f.take()
	return b
}

// take empties the form, and returns its linear terms.
func (s *form) take() ([]int32, []float64) {
	index, value := s.index, s.value
	if len(index) > blockTerms*4 {
		s.index, s.value = nil, nil
		return index, value
	}
	s.truncate(formMark{})
	return slices.Clone(index), slices.Clone(value)
}

// included returns the members of a constraint or an objective that the
// current problem holds.
func (e *entity) included(f *frame) group {
	e.prepare(f)
	g := group{entity: e, members: e.members, count: walkable(e.members, e.indexSpan())}
	if f.m.current.mayExclude(e) {
		g.positions = []int32{}
		for position, key := range e.all(f) {
			if !f.m.current.excludes(e, key) {
				g.positions = append(g.positions, int32(position))
			}
		}
		g.count = len(g.positions)
	}
	return g
}

func (in *Instance) addRows(f *frame, e *entity) []*block {
	g := e.included(f)
	if g.first = in.rows.count(); g.count > maxRows-g.first {
		panic(lang.Errorf(e.NameSpan, "%s is too large: it has %d members, and the limit for all constraints together is %d", e.Name, g.count, maxRows))
	}
	in.rows = append(in.rows, g)
	return in.buildBlocks(f, &g)
}

// addObjectives makes a group of each member, since the chosen one moves to the front.
func (in *Instance) addObjectives(f *frame, e *entity) {
	g, p := e.included(f), in.Problem
	if g.count > maxObjectives-len(p.Objectives) {
		panic(lang.Errorf(e.NameSpan, "%s is too large: it has %d members, and the limit for all objectives together is %d", e.Name, g.count, maxObjectives))
	}
	outer := e.enter(f, nil, 0)
	for k := range g.count {
		key := g.visit(f, k)
		r := e.buildRow(f, key)
		o := problem.Objective{Name: e.nameOf(f, key), Maximize: e.Maximize, Constant: r.constant, Nonlinear: r.nonlinear}
		o.Index, o.Value = f.take()
		in.countNonzeros(e, len(o.Index))
		at := len(p.Objectives)
		if chosen := f.m.current; chosen.objective == e && slices.Equal(chosen.objectiveKey, key) {
			at = 0
		}
		one := group{entity: e, members: g.members, count: 1, positions: []int32{int32(g.position(k))}}
		p.Objectives, in.objectives = slices.Insert(p.Objectives, at, o), slices.Insert(in.objectives, at, one)
	}
	f.leave(outer)
}

func (in *Instance) countNonzeros(e *entity, more int) {
	if in.nonzeros += more; in.nonzeros > maxNonzeros {
		panic(tooManyNonzeros(e.NameSpan))
	}
}

// vetUnread looks at the data that building had no use for. As in MathProg, a
// fault there is no error, but the user hears of it. A bad override is an error.
func (m *Model) vetUnread(f *frame) {
	for _, e := range m.entities {
		switch {
		case e.Kind != lang.ParamDecl || e.live:
		case len(e.overrides) > 0:
			e.prepare(f)
		case len(e.given.data) > 0 && m.Warn != nil && !e.given.vetted:
			e.given.vetted = true
			fault := f.attempt(e.prepare)
			if fault != nil && slices.ContainsFunc(e.given.data, func(d datum) bool { return d.at == fault.Span }) {
				m.warn(fault)
			}
		}
	}
}
