package simulation

import (
	"math"
	"math/bits"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mathext/prng"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"crossreport/analyses/internal/fixture"
)

func TestStreamIsXoshiro(t *testing.T) {
	reference := prng.NewXoshiro256plusplus(0)
	state := make([]byte, 32)
	state[7], state[15], state[23], state[31] = 1, 2, 3, 4
	if err := reference.UnmarshalBinary(state); err != nil {
		t.Fatal(err)
	}
	s := stream{1, 2, 3, 4}
	for i := range 100 {
		if got, want := s.word(), reference.Uint64(); got != want {
			t.Fatalf("word %d is %x, want %x", i, got, want)
		}
	}
}

func drawOutcomes(t *testing.T, situation Situation) (columns [][]float64) {
	t.Helper()
	p := fixture.Must(newPopulation(situation))(t)
	d, random := newDrawer(&p), newStream("test")
	d.startReplicate(&random)
	for outcome := range situation.Hypotheses {
		d.draw(&random, outcome)
		columns = append(columns, slices.Clone(d.values))
	}
	return columns
}

func TestErrorsHaveTheirDistributions(t *testing.T) {
	for errors, c := range map[string]struct {
		outcomes int
		cdf      func(float64) float64
	}{
		"normal":   {20, distuv.UnitNormal.CDF}, // enough to try the ziggurat's tail
		"logistic": {1, distuv.Logistic{S: 1}.CDF},
		"t-4":      {1, distuv.StudentsT{Sigma: 1, Nu: 4}.CDF},
		"t-1.5":    {1, distuv.StudentsT{Sigma: 1, Nu: 1.5}.CDF},
	} {
		draws := slices.Concat(drawOutcomes(t, Situation{Hypotheses: c.outcomes, Pairs: 100_000, Errors: errors})...)
		for _, x := range []float64{-4, -3.5, -2, -1, -0.1, 0, 0.2, 0.5, 1.5, 3, 3.7} {
			var below float64
			for _, y := range draws {
				if y < x {
					below++
				}
			}
			n, p := float64(len(draws)), c.cdf(x)
			if math.Abs(below-n*p) > 4*math.Sqrt(n*p*(1-p)) {
				t.Errorf("%s: %v of the draws are under %v, want %v", errors, below/n, x, p)
			}
		}
	}
}

func TestEffectCorrelationAndBias(t *testing.T) {
	y := drawOutcomes(t, Situation{Hypotheses: 2, Pairs: 50_000, Effects: []float64{0.7}, Correlation: 0.4})
	biased := drawOutcomes(t, Situation{Hypotheses: 2, Pairs: 50_000, Effects: []float64{0.7}, TrueBias: 3})
	positive := slices.DeleteFunc(slices.Clone(biased[1]), math.Signbit)
	for name, c := range map[string][2]float64{
		"effect":             {stat.Mean(y[0], nil), 0.7},
		"variance":           {stat.Variance(y[1], nil), 1},
		"correlation":        {stat.Correlation(y[0], y[1], nil), 0.4},
		"effect beside bias": {stat.Mean(biased[0], nil), 0.7},
		"positive signs":     {float64(len(positive)) / 50_000, 0.75},
	} {
		if math.Abs(c[0]-c[1]) > 0.02 {
			t.Errorf("%s: got %v, want %v", name, c[0], c[1])
		}
	}
}

func TestCoinFlipsAreBinomial(t *testing.T) {
	random, words := newStream("test"), make([]uint64, 20_000)
	for _, gamma := range []float64{1, 1.5, 9} {
		random.flip(words, newCoin(gamma))
		var heads []float64
		for _, word := range words {
			heads = append(heads, float64(bits.OnesCount64(word)))
		}
		want := distuv.Binomial{N: 64, P: gamma / (1 + gamma)}
		if mean, variance := stat.MeanVariance(heads, nil); !fixture.Near(mean, want.Mean(), 0.004) || !fixture.Near(variance, want.Variance(), 0.04) {
			t.Errorf("Γ = %v: heads in a word have mean %v and variance %v", gamma, mean, variance)
		}
	}
}

// Archived studies are verified by running them again, so the draws must never change, on any processor. These sums
// record them; the tests above show that they are right.
func TestDrawsAreFrozen(t *testing.T) {
	for errors, want := range map[string]uint64{"normal": 0x3dd64424facf99a8, "logistic": 0xee354dce2ab23d3e, "t-4": 0xbab63935f16d2431} {
		situation := Situation{Hypotheses: 2, Pairs: 20_000, Effects: []float64{0.3}, Errors: errors, TrueBias: 1.5}
		if errors == "normal" {
			situation.Correlation = 0.3
		}
		var sum uint64
		for _, y := range slices.Concat(drawOutcomes(t, situation)...) {
			sum = 31*sum + math.Float64bits(y)
		}
		if sum != want {
			t.Errorf("%s: the draws sum to %#x", errors, sum)
		}
	}
}
