package planning

import (
	"errors"
	"math"
)

const (
	// fewestPairs leaves the t-test one degree of freedom.
	fewestPairs = 2
	// Beyond normalPairs the t-test and the Normal test agree to more digits than the integrals hold.
	normalPairs = 1e14
	// negligibleLog is the log of a share of an integral that no reported digit depends on.
	negligibleLog = -40
)

// SampleSize returns the number of pairs at which a two-sided one-sample t-test at level alpha/hypotheses has the
// wanted power, if the pair differences are Normal with mean effect and variance 1. The power counts both tails of
// the noncentral t distribution, as R's power.t.test does with strict = TRUE.
//
// The number is fractional: round it up. It is never below 2, and is +Inf where no sample is large enough, as for
// an effect of 0.
func SampleSize(effect float64, hypotheses int, alpha, power float64) (float64, error) {
	if err := errors.Join(checkFinite("effect", effect), checkCount("hypotheses", hypotheses),
		checkProbability("alpha", alpha), checkProbability("power", power)); err != nil {
		return math.NaN(), err
	}
	effect, level := math.Abs(effect), alpha/float64(hypotheses)
	surplus := func(logPairs float64) float64 {
		pairs := max(math.Exp(logPairs), fewestPairs)
		return tTestPower(effect*math.Sqrt(pairs), min(pairs, normalPairs)-1, level) - power
	}
	if surplus(0) >= 0 {
		return fewestPairs, nil
	}
	z := upperNormalQuantile(level / 2)
	guess := math.Pow((z-upperNormalQuantile(power))/effect, 2) + z*z/2 // Guenther's approximation
	if effect == 0 || math.IsInf(guess, 1) {
		return math.Inf(1), nil
	}
	return math.Exp(solve(surplus, math.Log(max(guess, fewestPairs)), 0.01)), nil
}

// tTestPower is the power of the two-sided test at this noncentrality.
func tTestPower(ncp, df, level float64) float64 {
	s := newEstimatedSD(df, level)
	z := upperNormalQuantile(level / 2)
	logCritical := solve(func(logC float64) float64 {
		return math.Log(level / s.exceeds(0, math.Exp(logC)))
	}, math.Log(z)+math.Log1p((z*z+1)/(4*df)), 0.01)
	return s.exceeds(ncp, math.Exp(logCritical))
}

// estimatedSD is the distribution of the log of S, where df·S² is chi-squared. Averaging a Normal tail over it gives
// the central and the noncentral t alike, and stays accurate where the usual series underflows or is replaced by
// an approximation: at large noncentrality, at a tiny level, and at a fractional or huge df.
type estimatedSD struct{ df, from, to, mass float64 }

// newEstimatedSD keeps as much of the tails as a probability as small as level depends on.
func newEstimatedSD(df, level float64) estimatedSD {
	depth := -(math.Log(level) + negligibleLog) / df
	s := estimatedSD{df: df, from: -depth - math.Sqrt(depth), to: math.Sqrt(depth)}
	s.mass = integrate(s.density, s.from, s.to, 0)
	return s
}

// density is known up to a constant.
func (s estimatedSD) density(logS float64) float64 {
	return math.Exp(s.df * (logS - math.Expm1(2*logS)/2))
}

// exceeds returns Pr(|Z + ncp| ≥ critical·S) for a standard Normal Z.
func (s estimatedSD) exceeds(ncp, critical float64) float64 {
	const reach = 8 // standard deviations within which the Normal tail goes from 1 to 0
	tails := func(logS float64) float64 {
		bar := critical * math.Exp(logS)
		return s.density(logS) * (normalCDF(ncp-bar) + normalCDF(-ncp-bar))
	}
	return integrate(tails, s.from, s.to, 0,
		math.Log(max(ncp-reach, 1)/critical), math.Log((ncp+reach)/critical)) / s.mass
}
