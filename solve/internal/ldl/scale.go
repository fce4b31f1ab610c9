package ldl

import "math"

const (
	exponentBias = 1023
	mantissaBits = 52
	// noEntry is below the exponent of every entry that is not 0.
	noEntry = math.MinInt32 / 2
)

// exponentOf returns the binary exponent of v, or about noEntry if v is 0 or subnormal.
func exponentOf(v float64) int32 {
	e := int32(math.Float64bits(v) << 1 >> (mantissaBits + 1))
	if e == 0 {
		e = noEntry
	}
	return e - exponentBias
}

// equilibrate scales rows and columns alike towards a largest entry of 1, by
// Ruiz's iteration. It works on binary exponents alone, so nothing is rounded.
func (s *Solver) equilibrate() {
	exponent, largest := s.exponent, s.largest
	clear(exponent)
	for range scalingPasses {
		for i := range largest {
			largest[i] = noEntry
		}
		for k, v := range s.value {
			i, j := s.row[k], s.column[k]
			e := exponentOf(v) + exponent[i] + exponent[j]
			largest[i] = max(largest[i], e)
			largest[j] = max(largest[j], e)
		}
		worst := int32(0)
		for i, e := range largest {
			if e > noEntry/2 {
				exponent[i] -= e / 2
				worst = max(worst, e, -e)
			}
		}
		if worst <= scalingSpread {
			break
		}
	}
	for i, e := range exponent {
		s.scale[i] = math.Float64frombits(uint64(min(max(e+exponentBias, 1), 2*exponentBias)) << mantissaBits)
	}
	for k := range s.value {
		s.value[k] = s.value[k] * s.scale[s.row[k]] * s.scale[s.column[k]]
	}
}
