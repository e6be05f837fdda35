package sensitivity_test

import (
	"math"
	"math/bits"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat/combin"

	"crossreport/analyses/internal/fixture"
	"crossreport/analyses/matched"
	"crossreport/analyses/sensitivity"
)

// A definition computes a statistic from its first principles, with no scores.
type definition func(y []float64) float64

func sumOverPositive(score func(y []float64, i int) float64) definition {
	return func(y []float64) (total float64) {
		for i := range y {
			if y[i] > 0 {
				total += score(y, i)
			}
		}
		return total
	}
}

func averageRank(y []float64, i int) float64 {
	rank := 0.5
	for _, other := range y {
		if math.Abs(other) < math.Abs(y[i]) {
			rank++
		} else if math.Abs(other) == math.Abs(y[i]) {
			rank += 0.5
		}
	}
	return rank
}

// countSubsets defines the U-statistic, for differences in rising order of size.
func countSubsets(m, low, high int) definition {
	return func(y []float64) (total float64) {
		for _, subset := range combin.Combinations(len(y), m) {
			for _, i := range subset[low-1 : high] {
				if y[i] > 0 {
					total++
				}
			}
		}
		return total
	}
}

func asymptoticU(m, low, high int) definition {
	return sumOverPositive(func(y []float64, i int) (q float64) {
		p := averageRank(y, i) / float64(len(y))
		for l := low; l <= high; l++ {
			q += float64(l*combin.Binomial(m, l)) * math.Pow(p, float64(l-1)) * math.Pow(1-p, float64(m-l))
		}
		return q
	})
}

// enumerate returns the standardised statistic and its exact upper tail, from all sign patterns.
func enumerate(y []float64, statistic definition, gamma float64) (deviate, tail float64) {
	kappa, observed := gamma/(1+gamma), statistic(y)
	var mean, square float64
	signed := make([]float64, len(y))
	for pattern := range uint(1) << len(y) {
		for i := range y {
			signed[i] = math.Abs(y[i]) * (2*float64(pattern>>i&1) - 1)
		}
		positive := float64(bits.OnesCount(pattern))
		chance, t := math.Pow(kappa, positive)*math.Pow(1-kappa, float64(len(y))-positive), statistic(signed)
		mean, square = mean+chance*t, square+chance*t*t
		if t >= observed {
			tail += chance
		}
	}
	return (observed - mean) / math.Sqrt(square-mean*mean), tail
}

func negated(y []float64) []float64 {
	minus := make([]float64, len(y))
	for i := range y {
		minus[i] = -y[i]
	}
	return minus
}

var (
	wilcoxonDefinition = sumOverPositive(averageRank)
	signDefinition     = sumOverPositive(func([]float64, int) float64 { return 1 })
)

func TestBoundsAgainstAllSignPatterns(t *testing.T) {
	untied, tied := []float64{0.2, -0.5, 0.9, 1.1, -1.6, 2, 2.4, 3.3, 9}, []float64{0, 0, 1, -1, 1, 2, -3, 3, 14}
	for _, c := range []struct {
		name       string
		scores     sensitivity.Scores
		y          []float64
		definition definition
	}{
		{"wilcoxon", "", tied, wilcoxonDefinition},
		{"sign", "", tied, signDefinition},
		{"t", "", tied, sumOverPositive(func(y []float64, i int) float64 { return y[i] })},
		{"huber", "", tied, sumOverPositive(func(y []float64, i int) float64 { return min(1, y[i]/3) })}, // h is 1
		{"u-8-5-8", sensitivity.Asymptotic, tied, asymptoticU(8, 5, 8)},
		{"u-8-6-7", "", untied, asymptoticU(8, 6, 7)},
		{"u-8-5-8", sensitivity.Exact, untied, countSubsets(8, 5, 8)},
		{"u-5-2-4", sensitivity.Exact, untied, countSubsets(5, 2, 4)},
		{"u-1-1-1", sensitivity.Exact, untied, signDefinition},
	} {
		test := analyze(t, fixture.Differences(t, c.y), c.name, sensitivity.Options{Rules: sensitivity.Rules{Scores: c.scores}}).Test
		for _, gamma := range []float64{1, 2.5} {
			for direction, y := range map[sensitivity.Alternative][]float64{sensitivity.Greater: c.y, sensitivity.Less: negated(c.y)} {
				deviate, _ := enumerate(y, c.definition, gamma)
				if got, want := test.Bound(gamma, direction), math.Erfc(deviate/math.Sqrt2)/2; !fixture.Near(got, want, 1e-10) {
					t.Errorf("%s %s, Γ = %v, %s: got %v, want %v", c.name, c.scores, gamma, direction, got, want)
				}
			}
		}
	}
}

func TestExactPValuesAgainstAllSignPatterns(t *testing.T) {
	random := fixture.Random(1)
	for i := range 40 {
		y, gamma := append(fixture.Coarse(random, i%10), 2), 1+float64(i%3)
		for name, statistic := range map[string]definition{"wilcoxon": wilcoxonDefinition, "sign": signDefinition} {
			_, greater := enumerate(y, statistic, gamma)
			_, less := enumerate(negated(y), statistic, gamma)
			got := analyze(t, fixture.Differences(t, y), name, sensitivity.Options{Gammas: []float64{gamma}, Exact: true}).Bounds[0]
			if !fixture.Near(got.PGreater, greater, 1e-12) || !fixture.Near(got.PLess, less, 1e-12) ||
				!fixture.Near(got.PBound, min(1, 2*greater, 2*less), 1e-12) {
				t.Errorf("%s of %v at Γ = %v: got %+v, want %v and %v", name, y, gamma, got, greater, less)
			}
		}
	}
}

// worstCovariate tries every binary covariate in a set, for the largest mean and then variance of the treated's score.
func worstCovariate(scores []float64, gamma float64) (mean, variance float64) {
	mean = math.Inf(-1)
	for covariate := range 1 << len(scores) {
		var weights, first, second float64
		for i, q := range scores {
			weight := math.Pow(gamma, float64(covariate>>i&1))
			weights, first, second = weights+weight, first+weight*q, second+weight*q*q
		}
		m := first / weights
		if v := second/weights - m*m; m > mean+1e-9 || m > mean-1e-9 && v > variance {
			mean, variance = m, v
		}
	}
	return mean, variance
}

func TestSeparableBoundAgainstAllCovariates(t *testing.T) {
	// At Γ = 2 the first set has the same mean for two covariates, which differ in variance.
	groups := [][]float64{{0.3, 0, 0.2}, {7, 1, 2, 4, 4}, {3, 5}, {6, 2, 2}, {1, 1, 1}, {8, 9, 3, 0}}
	var sets []matched.Set
	var values []float64
	var excess, variance float64
	for _, group := range groups {
		set := matched.Set{Treated: []int{len(values)}}
		var centre float64
		for i, value := range group {
			set.Controls, centre = append(set.Controls, len(values)+i), centre+value/float64(len(group))
		}
		set.Controls = set.Controls[1:]
		sets, values = append(sets, set), append(values, group...)
		scores := slices.Clone(group)
		for i := range scores {
			scores[i] -= centre
		}
		m, v := worstCovariate(scores, 2)
		excess, variance = excess+scores[0]-m, variance+v
	}
	data := fixture.Must(matched.New(sets, []matched.Outcome{{Values: values}}))(t)
	test := analyze(t, data, "t", sensitivity.Options{}).Test
	if got, want := test.Deviate(2, sensitivity.Greater), excess/math.Sqrt(variance); !fixture.Near(got, want, 1e-12) {
		t.Errorf("the deviate is %v, want %v", got, want)
	}
	if test.N() != 6 || test.NonZero() != 5 {
		t.Errorf("%d sets, %d of them not constant", test.N(), test.NonZero())
	}
}
