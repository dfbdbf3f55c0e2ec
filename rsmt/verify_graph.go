package rsmt

import (
	"fmt"
	"slices"

	"github.com/steiner/steiner/internal/disjoint"
)

// VerifyGraph checks that t is a tree of g that joins its terminals and costs
// t.Length, with the cheapest of any parallel edges, and says what is wrong if not.
func VerifyGraph(g Graph, t *Tree) error { return (&Problem{Graph: &g}).Verify(t) }

// noCost is that of an edge which the graph lacks.
const noCost Length = -1

// cheapestCosts returns, for each pair of vertices, that of the cheapest edge between them.
func (n *numbering) cheapestCosts(edges []Edge, pairs [][2]int, isDirected bool) []Length {
	keyOf := func(u, v int) [2]int {
		if isDirected {
			return [2]int{u, v}
		}
		return [2]int{min(u, v), max(u, v)}
	}
	isEnd := make([]bool, n.order)
	cheapest := make(map[[2]int]Length, len(pairs))
	for _, pair := range pairs {
		cheapest[keyOf(pair[0], pair[1])] = noCost
		isEnd[n.vertex(pair[0])], isEnd[n.vertex(pair[1])] = true, true
	}
	for _, e := range edges {
		if !isEnd[n.vertex(e.U)] || !isEnd[n.vertex(e.V)] {
			continue
		}
		if cost, isUsed := cheapest[keyOf(e.U, e.V)]; isUsed && (cost < 0 || e.Cost < cost) {
			cheapest[keyOf(e.U, e.V)] = e.Cost
		}
	}
	costs := make([]Length, len(pairs))
	for i, pair := range pairs {
		costs[i] = cheapest[keyOf(pair[0], pair[1])]
	}
	return costs
}

// priceInGraph checks that t is a tree of g that joins its terminals, and returns the cost of each edge and of all.
func priceInGraph(g Graph, t *Tree, isDirected bool) (costs []Length, sum Length, err error) {
	names := newNumbering(g)
	parts := disjoint.New(names.order, nil)
	for _, e := range t.Edges {
		u, v := names.vertex(e[0]), names.vertex(e[1])
		if u < 0 || v < 0 {
			return nil, 0, fmt.Errorf("unknown edge: the graph has no edge %v", e)
		}
		if !parts.Join(int32(u), int32(v)) {
			return nil, 0, fmt.Errorf("cycle: edge %v closes one", e)
		}
	}
	costs = names.cheapestCosts(g.Edges, t.Edges, isDirected)
	for i, cost := range costs {
		if cost < 0 {
			return nil, 0, fmt.Errorf("unknown edge: the graph has no edge %v", t.Edges[i])
		}
		sum = min(sum+min(cost, MaxLength+1), MaxLength+1)
	}
	isJoined := func(name int) bool {
		return parts.Find(int32(names.vertex(name))) == parts.Find(int32(names.vertex(g.Terminals[0])))
	}
	for _, terminal := range g.Terminals {
		if !isJoined(terminal) {
			return nil, 0, fmt.Errorf("missing terminal: the tree does not join terminal %d to terminal %d", terminal, g.Terminals[0])
		}
	}
	if i := slices.IndexFunc(t.Edges, func(e [2]int) bool { return !isJoined(e[0]) }); i >= 0 {
		return nil, 0, fmt.Errorf("not connected: edge %v is apart from the terminals", t.Edges[i])
	}
	return costs, sum, nil
}
