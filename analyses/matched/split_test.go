package matched_test

import (
	"slices"
	"testing"

	"crossreport/analyses/internal/fixture"
	"crossreport/analyses/matched"
)

// The expected values are sum(sample(n, n %/% 2)^2 %% 1000003) in R 4.2, for two calls after set.seed.
func TestHalvesAreThoseOfR(t *testing.T) {
	for _, c := range []struct {
		generator     matched.Generator
		seed          int64
		sets          int
		first, second int64
	}{
		{matched.R, 11, 234, 2230514, 2312694},
		{matched.R, 0, 2, 4, 1},
		{"", -7, 33, 6599, 6972},
		{matched.R, 2147483647, 32768, 8077675105, 8070840672},
		{matched.R, -2147483647, 32769, 8119229537, 8121355402},
		{matched.R, 5, 65536, 16247311737, 16344107909},
		{matched.R, 6, 65537, 16272418353, 16313417352},
		{matched.R, 1, 132786, 33104883371, 33129387169},
		{matched.R35, 11, 234, 1933924, 2238872},
		{matched.R35, -7, 33, 6229, 5932},
		{matched.R35, -2147483647, 32769, 8085427618, 8145274318},
		{matched.R35, 1, 132786, 33114600612, 33023173984},
	} {
		next := fixture.Must(matched.Splitter{Seed: c.seed, Generator: c.generator}.RepeatHalves(c.sets))(t)
		for call, want := range []int64{c.first, c.second} {
			var got int64
			for set, drawn := range next() {
				if drawn {
					got += int64(set+1) * int64(set+1) % 1000003
				}
			}
			if got != want {
				t.Errorf("%+v, call %d: got %d", c, call+1, got)
			}
		}
	}
}

func TestPlanningSampleRoundsHalfUp(t *testing.T) {
	// In R, set.seed(1); sample(10, 3) draws 4, 7 and 9.
	split := fixture.Must(matched.Splitter{Seed: 1}.Planning(10, 0.25))(t)
	if got := split.First(); !slices.Equal(got, []int{3, 6, 8}) {
		t.Errorf("planning sample is %v", got)
	}
}

func TestClustersAreDrawnWholeInTheOrderOfTheirIDs(t *testing.T) {
	// In R, set.seed(5); sample(5, 2) draws 2 and 3: here the clusters 9 and 10.
	clusters := []string{"10", "200", "9", "1", "10", "30", "9"}
	split := fixture.Must(matched.Splitter{Seed: 5, Clusters: clusters}.Halves(len(clusters)))(t)
	if !slices.Equal(split.First(), []int{0, 2, 4, 6}) || !slices.Equal(split.Second(), []int{1, 3, 5}) {
		t.Errorf("split is %v", split)
	}
}

func TestSplitByACovariate(t *testing.T) {
	split := fixture.Must(matched.Splitter{By: []string{"10", "9", "9"}}.Halves(3))(t)
	if !slices.Equal(split, matched.Split{false, true, true}) {
		t.Errorf("split is %v", split)
	}
}

func TestBadSplitsAreRefused(t *testing.T) {
	for name, splitter := range map[string]matched.Splitter{
		"seed that is R's NA": {Seed: -1 << 31},
		"unknown generator":   {Generator: "python"},
		"one value":           {By: []string{"a", "a", "a"}},
		"three values":        {By: []string{"a", "b", "c"}},
		"too few values":      {By: []string{"a", "b"}},
		"too few clusters":    {Clusters: []string{"a"}},
	} {
		if _, err := splitter.Halves(3); err == nil {
			t.Errorf("%s: no error", name)
		}
	}
	if _, err := (matched.Splitter{}).Planning(3, 1); err == nil {
		t.Error("a planning share of 1: no error")
	}
}

func TestOrderOfIDs(t *testing.T) {
	for _, want := range [][]string{
		{"-10", "-9", "-0", "0", "+3", "07", "7", "10", "99999999999999999998", "99999999999999999999", "100000000000000000000"},
		{"1.1", "1.10", "1.2", "10", "9"},
		{"10", "9", "B", "a"},
	} {
		ids := slices.Concat(want, want)
		slices.Reverse(ids)
		numbers, got := matched.NumberIDs(ids)
		if !slices.Equal(got, want) {
			t.Fatalf("got %q, want %q", got, want)
		}
		for i, number := range numbers {
			if want[number] != ids[i] {
				t.Errorf("%q has the number %d", ids[i], number)
			}
		}
	}
}

// Past ten million, R samples in another way. The expected value is its sum(sample(10000001, 20000)).
func TestVeryLargeSampleIsThatOfR(t *testing.T) {
	var sum int64
	for _, set := range fixture.Must(matched.Splitter{Seed: 3}.Planning(10000001, 0.002))(t).First() {
		sum += int64(set + 1)
	}
	if sum != 99975133848 {
		t.Errorf("the sum is %d", sum)
	}
}
