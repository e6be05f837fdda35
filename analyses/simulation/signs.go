package simulation

import (
	"math"

	"crossreport/analyses/internal/bound"
	"crossreport/analyses/sensitivity"
)

// lanes is the number of statistics that are summed in one pass.
const lanes = 4

type laneSums struct{ a, b, c, d float64 }

func (s laneSums) plus(t *laneSums) laneSums {
	return laneSums{s.a + t.a, s.b + t.b, s.c + t.c, s.d + t.d}
}

// mostTabled is the largest sample that gets look-up tables, which take a kilobyte for each pair.
const mostTabled = 8192

// A signScorer turns the signs of n untied pairs into tests of rank statistics. Bit i of the signs is set if the pair
// of rank i+1 is positive.
type signScorer struct {
	n      int
	groups []laneGroup
	// lastWord has a bit set for each pair in the last word of the signs.
	lastWord uint64
}

type laneGroup struct {
	scores []laneSums
	// tables holds, for each word of signs and each byte in it, the sums that every value of the byte picks.
	tables      [][8][256]laneSums
	total, norm []float64
}

func wordsFor(pairs int) int { return (pairs + 63) / 64 }

func newSignScorer(n int, statistics []sensitivity.Statistic, scores sensitivity.Scores) *signScorer {
	s := &signScorer{n: n, lastWord: ^uint64(0) >> (64*wordsFor(n) - n)}
	for start := 0; start < len(statistics); start += lanes {
		g := laneGroup{scores: make([]laneSums, 64*wordsFor(n))}
		for lane, statistic := range statistics[start:min(start+lanes, len(statistics))] {
			var total, squares float64
			for i, q := range statistic.RankScores(n, scores) {
				sums := &g.scores[i]
				*[lanes]*float64{&sums.a, &sums.b, &sums.c, &sums.d}[lane] = q
				total, squares = total+q, squares+float64(q*q)
			}
			g.total, g.norm = append(g.total, total), append(g.norm, math.Sqrt(squares))
		}
		if n <= mostTabled {
			g.tabulate()
		}
		s.groups = append(s.groups, g)
	}
	return s
}

func (g *laneGroup) tabulate() {
	g.tables = make([][8][256]laneSums, len(g.scores)/64)
	for i := range g.scores {
		table, bit := &g.tables[i/64][i/8%8], 1<<(i%8)
		for lower := range bit {
			table[bit+lower] = table[lower].plus(&g.scores[i])
		}
	}
}

// score fills tests with one test for each statistic. It clears the bits of signs beyond the last pair.
func (s *signScorer) score(signs []uint64, tests []sensitivity.Test) {
	signs[len(signs)-1] &= s.lastWord
	for i := range s.groups {
		g := &s.groups[i]
		sums := g.sum(signs)
		positive := [lanes]float64{sums.a, sums.b, sums.c, sums.d}
		for lane, total := range g.total {
			negative := total - positive[lane%lanes]
			if negative < 0 {
				negative = 0
			}
			tests[lanes*i+lane] = sensitivity.Test(bound.OfPairs(positive[lane%lanes], negative, g.norm[lane], s.n, s.n))
		}
	}
}

func (g *laneGroup) sum(signs []uint64) (sums laneSums) {
	if g.tables == nil {
		for i := range g.scores {
			if signs[i/64]>>(i%64)&1 != 0 {
				sums = sums.plus(&g.scores[i])
			}
		}
		return sums
	}
	// Two chains of additions keep the processor busier than one.
	var other laneSums
	for i, word := range signs[:len(g.tables)] {
		t := &g.tables[i]
		sums = sums.plus(&t[0][byte(word)]).plus(&t[1][byte(word>>8)]).plus(&t[2][byte(word>>16)]).plus(&t[3][byte(word>>24)])
		other = other.plus(&t[4][byte(word>>32)]).plus(&t[5][byte(word>>40)]).plus(&t[6][byte(word>>48)]).plus(&t[7][byte(word>>56)])
	}
	return sums.plus(&other)
}
