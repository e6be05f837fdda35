package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestTable5HasItsNumberOfValues(t *testing.T) {
	if manifest, values := table5Manifest(10000, 0); values != 1.005e10 || strings.Count(manifest, "hypotheses") != 12 {
		t.Errorf("%g values in\n%s", values, manifest)
	}
}

func TestMadeUpDataHaveTheirShape(t *testing.T) {
	path := filepath.Join(t.TempDir(), "y.csv")
	if err := writeDifferences(path, shape{pairs: 5, outcomes: 3}); err != nil {
		t.Fatal(err)
	}
	content, err := os.ReadFile(path)
	if text := string(content); err != nil || !strings.HasPrefix(text, "y1,y2,y3\n") || strings.Count(text, "\n") != 6 || strings.Count(text, ",") != 12 {
		t.Errorf("got %q, %v", text, err)
	}
}

func TestWhatIsAbsentIsSaidAndNeverCountsAsHolding(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	if reason := lacksR("CrossScreening"); reason != "R is not installed" {
		t.Errorf("without R: got %q", reason)
	}
	var out strings.Builder
	b := &bench{program: "unused", dataDir: t.TempDir(), runs: 1, generalReplicates: 1, out: &out}
	if err := b.runAll("genes,fish"); err != nil || strings.Count(out.String(), "not measured") != 2 || strings.Contains(out.String(), "yes") {
		t.Errorf("got %v and\n%s", err, &out)
	}
	if err := b.runAll("genes,fsih"); err == nil {
		t.Error("an unknown job was accepted")
	}
}
