package preview

import (
	"context"
	"slices"
	"sync"
)

const loaderWorkers = 2

// loader runs jobs in order on a few goroutines, which exist only while there is work.
type loader struct {
	mu      sync.Mutex
	waiting []loaderJob
	workers int
}

type loaderJob struct {
	ctx context.Context
	run func()
}

// add queues run, which is skipped if ctx is cancelled before its turn.
func (l *loader) add(ctx context.Context, run func()) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.dropCancelled()
	l.waiting = append(l.waiting, loaderJob{ctx, run})
	if l.workers < loaderWorkers {
		l.workers++
		go func() {
			for run := l.next(); run != nil; run = l.next() {
				run()
			}
		}()
	}
}

// next gives a worker its next job, or nil to retire it.
func (l *loader) next() func() {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.dropCancelled(); len(l.waiting) == 0 {
		l.workers--
		return nil
	}
	run := l.waiting[0].run
	l.waiting = slices.Delete(l.waiting, 0, 1)
	return run
}

func (l *loader) dropCancelled() {
	l.waiting = slices.DeleteFunc(l.waiting, func(job loaderJob) bool { return job.ctx.Err() != nil })
}
