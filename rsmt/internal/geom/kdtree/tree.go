// Package kdtree answers questions of nearness about points and boxes in any
// dimension, through a k-d tree whose nodes know their bounding boxes.
package kdtree

import (
	"math/bits"

	"github.com/steiner/steiner/hanan"
)

// leafSize is the most items in a leaf.
const leafSize = 8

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

// New indexes n boxes, at least one, in about n log n time.
func New(n int, box func(i int) hanan.Box) *Tree {
	dim := len(box(0).Lo)
	t := &Tree{dim: dim, items: make([]int32, n), boxes: make([]int64, 0, 2*dim*n)}
	for i := range n {
		b := box(i)
		t.items[i], t.boxes = int32(i), append(append(t.boxes, b.Lo...), b.Hi...)
	}
	nodes := 1 << bits.Len(uint((n-1)/leafSize)) * 2
	t.nodes, t.bounds = make([]node, 0, nodes), make([]int64, 0, 2*dim*nodes)
	t.split(0, int32(n), 0)
	return t
}

// OfPoints indexes points.
func OfPoints(points []hanan.Point) *Tree {
	return New(len(points), func(i int) hanan.Box { return hanan.Box{Lo: points[i], Hi: points[i]} })
}

// Order returns the items in an order that keeps near ones together.
func (t *Tree) Order() []int32 { return t.items }

// Extent returns the box around all the items. Do not modify it.
func (t *Tree) Extent() hanan.Box { return hanan.Box{Lo: t.bound(0)[:t.dim], Hi: t.bound(0)[t.dim:]} }

func (t *Tree) box(item int32) []int64 { return t.boxes[int(item)*2*t.dim:][:2*t.dim] }

func (t *Tree) bound(n int32) []int64 { return t.bounds[int(n)*2*t.dim:][:2*t.dim] }

func (t *Tree) split(first, end, parent int32) {
	n := int32(len(t.nodes))
	t.nodes, t.bounds = append(t.nodes, node{first: first, end: end, parent: parent}), append(t.bounds, t.box(first)...)
	bound := t.bound(n)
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
	t.split(first, middle, n)
	t.nodes[n].second = int32(len(t.nodes))
	t.split(middle, end, n)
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

// Touching calls visit for each box that shares a point with b, until it returns false.
func (t *Tree) Touching(b hanan.Box, visit func(item int) bool) { t.touching(0, b, visit) }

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
	for axis, lo := range b.Lo {
		if lo > box[len(b.Lo)+axis] || b.Hi[axis] < box[axis] {
			return false
		}
	}
	return true
}
