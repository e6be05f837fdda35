// Package screen makes plans and runs procedures on tests that are already computed. Real data, repeated splits and
// simulations are all decided here. Package multitest documents the methods and their results.
package screen

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"crossreport/analyses/internal/score"
	"crossreport/analyses/sensitivity"
)

// The kinds, procedures and orders, under the names that package multitest gives them.
const (
	bonferroni      = "bonferroni"
	holm            = "holm"
	crossScreening  = "cross-screening"
	singleScreening = "single-screening"

	fixedSequence = "fixed-sequence"
	fallback      = "fallback"
	recycle       = "recycle"

	bySensitivityValue = "sensitivity-value"
	byPBound           = "p-bound"
)

// fields are those of multitest.Method. A field that is added there must be added here before anything compiles.
type fields[Kind, Procedure, Order, Choice any] = struct {
	Name                           string
	Kind                           Kind
	Statistics                     []sensitivity.Statistic
	Procedure                      Procedure
	OrderBy                        Order
	Keep                           int
	KeepAbove                      *float64
	PlanningAlpha, Planning        float64
	PlannedOnHalf1, PlannedOnHalf2 []Choice
}

// A Choice is one entry of a plan.
type Choice = struct {
	Outcome   int
	Statistic sensitivity.Statistic
	Direction sensitivity.Alternative
}

// A Method is a multitest.Method with its defaults filled in.
type Method fields[string, procedure, string, Choice]

// NewMethod converts a multitest.Method, which this package cannot import.
func NewMethod[K, P, O ~string, C ~Choice](m fields[K, P, O, C]) Method {
	plain := func(plan []C) []Choice {
		if plan == nil {
			return nil
		}
		choices := make([]Choice, len(plan))
		for i, choice := range plan {
			choices[i] = Choice(choice)
		}
		return choices
	}
	return Method{
		m.Name, string(m.Kind), m.Statistics, procedure(m.Procedure), string(m.OrderBy), m.Keep, m.KeepAbove,
		m.PlanningAlpha, m.Planning, plain(m.PlannedOnHalf1), plain(m.PlannedOnHalf2),
	}
}

func (m *Method) screens() bool { return m.Kind == crossScreening || m.Kind == singleScreening }

// NewScorer returns a scorer whose tests are evidence on the statistics.
func NewScorer(statistics []sensitivity.Statistic, rules sensitivity.Rules) *score.Scorer {
	return score.NewScorer(statistics, score.Rules{BinaryTies: rules.Ties == sensitivity.Binary, ExactScores: rules.Scores == sensitivity.Exact})
}
func (m *Method) written() [2][]Choice { return [2][]Choice{m.PlannedOnHalf1, m.PlannedOnHalf2} }

func (m *Method) check(outcomes int) error {
	switch {
	case !m.screens() && m.Kind != bonferroni && m.Kind != holm:
		return fmt.Errorf("unknown kind of method %q", m.Kind)
	case !slices.Contains([]procedure{fixedSequence, fallback, recycle, bonferroni, holm}, m.Procedure):
		return fmt.Errorf("unknown procedure %q", m.Procedure)
	case m.OrderBy != bySensitivityValue && m.OrderBy != byPBound:
		return fmt.Errorf("unknown order %q", m.OrderBy)
	case m.Keep < 0:
		return fmt.Errorf("it cannot keep %d outcomes", m.Keep)
	case m.KeepAbove != nil && math.IsNaN(*m.KeepAbove):
		return errors.New("the value to keep outcomes above is not a number")
	case !(m.PlanningAlpha > 0 && m.PlanningAlpha < 1):
		return fmt.Errorf("the planning level is %g; it must lie between 0 and 1", m.PlanningAlpha)
	case !(m.Planning > 0 && m.Planning < 1):
		return fmt.Errorf("the planning share is %g; it must lie between 0 and 1", m.Planning)
	case m.Kind != crossScreening && (m.PlannedOnHalf1 != nil || m.PlannedOnHalf2 != nil):
		return errors.New("only cross-screening takes written plans")
	}
	return cmp.Or(checkWritten(m.PlannedOnHalf1, outcomes), checkWritten(m.PlannedOnHalf2, outcomes))
}

func checkWritten(plan []Choice, outcomes int) error {
	for i, choice := range plan {
		switch {
		case choice.Outcome < 0 || choice.Outcome >= outcomes:
			return fmt.Errorf("entry %d of a plan names no outcome", i+1)
		case choice.Direction != sensitivity.Greater && choice.Direction != sensitivity.Less:
			return fmt.Errorf("entry %d of a plan needs the direction greater or less", i+1)
		case slices.ContainsFunc(plan[:i], func(c Choice) bool { return c.Outcome == choice.Outcome }):
			return fmt.Errorf("entry %d of a plan repeats an outcome", i+1)
		}
	}
	return nil
}

// CheckSplit returns an error if a screening method cannot work on a split of sets that
// puts first of them in half 1, or in the planning sample.
func (m *Method) CheckSplit(first, sets int) error {
	const fewest = 2
	names := [2]string{"half 1", "half 2"}
	if m.Kind == singleScreening {
		names = [2]string{"the planning sample", "the analysis sample"}
	}
	for i, size := range [2]int{first, sets - first} {
		if size < fewest {
			return fmt.Errorf("too few sets for %s: %s has %d of the %d sets, and needs at least %d",
				m.Name, names[i], size, sets, fewest)
		}
	}
	return nil
}

// Statistics returns every statistic that the methods use, each once.
func Statistics(methods []Method) []sensitivity.Statistic {
	var all []sensitivity.Statistic
	add := func(statistic sensitivity.Statistic) {
		if !slices.Contains(all, statistic) {
			all = append(all, statistic)
		}
	}
	for _, m := range methods {
		for _, statistic := range m.Statistics {
			add(statistic)
		}
		for _, choice := range slices.Concat(m.PlannedOnHalf1, m.PlannedOnHalf2) {
			add(choice.Statistic)
		}
	}
	return all
}
