package kdtree

import (
	"math"
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/internal/disjoint"
	"github.com/steiner/steiner/rsmt/internal/run"
)

// Spanning is a spanning tree of some points.
type Spanning struct {
	Edges []core.Edge
	// Length is that of the edges, and Bound at most that of a minimum spanning tree.
	// Both are cut off just above [core.MaxLength].
	Length, Bound core.Length
}

// Minimal reports whether s is known to be a minimum spanning tree.
func (s *Spanning) Minimal() bool { return s.Bound == s.Length }

// Efforts for [SpanningTree], in looks at points and nodes for each search.
const (
	// Quick takes about linear time on any points.
	Quick = 100
	Exact = math.MaxInt64
)

// These are held for each coordinate and for each point.
const spanCoordinateBytes, spanPointBytes = 24, 64

// SpanningTree returns a rectilinear spanning tree by Borůvka's method: each part of the forest takes its shortest
// edge to another, found through the k-d tree. A search that has used up its effort settles for a longer edge, and
// notes how short the best could be. Contracting any edge out of a part shortens the minimum spanning tree by at
// least the part's shortest, so those notes add up to a bound.
//
// If the run ends first, the effort drops to the least. In the plane the tree is always minimal.
func SpanningTree(r *run.Run, points []hanan.Point, effort int64) Spanning {
	n := len(points)
	defer r.Hold(int64(n) * (spanPointBytes + spanCoordinateBytes*int64(len(points[0]))))()
	if len(points[0]) == 2 {
		return planeSpanningTree(r, points)
	}
	t := OfPoints(points)
	b := boruvka{
		query:    query{Tree: t, effort: effort, found: make([]int32, 1), distances: make([]int64, 1), part: make([]int32, n), nodePart: make([]int32, len(t.nodes))},
		joined:   disjoint.New(n, nil),
		nearest:  slices.Repeat([]candidate{{to: -1}}, n),
		shortest: make([]int32, n),
		floors:   make([]int64, n),
	}
	r.Spend(t.BuildWork())
	s := Spanning{Edges: make([]core.Edge, 0, n-1)}
	for len(s.Edges) < n-1 {
		b.round(r)
		// The edges may close a cycle; any of them can be left out.
		for part, i := range b.shortest {
			if i < 0 || !b.joined.Join(i, b.nearest[i].to) {
				continue
			}
			c := b.nearest[i]
			s.Edges = append(s.Edges, core.Edge{U: core.Vertex(t.items[i]), V: core.Vertex(t.items[c.to]), Cost: core.Length(c.distance)})
			s.Length = min(s.Length+core.Length(c.distance), core.MaxLength+1)
			s.Bound = min(s.Bound+core.Length(b.floors[part]), core.MaxLength+1)
		}
	}
	return s
}

// A boruvka numbers the points by their place in the tree, which keeps neighbours close in memory.
type boruvka struct {
	query
	joined   disjoint.Sets
	nearest  []candidate
	shortest []int32 // by part: the point with the nearest candidate, or -1
	floors   []int64 // by part: no edge out of it is shorter
}

// A candidate is the nearest point in another part that is known, or -1.
type candidate struct {
	distance int64
	floor    int64 // no point of another part is nearer
	to       int32
}

// toBeat returns the length of the shortest edge found so far out of the part of point i.
func (b *boruvka) toBeat(i int) int64 {
	if best := b.shortest[b.part[i]]; best >= 0 {
		return b.nearest[best].distance
	}
	return math.MaxInt64
}

// round finds a short edge out of each part.
func (b *boruvka) round(r *run.Run) {
	const pollEvery = 64
	b.labelParts()
	for i := range b.shortest {
		b.shortest[i], b.floors[i] = -1, math.MaxInt64
	}
	for i := range b.nearest {
		if c := &b.nearest[i]; c.to < 0 || b.part[c.to] == b.part[i] {
			c.to = -1
		} else if c.distance < b.toBeat(i) {
			b.shortest[b.part[i]] = int32(i)
		}
	}
	for i := range b.nearest {
		if i%pollEvery == 0 && r.Err() != nil {
			b.effort = 0
		}
		c, most := &b.nearest[i], b.toBeat(i)
		hurried := b.effort == 0 && most < math.MaxInt64
		if c.to < 0 && c.floor < most && !hurried {
			b.distances[0], b.found[0] = most, -1
			b.search(int32(i))
			r.Spend(b.LookWork() * b.looks)
			*c = candidate{b.distances[0], max(c.floor, min(b.distances[0], b.skipped)), b.found[0]}
			if c.to >= 0 {
				b.shortest[b.part[i]] = int32(i)
			}
		}
		b.floors[b.part[i]] = min(b.floors[b.part[i]], c.floor)
	}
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
