package manifest

// The methods of multiple testing.
const (
	Bonferroni      = "bonferroni"
	Holm            = "holm"
	CrossScreening  = "cross-screening"
	SingleScreening = "single-screening"
)

// A Method is one way to test many outcomes, written as its name or as a mapping.
type Method struct {
	Places
	Method        string     `key:"method" required:"true" short:"true" enum:"bonferroni,holm,cross-screening,single-screening" doc:"How the family-wise error rate is controlled."`
	Name          string     `key:"name" doc:"What the results call the method. The default is the method."`
	Statistics    Statistics `key:"statistics" doc:"The statistics to choose from. The default is wilcoxon for pairs and huber for larger sets."`
	Procedure     string     `key:"procedure" when:"method=cross-screening,single-screening" default:"fixed-sequence" enum:"fixed-sequence,fallback,recycle,bonferroni,holm" doc:"How the planned outcomes are tested."`
	Keep          int        `key:"keep" when:"method=cross-screening,single-screening" min:"1" doc:"Plan only this many outcomes."`
	KeepAbove     *float64   `key:"keep_above" when:"method=cross-screening,single-screening" doc:"Plan only the outcomes at or above this value of order_by, and at least one."`
	OrderBy       string     `key:"order_by" when:"method=cross-screening,single-screening" default:"sensitivity-value" enum:"sensitivity-value,p-bound" doc:"What a plan orders the outcomes by."`
	PlanningAlpha float64    `key:"planning_alpha" when:"method=cross-screening,single-screening" default:"0.05" above:"0" below:"1" doc:"The one-sided level of the sensitivity values that order a plan."`
	Planning      float64    `key:"planning" when:"method=single-screening" default:"0.2" above:"0" below:"1" doc:"The share of the sets that is used for planning."`
	PlannedOn     *PlannedOn `key:"planned_on" when:"method=cross-screening" doc:"Plans written by people, each made on the half named and tested on the other."`
}

// Methods is a list of methods with distinct names.
type Methods []Method

// PlannedOn holds plans written by people. A half without one is planned automatically.
type PlannedOn struct {
	Places
	Half1 []PlannedTest `key:"half-1" doc:"The tests chosen on half 1, in order."`
	Half2 []PlannedTest `key:"half-2" doc:"The tests chosen on half 2, in order."`
}

// A PlannedTest is one entry of a plan written by people.
type PlannedTest struct {
	Places
	Outcome   string     `key:"outcome" required:"true" doc:"The outcome's name."`
	Statistic *Statistic `key:"statistic" doc:"The statistic. The default is wilcoxon for pairs and huber for larger sets."`
	Direction string     `key:"direction" required:"true" enum:"greater,less" doc:"The tail that is tested."`
}
