package dataset_test

import (
	"testing"

	"crossreport/internal/dataset"
)

func numbers(t *testing.T, c *dataset.Column) []float64 {
	t.Helper()
	values, err := c.Numbers()
	if err != nil {
		t.Fatal(err)
	}
	return values
}
