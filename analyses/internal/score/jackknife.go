package score

import "math"

// Jackknife returns T/Σq of the loaded pairs under the first statistic, n times its jackknife variance, and nΣq²/(Σq)².
func (s *Scorer) Jackknife() (share, variance, nullVariance float64) {
	var whole sums
	var shares []float64
	if statistic := s.statistics[0]; statistic.IsRank() {
		whole, shares = leaveOutRanks(s.whole(), statistic, s.rules.ExactScores)
	} else {
		whole, shares = leaveOutPsi(s.whole(), statistic)
	}
	n, total := float64(len(s.pairs)), whole.positive+whole.negative
	if total == 0 {
		return math.NaN(), math.NaN(), math.NaN()
	}
	var centre, squares float64
	for _, share := range shares {
		centre += share / n
	}
	for _, share := range shares {
		squares += float64((share - centre) * (share - centre))
	}
	return whole.share(), (n - 1) * squares, n * whole.squares / (total * total)
}

func (t sums) share() float64 { return t.positive / (t.positive + t.negative) }

func (t sums) plus(other sums) sums {
	return sums{t.positive + other.positive, t.negative + other.negative, t.squares + other.squares}
}

// leaveOutRanks uses that without a pair, the ranks below it stay, those tied with it fall by ½, and those above by 1.
func leaveOutRanks(all part, statistic Statistic, exact bool) (whole sums, shares []float64) {
	pairs, n, ranks := all.pairs, len(all.pairs), all.doubledRanks(nil)
	score := func(i int, fall int32, n int) sums {
		if pairs[i].size == 0 {
			return sums{}
		}
		return sums{}.add(statistic.OfRank(float64(ranks[i]-fall)/2, n, exact), pairs[i].negative)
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
func leaveOutPsi(all part, statistic Statistic) (whole sums, shares []float64) {
	pairs, n := all.pairs, len(all.pairs)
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
			scale, total = h, statistic.sumPsi(all, h)
		}
		shares = append(shares, total.add(-statistic.psi(p.size, h), p.negative).share())
		if h == 0 {
			shares[out] = math.NaN()
		}
	}
	return statistic.sumPsi(all, statistic.scale(n, all.size)), shares
}
