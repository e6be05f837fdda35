package sensitivity

import "math"

const largestM = 100

// Score returns the asymptotic score of a rank statistic at p = rank/n, and NaN for any other statistic.
func (s Statistic) Score(p float64) float64 {
	switch s.family {
	case signedRank:
		return p
	case signs:
		return 1
	case uStatistic:
		return s.uScore(p, 1-p, 0)
	}
	return math.NaN()
}

// RankScores returns the scores of n untied pairs at ranks 1 to n, or nil for a statistic that does not use ranks.
// Exact scores are multiplied by m!/n^(m−1), which changes no test and keeps them from overflowing.
func (s Statistic) RankScores(n int, scores Scores) []float64 {
	if !s.IsRank() {
		return nil
	}
	q := make([]float64, max(n, 0))
	for i := range q {
		q[i] = s.rankScore(float64(i+1), n, scores)
	}
	return q
}

// rankScore scores a rank, which ties may have left halfway between integers.
func (s Statistic) rankScore(rank float64, n int, scores Scores) float64 {
	size := float64(n)
	switch {
	case s.family == signedRank:
		return rank
	case s.family == signs:
		return 1
	case scores == Exact:
		return s.uScore(rank-1, size-rank, size)
	}
	return s.uScore(rank/size, (size-rank)/size, 0)
}

// uScore sums l·C(m,l)·below^(l−1)·above^(m−l) over l. If n is not 0, the powers are falling ones, and each factor is
// divided by n.
func (s Statistic) uScore(below, above, n float64) float64 {
	factor := func(x float64, i int) float64 {
		if n == 0 {
			return x
		}
		return (x - float64(i)) / n
	}
	// Horner's scheme in the factors of above: sum holds the terms up to l, and weight is l·C(m,l)·below^(l−1).
	var sum, magnitude float64
	weight := float64(s.m)
	for l := 1; l <= s.m; l++ {
		if l > 1 {
			weight = float64(weight * (factor(below, l-2) * float64(s.m-l+1) / float64(l-1)))
			step := factor(above, s.m-l)
			sum, magnitude = float64(sum*step), float64(magnitude*math.Abs(step))
		}
		if l >= s.low && l <= s.high {
			sum, magnitude = sum+weight, magnitude+math.Abs(weight)
		}
	}
	// At a fractional rank the terms may have either sign, and a sum that is negative or only round-off scores 0.
	if sum <= 1e-13*magnitude {
		return 0
	}
	return sum
}

// psi scores an absolute difference for t or an M-statistic, on the scale h.
func (s *Statistic) psi(y, h float64) float64 {
	if s.family == mean {
		return y / h
	}
	switch excess := y/h - s.inner; {
	case excess <= 0:
		return 0
	case excess >= s.trim-s.inner:
		return 1
	default:
		return excess / (s.trim - s.inner)
	}
}
