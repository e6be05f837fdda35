package main

import (
	"io"
	"os"
	"sync/atomic"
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
	began     time.Time
	first     int64                     // what was done when the bar began, which may have come from the cache
	end       atomic.Pointer[time.Time] // the estimate, which the bar reads from another goroutine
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
	// Blocks end in bunches, one for each core, so a rate is worth little until a second has passed.
	if elapsed := time.Since(p.began); elapsed > time.Second && done > p.first && total > 0 {
		end := time.Now().Add(time.Duration(float64(elapsed) * float64(total-done) / float64(done-p.first)))
		p.end.Store(&end)
	}
}

func (p *progress) start(task string, first, total int64) {
	p.task, p.began, p.first = task, time.Now(), first
	p.end.Store(nil)
	timeLeft := decor.Any(func(decor.Statistics) string {
		if end := p.end.Load(); end != nil {
			return " " + max(time.Until(*end), time.Second).Round(time.Second).String() + " left"
		}
		return ""
	})
	p.container = mpb.New(mpb.WithOutput(p.terminal), mpb.WithWidth(40))
	p.bar = p.container.AddBar(max(total, 0), mpb.BarRemoveOnComplete(),
		mpb.PrependDecorators(decor.Name(problem.Printable(task)+" ")), mpb.AppendDecorators(decor.Percentage(), timeLeft))
}

func (p *progress) clear() {
	if p.bar != nil {
		p.bar.Abort(true)
		p.container.Wait()
	}
	p.task, p.container, p.bar = "", nil, nil
}
