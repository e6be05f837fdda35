package multitest_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"crossreport/analyses/internal/fixture"
	"crossreport/analyses/matched"
	"crossreport/analyses/multitest"
)

const (
	trueBias     = 2.0
	nullOutcomes = 3
)

// biasedSets draws sets of 2 to 4 people with no effect. In each outcome one person of a set has a high value, and has
// trueBias times the others' odds of being the treated one, which is the worst case. Neighbouring sets form clusters
// that share the size of their values, as clinics share an instrument.
func biasedSets(t *testing.T, random *rand.Rand, count, largest int) (*matched.Data, []string) {
	sets, clusters, outcomes := make([]matched.Set, count), make([]string, count), make([]matched.Outcome, nullOutcomes)
	var scale float64
	for i := range sets {
		if clusters[i] = strconv.Itoa(i / 5); i%5 == 0 {
			scale = 1 + random.Float64()
		}
		size, start := 2+i%(largest-1), len(outcomes[0].Values)
		sets[i].Treated = []int{start}
		for j := 1; j < size; j++ {
			sets[i].Controls = append(sets[i].Controls, start+j)
		}
		for k := range outcomes {
			values, high := make([]float64, size), 0
			if random.Float64() > trueBias/(trueBias+float64(size-1)) {
				high = 1 + random.IntN(size-1)
			}
			values[high] = scale * (1 + random.Float64())
			outcomes[k].Values = append(outcomes[k].Values, values...)
		}
	}
	return fixture.Must(matched.New(sets, outcomes))(t), clusters
}

// checkRate fails if errors are more common than alpha by three standard errors, or rarer than least.
func checkRate(t *testing.T, name string, errors, replicates int, alpha, least float64) {
	t.Helper()
	rate := float64(errors) / float64(replicates)
	t.Logf("%s: %.4f", name, rate)
	if rate > alpha+3*math.Sqrt(alpha*(1-alpha)/float64(replicates)) || rate < least {
		t.Errorf("%s: the family-wise error rate is %v", name, rate)
	}
}

func anyRejected(decision multitest.Decision) bool {
	return slices.ContainsFunc(decision.Findings, func(f multitest.Finding) bool { return f.Rejected })
}

func TestFamilyWiseErrorRateUnderWorstCaseBias(t *testing.T) {
	const replicates, alpha = 500, 0.2
	methods := []multitest.Method{{Kind: multitest.Holm}, {Kind: multitest.CrossScreening}, {Kind: multitest.SingleScreening}}
	for name, c := range map[string]struct {
		largest   int
		clustered bool
	}{"sets": {4, false}, "clustered pairs": {2, true}} {
		random, errors, ignoringBias := fixture.Random(1), make([]int, len(methods)), 0
		for seed := range int64(replicates) {
			data, clusters := biasedSets(t, random, 100, c.largest)
			options := multitest.Options{Methods: methods, Gammas: []float64{trueBias, 1}, Alpha: alpha, Splitter: matched.Splitter{Seed: seed}, Jobs: 1}
			if c.clustered {
				options.Splitter.Clusters = clusters
			}
			for i, result := range run(t, data, options) {
				if anyRejected(result.Decisions[0]) {
					errors[i]++
				}
				if anyRejected(result.Decisions[1]) {
					ignoringBias++
				}
			}
		}
		for i, method := range methods {
			checkRate(t, name+", "+string(method.Kind), errors[i], replicates, alpha, alpha/5)
		}
		if ignoringBias < 2*replicates {
			t.Errorf("%s: the bias is too weak to mislead tests at Γ = 1", name)
		}
	}
}

func TestFamilyWiseErrorRateOfTheStablePValue(t *testing.T) {
	const replicates, alpha = 400, 0.4
	random, errors := fixture.Random(2), 0
	for seed := range int64(replicates) {
		data, _ := biasedSets(t, random, 100, 2)
		options := multitest.Options{
			Methods: []multitest.Method{{Kind: multitest.CrossScreening}}, Gammas: []float64{trueBias},
			Alpha: alpha, Splitter: matched.Splitter{Seed: seed}, Jobs: 1,
		}
		stable := fixture.Must(multitest.Stability(t.Context(), data, options, 21))(t)[0][0]
		if slices.ContainsFunc(stable, func(s multitest.Stable) bool { return s.PCombined <= alpha }) {
			errors++
		}
	}
	checkRate(t, "twice the median", errors, replicates, alpha, alpha/20)
}
