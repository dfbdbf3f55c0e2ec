package dualascent

import (
	"github.com/steiner/steiner/internal/aligned"
	"github.com/steiner/steiner/internal/queue"
)

// A Front is the state of one shortest-path search, reusable at a cost that depends only on how far the search got.
type Front[C Cost] struct {
	// Distance goes by vertex, and is Far for those that have not been Reached.
	Distance []C
	Reached  []int32
	Far      C
	queue    queue.Monotone
}

// NewFront is for so many vertices. far stands for a distance that is too great to matter; twice it must fit.
func NewFront[C Cost](order int, far C) *Front[C] {
	f := &Front[C]{Distance: aligned.Make[C](order), Reached: aligned.Make[int32](order)[:0], Far: far}
	for v := range f.Distance {
		f.Distance[v] = far
	}
	return f
}

// Reset starts a new search.
func (f *Front[C]) Reset() {
	for _, v := range f.Reached {
		f.Distance[v] = f.Far
	}
	f.Reached = f.Reached[:0]
	f.queue.Reset()
}

// Offer notes a way to v, and reports whether it is the shortest so far.
func (f *Front[C]) Offer(v int32, distance C) bool {
	if distance >= f.Distance[v] {
		return false
	}
	f.lower(v, distance)
	return true
}

func (f *Front[C]) lower(v int32, distance C) {
	if f.Distance[v] == f.Far {
		f.Reached = append(f.Reached, v)
	}
	f.Distance[v] = distance
	f.queue.Push(int64(distance), v)
}

// Next settles the nearest vertex, or returns -1.
func (f *Front[C]) Next() (v int32, distance C) {
	for !f.queue.Empty() {
		if key, v := f.queue.Pop(); C(key) == f.Distance[v] {
			return v, C(key)
		}
	}
	return -1, f.Far
}
