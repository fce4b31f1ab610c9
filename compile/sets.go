package compile

import (
	"iter"
	"math"

	"github.com/amlet-lang/amlet/compile/internal/member"
	"github.com/amlet-lang/amlet/lang"
)

func setCode(dimen int, fn setFn) code { return code{kind: setKind, dimen: dimen, set: fn} }

func emptySet(dimen int) code {
	empty := member.NewSet(dimen)
	return setCode(dimen, func(*frame) *member.Set { return empty })
}

// fit checks that the set x can hold tuples of some length.
func (x code) fit(dimen int, at lang.Span) {
	if x.dimen != 0 && dimen != 0 && x.dimen != dimen {
		panic(lang.Errorf(at, "%s has dimension %d, but %s has dimension %d", excerpt(at), dimen, excerpt(*x.at), x.dimen))
	}
}

func tooMany(at lang.Span, count, limit float64) *lang.Diagnostic {
	return lang.Errorf(at, "%s is too large: it has %s members, and the limit is %s",
		excerpt(at), member.FormatNumber(count), member.FormatNumber(limit))
}

// walkable returns the size of a set that is small enough to step through.
func walkable(s *member.Set, at lang.Span) int {
	if s.Len() > maxMembers {
		panic(tooMany(at, float64(s.Len()), maxMembers))
	}
	return s.Len()
}

// storable returns true, unless a growing set has passed its limit.
func storable(s *member.Set, at *lang.Span) bool {
	if s.Len()*s.Dimen() > maxStored {
		panic(lang.Errorf(*at, "%s is too large: the limit for a stored set of dimension %d is %d members",
			excerpt(*at), s.Dimen(), maxStored/s.Dimen()))
	}
	return true
}

// tuples yields the members of a set in one buffer.
func (f *frame) tuples(s *member.Set, at lang.Span) iter.Seq2[int, []member.Member] {
	return func(yield func(int, []member.Member) bool) {
		tuple := make([]member.Member, s.Dimen())
		for k := range walkable(s, at) {
			f.tick()
			if s.Read(k, tuple); !yield(k, tuple) {
				return
			}
		}
	}
}

// steps is a compiled "from .. to by step".
type steps struct {
	at             lang.Span
	from, to, step numberFn
}

func (s *steps) evaluate(f *frame) (from, step, count float64) {
	from, to, step := s.from(f), s.to(f), s.step(f)
	if step == 0 || !finite(step) || !finite(from) && (to-from)*step >= 0 {
		panic(lang.Errorf(s.at, "the range %s needs a finite start, and a finite step other than 0", excerpt(s.at)))
	}
	return from, step, defined(member.RangeLen(from, to, step), &s.at)
}

func (s *steps) walkable(f *frame) (from, step float64, n int) {
	from, step, count := s.evaluate(f)
	if count > maxMembers {
		panic(tooMany(s.at, count, maxMembers))
	}
	return from, step, int(count)
}

func (c *compiler) rangeSet(x *lang.Range) code {
	s := &steps{x.Span, c.expr(x.From).asNumber(), c.expr(x.To).asNumber(), func(*frame) float64 { return 1 }}
	if x.Step != nil {
		s.step = c.expr(x.Step).asNumber()
	}
	out := setCode(1, func(f *frame) *member.Set { return member.Range(s.walkable(f)) })
	out.steps = s
	out.has = func(f *frame, tuple []member.Member) bool {
		from, step, count := s.evaluate(f)
		return member.RangeFind(from, step, min(count, 1<<53), tuple[0]) >= 0
	}
	return out
}

func (c *compiler) interval(x *lang.Interval) code {
	low, high := c.expr(x.Lo).asNumber(), c.expr(x.Hi).asNumber()
	out := setCode(1, func(f *frame) *member.Set {
		from, to := low(f), high(f)
		if !x.Integer || !finite(to-from) {
			panic(lang.Errorf(x.Span, "%s is an infinite set: it can follow 'in' or 'within' in a test, but its members cannot be listed", excerpt(x.Span)))
		}
		from, to = wholeEnds(x, from, to)
		if to-from >= maxMembers {
			panic(tooMany(x.Span, to-from+1, maxMembers))
		}
		return member.Range(from, 1, int(member.RangeLen(from, to, 1)))
	})
	out.infinite = true
	out.has = func(f *frame, tuple []member.Member) bool {
		v, from, to := tuple[0].Float(), low(f), high(f)
		return (v > from || v == from && !x.OpenLo) && (v < to || v == to && !x.OpenHi) && (!x.Integer || v == math.Floor(v))
	}
	return out
}

// wholeEnds returns the least and the greatest integer in an interval.
func wholeEnds(x *lang.Interval, low, high float64) (from, to float64) {
	from, to = math.Ceil(low), math.Floor(high)
	return from + truth(x.OpenLo && from == low), to - truth(x.OpenHi && to == high)
}

func (c *compiler) setLiteral(x *lang.SetLiteral) code {
	if len(x.Elems) == 0 {
		return emptySet(0)
	}
	dimen, elems := len(components(x.Elems[0])), make([]tupleFn, len(x.Elems))
	for k, elem := range x.Elems {
		parts := c.exprs(components(elem))
		if len(parts) != dimen {
			panic(lang.Errorf(elem.Where(), "this member has %d components, but the first has %d", len(parts), dimen))
		}
		elems[k] = c.tuple(parts)
	}
	return setCode(dimen, func(f *frame) *member.Set {
		set := member.NewSet(dimen)
		for _, elem := range elems {
			set.Add(elem(f))
		}
		return set
	})
}

func (c *compiler) indexingSet(x *lang.Indexing) code {
	if x.Dimen == 0 {
		panic(lang.Errorf(x.Span, "%s has no dummy index, so it can be looped over but is not a set", excerpt(x.Span)))
	}
	outer := c.innermost
	l := c.loop(x)
	c.innermost = outer
	out := setCode(x.Dimen, l.members)
	out.has = l.has
	return out
}

func conditionalSet(test testFn, then, otherwise code) code {
	out := setCode(max(then.dimen, otherwise.dimen), choose(test, then.asSet(), otherwise.asSet()))
	a, b := then.asHas(), otherwise.asHas()
	if otherwise.at != nil {
		then.fit(otherwise.dimen, *otherwise.at)
	}
	out.infinite = then.infinite || otherwise.infinite
	out.has = func(f *frame, tuple []member.Member) bool {
		if test(f) {
			return a(f, tuple)
		}
		return b(f, tuple)
	}
	return out
}

// setOperation compiles union, inter, diff and symdiff. The result lists what it
// takes from the left operand, in order, and then what it takes from the right.
func setOperation(op lang.Op, a, b code, at lang.Span) code {
	if op == lang.Inter && a.infinite && !b.infinite {
		a, b = b, a
	}
	left, right, inLeft, inRight := a.asSet(), b.asSet(), a.asHas(), b.asHas()
	a.fit(b.dimen, *b.at)
	dimen, infinite := max(a.dimen, b.dimen), b.infinite
	out := setCode(dimen, func(f *frame) *member.Set {
		result, s := member.NewSet(dimen), left(f)
		if infinite && (op == lang.Inter || op == lang.Diff) {
			return f.appendIf(result, s, at, func(tuple []member.Member) bool { return inRight(f, tuple) == (op == lang.Inter) })
		}
		t := right(f)
		f.appendIf(result, s, at, func(tuple []member.Member) bool { return op == lang.Union || t.Find(tuple) >= 0 == (op == lang.Inter) })
		if op == lang.Union || op == lang.SymDiff {
			f.appendIf(result, t, at, func(tuple []member.Member) bool { return s.Find(tuple) < 0 })
		}
		return result
	})
	out.infinite = a.infinite || b.infinite && (op == lang.Union || op == lang.SymDiff)
	out.has = func(f *frame, tuple []member.Member) bool {
		switch in := inLeft(f, tuple); op {
		case lang.Union:
			return in || inRight(f, tuple)
		case lang.SymDiff:
			return in != inRight(f, tuple)
		default:
			return in && inRight(f, tuple) == (op == lang.Inter)
		}
	}
	return out
}

// appendIf adds to result those members of s that keep accepts, all of which
// must be new to it.
func (f *frame) appendIf(result, s *member.Set, at lang.Span, keep func([]member.Member) bool) *member.Set {
	for _, tuple := range f.tuples(s, at) {
		if keep(tuple) {
			result.Append(tuple)
			storable(result, &at)
		}
	}
	return result
}

func product(at lang.Span, sets ...*member.Set) *member.Set {
	p := member.Product(sets...)
	if p == nil {
		panic(lang.Errorf(at, "%s is too large: its members are too many to count", excerpt(at)))
	}
	return p
}

func cross(a, b code, at lang.Span) code {
	left, right, inLeft, inRight := a.asSet(), b.asSet(), a.asHas(), b.asHas()
	split := max(a.dimen, 1)
	dimen := split + max(b.dimen, 1)
	if dimen > member.MaxDimen {
		panic(lang.Errorf(at, "this product has %d components, and the limit is %d", dimen, member.MaxDimen))
	}
	out := setCode(dimen, func(f *frame) *member.Set { return product(at, left(f), right(f)) })
	out.infinite = a.infinite || b.infinite
	out.has = func(f *frame, tuple []member.Member) bool {
		return inLeft(f, tuple[:split]) && inRight(f, tuple[split:])
	}
	return out
}

func within(a, b code) code {
	subset, has, at := a.asSet(), b.asHas(), *a.at
	b.fit(a.dimen, at)
	return testCode(func(f *frame) bool {
		for _, tuple := range f.tuples(subset(f), at) {
			if !has(f, tuple) {
				return false
			}
		}
		return true
	})
}
