package member

import (
	"math"
	"slices"
	"sync"
	"sync/atomic"
)

// MaxDimen is the most components that a tuple may have.
const MaxDimen = 20

type form uint8

const (
	listed  form = iota // the tuples are stored
	stepped             // from, from+step, ...
	crossed             // the product of the factors, the last varying fastest
)

// Set is a sequence of distinct tuples of one length. Ranges and products take
// no room for their members. Once nothing more is added to a Set, it is safe
// for concurrent use.
type Set struct {
	form       form
	dimen, len int

	from, step float64
	counts     bool // the range is the integers from first on
	first      int
	factors    []*Set
	cells      []Member

	// Hash tables are made when they are first needed, under the lock.
	lock    sync.Mutex
	hashed  atomic.Bool
	table   []int32 // open addressing; an entry is a position plus 1
	slicers atomic.Pointer[[]*slicer]
	scans   atomic.Int32
}

// NewSet returns an empty set of tuples with dimen components.
func NewSet(dimen int) *Set { return &Set{dimen: dimen} }

// RangeLen returns the number of members in "from .. to by step".
func RangeLen(from, to, step float64) float64 {
	return max(math.Floor((to-from)/step)+1, 0)
}

// RangeMember returns the k-th member of a range. The conversion keeps the
// product from being fused with the sum, which only some machines would do.
func RangeMember(from, step float64, k int) Member {
	return Number(from + float64(float64(k)*step))
}

// RangeFind returns the position of x among n members of a range, or -1.
func RangeFind(from, step, n float64, x Member) int {
	k := x.Float() - from
	if step != 1 {
		k /= step
	}
	if k > -0.5 && k < n-0.5 && RangeMember(from, step, int(k+0.5)) == x {
		return int(k + 0.5)
	}
	return -1
}

// Range returns the n numbers from, from+step, and so on.
func Range(from, step float64, n int) *Set {
	counts := step == 1 && float64(int32(from)) == from
	return &Set{form: stepped, dimen: 1, len: n, from: from, step: step, counts: counts, first: int(int32(from))}
}

// Product returns the Cartesian product of sets, or nil if its members are too
// many to number. The product of no sets holds the one empty tuple.
func Product(sets ...*Set) *Set {
	if len(sets) == 1 {
		return sets[0]
	}
	p, size := &Set{form: crossed, len: 1}, 1.0
	for _, s := range sets {
		p.dimen, p.len, size = p.dimen+s.dimen, p.len*s.len, size*float64(s.len)
		if s.form == crossed {
			p.factors = append(p.factors, s.factors...)
		} else {
			p.factors = append(p.factors, s)
		}
	}
	if size > math.MaxInt/2 {
		return nil
	}
	return p
}

// Len returns the number of tuples.
func (s *Set) Len() int { return s.len }

// Dimen returns the number of components in each tuple.
func (s *Set) Dimen() int { return s.dimen }

// At returns the k-th member of a set of single members.
func (s *Set) At(k int) Member {
	switch s.form {
	case listed:
		return s.cells[k]
	case stepped:
		return RangeMember(s.from, s.step, k)
	}
	var tuple [1]Member
	s.Read(k, tuple[:])
	return tuple[0]
}

// Read copies the k-th tuple to the start of into.
func (s *Set) Read(k int, into []Member) {
	switch s.form {
	case listed:
		if s.dimen == 1 {
			into[0] = s.cells[k]
		} else {
			copy(into, s.cells[k*s.dimen:(k+1)*s.dimen])
		}
	case stepped:
		into[0] = RangeMember(s.from, s.step, k)
	default:
		end := s.dimen
		for i := len(s.factors) - 1; i >= 0; i-- {
			factor := s.factors[i]
			end -= factor.dimen
			factor.Read(k%factor.len, into[end:])
			k /= factor.len
		}
	}
}

// Tuple returns a copy of the k-th tuple.
func (s *Set) Tuple(k int) []Member {
	tuple := make([]Member, s.dimen)
	s.Read(k, tuple)
	return tuple
}

// Find returns the position of a tuple, or -1.
func (s *Set) Find(tuple []Member) int {
	switch {
	case s.len == 0:
		return -1
	case s.form == stepped:
		return RangeFind(s.from, s.step, float64(s.len), tuple[0])
	case s.form == listed:
		if !s.hashed.Load() {
			s.hash()
		}
		return int(s.table[s.probe(tuple)]) - 1
	}
	position := 0
	for _, factor := range s.factors {
		k := factor.likely(tuple[0])
		if k < 0 {
			if k = factor.Find(tuple); k < 0 {
				return -1
			}
		}
		position, tuple = position*factor.len+k, tuple[factor.dimen:]
	}
	return position
}

// likely returns the position of x, or -1 if it is not found at the first try.
// It serves the common factors of a product: whole numbers in a row, and names.
func (s *Set) likely(x Member) int {
	if s.counts {
		if k := int(x.Float()); float64(k) == x.Float() && uint(k-s.first) < uint(s.len) {
			return k - s.first
		}
	} else if s.dimen == 1 && s.hashed.Load() {
		if k := s.table[int(mix(x)>>33)&(len(s.table)-1)]; k > 0 && s.cells[k-1] == x {
			return int(k - 1)
		}
	}
	return -1
}

// FindNear is like [Set.Find], but first tries the position guess. A walk
// through a large set thus needs no hashing.
func (s *Set) FindNear(tuple []Member, guess int) int {
	if s.form == listed && uint(guess) < uint(s.len) && s.holds(guess, tuple) {
		return guess
	}
	return s.Find(tuple)
}

// Append adds a tuple that is known to be new to a set made by [NewSet].
func (s *Set) Append(tuple []Member) {
	if s.hashed.Load() {
		s.Add(tuple)
		return
	}
	s.push(tuple)
}

// Add adds a tuple, unless it is there already, to a set made by [NewSet]. It
// returns the tuple's position.
func (s *Set) Add(tuple []Member) (position int, added bool) {
	if !s.hashed.Load() {
		s.hash()
	}
	at := s.probe(tuple)
	if s.table[at] != 0 {
		return int(s.table[at]) - 1, false
	}
	s.push(tuple)
	if s.table[at] = int32(s.len); 2*s.len > len(s.table) {
		s.rehash()
	}
	return s.len - 1, true
}

func (s *Set) push(tuple []Member) {
	if cap(s.cells)-len(s.cells) < s.dimen {
		s.cells = slices.Grow(s.cells, len(s.cells)+s.dimen)
	}
	s.cells = append(s.cells, tuple[:s.dimen]...)
	s.len++
}

// Same reports whether two sets are known to hold the same tuples in the same
// order. It may miss sets of different forms that do.
func (s *Set) Same(t *Set) bool {
	return s == t || s.form == t.form && s.len == t.len && s.from == t.from && s.step == t.step &&
		slices.Equal(s.cells, t.cells) && slices.EqualFunc(s.factors, t.factors, (*Set).Same)
}

func (s *Set) hash() {
	s.lock.Lock()
	defer s.lock.Unlock()
	if !s.hashed.Load() {
		s.rehash()
		s.hashed.Store(true)
	}
}

// rehash makes a table that is less than half full.
func (s *Set) rehash() {
	size := 8
	for size <= 2*s.len {
		size *= 2
	}
	s.table = make([]int32, size)
	for k := range s.len {
		at := hashOf(s.cells[k*s.dimen:(k+1)*s.dimen]) & (size - 1)
		for s.table[at] != 0 {
			at = (at + 1) & (size - 1)
		}
		s.table[at] = int32(k + 1)
	}
}

// probe returns the entry of the table that holds tuple, or where it belongs.
func (s *Set) probe(tuple []Member) int {
	tuple = tuple[:s.dimen]
	mask := len(s.table) - 1
	for at := hashOf(tuple) & mask; ; at = (at + 1) & mask {
		if k := s.table[at]; k == 0 || s.holds(int(k)-1, tuple) {
			return at
		}
	}
}

func (s *Set) holds(k int, tuple []Member) bool {
	for i, x := range s.cells[k*s.dimen : (k+1)*s.dimen] {
		if x != tuple[i] {
			return false
		}
	}
	return true
}

func hashOf(tuple []Member) int {
	var h Member
	for _, x := range tuple {
		h = mix(h ^ x)
	}
	return int(h >> 33)
}

// mix folds a word before it multiplies, since whole numbers differ only in
// their high bits, and strings only in their low ones.
func mix(h Member) Member { return (h ^ h>>32) * 0x9e3779b97f4a7c15 }
