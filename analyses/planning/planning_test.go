package planning

import (
	"math"
	"testing"

	"crossreport/analyses/sensitivity"
)

func near(t *testing.T, what string, got, want, relative float64) {
	t.Helper()
	if got != want && !(math.Abs(got-want) <= relative*math.Abs(want)) {
		t.Errorf("%s = %.13g, want %.13g", what, got, want)
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// The expected values are equations (6) and (7) evaluated in R.
func TestSizeBound(t *testing.T) {
	for _, c := range []struct {
		statistic               string
		pairs                   int
		gammaTrue, gamma, alpha float64
		want                    Size
	}{
		{"wilcoxon", 100, 1.25, 1.25, 0.05, Size{0.05, 0.05, 0.5}},
		{"wilcoxon", 100, 1.5, 2, 0.05, Size{0.002853123878, 0.002035279701, 0.8027035279}},
		{"wilcoxon", 500, 1, 1.25, 0.05, Size{7.61157841e-05, 6.920335488e-05, 0.9366109611}},
		{"wilcoxon", 50000, 1, 1.25, 0.05, Size{7.044622482513e-119, 2.456542328595e-120, 1}},
		{"sign", 80, 1.2, 3, 0.01, Size{6.0864087109e-09, 2.84961412202e-11, 0.9972187419113}},
		{"u-8-5-8", 150, 1, 1.5, 0.1, Size{0.0007225261997282, 0.0005746252420688, 0.9159687677131}},
	} {
		scores := must(sensitivity.Parse(c.statistic)).RankScores(c.pairs, sensitivity.Asymptotic)
		got := must(SizeBound(scores, c.gammaTrue, c.gamma, c.alpha))
		near(t, c.statistic+" size", got.Size, c.want.Size, 1e-9)
		near(t, c.statistic+" size with a common variance", got.SizeCommonVariance, c.want.SizeCommonVariance, 1e-9)
		near(t, c.statistic+" EPV", got.EPV, c.want.EPV, 1e-9)
	}
	if got := must(SizeBound([]float64{0, 0}, 1, 2, 0.05)); !math.IsNaN(got.Size) || !math.IsNaN(got.EPV) {
		t.Errorf("scores of 0 give %+v, want NaN", got)
	}
}

func TestSampleSize(t *testing.T) {
	for _, c := range []struct {
		effect             float64
		hypotheses         int
		alpha, power, want float64
	}{
		// R's power.t.test, with type = "one.sample", strict = TRUE and tol = 1e-12.
		{0.1, 10, 0.05, 0.8, 1335.2090216},
		{-0.3, 1, 0.05, 0.8, 89.1493643536},
		{0.5, 500, 0.05, 0.8, 97.0810074202},
		{0.2, 12600, 0.01, 0.95, 1095.164505373},
		{1.5, 1e6, 0.05, 0.9, 33.57570893424},
		{3, 1, 0.05, 0.8, 3.144024707629},
		{0.01, 46, 0.1, 0.5, 93970.43687102},
		{0.4, 1, 0.2, 0.3, 3.964576928915}, // the far tail matters here
		// Past a noncentrality of 37.62, R's pt is an approximation. These integrate its pchisq over the numerator.
		{20, 1e6, 0.05, 0.8, 6.41682799361},
		{10, 1e9, 1e-6, 0.99, 17.49901124541},
		{50, 1000, 0.05, 0.9, 3.47257069074},
		// The Normal test's (z(0.975) + z(0.999999))²/effect², which the far tail does not move.
		{1e-6, 1, 0.05, 0.999999, 6.713388293362953 * 6.713388293362953 / 1e-12},
		{0, 1, 0.05, 0.8, math.Inf(1)},
		{1e-200, 1, 0.05, 0.8, math.Inf(1)},
		{100, 1, 0.05, 0.8, 2},
	} {
		near(t, "pairs", must(SampleSize(c.effect, c.hypotheses, c.alpha, c.power)), c.want, 1e-9)
	}
}

// On 2 degrees of freedom the two-sided power is 1 − (1−α)·exp(−δ²α(2−α)/2).
func TestPowerOnTwoDegreesOfFreedom(t *testing.T) {
	for _, level := range []float64{0.05, 1e-6, 1e-15, 1e-90} {
		for _, exponent := range []float64{0, 0.01, 1, 5} {
			ncp := math.Sqrt(2 * exponent / (level * (2 - level)))
			near(t, "power", tTestPower(ncp, 2, level), -math.Expm1(math.Log1p(-level)-exponent), 1e-10)
		}
	}
}

// The expected values are equation (8), and equation (11) integrated numerically, in R.
func TestAsymptoticPower(t *testing.T) {
	for _, c := range []struct {
		ncp        float64
		hypotheses int
		alpha      float64
		want       Power
	}{
		{1, 1, 0.05, Power{0.05906963823, 0.2926187535}},
		{3, 500, 0.05, Power{0.8285385005, 0.6375991677}},
		{2.5, 12600, 0.01, Power{0.313850650765, 0.08054898307069}},
	} {
		got := must(AsymptoticPower(c.ncp, c.hypotheses, c.alpha))
		near(t, "cross-screening", got.CrossScreening, c.want.CrossScreening, 1e-9)
		near(t, "Bonferroni", got.Bonferroni, c.want.Bonferroni, 1e-9)
	}
}

func TestSelectionProbability(t *testing.T) {
	for _, c := range []struct {
		effect            float64
		pairs, hypotheses int
		want              float64
	}{
		// R's integrate.
		{0.1, 100, 100, 0.0824557174},
		{0.5, 100, 100, 0.9881677916},
		{0.3, 234, 12600, 0.7436967965716},
		{-0.2, 50, 5, 0.02142336382054},
		{0.5, 100, 1e9, 0.1430984544386},
		// Without an effect every outcome is as likely to lead, and two outcomes differ by a Normal.
		{0, 10, 1e6, 1e-6},
		{-2, 100, 2, math.Erfc(10) / 2},
		{-100, 100, 1, 1},
	} {
		near(t, "probability", must(SelectionProbability(c.effect, c.pairs, c.hypotheses)), c.want, 1e-9)
	}
}

func errorOf[T any](_ T, err error) error { return err }

func TestBadArgumentsAreErrors(t *testing.T) {
	pilot := Pilot{Summary: sensitivity.Pilot{N: 50, Share: 0.7, Variance: 0.2, NullVariance: 1}, Alpha: 0.05}
	for name, err := range map[string]error{
		"no scores":        errorOf(SizeBound(nil, 1, 2, 0.05)),
		"negative score":   errorOf(SizeBound([]float64{-1}, 1, 2, 0.05)),
		"gamma under 1":    errorOf(SizeBound([]float64{1}, 0.5, 2, 0.05)),
		"power of 1":       errorOf(SampleSize(0.5, 1, 0.05, 1)),
		"NaN effect":       errorOf(SampleSize(math.NaN(), 1, 0.05, 0.8)),
		"no hypotheses":    errorOf(AsymptoticPower(1, 0, 0.05)),
		"alpha of 0":       errorOf(AsymptoticPower(1, 1, 0)),
		"no pairs":         errorOf(SelectionProbability(1, 0, 2)),
		"unknown errors":   errorOf(DesignSensitivity(sensitivity.Sign(), 1, "cauchy")),
		"no freedom":       errorOf(DesignSensitivity(sensitivity.Sign(), 1, "t-0")),
		"infinite effect":  errorOf(DesignSensitivity(sensitivity.Sign(), math.Inf(1), "normal")),
		"no planned pairs": errorOf(pilot.Power(0, 1)),
		"infinite gamma":   errorOf(pilot.PairsNeeded(0.8, math.Inf(1))),
		"no level":         errorOf(Pilot{Summary: pilot.Summary}.Power(10, 1)),
	} {
		if err == nil {
			t.Errorf("%s is accepted", name)
		}
	}
}
