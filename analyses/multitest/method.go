package multitest

import (
	"cmp"

	"crossreport/analyses/sensitivity"
)

// A Kind is a way to control the family-wise error rate.
type Kind string

// The kinds of method.
const (
	// Bonferroni multiplies an outcome's smallest one-sided bound by the number of statistics, tails and outcomes.
	Bonferroni Kind = "bonferroni"
	// Holm is the step-down form of Bonferroni.
	Holm Kind = "holm"
	// CrossScreening plans on each half, and tests that plan on the other half at α/2.
	CrossScreening Kind = "cross-screening"
	// SingleScreening plans on a small sample, and tests on the rest at α.
	SingleScreening Kind = "single-screening"
)

// A Procedure adjusts the bounds of the planned outcomes, taken in their order.
type Procedure string

// The procedures. The empty Procedure is FixedSequence.
const (
	// FixedSequence tests in order until one test fails.
	FixedSequence Procedure = "fixed-sequence"
	// Fallback gives half of the level to each of the first two, and passes on the level of a rejected one.
	Fallback Procedure = "fallback"
	// Recycle is Holm's procedure on the first two, and then a fixed sequence.
	Recycle Procedure = "recycle"
	// BonferroniOverKept and HolmOverKept ignore the order.
	BonferroniOverKept Procedure = "bonferroni"
	HolmOverKept       Procedure = "holm"
)

// An Order is the value by which a plan picks statistics and tails, and orders the outcomes.
type Order string

// The orders. The empty Order is BySensitivityValue.
const (
	// BySensitivityValue gives the same plan at every Γ.
	BySensitivityValue Order = "sensitivity-value"
	// ByPBound takes the deviate at the Γ being tested.
	ByPBound Order = "p-bound"
)

// A Method is one way to test many outcomes. The fields after Statistics are for screening alone.
type Method struct {
	// Name is for the caller's tables and for errors.
	Name string
	Kind Kind
	// Statistics defaults to [sensitivity.Default].
	Statistics []sensitivity.Statistic

	Procedure Procedure
	OrderBy   Order
	// Keep, if not 0, is the most outcomes that a plan keeps.
	Keep int
	// KeepAbove, if not nil, keeps the outcomes whose planning value is at least this, and always the first.
	KeepAbove *float64
	// PlanningAlpha is the one-sided level of the sensitivity values in a plan; 0 means 0.05.
	PlanningAlpha float64
	// Planning is the share of the sets on which single screening plans; 0 means 0.2.
	Planning float64
	// PlannedOnHalf1 and PlannedOnHalf2 are plans that people wrote for cross-screening, each to be tested on the other
	// half. Where one is nil, that half is planned automatically; where it is empty, that half plans no test.
	PlannedOnHalf1, PlannedOnHalf2 []Choice
}

// A Choice is one entry of a plan.
type Choice struct {
	Outcome   int
	Statistic sensitivity.Statistic
	// Direction is Greater or Less.
	Direction sensitivity.Alternative
}

// Screens reports whether the method splits the sets.
func (m Method) Screens() bool { return m.Kind == CrossScreening || m.Kind == SingleScreening }

// WithDefaults returns the method with its defaults filled in, given the statistic to use if it names none.
func (m Method) WithDefaults(statistic sensitivity.Statistic) Method {
	m.Name = cmp.Or(m.Name, string(m.Kind))
	if len(m.Statistics) == 0 {
		m.Statistics = []sensitivity.Statistic{statistic}
	}
	m.Procedure = cmp.Or(m.Procedure, FixedSequence)
	m.OrderBy = cmp.Or(m.OrderBy, BySensitivityValue)
	m.PlanningAlpha = cmp.Or(m.PlanningAlpha, 0.05)
	m.Planning = cmp.Or(m.Planning, 0.2)
	return m
}
