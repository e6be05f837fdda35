package main

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"time"
)

// A usage is what one command took.
type usage struct {
	wall, cpu float64 // seconds
	peak      int64   // bytes, or 0 where the system does not tell
}

func execute(command *exec.Cmd) (used usage, output string, err error) {
	var stdout, stderr bytes.Buffer
	command.Stdout, command.Stderr = &stdout, &stderr
	start := time.Now()
	if err := command.Run(); err != nil {
		return usage{}, "", fmt.Errorf("%s: %w\n%s", command, err, &stderr)
	}
	state := command.ProcessState
	return usage{time.Since(start).Seconds(), (state.UserTime() + state.SystemTime()).Seconds(), peakMemory(state)}, stdout.String(), nil
}

// best returns the least times and the most memory of several runs.
func (b *bench) best(run func() (usage, error)) (usage, error) {
	best := usage{wall: math.Inf(1), cpu: math.Inf(1)}
	for range b.runs {
		used, err := run()
		if err != nil {
			return usage{}, err
		}
		best = usage{min(best.wall, used.wall), min(best.cpu, used.cpu), max(best.peak, used.peak)}
	}
	return best, nil
}

// build measures a cold build of a study.
func (b *bench) build(study string, flags ...string) (usage, error) {
	out := filepath.Join(b.scratch, "out")
	return b.best(func() (usage, error) {
		if err := os.RemoveAll(out); err != nil {
			return usage{}, err
		}
		command := exec.Command(b.program, append([]string{"build", study, "--no-cache", "--out", out}, flags...)...)
		command.Env = append(os.Environ(), "REPORT_CACHE_DIR="+filepath.Join(b.scratch, "cache"))
		used, _, err := execute(command)
		return used, err
	})
}

// buildManifest measures a cold build of a manifest, given as text.
func (b *bench) buildManifest(manifest string, flags ...string) (usage, error) {
	path := filepath.Join(b.scratch, "study.yaml")
	if err := os.WriteFile(path, []byte(manifest), 0o600); err != nil {
		return usage{}, err
	}
	return b.build(path, flags...)
}

// drawing returns the seconds that one call of NormFloat64 on a PCG takes. It is timed as the jobs are, by the best of
// several runs that each last seconds: a shared machine is faster for an instant than it is for long.
func (b *bench) drawing() float64 {
	const draws = 500_000_000
	random, least := rand.New(rand.NewPCG(1, 2)), math.Inf(1)
	for range b.runs {
		start := time.Now()
		for range draws {
			random.NormFloat64()
		}
		least = min(least, time.Since(start).Seconds()/draws)
	}
	return least
}
