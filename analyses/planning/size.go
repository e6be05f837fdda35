package planning

import (
	"errors"
	"math"
	"slices"
)

// Size says how a one-sided sensitivity analysis treats a true null hypothesis.
type Size struct {
	// Size bounds the chance of rejecting it, equation (6).
	Size float64
	// SizeCommonVariance is equation (6) with the variance at Γ in its denominator, in place of that at the true bias.
	// It is not a bound, but it is what Table 2 of the paper prints.
	SizeCommonVariance float64
	// EPV is the expected bound on the p-value, equation (7).
	EPV float64
}

// SizeBound returns the large-sample size of a test at level alpha that allows for a bias of gamma, when the bias is
// really gammaTrue. The statistic sums the scores of the positive pairs; for a rank statistic they come from
// [crossreport/analyses/sensitivity.Statistic.RankScores]. If every score is 0 there is no test, and the results are NaN.
func SizeBound(scores []float64, gammaTrue, gamma, alpha float64) (Size, error) {
	if err := errors.Join(checkGamma(gammaTrue), checkGamma(gamma), checkProbability("alpha", alpha)); err != nil {
		return Size{}, err
	}
	if len(scores) == 0 || slices.ContainsFunc(scores, func(q float64) bool { return !(q >= 0) || math.IsInf(q, 1) }) {
		return Size{}, errors.New("there must be a score for each pair, finite and not negative")
	}
	var sum, squares float64
	largest := slices.Max(scores)
	for _, q := range scores {
		sum += q / largest
		squares += (q / largest) * (q / largest)
	}
	shift := (gamma - gammaTrue) / (1 + gamma) / (1 + gammaTrue) * sum / math.Sqrt(squares)
	assumed, actual := coinSD(gamma), coinSD(gammaTrue)
	hurdle := shift + upperNormalQuantile(alpha)*assumed
	return Size{
		Size:               normalCDF(-hurdle / actual),
		SizeCommonVariance: normalCDF(-hurdle / assumed),
		EPV:                normalCDF(shift / math.Hypot(assumed, actual)),
	}, nil
}

// coinSD returns √(κ(1−κ)).
func coinSD(gamma float64) float64 { return math.Sqrt(gamma) / (1 + gamma) }
