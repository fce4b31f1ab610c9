package compile

import (
	"slices"
	"sort"

	"github.com/amlet-lang/amlet/compile/internal/member"
	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/lang"
)

// builder holds what the rows of one problem share. It numbers every member of
// every variable; those that the rows turn out to use then become the columns.
type builder struct {
	epoch     uint64
	bases     []int // by the entity's ordinal: its first number plus 1, or 0
	variables []numbered
	count     int

	graph   *problem.Graph // nil until it is needed
	inlined map[memberOf]problem.Expr
	// pinned lists the fixed variables that the graph holds as constants.
	pinned []int
}

// numbered is a variable whose members have the numbers from base on.
type numbered struct {
	*entity
	base int
}

type memberOf struct {
	*entity
	position int
}

func newBuilder(m *Model) *builder {
	return &builder{epoch: m.epoch, bases: make([]int, len(m.entities))}
}

// base returns the number of a variable's first member.
func (b *builder) base(f *frame, e *entity) int {
	if b.bases[e.ordinal] == 0 {
		b.number(f, e)
	}
	return b.bases[e.ordinal] - 1
}

func (b *builder) number(f *frame, e *entity) {
	f.exclusive()
	n := e.domain(f).Len()
	if n > maxVariables-b.count {
		panic(lang.Errorf(e.NameSpan, "%s is too large: it has %d members, and the limit for all variables together is %d", e.Name, n, maxVariables))
	}
	b.bases[e.ordinal], b.variables = b.count+1, append(b.variables, numbered{e, b.count})
	b.count += n
}

func (b *builder) locate(id int) memberOf {
	v := b.variables[sort.Search(len(b.variables), func(k int) bool { return b.variables[k].base > id })-1]
	return memberOf{v.entity, id - v.base}
}

func (b *builder) name(f *frame, id int) string {
	v := b.locate(id)
	return v.nameOf(f, v.members.Tuple(v.position))
}

// current returns the value of a numbered variable.
func (b *builder) current(f *frame, id int) float64 {
	v := b.locate(id)
	return v.current(f, v.members.Tuple(v.position), v.position, &v.NameSpan).Float()
}

// leaf returns a variable as a node. A fixed one becomes a constant, so that
// a product with it stays linear.
func (b *builder) leaf(f *frame, id int) problem.Expr {
	v := b.locate(id)
	if v.Value != nil || f.m.current.mayExclude(v.entity) && f.m.current.excludes(v.entity, v.members.Tuple(v.position)) {
		b.pinned = append(b.pinned, id)
		return b.graph.Const(b.current(f, id))
	}
	return b.graph.Var(id)
}

// inline returns the expression of a defined variable or an objective. Each
// member is built once, and shared by all its uses.
func (b *builder) inline(f *frame, e *entity, key []member.Member, position int, at *lang.Span) problem.Expr {
	f.exclusive()
	node, ok := b.inlined[memberOf{e, position}]
	if ok {
		return node
	}
	outer := e.define(f, key, position, at)
	if e.row != nil {
		node = f.collect(e.row.add)
	} else {
		node = f.collect(e.variable.definition)
	}
	e.finish(f, outer)
	if b.inlined == nil {
		b.inlined = map[memberOf]problem.Expr{}
	}
	b.inlined[memberOf{e, position}] = node
	return node
}

// transplanter returns a function that copies expressions from one graph to
// another, with leaf's expressions in place of the variables.
func transplanter(f *frame, from, to *problem.Graph, leaf func(id int) problem.Expr) func(problem.Expr) problem.Expr {
	copies := make([]problem.Expr, from.Len()) // each plus 1
	var args []problem.Expr
	return func(root problem.Expr) problem.Expr {
		for pending := []problem.Expr{root}; len(pending) > 0; {
			e, before := pending[len(pending)-1], len(pending)
			f.tick()
			n := from.Node(e)
			args = args[:0]
			for _, a := range n.Args {
				if args = append(args, copies[a]-1); copies[a] == 0 {
					pending = append(pending, a)
				}
			}
			if len(pending) > before {
				slices.Reverse(pending[before:])
				continue
			}
			switch pending = pending[:before-1]; {
			case copies[e] != 0:
			case n.Op == problem.OpVar:
				copies[e] = leaf(int(n.Column)) + 1
			default:
				n.Args = args
				copies[e] = to.Build(n) + 1
			}
		}
		return copies[root] - 1
	}
}
