package domain

import "math"

// Propagate deduces bounds until little more follows. It returns false if the
// box holds no point; then only [Domain.Learn] and [Domain.Backtrack] make sense.
func (d *Domain) Propagate() bool {
	d.refuted = false
	d.checkFresh()
	limit := d.Work + maxPasses*int64(len(d.uses)+8*len(d.latest))
	head := 0
	for !d.failure.failed && d.Work < limit {
		if d.watched < len(d.trail) && len(d.list) > 0 {
			d.watched++
			d.visitWatches(d.trail[d.watched-1].side)
		} else if head < len(d.queue) {
			i := d.queue[head]
			head++
			d.propagateRow(i)
			d.queued[i] = false
		} else {
			break
		}
	}
	d.clearQueue(head)
	if d.failure.failed && d.refuted {
		d.Hits++
	}
	return !d.failure.failed
}

// refresh sums the activity of row i afresh. It returns the slack, widened by
// the tolerance and by what rounding may have lost.
func (d *Domain) refresh(i int32) float64 {
	sum, size, infinite := 0.0, 0.0, int32(0)
	for _, t := range d.terms[i] {
		if least := t.value * d.bound(t.side); least < -math.MaxFloat64 {
			infinite++
		} else {
			sum += least
			size += math.Abs(least)
		}
	}
	d.Work += int64(len(d.terms[i]))
	a := &d.activities[i]
	a.slack, a.infinite = d.limits[i]-sum, infinite
	return a.slack + roundoff*size
}

// propagateRow bounds each term of row i by what the others leave for it.
func (d *Domain) propagateRow(i int32) {
	a := &d.activities[i]
	slack, fresh := a.slack, false
	d.Work += 4
	if a.infinite == 0 && slack < 0 {
		if slack, fresh = d.refresh(i), true; slack < -d.tolerance[i] {
			d.failure = failure{true, reason(i)}
			return
		}
	}
	if a.infinite > 1 || slack > math.MaxFloat64 {
		return
	}
	for _, t := range d.terms[i] {
		if float64(t.reach) <= slack || a.infinite == 1 && t.reach <= math.MaxFloat32 {
			break
		}
		d.Work++
		j := t.side.column()
		if a.infinite == 0 && math.Abs(t.value)*(d.Upper[j]-d.Lower[j]) <= max(slack, 0) ||
			a.infinite == 1 && !math.IsInf(d.bound(t.side), 0) {
			continue
		}
		value, ok := d.deduce(t, slack, d.tolerance[i])
		if ok && !fresh {
			slack, fresh = d.refresh(i), true
			value, ok = d.deduce(t, slack, d.tolerance[i])
		}
		if ok {
			d.push(t.side^1, value, reason(i))
		}
	}
}

// deduce returns the other bound of a term that may rise by slack from its
// least value (from zero, if it has none), and whether it is worth having.
func (d *Domain) deduce(t term, slack, tolerance float64) (float64, bool) {
	// With the sign, near is a lower bound and far an upper one.
	sign, size := math.Copysign(1, t.value), math.Abs(t.value)
	near, far := sign*d.bound(t.side), sign*d.bound(t.side^1)
	value := slack / size
	if near >= -math.MaxFloat64 {
		value += near
	}
	least := leastShrink * min(far-near, max(1, math.Abs(value)))
	if d.integer[t.side.column()] {
		value = math.Floor(value + max(integrality, tolerance/size))
		if far-near <= wideRange {
			least = 0
		}
	} else {
		if d.Coarse && value > near {
			return 0, false
		}
		least = max(least, leastStep)
	}
	value = max(value, near)
	return sign * value, value < far-least && math.Abs(value) < hugeBound
}
