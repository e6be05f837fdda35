package figures_test

import (
	"bytes"
	"fmt"
	"log"

	"crossreport/figures"
)

// A Love plot of made-up standardised differences.
func Example() {
	figure := figures.Love([]string{"After matching", "Before matching"}, []figures.Dot{
		{Label: "Age", Values: []float64{0.02, 0.41}},
		{Label: "Income", Values: []float64{-0.12, 0.63}, Marked: true},
		{Label: "Fish (魚) as a child", Values: []float64{0.01, 0.18}},
	})
	svg, err := figure.SVG()
	if err != nil {
		log.Fatal(err)
	}
	width, height := figure.Inches()
	fmt.Printf("%.1f × %.1f inches\n", width, height)
	fmt.Println("text stays text:", bytes.Contains(svg, []byte(">Income</text>")))
	fmt.Printf("PNG and PDF lack %q\n", figure.Undrawable())
	// Output:
	// 6.5 × 1.4 inches
	// text stays text: true
	// PNG and PDF lack ['魚']
}
