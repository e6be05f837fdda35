package sensitivity

import (
	"math"
	"sort"

	"crossreport/analyses/internal/quantile"
)

// sums adds up scores by the sign of their pairs.
type sums struct{ positive, negative, squares float64 }

func (t sums) add(q float64, negative uint8) sums {
	against := float64(q * float64(negative))
	return sums{t.positive + (q - against), t.negative + against, t.squares + float64(q*q)}
}

func (s *Scorer) scorePairs(pairs []pair, tests []Test) {
	n, zeros := len(pairs), countZeros(pairs)
	s.ranks = doubledRanks(s.ranks, pairs)
	for i := range s.statistics {
		statistic := &s.statistics[i]
		var total sums
		if statistic.IsRank() {
			table := s.tables.lookUp(i, n)
			for j := zeros; j < n; j++ {
				rank := s.ranks[j]
				if table[rank] < 0 {
					table[rank] = statistic.rankScore(float64(rank)/2, n, s.rules.Scores)
				}
				total = total.add(table[rank], pairs[j].negative)
			}
		} else {
			total = statistic.sumPsi(pairs, statistic.scale(n, sizeOf(pairs)))
		}
		tests[i].summary().SetPairs(total.positive, total.negative, math.Sqrt(total.squares), n, n-zeros)
	}
}

func countZeros(pairs []pair) int {
	return sort.Search(len(pairs), func(i int) bool { return pairs[i].size > 0 })
}

// doubledRanks returns twice the average rank of each sorted pair, which is an integer. Neighbours tie when they are
// within the slack of either.
func doubledRanks(scratch []int32, pairs []pair) []int32 {
	ranks := resize(scratch, len(pairs))
	// Going up, note where each pair's group starts; coming down, add where it ends.
	var start int32
	var size, slack float64
	for i := range pairs {
		p := &pairs[i]
		// Numbers that are not negative compare as their bits do, which takes no branch.
		if math.Float64bits(p.size-size) > max(math.Float64bits(p.slack), math.Float64bits(slack)) {
			start = int32(i)
		}
		ranks[i], size, slack = start, p.size, p.slack
	}
	end := int32(len(pairs))
	for i := len(ranks) - 1; i >= 0; i-- {
		start := ranks[i]
		ranks[i] = start + 1 + end
		if start == int32(i) {
			end = start
		}
	}
	return ranks
}

func sizeOf(pairs []pair) func(i int) float64 {
	return func(i int) float64 { return pairs[i].size }
}

// scale returns the h of psi, given n absolute differences in rising order. For an M-statistic each difference counts
// twice, once for either order of its two people. For t it is a power of two that keeps the squares in range.
func (s *Statistic) scale(n int, size func(i int) float64) float64 {
	switch {
	case n == 0:
		return 0
	case s.family == mean:
		_, exponent := math.Frexp(size(n - 1))
		return math.Ldexp(1, exponent)
	}
	return quantile.Type7(2*n, s.lambda, func(i int) float64 { return size(i / 2) })
}

func (s *Statistic) sumPsi(pairs []pair, h float64) (total sums) {
	if h == 0 {
		return total
	}
	for i := range pairs {
		total = total.add(s.psi(pairs[i].size, h), pairs[i].negative)
	}
	return total
}

// scoreTables remembers rank scores by doubled rank, since most outcomes have the same number of pairs. A score that
// is not yet known is negative.
type scoreTables struct {
	tables map[[2]int][]float64
	size   int
}

func (t *scoreTables) lookUp(statistic, n int) []float64 {
	const mostScores = 1 << 21
	key := [2]int{statistic, n}
	if table, ok := t.tables[key]; ok {
		return table
	}
	if t.tables == nil || t.size > mostScores {
		*t = scoreTables{tables: make(map[[2]int][]float64)}
	}
	table := make([]float64, 2*n+1)
	for i := range table {
		table[i] = -1
	}
	t.tables[key], t.size = table, t.size+len(table)
	return table
}
