package run

import (
	"sync"
	"sync/atomic"
)

// MaxThreads keeps a mistyped count from allocating a worker for each.
const MaxThreads = 1024

// Each calls task(worker, i) for each i below n, on the run's threads.
func (r *Run) Each(n int, task func(worker, i int)) {
	var next atomic.Int64
	var group sync.WaitGroup
	for worker := range min(r.Threads, n) {
		group.Go(func() {
			for i := next.Add(1) - 1; i < int64(n); i = next.Add(1) - 1 {
				task(worker, int(i))
			}
		})
	}
	group.Wait()
}
