// Command benchmark measures the speed and memory targets of docs/performance.md, through the built program. Run it
// from the root of the module, on a quiet machine:
//
//	go run ./internal/tools/benchmark [-data-dir FOLDER] [-only table5,general,genes,fish,tall,wide] [-runs 3]
//
// It prints a Markdown table, and exits 1 if a target is missed. It compares with R only where R and the CrossScreening
// package are already present, and installs nothing.
package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
)

// A bench holds what the jobs share.
type bench struct {
	program, scratch, dataDir string
	runs                      int
	generalReplicates         int
	out                       io.Writer
	missed                    int
}

type job struct {
	name string
	run  func(*bench) error
}

var jobs = []job{
	{"table5", (*bench).table5},
	{"general", (*bench).general},
	{"genes", (*bench).genes},
	{"fish", (*bench).fish},
	{"tall", func(b *bench) error { return b.scaling(shape{132786, 100}, shape{13279, 100}) }},
	{"wide", func(b *bench) error { return b.scaling(shape{500, 20000}, shape{500, 2000}) }},
}

func main() {
	b := &bench{out: os.Stdout}
	flag.StringVar(&b.dataDir, "data-dir", os.Getenv("REPORT_DATA_DIR"), "the `folder` with the gene and fish data")
	flag.StringVar(&b.program, "program", "", "measure this `binary`, and not a fresh build")
	flag.IntVar(&b.runs, "runs", 3, "take the best of this many runs")
	flag.IntVar(&b.generalReplicates, "general-replicates", 1000, "the replicates of the general path, whose target is a time for each value")
	only := flag.String("only", "", "the `jobs` to run, with commas between (default all)")
	flag.Parse()
	if err := b.runAll(*only); err != nil {
		fmt.Fprintln(os.Stderr, "benchmark:", err)
		os.Exit(2)
	}
	if b.missed > 0 {
		os.Exit(1)
	}
}

func (b *bench) runAll(only string) (err error) {
	chosen, err := choose(only)
	if err != nil {
		return err
	}
	if b.runs < 1 || b.generalReplicates < 1 {
		return errors.New("-runs and -general-replicates must be at least 1")
	}
	if b.scratch, err = os.MkdirTemp("", "benchmark"); err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(b.scratch)) }()
	if b.program == "" {
		b.program = filepath.Join(b.scratch, "report.exe")
		build := exec.Command("go", "build", "-o", b.program, "./cmd/report")
		build.Env = append(os.Environ(), "CGO_ENABLED=0")
		if _, _, err := execute(build); err != nil {
			return err
		}
	}
	fmt.Fprintf(b.out, "%s, %s/%s, %d cores, best of %d\n\n", runtime.Version(), runtime.GOOS, runtime.GOARCH, runtime.NumCPU(), b.runs)
	fmt.Fprintln(b.out, "| job | measured | target | holds |\n|---|---|---|---|")
	for _, j := range chosen {
		if err := j.run(b); err != nil {
			return fmt.Errorf("%s: %w", j.name, err)
		}
	}
	return nil
}

func choose(only string) ([]job, error) {
	if only == "" {
		return jobs, nil
	}
	var chosen []job
	for name := range strings.SplitSeq(only, ",") {
		i := slices.IndexFunc(jobs, func(j job) bool { return j.name == name })
		if i < 0 {
			return nil, fmt.Errorf("there is no job %q; use table5, general, genes, fish, tall or wide", name)
		}
		chosen = append(chosen, jobs[i])
	}
	return chosen, nil
}

// judge prints a row whose target was measured.
func (b *bench) judge(job, measured, target string, holds bool) {
	verdict := "yes"
	if !holds {
		verdict = "**no**"
		b.missed++
	}
	b.row(job, measured, target, verdict)
}

// skip prints a row whose target could not be measured.
func (b *bench) skip(job, measured, target, reason string) {
	b.row(job, measured, target, "not measured: "+reason)
}

func (b *bench) row(cells ...string) { fmt.Fprintf(b.out, "| %s |\n", strings.Join(cells, " | ")) }
