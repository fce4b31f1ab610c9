package cuts

import (
	"math"
	"slices"
)

// tryRounding tries complemented mixed-integer rounding (Marchand and Wolsey,
// 2001): it divides the knapsack by each of a few numbers, then halves the best
// of them, then measures items from their other bounds. Divided by 1, a row of
// the tableau gives Gomory's mixed-integer cut. It returns its work.
func (k *knapsack) tryRounding() int64 {
	k.divisors, k.order = append(k.divisors[:0], 1), k.order[:0]
	largest := 0.0
	for i := range k.items {
		it := &k.items[i]
		size := math.Abs(it.weight)
		largest = max(largest, size)
		if it.x <= tight {
			continue
		}
		k.order = append(k.order, int32(i))
		if len(k.divisors) < maxDivisors && !slices.ContainsFunc(k.divisors, func(d float64) bool { return math.Abs(d-size) <= tight*d }) {
			k.divisors = append(k.divisors, size)
		}
	}
	k.divisors = append(k.divisors, largest+1)

	work := int64(4 * len(k.items))
	divisor, best := 0.0, 0.0
	try := func(d float64) bool {
		if largest > largestScaled*d {
			return false
		}
		efficacy := k.roundingEfficacy(d, best, &work)
		if efficacy <= best*(1+tight) {
			return false
		}
		divisor, best = d, efficacy
		return true
	}
	for _, d := range k.divisors {
		try(d)
	}
	if divisor == 0 {
		return work
	}
	for _, d := range [...]float64{divisor / 2, divisor / 4, divisor / 8} {
		try(d)
	}
	for _, i := range k.order[:min(len(k.order), 3*maxDivisors)] {
		if it := &k.items[i]; it.span < largestScaled {
			before, capacity := *it, k.capacity
			if k.take(it.flip()); !try(divisor) {
				*it, k.capacity = before, capacity
			}
		}
	}

	floor, rest := split(k.capacity / divisor)
	k.trial.items = append(k.trial.items[:0], k.items...)
	for i := range k.trial.items {
		it := &k.trial.items[i]
		scaled := it.weight / divisor
		if it.weight = rounded(scaled, rest, 1/(1-rest)); it.weight > scaled {
			floor += (it.weight - scaled) / (1 - rest) * min(it.span, largestScaled) // what taking it as whole may add
		}
	}
	k.trial.capacity, k.trial.factor = floor, 1/(divisor*(1-rest))
	k.consider()
	return work + int64(6*len(k.items))
}

func split(x float64) (floor, rest float64) {
	floor = math.Floor(x)
	return floor, x - floor
}

// rounded is the rounding function for a right-hand side with the fraction
// rest; stretch is 1/(1-rest).
func rounded(a, rest, stretch float64) float64 {
	floor := math.Floor(a + nearWhole)
	if a-floor > rest {
		// Measured from the ceiling, a tiny negative weight keeps all its digits.
		return floor + 1 - (floor+1-a)*stretch
	}
	return floor
}

// roundingEfficacy returns the efficacy of the cut for a divisor, or 0 if it
// cannot be more than rival. The order lists the items that are not zero.
func (k *knapsack) roundingEfficacy(divisor, rival float64, work *int64) float64 {
	scale := 1 / divisor
	floor, rest := split(k.capacity * scale)
	if rest < leastFraction || rest > 1-leastFraction || k.size*scale > largestScaled*1e3 {
		return 0
	}
	stretch := 1 / (1 - rest)
	factor := scale * stretch
	excess, norm := factor*k.inflow-floor, factor*factor*k.inflowNorm
	partial := norm
	for _, i := range k.order {
		a := rounded(k.items[i].weight*scale, rest, stretch)
		excess += a * k.items[i].x
		partial += a * a
	}
	*work += int64(3*len(k.order) + 8)
	if excess <= tight || excess*excess <= rival*rival*partial {
		return 0
	}
	for i := range k.items {
		a := rounded(k.items[i].weight*scale, rest, stretch)
		norm += a * a
	}
	*work += int64(2 * len(k.items))
	if norm == 0 {
		return 0
	}
	return excess / math.Sqrt(norm)
}
