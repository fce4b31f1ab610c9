package cuts

import "math/bits"

// bitset is a set of small numbers.
type bitset []uint64

func newBitset(size int) bitset { return make(bitset, (size+63)/64) }

func (b bitset) add(k int) { b[k/64] |= 1 << (k % 64) }

// next returns the least member that is at least k, or -1.
func (b bitset) next(k int) int {
	for word, mask := k/64, ^uint64(0)<<(k%64); word < len(b); word, mask = word+1, ^uint64(0) {
		if b[word]&mask != 0 {
			return 64*word + bits.TrailingZeros64(b[word]&mask)
		}
	}
	return -1
}
