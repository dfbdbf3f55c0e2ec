package core

// Length is the exact cost of an edge, a path or a tree.
type Length int64

// MaxLength is the longest tree that the engines handle. A sum of seven such
// lengths still fits an int64, so their inner loops need no overflow checks.
const MaxLength Length = 1 << 60

// Vertex numbers a vertex of a [Graph], from 0.
type Vertex int32

// Arc is an edge as seen from one of its ends.
type Arc struct {
	To   Vertex
	Cost Length
}

// Edge joins two vertices, in either direction.
type Edge struct {
	U, V Vertex
	Cost Length
}

// Graph is an undirected graph without loops or parallel edges, with costs
// from 0 to [MaxLength]. It may be implicit, and must be safe for concurrent use.
type Graph interface {
	// Order returns the number of vertices.
	Order() int
	// Arcs returns the arcs that leave v, always in the same order. It may
	// build them in *scratch; the caller does not modify them.
	Arcs(v Vertex, scratch *[]Arc) []Arc
}

// NewGraph stores the given edges between vertices 0 to order-1 as a [Graph].
// The arcs of each vertex keep the order of their edges.
func NewGraph(order int, edges []Edge) Graph {
	first := make([]int32, order+2)
	for _, e := range edges {
		first[e.U+2]++
		first[e.V+2]++
	}
	for v := 2; v < len(first); v++ {
		first[v] += first[v-1]
	}
	arcs := make([]Arc, 2*len(edges))
	for _, e := range edges {
		arcs[first[e.U+1]] = Arc{e.V, e.Cost}
		first[e.U+1]++
		arcs[first[e.V+1]] = Arc{e.U, e.Cost}
		first[e.V+1]++
	}
	return &storedGraph{first[:order+1], arcs}
}

type storedGraph struct {
	first []int32
	arcs  []Arc
}

func (g *storedGraph) Order() int { return len(g.first) - 1 }

func (g *storedGraph) Arcs(v Vertex, _ *[]Arc) []Arc { return g.arcs[g.first[v]:g.first[v+1]] }
