package main

import (
	"bufio"
	"context"
	"io"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
)

// serving runs report serve until the test ends, and returns the address that it announces.
func serving(t *testing.T, study string) string {
	t.Helper()
	ctx, interrupt := context.WithCancel(context.Background())
	messages, stderr := io.Pipe()
	status := make(chan int, 1)
	go func() {
		status <- run(ctx, []string{"serve", study, "--port", "0", "--no-cache"}, io.Discard, stderr)
		_ = stderr.Close()
	}()
	t.Cleanup(func() {
		if interrupt(); <-status != exitDone {
			t.Error("Ctrl-C is the way to stop the server, and should not count as a failure")
		}
	})
	first, _ := bufio.NewReader(messages).ReadString('\n')
	go func() { _, _ = io.Copy(io.Discard, messages) }()
	address := regexp.MustCompile(`http://127\.0\.0\.1:\d+/`).FindString(first)
	if address == "" {
		t.Fatalf("no address is announced: %s", first)
	}
	return address
}

func checkLiveReload(b *tab) {
	const manifest = "version: 1\ntitle: First\ngamma: [1]\ndata: {file: pairs.csv, layout: differences}\nanalyses: [{id: bounds, kind: sensitivity}]\n"
	folder := b.t.TempDir()
	save := func(name, text string) { saveByRename(b.t, filepath.Join(folder, name), text) }
	shows := func(selector, text string) {
		b.await("document.readyState === 'complete' && document.querySelector('" + selector + "')?.textContent.includes('" + text + "')")
	}
	save("study.yaml", manifest)
	save("pairs.csv", "lead\n1\n2\n-1\n4\n")
	b.do(chromedp.Navigate(serving(b.t, folder)))
	shows("h1", "First")
	save("pairs.csv", "mercury\n1\n2\n-1\n4\n")
	shows("main", "mercury")
	save("study.yaml", manifest+"template: text.md\n")
	shows("[role=alert]", "study.yaml:6")
	shows("main", "mercury")
	long := strings.Repeat("A paragraph.\n\n", 100)
	save("text.md", long+"First draft.\n")
	shows("main", "First draft.")
	evaluate[chromedp.Void](b, `scrollTo(0, 900)`)
	save("text.md", long+"Second draft.\n")
	shows("main", "Second draft.")
	b.await(`scrollY > 0`)
	b.promise(map[string]string{"the reader keeps their place": `Math.abs(scrollY - 900) < 2`, "the error is gone": `!all("[role=alert]").length`})
	if _, messages := b.recorded(); len(messages) > 0 {
		b.t.Errorf("the console says %q", messages)
	}
}
