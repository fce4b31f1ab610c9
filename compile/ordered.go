package compile

import (
	"math"
	"slices"
	"strings"

	"github.com/amlet-lang/amlet/compile/internal/member"
	"github.com/amlet-lang/amlet/lang"
)

// memberAt compiles first(S), last(S) and member(k, S).
func (c *compiler) memberAt(x *lang.Call) code {
	n := 1 + int(truth(x.Name == "member"))
	args := c.arguments(x, n, n)
	set, place := args[n-1].asSequence(), func(*frame) float64 { return 1 }
	if n == 2 {
		place = args[0].asNumber()
	}
	return symbolCode(func(f *frame) member.Member {
		k, s := place(f), set(f)
		if x.Name == "last" {
			k = float64(s.Len())
		}
		if k < 1 || k > float64(s.Len()) || k != math.Floor(k) {
			panic(lang.Errorf(x.Span, "%s does not exist: the set has %s, and none in place %s",
				excerpt(x.Span), counted(s.Len(), "member"), member.FormatNumber(k)))
		}
		return s.At(int(k) - 1)
	})
}

func (x code) asSequence() setFn {
	set := x.asSet()
	if x.dimen > 1 {
		panic(lang.Errorf(*x.at, "%s is a set of tuples, where a set of single members is needed", excerpt(*x.at)))
	}
	return set
}

// sequenceOf returns the set in which a call looks for its first argument: the
// second argument or, without one, the set that the dummy runs over.
func (c *compiler) sequenceOf(x *lang.Call, args []code) code {
	if len(args) > 1 {
		return args[1]
	}
	b := args[0].dummy
	if b == nil || b.item == nil || len(b.item.source.Pattern) != 1 {
		panic(lang.Errorf(x.Span, "%s needs to know the set: write %s(%s, SET)", x.Name, x.Name, excerpt(*args[0].at)))
	}
	return c.expr(b.item.source.Set)
}

func notInSequence(f *frame, x *lang.Call, v member.Member, set code) *lang.Diagnostic {
	return lang.Errorf(x.Span, "%s has no value, because %s is not in %s", excerpt(x.Span), f.m.spell(v), excerpt(*set.at))
}

// ordinal compiles ord and ord0.
func (c *compiler) ordinal(x *lang.Call) code {
	args := c.arguments(x, 1, 2)
	sequence := c.sequenceOf(x, args)
	key, set := c.tuple(args[:1]), sequence.asSequence()
	return numberCode(func(f *frame) float64 {
		tuple := key(f)
		k := set(f).Find(tuple)
		if k < 0 && x.Name == "ord" {
			panic(notInSequence(f, x, tuple[0], sequence))
		}
		return float64(k + 1)
	})
}

// neighbour compiles next and prev, and nextw and prevw, which wrap around.
func (c *compiler) neighbour(x *lang.Call) code {
	args := c.arguments(x, 1, 3)
	sequence := c.sequenceOf(x, args)
	key, set := c.tuple(args[:1]), sequence.asSequence()
	distance := func(*frame) float64 { return 1 }
	if len(args) == 3 {
		distance = args[2].asNumber()
	}
	sign, wraps := 2*truth(strings.HasPrefix(x.Name, "next"))-1, sequence.circular || strings.HasSuffix(x.Name, "w")
	return symbolCode(func(f *frame) member.Member {
		tuple, s := key(f), set(f)
		from := s.Find(tuple)
		if from < 0 {
			panic(notInSequence(f, x, tuple[0], sequence))
		}
		to, n := float64(from)+sign*distance(f), float64(s.Len())
		if wraps {
			to = modulo(to, n)
		}
		if to < 0 || to >= n || to != math.Floor(to) {
			panic(lang.Errorf(x.Span, "%s has no value for %s: %s has no member in place %s",
				excerpt(x.Span), f.m.spell(tuple[0]), excerpt(*sequence.at), member.FormatNumber(to+1)).
				Notef(lang.Span{}, "a circular set wraps around, and so do nextw and prevw"))
		}
		return s.At(int(to))
	})
}

// ordering compiles "ordered by [reversed] S", and returns nil if there is none.
func (c *compiler) ordering(d *lang.Decl) func(f *frame, s *member.Set) *member.Set {
	if d.OrderBy == nil && !d.ByText {
		return nil
	}
	var model setFn
	if d.OrderBy != nil {
		if by := c.expr(d.OrderBy); !by.infinite {
			model = by.asSequence()
		}
	}
	return func(f *frame, s *member.Set) *member.Set {
		var all []member.Member
		for _, tuple := range f.tuples(s, d.NameSpan) {
			all = append(all, tuple[0])
		}
		compare := f.m.symbols.Compare
		if model != nil {
			by := model(f)
			place := func(x member.Member) int { return by.Find([]member.Member{x}) }
			if k := slices.IndexFunc(all, func(x member.Member) bool { return place(x) < 0 }); k >= 0 {
				at := d.OrderBy.Where()
				panic(lang.Errorf(at, "%s has the member %s, which is not in %s, the set that orders it", d.Name, f.m.spell(all[k]), excerpt(at)))
			}
			compare = func(a, b member.Member) int { return place(a) - place(b) }
		}
		if slices.SortFunc(all, compare); d.Reversed {
			slices.Reverse(all)
		}
		sorted := member.NewSet(1)
		for k := range all {
			sorted.Append(all[k : k+1])
		}
		return sorted
	}
}
