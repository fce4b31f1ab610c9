package compile

import (
	"slices"

	"github.com/amlet-lang/amlet/compile/internal/member"
	"github.com/amlet-lang/amlet/compile/problem"
	"github.com/amlet-lang/amlet/lang"
)

// compiler turns the expressions of one declaration or command into closures.
type compiler struct {
	m *Model
	// owner is the declaration that depends on the names that are used, or nil.
	owner *entity
	// feeds is the row whose terms to_come stands for, or nil.
	feeds *entity
	// inDomain says that the owner's indexing is being compiled.
	inDomain bool
	// building keeps variables as unknowns. Otherwise they give their values.
	building bool

	layout
	// nesting is the depth within the expression, and calls that of the calls
	// of functions that led to it.
	nesting, calls int
	dummies        map[*lang.Dummy]*binding
	// innermost is the slots of the dummies that change fastest at this point.
	innermost slotRange
	// reads lists the slot of every use of a dummy so far, and draws counts the
	// calls that give another value each time. From them, uses can be measured.
	reads []int
	draws int

	placeholder bool // to_come, net_in or net_out has been seen
}

// binding says where a dummy's value is.
type binding struct {
	slot int
	// item is the indexing item that binds the dummy, or nil.
	item *item
	// varies says that the slot holds a node of the graph.
	varies bool
}

type slotRange struct{ first, count int }

func (r slotRange) holds(slot int) bool { return slot >= r.first && slot < r.first+r.count }

func (r slotRange) of(f *frame) []member.Member { return f.slots[r.first : r.first+r.count] }

func (c *compiler) reserve(count int) slotRange {
	c.slots += count
	return slotRange{c.slots - count, count}
}

func (c *compiler) bind(d *lang.Dummy, b *binding) {
	if c.dummies == nil {
		c.dummies = map[*lang.Dummy]*binding{}
	}
	c.dummies[d] = b
}

// checkpoint is a moment in compiling, from which to measure what code uses.
type checkpoint struct{ slots, reads, draws int }

func (c *compiler) checkpoint() checkpoint { return checkpoint{c.slots, len(c.reads), c.draws} }

// uses is what the value of some code depends on, apart from the model's data.
type uses struct {
	slots  []int // of dummies bound outside it, in order
	random bool
}

func (c *compiler) usesSince(start checkpoint) uses {
	u := uses{random: c.draws > start.draws}
	for _, slot := range c.reads[start.reads:] {
		if k, found := slices.BinarySearch(u.slots, slot); !found && slot < start.slots {
			u.slots = slices.Insert(u.slots, k, slot)
		}
	}
	return u
}

func (u uses) constant() bool { return len(u.slots) == 0 && !u.random }

func (u uses) touches(r slotRange) bool { return u.random || slices.ContainsFunc(u.slots, r.holds) }

// depend records that the code being compiled uses e.
func (c *compiler) depend(e *entity) {
	if c.owner == e {
		e.recursive = true
	} else {
		e.used = true
	}
	if c.owner == nil {
		return
	}
	c.owner.integrates = c.owner.integrates || e.integrates && e.Kind != lang.ParamDecl
	if link := (dependent{c.owner, c.inDomain}); len(e.dependents) == 0 || e.dependents[len(e.dependents)-1] != link {
		e.dependents = append(e.dependents, link)
	}
}

func (c *compiler) expr(x lang.Expr) code {
	outer := c.nesting
	c.nesting++
	c.height = max(c.height, c.nesting)
	start := c.checkpoint()
	out := c.dispatch(x)
	at := x.Where()
	out.at = &at
	c.nesting = outer
	if costly(x, out) {
		return c.remember(out, start)
	}
	return out
}

func (c *compiler) exprs(xs []lang.Expr) []code {
	out := make([]code, len(xs))
	for k, x := range xs {
		out[k] = c.expr(x)
	}
	return out
}

func (c *compiler) dispatch(x lang.Expr) code {
	switch x := x.(type) {
	case *lang.Number:
		return literalCode(member.Number(x.Value))
	case *lang.String:
		return literalCode(c.m.symbols.Intern(x.Value))
	case *lang.Ref:
		return c.reference(x)
	case *lang.Dummy:
		return c.dummy(x, x.Span)
	case *lang.OptionRef:
		return c.option(x)
	case *lang.Call:
		return c.call(x)
	case *lang.Unary:
		if x.Op == lang.Not {
			return negation(c.expr(x.X))
		}
		return minus(c.expr(x.X))
	case *lang.Sum:
		return c.sum(x)
	case *lang.Binary:
		return c.binary(x)
	case *lang.Between:
		middle := c.expr(x.X)
		return connective(lang.And, comparison(lang.Le, c.expr(x.Lo), middle), comparison(lang.Le, middle, c.expr(x.Hi)))
	case *lang.Conditional:
		return c.conditional(x)
	case *lang.Range:
		return c.rangeSet(x)
	case *lang.Interval:
		return c.interval(x)
	case *lang.SetLiteral:
		return c.setLiteral(x)
	case *lang.Indexing:
		return c.indexingSet(x)
	case *lang.Iterated:
		return c.iterated(x)
	case *lang.Integral:
		return c.integral(x)
	case *lang.Piecewise:
		return c.piecewise(x)
	case *lang.Placeholder:
		return c.columnTerms(x)
	}
	panic(lang.Errorf(x.Where(), "the tuple %s stands where a single value is needed", excerpt(x.Where())))
}

func (c *compiler) binary(x *lang.Binary) code {
	if x.Op == lang.In || x.Op == lang.NotIn {
		return c.membership(x)
	}
	a, b := c.expr(x.X), c.expr(x.Y)
	switch x.Op {
	case lang.Concat:
		return concatenation(a, b, x.Span)
	case lang.Union, lang.Inter, lang.Diff, lang.SymDiff:
		return setOperation(x.Op, a, b, x.Span)
	case lang.Cross:
		return cross(a, b, x.Span)
	case lang.Within:
		return within(a, b)
	case lang.NotWithin:
		return negation(within(a, b))
	case lang.Lt, lang.Le, lang.Eq, lang.Ne, lang.Ge, lang.Gt:
		return comparison(x.Op, a, b)
	case lang.And, lang.Or, lang.Implies, lang.Iff:
		return connective(x.Op, a, b)
	}
	if a.varies() || b.varies() {
		return varyingArithmetic(x, a, b)
	}
	return numberCode(arithmetic(x, a.asNumber(), b.asNumber()))
}

func (c *compiler) dummy(d *lang.Dummy, at lang.Span) code {
	b := c.dummies[d]
	if b == nil {
		panic(lang.Errorf(at, "%s has no value here", d.Name))
	}
	c.reads = append(c.reads, b.slot)
	if b.varies {
		return nodeCode(func(f *frame) problem.Expr { return problem.Expr(f.slots[b.slot]) })
	}
	return code{kind: symbolKind, dummy: b}
}

func (c *compiler) option(x *lang.OptionRef) code {
	c.draws++
	return symbolCode(func(f *frame) member.Member {
		f.exclusive()
		text := ""
		if f.m.Option != nil {
			text = f.m.Option(x.Name)
		}
		if v, ok := member.ParseNumber(text); ok {
			return member.Number(v)
		}
		return f.symbol(text, x.Span)
	})
}

// components returns the elements of a tuple, or else x alone.
func components(x lang.Expr) []lang.Expr {
	if t, ok := x.(*lang.Tuple); ok {
		return t.Elems
	}
	return []lang.Expr{x}
}

// tuple compiles the components of a tuple or a subscript. Dummies that stand
// side by side in the slots are used where they lie.
func (c *compiler) tuple(parts []code) tupleFn {
	if place, ok := adjacent(parts); ok {
		return func(f *frame) []member.Member { return place.of(f) }
	}
	type part struct {
		fn   memberFn
		slot int
	}
	steps, place := make([]part, len(parts)), c.reserve(len(parts))
	for k, x := range parts {
		if x.dummy != nil {
			steps[k].slot = x.dummy.slot
		} else {
			steps[k].fn = x.asMember()
		}
	}
	return func(f *frame) []member.Member {
		tuple := place.of(f)
		for k, step := range steps {
			if step.fn == nil {
				tuple[k] = f.slots[step.slot]
			} else {
				tuple[k] = step.fn(f)
			}
		}
		return tuple
	}
}

// adjacent reports whether parts are dummies in consecutive slots.
func adjacent(parts []code) (slotRange, bool) {
	if len(parts) == 0 {
		return slotRange{}, true
	}
	for k, x := range parts {
		if x.dummy == nil || x.dummy.slot != parts[0].dummy.slot+k {
			return slotRange{}, false
		}
	}
	return slotRange{parts[0].dummy.slot, len(parts)}, true
}
