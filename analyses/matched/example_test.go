package matched_test

import (
	"fmt"
	"log"
	"math"

	"crossreport/analyses/matched"
)

func Example() {
	// Seven made-up people in three sets. The last control has no value.
	data, err := matched.New(
		[]matched.Set{
			{Treated: []int{0}, Controls: []int{1}},
			{Treated: []int{2}, Controls: []int{3, 4}},
			{Treated: []int{5}, Controls: []int{6}},
		},
		[]matched.Outcome{{Name: "lead", Values: []float64{38, 16, 23, 18, 20, 41, math.NaN()}}},
	)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(data.N(0), "of", data.NumSets(), "sets remain:", data.Differences(0))
	// Output: 2 of 3 sets remain: [22 4]
}

// In R, which counts from 1, sort(sample(10, 5)) after set.seed(1) gives 1 2 4 7 9.
func ExampleSplitter_Halves() {
	split, err := matched.Splitter{Seed: 1}.Halves(10)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(split.First(), split.Second())
	// Output: [0 1 3 6 8] [2 4 5 7 9]
}
