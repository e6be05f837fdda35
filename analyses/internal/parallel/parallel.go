// Package parallel shares numbered tasks among goroutines.
package parallel

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"
)

// Each runs tasks 0 to count−1 on jobs goroutines, or on all cores if jobs is 0. Every goroutine calls newWorker once,
// for a function that may keep scratch space. The error is that of the earliest task to fail, whatever jobs is.
func Each(ctx context.Context, jobs, count int, newWorker func() func(task int) error) error {
	if jobs <= 0 || jobs > runtime.GOMAXPROCS(0) {
		jobs = runtime.GOMAXPROCS(0)
	}
	var (
		next     atomic.Int64
		group    sync.WaitGroup
		lock     sync.Mutex
		failure  error
		failedAt = count
	)
	for range min(jobs, count) {
		group.Go(func() {
			work := newWorker()
			for ctx.Err() == nil {
				task := int(next.Add(1) - 1)
				if task >= count {
					return
				}
				if err := work(task); err != nil {
					next.Store(int64(count))
					lock.Lock()
					if task < failedAt {
						failure, failedAt = err, task
					}
					lock.Unlock()
				}
			}
		})
	}
	group.Wait()
	if err := ctx.Err(); err != nil {
		return err
	}
	return failure
}
