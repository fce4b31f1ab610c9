package compile

import (
	"fmt"
	"iter"

	"github.com/amlet-lang/amlet/compile/internal/member"
	"github.com/amlet-lang/amlet/lang"
)

// domain returns the entity's members. Values that it keeps follow their
// members when these change.
func (e *entity) domain(f *frame) *member.Set {
	if e.members != nil {
		return e.members
	}
	f.exclusive()
	f.descend(e, &e.NameSpan)
	outer := f.enter(e.layout, nil)
	e.loose = e.Kind == lang.ParamDecl && e.index.separable && len(e.index.tests) > 0
	if e.loose {
		e.members = e.index.product(f)
	} else {
		e.members = e.index.members(f)
	}
	f.leave(outer)
	e.kept.align(e.members)
	return e.members
}

// position returns the place of a member in the domain, or -1.
func (e *entity) position(f *frame, key []member.Member) int {
	k := e.domain(f).Find(key)
	if k >= 0 && e.loose {
		outer := e.enter(f, key, k)
		if !e.index.admits(f) {
			k = -1
		}
		f.leave(outer)
	}
	return k
}

// all yields the members of the domain, in one buffer, with their positions.
func (e *entity) all(f *frame) iter.Seq2[int, []member.Member] {
	return func(yield func(int, []member.Member) bool) {
		for k, key := range f.tuples(e.domain(f), e.indexSpan()) {
			if (!e.loose || e.position(f, key) >= 0) && !yield(k, key) {
				return
			}
		}
	}
}

func (e *entity) indexSpan() lang.Span {
	if e.Index == nil {
		return e.NameSpan
	}
	return e.Index.Span
}

func (e *entity) nameOf(f *frame, key []member.Member) string { return Name(e.Name, f.m.values(key)) }

// outside is the fault of a subscript that is not in the domain.
func (e *entity) outside(f *frame, key []member.Member, at lang.Span) *lang.Diagnostic {
	if e.generic() {
		return lang.Errorf(at, "%s does not exist: the problem has %d", e.nameOf(f, key), e.members.Len())
	}
	return lang.Errorf(at, "%s does not exist%s", e.nameOf(f, key), e.whyOutside(f, key)).
		Notef(e.indexSpan(), "%s is declared over %s", e.Name, excerpt(e.indexSpan()))
}

// whyOutside names the first subscript that is not in its set.
func (e *entity) whyOutside(f *frame, key []member.Member) string {
	defer f.leave(e.enter(f, key, 0))
	for _, it := range e.index.items {
		if it.equals != nil {
			return ""
		}
		if part := it.tuple.of(f); !it.holds(f) {
			return fmt.Sprintf(": %s is not in %s%s", f.m.spell(part...), excerpt(it.source.Set.Where()), f.suggest(part, it.set(f)))
		}
	}
	if e.Index == nil || e.Index.Cond == nil {
		return ""
	}
	return ": it fails the condition " + excerpt(e.Index.Cond.Where())
}

// suggest offers the member of a set that a string may misspell.
func (f *frame) suggest(tuple []member.Member, set *member.Set) string {
	const mostCandidates = 10_000
	if len(tuple) != 1 || set.Len() > mostCandidates {
		return ""
	}
	typed, names := f.m.symbols.Of(tuple[0]), []string(nil)
	for k := range set.Len() {
		x := set.At(k)
		if name := f.m.symbols.Of(x); name == typed && x.IsSymbol() != tuple[0].IsSymbol() {
			return fmt.Sprintf(", though %s is; a string never equals a number", f.m.spell(x))
		} else if x.IsSymbol() && tuple[0].IsSymbol() {
			names = append(names, name)
		}
	}
	if near := lang.Nearest(typed, names); near != "" {
		return "; did you mean " + member.Quote(near) + "?"
	}
	return ""
}
