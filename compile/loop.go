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
	// equals holds, for each component, what it must equal, or nil. Those in
	// mask are known before the set is read, and are evaluated into key.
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
	if len(it.source.Pattern) > 0 {
		set.fit(len(it.source.Pattern), it.source.Span)
	}
	next := it.tuple.first
	for k, p := range it.source.Pattern {
		if d, ok := p.(*lang.Dummy); ok {
			c.bind(d, &binding{slot: next, item: it})
			it.outputs, next = append(it.outputs, k), next+1
		}
	}
	for k, p := range it.source.Pattern {
		if _, ok := p.(*lang.Dummy); !ok {
			start := c.checkpoint()
			value := c.expr(p).asMember()
			c.require(it, k, value, !slices.ContainsFunc(c.usesSince(start).slots, it.tuple.holds))
		}
	}
}

// require makes an item yield only members whose k-th component equals value.
func (c *compiler) require(it *item, k int, value memberFn, early bool) {
	if n := len(it.source.Pattern); it.equals == nil {
		it.equals, it.scratch, it.key = make([]memberFn, n), c.reserve(n), c.reserve(n)
	}
	it.equals[k], it.steps = value, nil
	if early {
		it.mask |= 1 << k
	}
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
	c.require(it, k, fn, true)
	l.separable = false
	return true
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

// stop is the level that ends a loop at its body's request.
const stop = -1

// each calls body for each member, which lies in l.tuple, until body returns
// false. It reports whether it reached the end.
func (l *loop) each(f *frame, body func() bool) bool { return l.from(f, 0, 1, body) != stop }

// from runs the items from the k-th on. It returns how many of the leading
// items may go on to their next member. passes is the product of their sizes.
func (l *loop) from(f *frame, k int, passes float64, body func() bool) int {
	if k == len(l.items) {
		f.tick()
		for _, test := range l.tests {
			if !test.holds(f) {
				return test.level
			}
		}
		if !body() {
			return stop
		}
		return k
	}
	it := l.items[k]
	if it.steps != nil {
		from, step, n := it.steps.walkable(f)
		passes = l.count(f, passes, n)
		for i := range n {
			f.slots[it.tuple.first] = member.RangeMember(from, step, i)
			if level := l.from(f, k+1, passes, body); level <= k {
				return level
			}
		}
		return k
	}
	set := it.set(f)
	if it.equals != nil {
		return l.matching(f, k, set, body)
	}
	n, tuple := walkable(set, it.source.Span), it.tuple.of(f)
	passes = l.count(f, passes, n)
	for i := range n {
		set.Read(i, tuple)
		f.slots[it.guess] = member.Member(i)
		if level := l.from(f, k+1, passes, body); level <= k {
			return level
		}
	}
	return k
}

func (l *loop) count(f *frame, passes float64, n int) float64 {
	f.tick()
	if passes *= float64(n); passes > maxPasses && l.separable && len(l.tests) == 0 {
		panic(tooMany(l.at, passes, maxPasses))
	}
	return passes
}

// matching is like from, for an item whose members must match a pattern.
func (l *loop) matching(f *frame, k int, set *member.Set, body func() bool) int {
	it := l.items[k]
	if f.tick(); set.Len() == 0 {
		return k
	}
	key := it.key.of(f)[:0]
	for c, value := range it.equals {
		if it.mask>>c&1 != 0 {
			key = append(key, value(f))
		}
	}
	visit := func(position int) int {
		if f.tick(); !it.load(f, set, position, key) {
			return k + 1
		}
		return l.from(f, k+1, 1, body)
	}
	if len(key) == set.Dimen() {
		if position := set.Find(key); position >= 0 {
			return min(visit(position), k)
		}
		return k
	}
	n := walkable(set, it.source.Span)
	positions, indexed := set.Slice(it.mask, key)
	if indexed {
		n = len(positions)
	}
	for i := range n {
		if indexed {
			i = int(positions[i])
		}
		if level := visit(i); level <= k {
			return level
		}
	}
	return k
}

// load binds the item's dummies to a member of set, and reports whether that
// member matches the pattern.
func (it *item) load(f *frame, set *member.Set, position int, key []member.Member) bool {
	whole := it.scratch.of(f)
	set.Read(position, whole)
	for i, c := range it.outputs {
		f.slots[it.tuple.first+i] = whole[c]
	}
	f.slots[it.guess] = member.Member(position)
	for c, value := range it.equals {
		switch {
		case it.mask>>c&1 != 0:
			if whole[c] != key[0] {
				return false
			}
			key = key[1:]
		case value != nil && whole[c] != value(f):
			return false
		}
	}
	return true
}

// product returns the product of a separable loop's sets, whatever its tests say.
func (l *loop) product(f *frame) *member.Set {
	sets := make([]*member.Set, len(l.items))
	for k, it := range l.items {
		if sets[k] = it.set(f); sets[k].Len() == 0 {
			return member.NewSet(l.tuple.count)
		}
	}
	return product(l.at, sets...)
}

// members returns the set that the loop runs over.
func (l *loop) members(f *frame) *member.Set {
	if l.separable && len(l.tests) == 0 {
		return l.product(f)
	}
	set := member.NewSet(l.tuple.count)
	l.each(f, func() bool {
		set.Append(l.tuple.of(f))
		return storable(set, &l.at)
	})
	return set
}

// has reports whether the loop runs over a tuple, without running it.
func (l *loop) has(f *frame, tuple []member.Member) bool {
	copy(l.tuple.of(f), tuple)
	return !slices.ContainsFunc(l.items, func(it *item) bool { return !it.holds(f) }) && l.admits(f)
}

// holds reports whether the item yields the components that are in its slots.
func (it *item) holds(f *frame) bool {
	if it.equals == nil {
		return it.has(f, it.tuple.of(f))
	}
	whole := it.scratch.of(f)
	for i, c := range it.outputs {
		whole[c] = f.slots[it.tuple.first+i]
	}
	for c, value := range it.equals {
		if value == nil {
			continue
		}
		x := value(f)
		if x != whole[c] && slices.Contains(it.outputs, c) {
			return false
		}
		whole[c] = x
	}
	return it.has(f, whole)
}

// admits reports whether the tuple in the loop's slots passes its tests.
func (l *loop) admits(f *frame) bool {
	return !slices.ContainsFunc(l.tests, func(test filter) bool { return !test.holds(f) })
}
