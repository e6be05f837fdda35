package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// A workspace is a folder in which a test runs programs. It has its own cache, so that such tests can run at once.
type workspace struct {
	*testing.T
	dir string
}

func (w workspace) check(err error) {
	w.Helper()
	if err != nil {
		w.Fatal(err)
	}
}

func (w workspace) write(name, text string) {
	w.check(os.WriteFile(filepath.Join(w.dir, name), []byte(text), 0o666))
}

// command runs a program in the folder. TestMain has put report on the PATH.
func (w workspace) command(program string, args ...string) *exec.Cmd {
	cmd := exec.Command(program, args...)
	cmd.Dir = w.dir
	cmd.Env = append(cmd.Environ(), "REPORT_CACHE_DIR="+filepath.Join(w.dir, "cache"), "GORACE=atexit_sleep_ms=0")
	return cmd
}

func (w workspace) run(program string, args ...string) string {
	w.Helper()
	output, err := w.command(program, args...).CombinedOutput()
	if err != nil {
		w.Fatalf("%s %q: %v\n%s", program, args, err, output)
	}
	return strings.TrimSpace(string(output))
}
