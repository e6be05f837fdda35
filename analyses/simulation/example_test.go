package simulation_test

import (
	"context"
	"fmt"
	"log"

	"crossreport/analyses/multitest"
	"crossreport/analyses/simulation"
)

// One outcome in 100 has an effect. This is the first row of Table 5 of Zhao, Small and Rosenbaum (2018), who report a
// power of 0.014 for Bonferroni's correction and 0.230 for cross-screening.
func Example() {
	rates, err := simulation.Run(context.Background(), simulation.Design{
		Seed:       1,
		Replicates: 2000,
		Gammas:     []float64{2},
		Methods:    []multitest.Method{{Kind: multitest.Bonferroni}, {Kind: multitest.CrossScreening}},
		Situations: []simulation.Situation{{Hypotheses: 100, Pairs: 100, Effects: []float64{0.5}}},
	}, simulation.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, rate := range rates {
		if rate.Event == "H1" {
			fmt.Printf("%s: %.3f ± %.3f\n", rate.Method, rate.Rate, rate.SE)
		}
	}
	// Output:
	// bonferroni: 0.015 ± 0.003
	// cross-screening: 0.229 ± 0.009
}
