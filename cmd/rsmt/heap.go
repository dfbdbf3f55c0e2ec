package main

import (
	"math"
	"runtime"
	"sync/atomic"
	"time"
)

// ballast is never touched, and so never resident. Without it, the collector
// would run, and hand pages back to the system, every few small instances.
var ballast atomic.Pointer[[]byte]

// tuneAfter is how long a run must last to repay tuning.
const tuneAfter = 10 * time.Millisecond

// tuneHeap spares a run most of the page faults of a young heap, which are a
// fifth of the time of small problems.
func tuneHeap(limit int64) {
	// Both allocations start a collection, which a run of a few milliseconds is better without.
	time.AfterFunc(tuneAfter, func() {
		ballast.Store(new(make([]byte, min(limit/64, 16<<20))))
		// The advice outlives the slice, whose addresses the heap hands out next.
		if adviseHugePages(int(min(limit/4, math.MaxInt32/2))) {
			runtime.GC()
		}
	})
}
