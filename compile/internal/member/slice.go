package member

import "slices"

// An index pays only for a set that is not tiny and is sliced again and again.
const (
	smallestIndexed  = 8
	scansBeforeIndex = 2
)

// slicer groups the positions of a set's tuples by some of their components.
type slicer struct {
	mask      uint32
	keys      *Set
	start     []int32 // group g is positions[start[g]:start[g+1]]
	positions []int32
}

// Slice returns, in order, the positions of the tuples whose components in
// mask equal key. Bit c of mask stands for component c. Where it would not pay
// to keep an index, Slice reports false and the caller must scan the set.
func (s *Set) Slice(mask uint32, key []Member) (positions []int32, indexed bool) {
	x := s.knownSlicer(mask)
	if x == nil {
		if s.len < smallestIndexed || s.scans.Add(1) <= scansBeforeIndex {
			return nil, false
		}
		x = s.addSlicer(mask)
	}
	if g := x.keys.Find(key); g >= 0 {
		positions = x.positions[x.start[g]:x.start[g+1]]
	}
	return positions, true
}

// Narrow returns a subset of s, in order, that holds each member which is the
// free component of a tuple in a slice of related. It may be s itself.
func (s *Set) Narrow(related *Set, mask uint32, key []Member, free int) *Set {
	matches, indexed := related.Slice(mask, key)
	if !indexed || 4*len(matches) > s.len {
		return s
	}
	var tuple [MaxDimen]Member
	places := make([]int, 0, len(matches))
	for _, position := range matches {
		related.Read(int(position), tuple[:])
		if k := s.Find(tuple[free : free+1]); k >= 0 {
			places = append(places, k)
		}
	}
	slices.Sort(places)
	subset := &Set{dimen: 1, len: len(places), cells: make([]Member, len(places))}
	for i, k := range places {
		subset.cells[i] = s.At(k)
	}
	return subset
}

func (s *Set) knownSlicer(mask uint32) *slicer {
	if known := s.slicers.Load(); known != nil {
		for _, x := range *known {
			if x.mask == mask {
				return x
			}
		}
	}
	return nil
}

// addSlicer sorts the positions by group, by counting.
func (s *Set) addSlicer(mask uint32) *slicer {
	s.lock.Lock()
	defer s.lock.Unlock()
	if x := s.knownSlicer(mask); x != nil {
		return x
	}
	var components []int
	for c := range s.dimen {
		if mask>>c&1 != 0 {
			components = append(components, c)
		}
	}
	x := &slicer{mask: mask, keys: NewSet(len(components)), positions: make([]int32, s.len)}
	group := make([]int32, s.len)
	tuple, key := make([]Member, s.dimen), make([]Member, len(components))
	for k := range s.len {
		s.Read(k, tuple)
		for i, c := range components {
			key[i] = tuple[c]
		}
		if k > 0 && x.keys.holds(int(group[k-1]), key) {
			group[k] = group[k-1]
			continue
		}
		g, _ := x.keys.Add(key)
		group[k] = int32(g)
	}
	x.start = make([]int32, x.keys.len+1)
	for _, g := range group {
		x.start[g]++
	}
	for g := range x.keys.len {
		x.start[g+1] += x.start[g]
	}
	for k, g := range slices.Backward(group) {
		x.start[g]--
		x.positions[x.start[g]] = int32(k)
	}
	all := []*slicer{x}
	if known := s.slicers.Load(); known != nil {
		all = append(all, *known...)
	}
	s.slicers.Store(&all)
	return x
}
