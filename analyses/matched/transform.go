package matched

import (
	"math"

	"crossreport/analyses/internal/portable"
)

// Log returns the natural logarithm, correctly rounded, and so the same on every processor. The functions of package
// math are often an ulp off, which is enough to make or break a tie between two differences.
func Log(x float64) float64 { return portable.Log(x) }

// Log2 returns the binary logarithm, correctly rounded.
func Log2(x float64) float64 { return portable.Log2(x) }

// Log10 returns the decimal logarithm, the same on every processor. It may be an ulp off, because it takes the steps of
// the classic C library so as to have the bits, and so the ties, of R on Linux.
func Log10(x float64) float64 {
	const log2High, log2Low = 3.01029995663611771306e-01, 3.69423907715893078616e-13
	mantissa, exponent := math.Frexp(x)
	if x >= 1 {
		mantissa, exponent = 2*mantissa, exponent-1
	}
	k := float64(exponent)
	return (float64(k*log2Low) + float64(math.Log10E*Log(mantissa))) + float64(k*log2High)
}
