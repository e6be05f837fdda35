package planning

import (
	"errors"
	"math"
	"sort"

	"crossreport/analyses/sensitivity"
)

// A Pilot predicts the power of a sensitivity analysis from earlier pairs of the same population.
//
// In I pairs, T/Σq is taken to be Normal, with the pilot's mean and with its jackknife variance scaled to I. The test
// rejects when T/Σq exceeds κ by z null standard deviations. The approximation is good from about 200 pairs; it
// treats the pilot's estimates as known, so a small pilot gives a rough answer.
type Pilot struct {
	// Summary comes from [sensitivity.Jackknife].
	Summary sensitivity.Pilot
	// Alpha is the level of the planned test. Divide it by the number of outcomes for a Bonferroni correction.
	Alpha       float64
	Alternative sensitivity.Alternative
}

// mostPairs is where a count of pairs stops being exact on any platform.
const mostPairs = math.MaxInt32

// Defined reports whether the pilot predicts anything. It does not if its test is undefined, or if it shows no variance,
// as when all of its scored differences have one sign. Every prediction is then NaN.
func (p Pilot) Defined() bool {
	const roundOff = 1e-18 // one pair among billions makes a larger variance
	return p.Summary.Variance > roundOff
}

// Power returns the chance that a study of this many pairs rejects, allowing for a bias of gamma.
func (p Pilot) Power(pairs int, gamma float64) (float64, error) {
	if err := errors.Join(p.check(gamma), checkCount("pairs", pairs)); err != nil || !p.Defined() {
		return math.NaN(), err
	}
	return p.power(pairs, gamma), nil
}

// PairsNeeded returns the smallest whole number of pairs that has the wanted power. It is +Inf if none has, which is
// so from [Pilot.DesignSensitivity] on.
func (p Pilot) PairsNeeded(power, gamma float64) (float64, error) {
	if err := errors.Join(p.check(gamma), checkProbability("power", power)); err != nil || !p.Defined() {
		return math.NaN(), err
	}
	lead := p.leadingShare() - gamma/(1+gamma)
	switch {
	case p.power(1, gamma) >= power:
		return 1, nil
	case lead <= 0:
		return math.Inf(1), nil
	}
	// The leading tail alone has a closed form. The other tail can only lower the number.
	enough := math.Ceil(math.Pow((p.hurdle(gamma)-upperNormalQuantile(power)*math.Sqrt(p.Summary.Variance))/lead, 2))
	if enough > mostPairs {
		return enough, nil
	}
	return float64(sort.Search(int(enough), func(pairs int) bool { return pairs > 0 && p.power(pairs, gamma) >= power })), nil
}

// DesignSensitivity returns the pilot's estimate of the Γ beyond which more pairs bring no power.
func (p Pilot) DesignSensitivity() float64 {
	if !p.Defined() {
		return math.NaN()
	}
	share := p.leadingShare()
	return share / (1 - share)
}

func (p Pilot) check(gamma float64) error {
	return errors.Join(checkGamma(gamma), checkProbability("alpha", p.Alpha), p.Alternative.Check())
}

// shares returns the expected T/Σq of each tail that is tested.
func (p Pilot) shares() []float64 {
	switch p.Alternative {
	case sensitivity.Greater:
		return []float64{p.Summary.Share}
	case sensitivity.Less:
		return []float64{1 - p.Summary.Share}
	}
	return []float64{p.Summary.Share, 1 - p.Summary.Share}
}

func (p Pilot) leadingShare() float64 {
	shares := p.shares()
	return max(shares[0], shares[len(shares)-1])
}

// hurdle is how far √I·T/Σq must exceed √I·κ.
func (p Pilot) hurdle(gamma float64) float64 {
	return upperNormalQuantile(p.Alpha/float64(len(p.shares()))) * coinSD(gamma) * math.Sqrt(p.Summary.NullVariance)
}

func (p Pilot) power(pairs int, gamma float64) float64 {
	power := 0.0
	for _, share := range p.shares() {
		lead := math.Sqrt(float64(pairs)) * (share - gamma/(1+gamma))
		power += normalCDF((lead - p.hurdle(gamma)) / math.Sqrt(p.Summary.Variance))
	}
	return power
}
