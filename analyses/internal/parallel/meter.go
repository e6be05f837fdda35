package parallel

import "sync"

// A Meter adds up the work that goroutines have done, and reports it one call at a time.
type Meter struct {
	// Report may be nil.
	Report func(done, total int64)
	Total  int64

	lock sync.Mutex
	done int64
}

// Add reports that more work is done.
func (m *Meter) Add(work int64) {
	if m.Report == nil {
		return
	}
	m.lock.Lock()
	defer m.lock.Unlock()
	m.done += work
	m.Report(m.done, m.Total)
}
