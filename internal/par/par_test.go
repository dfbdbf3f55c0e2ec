package par

import (
	"runtime"
	"sync/atomic"
	"testing"
	"time"
)

func TestEachTaskRunsOnceAndNoWorkerTwiceAtOnce(t *testing.T) {
	const threads, tasks = 4, 50
	for round := range 300 {
		var runs [tasks]int
		var busy [threads]atomic.Bool
		For(threads, tasks, func(worker, i int) {
			if busy[worker].Swap(true) {
				t.Errorf("worker %d has two tasks", worker)
			}
			var inner atomic.Int64
			For(2, 3, func(_, _ int) { inner.Add(1) })
			runs[i] += int(inner.Load())
			busy[worker].Store(false)
		})
		for i, count := range runs {
			if count != 3 {
				t.Fatalf("round %d: task %d counted %d", round, i, count)
			}
		}
	}
}

func TestATaskMayAwaitAnEarlierOne(t *testing.T) {
	for threads := 1; threads <= 5; threads++ {
		var finished atomic.Int64
		For(threads, 20, func(_, i int) {
			Await(func() bool { return finished.Load() >= int64(i) })
			time.Sleep(time.Duration(i%3) * lingerFor)
			if finished.Add(1) != int64(i)+1 {
				t.Errorf("task %d finished out of turn", i)
			}
		})
	}
}

func TestBesideRunsBothAtOnce(t *testing.T) {
	var hasBegun atomic.Bool
	var hasEnded bool
	Beside(2, func() { Await(hasBegun.Load) }, func() {
		hasBegun.Store(true)
		time.Sleep(2 * lingerFor)
		hasEnded = true
	})
	if !hasEnded {
		t.Error("the other task was not awaited")
	}
}

func TestHelpersLeave(t *testing.T) {
	For(8, 100, func(_, _ int) { runtime.Gosched() })
	const ownGoroutines = 2
	Await(func() bool { return runtime.NumGoroutine() <= ownGoroutines })
	if count := idle.Load(); count != 0 || len(posts) != 0 {
		t.Errorf("%d helpers are counted as idle, and %d posts wait", count, len(posts))
	}
}
