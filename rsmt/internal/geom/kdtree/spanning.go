package kdtree

import (
	"context"
	"math"
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/internal/disjoint"
)

// SpanningTree returns a rectilinear minimum spanning tree of points, by
// Borůvka's method: each part of the forest takes its shortest edge to another,
// found through the k-d tree. If ctx ends first, it joins the parts in the tree's
// order instead, and reports that the result is not minimal.
func SpanningTree(ctx context.Context, points []hanan.Point) (edges []core.Edge, minimal bool) {
	n := len(points)
	t := OfPoints(points)
	b := boruvka{
		query:    query{Tree: t, found: make([]int32, 1), distances: make([]int64, 1), part: make([]int32, n), nodePart: make([]int32, len(t.nodes))},
		joined:   disjoint.New(n, nil),
		nearest:  slices.Repeat([]candidate{{to: -1}}, n),
		shortest: make([]int32, n),
	}
	edges = make([]core.Edge, 0, n-1)
	take := func(i, j int32) {
		if b.joined.Join(i, j) {
			edges = append(edges, core.Edge{U: core.Vertex(t.items[i]), V: core.Vertex(t.items[j]), Cost: core.Length(gap(t.box(i)[:t.dim], t.box(j)))})
		}
	}
	for len(edges) < n-1 && b.round(ctx) {
		// Equal edges may close a cycle; any of them can be left out.
		for _, i := range b.shortest {
			if i >= 0 {
				take(i, b.nearest[i].to)
			}
		}
	}
	minimal = len(edges) == n-1
	for i := int32(1); int(i) < n && !minimal; i++ {
		take(i-1, i)
	}
	return edges, minimal
}

// A boruvka numbers the points by their place in the tree, which keeps neighbours close in memory.
type boruvka struct {
	query
	joined   disjoint.Sets
	nearest  []candidate
	shortest []int32 // for each part, the point with the nearest candidate, or -1
}

// A candidate is the nearest point in another part, as last seen. If that is
// unknown or has since been joined, the distance is still a lower bound.
type candidate struct {
	distance int64
	to       int32
}

// toBeat returns the length of the shortest edge found so far out of the part of point i.
func (b *boruvka) toBeat(i int) int64 {
	if best := b.shortest[b.part[i]]; best >= 0 {
		return b.nearest[best].distance
	}
	return math.MaxInt64
}

// round finds the shortest edge out of each part, unless ctx ends.
func (b *boruvka) round(ctx context.Context) bool {
	b.labelParts()
	for i := range b.shortest {
		b.shortest[i] = -1
	}
	for i := range b.nearest {
		if c := &b.nearest[i]; c.to < 0 || b.part[c.to] == b.part[i] {
			c.to = -1
		} else if c.distance < b.toBeat(i) {
			b.shortest[b.part[i]] = int32(i)
		}
	}
	for i, c := range b.nearest {
		if i%4096 == 4095 && ctx.Err() != nil {
			return false
		}
		if most := b.toBeat(i); c.distance < most {
			b.distances[0], b.found[0] = most, -1
			b.search(int32(i))
			b.nearest[i] = (candidate{b.distances[0], b.found[0]})
			if b.found[0] >= 0 {
				b.shortest[b.part[i]] = int32(i)
			}
		}
	}
	return true
}

func (b *boruvka) labelParts() {
	for i := range b.part {
		b.part[i] = b.joined.Find(int32(i))
	}
	for n, at := range slices.Backward(b.nodes) {
		b.nodePart[n] = b.part[at.first]
		mixed := at.second != 0 && (b.nodePart[n+1] < 0 || b.nodePart[n+1] != b.nodePart[at.second])
		if mixed || at.second == 0 && slices.ContainsFunc(b.part[at.first:at.end], func(p int32) bool { return p != b.nodePart[n] }) {
			b.nodePart[n] = -1
		}
	}
}
