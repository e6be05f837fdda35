package planning

import (
	"errors"
	"math"
)

// Power holds the large-sample chances that two methods reject the one false hypothesis.
type Power struct {
	CrossScreening, Bonferroni float64
}

// AsymptoticPower compares the methods in the stylised setting of §4.5 of the paper. One hypothesis is false, and its
// statistic in each half of the pairs is Normal with mean ncp and variance 1.
//
// Bonferroni tests the sum of the two at alpha/(2·hypotheses), equation (8). Cross-screening rejects if both halves
// pass the one-sided critical value for alpha and one of them that for alpha/2, equation (11), whatever the number
// of hypotheses. Only rejections in the upper tail count.
func AsymptoticPower(ncp float64, hypotheses int, alpha float64) (Power, error) {
	if err := errors.Join(checkFinite("ncp", ncp), checkCount("hypotheses", hypotheses),
		checkProbability("alpha", alpha)); err != nil {
		return Power{}, err
	}
	selects := normalCDF(ncp - upperNormalQuantile(alpha))
	rejects := normalCDF(ncp - upperNormalQuantile(alpha/2))
	return Power{
		// Equation (11) in closed form: either half rejects and the other selects, less the overlap.
		CrossScreening: rejects * (2*selects - rejects),
		Bonferroni:     normalCDF(math.Sqrt2*ncp - upperNormalQuantile(alpha/2/float64(hypotheses))),
	}, nil
}
