// Package bound holds the Normal approximation to the bound on a p-value under bias Γ, on sums of scores.
package bound

import "math"

// A Summary is what the bound needs of one statistic on one sample. The zero Summary is an undefined test.
type Summary struct {
	// positive and negative sum the scores of the pairs of each sign; norm is the root of the sum of squared scores.
	positive, negative, norm float64
	// sets is nil where all sets are pairs.
	sets       *Sets
	n, nonZero int32
}

// SetPairs makes s the summary of n pairs. Norm is the root of the sum of their squared scores.
func (s *Summary) SetPairs(positive, negative, norm float64, n, nonZero int) {
	s.positive, s.negative, s.norm, s.sets, s.n, s.nonZero = positive, negative, norm, nil, int32(n), int32(nonZero)
}

// SetSets makes s the summary of n sets of any size.
func (s *Summary) SetSets(sets *Sets, n, nonZero int) {
	*s = Summary{norm: math.Sqrt(sets.squares), sets: sets, n: int32(n), nonZero: int32(nonZero)}
}

// Counts returns the number of sets, and of those whose values are not all equal.
func (s *Summary) Counts() (n, nonZero int) { return int(s.n), int(s.nonZero) }

// Defined reports whether any score differs from 0.
func (s *Summary) Defined() bool { return s.norm > 0 }

// IsPairs reports whether the closed forms for pairs apply.
func (s *Summary) IsPairs() bool { return s.sets == nil }

// A Tail is +1 for the alternative that treatment raises the outcome, and −1 for its mirror image.
type Tail int8

// The tails.
const (
	Greater Tail = 1
	Less    Tail = -1
)

// Leading returns the only tail that can have the larger deviate, or 0 if either can.
func (s *Summary) Leading() Tail {
	const margin = 1 + 1e-9
	switch {
	case s.positive > margin*s.negative:
		return Greater
	case s.negative > margin*s.positive:
		return Less
	}
	return 0
}

// sums returns the scores of the pairs for and against the tail.
func (s *Summary) sums(tail Tail) (with, against float64) {
	if tail == Less {
		return s.negative, s.positive
	}
	return s.positive, s.negative
}

// Deviate returns (T − κΣq)/√(κ(1−κ)Σq²) with κ = Γ/(1+Γ), or its separable counterpart. It is NaN if undefined.
func (s *Summary) Deviate(gamma float64, tail Tail) float64 {
	switch {
	case !s.Defined():
		return math.NaN()
	case s.sets != nil:
		return s.sets.deviate(gamma, tail)
	}
	with, against := s.sums(tail)
	return pairDeviate(with, against, s.norm, math.Sqrt(gamma))
}

// pairDeviate is the deviate multiplied through by 1+Γ, which leaves no 1−κ to cancel at a large Γ.
func pairDeviate(with, against, norm, rootGamma float64) float64 {
	return (with/rootGamma - float64(against*rootGamma)) / norm
}

// Value returns the Γ at which the deviate equals z: 0 if it is always lower, +Inf if always higher, NaN if undefined.
func (s *Summary) Value(z float64, tail Tail) float64 {
	switch {
	case !s.Defined():
		return math.NaN()
	case s.sets != nil:
		return s.sets.value(z, tail)
	}
	// √Γ solves against·x² + z·norm·x − with = 0.
	with, against := s.sums(tail)
	if with == 0 && z >= 0 {
		return 0
	}
	b := float64(z * s.norm)
	root := math.Sqrt(float64(b*b) + float64(4*with*against))
	x := 2 * with / (b + root)
	if z < 0 {
		x = (root - b) / (2 * against)
	}
	return x * x
}

// A Hurdle is a deviate to be reached at some Γ, in a form that pairs are checked against without a square root.
type Hurdle struct{ gamma, lead float64 }

// NewHurdle returns a hurdle just short of deviate z at gamma, so that round-off never stops a summary that reaches z.
func NewHurdle(gamma, z float64) Hurdle {
	const margin = 1e-9
	lead := float64(z * math.Sqrt(gamma))
	return Hurdle{gamma: gamma * (1 - margin), lead: lead - float64(margin*(1+math.Abs(lead)))}
}

// Misses reports whether both tails surely fall short of the hurdle. Larger sets never surely do.
func (s *Summary) Misses(h Hurdle) bool {
	lead := float64(h.lead * s.norm)
	return s.positive-float64(h.gamma*s.negative) < lead && s.negative-float64(h.gamma*s.positive) < lead && s.sets == nil
}
