package sensitivity_test

import (
	"math"
	"reflect"
	"slices"
	"testing"

	"crossreport/analyses/internal/fixture"
	"crossreport/analyses/matched"
	"crossreport/analyses/sensitivity"
)

var everyStatistic = []string{"wilcoxon", "sign", "u-8-5-8", "t", "huber"}

func TestNegatingTheDataSwapsTheTails(t *testing.T) {
	full := fixture.FullMatching(t).Data
	y := fixture.Coarse(fixture.Random(1), 40)
	minusFull := fixture.Must(matched.New(full.Sets(), []matched.Outcome{{Values: negated(full.Outcomes()[0].Values)}}))(t)
	options := sensitivity.Options{Gammas: []float64{1.7}, Intervals: true}
	for _, c := range []struct {
		plus, minus *matched.Data
		statistics  []string
	}{
		{fixture.Differences(t, y), fixture.Differences(t, negated(y)), []string{"wilcoxon", "sign", "t", "huber"}},
		{full.Select([]int{0}), minusFull, []string{"t", "huber"}},
	} {
		for _, name := range c.statistics {
			a, b := analyze(t, c.plus, name, options), analyze(t, c.minus, name, options)
			for i, pair := range [][2]float64{
				{a.Bounds[0].PGreater, b.Bounds[0].PLess}, {a.Bounds[0].PLess, b.Bounds[0].PGreater},
				{a.SensitivityValue, b.SensitivityValue},
				{a.Intervals[0].CILow, -b.Intervals[0].CIHigh}, {a.Intervals[0].EstimateHigh, -b.Intervals[0].EstimateLow},
			} {
				if !fixture.Near(pair[0], pair[1], 1e-9) {
					t.Errorf("%s, comparison %d: %v", name, i+1, pair)
				}
			}
		}
	}
}

func TestTheOrderOfPairsChangesNothing(t *testing.T) {
	random := fixture.Random(2)
	y := append(fixture.Coarse(random, 50), fixture.Normal(random, 50, 0.3)[0]...)
	options := sensitivity.Options{Statistics: parse(t, everyStatistic...), Gammas: []float64{1.5}}
	want := fixture.Must(sensitivity.Analyze(t.Context(), fixture.Differences(t, y), options))(t)
	random.Shuffle(len(y), func(i, j int) { y[i], y[j] = y[j], y[i] })
	if got := fixture.Must(sensitivity.Analyze(t.Context(), fixture.Differences(t, y), options))(t); !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestSeparableBoundOnPairsIsThePairFormula(t *testing.T) {
	pairs := fixture.ClusteredPairs(t).Data.Select([]int{4})
	// One more set, which has no values, sends the same pairs down the path for larger sets.
	values := append(slices.Clone(pairs.Outcomes()[0].Values), math.NaN(), math.NaN(), math.NaN())
	empty := matched.Set{Treated: []int{len(values) - 1}, Controls: []int{len(values) - 2, len(values) - 3}}
	sets := fixture.Must(matched.New(append(slices.Clone(pairs.Sets()), empty), []matched.Outcome{{Values: values}}))(t)
	for _, statistic := range append(parse(t, "t", "huber"), fixture.Must(sensitivity.NewHuber(0.5, 2, 0.8))(t)) {
		want := fixture.Must(sensitivity.NewTest(pairs, 0, statistic, sensitivity.Rules{}))(t)
		got := fixture.Must(sensitivity.NewTest(sets, 0, statistic, sensitivity.Rules{}))(t)
		for _, tail := range []sensitivity.Alternative{sensitivity.Greater, sensitivity.Less} {
			for _, x := range []float64{0.01, 0.3, 0.5, 0.9} {
				if !fixture.Near(got.Bound(3*x, tail), want.Bound(3*x, tail), 1e-10) || !fixture.Near(got.SensitivityValue(x, tail), want.SensitivityValue(x, tail), 1e-10) {
					t.Errorf("%s, %s, at %v: the two paths differ", statistic, tail, x)
				}
			}
		}
	}
}

func TestTheBoundAtTheSensitivityValueIsAlpha(t *testing.T) {
	for _, effect := range []float64{-1, 0.1, 3} {
		data := fixture.Differences(t, fixture.Normal(fixture.Random(3), 30, effect)...)
		for _, name := range everyStatistic {
			test := analyze(t, data, name, sensitivity.Options{}).Test
			for _, alpha := range []float64{1e-9, 0.05, 0.4} {
				if got := test.Bound(test.SensitivityValue(alpha, sensitivity.TwoSided), sensitivity.TwoSided); !fixture.Near(got, alpha, 1e-10) {
					t.Errorf("%s, effect %v: the bound is %v, want %v", name, effect, got, alpha)
				}
			}
		}
	}
}

func TestIntervalEndsAreWhereTheShiftedTestTurns(t *testing.T) {
	y := fixture.Normal(fixture.Random(5), 60, 1)[0]
	for _, name := range everyStatistic {
		interval := analyze(t, fixture.Differences(t, y), name, sensitivity.Options{Gammas: []float64{2}, Alpha: 0.1, Intervals: true}).Intervals[0]
		bound := func(effect float64) float64 {
			shifted := slices.Clone(y)
			for i := range shifted {
				shifted[i] -= effect
			}
			return analyze(t, fixture.Differences(t, shifted), name, sensitivity.Options{}).Test.Bound(2, sensitivity.Greater)
		}
		if !(bound(interval.CILow-1e-7) < 0.05 && bound(interval.CILow+1e-7) > 0.05) {
			t.Errorf("%s: the test does not turn at %v", name, interval.CILow)
		}
		if !(bound(interval.EstimateLow-1e-7) < 0.5+1e-12 && bound(interval.EstimateLow+1e-7) > 0.5-1e-12) {
			t.Errorf("%s: the deviate does not pass 0 at %v", name, interval.EstimateLow)
		}
	}
}

func TestIntervalsOfFewPairs(t *testing.T) {
	options := sensitivity.Options{Gammas: []float64{1}, Intervals: true}
	// The sign statistic is 0 all the way from 2 to 6, and no test of three pairs reaches 1.96.
	if got := analyze(t, fixture.Differences(t, []float64{1, 2, 6, 7}), "sign", options).Intervals[0]; got.EstimateLow != 4 || got.EstimateHigh != 4 {
		t.Errorf("the middle of a flat stretch: got %+v", got)
	}
	want := sensitivity.Interval{EstimateLow: 0, EstimateHigh: 0, CILow: math.Inf(-1), CIHigh: math.Inf(1)}
	for _, name := range []string{"wilcoxon", "t", "huber"} {
		if got := analyze(t, fixture.Differences(t, []float64{-0.3, 0, 0.3}), name, options).Intervals[0]; got != want {
			t.Errorf("%s: got %+v", name, got)
		}
	}
}

func TestTheSizeOfAWildValueDoesNotMoveAnInterval(t *testing.T) {
	y, options := fixture.Normal(fixture.Random(7), 41, 1)[0], sensitivity.Options{Gammas: []float64{1.5}, Intervals: true}
	for _, name := range []string{"wilcoxon", "sign", "u-8-5-8", "huber"} {
		y[0] = 100
		want := analyze(t, fixture.Differences(t, y), name, options).Intervals[0]
		for _, y[0] = range []float64{999999999, 1.7e100} {
			got := analyze(t, fixture.Differences(t, y), name, options).Intervals[0]
			if !fixture.Near(got.CILow, want.CILow, 1e-10) || !fixture.Near(got.EstimateHigh, want.EstimateHigh, 1e-10) {
				t.Errorf("%s with %g: got %+v, want %+v", name, y[0], got, want)
			}
		}
	}
}

func TestAnIntervalWhenMostDifferencesAreTheLargest(t *testing.T) {
	y := slices.Concat(slices.Repeat([]float64{1}, 30), make([]float64, 6), slices.Repeat([]float64{-1}, 4))
	got := analyze(t, fixture.Differences(t, y), "huber", sensitivity.Options{Gammas: []float64{1}, Intervals: true}).Intervals[0]
	// Just under 1, the thirty score ⅓ each and the other ten −1, which is a deviate of 0.
	if !(got.CILow > 0 && got.CILow < got.EstimateLow && got.EstimateLow <= 1 && got.CIHigh == 1) {
		t.Errorf("got %+v", got)
	}
}

func TestNoIntervalFromExactScoresOfTooFewPairs(t *testing.T) {
	options := sensitivity.Options{Gammas: []float64{1}, Intervals: true, Rules: sensitivity.Rules{Scores: sensitivity.Exact}}
	r := analyze(t, fixture.Differences(t, []float64{1, 1, 2, 2, 3, 3}), "u-8-5-8", options)
	if !r.Test.Defined() || !math.IsNaN(r.Intervals[0].EstimateLow) {
		t.Errorf("got %+v", r)
	}
}

func TestJackknifeAgainstLeavingOutEachPair(t *testing.T) {
	y := fixture.Coarse(fixture.Random(6), 31)
	y[0], y[1], y[2] = 2.5, 2.25, -2.75
	n := float64(len(y))
	for _, statistic := range parse(t, everyStatistic...) {
		// At the level ½, the sensitivity value is T/(Σq − T).
		share := func(y []float64) float64 {
			odds := fixture.Must(sensitivity.NewTest(fixture.Differences(t, y), 0, statistic, sensitivity.Rules{}))(t).SensitivityValue(0.5, sensitivity.Greater)
			return odds / (1 + odds)
		}
		var sum, squares float64
		for i := range y {
			s := share(slices.Delete(slices.Clone(y), i, i+1))
			sum, squares = sum+s, squares+s*s
		}
		data := fixture.Differences(t, y)
		pilot := fixture.Must(sensitivity.Jackknife(data, 0, statistic, sensitivity.Rules{}))(t)
		deviate := fixture.Must(sensitivity.NewTest(data, 0, statistic, sensitivity.Rules{}))(t).Deviate(1, sensitivity.Greater)
		if !fixture.Near(pilot.Share, share(y), 1e-12) || !fixture.Near(pilot.Variance, (n-1)*(squares-sum*sum/n), 1e-9) ||
			!fixture.Near((pilot.Share-0.5)/math.Sqrt(pilot.NullVariance/4/n), deviate, 1e-12) {
			t.Errorf("%s: got %+v", statistic, pilot)
		}
	}
}
