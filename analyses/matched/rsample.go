package matched

import (
	"encoding/binary"
	"fmt"
	"math"
	"math/bits"

	"gonum.org/v1/gonum/mathext/prng"
)

// A Generator names the version of R's sample that a split repeats.
type Generator string

// The generators. The empty Generator is R.
const (
	R   Generator = "r"     // R 3.6 and later, which samples by rejection
	R35 Generator = "r-3.5" // earlier versions, which round
)

const (
	twisterWords = 624
	// largestShuffled is the size past which R stops shuffling, and redraws repeated values instead.
	largestShuffled = 10_000_000
)

// A sampler gives what successive calls of R's sample give after set.seed.
type sampler struct {
	twister  *prng.MT19937
	rounding bool
}

func newSampler(generator Generator, seed int64) (*sampler, error) {
	if generator != "" && generator != R && generator != R35 {
		return nil, fmt.Errorf("unknown generator %q; use %s or %s", generator, R, R35)
	}
	if seed < -math.MaxInt32 || seed > math.MaxInt32 {
		return nil, fmt.Errorf("the seed %d is beyond R's set.seed; use one within ±%d", seed, math.MaxInt32)
	}
	// R fills the state from a congruential generator, whose first 51 values it does not use.
	word := uint32(seed)
	var state []byte
	for i := range 51 + twisterWords {
		word = 69069*word + 1
		if i >= 51 {
			state = binary.BigEndian.AppendUint32(state, word)
		}
	}
	twister := prng.NewMT19937()
	if err := twister.UnmarshalBinary(binary.BigEndian.AppendUint32(state, twisterWords)); err != nil {
		return nil, err
	}
	return &sampler{twister: twister, rounding: generator == R35}, nil
}

// index returns a number in [0, n).
func (s *sampler) index(n int) int {
	if s.rounding {
		return int(float64(n) * (float64(s.twister.Uint32()) / (1 << 32)))
	}
	width := bits.Len(uint(n - 1))
	for {
		var v uint64
		for filled := 0; filled <= width; filled += 16 {
			v = v<<16 | uint64(s.twister.Uint32()>>16)
		}
		if v &= 1<<width - 1; v < uint64(n) {
			return int(v)
		}
	}
}

// sample marks the units that sample(n, size) draws.
func (s *sampler) sample(n, size int) []bool {
	drawn := make([]bool, n)
	if n > largestShuffled && 2*size <= n {
		for size > 0 {
			if i := s.index(n); !drawn[i] {
				drawn[i] = true
				size--
			}
		}
		return drawn
	}
	left := make([]int32, n)
	for i := range left {
		left[i] = int32(i)
	}
	for range size {
		i := s.index(n)
		n--
		drawn[left[i]], left[i] = true, left[n]
	}
	return drawn
}
