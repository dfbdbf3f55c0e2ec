package localdual

import (
	"cmp"
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/internal/disjoint"
	"github.com/steiner/steiner/rsmt/internal/geom/kdtree"
)

// rankEffort gives a minimum spanning tree on all but large sets in many dimensions.
const rankEffort = 10 * kdtree.Quick

// A ranking gives each point but the root the cluster that it leads until single linkage joins that to a
// larger one. So a point lies in at most log₂ n clusters. Any regions would give a valid bound.
type ranking struct {
	root   int
	bySize []int32 // the points, largest cluster first
	next   []int32 // a cluster is its leader and those that follow it here
	size   []int32
	link   []core.Length // from the cluster to the next
	// unit is about the length of the link that a unit of wire lies in, and spread its ratio to the mean link.
	unit, spread float64
}

// rank takes any spanning tree of the points. One that is grounded leads, whatever its cluster's size.
func rank(links []core.Edge, isGrounded []bool) *ranking {
	n := len(links) + 1
	slices.SortStableFunc(links, func(a, b core.Edge) int { return cmp.Compare(a.Cost, b.Cost) })
	k := &ranking{next: make([]int32, n), size: slices.Repeat([]int32{1}, n), link: make([]core.Length, n)}
	joined := disjoint.New(n, nil)
	leader, last := make([]int32, n), make([]int32, n)
	for i := range leader {
		leader[i], last[i] = int32(i), int32(i)
	}
	var total, squares float64
	for _, link := range links {
		u, v := int32(link.U), int32(link.V)
		larger, smaller := leader[joined.Find(u)], leader[joined.Find(v)]
		if isGrounded[smaller] || k.size[larger] < k.size[smaller] && !isGrounded[larger] {
			larger, smaller = smaller, larger
		}
		k.link[smaller] = link.Cost
		k.next[last[larger]], last[larger] = smaller, last[smaller]
		k.size[larger] += k.size[smaller]
		joined.Join(u, v)
		leader[joined.Find(u)], k.root = larger, int(larger)
		total += float64(link.Cost)
		squares += float64(float64(link.Cost) * float64(link.Cost))
	}
	const uniformShare = 0.9 // which makes the spread of uniform points about 1
	k.unit = uniformShare * squares / total
	k.spread = k.unit * float64(len(links)) / total
	k.bySize = leader
	for i := range k.bySize {
		k.bySize[i] = int32(i)
	}
	slices.SortStableFunc(k.bySize, func(a, b int32) int { return cmp.Compare(k.size[b], k.size[a]) })
	return k
}
