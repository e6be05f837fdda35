package simulation

import (
	"encoding/binary"
	"math"
	"math/bits"

	"crossreport/analyses/internal/radix"
)

// A ranker sorts one outcome's differences by size, and reads off the signs of any part in the order of their ranks.
type ranker struct {
	sorter radix.Sorter
	// A key is the bits of an absolute difference, of which the lowest give way to its pair and whether it is positive.
	keys    []uint64
	tagMask uint64
	// signs holds a byte for each pair of the two parts, until they are packed into bits.
	signs [2][]byte
}

func newRanker(pairs int) ranker {
	padded := 64*wordsFor(pairs) + 1
	return ranker{
		keys:    make([]uint64, pairs),
		tagMask: 1<<(bits.Len(uint(pairs))+1) - 1,
		signs:   [2][]byte{make([]byte, padded), make([]byte, padded)},
	}
}

// sort reports whether the values are clearly untied and not zero, under either tie rule. If not, the keys are no use.
func (r *ranker) sort(values []float64) bool {
	// Values that agree to 1e-12 are fewer than this many doubles apart.
	const tolerance = 1 << 14
	keys, mask := r.keys[:len(values)], r.tagMask
	for pair, y := range values {
		word := math.Float64bits(y)
		keys[pair] = word&^(1<<63)&^mask | uint64(pair)<<1 | ^word>>63
	}
	r.sorter.Sort(keys)
	var previous uint64
	for _, key := range keys {
		if key-previous <= tolerance+2*mask {
			return false
		}
		previous = key
	}
	return true
}

// split fills first with the signs of the pairs numbered under size, and second with those of the rest.
func (r *ranker) split(size int, first, second []uint64) {
	one, two, mask, count := r.signs[0], r.signs[1], r.tagMask, 0
	if size == len(r.keys) {
		for i, key := range r.keys {
			one[i] = byte(key)
		}
		pack(first, one)
		return
	}
	for i, key := range r.keys {
		// Writing each sign to both parts spares the processor a branch that it could not predict.
		one[count], two[i-count] = byte(key), byte(key)
		count += int((key&mask - uint64(2*size)) >> 63)
	}
	pack(first, one)
	pack(second, two)
}

// pack gathers the lowest bit of each byte.
func pack(words []uint64, bytes []byte) {
	const lowest, gather = 0x0101010101010101, 0x0102040810204080
	for i := range words {
		var word uint64
		for j, eight := 0, (*[64]byte)(bytes[64*i:]); j < 64; j += 8 {
			word |= binary.LittleEndian.Uint64(eight[j:]) & lowest * gather >> 56 << j
		}
		words[i] = word
	}
}
