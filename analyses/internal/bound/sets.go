package bound

import (
	"math"
	"slices"
)

// Sets holds the scores of matched sets of any size, for the separable approximation (Gastwirth, Krieger and
// Rosenbaum 2000).
type Sets struct {
	scores []float64 // set after set, each in rising order
	sizes  []int32
	// observed sums the scores of the people who play the treated.
	observed, squares float64
}

// NewSets returns room for that many sets and people.
func NewSets(sets, people int) *Sets {
	return &Sets{scores: make([]float64, 0, people), sizes: make([]int32, 0, sets)}
}

// Add appends a set whose scores sum to 0. The first is that of the person who plays the treated.
func (s *Sets) Add(scores []float64) {
	var squares float64
	for _, q := range scores {
		squares += float64(q * q)
	}
	if squares == 0 {
		return
	}
	s.observed += scores[0]
	s.squares += squares
	s.scores = append(s.scores, scores...)
	slices.Sort(s.scores[len(s.scores)-len(scores):])
	s.sizes = append(s.sizes, int32(len(scores)))
}

func (s *Sets) deviate(gamma float64, tail Tail) float64 {
	var mean, variance float64
	rest := s.scores
	for _, size := range s.sizes {
		m, v := worstCase(rest[:size], gamma, tail)
		mean, variance, rest = mean+m, variance+v, rest[size:]
	}
	return (float64(float64(tail)*s.observed) - mean) / math.Sqrt(variance)
}

// worstCase gives weight Γ to the top j scores, for the j whose mean is furthest from 0, and then has most variance.
// The mean is positive for Γ > 1 and negative for Γ < 1.
func worstCase(scores []float64, gamma float64, tail Tail) (mean, variance float64) {
	const roundOff = 1e-12
	var squares, top, topSquares float64
	for _, q := range scores {
		squares += float64(q * q)
	}
	n := len(scores)
	for j := 1; j < n; j++ {
		q := scores[n-j]
		if tail == Less {
			q = -scores[j-1]
		}
		top += q
		topSquares += float64(q * q)
		weight := 1 / (float64(gamma*float64(j)) + float64(n-j))
		m := float64((gamma - 1) * top * weight)
		gain, doubt := math.Abs(m)-math.Abs(mean), float64(roundOff*math.Abs(m))
		if gain < -doubt {
			continue
		}
		v := float64((float64(gamma*topSquares)+(squares-topSquares))*weight) - float64(m*m)
		if gain > doubt || v > variance {
			mean, variance = m, v
		}
	}
	return mean, max(variance, 0)
}

// value brackets the root in √Γ, in which the deviate is nearly straight, and closes in by the Illinois method.
func (s *Sets) value(z float64, tail Tail) float64 {
	const furthest, tolerance, mostSteps = 1 << 20, 1e-14, 200
	excess := func(x float64) float64 { return s.deviate(x*x, tail) - z }
	low, high := 1.0, 1.0
	atLow := excess(1)
	atHigh := atLow
	for atHigh > 0 {
		if high >= furthest {
			return math.Inf(1)
		}
		low, atLow, high = high, atHigh, 2*high
		atHigh = excess(high)
	}
	for !(atLow > 0) {
		if low <= 1.0/furthest {
			return 0
		}
		high, atHigh, low = low, atLow, low/2
		atLow = excess(low)
	}
	side := 0
	for step := 0; step < mostSteps && high-low > tolerance*high && atHigh != 0; step++ {
		x := low + float64((high-low)*(atLow/(atLow-atHigh)))
		if math.IsNaN(x) {
			x = (low + high) / 2
		}
		// Stepping off the ends lets the bracket close from both sides.
		gap := float64(tolerance / 4 * high)
		x = min(max(x, low+gap), high-gap)
		if at := excess(x); at > 0 {
			if side > 0 {
				atHigh = float64(atHigh / 2)
			}
			low, atLow, side = x, at, 1
		} else {
			if side < 0 {
				atLow = float64(atLow / 2)
			}
			high, atHigh, side = x, at, -1
		}
	}
	return high * high
}
