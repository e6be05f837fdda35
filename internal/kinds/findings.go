package kinds

import (
	"math"

	"crossreport/analyses/sensitivity"
	"crossreport/internal/document"
	"crossreport/internal/prose"
)

const (
	mostFindings     = 8
	mostSummaryLines = 4
)

func (out *Output) describe(blocks []document.Block, references []Reference) {
	out.Methods = append(out.Methods, blocks...)
	out.References = append(out.References, references...)
}

func strong(words string) document.Text { return document.Text{document.Strong(prose.Words(words))} }

func countOrNone(n int) document.Text {
	if n == 0 {
		return prose.Words("none")
	}
	return prose.Count(n)
}

// directionWord says a tail as a reader would: the treated are higher or lower than their controls.
func directionWord(direction sensitivity.Alternative) string {
	switch direction {
	case sensitivity.Greater:
		return "higher"
	case sensitivity.Less:
		return "lower"
	}
	return ""
}

// largestGamma rounds down, so that a quoted Γ is one at which the finding still holds.
func largestGamma(gamma float64) document.Text {
	return prose.Text("Γ\u00a0=\u00a0%s", prose.Number(gamma, document.Floor, 2))
}

// amplify picks the whole Λ at or just above the point where Λ = Δ. Both are NaN if Γ is not finite and above 1.
func amplify(gamma float64) (lambda, delta float64) {
	if !(gamma > 1) || math.IsInf(gamma, 1) {
		return math.NaN(), math.NaN()
	}
	const roundOff = 1e-9
	lambda = max(math.Ceil(gamma+math.Sqrt(float64(gamma*gamma)-1)-roundOff), 2)
	return lambda, sensitivity.Amplify(gamma, lambda)
}

// findingText says which way an outcome moves, how much bias that withstands, and what such a bias would be.
func findingText(label string, direction sensitivity.Alternative, upTo, amplified document.Text) document.Text {
	text := prose.Text("%s: %s among the treated. The finding withstands hidden bias up to %s.",
		strong(label), prose.Words(directionWord(direction)), upTo)
	if amplified == nil {
		return text
	}
	return prose.Text("%s %s.", text, capitalised(amplified))
}

// amplifiedClause turns the largest Γ of a finding into odds.
func amplifiedClause(gamma float64, direction sensitivity.Alternative) document.Text {
	lambda, delta := amplify(gamma)
	if math.IsNaN(lambda) {
		return nil
	}
	return prose.Text("an unmeasured covariate that multiplied the odds of treatment by %s, and the odds of the %s value in a pair by %s, "+
		"could not explain it", prose.Number(lambda, document.Count, 0), prose.Words(directionWord(direction)),
		prose.Number(delta, document.Floor, 2))
}

func describeAmplification() ([]document.Block, []Reference) {
	return []document.Block{prose.Paragraph(`In a matched pair, a bias of $\Gamma$ is the same as an unmeasured covariate that ` +
		`multiplies the odds of treatment by any $\Lambda > \Gamma$, and the odds of a positive difference by ` +
		`$\Delta = (\Gamma\Lambda - 1)/(\Lambda - \Gamma)$ (Rosenbaum and Silber 2009). The report takes the smallest whole ` +
		`$\Lambda$ that is at least $\Delta$.`)}, []Reference{rosenbaumSilber2009}
}

// untestedSentence keeps an outcome without a test from passing for one without an effect.
func (s selection) untestedSentence(undefined func(k int) bool) document.Text {
	outcomes := s.those(undefined)
	if len(outcomes) == 0 {
		return nil
	}
	return prose.Text("A test is undefined for %s, so that not rejecting %s says nothing about the treatment.",
		s.quoted(outcomes), prose.Either(len(outcomes), "it", "them"))
}

// findingsList lists the leading findings, and says where the rest of them are.
func findingsList(items []document.Text, total int, tableID string) []document.Block {
	if len(items) == 0 {
		return nil
	}
	blocks := []document.Block{prose.Bullets(items)}
	if rest := total - len(items); rest > 0 {
		blocks = append(blocks, prose.Paragraph("The other %s more sensitive to bias; see %s.",
			prose.Plural(rest, "finding is", "findings are"), prose.File(csvPath(tableID))))
	}
	return blocks
}
