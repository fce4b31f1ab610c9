package compile

import (
	"slices"

	"github.com/amlet-lang/amlet/compile/internal/member"
	"github.com/amlet-lang/amlet/lang"
)

// loop is a compiled indexing.
type loop struct {
	at    lang.Span
	items []*item
	tests []filter
	// tuple is where the current member lies. The slot after it is the first
	// item's guess, and exists even if there are no items.
	tuple slotRange
	// separable says that the items are plain sets that do not use each other's
	// dummies, so that the loop runs over their product.
	separable bool
}

// filter is one of the conjuncts of an indexing's condition.
type filter struct {
	holds testFn
	// level is how many of the leading items it depends on. Where it fails,
	// the remaining passes of the later items can be skipped.
	level int
}

// item is one "pattern in set" of an indexing.
type item struct {
	source *lang.IndexItem
	set    setFn
	has    hasFn
	steps  *steps    // for a range, which need not be made
	tuple  slotRange // the components that it adds to the loop's tuple
	// guess is the slot with the position of the current member in the set. A
	// subscript made of the item's dummies is likely to have the same one.
	guess int

	// Where there is a pattern to match, whole members are read into scratch.
	scratch slotRange
	outputs []int // the components of a member that go to tuple
	// equals holds, for each component, what it must equal, or nil. The former
	// have their bits in mask, and are evaluated into key before the set is read.
	equals []memberFn
	mask   uint32
	key    slotRange
}

// loop compiles an indexing, which may be nil, and binds its dummies. The
// caller restores c.innermost where their scope ends.
func (c *compiler) loop(x *lang.Indexing) *loop {
	if x == nil {
		x = &lang.Indexing{}
	}
	if x.Dimen > member.MaxDimen {
		panic(lang.Errorf(x.Span, "this indexing has %d components, and the limit is %d", x.Dimen, member.MaxDimen))
	}
	l := &loop{at: x.Span, tuple: c.reserve(x.Dimen), separable: true}
	guesses, next := c.reserve(max(len(x.Items), 1)), l.tuple.first
	c.nesting += itemDepth * len(x.Items) // until the expression around the loop ends
	c.height = max(c.height, c.nesting)
	for k, source := range x.Items {
		it := &item{source: source, tuple: slotRange{next, source.Dimen}, guess: guesses.first + k}
		start := c.checkpoint()
		c.item(it)
		l.separable = l.separable && it.equals == nil && !c.usesSince(start).touches(l.tuple)
		l.items, next = append(l.items, it), next+source.Dimen
		if source.Dimen > 0 {
			c.innermost = it.tuple
		}
	}
	for k, conjunct := range conjuncts(x.Cond, nil) {
		c.filter(l, conjunct, k == 0)
	}
	return l
}

func (c *compiler) item(it *item) {
	set := c.expr(it.source.Set)
	it.set, it.has, it.steps = set.asSet(), set.asHas(), set.steps
	set.fit(max(len(it.source.Pattern), it.source.Dimen), it.source.Span)
	for k, p := range it.source.Pattern {
		if d, ok := p.(*lang.Dummy); ok {
			c.bind(d, &binding{slot: it.tuple.first + len(it.outputs), item: it})
			it.outputs = append(it.outputs, k)
		} else {
			c.require(it, k, c.expr(p).asMember())
		}
	}
}

// require makes an item yield only members whose k-th component equals value.
func (c *compiler) require(it *item, k int, value memberFn) {
	if n := len(it.source.Pattern); it.equals == nil {
		it.equals, it.scratch, it.key = make([]memberFn, n), c.reserve(n), c.reserve(n)
	}
	it.equals[k], it.mask, it.steps = value, it.mask|1<<k, nil
}

func conjuncts(x lang.Expr, list []lang.Expr) []lang.Expr {
	switch b, _ := x.(*lang.Binary); {
	case x == nil:
		return list
	case b != nil && b.Op == lang.And:
		return conjuncts(b.Y, conjuncts(b.X, list))
	}
	return append(list, x)
}

func (c *compiler) filter(l *loop, x lang.Expr, first bool) {
	if b, ok := x.(*lang.Binary); ok && b.Op == lang.Eq && (c.slice(l, b.X, b.Y, first) || c.slice(l, b.Y, b.X, first)) {
		return
	}
	if b, ok := x.(*lang.Binary); ok && b.Op == lang.In && first {
		c.narrow(l, b)
	}
	start := c.checkpoint()
	test := filter{holds: c.expr(x).asTest()}
	u := c.usesSince(start)
	for k, it := range l.items {
		if u.touches(it.tuple) {
			test.level = k + 1
		}
	}
	l.tests = append(l.tests, test)
}

// slice turns the condition "dummy = value" into a lookup in the dummy's set,
// if value is known before that set is read. Value is then evaluated earlier
// than it is written, so nothing may stand between that could guard it.
func (c *compiler) slice(l *loop, dummy, value lang.Expr, first bool) bool {
	ref, ok := dummy.(*lang.Ref)
	if !ok || ref.Dummy == nil {
		return false
	}
	b := c.dummies[ref.Dummy]
	if b == nil || !slices.Contains(l.items, b.item) {
		return false
	}
	it, k := b.item, b.item.outputs[b.slot-b.item.tuple.first]
	unguarded := first && it == l.items[len(l.items)-1]
	if it.equals != nil && it.equals[k] != nil || !simple(value, unguarded) {
		return false
	}
	start := c.checkpoint()
	fn := c.expr(value).asMember()
	if c.usesSince(start).touches(slotRange{it.tuple.first, l.tuple.first + l.tuple.count - it.tuple.first}) {
		return false
	}
	c.require(it, k, fn)
	l.separable = false
	return true
}

// narrow speeds up {j in N: (i, j) in Arcs}, by letting the last item offer
// only those members of N that the slice of Arcs holds. The test itself stays.
func (c *compiler) narrow(l *loop, test *lang.Binary) {
	pairs, named := test.Y.(*lang.Ref)
	parts := components(test.X)
	if !named || len(pairs.Subscripts) > 0 || len(l.items) == 0 || slices.ContainsFunc(parts, func(x lang.Expr) bool { return !simple(x, false) }) {
		return
	}
	it, free, mask := l.items[len(l.items)-1], -1, uint32(0)
	var fixed []code
	for k, part := range c.exprs(parts) {
		if part.dummy != nil && part.dummy.item == it {
			free = k
		} else {
			fixed, mask = append(fixed, part), mask|1<<k
		}
	}
	related := c.expr(pairs)
	if len(it.source.Pattern) != 1 || free < 0 || len(fixed) != len(parts)-1 || len(fixed) == 0 || related.infinite || related.dimen != len(parts) {
		return
	}
	all, key := it.set, c.tuple(fixed)
	it.steps, l.separable = nil, false
	it.set = func(f *frame) *member.Set {
		const shortestNarrowed = 32
		s := all(f)
		if s.Len() < shortestNarrowed || related.set(f).Len() > maxStored {
			return s
		}
		return s.Narrow(related.set(f), mask, key(f), free)
	}
}

// simple reports whether x is a literal or a dummy, which cannot fail, or, if
// failing is allowed, arithmetic on these and on parameters.
func simple(x lang.Expr, mayFail bool) bool {
	all := func(xs ...lang.Expr) bool {
		return mayFail && !slices.ContainsFunc(xs, func(x lang.Expr) bool { return !simple(x, true) })
	}
	switch x := x.(type) {
	case *lang.Number, *lang.String:
		return true
	case *lang.Ref:
		return x.Dummy != nil || all(x.Subscripts...)
	case *lang.Binary:
		return all(x.X, x.Y)
	case *lang.Call:
		return all(x.Args...)
	case *lang.Sum:
		return !slices.ContainsFunc(x.Terms, func(t lang.Term) bool { return !all(t.X) })
	}
	return false
}
