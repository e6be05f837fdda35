package simulation

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
)

const (
	normalErrors   = "normal"
	logisticErrors = "logistic"
)

// Check returns what is wrong with the situation, if anything.
func (s Situation) Check() error {
	const largest = 1e6
	switch {
	case s.Hypotheses < 1 || s.Hypotheses > MostHypotheses:
		return fmt.Errorf("there are %d hypotheses; use from 1 to %d", s.Hypotheses, MostHypotheses)
	case s.Pairs < 1 || s.Pairs > MostPairs:
		return fmt.Errorf("there are %d pairs; use from 1 to %d", s.Pairs, MostPairs)
	case len(s.Effects) > s.Hypotheses:
		return fmt.Errorf("there are more effects (%d) than hypotheses (%d); list at most one for each", len(s.Effects), s.Hypotheses)
	case !(s.Correlation >= 0 && s.Correlation <= 1):
		return fmt.Errorf("the correlation is %g; use one from 0 to 1", s.Correlation)
	case s.TrueBias != 0 && !(s.TrueBias >= 1 && s.TrueBias <= largest):
		return fmt.Errorf("the true bias is %g; use one from 1 to %g", s.TrueBias, largest)
	}
	for _, effect := range s.Effects {
		if !(math.Abs(effect) <= largest) {
			return fmt.Errorf("an effect is %g; use one within ±%g", effect, largest)
		}
	}
	if _, err := s.freedom(); err != nil {
		return err
	}
	if s.Correlation > 0 && cmp.Or(s.Errors, normalErrors) != normalErrors {
		return errors.New("a correlation needs normal errors; leave out one or the other")
	}
	return nil
}

// freedom returns the degrees of freedom of t errors, and 0 for any others.
func (s Situation) freedom() (float64, error) {
	const fewest, most = 0.5, 1e6
	if s.Errors == "" || s.Errors == normalErrors || s.Errors == logisticErrors {
		return 0, nil
	}
	number, isT := strings.CutPrefix(s.Errors, "t-")
	freedom, err := strconv.ParseFloat(number, 64)
	if !isT || err != nil {
		return 0, fmt.Errorf("unknown errors %q; use normal, logistic, or t with its degrees of freedom, such as t-4", s.Errors)
	}
	if !(freedom >= fewest && freedom <= most) {
		return 0, fmt.Errorf("the errors %s need from %g to %g degrees of freedom", s.Errors, fewest, most)
	}
	return freedom, nil
}

// A population is a checked situation, ready to be drawn from.
type population struct {
	Situation
	freedom float64
	// signs gives the signs of a null outcome.
	signs coin
	// affected lists the outcomes that have an effect.
	affected []int
}

func newPopulation(s Situation) (population, error) {
	s.Errors, s.TrueBias = cmp.Or(s.Errors, normalErrors), cmp.Or(s.TrueBias, 1)
	if err := s.Check(); err != nil {
		return population{}, err
	}
	p := population{Situation: s, signs: newCoin(s.TrueBias)}
	for outcome, effect := range s.Effects {
		if effect != 0 {
			p.affected = append(p.affected, outcome)
		}
	}
	var err error
	p.freedom, err = s.freedom()
	return p, err
}

func (p *population) effect(outcome int) float64 {
	if outcome < len(p.Effects) {
		return p.Effects[outcome]
	}
	return 0
}

// key describes the population for its random streams. A change here changes every simulated rate.
func (p *population) key() string {
	var key strings.Builder
	fmt.Fprintf(&key, "hypotheses %d pairs %d logistic %t t %g correlation %g bias %g effects",
		p.Hypotheses, p.Pairs, p.Errors == logisticErrors, p.freedom, math.Abs(p.Correlation), p.TrueBias)
	for _, outcome := range p.affected {
		fmt.Fprintf(&key, " %d:%g", outcome, p.Effects[outcome])
	}
	return key.String()
}

// A drawer draws the differences of one replicate, an outcome at a time.
type drawer struct {
	*population
	// shared holds each pair's part of its correlated errors.
	shared, values []float64
	flips          []uint64
}

func newDrawer(p *population) drawer {
	return drawer{population: p, shared: make([]float64, p.Pairs), values: make([]float64, p.Pairs), flips: make([]uint64, wordsFor(p.Pairs))}
}

func (d *drawer) startReplicate(random *stream) {
	if d.Correlation > 0 {
		random.normals(d.shared)
		weight := math.Sqrt(d.Correlation)
		for i := range d.shared {
			d.shared[i] *= weight
		}
	}
}

// draw fills d.values with the differences of an outcome.
func (d *drawer) draw(random *stream, outcome int) {
	switch {
	case d.freedom > 0:
		random.students(d.values, d.freedom)
	case d.Errors == logisticErrors:
		random.logistics(d.values)
	default:
		random.normals(d.values)
	}
	effect, own, values := d.effect(outcome), math.Sqrt(1-d.Correlation), d.values
	for i, shared := range d.shared[:len(values)] {
		values[i] = effect + (shared + float64(own*values[i]))
	}
	if effect == 0 && d.signs != fair {
		random.flip(d.flips, d.signs)
		for i, y := range values {
			negative := ^d.flips[i/64] >> (i % 64) << 63
			values[i] = math.Float64frombits(math.Float64bits(math.Abs(y)) | negative)
		}
	}
}
