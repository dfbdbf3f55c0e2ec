package kdtree

import (
	"math"
	"slices"

	"github.com/steiner/steiner/hanan"
)

// Neighbours returns in dst, for each point in turn, the numbers of the count
// other points near it, nearest first. There must be that many. Where the very nearest would be dear to find, some are only near.
func Neighbours(points []hanan.Point, count int, dst []int32) []int32 {
	q := query{Tree: OfPoints(points), effort: Quick * int64(count), distances: make([]int64, count)}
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
	effort    int64   // the looks after which a search narrows
	looks     int64   // of the last search
	skipped   int64   // the least distance to a node that it passed over for that

	// If part is set, items in the same part as self are passed over. nodePart
	// has the part that all of a node's items are in, or -1.
	part, nodePart []int32
}

// search looks outwards from the leaf of self, and stops as soon as nothing
// outside a node can be nearer. That takes constant time for most points.
func (q *query) search(self int32) {
	q.self, q.at = self, q.box(self)[:q.dim]
	q.looks, q.skipped = 0, math.MaxInt64
	if leaf := q.nodes[q.leaf]; self < leaf.first || self >= leaf.end || leaf.second != 0 {
		q.findLeaf()
	}
	q.descend(q.leaf)
	for n := q.leaf; n != 0 && !q.within(n); n = q.nodes[n].parent {
		sibling := q.nodes[n].parent + 1
		if sibling == n {
			sibling = q.nodes[n-1].second
		}
		q.consider(sibling, gap(q.at, q.bound(sibling)))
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

// consider searches a node at some distance, if it may hold something nearer. Once the effort
// is used up, the radius shrinks in step with the looks.
func (q *query) consider(n int32, distance int64) {
	q.looks++
	radius := q.distances[len(q.distances)-1]
	switch {
	case distance >= radius, q.part != nil && q.nodePart[n] == q.part[q.self]:
	case q.looks > q.effort && radius < math.MaxInt64 && float64(distance)*float64(q.looks) >= float64(radius)*float64(q.effort):
		q.skipped = min(q.skipped, distance)
	default:
		q.descend(n)
	}
}

func (q *query) descend(n int32) {
	at := q.nodes[n]
	if at.second == 0 {
		q.looks += int64(at.end - at.first)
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
	q.consider(near, nearGap)
	q.consider(far, farGap)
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
