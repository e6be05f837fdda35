// Package figures draws the results of a matched study as SVG, PNG and PDF.
package figures

import "errors"

// Figure is a plot that is drawn when first asked for.
type Figure struct{}

var errPending = errors.New("figures: drawing is not implemented yet")

// SVG returns the figure as SVG.
func (f *Figure) SVG() ([]byte, error) { return nil, errPending }

// PNG returns the figure as PNG.
func (f *Figure) PNG() ([]byte, error) { return nil, errPending }

// PDF returns the figure as PDF.
func (f *Figure) PDF() ([]byte, error) { return nil, errPending }

// Inches returns the size.
func (f *Figure) Inches() (width, height float64) { return 6.5, 4 }

// Undrawable lists the characters that PNG and PDF cannot draw.
func (f *Figure) Undrawable() []rune { return nil }

// BalanceBoxes draws a panel of boxes for each covariate.
func BalanceBoxes([]BoxPanel) *Figure { return &Figure{} }

// DifferenceBoxes draws a box for each outcome.
func DifferenceBoxes(string, []Box) *Figure { return &Figure{} }

// Love draws standardised differences.
func Love([]string, []Dot) *Figure { return &Figure{} }

// Ranked draws sensitivity values.
func Ranked([]string, []Dot) *Figure { return &Figure{} }

// Halves draws one half against the other.
func Halves(_, _, _ string, _ []Point) *Figure { return &Figure{} }

// Curves draws panels of curves.
func Curves(Lines) *Figure { return &Figure{} }

// Intervals draws intervals against Γ.
func Intervals(string, []IntervalPanel) *Figure { return &Figure{} }

// Rates draws shares.
func Rates(string, []string, []RatePanel) *Figure { return &Figure{} }
