package manifest

// A Claim is a value as a publication printed it, and the result cell that should reproduce it.
type Claim struct {
	Places
	Name                string          `key:"name" required:"true" doc:"Where the publication prints the value."`
	Table               string          `key:"table" required:"true" doc:"The id of the result table."`
	Column              string          `key:"column" required:"true" doc:"The result column."`
	Row                 Mapping[string] `key:"row" doc:"The keys of the result row."`
	Published           string          `key:"published" required:"true" blank:"true" doc:"The value with its printed digits, a bound such as <0.001, or empty text for a blank cell."`
	Scale               string          `key:"scale" enum:"percent" doc:"The unit of the printed value, where it is not the result's."`
	PublishedReplicates int             `key:"published_replicates" min:"1" doc:"The replicates behind a printed Monte Carlo estimate."`
	Expected            string          `key:"expected" blank:"true" doc:"For a known difference, the value that we expect to compute."`
	Reason              string          `key:"reason" doc:"For a known difference, why the print differs."`
}
