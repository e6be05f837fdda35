package sensitivity

import (
	"fmt"
	"math"
	"slices"

	"crossreport/analyses/internal/radix"
	"crossreport/analyses/matched"
)

// NewTest computes one statistic on one outcome.
func NewTest(data *matched.Data, outcome int, statistic Statistic, rules Rules) (Test, error) {
	scorer := NewScorer([]Statistic{statistic}, rules)
	if err := scorer.Load(data, outcome); err != nil {
		return Test{}, err
	}
	var tests [1]Test
	scorer.Score(tests[:])
	return tests[0], nil
}

// A Scorer sorts an outcome once, and scores it for many statistics and splits. It keeps its scratch space from one
// outcome to the next, so each goroutine needs its own.
type Scorer struct {
	statistics []Statistic
	rules      Rules

	isPairs bool
	// differences holds the pairs as loaded, and sets holds larger sets.
	differences []difference
	sets        setValues
	// pairs holds the differences by rising size. For larger sets, they are those between any two people of a set.
	pairs []pair

	sizes  []float64
	order  []uint64
	sorter radix.Sorter
	parts  [2][]pair
	ranks  []int32
	scores []float64
	tables scoreTables
}

type difference struct {
	value, scale float64
	set          int32
}

// A pair is a difference that is ready to be ranked.
type pair struct {
	// size is the absolute difference, and slack is how far from it another may be and still tie.
	size, slack float64
	set         int32
	negative    uint8
}

// NewScorer returns a scorer for the statistics.
func NewScorer(statistics []Statistic, rules Rules) *Scorer {
	return &Scorer{statistics: statistics, rules: rules}
}

// Load reads and sorts one outcome.
func (s *Scorer) Load(data *matched.Data, outcome int) error {
	if outcome < 0 || outcome >= data.NumOutcomes() {
		return fmt.Errorf("there is no outcome %d among %d", outcome, data.NumOutcomes())
	}
	if err := s.rules.Check(); err != nil {
		return err
	}
	for _, statistic := range s.statistics {
		if err := statistic.Check(data); err != nil {
			return err
		}
	}
	s.isPairs = data.IsPairs()
	if s.isPairs {
		s.differences = slices.Grow(s.differences[:0], data.NumSets())
		for set := range data.NumSets() {
			if y, scale := data.Difference(outcome, set); !math.IsNaN(y) {
				s.differences = append(s.differences, difference{y, scale, int32(set)})
			}
		}
	} else {
		s.sets.load(data, outcome)
	}
	s.shift(0)
	return nil
}

// shift sorts the loaded outcome after taking an effect from the treated.
func (s *Scorer) shift(effect float64) {
	if !s.isPairs {
		s.sets.effect = effect
		s.differences = s.sets.appendDifferences(s.differences[:0])
		effect = 0
	}
	n, tolerance := len(s.differences), s.rules.tolerance()
	s.sizes, s.order, s.pairs = resize(s.sizes, n), resize(s.order, n), resize(s.pairs, n)
	for i, d := range s.differences {
		s.sizes[i] = d.pair(effect, tolerance).size
	}
	s.sorter.Order(s.order, s.sizes)
	for i, index := range s.order {
		s.pairs[i] = s.differences[index].pair(effect, tolerance)
	}
}

func (d difference) pair(effect, tolerance float64) pair {
	y := d.value - effect
	p := pair{size: math.Abs(y), slack: float64(tolerance * d.scale), set: d.set, negative: uint8(math.Float64bits(y) >> 63)}
	if p.size <= p.slack {
		p.size, p.negative = 0, 0
	}
	return p
}

func resize[T any](scratch []T, n int) []T { return slices.Grow(scratch[:0], n)[:n] }

// Score fills tests with the test of each statistic on the loaded outcome.
func (s *Scorer) Score(tests []Test) {
	if s.isPairs {
		s.scorePairs(s.pairs, tests)
	} else {
		s.scoreSets(s.pairs, tests, func(int32) bool { return true })
	}
}

// ScoreSplit does what [Scorer.Score] would do on each part of a split alone.
func (s *Scorer) ScoreSplit(split matched.Split, first, second []Test) {
	s.parts[0], s.parts[1] = resize(s.parts[0], len(s.pairs)), resize(s.parts[1], len(s.pairs))
	// Writing each pair to both parts spares the processor a branch that it could not predict.
	one, two, count := s.parts[0], s.parts[1], 0
	for i, p := range s.pairs {
		one[count], two[i-count] = p, p
		var step int
		if split[p.set] {
			step = 1
		}
		count += step
	}
	one, two = one[:count], two[:len(two)-count]
	if s.isPairs {
		s.scorePairs(one, first)
		s.scorePairs(two, second)
	} else {
		s.scoreSets(one, first, func(set int32) bool { return split[set] })
		s.scoreSets(two, second, func(set int32) bool { return !split[set] })
	}
}
