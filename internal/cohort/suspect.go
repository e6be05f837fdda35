package cohort

import (
	"math"
	"regexp"
	"strconv"
)

// surveyCode matches the numbers that surveys use for refused, unknown and missing: 99, -999, 7777, 998, 999.9.
var surveyCode = regexp.MustCompile(`^-?(9+[6-9](\.9+)?|77+|88+)$|^-9$`)

// pastMeasurement is below the numbers in which Stata keeps its missing values, which some converters pass on.
const pastMeasurement = 1e30

// suspectCode returns the largest or smallest value of the matched people if it looks like a code for a missing
// value, and otherwise 0. It must be such a number, and lie further from the other values than they spread.
func suspectCode(values []float64, inSet []bool) float64 {
	low, high := span(values, inSet, math.NaN())
	for _, extreme := range []float64{low, high} {
		if math.Abs(extreme) < pastMeasurement && !surveyCode.MatchString(strconv.FormatFloat(extreme, 'f', -1, 64)) {
			continue
		}
		from, to := span(values, inSet, extreme)
		if from < to && (max(from-extreme, extreme-to) > to-from || extreme < 0 && from >= 0) {
			return extreme
		}
	}
	return 0
}

// span returns the range of the matched people's values other than one.
func span(values []float64, inSet []bool, except float64) (low, high float64) {
	low, high = math.Inf(1), math.Inf(-1)
	for person, value := range values {
		if value == except || !inSet[person] {
			continue
		}
		if value < low {
			low = value
		}
		if value > high {
			high = value
		}
	}
	return low, high
}
