package main

import (
	"embed"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
)

//go:embed r
var scripts embed.FS

// lacksR returns what is missing for a comparison with R, or "" if nothing is.
func lacksR(packages ...string) string {
	if _, err := exec.LookPath("Rscript"); err != nil {
		return "R is not installed"
	}
	for _, name := range packages {
		if exec.Command("Rscript", "-e", fmt.Sprintf("loadNamespace(%q)", name)).Run() != nil {
			return "the R package " + name + " is not installed"
		}
	}
	return ""
}

func (b *bench) unpack(name string) (string, error) {
	script, err := scripts.ReadFile("r/" + name)
	if err != nil {
		return "", err
	}
	path := filepath.Join(b.scratch, name)
	return path, os.WriteFile(path, script, 0o600)
}

// timeInR runs a script that prints the CPU seconds of its own work, which leaves out the start of R.
func (b *bench) timeInR(name string, arguments ...string) (float64, error) {
	path, err := b.unpack(name)
	if err != nil {
		return 0, err
	}
	used, err := b.best(func() (usage, error) {
		_, output, err := execute(exec.Command("Rscript", append([]string{path}, arguments...)...))
		if err != nil {
			return usage{}, err
		}
		seconds, err := strconv.ParseFloat(strings.TrimSpace(output), 64)
		return usage{cpu: seconds}, err
	})
	return used.cpu, err
}

// renderInR measures the whole command that renders an R Markdown file.
func (b *bench) renderInR(name string) (usage, error) {
	path, err := b.unpack(name)
	if err != nil {
		return usage{}, err
	}
	return b.best(func() (usage, error) {
		used, _, err := execute(exec.Command("Rscript", "-e", "rmarkdown::render(commandArgs(TRUE), quiet = TRUE)", path))
		return used, err
	})
}
