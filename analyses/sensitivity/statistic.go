package sensitivity

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
)

type family int8

const (
	signedRank family = iota
	signs
	uStatistic
	mean
	mStatistic
)

// A Statistic says how differences are scored. The zero Statistic is [Wilcoxon]. Statistics can be compared with ==.
type Statistic struct {
	family              family
	m, low, high        int
	inner, trim, lambda float64
	label               string
}

// Wilcoxon returns the signed rank statistic, which scores a pair by the rank of its absolute difference.
func Wilcoxon() Statistic { return Statistic{family: signedRank} }

// Sign returns the sign statistic, which scores every non-zero pair 1.
func Sign() Statistic { return Statistic{family: signs} }

// T returns the permutational t statistic, which scores a pair by its absolute difference.
func T() Statistic { return Statistic{family: mean} }

// Huber returns the M-statistic with inner 0, trim 3 and lambda 0.5. See [NewHuber].
func Huber() Statistic { return Statistic{family: mStatistic, trim: 3, lambda: 0.5} }

// NewHuber returns the M-statistic with ψ(y) = sign(y)·min(1, max(0, |y|/h − inner)/(trim − inner)), where h is the
// lambda quantile of the absolute differences within sets (Rosenbaum 2007, 2013). If inner equals trim, ψ is a step.
func NewHuber(inner, trim, lambda float64) (Statistic, error) {
	const largestTrim = 1e100
	if !(inner >= 0 && inner <= trim && trim <= largestTrim) {
		return Statistic{}, fmt.Errorf("huber needs 0 ≤ inner ≤ trim, both finite, and has inner %g and trim %g", inner, trim)
	}
	if !(lambda > 0 && lambda < 1) {
		return Statistic{}, fmt.Errorf("huber needs a lambda between 0 and 1, and has %g", lambda)
	}
	return Statistic{family: mStatistic, inner: inner, trim: trim, lambda: lambda}, nil
}

// NewU returns the U-statistic (m, low, high) of Rosenbaum (2011). Over all subsets of m pairs, sorted by absolute
// difference, it counts the positive differences in positions low to high. m is at most 100.
func NewU(m, low, high int) (Statistic, error) {
	if low < 1 || low > high || high > m || m > largestM {
		return Statistic{}, fmt.Errorf("u-%d-%d-%d is no U-statistic: u-M-LO-HI needs 1 ≤ LO ≤ HI ≤ M ≤ %d", m, low, high, largestM)
	}
	return Statistic{family: uStatistic, m: m, low: low, high: high}, nil
}

// ErrUnknownStatistic marks the error of [Parse] for a name that has the form of no statistic.
var ErrUnknownStatistic = errors.New("unknown statistic")

// Parse returns the statistic named wilcoxon, sign, t, huber, or u-M-LO-HI such as u-8-5-8.
func Parse(name string) (Statistic, error) {
	for _, s := range []Statistic{Wilcoxon(), Sign(), T(), Huber()} {
		if name == s.Name() {
			return s, nil
		}
	}
	var m, low, high int
	if _, err := fmt.Sscanf(name, "u-%d-%d-%d", &m, &low, &high); err == nil && name == uName(m, low, high) {
		return NewU(m, low, high)
	}
	return Statistic{}, fmt.Errorf("%w %q; use wilcoxon, sign, t, huber, or a U-statistic such as u-8-5-8", ErrUnknownStatistic, name)
}

func uName(m, low, high int) string { return fmt.Sprintf("u-%d-%d-%d", m, low, high) }

// WithLabel returns the statistic under a name of the caller's.
func (s Statistic) WithLabel(label string) Statistic {
	s.label = label
	return s
}

// Name returns the label, or else the name that [Parse] takes. Every M-statistic is huber.
func (s Statistic) Name() string {
	switch {
	case s.label != "":
		return s.label
	case s.family == uStatistic:
		return uName(s.m, s.low, s.high)
	}
	return [...]string{signedRank: "wilcoxon", signs: "sign", mean: "t", mStatistic: "huber"}[s.family]
}

// String returns the label, or else the name as a table would print it, such as Wilcoxon or (8,5,8).
func (s Statistic) String() string {
	switch {
	case s.label != "":
		return s.label
	case s.family == uStatistic:
		return "(" + strings.Join([]string{strconv.Itoa(s.m), strconv.Itoa(s.low), strconv.Itoa(s.high)}, ",") + ")"
	}
	return [...]string{signedRank: "Wilcoxon", signs: "sign", mean: "t", mStatistic: "Huber"}[s.family]
}

// IsRank reports whether the scores depend on ranks alone. Such a statistic needs pairs.
func (s Statistic) IsRank() bool { return s.family != mean && s.family != mStatistic }

// U returns the parameters of a U-statistic; ok is false for any other.
func (s Statistic) U() (m, low, high int, ok bool) {
	return s.m, s.low, s.high, s.family == uStatistic
}

// Psi returns the parameters of an M-statistic; ok is false for any other.
func (s Statistic) Psi() (inner, trim, lambda float64, ok bool) {
	return s.inner, s.trim, s.lambda, s.family == mStatistic
}
