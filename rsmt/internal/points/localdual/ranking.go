package localdual

import (
	"cmp"
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/internal/disjoint"
	"github.com/steiner/steiner/rsmt/internal/geom/kdtree"
	"github.com/steiner/steiner/rsmt/internal/run"
)

// reachInTenths is how far a region goes beyond its cluster, in tenths of the distance to the next cluster.
// A quarter less doubles the gap, and further gains little.
const reachInTenths = 26

// rankEffort gives a minimum spanning tree on all but large sets in many dimensions.
const rankEffort = 10 * kdtree.Quick

// A ranking gives each point but the root the cluster that it leads until single linkage joins that to a
// larger one. So a point lies in at most log₂ n clusters. Any regions would give a valid bound.
type ranking struct {
	root   int
	bySize []int32 // the points, largest cluster first
	next   []int32 // a cluster is its leader and those that follow it here
	size   []int32
	reach  []core.Length
	unit   float64 // the mean length of a link
}

func rank(r *run.Run, points []hanan.Point) *ranking {
	n := len(points)
	links := kdtree.SpanningTree(r, points, rankEffort).Edges // any tree will do
	slices.SortStableFunc(links, func(a, b core.Edge) int { return cmp.Compare(a.Cost, b.Cost) })
	k := &ranking{next: make([]int32, n), size: slices.Repeat([]int32{1}, n), reach: make([]core.Length, n)}
	joined := disjoint.New(n, nil)
	leader, last := make([]int32, n), make([]int32, n)
	for i := range leader {
		leader[i], last[i] = int32(i), int32(i)
	}
	for _, link := range links {
		u, v := int32(link.U), int32(link.V)
		larger, smaller := leader[joined.Find(u)], leader[joined.Find(v)]
		if k.size[larger] < k.size[smaller] {
			larger, smaller = smaller, larger
		}
		k.reach[smaller] = link.Cost/10*reachInTenths + link.Cost%10*reachInTenths/10 + 1
		k.next[last[larger]], last[larger] = smaller, last[smaller]
		k.size[larger] += k.size[smaller]
		joined.Join(u, v)
		leader[joined.Find(u)], k.root = larger, int(larger)
		k.unit += float64(link.Cost)
	}
	k.unit /= float64(len(links))
	k.bySize = leader
	for i := range k.bySize {
		k.bySize[i] = int32(i)
	}
	slices.SortStableFunc(k.bySize, func(a, b int32) int { return cmp.Compare(k.size[b], k.size[a]) })
	return k
}
