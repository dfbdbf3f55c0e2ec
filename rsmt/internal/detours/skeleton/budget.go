package skeleton

import (
	"cmp"
	"sync/atomic"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/rsmt/internal/run"
)

const (
	// Work counted for a look at a site, and for a link or a component that is kept for now.
	lookWork, sightingWork = 2, 600
	// Bytes counted for a site, and for a link or component.
	siteBytes, sightingBytes = 1500, 250
	// reportFrom is the work that a thread does before it tells the others.
	reportFrom = 100_000
	// parallelFrom is the number of sites that repays waking other threads.
	parallelFrom = 100
)

func threads(r *run.Run, sites int) int {
	if sites < parallelFrom {
		return 1
	}
	return r.Threads
}

// A budget is shared by the threads. Whether it is exceeded in the end does not depend on their order.
type budget struct {
	run         *run.Run
	mostWork    int64
	work, bytes atomic.Int64
}

// take moves a thread's work to the budget if it is much, and reports whether to go on.
func (b *budget) take(work *int64) bool {
	if *work < reportFrom {
		return true
	}
	if b.err() != nil {
		return false
	}
	b.work.Add(*work)
	*work = 0
	return true
}

// store counts the memory of some links or components, and returns their work.
func (b *budget) store(count int) (work int64) {
	b.bytes.Add(sightingBytes * int64(count))
	return sightingWork * int64(count)
}

func (b *budget) err() error {
	switch {
	case b.work.Load() > b.mostWork:
		return cmp.Or(b.run.Context.Err(), core.ErrWork)
	case !b.run.Fits(b.bytes.Load()):
		return core.ErrMemory
	}
	return b.run.Context.Err()
}

// close passes the work on to the run.
func (b *budget) close() { b.run.Spend(min(b.work.Load(), b.mostWork)) }
