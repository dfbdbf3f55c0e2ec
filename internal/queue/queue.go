// Package queue is the priority queue of the shortest-path searches.
package queue

import "math/bits"

// Item is a value with the key by which it is ordered.
type Item struct {
	Key   int64
	Value int32
}

// Monotone is a radix heap: keys are not negative, and none may be pushed that
// is less than the last one popped. Its zero value is empty.
type Monotone struct {
	last    int64
	filled  uint64     // the buckets that hold something
	buckets [64][]Item // by the highest bit in which a key differs from last
}

// Reset empties q and keeps its memory.
func (q *Monotone) Reset() {
	for ; q.filled != 0; q.filled &= q.filled - 1 {
		i := bits.TrailingZeros64(q.filled) & 63
		q.buckets[i] = q.buckets[i][:0]
	}
	q.last = 0
}

// Empty reports whether there is nothing to pop.
func (q *Monotone) Empty() bool { return q.filled == 0 }

// Push adds an item.
func (q *Monotone) Push(key int64, value int32) {
	i := bits.Len64(uint64(key^q.last)) & 63
	if cap(q.buckets[i]) == 0 {
		q.buckets[i] = make([]Item, 0, 64)
	}
	q.buckets[i] = append(q.buckets[i], Item{key, value})
	q.filled |= 1 << i
}

// Pop removes an item with the least key.
func (q *Monotone) Pop() (key int64, value int32) {
	i := bits.TrailingZeros64(q.filled) & 63
	items := q.buckets[i]
	if i > 0 && len(items) > 1 {
		q.last = items[0].Key
		for _, item := range items[1:] {
			q.last = min(q.last, item.Key)
		}
		q.buckets[i], q.filled = items[:0], q.filled&^(1<<i)
		for _, item := range items {
			q.Push(item.Key, item.Value)
		}
		i, items = 0, q.buckets[0]
	}
	top := items[len(items)-1]
	q.buckets[i], q.last = items[:len(items)-1], top.Key
	if len(items) == 1 {
		q.filled &^= 1 << i
	}
	return top.Key, top.Value
}
