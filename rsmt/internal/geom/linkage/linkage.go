// Package linkage ranks terminals by single linkage, for the duals that hold each potential to a region.
package linkage

import (
	"cmp"
	"iter"
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/internal/disjoint"
)

// A Ranking gives each terminal but the root the cluster that it leads until single linkage joins that to a
// larger one. So a terminal lies in about log₂ n clusters at most.
type Ranking struct {
	Root   int
	BySize []int32       // the terminals, largest cluster first
	Link   []core.Length // from each cluster to the next

	next []int32 // a cluster is its leader and those that follow it here
	size []int32
}

// Rank takes links that connect the terminals, and sorts them. One that is grounded leads, whatever its cluster's size.
func Rank(links []core.Edge, isGrounded []bool) *Ranking {
	n := len(isGrounded)
	slices.SortStableFunc(links, func(a, b core.Edge) int { return cmp.Compare(a.Cost, b.Cost) })
	k := &Ranking{next: make([]int32, n), size: slices.Repeat([]int32{1}, n), Link: make([]core.Length, n)}
	joined := disjoint.New(n, nil)
	leader, last := make([]int32, n), make([]int32, n)
	for i := range leader {
		leader[i], last[i] = int32(i), int32(i)
	}
	for _, link := range links {
		u, v := int32(link.U), int32(link.V)
		larger, smaller := leader[joined.Find(u)], leader[joined.Find(v)]
		if !joined.Join(u, v) {
			continue
		}
		if isGrounded[smaller] || k.size[larger] < k.size[smaller] && !isGrounded[larger] {
			larger, smaller = smaller, larger
		}
		k.Link[smaller] = link.Cost
		k.next[last[larger]], last[larger] = smaller, last[smaller]
		k.size[larger] += k.size[smaller]
		leader[joined.Find(u)], k.Root = larger, int(larger)
	}
	k.BySize = leader
	for i := range k.BySize {
		k.BySize[i] = int32(i)
	}
	slices.SortStableFunc(k.BySize, func(a, b int32) int { return cmp.Compare(k.size[b], k.size[a]) })
	return k
}

// Cluster yields the members of the one that a terminal leads.
func (k *Ranking) Cluster(leader int) iter.Seq[int32] {
	return func(yield func(int32) bool) {
		member := int32(leader)
		for count := k.size[leader]; count > 0 && yield(member); count-- {
			member = k.next[member]
		}
	}
}

// Reach returns so many times the link of the cluster that a terminal leads.
func (k *Ranking) Reach(leader int, times float64) int64 {
	return int64(min(times*float64(k.Link[leader]), float64(core.MaxLength))) + 1
}
