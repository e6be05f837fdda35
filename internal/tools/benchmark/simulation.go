package main

import (
	"fmt"
	"runtime"
	"strings"
)

// table5Manifest returns the design of the paper's Table 5, and the number of values that it simulates.
func table5Manifest(replicates int, correlation float64) (manifest string, values float64) {
	var text strings.Builder
	fmt.Fprintf(&text, `version: 1
seed: 1
analyses:
  - id: table5
    kind: simulation
    replicates: %d
    gamma: [2]
    tests: {Wilcoxon: [wilcoxon], U858: [u-8-5-8], Adaptive: [u-8-5-8, u-8-6-7, u-8-7-8]}
    methods: [{method: bonferroni}, {method: cross-screening}, {method: single-screening}]
    situations:
`, replicates)
	for _, size := range []shape{{100, 100}, {250, 100}, {500, 100}, {500, 500}} {
		for _, effects := range []string{"0.5", "0.5, 0.5", "0.6, 0.4"} {
			fmt.Fprintf(&text, "      - {hypotheses: %d, pairs: %d, effects: [%s], correlation: %g}\n", size.outcomes, size.pairs, effects, correlation)
			values += float64(replicates) * float64(size.cells())
		}
	}
	return text.String(), values
}

func (b *bench) table5() error {
	const replicates = 10000
	manifest, values := table5Manifest(replicates, 0)
	draw := b.drawing()
	one, err := b.buildManifest(manifest, "--jobs", "1")
	if err != nil {
		return err
	}
	b.judge("Table 5, one core", fmt.Sprintf("%.1f CPU-s: 1/%.1f of drawing (%.1f ns a value)", one.cpu, draw*values/one.cpu, draw*1e9),
		"at most 1/6", 6*one.cpu <= draw*values)

	if job, target := "Table 5, two cores", "at least 1.8 times"; runtime.NumCPU() < 2 {
		b.skip(job, "", target, "there is one core")
	} else {
		two, err := b.buildManifest(manifest, "--jobs", "2")
		if err != nil {
			return err
		}
		b.judge(job, fmt.Sprintf("%.1f s (%.1f CPU-s): %.2f times as fast as one", two.wall, two.cpu, one.wall/two.wall), target, one.wall >= 1.8*two.wall)
	}

	job, target := "Table 5 against R", "over 15,000 times"
	if reason := lacksR("CrossScreening"); reason != "" {
		b.skip(job, "", target, reason)
		return nil
	}
	r, err := b.timeInR("table5.R")
	if err != nil {
		return err
	}
	b.judge(job, fmt.Sprintf("R takes %.1f CPU-s a replicate: %.0f times as fast", r, r*replicates/one.cpu), target, r*replicates > 15000*one.cpu)
	return nil
}

func (b *bench) general() error {
	manifest, values := table5Manifest(b.generalReplicates, 0.5)
	draw := b.drawing()
	used, err := b.buildManifest(manifest, "--jobs", "1")
	if err != nil {
		return err
	}
	b.judge(fmt.Sprintf("Table 5 with correlation 0.5, %d replicates", b.generalReplicates),
		fmt.Sprintf("%.1f CPU-s: %.1f times drawing (%.1f ns a value)", used.cpu, used.cpu/values/draw, draw*1e9),
		"at most 5 times", used.cpu <= 5*draw*values)
	return nil
}
