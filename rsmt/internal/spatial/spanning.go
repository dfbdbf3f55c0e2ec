package spatial

import (
	"context"
	"math"
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/rsmt/internal/disjoint"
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
		shortest: make([]core.Edge, n),
	}
	edges = make([]core.Edge, 0, n-1)
	take := func(e core.Edge) {
		if b.joined.Join(int32(e.U), int32(e.V)) {
			edges = append(edges, e)
		}
	}
	for len(edges) < n-1 && b.round(ctx) {
		// Equal edges may close a cycle; any of them can be left out.
		for _, e := range b.shortest {
			if e.Cost != math.MaxInt64 {
				take(e)
			}
		}
	}
	minimal = len(edges) == n-1
	for i := 1; i < n && !minimal; i++ {
		u, v := t.items[i-1], t.items[i]
		take(core.Edge{U: core.Vertex(u), V: core.Vertex(v), Cost: points[u].Distance(points[v])})
	}
	return edges, minimal
}

type boruvka struct {
	query
	joined   disjoint.Sets
	nearest  []candidate // by place in the tree
	shortest []core.Edge // by part
}

// A candidate is the nearest point in another part, as last seen. If that is
// unknown or has since been joined, the distance is still a lower bound.
type candidate struct {
	distance int64
	to       int32
}

// round finds the shortest edge out of each part, unless ctx ends.
func (b *boruvka) round(ctx context.Context) bool {
	b.labelParts()
	for i := range b.shortest {
		b.shortest[i].Cost = math.MaxInt64
	}
	propose := func(i int) {
		if c, best := b.nearest[i], &b.shortest[b.part[i]]; core.Length(c.distance) < best.Cost {
			*best = core.Edge{U: core.Vertex(b.items[i]), V: core.Vertex(c.to), Cost: core.Length(c.distance)}
		}
	}
	for i := range b.nearest {
		if c := &b.nearest[i]; c.to >= 0 && b.joined.Find(c.to) != b.part[i] {
			propose(i)
		} else {
			c.to = -1
		}
	}
	for i, c := range b.nearest {
		if i%4096 == 4095 && ctx.Err() != nil {
			return false
		}
		if most := int64(b.shortest[b.part[i]].Cost); c.distance < most {
			b.self, b.at, b.distances[0], b.found[0] = int32(i), b.box(int32(i))[:b.dim], most, -1
			b.descend(0)
			b.nearest[i] = candidate{b.distances[0], b.found[0]}
			propose(i)
		}
	}
	return true
}

func (b *boruvka) labelParts() {
	for i, item := range b.items {
		b.part[i] = b.joined.Find(item)
	}
	for n, at := range slices.Backward(b.nodes) {
		b.nodePart[n] = b.part[at.first]
		mixed := at.second != 0 && (b.nodePart[n+1] < 0 || b.nodePart[n+1] != b.nodePart[at.second])
		if mixed || at.second == 0 && slices.ContainsFunc(b.part[at.first:at.end], func(p int32) bool { return p != b.nodePart[n] }) {
			b.nodePart[n] = -1
		}
	}
}
