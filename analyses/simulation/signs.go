package simulation

import (
	"math"
	"math/bits"

	"crossreport/analyses/internal/bound"
	"crossreport/analyses/sensitivity"
)

// lanes is the number of statistics that are summed in one pass.
const lanes = 4

// A signScorer turns the signs of n untied pairs into tests of rank statistics. Bit i of the signs is set if the pair
// of rank i+1 is positive.
type signScorer struct {
	n int
	// scores holds each statistic's scores by rank, padded with zeros to whole words; groups holds the same side by side.
	scores      [][]float64
	groups      [][][lanes]float64
	total, norm []float64
}

func wordsFor(pairs int) int { return (pairs + 63) / 64 }

func newSignScorer(n int, statistics []sensitivity.Statistic, scores sensitivity.Scores) *signScorer {
	s, padded := &signScorer{n: n}, 64*wordsFor(n)
	for i, statistic := range statistics {
		if i%lanes == 0 {
			s.groups = append(s.groups, make([][lanes]float64, padded))
		}
		s.scores = append(s.scores, append(statistic.RankScores(n, scores), make([]float64, padded-n)...))
		var total, squares float64
		for rank, q := range s.scores[i] {
			s.groups[i/lanes][rank][i%lanes] = q
			total, squares = total+q, squares+float64(q*q)
		}
		s.total, s.norm = append(s.total, total), append(s.norm, math.Sqrt(squares))
	}
	return s
}

// score fills tests with one test for each statistic.
func (s *signScorer) score(signs []uint64, tests []sensitivity.Test) {
	for g, group := range s.groups {
		var a, b, c, d float64
		for i, word := range signs {
			for scores := (*[64][lanes]float64)(group[64*i:]); word != 0; word &= word - 1 {
				q := &scores[bits.TrailingZeros64(word)&63]
				a, b, c, d = a+q[0], b+q[1], c+q[2], d+q[3]
			}
		}
		for lane, positive := range [lanes]float64{a, b, c, d} {
			if i := lanes*g + lane; i < len(s.total) {
				s.report(i, []float64{positive}, tests)
			}
		}
	}
}

// report fills in one statistic's tests of successive outcomes, given the sums of the scores of their positive pairs.
func (s *signScorer) report(statistic int, sums []float64, tests []sensitivity.Test) {
	total, norm, n, stride := s.total[statistic], s.norm[statistic], s.n, len(s.total)
	for i, positive := range sums {
		// Where every pair is positive, round-off may leave the rest just under 0.
		(*bound.Summary)(&tests[i*stride+statistic]).SetPairs(positive, math.Abs(total-positive), norm, n, n)
	}
}
