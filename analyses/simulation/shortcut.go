package simulation

import "crossreport/analyses/sensitivity"

// A nullSource is the shortcut. The signs of an independent null outcome are coin flips, independent of the ranks, so
// its rank statistics need nothing drawn or sorted: they are sums of known scores, picked by random bits.
//
// It scores a batch of outcomes at once, one word of signs and one statistic at a time, so that the table in use stays
// in the processor's fastest cache.
type nullSource struct {
	scorer *signScorer
	signs  coin
	random stream
	words  []uint64
	table  wordTable
	// sums holds the batch for each statistic, and used counts the outcomes already handed out.
	sums [][]float64
	used int
}

// newNullSource prepares for blocks that need that many outcomes.
func newNullSource(scorer *signScorer, signs coin, needed int) *nullSource {
	// The size of a batch decides which bits go to which outcome, so a change here changes the rates.
	const largestBatch, mostSigns = 2048, 1 << 27
	batch := max(1, min(needed, largestBatch, mostSigns/scorer.n))
	s := &nullSource{scorer: scorer, signs: signs, words: make([]uint64, batch)}
	for range scorer.scores {
		s.sums = append(s.sums, make([]float64, batch))
	}
	return s
}

func (s *nullSource) start(random stream) { s.random, s.used = random, len(s.words) }

// next fills tests with those of new null outcomes, at least one and at most wanted, and returns their number.
func (s *nullSource) next(wanted int, tests []sensitivity.Test) int {
	if s.used == len(s.words) {
		s.refill()
	}
	count := min(wanted, len(s.words)-s.used)
	for statistic, sums := range s.sums {
		s.scorer.report(statistic, sums[s.used:][:count], tests)
	}
	s.used += count
	return count
}

func (s *nullSource) refill() {
	for _, sums := range s.sums {
		clear(sums)
	}
	for word := range wordsFor(s.scorer.n) {
		s.random.flip(s.words, s.signs)
		for statistic, sums := range s.sums {
			s.table.fill(s.scorer.scores[statistic][64*word:])
			s.table.add(sums, s.words)
		}
	}
	s.used = 0
}

// A wordTable holds, for each byte in a word of signs, the sum of the scores that every value of the byte picks.
type wordTable [8][256]float64

func (t *wordTable) fill(scores []float64) {
	for i := range t {
		low, high := pickedSums(scores[8*i:]), pickedSums(scores[8*i+4:])
		for j, h := range &high {
			row := (*[16]float64)(t[i][16*j:])
			for k := 0; k < len(row); k += 4 {
				row[k], row[k+1], row[k+2], row[k+3] = h+low[k], h+low[k+1], h+low[k+2], h+low[k+3]
			}
		}
	}
}

// pickedSums returns the sums that four bits pick from four scores.
func pickedSums(scores []float64) [16]float64 {
	a, b, c, d := scores[0], scores[1], scores[2], scores[3]
	return [16]float64{0, a, b, a + b, c, a + c, b + c, a + b + c, d, a + d, b + d, a + b + d, c + d, a + c + d, b + c + d, a + b + c + d}
}

// add adds to each of sums what the matching word picks.
func (t *wordTable) add(sums []float64, words []uint64) {
	for i, word := range words[:len(sums)] {
		low := (t[0][byte(word)] + t[1][byte(word>>8)]) + (t[2][byte(word>>16)] + t[3][byte(word>>24)])
		high := (t[4][byte(word>>32)] + t[5][byte(word>>40)]) + (t[6][byte(word>>48)] + t[7][byte(word>>56)])
		sums[i] += low + high
	}
}
