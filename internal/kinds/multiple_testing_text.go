package kinds

import (
	"math"
	"slices"

	"crossreport/analyses/multitest"
	"crossreport/analyses/sensitivity"
	"crossreport/figures"
	"crossreport/internal/document"
	"crossreport/internal/manifest"
	"crossreport/internal/prose"
)

func (r *testingRun) addBody(out *Output) {
	adjusted := r.adjustedTable()
	intro := []document.Text{prose.Text("%s corrects the bounds for the number of outcomes.", prose.Ref(adjusted.ID))}
	exhibits := []document.Block{adjusted}
	add := func(exhibit document.Block, id, sentence string) {
		exhibits, intro = append(exhibits, exhibit), append(intro, prose.Text("%s "+sentence, prose.Ref(id)))
	}
	if table := r.limitsTable(); table != nil {
		add(table, table.ID, "gives the bias at which each finding is lost.")
	}
	if table := r.replicatedTable(); table != nil {
		add(table, table.ID, "asks whether both halves agree.")
	}
	if table := r.planTable(); table != nil {
		add(table, table.ID, "shows what was planned.")
	}
	if figure := r.halvesFigure(); figure != nil {
		add(figure, figure.ID, "sets one half against the other.")
	}
	out.Body = append([]document.Block{prose.Sentences(intro...)}, exhibits...)
}

// halvesFigure draws the first cross-screening whose plans are both automatic. It is nil if there is none.
func (r *testingRun) halvesFigure() *document.Figure {
	m := slices.IndexFunc(r.Methods, func(m manifest.Method) bool { return m.Method == manifest.CrossScreening && m.PlannedOn == nil })
	if m < 0 || len(r.outcomes) < 2 {
		return nil
	}
	decision := r.found[m].Decisions[len(r.Gamma)-1]
	marked, markedAs := make([]bool, len(r.outcomes)), "Planned by either half"
	for _, plan := range decision.Plans {
		steps := plan.Steps
		if len(steps) > 2*leadingSteps || len(steps) == len(r.outcomes) && len(steps) > leadingSteps {
			steps, markedAs = steps[:leadingSteps], prose.Text("Among the first %s of either plan", prose.Count(leadingSteps)).String()
		}
		for _, step := range steps {
			marked[step.Outcome] = true
		}
	}
	points := make([]figures.Point, len(r.outcomes))
	for i, k := range r.order {
		points[i] = figures.Point{Label: r.label(k), X: decision.Plans[0].Values[k], Y: decision.Plans[1].Values[k], Marked: marked[k]}
	}
	value := "sensitivity value"
	if r.found[m].Method.OrderBy == multitest.ByPBound {
		value = "deviate at " + prose.Gamma(decision.Gamma).String()
	}
	names, axis := r.env.Cohort.HalfNames(), capitalised(prose.Words(value)).String()+" in "
	return &document.Figure{
		ID: r.env.ID + "-halves", Picture: figures.Halves(axis+names[0], axis+names[1], markedAs, points),
		Caption: prose.Text("What the two halves saw when %s made its plans: each outcome’s largest %s over the statistics and tails tried. "+
			"An outcome near the diagonal looked the same in both.", methodInText(r.Methods[m]), prose.Words(value)),
		Alt: prose.Text("Scatter plot of %s, %s against %s, with the planned outcomes marked.",
			prose.Plural(len(points), "outcome", "outcomes"), prose.Words(names[0]), prose.Words(names[1])).String(),
	}
}

func (r *testingRun) addFindings(out *Output) {
	tested := prose.Plural(len(r.outcomes), "outcome", "outcomes")
	var counts []document.Text
	for m, method := range r.Methods {
		n := len(r.those(func(k int) bool { return r.found[m].Limits[k].LargestGamma >= 1 }))
		count := countOrNone(n)
		if m == 0 {
			count = prose.Text("%s of %s", count, tested)
		}
		counts = append(counts, prose.Text("in %s by %s", count, methodInText(method)))
	}
	rejected := slices.DeleteFunc(slices.Clone(r.order), func(k int) bool { return !r.rejected(k) })
	for _, k := range rejected {
		out.Found = append(out.Found, r.outcomes[k].Name)
	}
	level := prose.Text("with the chance of any false finding held to %s (%s)", prose.Given(r.Alpha), prose.Ref(r.env.ID))
	lead := prose.Text("The treated differ from their controls %s, %s.", prose.List(counts), level)
	switch {
	case len(rejected) == 0:
		lead = prose.Text("Even with no hidden bias, the tests of %s find no difference between the treated and their controls, %s.", tested, level)
	case len(r.Methods) > 1:
		lead = prose.Join(" ", lead, prose.Words("That guarantee holds for each method on its own, and not for the best of them."))
	}
	out.Summary = []string{prose.Text("%s: a difference %s", prose.Words(r.env.ID), prose.List(counts)).String()}
	untested := r.untestedSentence(func(k int) bool {
		return !r.rejected(k) && slices.ContainsFunc(r.found, func(result multitest.Result) bool { return result.Support[k].Undefined })
	})
	var items []document.Text
	for _, k := range rejected[:min(len(rejected), mostFindings)] {
		item, line := r.finding(k)
		if items = append(items, item); len(items) <= mostSummaryLines {
			out.Summary = append(out.Summary, line)
		}
	}
	out.Findings = slices.Concat([]document.Block{prose.Sentences(lead, r.alternativesSentence(), untested)},
		findingsList(items, len(rejected), r.limitID()), r.replication())
}

// finding says how much bias a rejected outcome withstands: in the report, and in a line for the terminal.
func (r *testingRun) finding(k int) (document.Text, string) {
	methods := descending(len(r.Methods), func(m int) float64 { return r.found[m].Limits[k].LargestGamma })
	best := r.found[methods[0]].Limits[k]
	var limits []document.Text
	for _, m := range methods {
		limit := r.found[m].Limits[k]
		if math.IsNaN(limit.LargestGamma) {
			continue
		}
		text := largestGamma(limit.LargestGamma)
		if len(r.Methods) > 1 {
			text = prose.Text("%s by %s", text, methodInShort(r.Methods[m]))
		}
		if limit.Direction != best.Direction {
			text = prose.Text("%s (which finds it %s)", text, prose.Words(directionWord(limit.Direction)))
		}
		limits = append(limits, text)
	}
	direction := prose.Words(directionWord(best.Direction))
	amplified := amplifiedClause(best.LargestGamma, best.Direction)
	if len(limits) > 1 && amplified != nil {
		amplified = prose.Text("by %s, %s", methodInShort(r.Methods[methods[0]]), amplified)
	}
	return findingText(r.label(k), best.Direction, prose.List(limits), amplified),
		prose.Text("  %s: %s, up to %s", prose.Words(r.label(k)), direction, prose.List(limits)).String()
}

// replication says, for a split by a covariate, which findings hold in both groups and what that adds.
func (r *testingRun) replication() []document.Block {
	if r.env.Study.Split.By == "" || len(r.crossScreenings()) == 0 {
		return nil
	}
	names := r.env.Cohort.HalfNames()
	var sentences []document.Text
	for _, m := range r.crossScreenings() {
		var findings []string
		for _, k := range r.order {
			largest := 0.0
			for _, decision := range r.found[m].Decisions {
				if decision.Findings[k].PReplicated <= r.Alpha {
					largest = max(largest, decision.Gamma)
				}
			}
			if largest > 0 {
				findings = append(findings, prose.Text("%s (at %s)", prose.Words(r.label(k)), prose.Gamma(largest)).String())
			}
		}
		which := prose.Few(findings, mostFindings)
		if len(findings) == 0 {
			which = prose.Words("no finding")
		}
		sentences = append(sentences, prose.Text("By %s, %s %s in both %s and %s.", methodInShort(r.Methods[m]), which,
			prose.Either(max(len(findings), 1), "replicates", "replicate"), prose.Words(names[0]), prose.Words(names[1])))
	}
	return []document.Block{prose.Sentences(append(sentences, prose.Words("A rejection shows an effect in at least one of the two groups. "+
		"A replication shows it in each, so a bias that explained it away would have to act in both, although their members may "+
		"have come to be treated for different reasons."))...)}
}

func (r *testingRun) addMethods(out *Output) {
	var methods []multitest.Method
	for _, result := range r.found {
		methods = append(methods, result.Method)
	}
	r.describeTesting(r.env, r.Methods, methods, out)
	if len(r.crossScreenings()) > 0 {
		out.describe([]document.Block{prose.Paragraph("Where both halves tested an outcome in the same direction, its replicability " +
			"p-value is twice the larger of their two values (Bogomolov and Heller 2013).")}, []Reference{bogomolovHeller2013})
	}
	if slices.ContainsFunc(r.order, r.rejected) {
		out.Methods = append(out.Methods, prose.Paragraph(`The largest $\Gamma$ of a finding is where its method first fails to reject it `+
			`as $\Gamma$ rises from 1.`))
		out.describe(describeAmplification())
	}
}

// describeTesting gives the bounds, statistics, splits and methods of an analysis that tests many outcomes.
func (s selection) describeTesting(env *Env, listed manifest.Methods, methods []multitest.Method, out *Output) {
	out.describe(describeBounds(s.data.IsPairs()))
	var paragraphs []document.Block
	for i, method := range methods {
		used := usedStatistics(method.WithDefaults(sensitivity.Default(s.data)))
		out.describe(describeStatistics(used, env.Study))
		block, references := describeMethod(listed[i])
		if paragraph, ok := block.(document.Paragraph); ok && len(used) > 0 {
			block = prose.Sentences(paragraph.Text, prose.Text("%s: %s.", prose.Either(len(used), "Statistic", "Statistics"), statisticNames(used)))
		}
		paragraphs, out.References = append(paragraphs, block), append(out.References, references...)
	}
	out.describe(s.describeAlternatives(env.ID), nil)
	for _, method := range listed {
		switch method.Method {
		case manifest.CrossScreening:
			out.useHalves(env)
		case manifest.SingleScreening:
			out.usePlanning(env, method.Planning)
		}
	}
	out.describe(paragraphs, nil)
}

func usedStatistics(m multitest.Method) []sensitivity.Statistic {
	var used []sensitivity.Statistic
	if m.PlannedOnHalf1 == nil || m.PlannedOnHalf2 == nil {
		used = slices.Clone(m.Statistics)
	}
	for _, choice := range slices.Concat(m.PlannedOnHalf1, m.PlannedOnHalf2) {
		if !slices.Contains(used, choice.Statistic) {
			used = append(used, choice.Statistic)
		}
	}
	return used
}
