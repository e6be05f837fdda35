package multitest

import (
	"context"

	"crossreport/analyses/internal/parallel"
	"crossreport/analyses/internal/screen"
	"crossreport/analyses/matched"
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
			results[i] = s.result(ctx, d, s.Methods[i])
			results[i].Split = splits[s.drawOf[i]]
			return nil
		}
	})
	if err != nil {
		return nil, err
	}
	return results, nil
}

func (s *study) result(ctx context.Context, d *screen.Decider, method Method) Result {
	result := Result{Method: method, Support: convert(d.Support(), func(s screen.Support) Support { return Support(s) })}
	for _, gamma := range s.Gammas {
		if ctx.Err() != nil {
			return Result{}
		}
		findings, plans := d.Report(gamma)
		decision := Decision{Gamma: gamma, Findings: convert(findings, func(f screen.Finding) Finding { return Finding(f) })}
		for i, plan := range plans {
			part := [2]Part{Half1, Half2}[i]
			if method.Kind == SingleScreening {
				part = Planning
			}
			steps := convert(plan.Steps, func(s screen.Step) Step { return Step{s.Choice, s.PTest, s.PAdjusted} })
			decision.Plans = append(decision.Plans, Plan{PlannedOn: part, Steps: steps, Values: plan.Values})
		}
		result.Decisions = append(result.Decisions, decision)
	}
	result.Limits = convert(d.Limits(ctx, s.Gammas), func(l screen.Limit) Limit { return Limit(l) })
	return result
}

func convert[From, To any](list []From, one func(From) To) []To {
	converted := make([]To, len(list))
	for i, element := range list {
		converted[i] = one(element)
	}
	return converted
}
