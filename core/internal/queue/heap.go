package queue

// Heap is a binary heap, for keys that may also fall. Its zero value is empty.
type Heap struct{ items []Item }

// Empty reports whether there is nothing to pop.
func (h *Heap) Empty() bool { return len(h.items) == 0 }

// Push adds an item.
func (h *Heap) Push(key int64, value int32) {
	if h.items == nil {
		h.items = make([]Item, 0, 256)
	}
	h.items = append(h.items, Item{})
	h.rise(len(h.items)-1, Item{key, value})
}

func (h *Heap) rise(i int, item Item) {
	items := h.items
	for ; i > 0 && items[(i-1)/2].Key > item.Key; i = (i - 1) / 2 {
		items[i] = items[(i-1)/2]
	}
	items[i] = item
}

// Pop removes an item with the least key.
func (h *Heap) Pop() (key int64, value int32) {
	items, last := h.items, len(h.items)-1
	top, hole := items[0], 0
	// Sinking the hole to the bottom needs no unpredictable branch.
	for child := 1; child < last; hole, child = child, 2*child+1 {
		child += int(uint64(items[child+1].Key-items[child].Key) >> 63)
		items[hole] = items[child]
	}
	if hole != last {
		h.rise(hole, items[last])
	}
	h.items = items[:last]
	return top.Key, top.Value
}
