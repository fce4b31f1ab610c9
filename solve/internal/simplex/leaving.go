package simplex

import (
	"math"
	"slices"

	"github.com/amlet-lang/amlet/solve/internal/lu"
)

// leavingList spares the dual method a look at every slot in every step, while
// steps move few variables. A slot's merit is its squared violation over its
// edge weight. If the list is valid, it holds each slot whose merit is above floor.
type leavingList struct {
	valid  bool
	worth  bool // the last step moved few variables
	floor  float64
	slots  []int32
	listed []bool
	limit  int // the length at which the list is made anew
	sample []float64

	// postponed are the slots that had no sound pivot. Their bounds are hidden.
	postponed []int32
}

// violation returns the squared distance of a basic variable from its bounds,
// or something not positive if it is within them.
func (b *basic) violation() float64 {
	below, above := b.low-b.x, b.x-b.high
	// The bits of a positive number order as it does, and spare a branch.
	far := math.Float64frombits(uint64(max(int64(math.Float64bits(below)), int64(math.Float64bits(above)), 0)))
	return far * far
}

// chooseLeaving returns the slot of greatest merit, or -1 if the point is feasible.
func (s *Solver) chooseLeaving() int {
	l := &s.leaving
	if l.valid && len(l.slots) <= l.limit {
		if k := s.bestListed(); k >= 0 || l.floor == 0 {
			return k
		}
	}
	if l.worth {
		s.listViolations()
		return s.bestListed()
	}
	l.valid = false
	best, merit := -1, 0.0
	for k := range s.basics {
		b := &s.basics[k]
		if v := b.violation(); v > merit*b.weight {
			best, merit = k, v/b.weight
		}
	}
	s.work += int64(s.m)
	return best
}

func (s *Solver) bestListed() int {
	l := &s.leaving
	best, merit, kept := -1, 0.0, 0
	for _, k := range l.slots {
		b := &s.basics[k]
		v := b.violation()
		if v <= l.floor*b.weight {
			l.listed[k] = false
			continue
		}
		l.slots[kept] = k
		kept++
		if v > merit*b.weight {
			best, merit = int(k), v/b.weight
		}
	}
	s.work += int64(2 * len(l.slots))
	l.slots = l.slots[:kept]
	return best
}

// listViolations makes the list anew. If many slots qualify, it keeps about the
// best square root of them, by a floor that it estimates from a sample.
func (s *Solver) listViolations() {
	l := &s.leaving
	slots, count := lu.Sized(l.slots, s.m+1), 0
	for k := range s.basics {
		slots[count] = int32(k)
		count += lu.One(s.basics[k].violation() > 0)
	}
	slots = slots[:count]
	l.valid, l.floor = true, 0
	want := 30 + int(math.Sqrt(float64(s.m)))
	if count > 3*want {
		const rank = 8
		l.sample = l.sample[:0]
		for at := 0; at < count; at += want / rank {
			b := &s.basics[slots[at]]
			l.sample = append(l.sample, b.violation()/b.weight)
		}
		slices.Sort(l.sample)
		level := l.sample[len(l.sample)-rank]
		l.floor = level * (1 - 1e-9)
		ties := 0
		slots = slices.DeleteFunc(slots, func(k int32) bool {
			b := &s.basics[k]
			merit := b.violation() / b.weight
			ties += lu.One(merit == level)
			return merit < level || merit == level && ties > want
		})
	}
	l.slots, l.listed, l.limit = slots, lu.Zeroed(l.listed, s.m), 2*len(slots)+3*want
	for _, k := range slots {
		l.listed[k] = true
	}
	s.work += int64(s.m + 2*count)
}

// noteMoves keeps the list valid after the variables in some slots have moved.
func (s *Solver) noteMoves(moved []lu.Entry) {
	l := &s.leaving
	l.worth = len(moved) < s.m/4-16
	if l.valid = l.valid && l.worth; !l.valid {
		return
	}
	for _, e := range moved {
		if b := &s.basics[e.Index]; b.violation() > l.floor*b.weight && !l.listed[e.Index] {
			l.listed[e.Index] = true
			l.slots = append(l.slots, e.Index)
		}
	}
	s.work += int64(len(moved))
}

// postpone keeps slot k from being chosen until the postponed are released.
func (s *Solver) postpone(k int) {
	s.basics[k].low, s.basics[k].high = math.Inf(-1), math.Inf(1)
	s.leaving.postponed = append(s.leaving.postponed, int32(k))
}

// releasePostponed reports whether there was a slot to release.
func (s *Solver) releasePostponed() bool {
	l := &s.leaving
	if len(l.postponed) == 0 {
		return false
	}
	for _, k := range l.postponed {
		s.loadBounds(int(k))
	}
	l.postponed, l.valid = l.postponed[:0], false
	return true
}
