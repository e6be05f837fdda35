package planning_test

import (
	"fmt"
	"log"
	"math"

	"crossreport/analyses/planning"
	"crossreport/analyses/sensitivity"
)

// How many pairs would detect half a standard deviation among 100 outcomes, and how much bias could a very large
// study of that effect withstand?
func Example() {
	pairs, err := planning.SampleSize(0.5, 100, 0.05, 0.8)
	if err != nil {
		log.Fatal(err)
	}
	limit, err := planning.DesignSensitivity(sensitivity.Wilcoxon(), 0.5, "normal")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v pairs; design sensitivity %.1f\n", math.Ceil(pairs), limit)
	// Output: 81 pairs; design sensitivity 3.2
}

func ExamplePilot() {
	// What sensitivity.Jackknife would say of the sign test, had 75 of 100 pilot pairs been positive.
	summary := sensitivity.Pilot{N: 100, Share: 0.75, Variance: 0.189, NullVariance: 1}
	pilot := planning.Pilot{Summary: summary, Alpha: 0.05, Alternative: sensitivity.Greater}
	for _, gamma := range []float64{1, 2, 4} {
		pairs, err := pilot.PairsNeeded(0.8, gamma)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("Γ = %v: %v pairs\n", gamma, pairs)
	}
	// Output:
	// Γ = 1: 23 pairs
	// Γ = 2: 188 pairs
	// Γ = 4: +Inf pairs
}
