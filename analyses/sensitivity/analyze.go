package sensitivity

import (
	"context"
	"fmt"

	"crossreport/analyses/internal/bound"
	"crossreport/analyses/internal/parallel"
	"crossreport/analyses/matched"
)

// Options says what [Analyze] computes.
type Options struct {
	Rules Rules
	// Statistics defaults to [Default].
	Statistics []Statistic
	Gammas     []float64
	// Alpha is the level of the sensitivity values and intervals; 0 means 0.05.
	Alpha float64
	// Alternatives holds one alternative for each outcome, or one for all. If it is empty, all are two-sided.
	Alternatives []Alternative
	// Exact asks for exact p-values, which [Wilcoxon] and [Sign] have. Sensitivity values and intervals still come from
	// the Normal approximation.
	Exact bool
	// Intervals asks for estimates and confidence intervals.
	Intervals bool
	// Jobs is the number of cores to use; 0 means all. It does not change the results.
	Jobs int
}

// A Result is the analysis of one outcome with one statistic. Where the test is undefined, its numbers are NaN.
type Result struct {
	Test             Test
	SensitivityValue float64
	// Bounds holds one entry for each Γ.
	Bounds []Bound
	// Intervals holds one entry for each Γ, if they were asked for.
	Intervals []Interval
}

// A Bound holds the bounds on the p-value at one Γ: for each tail, and for the outcome's alternative.
type Bound struct {
	PGreater, PLess, PBound float64
}

// An Interval holds the range of point estimates of an additive effect at one Γ, and its two-sided confidence
// interval. An end that is never reached is infinite.
type Interval struct {
	EstimateLow, EstimateHigh, CILow, CIHigh float64
}

// Default returns the statistic to use when none is named: [Wilcoxon] for pairs, and [Huber] for larger sets.
func Default(data *matched.Data) Statistic {
	if data.IsPairs() {
		return Wilcoxon()
	}
	return Huber()
}

// Analyze returns the results by outcome and then by statistic. For one half of a study, pass its
// [matched.Data.Subset].
func Analyze(ctx context.Context, data *matched.Data, options Options) ([][]Result, error) {
	if len(options.Statistics) == 0 {
		options.Statistics = []Statistic{Default(data)}
	}
	if options.Alpha == 0 {
		options.Alpha = 0.05
	}
	if err := options.check(data); err != nil {
		return nil, err
	}
	results := make([][]Result, data.NumOutcomes())
	err := parallel.Each(ctx, options.Jobs, len(results), func() func(int) error {
		scorer := NewScorer(options.Statistics, options.Rules)
		return func(outcome int) (err error) {
			results[outcome], err = options.analyze(ctx, scorer, data, outcome)
			return err
		}
	})
	if err != nil {
		return nil, err
	}
	return results, nil
}

func (o *Options) check(data *matched.Data) error {
	if err := bound.CheckLevels(o.Alpha, o.Gammas); err != nil {
		return err
	}
	if n := len(o.Alternatives); n > 1 && n != data.NumOutcomes() {
		return fmt.Errorf("there are %d alternatives for %d outcomes", n, data.NumOutcomes())
	}
	for _, alternative := range o.Alternatives {
		if err := alternative.Check(); err != nil {
			return err
		}
	}
	for _, statistic := range o.Statistics {
		if err := statistic.Check(data); err != nil {
			return err
		}
		if o.Exact {
			if err := statistic.CheckExact(data); err != nil {
				return err
			}
		}
	}
	return o.Rules.Check()
}

func (o *Options) analyze(ctx context.Context, scorer *Scorer, data *matched.Data, outcome int) ([]Result, error) {
	alternative := TwoSided
	if len(o.Alternatives) > 0 {
		alternative = o.Alternatives[outcome%len(o.Alternatives)]
	}
	if err := scorer.Load(data, outcome); err != nil {
		return nil, err
	}
	results := make([]Result, len(o.Statistics))
	tests := make([]Test, len(o.Statistics))
	scorer.Score(tests)
	for i, test := range tests {
		result := Result{Test: test, SensitivityValue: test.Value(o.Alpha, alternative), Bounds: make([]Bound, len(o.Gammas))}
		for g, gamma := range o.Gammas {
			greater, less := test.Bound(gamma, Greater), test.Bound(gamma, Less)
			if o.Exact && test.Defined() {
				greater, less = exactBounds(ctx, scorer.pairs, o.Statistics[i], gamma)
			}
			result.Bounds[g] = newBound(greater, less, alternative)
		}
		if o.Intervals {
			var err error
			if result.Intervals, err = o.intervals(ctx, data, outcome, o.Statistics[i], test); err != nil {
				return nil, err
			}
		}
		results[i] = result
	}
	return results, nil
}

func newBound(greater, less float64, alternative Alternative) Bound {
	b := Bound{PGreater: greater, PLess: less, PBound: min(1, 2*greater, 2*less)}
	switch alternative {
	case Greater:
		b.PBound = greater
	case Less:
		b.PBound = less
	}
	return b
}

func (o *Options) intervals(ctx context.Context, data *matched.Data, outcome int, statistic Statistic, test Test) ([]Interval, error) {
	search, err := newInversion(data, outcome, statistic, o.Rules)
	if err != nil {
		return nil, err
	}
	intervals := make([]Interval, len(o.Gammas))
	for g, gamma := range o.Gammas {
		intervals[g] = undefinedInterval()
		if test.Defined() {
			intervals[g] = search.interval(ctx, gamma, o.Alpha)
		}
	}
	return intervals, nil
}
