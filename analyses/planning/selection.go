package planning

import (
	"errors"
	"math"

	"gonum.org/v1/gonum/stat/distuv"
)

// normalReach is where the standard Normal density underflows.
const normalReach = 39

// SelectionProbability returns the chance that the one affected outcome has the largest mean of all the outcomes,
// ∫ φ(z) Φ(z + effect·√pairs)^(hypotheses−1) dz. The outcomes are independent and Normal with variance 1.
func SelectionProbability(effect float64, pairs, hypotheses int) (float64, error) {
	if err := errors.Join(checkFinite("effect", effect), checkCount("pairs", pairs),
		checkCount("hypotheses", hypotheses)); err != nil {
		return math.NaN(), err
	}
	if hypotheses == 1 {
		return 1, nil
	}
	lead, rivals := effect*math.Sqrt(float64(pairs)), float64(hypotheses-1)
	var landmarks []float64
	for z := 1.0 - normalReach; z < normalReach; z += 2 {
		landmarks = append(landmarks, z)
	}
	return min(1, integrate(func(z float64) float64 {
		return distuv.UnitNormal.Prob(z) * math.Exp(rivals*logNormalCDF(z+lead))
	}, -normalReach, normalReach, landmarks...)), nil
}

// logNormalCDF keeps its digits where Φ is near 1, which a large power of Φ needs.
func logNormalCDF(z float64) float64 {
	if z > 0 {
		return math.Log1p(-normalCDF(-z))
	}
	return math.Log(normalCDF(z))
}
