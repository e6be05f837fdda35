package sensitivity

import (
	"context"
	"math"
	"strconv"

	"crossreport/analyses/internal/portable"
	"crossreport/analyses/matched"
)

// An inversion finds the additive effects at which a test's deviate crosses given levels.
type inversion struct {
	scorer *Scorer
	// All differences lie within reach of 0.
	reach float64
	// tests remembers each effect tried, since the searches of an outcome share their first steps.
	tests map[float64]Test
	// undefined is set when an effect leaves no test, as when most differences between controls are 0.
	undefined bool
}

func newInversion(data *matched.Data, outcome int, statistic Statistic, rules Rules) (*inversion, error) {
	v := &inversion{scorer: NewScorer([]Statistic{statistic}, rules), tests: make(map[float64]Test)}
	if err := v.scorer.Load(data, outcome); err != nil {
		return nil, err
	}
	if pairs := v.scorer.pairs; len(pairs) > 0 {
		v.reach = pairs[len(pairs)-1].size
	}
	return v, nil
}

func (v *inversion) interval(ctx context.Context, gamma, alpha float64) Interval {
	// The deviate may be 0, up to round-off, on a whole stretch. The estimate is the middle of it.
	const flat = 1e-12
	z := portable.UpperQuantile(alpha / 2)
	ends := func(direction Alternative) (estimate, limit float64) {
		enters, leaves := v.crossing(ctx, gamma, direction, flat), v.crossing(ctx, gamma, direction, -flat)
		return v.tidy((enters + leaves) / 2), v.tidy(v.crossing(ctx, gamma, direction, z))
	}
	var interval Interval
	interval.EstimateLow, interval.CILow = ends(Greater)
	interval.EstimateHigh, interval.CIHigh = ends(Less)
	if v.undefined {
		return undefinedInterval()
	}
	return interval
}

func undefinedInterval() Interval { return Interval{math.NaN(), math.NaN(), math.NaN(), math.NaN()} }

// crossing bisects for the effect at which the deviate passes level. The deviate for Greater falls as the effect
// rises, and that for Less as it falls.
func (v *inversion) crossing(ctx context.Context, gamma float64, direction Alternative, level float64) float64 {
	const precision, furthest = 1e-14, 1e8
	// The bracket is lopsided so that no midpoint is a round number, where differences of 0 and new ties would give the
	// deviate a value that it has on neither side.
	above, below := float64(-math.Sqrt2*v.reach), float64(math.E/2*v.reach)
	if direction == Less {
		above, below = below, above
	}
	exceeds := func(effect float64) bool { return v.test(effect).Deviate(gamma, direction) > level }
	for !exceeds(above) {
		// Beyond the data, ranks and signs change no more.
		if v.scorer.statistics[0].IsRank() || math.Abs(above) > furthest*v.reach {
			return math.Copysign(math.Inf(1), above)
		}
		above, below = float64(4*above), above
	}
	for ctx.Err() == nil {
		middle := float64((above + below) / 2)
		if math.Abs(above-below) <= precision*max(math.Abs(middle), v.reach/100) || middle == above || middle == below {
			break
		}
		if exceeds(middle) {
			above = middle
		} else {
			below = middle
		}
	}
	return float64((above + below) / 2)
}

func (v *inversion) test(effect float64) Test {
	test, known := v.tests[effect]
	if known {
		return test
	}
	var tests [1]Test
	v.scorer.shift(effect)
	v.scorer.Score(tests[:])
	// An effect that cancels many differences leaves no test at that point alone, and counts as no rejection.
	if !tests[0].Defined() && math.Abs(effect) > v.reach {
		v.undefined = true
	}
	if v.scorer.isPairs {
		v.tests[effect] = tests[0]
	}
	return tests[0]
}

// tidy returns the shortest decimal that the tie rule and the search cannot tell from an effect, so that a crossing
// at 0 or 0.15 reads so.
func (v *inversion) tidy(effect float64) float64 {
	doubt := 1e-13 * v.reach
	if pairs := v.scorer.differences; len(pairs) > 0 {
		var scale float64
		for _, d := range pairs {
			scale += d.scale / float64(len(pairs))
		}
		doubt = max(doubt, min(8*v.scorer.rules.tolerance()*scale, 1e-7*v.reach))
	}
	if math.Abs(effect) <= doubt {
		return 0
	}
	const mostDigits = 7
	for digits := 1; digits <= mostDigits; digits++ {
		short, err := strconv.ParseFloat(strconv.FormatFloat(effect, 'g', digits, 64), 64)
		if err == nil && math.Abs(short-effect) <= doubt {
			return short
		}
	}
	return effect
}
