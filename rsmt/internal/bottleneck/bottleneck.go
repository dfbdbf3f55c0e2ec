// Package bottleneck tells, in constant time, the longest edge on the path
// between two vertices of a minimum spanning tree.
package bottleneck

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/internal/disjoint"
)

// Table lines the vertices up so that each cluster of Kruskal's algorithm is a run.
// The bottleneck between two is then the latest edge between any neighbours from one to the other.
type Table struct {
	// Tree is the spanning tree, shortest edge first.
	Tree []core.Edge
	// Place is each vertex's place in the line.
	Place []int32

	latest [][]int32 // [k][i]: the latest edge of Tree among 2^k gaps, from the one after place i
}

// New returns the table of a minimum spanning tree of the edges, which it overwrites. They must connect all the vertices.
func New(order int, edges []core.Edge) *Table {
	slices.SortFunc(edges, func(a, b core.Edge) int { return cmp.Compare(a.Cost, b.Cost) })
	t := &Table{Tree: edges[:0], Place: make([]int32, order)}
	clusters := disjoint.New(order, nil) // each starts with its least vertex
	last := slices.Clone(clusters)
	next, gapAfter := make([]int32, order), make([]int32, order)
	for _, e := range edges {
		a, b := clusters.Find(int32(e.U)), clusters.Find(int32(e.V))
		if !clusters.Join(a, b) {
			continue
		}
		a, b = min(a, b), max(a, b)
		next[last[a]], gapAfter[last[a]] = b, int32(len(t.Tree))
		last[a] = last[b]
		t.Tree = append(t.Tree, e)
	}
	gaps := make([]int32, order)
	for place, v := 0, int32(0); place < order; place, v = place+1, next[v] {
		t.Place[v], gaps[place] = int32(place), gapAfter[v]
	}
	t.latest = append(t.latest, gaps[:order-1])
	for width := 1; 2*width < order; width *= 2 {
		narrower := t.latest[len(t.latest)-1]
		wider := make([]int32, len(narrower)-width)
		for i := range wider {
			wider[i] = max(narrower[i], narrower[i+width])
		}
		t.latest = append(t.latest, wider)
	}
	return t
}

// Between returns the bottleneck between two vertices.
func (t *Table) Between(u, v int32) core.Length { return t.BetweenPlaces(t.Place[u], t.Place[v]) }

// BetweenPlaces returns the bottleneck between the vertices at two places.
func (t *Table) BetweenPlaces(a, b int32) core.Length {
	if a == b {
		return 0
	}
	a, b = min(a, b), max(a, b)
	k := bits.Len32(uint32(b-a)) - 1
	return t.Tree[max(t.latest[k][a], t.latest[k][b-1<<k])].Cost
}
