// Package batch solves a stream of problems in parallel, in order, in bounded memory.
package batch

import (
	"context"
	"iter"
	"runtime"
	"sync"

	"github.com/steiner/steiner/internal/par"
)

const (
	// maxChunk is the number of small problems that travel together.
	maxChunk = 64
	// maxAhead is the number of chunks that may wait for an earlier one to finish.
	maxAhead = 128
	// aheadWeight is how many points count as one chunk towards maxAhead.
	aheadWeight = 4096
)

// Small reports whether so many points are solved so quickly, and in so little
// memory, that one such problem for each core is better than all cores for one.
func Small(points, dim int) bool {
	return points <= [...]int{1 << 10, 1 << 10, 100, 20, 16, 13, 10}[min(dim, 6)]
}

// A Plan says how to solve problems P for results R.
type Plan[P, R any] struct {
	Threads int
	// Size returns a problem's number of points, and whether it is small.
	Size func(P) (points int, small bool)
	// Solve must be safe for concurrent use.
	Solve func(ctx context.Context, problem P, threads int) R
}

type chunk[P, R any] struct {
	problems []P
	results  []R
	weight   int
	done     chan struct{}
}

// Run yields the result of each problem read before ctx ends. Small problems take one thread each.
// Large ones take turns, and use all threads and all the memory allowed, while
// the small ones behind them go on. If the caller stops early, Run cancels the
// problems in hand, and returns once they are done and the source has yielded.
func (p Plan[P, R]) Run(ctx context.Context, source iter.Seq[P]) iter.Seq[R] {
	if p.Threads <= 0 {
		p.Threads = runtime.GOMAXPROCS(0)
	}
	p.Threads = min(p.Threads, par.MaxThreads)
	return func(yield func(R) bool) {
		ctx, abort := context.WithCancel(ctx)
		defer abort()
		problems := func(yield func(P) bool) {
			source(func(problem P) bool { return yield(problem) && ctx.Err() == nil })
		}
		if p.Threads == 1 {
			problems(func(problem P) bool { return yield(p.Solve(ctx, problem, 1)) })
			return
		}
		q := queues[P, R]{
			ordered: make(chan *chunk[P, R], maxAhead), small: make(chan *chunk[P, R], maxAhead), large: make(chan *chunk[P, R], maxAhead),
			room: make(chan struct{}, maxAhead), stop: make(chan struct{}),
		}
		var wg sync.WaitGroup
		defer wg.Wait()
		defer abort()
		defer close(q.stop)
		wg.Go(func() { p.feed(problems, &q) })
		wg.Go(func() { p.work(ctx, q.large, p.Threads, q.stop) })
		for range p.Threads {
			wg.Go(func() { p.work(ctx, q.small, 1, q.stop) })
		}
		for c := range q.ordered {
			<-c.done
			for _, result := range c.results {
				if !yield(result) {
					return
				}
			}
			for range c.weight {
				<-q.room
			}
		}
	}
}

type queues[P, R any] struct {
	ordered, small, large chan *chunk[P, R]
	room                  chan struct{} // holds a token for each unit of weight under way
	stop                  chan struct{}
}

// send passes a chunk on once there is room, and reports whether the batch goes on.
func (q *queues[P, R]) send(problems []P, small bool, weight int) bool {
	if len(problems) == 0 {
		return true
	}
	for range weight {
		select {
		case q.room <- struct{}{}:
		case <-q.stop:
			return false
		}
	}
	c := &chunk[P, R]{problems: problems, weight: weight, done: make(chan struct{})}
	q.ordered <- c
	if small {
		q.small <- c
	} else {
		q.large <- c
	}
	return !closed(q.stop)
}

func closed(c chan struct{}) bool {
	select {
	case <-c:
		return true
	default:
		return false
	}
}

func (p Plan[P, R]) feed(problems iter.Seq[P], q *queues[P, R]) {
	defer close(q.ordered)
	defer close(q.small)
	defer close(q.large)
	var waiting []P
	sent := 0 // chunks start small, so that a short batch is spread over the threads too
	for problem := range problems {
		points, small := p.Size(problem)
		if small {
			waiting = append(waiting, problem)
			if len(waiting) <= min(sent/p.Threads, maxChunk-1) {
				continue
			}
		}
		if !q.send(waiting, true, 1) || !small && !q.send([]P{problem}, false, min(1+points/aheadWeight, maxAhead/2)) {
			return
		}
		waiting, sent = make([]P, 0, len(waiting)), sent+1
	}
	q.send(waiting, true, 1)
}

func (p Plan[P, R]) work(ctx context.Context, chunks chan *chunk[P, R], threads int, stop chan struct{}) {
	for c := range chunks {
		c.results = make([]R, len(c.problems))
		for i, problem := range c.problems {
			if !closed(stop) {
				c.results[i] = p.Solve(ctx, problem, threads)
			}
		}
		close(c.done)
	}
}
