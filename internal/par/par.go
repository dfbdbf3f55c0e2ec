// Package par spreads numbered tasks over goroutines.
package par

import (
	"sync"
	"sync/atomic"
)

// For runs task(worker, i) for each i below n on up to threads goroutines, of
// which the caller's is worker 0, and waits for all of them.
func For(threads, n int, task func(worker, i int)) {
	if threads <= 1 || n <= 1 {
		for i := range n {
			task(0, i)
		}
		return
	}
	var next atomic.Int64
	drain := func(worker int) {
		for i := int(next.Add(1)) - 1; i < n; i = int(next.Add(1)) - 1 {
			task(worker, i)
		}
	}
	var wg sync.WaitGroup
	for worker := 1; worker < min(threads, n); worker++ {
		wg.Go(func() { drain(worker) })
	}
	drain(0)
	wg.Wait()
}

// Ranges cuts 0 to n into consecutive ranges of the given size, and runs
// task(lo, hi) for each as [For] does.
func Ranges(threads, n, size int, task func(lo, hi int)) {
	For(threads, (n+size-1)/size, func(_, i int) { task(i*size, min(n, (i+1)*size)) })
}

// MaxThreads keeps a mistyped count from allocating a worker for each.
const MaxThreads = 1024
