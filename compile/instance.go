package compile

import (
	"context"
	"slices"
	"sort"

	"github.com/amlet-lang/amlet/compile/internal/member"
	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/lang"
)

// Instance is a problem together with its ties to the model that built it.
type Instance struct {
	// Problem is the caller's own; the model keeps no part of it.
	Problem *problem.Problem

	m                         *Model
	columns, rows, objectives groups
	nonzeros                  int
}

// group is consecutive rows, columns or objectives that come from one declaration.
type group struct {
	*entity
	members      *member.Set // the domain when the problem was built
	first, count int
	positions    []int32 // of the members that are in the problem; nil for all
}

func (g *group) position(k int) int {
	if g.positions == nil {
		return k
	}
	return int(g.positions[k])
}

// visit turns the entity's activation to the k-th member, and returns its subscripts.
func (g *group) visit(f *frame, k int) []member.Member {
	f.tick()
	position, key := g.position(k), f.slots[:g.Arity]
	g.members.Read(position, key)
	f.slots[g.Arity] = member.Member(position)
	return key
}

type groups []group

func (gs groups) count() int {
	if len(gs) == 0 {
		return 0
	}
	return gs[len(gs)-1].first + gs[len(gs)-1].count
}

func (gs groups) member(k int) (*entity, []member.Member) {
	g := &gs[sort.Search(len(gs), func(i int) bool { return gs[i].first+gs[i].count > k })]
	return g.entity, g.members.Tuple(g.position(k - g.first))
}

func (gs groups) locate(texts member.Texts, k int) (*lang.Decl, []Value) {
	if k < 0 || k >= gs.count() {
		return nil, nil
	}
	e, key := gs.member(k)
	return e.Decl, valuesOf(texts, key)
}

// names spells the name of a row or a column only when it is asked for.
type names struct {
	texts         member.Texts
	columns, rows groups
}

func (n names) Column(j int) string { return declaredName(n.columns.locate(n.texts, j)) }
func (n names) Row(i int) string    { return declaredName(n.rows.locate(n.texts, i)) }

func declaredName(d *lang.Decl, index []Value) string {
	if d == nil {
		return ""
	}
	return Name(d.Name, index)
}

// Column returns the declaration and the subscripts of column j, or nil if
// the problem was built without such a column.
func (in *Instance) Column(j int) (*lang.Decl, []Value) {
	return in.columns.locate(in.m.symbols.Texts, j)
}

// Row is like [Instance.Column] for row i. The row that holds a defined
// variable within its bounds has the variable's declaration.
func (in *Instance) Row(i int) (*lang.Decl, []Value) { return in.rows.locate(in.m.symbols.Texts, i) }

// Objective is like [Instance.Column] for the k-th objective.
func (in *Instance) Objective(k int) (*lang.Decl, []Value) {
	return in.objectives.locate(in.m.symbols.Texts, k)
}

// Store makes a solution the model's current values. If x is nil the variables
// keep theirs. Otherwise duals and reduced costs that are nil become 0.
func (in *Instance) Store(ctx context.Context, x, duals, reducedCosts []float64) error {
	columns, rows := in.columns.count(), in.rows.count()
	if x != nil && len(x) < columns || duals != nil && len(duals) < rows || reducedCosts != nil && len(reducedCosts) < columns {
		return lang.Errorf(lang.Span{}, "the solution does not fit a problem of %d variables and %d constraints", columns, rows)
	}
	for _, g := range in.columns {
		g.variable.solved = g.variable.solved || x != nil
		g.store(in.m, valueSuffix, x, false)
		g.store(in.m, dualSuffix, reducedCosts, x != nil)
	}
	for _, g := range in.rows {
		g.store(in.m, dualSuffix, duals, x != nil)
	}
	if x == nil || in.m.Warn == nil {
		return nil
	}
	// The values are stored, so the end of the context is no error here.
	if err := in.m.run(ctx, in.testIntegrals); err != nil && ctx.Err() == nil {
		return err
	}
	return nil
}

func (g *group) store(m *Model, suffix string, values []float64, erase bool) {
	e := g.entity
	if values == nil && (!erase || e.kept.tables[suffix] == nil) {
		return
	}
	if e.kept.align(g.members); e.members != g.members {
		e.members, e.cache = nil, cache{} // so that the values move back on their next use
	}
	if values == nil {
		delete(e.kept.tables, suffix)
	} else {
		cells := e.kept.table(suffix)
		cells.Expect(g.count)
		for k, v := range values[g.first : g.first+g.count] {
			cells.Put(g.position(k), m.intern(Value{Number: v}))
		}
	}
	m.outdate(e)
}

// testIntegrals evaluates the rows and objectives that hold integrals at the
// current point, for the sake of the warnings. Other faults were the solver's to find.
func (in *Instance) testIntegrals(f *frame) {
	for _, g := range slices.Concat(in.objectives, in.rows) {
		for k := 0; g.integrates && k < g.count; k++ {
			key := g.members.Tuple(g.position(k))
			_ = f.attempt(func(f *frame) {
				outer := g.enter(f, key, g.find(f, key, 0, &g.NameSpan))
				g.evaluator(f)(f)
				f.leave(outer)
			})
		}
	}
}
