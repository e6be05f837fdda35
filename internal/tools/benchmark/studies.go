package main

import (
	"bufio"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
)

// screening is the analysis of the genes, and of the large made-up studies.
const screening = `version: 1
seed: 4
gamma: [1, 2]
data: {layout: differences, file: %s}
analyses:
  - id: tests
    kind: multiple-testing
    methods: [{method: bonferroni}, {method: cross-screening, statistics: [wilcoxon, u-8-5-8]}]
`

func (b *bench) genes() error {
	const job, target, file = "12,600 genes, the whole build", "30 times as fast as R's `cross.screen`", "d.gender.rda"
	path := filepath.Join(b.dataDir, file)
	content, err := os.ReadFile(path)
	if err != nil {
		b.skip(job, "", target, file+" is not in the folder of -data-dir")
		return nil //nolint:nilerr // The row says why there is no figure.
	}
	if err := os.WriteFile(filepath.Join(b.scratch, file), content, 0o600); err != nil {
		return err
	}
	used, err := b.buildManifest(fmt.Sprintf(screening, file))
	if err != nil {
		return err
	}
	measured := fmt.Sprintf("%.2f s", used.wall)
	if reason := lacksR("CrossScreening"); reason != "" {
		b.skip(job, measured, target, reason)
		return nil
	}
	r, err := b.timeInR("genes.R", path)
	if err != nil {
		return err
	}
	b.judge(job, fmt.Sprintf("%s, and R %.1f s: %.0f times as fast", measured, r, r/used.wall), target, r >= 30*used.wall)
	return nil
}

func (b *bench) fish() error {
	const job, target, file = "`fish`, the whole build", "10 times as fast as R Markdown", "nhanes.fish.rda"
	if _, err := os.Stat(filepath.Join(b.dataDir, file)); err != nil {
		b.skip(job, "", target, file+" is not in the folder of -data-dir")
		return nil //nolint:nilerr // The row says why there is no figure.
	}
	used, err := b.build("fish", "--data-dir", filepath.Clean(b.dataDir))
	if err != nil {
		return err
	}
	measured := fmt.Sprintf("%.2f s", used.wall)
	if reason := lacksR("CrossScreening", "rmarkdown"); reason != "" {
		b.skip(job, measured, target, reason)
		return nil
	}
	r, err := b.renderInR("fish.Rmd")
	if err != nil {
		return err
	}
	b.judge(job, fmt.Sprintf("%s, and R %.1f s: %.1f times as fast", measured, r.wall, r.wall/used.wall), target, r.wall >= 10*used.wall)
	return nil
}

type shape struct{ pairs, outcomes int }

func (s shape) cells() int64 { return int64(s.pairs) * int64(s.outcomes) }

func (b *bench) scaling(whole, tenth shape) error {
	const file, megabyte = "differences.csv", 1e6
	var used [2]usage
	for i, size := range []shape{whole, tenth} {
		err := writeDifferences(filepath.Join(b.scratch, file), size)
		if err == nil {
			used[i], err = b.buildManifest(fmt.Sprintf(screening, file))
		}
		if err != nil {
			return err
		}
	}
	job, ratio := fmt.Sprintf("%d pairs × %d outcomes", whole.pairs, whole.outcomes), used[0].wall/used[1].wall
	b.judge(job+", time", fmt.Sprintf("%.2f s: %.1f times a tenth of the data", used[0].wall, ratio), "at most 12 times", ratio <= 12)
	allowed := 24*whole.cells() + 100*megabyte
	target := fmt.Sprintf("at most %.0f MB", float64(allowed)/megabyte)
	if used[0].peak == 0 {
		b.skip(job+", memory", "", target, "this system does not report it")
	} else {
		b.judge(job+", memory", fmt.Sprintf("%.0f MB", float64(used[0].peak)/megabyte), target, used[0].peak <= allowed)
	}
	return nil
}

// writeDifferences writes made-up Normal differences. One outcome in ten has an effect.
func writeDifferences(path string, size shape) error {
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	random, out := rand.New(rand.NewPCG(1, 2)), bufio.NewWriter(file)
	var line []byte
	for row := 0; row <= size.pairs && err == nil; row++ {
		line = line[:0]
		for outcome := range size.outcomes {
			y := random.NormFloat64()
			if outcome%10 == 0 {
				y += 0.5
			}
			if row == 0 {
				line = fmt.Appendf(line, "y%d,", outcome+1)
			} else {
				line = append(strconv.AppendFloat(line, y, 'f', 6, 64), ',')
			}
		}
		line[len(line)-1] = '\n'
		_, err = out.Write(line)
	}
	return errors.Join(err, out.Flush(), file.Close())
}
