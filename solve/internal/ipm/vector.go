package ipm

import (
	"math"
	"slices"
)

func dot(index []int32, value, x []float64) (sum float64) {
	for k, j := range index {
		sum += value[k] * x[j]
	}
	return sum
}

func maxNorm(v []float64) (norm float64) {
	for _, x := range v {
		if x = math.Abs(x); x > norm {
			norm = x
		}
	}
	return norm
}

func sumNorm(v []float64) (norm float64) {
	for _, x := range v {
		norm += math.Abs(x)
	}
	return norm
}

// zeroed gives each vector n zeros, in the storage that it has if that is enough.
func zeroed(n int, vectors ...*[]float64) {
	for _, v := range vectors {
		*v = slices.Grow((*v)[:0], n)[:n]
		clear(*v)
	}
}

// assign makes dst a copy of src.
func assign(dst *[]float64, src []float64) { *dst = append((*dst)[:0], src...) }
