package compile

import (
	"context"
	"iter"

	"github.com/amlet-lang/amlet/compile/internal/member"
	"github.com/amlet-lang/amlet/lang"
)

// Listing is all the values of an expression, for display.
type Listing struct {
	// Decl and Suffix are set if the expression is a name.
	Decl   *lang.Decl
	Suffix string
	// Arity is the number of subscripts that tell the items apart. If it is 0
	// there is one item, whose Index holds any subscripts that were written.
	Arity int
	// IsSet says that the items are sets, with Dimen components in each member.
	IsSet bool
	Dimen int
	Items []Item
}

// Item is one value or one set of a [Listing].
type Item struct {
	Index   []Value
	Value   Value
	Members [][]Value
}

// List evaluates any expression, a list such as "{i in I} 2 * x[i]", or a name
// without its subscripts. In the last case it skips members that have no value.
func (s *Scope) List(ctx context.Context, x lang.Expr) (l *Listing, err error) {
	err = s.run(ctx, unitKey{forList, x},
		func(c *compiler, u *unit) { u.listing = c.listing(x) },
		func(f *frame, u *unit) { l = u.listing(f) })
	return l, err
}

func (c *compiler) listing(x lang.Expr) func(*frame) *Listing {
	var head Listing
	var over *lang.Indexing
	if it, ok := x.(*lang.Iterated); ok && it.Op == lang.ListOf {
		over, x, head.Arity = it.Index, it.Body, it.Index.Dimen
	}
	l := c.loop(over)
	index := tupleFn(l.tuple.of)
	if ref, ok := x.(*lang.Ref); ok && ref.Decl != nil && over == nil {
		head.Decl, head.Suffix = ref.Decl, ref.Suffix
		if (ref.Decl.Index != nil || ref.Decl.Arity > 0) && len(ref.Subscripts) == 0 {
			return c.wholeListing(head, ref)
		}
		index = c.tuple(c.exprs(ref.Subscripts))
	}
	body := c.expr(x)
	var value func(*frame) Value
	if head.IsSet = body.kind == setKind; head.IsSet {
		head.Dimen = max(body.dimen, 1)
	} else {
		value = body.asValue()
	}
	return func(f *frame) *Listing {
		out := head
		l.each(f, func() bool {
			item := Item{Index: f.m.values(index(f))}
			if head.IsSet {
				item.Members = f.listMembers(body.set(f), *body.at)
			} else {
				item.Value = value(f)
			}
			out.add(item, x.Where())
			return true
		})
		return &out
	}
}

func (l *Listing) add(item Item, at lang.Span) {
	if l.Items = append(l.Items, item); len(l.Items) > maxListed {
		panic(lang.Errorf(at, "%s has more than %d values, which are too many to list", excerpt(at), maxListed))
	}
}

func (c *compiler) wholeListing(head Listing, ref *lang.Ref) func(*frame) *Listing {
	e, at := c.m.entityOf(ref.Decl, ref.NameSpan), &ref.Span
	c.depend(e)
	var get reader
	if head.Arity = e.Arity; e.Kind == lang.SetDecl && ref.Suffix == "" {
		head.IsSet, head.Dimen = true, e.Dimen
	} else {
		get, _ = c.reader(e, ref)
	}
	return func(f *frame) *Listing {
		out := head
		for position, key := range e.valued(f) {
			item := Item{Index: f.m.values(key)}
			if head.IsSet {
				item.Members = f.listMembers(e.setAt(f, key, position, at), *at)
			} else {
				item.Value = valueOf(f.m.symbols.Texts, get(f, key, position, at))
			}
			out.add(item, *at)
		}
		return &out
	}
}

// valued yields the members that have a value, in the order of the domain.
func (e *entity) valued(f *frame) iter.Seq2[int, []member.Member] {
	e.prepare(f)
	return func(yield func(int, []member.Member) bool) {
		if e.Kind == lang.ParamDecl && definition(e.Decl) == nil && e.given.fallback == nil && e.overrides == nil && !e.generic() {
			for position := range e.cells.All() {
				if !yield(position, e.members.Tuple(position)) {
					return
				}
			}
			return
		}
		for position, key := range e.all(f) {
			has := e.generic() || e.row != nil || e.variable != nil || e.has(key, position) || e.given.find(key) >= 0
			if has && !yield(position, key) {
				return
			}
		}
	}
}

func (f *frame) listMembers(s *member.Set, at lang.Span) [][]Value {
	if s.Len() > maxListed {
		panic(tooMany(at, float64(s.Len()), maxListed))
	}
	members := make([][]Value, s.Len())
	for k, tuple := range f.tuples(s, at) {
		members[k] = f.m.values(tuple)
	}
	return members
}
