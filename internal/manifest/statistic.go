package manifest

// A Statistic is a test statistic, written as its name or as a mapping.
type Statistic struct {
	Places
	Name   string  `key:"name" required:"true" short:"true" doc:"wilcoxon, sign, t, huber, or a U-statistic such as u-8-5-8."`
	Label  string  `key:"label" doc:"What the results call the statistic. The default is its name."`
	Inner  float64 `key:"inner" when:"name=huber" default:"0" min:"0" doc:"Differences under this many scale units score 0."`
	Trim   float64 `key:"trim" when:"name=huber" default:"3" above:"0" doc:"Differences over this many scale units score as if they were this large."`
	Lambda float64 `key:"lambda" when:"name=huber" default:"0.5" above:"0" below:"1" doc:"The quantile of the absolute differences that is the scale unit."`
}

// Statistics is a list of statistics with distinct labels. An empty list stands for the default,
// which depends on the data.
type Statistics []Statistic

// Errors names a distribution of errors: normal, logistic, or t-DF such as t-4.
type Errors string
