// Package kdtree answers questions of nearness about points and boxes in any
// dimension, through a k-d tree whose nodes know their bounding boxes.
package kdtree

import (
	"math/bits"
	"sync"

	"github.com/steiner/steiner/hanan"
)

// leafSize is the most items in a leaf.
const leafSize = 8

// parallelFrom is the number of items that repays waking other threads.
const parallelFrom = 10_000

// Tree indexes boxes, of which points are a special case.
type Tree struct {
	dim    int
	items  []int32 // the caller's numbers, in the order of the leaves
	boxes  []int64 // for each item, its low corner and then its high one
	nodes  []node  // a node's first child follows it
	bounds []int64 // for each node, as boxes
}

type node struct {
	first, end int32 // items
	second     int32 // child, or 0 in a leaf
	parent     int32
}

// New indexes n boxes in about n log n time.
func New(n int, box func(i int) hanan.Box) *Tree { return Build(1, n, box) }

// Build is [New] on some threads.
func Build(threads, n int, box func(i int) hanan.Box) *Tree {
	if n == 0 {
		return new(Tree)
	}
	dim := len(box(0).Lo)
	t := &Tree{dim: dim, items: make([]int32, n), boxes: make([]int64, 0, 2*dim*n)}
	for i := range n {
		b := box(i)
		t.items[i], t.boxes = int32(i), append(append(t.boxes, b.Lo...), b.Hi...)
	}
	nodes := nodeCount(int32(n))
	t.nodes, t.bounds = make([]node, nodes), make([]int64, 2*dim*int(nodes))
	t.split(0, node{end: int32(n)}, threads)
	return t
}

// OfPoints indexes points.
func OfPoints(points []hanan.Point) *Tree {
	return New(len(points), func(i int) hanan.Box { return hanan.Box{Lo: points[i], Hi: points[i]} })
}

// LookWork returns the work of a look at one box.
func (t *Tree) LookWork() int64 { return 4 + int64(t.dim) }

// BuildWork returns about the work that building t took.
func (t *Tree) BuildWork() int64 {
	return 3 * t.LookWork() * int64(len(t.items)) * int64(bits.Len(uint(len(t.nodes))))
}

// Extent returns the box around all the items. Do not modify it.
func (t *Tree) Extent() hanan.Box { return hanan.Box{Lo: t.bound(0)[:t.dim], Hi: t.bound(0)[t.dim:]} }

func (t *Tree) box(item int32) []int64 { return t.boxes[int(item)*2*t.dim:][:2*t.dim] }

func (t *Tree) bound(n int32) []int64 { return t.bounds[int(n)*2*t.dim:][:2*t.dim] }

// nodeCount returns the size of the tree on so many items. The nodes of a level differ by at most one item.
func nodeCount(items int32) int32 {
	level := int32(1)
	for items/level > leafSize {
		level *= 2
	}
	if items/level == leafSize {
		return 2*level - 1 + 2*(items%level)
	}
	return 2*level - 1
}

// split makes node n, and those below it.
func (t *Tree) split(n int32, at node, threads int) {
	first, end, bound := at.first, at.end, t.bound(n)
	t.nodes[n] = at
	copy(bound, t.box(first))
	var lastLow [hanan.MaxDim]int64
	copy(lastLow[:], bound[:t.dim])
	for i := first + 1; i < end; i++ {
		b := t.box(i)
		for axis, lo := range b[:t.dim] {
			bound[axis], lastLow[axis] = min(bound[axis], lo), max(lastLow[axis], lo)
			bound[t.dim+axis] = max(bound[t.dim+axis], b[t.dim+axis])
		}
	}
	if end-first <= leafSize {
		return
	}
	widest := 0
	for axis := range t.dim {
		if lastLow[axis]-bound[axis] > lastLow[widest]-bound[widest] {
			widest = axis
		}
	}
	middle := first + (end-first)/2
	t.partition(first, end-1, middle, widest)
	second := n + 1 + nodeCount(middle-first)
	t.nodes[n].second = second
	low, high := node{first: first, end: middle, parent: n}, node{first: middle, end: end, parent: n}
	if threads == 1 || end-first < parallelFrom {
		t.split(n+1, low, 1)
		t.split(second, high, 1)
		return
	}
	var wg sync.WaitGroup
	wg.Go(func() { t.split(n+1, low, threads/2) })
	t.split(second, high, threads-threads/2)
	wg.Wait()
}

// partition moves the item that belongs at nth, by its low corner, to that place,
// with none greater before it and none less after it (Hoare's selection).
func (t *Tree) partition(lo, hi, nth int32, axis int) {
	key := func(i int32) int64 { return t.boxes[int(i)*2*t.dim+axis] }
	for random := uint64(hi); lo < hi; {
		random = random*6364136223846793005 + 1442695040888963407
		pivot, i, j := key(lo+int32(random>>32*uint64(hi-lo+1)>>32)), lo, hi
		for i <= j {
			for key(i) < pivot {
				i++
			}
			for key(j) > pivot {
				j--
			}
			if i <= j {
				t.swap(i, j)
				i, j = i+1, j-1
			}
		}
		if j < nth {
			lo = i
		}
		if nth < i {
			hi = j
		}
	}
}

func (t *Tree) swap(i, j int32) {
	t.items[i], t.items[j] = t.items[j], t.items[i]
	a, b := t.box(i), t.box(j)
	for c := range a {
		a[c], b[c] = b[c], a[c]
	}
}

// gap returns the distance from a point to a box laid out as in Tree.boxes.
func gap(p, box []int64) (sum int64) {
	lo, hi := box[:len(p)], box[len(p):][:len(p)]
	for axis, x := range p {
		sum += max(lo[axis]-x, x-hi[axis], 0)
	}
	return sum
}

// Touching calls visit for each box that shares a point with b, until it returns false. It reports whether it never did.
func (t *Tree) Touching(b hanan.Box, visit func(item int) bool) bool {
	return len(t.items) == 0 || t.touching(0, b, visit)
}

func (t *Tree) touching(n int32, b hanan.Box, visit func(item int) bool) bool {
	if !touches(b, t.bound(n)) {
		return true
	}
	at := t.nodes[n]
	if at.second != 0 {
		return t.touching(n+1, b, visit) && t.touching(at.second, b, visit)
	}
	for i := at.first; i < at.end; i++ {
		if touches(b, t.box(i)) && !visit(int(t.items[i])) {
			return false
		}
	}
	return true
}

func touches(b hanan.Box, box []int64) bool {
	los, his, ends := box[:len(b.Lo)], box[len(b.Lo):][:len(b.Lo)], b.Hi[:len(b.Lo)]
	for axis, lo := range b.Lo {
		if lo > his[axis] || ends[axis] < los[axis] {
			return false
		}
	}
	return true
}
