package compile

import (
	"github.com/amlet-lang/amlet/compile/internal/member"
	"github.com/amlet-lang/amlet/lang"
)

// memo is the last value of a costly expression, with the values of the dummies
// that it was computed for. It keeps a loop from computing the same sum, or
// making the same set, on every pass.
type memo struct {
	epoch   uint64
	dummies []member.Member
	value   member.Member
	set     *member.Set
}

// costly reports whether an expression loops or makes a set.
func costly(x lang.Expr, compiled code) bool {
	switch x.(type) {
	case *lang.Ref:
		return false
	case *lang.Iterated, *lang.Integral:
		return !compiled.varies()
	}
	return compiled.kind == setKind
}

// remember gives x a memo, if it is in a loop whose last dummies it does not use.
func (c *compiler) remember(x code, start checkpoint) code {
	if c.innermost.count == 0 {
		return x
	}
	u := c.usesSince(start)
	if u.touches(c.innermost) {
		return x
	}
	id := c.m.memos
	c.m.memos++
	if x.kind == setKind {
		set := x.set
		x.set = func(f *frame) *member.Set {
			if !f.recalls(id, u.slots) {
				s := set(f)
				f.note(id, u.slots).set = s
			}
			return f.memos[id].set
		}
		return x
	}
	value := x.asMember()
	recalled := func(f *frame) member.Member {
		if !f.recalls(id, u.slots) {
			v := value(f)
			f.note(id, u.slots).value = v
		}
		return f.memos[id].value
	}
	if x.kind == testKind {
		x.test = func(f *frame) bool { return recalled(f) != 0 }
		return x
	}
	return code{kind: x.kind, at: x.at, member: recalled}
}

func (f *frame) recalls(id int, slots []int) bool {
	if id >= len(f.memos) || f.memos[id].epoch != f.m.epoch {
		return false
	}
	for k, x := range f.memos[id].dummies {
		if f.slots[slots[k]] != x {
			return false
		}
	}
	return true
}

// note readies a memo for the present values of the dummies.
func (f *frame) note(id int, slots []int) *memo {
	if id >= len(f.memos) {
		f.memos = append(f.memos, make([]memo, id+1-len(f.memos))...)
	}
	m := &f.memos[id]
	m.epoch, m.dummies = f.m.epoch, m.dummies[:0]
	for _, slot := range slots {
		m.dummies = append(m.dummies, f.slots[slot])
	}
	return m
}
