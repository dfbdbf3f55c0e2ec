package kdtree

import (
	"math"
	"slices"

	"github.com/steiner/steiner/hanan"
)

// Neighbours returns in dst, for each point in turn, the numbers of the count
// other points nearest to it, nearest first. There must be that many.
func Neighbours(points []hanan.Point, count int, dst []int32) []int32 {
	q := query{Tree: OfPoints(points), distances: make([]int64, count)}
	dst = slices.Grow(dst[:0], count*len(points))[:count*len(points)]
	for i, item := range q.items {
		q.found = dst[int(item)*count:][:count]
		for j := range q.distances {
			q.distances[j] = math.MaxInt64
		}
		q.search(int32(i))
		for j, place := range q.found {
			q.found[j] = q.items[place]
		}
	}
	return dst
}

// A query finds the points nearest to one of them.
type query struct {
	*Tree
	self      int32
	leaf      int32 // the node that holds it
	at        []int64
	found     []int32 // places in the tree
	distances []int64 // ascending

	// If part is set, items in the same part as self are passed over. nodePart
	// has the part that all of a node's items are in, or -1.
	part, nodePart []int32
}

// search looks outwards from the leaf of self, and stops as soon as nothing
// outside a node can be nearer. That takes constant time for most points.
func (q *query) search(self int32) {
	q.self, q.at = self, q.box(self)[:q.dim]
	if leaf := q.nodes[q.leaf]; self < leaf.first || self >= leaf.end || leaf.second != 0 {
		q.findLeaf()
	}
	q.descend(q.leaf)
	for n := q.leaf; n != 0 && !q.within(n); n = q.nodes[n].parent {
		sibling := q.nodes[n].parent + 1
		if sibling == n {
			sibling = q.nodes[n-1].second
		}
		if gap(q.at, q.bound(sibling)) < q.distances[len(q.distances)-1] {
			q.descend(sibling)
		}
	}
}

// findLeaf moves from the last leaf to that of self, which is most often near.
func (q *query) findLeaf() {
	for q.self < q.nodes[q.leaf].first || q.self >= q.nodes[q.leaf].end {
		q.leaf = q.nodes[q.leaf].parent
	}
	for second := q.nodes[q.leaf].second; second != 0; second = q.nodes[q.leaf].second {
		q.leaf++
		if q.self >= q.nodes[second].first {
			q.leaf = second
		}
	}
}

// within reports whether all that could still be found lies in node n. No point
// of another node is strictly inside its bounding box.
func (q *query) within(n int32) bool {
	bound, radius := q.bound(n), q.distances[len(q.distances)-1]
	for axis, x := range q.at {
		if x-bound[axis] < radius || bound[q.dim+axis]-x < radius {
			return false
		}
	}
	return true
}

func (q *query) descend(n int32) {
	if q.part != nil && q.nodePart[n] == q.part[q.self] {
		return
	}
	at, last := q.nodes[n], len(q.distances)-1
	if at.second == 0 {
		for i := at.first; i < at.end; i++ {
			if i != q.self && (q.part == nil || q.part[i] != q.part[q.self]) {
				q.offer(i, gap(q.at, q.box(i)))
			}
		}
		return
	}
	near, far := n+1, at.second
	nearGap, farGap := gap(q.at, q.bound(near)), gap(q.at, q.bound(far))
	if farGap < nearGap {
		near, far, nearGap, farGap = far, near, farGap, nearGap
	}
	if nearGap < q.distances[last] {
		q.descend(near)
	}
	if farGap < q.distances[last] {
		q.descend(far)
	}
}

func (q *query) offer(item int32, distance int64) {
	i := len(q.distances) - 1
	if distance >= q.distances[i] {
		return
	}
	for ; i > 0 && q.distances[i-1] > distance; i-- {
		q.distances[i], q.found[i] = q.distances[i-1], q.found[i-1]
	}
	q.distances[i], q.found[i] = distance, item
}
