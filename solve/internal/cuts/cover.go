package cuts

import (
	"cmp"
	"math"
	"slices"
	"sort"
)

// tryCover looks for binary items that together exceed the capacity, and lifts
// the inequality that says so to the other items. It returns its work.
func (k *knapsack) tryCover(families Family) int64 {
	family := KnapsackCover
	if len(k.continuous) > 0 {
		family = FlowCover
	}
	if families&family == 0 {
		return 0
	}
	t := &k.trial
	t.items, k.order = append(t.items[:0], k.items...), k.order[:0]
	capacity, size := k.capacity, k.size
	for i := range t.items {
		it := &t.items[i]
		if it.weight < 0 {
			if it.span > largestScaled {
				return int64(i)
			}
			taken := it.flip()
			capacity, size = capacity-taken, size-taken
		}
		if it.span == 1 && it.x > tight {
			k.order = append(k.order, int32(i))
		}
	}
	work := int64(4*len(t.items) + 20*len(k.order))
	margin := coverMargin*math.Abs(capacity) + cancellation*size
	if capacity <= margin {
		return work
	}
	slices.SortFunc(k.order, func(i, j int32) int {
		a, b := &t.items[i], &t.items[j]
		if math.Abs(a.x-b.x) > tight {
			return cmp.Compare(b.x, a.x)
		}
		return cmp.Compare(b.weight, a.weight)
	})
	excess, count := -capacity, 0
	for ; count < len(k.order) && excess <= 10*margin; count++ {
		excess += t.items[k.order[count]].weight
	}
	if excess <= 10*margin {
		return work
	}
	cover := k.order[:count]
	slices.SortFunc(cover, func(i, j int32) int { return cmp.Compare(t.items[j].weight, t.items[i].weight) })
	if family == KnapsackCover {
		k.liftKnapsackCover(cover, capacity+margin, margin)
	} else if !k.liftFlowCover(cover, excess) {
		return work
	}
	k.consider()
	return work + int64(10*len(t.items))
}

// liftKnapsackCover makes the trial the lifted cover inequality of Letchford and
// Souli (2019). The cover is sorted by falling weight.
func (k *knapsack) liftKnapsackCover(cover []int32, capacity, margin float64) {
	t := &k.trial
	// Cut down to the level, the weights of the cover just fill the capacity.
	level, left := 0.0, capacity
	for i := len(cover) - 1; i >= 0; i-- {
		if level = left / float64(i+1); t.items[cover[i]].weight >= level {
			break
		}
		left -= t.items[cover[i]].weight
	}
	k.sums = k.sums[:0]
	sum := margin
	for _, i := range cover {
		sum += min(t.items[i].weight, level)
		k.sums = append(k.sums, sum)
	}
	for i := range t.items {
		t.items[i].weight = float64(sort.SearchFloat64s(k.sums, t.items[i].weight))
	}
	for _, i := range cover {
		t.items[i].weight = max(t.items[i].weight, 1)
	}
	t.capacity, t.factor = float64(len(cover)-1), 0
}

// liftFlowCover makes the trial the lifted cover inequality for a knapsack with
// a continuous part (Marchand and Wolsey, 1999). Where variable bounds have put
// binaries in the place of flows, that is a lifted flow cover. The cover is
// sorted by falling weight, and exceeds the capacity by the given amount.
func (k *knapsack) liftFlowCover(cover []int32, excess float64) bool {
	t := &k.trial
	k.sums, k.divisors = k.sums[:0], k.divisors[:0]
	t.capacity, t.factor = -1, 1/excess
	sum := 0.0
	for _, i := range cover {
		weight := t.items[i].weight
		k.divisors = append(k.divisors, min(weight/excess, 1))
		t.capacity += min(weight/excess, 1)
		if weight > excess {
			sum += weight
			k.sums = append(k.sums, sum)
		}
	}
	if len(k.sums) == 0 {
		return false
	}
	for i := range t.items {
		weight := t.items[i].weight
		h := min(sort.SearchFloat64s(k.sums, weight), len(k.sums)-1)
		t.items[i].weight = float64(h) + max(weight-k.sums[h]+excess, 0)/excess
	}
	for place, i := range cover {
		t.items[i].weight = k.divisors[place]
	}
	return true
}
