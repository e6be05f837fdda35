package sensitivity

import (
	"context"
	"errors"

	"crossreport/analyses/matched"
)

// ErrNeedsPairs marks the refusal of a rank statistic on larger sets.
var ErrNeedsPairs = errors.New("needs pairs")

// ErrNoExact marks the refusal of an exact p-value.
var ErrNoExact = errors.New("no exact p-value")

// The most pairs for which an exact p-value is computed.
const (
	MostExactWilcoxon = 2000
	MostExactSign     = 100_000
)

// Check returns an error that wraps [ErrNeedsPairs], and names the statistics that would work, if the statistic does not suit the data.
func (s Statistic) Check(*matched.Data) error { return errPending }

// CheckExact returns an error that wraps [ErrNoExact] if the statistic has no exact p-value on the data.
func (s Statistic) CheckExact(*matched.Data) error { return errPending }

var errPending = errors.New("not yet implemented")

// NewTest computes one statistic on one outcome.
func NewTest(data *matched.Data, outcome int, statistic Statistic, rules Rules) (Test, error) {
	return Test{}, errPending
}

// A Pilot holds what a sample of pairs says about T/Σq in larger samples from the same population.
type Pilot struct {
	// N is the number of pairs.
	N int
	// Share is T/Σq for the alternative Greater. For Less it is 1 − Share.
	Share float64
	// Variance is N times the jackknife variance of Share, so that Share has variance about Variance/I in I pairs.
	Variance float64
	// NullVariance is NΣq²/(Σq)². Under the null, Share has variance about κ(1−κ)·NullVariance/I in I pairs.
	NullVariance float64
}

// Jackknife summarises one outcome of pilot pairs. The numbers are NaN if the test is undefined, or becomes so without one of the pairs.
func Jackknife(data *matched.Data, outcome int, statistic Statistic, rules Rules) (Pilot, error) {
	return Pilot{}, errPending
}

// A Scorer ranks an outcome once, and scores it for many statistics and splits.
type Scorer struct{ pairs []int }

// NewScorer returns a scorer.
func NewScorer([]Statistic, Rules) *Scorer { return nil }

// Load ranks an outcome.
func (*Scorer) Load(*matched.Data, int) error { return errPending }

// Score fills in one test for each statistic.
func (*Scorer) Score([]Test) {}

func exactBounds(context.Context, []int, Statistic, float64) (float64, float64) { return 0, 0 }

type inversion struct{}

func newInversion(*matched.Data, int, Statistic, Rules) inversion     { return inversion{} }
func (inversion) interval(context.Context, float64, float64) Interval { return Interval{} }
