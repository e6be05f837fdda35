// Package radix sorts magnitudes in time that is linear in their number. Ranking is most of the cost of a test.
package radix

import (
	"math"
	"math/bits"
	"slices"
)

// A Sorter keeps its scratch space between calls. The zero Sorter is ready to use.
type Sorter struct {
	spare  []uint64
	counts []uint32
}

const (
	// short is the length up to which insertion is quicker than buckets.
	short = 24
	// mostBucketBits keeps the counts in the processor's cache.
	mostBucketBits = 13
)

// Sort puts keys in rising order. It deals them into buckets that span their range, and finishes by insertion.
func (s *Sorter) Sort(keys []uint64) {
	if len(keys) <= short {
		insert(keys, keys)
		return
	}
	low, high := keys[0], keys[0]
	for _, key := range keys {
		low, high = min(low, key), max(high, key)
	}
	if low == high {
		return
	}
	bucketBits := min(bits.Len(uint(len(keys)))+2, mostBucketBits)
	shift := uint(max(bits.Len64(high-low)-bucketBits, 0)) & 63
	dealt, fullest := s.deal(keys, low, shift, int((high-low)>>shift)+1)
	if fullest <= short {
		insert(keys, dealt)
		return
	}
	copy(keys, dealt)
	for start, end := 0, 1; start < len(keys); start, end = end, end+1 {
		for end < len(keys) && (keys[end]-low)>>shift == (keys[start]-low)>>shift {
			end++
		}
		s.Sort(keys[start:end])
	}
}

func (s *Sorter) deal(keys []uint64, low uint64, shift uint, buckets int) (dealt []uint64, fullest uint32) {
	s.spare, s.counts = slices.Grow(s.spare[:0], len(keys)), slices.Grow(s.counts[:0], buckets)
	dealt, counts := s.spare[:len(keys)], s.counts[:buckets]
	clear(counts)
	for _, key := range keys {
		counts[(key-low)>>(shift&63)]++
	}
	var next uint32
	for i, count := range counts {
		counts[i], next, fullest = next, next+count, max(fullest, count)
	}
	for _, key := range keys {
		place := &counts[(key-low)>>(shift&63)]
		dealt[*place] = key
		*place++
	}
	return dealt, fullest
}

// insert sorts from into to, which may be the same slice.
func insert(to, from []uint64) {
	for i, key := range from {
		for ; i > 0 && to[i-1] > key; i-- {
			to[i] = to[i-1]
		}
		to[i] = key
	}
}

// Order fills order with the indices of magnitudes, none negative, from the smallest to the largest.
func (s *Sorter) Order(order []uint64, magnitudes []float64) {
	// The index takes the place of the low bits of each key. Keys that agree in the rest are sorted again by those bits.
	width := bits.Len(uint(len(magnitudes)))
	mask := uint64(1)<<width - 1
	for i, x := range magnitudes {
		order[i] = math.Float64bits(x)&^mask | uint64(i)
	}
	s.Sort(order)
	for start, end := 0, 1; start < len(order); start, end = end, end+1 {
		for end < len(order) && order[end]^order[start] <= mask {
			end++
		}
		if run := order[start:end]; len(run) > 1 {
			for i, key := range run {
				run[i] = (math.Float64bits(magnitudes[key&mask])&mask)<<width | key&mask
			}
			s.Sort(run)
		}
	}
	for i := range order {
		order[i] &= mask
	}
}
