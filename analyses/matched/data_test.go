package matched_test

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"crossreport/analyses/internal/fixture"
	"crossreport/analyses/matched"
)

func set(treated []int, controls ...int) matched.Set {
	return matched.Set{Treated: treated, Controls: controls}
}

func TestBadSetsAreNamed(t *testing.T) {
	outcomes := []matched.Outcome{{Name: "y", Values: make([]float64, 6)}}
	for cause, bad := range map[string]matched.Set{
		"no treated":       set(nil, 2),
		"no control":       set([]int{2}),
		"several treated":  set([]int{2, 3}, 4, 5),
		"already in set 1": set([]int{2}, 1),
		"there are 6 rows": set([]int{2}, 6),
	} {
		_, err := matched.New([]matched.Set{set([]int{0}, 1), bad}, outcomes)
		var fault *matched.SetError
		if !errors.As(err, &fault) || fault.Set != 1 || !strings.Contains(err.Error(), cause) {
			t.Errorf("%s: got %v", cause, err)
		}
	}
}

func TestBadOutcomesAreRefused(t *testing.T) {
	for name, outcomes := range map[string][]matched.Outcome{
		"none":     nil,
		"ragged":   {{Values: []float64{1}}, {Values: []float64{1, 2}}},
		"infinite": {{Values: []float64{math.Inf(-1)}}},
		"huge":     {{Values: []float64{1e200}}},
	} {
		if _, err := matched.FromDifferences(outcomes); err == nil {
			t.Errorf("%s: no error", name)
		}
	}
}

func TestGapsDropPeopleAndThenSets(t *testing.T) {
	gap := math.NaN()
	sets := []matched.Set{set([]int{0}, 1, 2), set([]int{3}, 4), set([]int{5, 6}, 7)}
	data := fixture.Must(matched.New(sets, []matched.Outcome{
		{Name: "a", Values: []float64{5, gap, 1, 2, gap, 4, 8, 3, math.Inf(1)}},
		{Name: "b", Values: []float64{gap, 1, 1, 2, 3, 4, gap, 3, 0}},
	}))(t)
	if got := data.Differences(0); !slices.Equal(got, []float64{4, 3}) || data.N(0) != 2 || data.IsPairs() {
		t.Errorf("differences are %v in %d sets", got, data.N(0))
	}
	part := data.Subset([]int{2, 1}).Select([]int{1})
	if got := part.Differences(0); !slices.Equal(got, []float64{1, -1}) || part.Outcomes()[0].Name != "b" {
		t.Errorf("differences of the part are %v", got)
	}
}
