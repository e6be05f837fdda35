package kinds

import (
	"slices"

	"crossreport/internal/document"
	"crossreport/internal/prose"
)

func (r *sensitivityRun) addBody(out *Output) {
	bounds := r.boundsTable()
	intro := []document.Text{prose.Text("%s bounds the p-value of %s at each Γ.", prose.Ref(bounds.ID),
		prose.Either(len(r.outcomes), "the outcome", "each outcome"))}
	exhibits := []document.Block{bounds}
	drawable := len(r.leading(1)) > 0
	if drawable {
		curves, ranked := r.curvesFigure(), r.rankedFigure()
		intro = append(intro, prose.Text("%s shows how the bound rises with Γ.", prose.Ref(curves.ID)))
		exhibits = append(exhibits, curves)
		if len(r.outcomes) > 2 {
			intro = append(intro, prose.Text("%s ranks the outcomes by the bias that they withstand.", prose.Ref(ranked.ID)))
			exhibits = append(exhibits, ranked)
		} else {
			out.Extras = append(out.Extras, ranked)
		}
	}
	if r.Intervals {
		table := r.intervalsTable()
		intro = append(intro, prose.Text("%s estimates the size of the effect.", prose.Ref(table.ID)))
		exhibits = append(exhibits, table)
		if drawable {
			exhibits = append(exhibits, r.intervalsFigure())
		}
	}
	out.Body = append([]document.Block{prose.Sentences(intro...)}, exhibits...)
}

// addFindings speaks of the first statistic on the whole sample: a half is no finding, and the best of several
// statistics would need a correction.
func (r *sensitivityRun) addFindings(out *Output) {
	i := slices.IndexFunc(r.columns, func(s sensitivitySeries) bool { return s.sample == wholeSample })
	if i < 0 {
		out.Findings = []document.Block{prose.Paragraph("%s analyses %s on its own, which is material for a plan and no finding about the whole study.",
			prose.Ref(r.id), prose.Either(len(r.Sample), "one half of the matched sets", "each half of the matched sets"))}
		return
	}
	series := r.columns[i]
	var significant []int
	for _, k := range series.order {
		if series.results[k].SensitivityValue >= 1 {
			significant = append(significant, k)
		}
	}
	how := prose.Text("at level %s (%s statistic; %s)", prose.Given(r.Alpha), prose.Words(series.statistic.String()), prose.Ref(r.id))
	if r.exact() {
		how = prose.Text("at level %s (%s statistic, by the Normal approximation; %s has the exact bounds)",
			prose.Given(r.Alpha), prose.Words(series.statistic.String()), prose.Ref(r.id))
	}
	count := prose.Text("%s of the %s outcomes %s", countOrNone(len(significant)), prose.Count(len(r.outcomes)),
		prose.Either(max(len(significant), 1), "differs", "differ"))
	lead := prose.Text("With no correction for multiple testing and no hidden bias, %s between the treated and their controls %s.", count, how)
	switch {
	case len(r.leading(1)) == 0:
		lead = prose.Text("No test is defined for %s (%s).", prose.Either(len(r.outcomes), "the outcome", "any outcome"), prose.Ref(r.id))
	case len(r.outcomes) == 1 && len(significant) == 0:
		lead = prose.Text("Even with no hidden bias, the data do not show an effect on %s %s.", prose.Words(r.label(0)), how)
	case len(r.outcomes) == 1:
		lead = prose.Text("The treated differ from their controls %s.", how)
	}
	var untested document.Text
	if len(r.leading(1)) > 0 {
		untested = r.untestedSentence(func(k int) bool { return !series.results[k].Test.Defined() })
	}
	out.Findings = []document.Block{prose.Sentences(lead, r.alternativesSentence(), untested)}
	out.Summary = []string{prose.Text("%s: %s of %s significant at Γ = 1, uncorrected", prose.Words(r.id),
		prose.Count(len(significant)), prose.Plural(len(r.outcomes), "outcome", "outcomes")).String()}
	var items []document.Text
	for _, k := range significant[:min(len(significant), mostFindings)] {
		value, direction := series.results[k].SensitivityValue, series.leaning(k)
		items = append(items, findingText(r.label(k), direction, largestGamma(value), amplifiedClause(value, direction)))
		if len(items) <= mostSummaryLines {
			out.Summary = append(out.Summary, prose.Text("  %s: %s, up to %s", prose.Words(r.label(k)),
				prose.Words(directionWord(direction)), largestGamma(value)).String())
		}
	}
	out.Findings = append(out.Findings, findingsList(items, len(significant), r.id)...)
}

func (r *sensitivityRun) addMethods(env *Env, out *Output) {
	out.describe(describeBounds(r.data.IsPairs()))
	out.describe(describeStatistics(r.statistics(r.Statistics), env.Study))
	out.describe(r.describeAlternatives(r.id), nil)
	if r.exact() {
		out.Methods = append(out.Methods, prose.Paragraph(`The p-values in %s are exact in place of Normal: the probability that `+
			`$T$ is at least its observed value when each pair is positive with probability $\kappa$, found by convolution `+
			`with ties included. Sensitivity values and intervals still use the Normal approximation.`, prose.Ref(r.id)))
	}
	out.describe([]document.Block{prose.Paragraph(`The sensitivity value is the $\Gamma$ at which the bound equals the level ` +
		`(Zhao 2019).`)}, []Reference{zhao2019})
	if r.Intervals {
		out.Methods = append(out.Methods, prose.Paragraph(`Estimates and intervals assume that the treatment adds a constant `+
			`$\tau$. It is subtracted from the treated, and the data are scored again. The confidence interval holds each $\tau$ `+
			`that neither one-sided test rejects at half of the level, and an estimate is the middle of the range in which the `+
			`deviate passes 0. An end that is never reached is infinite.`))
	}
	if r.usesHalves() {
		out.useHalves(env)
	}
	out.describe(describeAmplification())
}
