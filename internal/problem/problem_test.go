package problem_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"crossreport/internal/problem"
)

func TestListGivesPlaceCauseAndRemedyOnce(t *testing.T) {
	var list problem.List
	place := problem.Place{File: "study.yaml", Line: 3}
	list.Add(place, "bad \x1b[2J key", "mend it")
	list.Include(problem.Place{}, fmt.Errorf("wrapped: %w", problem.New(place, "bad \x1b[2J key", "mend it")))
	list.Include(problem.Place{File: "data.csv"}, errors.New("unreadable"))
	list.Include(place, nil)
	if got, want := list.Err().Error(), "study.yaml:3: bad \uFFFD[2J key\n  mend it\ndata.csv: unreadable"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestLongListIsCut(t *testing.T) {
	var list problem.List
	for line := range 60 {
		list.Add(problem.Place{File: "data.csv", Line: line + 1}, "ragged", "")
	}
	if got := list.Error(); !strings.HasSuffix(got, "data.csv:50: ragged\n… and 10 more") {
		t.Errorf("got %q", got)
	}
}

func TestSuggest(t *testing.T) {
	choices := []string{"statistics", "sample"}
	for word, want := range map[string]string{
		"statistcs": `did you mean "statistics"?`, "SAMPLE": `did you mean "sample"?`, "zebra": "use one of: statistics, sample",
	} {
		if got := problem.Suggest(word, choices); got != want {
			t.Errorf("%s: got %q, want %q", word, got, want)
		}
	}
}
