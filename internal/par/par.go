// Package par spreads numbered tasks over goroutines.
package par

import "sync/atomic"

// MaxThreads keeps a mistyped count from allocating a worker for each.
const MaxThreads = 1024

// For runs task(worker, i) for each i below n on up to threads goroutines, of
// which the caller's is worker 0, and waits for all of them. Tasks start in order, so one may [Await] an earlier one.
func For(threads, n int, task func(worker, i int)) {
	if threads <= 1 || n <= 1 {
		for i := range n {
			task(0, i)
		}
		return
	}
	j := &job{task: task, count: int64(n), done: make(chan struct{})}
	for worker := 1; worker < min(threads, n); worker++ {
		hire(post{j, worker})
	}
	j.finish()
}

// Ranges cuts 0 to n into consecutive ranges of the given size, and runs
// task(lo, hi) for each as [For] does.
func Ranges(threads, n, size int, task func(lo, hi int)) {
	For(threads, (n+size-1)/size, func(_, i int) { task(i*size, min(n, (i+1)*size)) })
}

// Do runs some tasks as [For] does.
func Do(threads int, tasks ...func()) {
	For(threads, len(tasks), func(_, i int) { tasks[i]() })
}

// Beside runs one task on the caller's goroutine, and another meanwhile or, with one thread, afterwards.
func Beside(threads int, own, other func()) {
	if threads <= 1 {
		own()
		other()
		return
	}
	j := &job{task: func(_, _ int) { other() }, count: 1, done: make(chan struct{})}
	hire(post{j, 1})
	own()
	j.finish()
}

// A job is one call of For.
type job struct {
	task              func(worker, i int)
	count             int64
	started, finished atomic.Int64
	done              chan struct{}
}

// finish takes the tasks that are left, and waits for the others.
func (j *job) finish() {
	j.drain(0)
	linger(func() bool { return j.finished.Load() == j.count })
	<-j.done
}

func (j *job) drain(worker int) {
	var own int64
	for i := j.started.Add(1) - 1; i < j.count; i = j.started.Add(1) - 1 {
		j.task(worker, int(i))
		own++
	}
	if own > 0 && j.finished.Add(own) == j.count {
		close(j.done)
	}
}
