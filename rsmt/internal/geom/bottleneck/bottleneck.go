// Package bottleneck tells, in constant time, the longest edge on the path
// between two vertices of a minimum spanning tree.
package bottleneck

import (
	"math/bits"
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/internal/disjoint"
)

// Table lines the vertices up so that each cluster of Kruskal's algorithm is a run.
// The bottleneck between two is then the latest edge between any neighbours from one to the other.
// Its zero value is ready for Build.
type Table struct {
	// Tree is the spanning tree, shortest edge first, and Chosen its edges' places among those given.
	Tree   []core.Edge
	Chosen []int32
	// Place is each vertex's place in the line.
	Place []int32

	latest [][]int32 // [k][i]: the latest edge of Tree among 2^k gaps, from the one after place i

	keys, spare          []keyed
	clusters, last       disjoint.Sets
	next, gapAfter, rows []int32
}

type keyed struct {
	cost core.Length
	edge int32
}

// New returns the table of a minimum spanning tree of the edges, which must connect all the vertices.
func New(order int, edges []core.Edge) *Table {
	t := new(Table)
	t.Build(order, edges)
	t.keys, t.spare = nil, nil
	return t
}

func resized(s []int32, n int) []int32 { return slices.Grow(s[:0], n)[:n] }

// Kruskal returns a minimum spanning tree of the edges, shortest first.
func Kruskal(order int, edges []core.Edge) []core.Edge {
	var t Table
	t.span(order, edges)
	return t.Tree
}

// span finds the tree, and links each cluster's vertices in a row.
func (t *Table) span(order int, edges []core.Edge) {
	t.sort(edges)
	t.Tree, t.Chosen = t.Tree[:0], t.Chosen[:0]
	// Each cluster starts with its least vertex.
	t.clusters, t.last = disjoint.New(order, t.clusters), disjoint.New(order, t.last)
	t.next, t.gapAfter, t.Place = resized(t.next, order), resized(t.gapAfter, order), resized(t.Place, order)
	for _, key := range t.keys {
		e := edges[key.edge]
		a, b := t.clusters.Find(int32(e.U)), t.clusters.Find(int32(e.V))
		if a == b {
			continue
		}
		a, b = min(a, b), max(a, b)
		t.clusters.Join(a, b)
		t.next[t.last[a]], t.gapAfter[t.last[a]] = b, int32(len(t.Tree))
		t.last[a] = t.last[b]
		t.Tree, t.Chosen = append(t.Tree, e), append(t.Chosen, key.edge)
	}
}

// Build is [New] in the memory that t has.
func (t *Table) Build(order int, edges []core.Edge) {
	t.span(order, edges)
	t.rows = resized(t.rows, order*bits.Len(uint(order)))
	for place, v := 0, int32(0); place < order; place, v = place+1, t.next[v] {
		t.Place[v], t.rows[place] = int32(place), t.gapAfter[v]
	}
	t.latest = append(t.latest[:0], t.rows[:order-1])
	for width := 1; 2*width < order; width *= 2 {
		narrower := t.latest[len(t.latest)-1]
		wider := t.rows[len(t.latest)*order:][:len(narrower)-width]
		for i := range wider {
			wider[i] = max(narrower[i], narrower[i+width])
		}
		t.latest = append(t.latest, wider)
	}
}

// sort orders the edges by cost, and then as given. It is a radix sort.
func (t *Table) sort(edges []core.Edge) {
	const digitBits = 9
	var all core.Length
	t.keys = t.keys[:0]
	for i, e := range edges {
		t.keys = append(t.keys, keyed{e.Cost, int32(i)})
		all |= e.Cost
	}
	t.spare = slices.Grow(t.spare[:0], len(edges))[:len(edges)]
	for shift := 0; all>>shift != 0; shift += digitBits {
		var next [1 << digitBits]int32
		digit := func(k keyed) int { return int(k.cost>>(shift&63)) & (len(next) - 1) }
		for _, k := range t.keys {
			next[digit(k)]++
		}
		var start int32
		for d, count := range next {
			next[d], start = start, start+count
		}
		for _, k := range t.keys {
			t.spare[next[digit(k)]] = k
			next[digit(k)]++
		}
		t.keys, t.spare = t.spare, t.keys
	}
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

// Rejoining returns the length of a minimum spanning tree, under the bottlenecks, of the vertices at some ascending
// places. If any tree falls into pieces that each have one of them, edges of Tree join it again for no more.
func (t *Table) Rejoining(places []int32) (cost core.Length) {
	for i, place := range places[1:] {
		cost += t.BetweenPlaces(places[i], place)
	}
	return cost
}
