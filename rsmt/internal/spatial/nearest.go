package spatial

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
		q.self, q.at, q.found = int32(i), q.box(int32(i))[:q.dim], dst[int(item)*count:][:count]
		for j := range q.distances {
			q.distances[j] = math.MaxInt64
		}
		q.descend(0)
	}
	return dst
}

// A query finds the items nearest to one of them.
type query struct {
	*Tree
	self      int32
	at        []int64
	found     []int32
	distances []int64 // ascending

	// If part is set, items in the same part as self are passed over. nodePart
	// has the part that all of a node's items are in, or -1.
	part, nodePart []int32
}

func (q *query) descend(n int32) {
	if q.part != nil && q.nodePart[n] == q.part[q.self] {
		return
	}
	at, last := q.nodes[n], len(q.distances)-1
	if at.second == 0 {
		for i := at.first; i < at.end; i++ {
			if i != q.self && (q.part == nil || q.part[i] != q.part[q.self]) {
				q.offer(q.items[i], gap(q.at, q.box(i)))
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
