package app

import (
	"os"
	"runtime/debug"
	"time"
)

// collectSooner lets garbage grow to half of what is in use, where Go allows as much again. Most of the heap is
// pixels and samples, which cost the collector nothing to look through. The start is spared the extra rounds.
func collectSooner() {
	const percent, start = 50, 2 * time.Second
	if os.Getenv("GOGC") == "" {
		time.AfterFunc(start, func() { debug.SetGCPercent(percent) })
	}
}
