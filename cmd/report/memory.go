package main

import (
	"os"
	"runtime/debug"
)

// tuneCollector spares a small study the garbage collector, and keeps a large one close to the memory that its data
// need. Data are arrays of numbers, which cost a collection next to nothing.
func tuneCollector() {
	if os.Getenv("GOGC") != "" {
		return
	}
	// The ballast is never touched, so it takes no memory. It counts as live, and so puts off the first collection.
	const ballastBytes, growthPercent = 160 << 20, 20
	ballast = make([]byte, ballastBytes)
	debug.SetGCPercent(growthPercent)
}

var ballast []byte
