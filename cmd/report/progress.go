package main

import (
	"io"
	"os"
	"time"

	"github.com/vbauerster/mpb/v8"
	"github.com/vbauerster/mpb/v8/decor"
	"golang.org/x/term"

	"crossreport/internal/problem"
)

// A progress shows one task at a time on a terminal, and is silent anywhere else.
type progress struct {
	terminal  io.Writer // nil in a pipe
	task      string
	container *mpb.Progress
	bar       *mpb.Bar
}

func newProgress(w io.Writer) *progress {
	if file, ok := w.(*os.File); ok && term.IsTerminal(int(file.Fd())) {
		return &progress{terminal: w}
	}
	return &progress{}
}

// update moves the task's bar, and removes it once done reaches total. A total under 0 is not yet known.
func (p *progress) update(task string, done, total int64) {
	if p.terminal == nil {
		return
	}
	if task != p.task || done == total {
		p.clear()
	}
	if done == total {
		return
	}
	if p.bar == nil {
		p.start(task, done, total)
	}
	p.bar.SetCurrent(done)
}

func (p *progress) start(task string, first, total int64) {
	began := time.Now()
	status := decor.Any(func(s decor.Statistics) string {
		if total < 0 {
			return " "
		}
		return " " + timeLeft(time.Since(began), s.Current-first, total-s.Current)
	})
	p.task, p.container = task, mpb.New(mpb.WithOutput(p.terminal), mpb.WithWidth(40))
	p.bar = p.container.AddBar(max(total, 0), mpb.BarRemoveOnComplete(),
		mpb.PrependDecorators(decor.Name(problem.Printable(task)+" ")), mpb.AppendDecorators(decor.Percentage(), status))
}

func timeLeft(elapsed time.Duration, done, remaining int64) string {
	if done <= 0 {
		return ""
	}
	left := time.Duration(float64(elapsed) * float64(remaining) / float64(done))
	return left.Round(time.Second).String() + " left"
}

func (p *progress) clear() {
	if p.bar != nil {
		p.bar.Abort(true)
		p.container.Wait()
	}
	p.task, p.container, p.bar = "", nil, nil
}
