package multitest

import (
	"context"
	"errors"

	"crossreport/analyses/matched"
)

// Run applies each method at each Γ, and returns one result for each method.
func Run(ctx context.Context, data *matched.Data, options Options) ([]Result, error) {
	return nil, errors.New("not yet implemented")
}

// Stability repeats screening methods over random splits, of which the first is that of [Run]. The results are by
// method, then Γ, then outcome.
func Stability(ctx context.Context, data *matched.Data, options Options, splits int) ([][][]Stable, error) {
	return nil, errors.New("not yet implemented")
}
