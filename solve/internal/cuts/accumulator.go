package cuts

import "math"

// accumulator is a sparse vector that is being summed.
type accumulator struct {
	index []int32
	// value holds the sums, and size the sums of the terms' sizes. Both are
	// zero away from index.
	value, size []float64
}

func (a *accumulator) resize(n int) {
	if extra := n - len(a.value); extra > 0 {
		a.value, a.size = append(a.value, make([]float64, extra)...), append(a.size, make([]float64, extra)...)
	}
}

func (a *accumulator) add(v int32, x float64) {
	if x == 0 {
		return
	}
	if a.size[v] == 0 {
		a.index = append(a.index, v)
	}
	a.value[v] += x
	a.size[v] += math.Abs(x)
}

func (a *accumulator) addRow(index []int32, value []float64, times float64) {
	for k, v := range index {
		a.add(v, times*value[k])
	}
}

// at returns entry v, or zero if it is no more than rounding error.
func (a *accumulator) at(v int32) float64 {
	if math.Abs(a.value[v]) <= cancellation*a.size[v] {
		return 0
	}
	return a.value[v]
}

func (a *accumulator) clear() {
	for _, v := range a.index {
		a.value[v], a.size[v] = 0, 0
	}
	a.index = a.index[:0]
}
