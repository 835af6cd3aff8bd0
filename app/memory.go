package app

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"time"
)

// collectSooner lets garbage grow to half of what is in use, where Go allows as much again. Most of the heap is
// pixels and samples, which cost the collector nothing to look through. The start is spared the extra rounds.
func collectSooner() {
	const start = 2 * time.Second
	if os.Getenv("GOGC") == "" {
		time.AfterFunc(start, paceCollector)
	}
}

// paceCollector runs after each round. A small heap may grow to a fixed size, as it would else be collected
// during every edit, on the cores that paint it.
func paceCollector() {
	const percent, leastGoal, leastLive = 50, 64 << 20, 16 << 20
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(live)
	debug.SetGCPercent(max(percent, int(100*leastGoal/max(live[0].Value.Uint64(), leastLive))-100))
	runtime.AddCleanup(new(*byte), func(struct{}) { paceCollector() }, struct{}{})
}
