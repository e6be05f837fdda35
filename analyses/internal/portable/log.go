// Package portable holds elementary functions that give the same bits on every processor.
//
// Package math does not promise that: its results change with fused multiply-add. Go may fuse any x*y + z unless the
// product is converted, so here and in the packages that use this one, such products are written float64(x*y).
package portable

import (
	"math"
	"math/big"
	"sync"
)

// Log returns the natural logarithm, correctly rounded.
func Log(x float64) float64 { return logarithm(x, baseE) }

// Log2 returns the binary logarithm, correctly rounded.
func Log2(x float64) float64 { return logarithm(x, base2) }

const (
	baseE = iota
	base2
)

const (
	// A mantissa in [√½, √2) is reduced by the nearest multiple of 1/knots.
	knots     = 256
	firstKnot = 181
	lastKnot  = 362
	// slack bounds the relative error of the quick path.
	slack = 0x1p-65
	// precision is past the hardest cases to round, which take about 120 bits.
	precision = 160
)

// A wide number is the unevaluated sum of two doubles.
type wide struct{ high, low float64 }

func exactSum(a, b float64) wide {
	sum := a + b
	fromB := sum - a
	return wide{sum, (a - (sum - fromB)) + (b - fromB)}
}

func exactProduct(a, b float64) wide {
	product := float64(a * b)
	return wide{product, math.FMA(a, b, -product)}
}

func (a wide) plus(b wide) wide {
	sum := exactSum(a.high, b.high)
	return wide{sum.high, sum.low + (a.low + b.low)}
}

func (a wide) times(b wide) wide {
	product := exactProduct(a.high, b.high)
	return wide{product.high, product.low + (float64(a.high*b.low) + float64(a.low*b.high))}
}

type logTable struct {
	inverse   [lastKnot + 1]float64
	minusLog  [lastKnot + 1]wide // of the inverse
	ln2       wide
	factor    [2]wide // 1/ln(base)
	bigLn2    *big.Float
	bigFactor [2]*big.Float
}

var logs = sync.OnceValue(func() *logTable {
	t := &logTable{bigLn2: bigLog(2)}
	t.ln2 = widen(t.bigLn2)
	for base, ln := range [2]*big.Float{baseE: newBig(1), base2: t.bigLn2} {
		t.bigFactor[base] = newBig(0).Quo(newBig(1), ln)
		t.factor[base] = widen(t.bigFactor[base])
	}
	for i := firstKnot; i <= lastKnot; i++ {
		t.inverse[i] = knots / float64(i)
		ln := bigLog(t.inverse[i])
		t.minusLog[i] = widen(ln.Neg(ln))
	}
	return t
})

// logarithm works to about 68 bits, and turns to long arithmetic when that leaves the rounding in doubt (Ziv 1991).
func logarithm(x float64, base int) float64 {
	if !(x > 0) || x > math.MaxFloat64 {
		return math.Log(x)
	}
	t := logs()
	mantissa, exponent := math.Frexp(x)
	if mantissa < math.Sqrt2/2 {
		mantissa, exponent = 2*mantissa, exponent-1
	}
	knot := int(float64(mantissa*knots) + 0.5)
	reduced := exactProduct(mantissa, t.inverse[knot])
	ln := t.minusLog[knot].plus(logOnePlus(exactSum(reduced.high-1, reduced.low)))
	result := t.ln2.times(wide{high: float64(exponent)}).plus(ln).times(t.factor[base])
	doubt := float64(math.Abs(result.high) * slack)
	if rounded := result.high + (result.low + doubt); rounded == result.high+(result.low-doubt) {
		return rounded
	}
	long := bigLog(mantissa)
	long.Add(long, newBig(0).Mul(t.bigLn2, newBig(float64(exponent))))
	rounded, _ := long.Mul(long, t.bigFactor[base]).Float64()
	return rounded
}

// logOnePlus sums the series of ln(1+u) for |u| < 2^-8.
func logOnePlus(u wide) wide {
	square := exactProduct(u.high, u.high)
	tail := horner(u.high, []float64{1. / 3, -1. / 4, 1. / 5, -1. / 6, 1. / 7, -1. / 8, 1. / 9})
	sum := exactSum(u.high, float64(-0.5*square.high))
	sum.low += float64(tail*float64(square.high*u.high)) + (u.low/(1+u.high) - float64(0.5*square.low))
	return sum
}

// horner evaluates a polynomial, given from its constant term up.
func horner(x float64, coefficients []float64) float64 {
	var sum float64
	for i := len(coefficients) - 1; i >= 0; i-- {
		sum = float64(sum*x) + coefficients[i]
	}
	return sum
}

func newBig(x float64) *big.Float { return new(big.Float).SetPrec(precision).SetFloat64(x) }

func widen(x *big.Float) wide {
	high, _ := x.Float64()
	low, _ := newBig(0).Sub(x, newBig(high)).Float64()
	return wide{high, low}
}

// bigLog sums the series of 2·atanh((x−1)/(x+1)), for x near 1.
func bigLog(x float64) *big.Float {
	power := newBig(0).Quo(newBig(0).Sub(newBig(x), newBig(1)), newBig(0).Add(newBig(x), newBig(1)))
	square := newBig(0).Mul(power, power)
	sum, term, divisor := newBig(0).Set(power), newBig(0), newBig(0)
	for k := int64(3); power.Sign() != 0 && power.MantExp(nil) > sum.MantExp(nil)-precision; k += 2 {
		power.Mul(power, square)
		sum.Add(sum, term.Quo(power, divisor.SetInt64(k)))
	}
	return sum.Add(sum, sum)
}
