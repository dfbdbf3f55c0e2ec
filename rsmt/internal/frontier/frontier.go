// Package frontier is a priority queue for the heuristics' path searches.
package frontier

import "github.com/steiner/steiner/core"

// Queue is a 4-ary heap. Its zero value is empty.
type Queue[T comparable] struct{ entries []entry[T] }

type entry[T comparable] struct {
	key   core.Length
	value T
}

// Len returns the number of entries.
func (q *Queue[T]) Len() int { return len(q.entries) }

// Push adds an entry.
func (q *Queue[T]) Push(key core.Length, value T) {
	i := len(q.entries)
	q.entries = append(q.entries, entry[T]{})
	for ; i > 0 && q.entries[(i-1)/4].key > key; i = (i - 1) / 4 {
		q.entries[i] = q.entries[(i-1)/4]
	}
	q.entries[i] = entry[T]{key, value}
}

// Pop removes an entry with the least key.
func (q *Queue[T]) Pop() (core.Length, T) {
	n := len(q.entries) - 1
	top, last, i := q.entries[0], q.entries[n], 0
	for 4*i+1 < n {
		least := 4*i + 1
		for child := least + 1; child < min(4*i+5, n); child++ {
			if q.entries[child].key < q.entries[least].key {
				least = child
			}
		}
		if q.entries[least].key >= last.key {
			break
		}
		q.entries[i], i = q.entries[least], least
	}
	q.entries[i] = last
	q.entries = q.entries[:n]
	return top.key, top.value
}
