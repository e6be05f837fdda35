// Command report turns a study manifest into tables, figures and a finished report.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"

	"crossreport/internal/problem"
)

// Exit statuses.
const (
	exitDone        = 0
	exitDiffers     = 1
	exitBadInput    = 2
	exitInterrupted = 130
)

// errDiffers ends a command that has said how the results differ.
var errDiffers = errors.New("results differ")

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // a second Ctrl-C kills at once
	os.Exit(withLeanHeap(func() int { return run(ctx, os.Args[1:], os.Stdout, os.Stderr) }))
}

func run(ctx context.Context, args []string, stdout, stderr io.Writer) int {
	root := newRootCommand()
	root.SetArgs(args)
	root.SetOut(stdout)
	root.SetErr(stderr)
	err := root.ExecuteContext(ctx)
	switch {
	case err == nil:
		return exitDone
	case errors.Is(err, errDiffers):
		return exitDiffers
	case ctx.Err() != nil:
		say(stderr, "Interrupted. Earlier output is as it was.")
		return exitInterrupted
	}
	say(stderr, "%v", err)
	return exitBadInput
}

// say prints a line, in which text from a file cannot drive the terminal.
func say(w io.Writer, format string, args ...any) {
	_, _ = fmt.Fprintln(w, problem.Printable(fmt.Sprintf(format, args...)))
}
