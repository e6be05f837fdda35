package multitest_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"crossreport/analyses/matched"
	"crossreport/analyses/multitest"
)

func Example() {
	// Made-up differences in 100 pairs: treatment raises the second outcome and lowers the fourth.
	var outcomes []matched.Outcome
	for k, effect := range []float64{0, 0.6, 0, -0.5, 0} {
		outcome := matched.Outcome{Name: fmt.Sprint("y", k+1)}
		for pair := range 100 {
			outcome.Values = append(outcome.Values, effect+math.Sin(float64(pair*(k+1))))
		}
		outcomes = append(outcomes, outcome)
	}
	data, err := matched.FromDifferences(outcomes)
	if err != nil {
		log.Fatal(err)
	}
	results, err := multitest.Run(context.Background(), data, multitest.Options{
		Methods:  []multitest.Method{{Kind: multitest.CrossScreening}},
		Gammas:   []float64{1.5},
		Splitter: matched.Splitter{Seed: 1},
	})
	if err != nil {
		log.Fatal(err)
	}
	for k, finding := range results[0].Decisions[0].Findings {
		if finding.Rejected {
			fmt.Println(outcomes[k].Name, finding.Direction)
		}
	}
	// Output:
	// y2 greater
	// y4 less
}
