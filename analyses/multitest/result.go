// Package multitest tests many outcomes of a matched study under bias Γ, and controls the family-wise error rate:
// by Bonferroni's or Holm's correction, or by the cross-screening and single screening of Zhao, Small and Rosenbaum
// (2018).
//
// A screening method plans on one part of the sets and tests on the other. The code that plans is handed the tests
// of its own part and nothing else. An undefined test counts as p = 1, and is planned last.
package multitest

import (
	"crossreport/analyses/matched"
	"crossreport/analyses/sensitivity"
)

// Options says what [Run] and [Stability] compute.
type Options struct {
	Rules   sensitivity.Rules
	Methods []Method
	Gammas  []float64
	// Alpha is the family-wise level; 0 means 0.05.
	Alpha float64
	// Alternatives holds one alternative for each outcome, or one for all. If it is empty, all are two-sided.
	Alternatives []sensitivity.Alternative
	// Splitter divides the sets for the screening methods. A part of fewer than two sets is refused.
	Splitter matched.Splitter
	// Jobs is the number of cores to use; 0 means all. It does not change the results.
	Jobs int
	// Progress, if not nil, is called with the work done so far and in all: the outcomes scored, times the splits of
	// [Stability]. Calls never overlap.
	Progress func(done, total int64)
}

// A Result is what one method found.
type Result struct {
	// Method has its defaults filled in.
	Method Method
	// Split is nil unless the method screens.
	Split matched.Split
	// Decisions holds one entry for each Γ.
	Decisions []Decision
	// Limits holds one entry for each outcome.
	Limits []Limit
	// Support holds one entry for each outcome.
	Support []Support
}

// A Decision is what a method found at one Γ.
type Decision struct {
	Gamma float64
	// Findings holds one entry for each outcome.
	Findings []Finding
	// Plans holds two plans for cross-screening, and one for single screening.
	Plans []Plan
}

// A Finding is the verdict on one outcome.
type Finding struct {
	// PAdjusted is NaN if no plan kept the outcome. In cross-screening it is twice the smaller of the halves' values.
	PAdjusted float64
	// PReplicated is twice the larger of the halves' values, where both tested the outcome in the same direction
	// (Bogomolov and Heller 2013), and otherwise NaN.
	PReplicated float64
	Rejected    bool
	// Direction is that of the test behind PAdjusted. It is empty if there was none, or if it was undefined.
	Direction sensitivity.Alternative
}

// A Part names the sets on which a plan was made.
type Part string

// The parts.
const (
	Half1    Part = "half-1"
	Half2    Part = "half-2"
	Planning Part = "planning"
)

// A Plan lists what one part of the sets chose to test on the other.
type Plan struct {
	PlannedOn Part
	// Steps holds the kept outcomes in their order.
	Steps []Step
	// Values holds the planning value of every outcome, kept or not: its sensitivity value on this part, or with
	// [ByPBound] its deviate. It is NaN where no test is defined. Values is nil for a written plan.
	Values []float64
}

// A Step is one planned test.
type Step struct {
	Choice
	// PTest is the one-sided bound on the other part, or 1 if the test is undefined there.
	PTest float64
	// PAdjusted is PTest after the procedure, and before cross-screening doubles it.
	PAdjusted float64
}

// A Limit is the largest bias at which a method still rejects an outcome, after correction.
type Limit struct {
	// LargestGamma is where the outcome is first lost as Γ rises from 1, or NaN if it is not rejected at Γ = 1. With
	// [ByPBound] the plan changes with Γ, and may win a lost outcome back; that does not count. The search for the first
	// loss then takes steps of 1%, and visits each Γ of the options.
	LargestGamma float64
	// Direction is that of the rejection just below LargestGamma.
	Direction sensitivity.Alternative
}

// Support says how much data stands behind a method's tests of one outcome.
type Support struct {
	// N is the number of sets that remain in the outcome.
	N int
	// NonZero is the number of non-zero pairs or sets in the part that is tested; of two halves, the smaller number.
	NonZero int
	// Undefined reports whether one of the method's statistics is undefined on a part that the method uses.
	Undefined bool
}

// A Stable holds what one method found for one outcome at one Γ, over many random splits.
type Stable struct {
	// ShareRejected is the share of the splits that reject.
	ShareRejected float64
	// PCombined is twice the ⌈B/2⌉-th smallest of the B adjusted p-values, at most 1; an outcome left untested counts as 1.
	// By Markov's inequality, rejecting where PCombined ≤ α controls the family-wise error rate at α.
	PCombined float64
}
