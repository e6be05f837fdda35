package templates_test

import (
	"fmt"

	"crossreport/templates"
)

func ExampleMerge() {
	src := templates.Source{Name: "appendix.md", Text: "# Bounds at $\\Gamma = 2$\n\nThe test costs $5, or $10 by post."}
	report, err := templates.Merge(src, templates.Content{})
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(report.Title)
	fmt.Println(report.Body[0])
	// Output:
	// Bounds at Γ = 2
	// {The test costs $5, or $10 by post.}
}

func ExampleCheck() {
	fmt.Println(templates.Check(templates.Source{Name: "appendix.md", Text: "## Results\n\n{{tabel \"bounds\"}}"}))
	// Output:
	// appendix.md:3: there is no directive "tabel"
	//   did you mean "table"?
}
