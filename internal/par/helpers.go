package par

import (
	"runtime"
	"sync/atomic"
	"time"
)

// Waking a thread takes longer than many a job, such as a step of a small dual. So a helper
// stays awake for a moment after its job, in case another follows.

// lingerFor is some times what it takes to wake a thread in a virtual machine.
const lingerFor = 200 * time.Microsecond

// A post is a helper's part in a job.
type post struct {
	job    *job
	worker int
}

var (
	idle  atomic.Int64 // the helpers that linger, less the posts on their way to them
	posts = make(chan post, MaxThreads)
)

func hire(p post) {
	if claimIdle() {
		posts <- p
	} else {
		go help(p)
	}
}

func claimIdle() bool {
	for count := idle.Load(); count > 0; count = idle.Load() {
		if idle.CompareAndSwap(count, count-1) {
			return true
		}
	}
	return false
}

func help(p post) {
	isHired := func() bool {
		select {
		case p = <-posts:
			return true
		default:
			return false
		}
	}
	for {
		p.job.drain(p.worker)
		idle.Add(1)
		switch {
		case linger(isHired):
		case claimIdle():
			return
		default:
			p = <-posts // which has just been promised
		}
	}
}

// linger reports whether something happens soon. Other goroutines may run meanwhile.
func linger(hasHappened func() bool) bool {
	for start := time.Now(); !hasHappened(); runtime.Gosched() {
		if time.Since(start) > lingerFor {
			return false
		}
	}
	return true
}

// Await returns once a task that is under way has made something happen.
func Await(hasHappened func() bool) {
	for !hasHappened() && !linger(hasHappened) {
		time.Sleep(lingerFor)
	}
}
