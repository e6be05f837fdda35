package sensitivity_test

import (
	"fmt"
	"log"

	"crossreport/analyses/matched"
	"crossreport/analyses/sensitivity"
)

func Example() {
	// Made-up treated-minus-control differences.
	data, err := matched.FromDifferences([]matched.Outcome{
		{Name: "lead", Values: []float64{22, 5, 23, -6, 18, 25, 13, 47, 15, 16, 7, 1, 2, -9, 4, 32}},
	})
	if err != nil {
		log.Fatal(err)
	}
	test, err := sensitivity.NewTest(data, 0, sensitivity.Wilcoxon(), sensitivity.Rules{})
	if err != nil {
		log.Fatal(err)
	}
	for _, gamma := range []float64{1, 2, 3} {
		fmt.Printf("Γ = %g: p ≤ %.4f\n", gamma, test.Bound(gamma, sensitivity.Greater))
	}
	fmt.Printf("sensitivity value: %.2f\n", test.SensitivityValue(0.05, sensitivity.Greater))
	// Output:
	// Γ = 1: p ≤ 0.0019
	// Γ = 2: p ≤ 0.0338
	// Γ = 3: p ≤ 0.0945
	// sensitivity value: 2.30
}
