package queue

// Heap is a binary heap, for keys that may also fall. They are not negative. Its zero value is empty.
type Heap[T any] struct{ entries []entry[T] }

type entry[T any] struct {
	key   int64
	value T
}

// firstCapacity spares a young heap its first few copies.
const firstCapacity = 128

// Empty reports whether there is nothing to pop.
func (h *Heap[T]) Empty() bool { return len(h.entries) == 0 }

// Len returns the number of items.
func (h *Heap[T]) Len() int { return len(h.entries) }

// Reset empties h and keeps its memory.
func (h *Heap[T]) Reset() { h.entries = h.entries[:0] }

// Least returns the key that Pop would.
func (h *Heap[T]) Least() int64 { return h.entries[0].key }

// Push adds an item.
func (h *Heap[T]) Push(key int64, value T) {
	if h.entries == nil {
		h.entries = make([]entry[T], 0, firstCapacity)
	}
	h.entries = append(h.entries, entry[T]{})
	h.rise(len(h.entries)-1, entry[T]{key, value})
}

func (h *Heap[T]) rise(i int, e entry[T]) {
	entries := h.entries
	for ; i > 0 && entries[(i-1)/2].key > e.key; i = (i - 1) / 2 {
		entries[i] = entries[(i-1)/2]
	}
	entries[i] = e
}

// Pop removes an item with the least key.
func (h *Heap[T]) Pop() (key int64, value T) {
	entries, last := h.entries, len(h.entries)-1
	top, hole := entries[0], 0
	// Sinking the hole to the bottom needs no unpredictable branch.
	for child := 1; child < last; hole, child = child, 2*child+1 {
		child += int(uint64(entries[child+1].key-entries[child].key) >> 63)
		entries[hole] = entries[child]
	}
	if hole != last {
		h.rise(hole, entries[last])
	}
	h.entries = entries[:last]
	return top.key, top.value
}
