package planning

import (
	"math"
	"testing"

	"crossreport/analyses/sensitivity"
)

// The expected values come from R's integrate.
func TestDesignSensitivity(t *testing.T) {
	for _, c := range []struct {
		statistic    string
		effect       float64
		errors       string
		want, within float64
	}{
		{"wilcoxon", 0.5, "t-3", 2.489471254, 1e-9},
		{"t", 1, "normal", 13.00257279, 1e-9},
		{"t", 0.5, "logistic", 2.054681026, 1e-9},
		{"t", 1, "t-2.5", 4.752438222821, 1e-9},
		{"u-8-5-8", 0.5, "normal", 3.59481558, 1e-9},
		{"u-8-5-8", 3, "normal", 19706472.87031, 1e-9},
		{"u-8-6-7", 1, "t-4", 8.999570971, 1e-9},
		{"u-8-7-8", 1, "logistic", 5.51259253, 1e-9},
		{"u-8-7-8", 2, "t-1", 3.708019324647, 1e-9},
		{"u-20-16-19", 0.25, "normal", 2.112501512117, 1e-9},
		{"huber", 0.5, "normal", 3.46717681597, 1e-9},
		{"u-8-5-8", 0.5, "t-1000000", 3.59481558, 1e-5},
	} {
		got := must(DesignSensitivity(must(sensitivity.Parse(c.statistic)), c.effect, c.errors))
		near(t, c.statistic+" on "+c.errors, got, c.want, c.within)
	}
	near(t, "huber with inner trimming", must(DesignSensitivity(must(sensitivity.NewHuber(0.5, 2.5, 0.8)), 1, "t-3")), 6.222296605359, 1e-9)
}

// The sign test's design sensitivity is the odds of a positive difference, and Wilcoxon's those of a positive sum of two.
func TestDesignSensitivityInClosedForm(t *testing.T) {
	normalOdds := func(z float64) float64 { return math.Erfc(-z/math.Sqrt2) / math.Erfc(z/math.Sqrt2) }
	cauchyOdds := func(x float64) float64 { return math.Atan2(1, -x) / math.Atan2(1, x) }
	for _, effect := range []float64{-1, 0, 0.01, 0.5, 4, 20, 1000} {
		for _, c := range []struct {
			statistic sensitivity.Statistic
			errors    string
			want      float64
		}{
			{sensitivity.Sign(), "normal", normalOdds(effect)},
			{sensitivity.Sign(), "logistic", math.Exp(effect)},
			{sensitivity.Sign(), "t-1", cauchyOdds(effect)},
			{must(sensitivity.NewHuber(0, 0, 0.5)), "t-1", cauchyOdds(effect)},
			{sensitivity.Wilcoxon(), "normal", normalOdds(math.Sqrt2 * effect)},
			{sensitivity.Wilcoxon(), "t-1", cauchyOdds(effect)},
		} {
			near(t, c.statistic.Name()+" on "+c.errors, must(DesignSensitivity(c.statistic, effect, c.errors)), c.want, 1e-9)
		}
	}
}

func TestDesignSensitivityOfTheMeanAtItsLimits(t *testing.T) {
	if got := must(DesignSensitivity(sensitivity.T(), 1, "t-1")); !math.IsNaN(got) {
		t.Errorf("errors without a mean give %v, want NaN", got)
	}
	if got := must(DesignSensitivity(sensitivity.T(), 50, "normal")); !math.IsInf(got, 1) {
		t.Errorf("a huge effect gives %v, want +Inf", got)
	}
}
