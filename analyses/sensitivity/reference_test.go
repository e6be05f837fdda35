package sensitivity_test

import (
	"math"
	"slices"
	"testing"

	"crossreport/analyses/internal/fixture"
	"crossreport/analyses/matched"
	"crossreport/analyses/sensitivity"
)

func parse(tb testing.TB, names ...string) []sensitivity.Statistic {
	tb.Helper()
	var statistics []sensitivity.Statistic
	for _, name := range names {
		statistics = append(statistics, fixture.Must(sensitivity.Parse(name))(tb))
	}
	return statistics
}

// analyze returns the result for the first outcome and one statistic.
func analyze(tb testing.TB, data *matched.Data, statistic string, options sensitivity.Options) sensitivity.Result {
	tb.Helper()
	options.Statistics = parse(tb, statistic)
	return fixture.Must(sensitivity.Analyze(tb.Context(), data, options))(tb)[0][0]
}

// compareBounds holds data against a table that a separate implementation, in R, computed.
func compareBounds(t *testing.T, data *matched.Data, path string) {
	t.Helper()
	for _, row := range fixture.Read(t, path) {
		outcome := slices.IndexFunc(data.Outcomes(), func(o matched.Outcome) bool { return o.Name == row["outcome"] })
		r := analyze(t, data.Select([]int{outcome}), row["statistic"], sensitivity.Options{Gammas: []float64{row.Number("gamma")}})
		for column, got := range map[string]float64{
			"n": float64(r.Test.N()), "p_greater": r.Bounds[0].PGreater, "p_less": r.Bounds[0].PLess,
			"p_bound": r.Bounds[0].PBound, "sensitivity_value": r.SensitivityValue,
		} {
			if !fixture.Near(got, row.Number(column), 1e-7) {
				t.Errorf("%v: %s is %v", row, column, got)
			}
		}
	}
}

func TestTiesZerosAndGapsAgainstR(t *testing.T) {
	rows := fixture.Read(t, "testdata/traps.csv")
	var sets []matched.Set
	for i := range rows {
		sets = append(sets, matched.Set{Treated: []int{2 * i}, Controls: []int{2*i + 1}})
	}
	var outcomes []matched.Outcome
	for name, column := range map[string]string{
		"decimal ties": "tie", "no": "bal", "P(>|z|) 50%_x": "big", "<script>lower</script>": "neg",
		"gaps, both sides": "gap", "never differs": "flat",
	} {
		outcome := matched.Outcome{Name: name}
		for _, row := range rows {
			outcome.Values = append(outcome.Values, row.Number(column+"_t"), row.Number(column+"_c"))
		}
		outcomes = append(outcomes, outcome)
	}
	compareBounds(t, fixture.Must(matched.New(sets, outcomes))(t), "testdata/traps-bounds.csv")
}

func TestFullMatchingAgainstR(t *testing.T) {
	compareBounds(t, fixture.FullMatching(t).Data, "testdata/full-matching-bounds.csv")
}

// The expected values are from R's wilcox.test.
func TestWilcoxonWithoutBiasIsThatOfR(t *testing.T) {
	data := fixture.Differences(t, []float64{1.83, 0.5, 1.62, 2.48, -1.68, 1.88, 1.55, 3.06, -1.3, 0.27, 0.93, -0.11})
	normal := analyze(t, data, "wilcoxon", sensitivity.Options{Gammas: []float64{1}, Intervals: true})
	want := sensitivity.Interval{EstimateLow: 0.985, EstimateHigh: 0.985, CILow: 0.075, CIHigh: 1.83}
	if !fixture.Near(normal.Bounds[0].PBound, 0.049860203756907, 1e-12) || normal.Intervals[0] != want {
		t.Errorf("got %+v and %+v", normal.Bounds[0], normal.Intervals[0])
	}
	if exact := analyze(t, data, "wilcoxon", sensitivity.Options{Gammas: []float64{1}, Exact: true}); exact.Bounds[0].PBound != 0.05224609375 {
		t.Errorf("the exact p-value is %v", exact.Bounds[0].PBound)
	}
}

// signedRanks returns the differences ±1, …, ±n whose positive ones sum to total.
func signedRanks(n, total int) []float64 {
	y := make([]float64, n)
	for rank := n; rank > 0; rank-- {
		if y[rank-1] = -float64(rank); rank <= total {
			y[rank-1], total = float64(rank), total-rank
		}
	}
	return y
}

// The expected values are from R's psignrank and pbinom.
func TestExactPValuesOfAThousandPairs(t *testing.T) {
	signs := func(positive int) []float64 {
		return append(slices.Repeat([]float64{1}, positive), slices.Repeat([]float64{-1}, 1000-positive)...)
	}
	for _, c := range []struct {
		statistic   string
		y           []float64
		gamma, want float64
	}{
		{"wilcoxon", signedRanks(1000, 300000), 1, 2.27785982695387e-08},
		{"sign", signs(700), 1.5, 3.14994592847206e-11},
		{"sign", signs(1000), 1.5, 1.41661026238340e-222},
	} {
		r := analyze(t, fixture.Differences(t, c.y), c.statistic, sensitivity.Options{Gammas: []float64{c.gamma}, Exact: true})
		if got := r.Bounds[0].PGreater; !fixture.Near(got, c.want, 1e-11) {
			t.Errorf("%s: got %v, want %v", c.statistic, got, c.want)
		}
	}
}

// Γ = (ΛΔ + 1)/(Λ + Δ) is 1.5 at (2, 4), and 2 at (3, 5).
func TestAmplify(t *testing.T) {
	if sensitivity.Amplify(1.5, 2) != 4 || sensitivity.Amplify(2, 3) != 5 || !math.IsNaN(sensitivity.Amplify(2, 2)) {
		t.Error("wrong amplification")
	}
}
