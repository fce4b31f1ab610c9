package compile

import (
	"slices"

	"github.com/amlet-lang/amlet/compile/internal/member"
)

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
	for _, value := range it.equals {
		if value != nil {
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
		if value == nil {
			continue
		}
		if whole[c] != key[0] {
			return false
		}
		key = key[1:]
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
