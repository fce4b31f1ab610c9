package member

import (
	"iter"
	"maps"
	"slices"
	"sync/atomic"
)

// An array is stored whole if it is short, or once enough of it is in use.
const (
	shortArray   = 1 << 16
	denseOneIn   = 32
	longestDense = 1 << 28
)

// Cells is an array of members, all [Missing] at first, that takes little room
// while few are set. The zero value has no room, and reads as all missing.
type Cells struct {
	len    int
	dense  []uint64 // complemented, so that fresh memory is Missing
	sparse map[int]Member
}

// NewCells returns an array of length n.
func NewCells(n int) Cells { return Cells{len: n} }

// Get returns the k-th member.
func (c *Cells) Get(k int) Member {
	if k < len(c.dense) {
		return Member(^atomic.LoadUint64(&c.dense[k]))
	}
	if x, ok := c.sparse[k]; ok {
		return x
	}
	return Missing
}

// Put sets the k-th member. Nothing else may be using c.
func (c *Cells) Put(k int, x Member) {
	if c.dense == nil {
		if c.Expect(len(c.sparse) + 1); c.dense == nil {
			if c.sparse == nil {
				c.sparse = map[int]Member{}
			}
			c.sparse[k] = x
			return
		}
	}
	c.dense[k] = uint64(^x)
}

// Share sets the k-th member while others may call Get and Share. It reports
// false, and does nothing, unless the array is stored whole.
func (c *Cells) Share(k int, x Member) bool {
	if c.dense != nil {
		atomic.StoreUint64(&c.dense[k], uint64(^x))
	}
	return c.dense != nil
}

// Expect says that about n members will be set.
func (c *Cells) Expect(n int) {
	if c.dense != nil || c.len > shortArray && (n < c.len/denseOneIn || c.len > longestDense) {
		return
	}
	c.dense = make([]uint64, c.len)
	for k, x := range c.sparse {
		c.dense[k] = uint64(^x)
	}
	c.sparse = nil
}

// All yields the members that are not missing, in order.
func (c *Cells) All() iter.Seq2[int, Member] {
	return func(yield func(int, Member) bool) {
		for k, word := range c.dense {
			if word != 0 && !yield(k, Member(^word)) {
				return
			}
		}
		for _, k := range slices.Sorted(maps.Keys(c.sparse)) {
			if x := c.sparse[k]; x != Missing && !yield(k, x) {
				return
			}
		}
	}
}

// Moved returns the array c, which has a cell for each tuple of from, with a
// cell for each tuple of to instead.
func (c *Cells) Moved(from, to *Set) Cells {
	moved, tuple := NewCells(to.len), make([]Member, from.dimen)
	for k, x := range c.All() {
		from.Read(k, tuple)
		if at := to.FindNear(tuple, k); at >= 0 {
			moved.Put(at, x)
		}
	}
	return moved
}
