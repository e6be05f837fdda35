package planning

import (
	"math"
	"math/rand/v2"
	"testing"

	"crossreport/analyses/matched"
	"crossreport/analyses/sensitivity"
)

func drawPairs(n int, draw func() float64) *matched.Data {
	values := make([]float64, n)
	for i := range values {
		values[i] = draw()
	}
	return must(matched.FromDifferences([]matched.Outcome{{Name: "y", Values: values}}))
}

func TestPilotPowerAgreesWithSimulation(t *testing.T) {
	const pilotPairs, replicates = 100_000, 1500
	random := rand.New(rand.NewPCG(4, 200))
	normal := func() float64 { return 0.5 + random.NormFloat64() }
	longTailed := func() float64 { // t on 4 degrees of freedom
		return -0.6 + random.NormFloat64()/math.Sqrt((random.ExpFloat64()+random.ExpFloat64())/2)
	}
	for _, c := range []struct {
		statistic   string
		draw        func() float64
		alternative sensitivity.Alternative
		pairs       int
	}{
		{"wilcoxon", normal, sensitivity.Greater, 200},
		{"u-8-5-8", normal, sensitivity.TwoSided, 200},
		{"t", normal, sensitivity.TwoSided, 500},
		{"huber", longTailed, sensitivity.Less, 200},
		{"u-8-6-7", longTailed, sensitivity.TwoSided, 400},
	} {
		statistic, rules := must(sensitivity.Parse(c.statistic)), sensitivity.Rules{}
		summary := must(sensitivity.Jackknife(drawPairs(pilotPairs, c.draw), 0, statistic, rules))
		pilot := Pilot{Summary: summary, Alpha: 0.05, Alternative: c.alternative}
		gammas := []float64{1.5, 2, 2.5, 3, 3.5}
		simulated := make([]float64, len(gammas))
		for range replicates {
			test := must(sensitivity.NewTest(drawPairs(c.pairs, c.draw), 0, statistic, rules))
			for g, gamma := range gammas {
				if test.Bound(gamma, c.alternative) <= pilot.Alpha {
					simulated[g] += 1.0 / replicates
				}
			}
		}
		if simulated[0] < 0.9 || simulated[len(gammas)-1] > 0.1 {
			t.Errorf("%s: the powers %.2f do not span the range that the test is meant for", c.statistic, simulated)
		}
		for g, gamma := range gammas {
			if predicted := must(pilot.Power(c.pairs, gamma)); !(math.Abs(predicted-simulated[g]) <= 0.05) {
				t.Errorf("%s at Γ = %v: predicted %.3f, simulated %.3f", c.statistic, gamma, predicted, simulated[g])
			}
		}
	}
}

// For the sign test this is the textbook sample size of a proportion: 0.75 against κ = 0.6 takes 60.9 pairs.
func TestPairsNeeded(t *testing.T) {
	summary := sensitivity.Pilot{N: 100, Share: 0.75, Variance: 0.75 * 0.25, NullVariance: 1}
	pilot := Pilot{Summary: summary, Alpha: 0.05, Alternative: sensitivity.Greater}
	near(t, "pairs", must(pilot.PairsNeeded(0.8, 1.5)), 61, 0)
	near(t, "design sensitivity", pilot.DesignSensitivity(), 3, 0)
	near(t, "pairs at the design sensitivity", must(pilot.PairsNeeded(0.8, 3)), math.Inf(1), 0)

	pilot.Alternative = sensitivity.Less
	near(t, "pairs in the wrong tail", must(pilot.PairsNeeded(0.8, 1)), math.Inf(1), 0)

	pilot.Alternative = sensitivity.TwoSided
	for _, share := range []float64{0.25, 0.501, 0.9} {
		for _, power := range []float64{0.3, 0.8, 0.99} {
			pilot.Summary.Share = share
			pairs := int(must(pilot.PairsNeeded(power, 1)))
			if must(pilot.Power(pairs, 1)) < power || must(pilot.Power(pairs-1, 1)) >= power {
				t.Errorf("share %v: %d pairs are not the fewest with power %v", share, pairs, power)
			}
		}
	}
}

func TestPilotWithoutVariancePredictsNothing(t *testing.T) {
	pilot := Pilot{Summary: sensitivity.Pilot{N: 8, Share: 1, Variance: 1e-30, NullVariance: 1.3}, Alpha: 0.05}
	if power, pairs := must(pilot.Power(100, 2)), must(pilot.PairsNeeded(0.8, 2)); !math.IsNaN(power) || !math.IsNaN(pairs) {
		t.Errorf("power %v and pairs %v, want NaN", power, pairs)
	}
}
