package build

import (
	"math"
	"strings"

	"crossreport/internal/document"
)

// styled rounds a result in running text as the generated tables round its column.
func styled(x float64, column string, key bool) *document.Number {
	number := &document.Number{Value: x, Style: document.Significant, Digits: 3}
	switch {
	case strings.HasPrefix(column, "p_"):
		number.Style = document.PValue
	case column == "sensitivity_value" || column == "largest_gamma":
		number.Style, number.Digits = document.Floor, 2
	case key:
		number.Style = document.Shortest
	case x == math.Trunc(x) || math.Abs(x) >= 1000:
		number.Style, number.Digits = document.Count, 0
	}
	return number
}
