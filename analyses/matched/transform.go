package matched

import "crossreport/analyses/internal/portable"

// Log returns the natural logarithm, correctly rounded, and so the same on every processor. The functions of package
// math are often an ulp off, which is enough to make or break a tie between two differences.
func Log(x float64) float64 { return portable.Log(x) }

// Log2 returns the binary logarithm, correctly rounded.
func Log2(x float64) float64 { return portable.Log2(x) }

// Log10 returns the decimal logarithm, correctly rounded.
func Log10(x float64) float64 { return portable.Log10(x) }
