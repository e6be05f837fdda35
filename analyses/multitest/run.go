package multitest

import (
	"context"
	"math"
	"slices"

	"crossreport/analyses/internal/parallel"
	"crossreport/analyses/matched"
	"crossreport/analyses/sensitivity"
)

// Run applies each method at each Γ, and returns one result for each method.
func Run(ctx context.Context, data *matched.Data, options Options) ([]Result, error) {
	s, err := newStudy(data, options)
	if err != nil {
		return nil, err
	}
	splits := s.nextSplits(nil)
	if err := s.checkSizes(splits); err != nil {
		return nil, err
	}
	evidence, err := s.score(ctx, splits)
	if err != nil {
		return nil, err
	}
	deciders, err := s.deciders()
	if err != nil {
		return nil, err
	}
	results := make([]Result, len(deciders))
	err = parallel.Each(ctx, s.Jobs, len(deciders), func() func(int) error {
		return func(i int) error {
			d := deciders[i]
			d.Load(evidence[s.drawOf[i]])
			results[i] = Result{Method: d.method, Split: splits[s.drawOf[i]], Support: d.support()}
			for _, gamma := range s.Gammas {
				if err := ctx.Err(); err != nil {
					return err
				}
				d.decide(gamma, 1)
				decision := Decision{Gamma: gamma, Findings: d.findings(nil), Plans: d.plans(s.statistics, gamma)}
				results[i].Decisions = append(results[i].Decisions, decision)
			}
			results[i].Limits = d.limits(ctx, s.Gammas)
			return nil
		}
	})
	if err != nil {
		return nil, err
	}
	return results, nil
}

// findings merges the arms of the last decision, in the space of scratch.
func (d *Decider) findings(scratch []Finding) []Finding {
	findings := slices.Grow(scratch[:0], d.outcomes)[:d.outcomes]
	for i := range findings {
		findings[i] = Finding{PAdjusted: math.NaN(), PReplicated: math.NaN()}
	}
	earlier := make([]*step, d.outcomes)
	for _, a := range d.arms {
		for i := range a.tested {
			s := &a.tested[i]
			finding, other, lead := &findings[s.outcome], earlier[s.outcome], s
			if other != nil {
				if other.tail == s.tail {
					finding.PReplicated = max(d.overall(*other), d.overall(*s))
				}
				if other.adjusted < s.adjusted || other.adjusted == s.adjusted && other.p <= s.p {
					lead = other
				}
			}
			finding.PAdjusted, finding.Direction = d.overall(*lead), ""
			finding.Rejected = finding.PAdjusted <= d.alpha
			if !lead.undefined {
				finding.Direction = directionOf(lead.tail)
			}
			earlier[s.outcome] = s
		}
	}
	return findings
}

// plans reports the plans of the last decision.
func (d *Decider) plans(statistics []sensitivity.Statistic, gamma float64) []Plan {
	if !d.method.Screens() {
		return nil
	}
	plans := make([]Plan, len(d.arms))
	for i := range d.arms {
		a, plan := &d.arms[i], &plans[i]
		plan.PlannedOn = [2]Part{Half1, Half2}[i]
		if d.method.Kind == SingleScreening {
			plan.PlannedOn = Planning
		}
		plan.Steps = make([]Step, len(a.tested))
		for rank, s := range a.tested {
			choice := Choice{Outcome: s.outcome, Statistic: statistics[s.column], Direction: directionOf(s.tail)}
			plan.Steps[rank] = Step{Choice: choice, PTest: s.p, PAdjusted: s.adjusted}
		}
		if a.written {
			continue
		}
		planning, _ := d.parts(i)
		d.planned(a, planning, gamma, d.outcomes)
		plan.Values = make([]float64, d.outcomes)
		for _, s := range a.ordered {
			plan.Values[s.outcome] = s.value
			if s.undefined {
				plan.Values[s.outcome] = math.NaN()
			}
		}
	}
	return plans
}

func (d *Decider) support() []Support {
	support := make([]Support, d.outcomes)
	for outcome := range support {
		s := &support[outcome]
		for part, tests := range [2][]sensitivity.Test{d.evidence.First, d.evidence.Second} {
			if tests == nil {
				continue
			}
			n, nonZero := d.test(tests, outcome, 0).Counts()
			s.N += n
			if part == 0 || d.method.Kind == SingleScreening || nonZero < s.NonZero {
				s.NonZero = nonZero
			}
			for _, column := range d.columns {
				s.Undefined = s.Undefined || !d.test(tests, outcome, column).Defined()
			}
		}
	}
	for i, a := range d.arms {
		_, testing := d.parts(i)
		for _, s := range a.ordered {
			if a.written && !d.test(testing, s.outcome, s.column).Defined() {
				support[s.outcome].Undefined = true
			}
		}
	}
	return support
}
