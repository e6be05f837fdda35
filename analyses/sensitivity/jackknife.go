package sensitivity

import (
	"fmt"
	"math"

	"crossreport/analyses/matched"
)

// A Pilot holds what a sample of pairs says about T/Σq in other samples from the same population.
type Pilot struct {
	// N is the number of pairs.
	N int
	// Share is T/Σq for the alternative Greater. For Less it is 1 − Share.
	Share float64
	// Variance is N times the jackknife variance of Share, so that Share has variance about Variance/I in I pairs.
	Variance float64
	// NullVariance is NΣq²/(Σq)². Under the null, Share has variance about κ(1−κ)·NullVariance/I in I pairs.
	NullVariance float64
}

// Jackknife summarises one outcome of pilot pairs. The numbers are NaN if the test is undefined, and Variance also if
// the test becomes so without one of the pairs. Each pair is left out in turn and the rest are scored afresh, in time
// that is linear in N.
func Jackknife(data *matched.Data, outcome int, statistic Statistic, rules Rules) (Pilot, error) {
	if !data.IsPairs() {
		return Pilot{}, fmt.Errorf("a pilot sample %w, and some sets have more than two people", ErrNeedsPairs)
	}
	scorer := NewScorer([]Statistic{statistic}, rules)
	if err := scorer.Load(data, outcome); err != nil {
		return Pilot{}, err
	}
	pairs := scorer.pairs
	var whole sums
	var shares []float64
	if statistic.IsRank() {
		whole, shares = leaveOutRanks(pairs, statistic, rules.Scores)
	} else {
		whole, shares = leaveOutPsi(pairs, statistic)
	}
	n, total := float64(len(pairs)), whole.positive+whole.negative
	var centre, squares float64
	for _, share := range shares {
		centre += share / n
	}
	for _, share := range shares {
		squares += float64((share - centre) * (share - centre))
	}
	pilot := Pilot{N: len(pairs), Share: whole.share(), Variance: (n - 1) * squares, NullVariance: n * whole.squares / (total * total)}
	if math.IsNaN(pilot.Share) {
		pilot.Variance = math.NaN()
	}
	return pilot, nil
}

func (t sums) share() float64 { return t.positive / (t.positive + t.negative) }

func (t sums) plus(other sums) sums {
	return sums{t.positive + other.positive, t.negative + other.negative, t.squares + other.squares}
}

// leaveOutRanks uses that without a pair, the ranks below it stay, those tied with it fall by ½, and those above by 1.
func leaveOutRanks(pairs []pair, statistic Statistic, scores Scores) (whole sums, shares []float64) {
	n, ranks := len(pairs), doubledRanks(nil, pairs)
	score := func(i int, fall int32, n int) sums {
		if pairs[i].size == 0 {
			return sums{}
		}
		return sums{}.add(statistic.rankScore(float64(ranks[i]-fall)/2, n, scores), pairs[i].negative)
	}
	above := make([]sums, n+1)
	for i := n - 1; i >= 0; i-- {
		above[i] = above[i+1].plus(score(i, 2, n-1))
		whole = whole.plus(score(i, 0, n))
	}
	var below sums
	for start, end := 0, 0; start < n; start = end {
		var tied sums
		for ; end < n && ranks[end] == ranks[start]; end++ {
			tied = tied.plus(score(end, 1, n-1))
		}
		for i := start; i < end; i++ {
			own := score(i, 1, n-1)
			others := sums{positive: tied.positive - own.positive, negative: tied.negative - own.negative}
			shares = append(shares, below.plus(others).plus(above[end]).share())
		}
		for i := start; i < end; i++ {
			below = below.plus(score(i, 0, n-1))
		}
	}
	return whole, shares
}

// leaveOutPsi uses that leaving out a pair gives the scale h one of very few values.
func leaveOutPsi(pairs []pair, statistic Statistic) (whole sums, shares []float64) {
	n := len(pairs)
	var total sums
	scale := math.NaN()
	for out, p := range pairs {
		h := statistic.scale(n-1, func(i int) float64 {
			if i >= out {
				i++
			}
			return pairs[i].size
		})
		if h != scale {
			scale, total = h, statistic.sumPsi(pairs, h)
		}
		shares = append(shares, total.add(-statistic.psi(p.size, h), p.negative).share())
		if h == 0 {
			shares[out] = math.NaN()
		}
	}
	return statistic.sumPsi(pairs, statistic.scale(n, sizeOf(pairs))), shares
}
