package multitest_test

import (
	"slices"
	"strconv"
	"testing"

	"crossreport/analyses/internal/fixture"
	"crossreport/analyses/matched"
	"crossreport/analyses/multitest"
	"crossreport/analyses/sensitivity"
)

var (
	wilcoxon = sensitivity.Wilcoxon()
	u858, _  = sensitivity.NewU(8, 5, 8)
	adaptive = []sensitivity.Statistic{wilcoxon, u858}
)

func run(tb testing.TB, data *matched.Data, options multitest.Options) []multitest.Result {
	tb.Helper()
	return fixture.Must(multitest.Run(tb.Context(), data, options))(tb)
}

func choice(outcome int, statistic sensitivity.Statistic, direction sensitivity.Alternative) multitest.Choice {
	return multitest.Choice{Outcome: outcome, Statistic: statistic, Direction: direction}
}

// compare holds a run against the tables that a separate implementation, in R, computed.
func compare(t *testing.T, name string, data *matched.Data, options multitest.Options) {
	t.Helper()
	results := run(t, data, options)
	decision := func(row fixture.Row) multitest.Decision {
		method := slices.IndexFunc(results, func(r multitest.Result) bool { return r.Method.Name == row["method"] })
		return results[method].Decisions[slices.Index(options.Gammas, row.Number("gamma"))]
	}
	outcome := func(row fixture.Row) int { return int(row["outcome"][1] - '1') }
	for _, row := range fixture.Read(t, "testdata/"+name+".csv") {
		got := decision(row).Findings[outcome(row)]
		if !fixture.Near(got.PAdjusted, row.Number("p_adjusted"), 1e-8) || !fixture.Near(got.PReplicated, row.Number("p_replicated"), 1e-8) ||
			strconv.FormatBool(got.Rejected) != row["rejected"] {
			t.Errorf("%v: got %+v", row, got)
		}
	}
	for _, row := range fixture.Read(t, "testdata/"+name+"-plan.csv") {
		plans := decision(row).Plans
		plan := plans[slices.IndexFunc(plans, func(p multitest.Plan) bool { return string(p.PlannedOn) == row["planned_on"] })]
		got := plan.Steps[int(row.Number("rank"))-1]
		if got.Outcome != outcome(row) || got.Statistic.Name() != row["statistic"] || string(got.Direction) != row["direction"] ||
			!fixture.Near(got.PTest, row.Number("p_test"), 1e-8) {
			t.Errorf("%v: got %+v", row, got)
		}
	}
}

func TestFullMatchingAgainstR(t *testing.T) {
	compare(t, "full-matching", fixture.FullMatching(t).Data, multitest.Options{
		Gammas: []float64{1, 1.5, 2}, Splitter: matched.Splitter{Seed: 21},
		Methods: []multitest.Method{
			{Kind: multitest.Holm},
			{Kind: multitest.CrossScreening, Statistics: []sensitivity.Statistic{sensitivity.Huber(), sensitivity.T()}},
		},
	})
}

func TestClustersAgainstR(t *testing.T) {
	study := fixture.ClusteredPairs(t)
	compare(t, "clusters", study.Data, multitest.Options{
		Gammas: []float64{1, 2}, Splitter: matched.Splitter{Seed: 5, Clusters: study.Clinics},
		Methods: []multitest.Method{{Kind: multitest.CrossScreening}, {Kind: multitest.SingleScreening}},
	})
}

func TestWrittenPlansAgainstR(t *testing.T) {
	study := fixture.ClusteredPairs(t)
	teams := multitest.Method{
		Name: "teams", Kind: multitest.CrossScreening, Procedure: multitest.HolmOverKept,
		PlannedOnHalf1: []multitest.Choice{choice(0, u858, sensitivity.Greater), choice(2, wilcoxon, sensitivity.Greater)},
		PlannedOnHalf2: []multitest.Choice{
			choice(1, sensitivity.Huber(), sensitivity.Less), choice(0, wilcoxon, sensitivity.Greater), choice(2, sensitivity.Sign(), sensitivity.Less),
		},
	}
	compare(t, "two-teams", study.Data, multitest.Options{
		Gammas: []float64{1, 2}, Splitter: matched.Splitter{By: study.Regions},
		Methods: []multitest.Method{{Name: "automatic", Kind: multitest.CrossScreening}, teams},
	})
}
