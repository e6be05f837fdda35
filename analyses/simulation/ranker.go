package simulation

import (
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
}

func newRanker(pairs int) ranker {
	return ranker{keys: make([]uint64, pairs), tagMask: 1<<(bits.Len(uint(pairs))+1) - 1}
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
	clear(first)
	clear(second)
	for start, taken := 0, 0; start < len(r.keys); start += 64 {
		keys := r.keys[start:min(start+64, len(r.keys))]
		if size == len(r.keys) {
			first[start/64] = signsOf(keys)
			continue
		}
		one, two, count := divide(keys, r.tagMask, uint64(2*size))
		place(first, taken, one)
		place(second, start-taken, two)
		taken += count
	}
}

func signsOf(keys []uint64) (signs uint64) {
	for i := len(keys) - 1; i >= 0; i-- {
		signs = 2*signs + keys[i]&1
	}
	return signs
}

// divide returns the signs of the keys whose tags are under limit, those of the rest, and the number of the former.
// It takes masks in place of a branch, which the processor could not predict.
func divide(keys []uint64, tagMask, limit uint64) (one, two uint64, count int) {
	for i := len(keys) - 1; i >= 0; i-- {
		sign, under := keys[i]&1, int64(keys[i]&tagMask-limit)>>63
		one += (one + sign) & uint64(under)
		two += (two + sign) &^ uint64(under)
		count -= int(under)
	}
	return one, two, count
}

// place sets the bits of word in words, from bit start on.
func place(words []uint64, start int, word uint64) {
	if word != 0 {
		words[start/64] |= word << (start % 64)
	}
	if rest := word >> (64 - start%64); rest != 0 {
		words[start/64+1] |= rest
	}
}
