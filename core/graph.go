package core

import "github.com/steiner/steiner/internal/graph"

type (
	// Length is the exact cost of an edge, a path or a tree: an int64.
	Length = graph.Length
	// Vertex numbers a vertex of a [Graph], from 0: an int32.
	Vertex = graph.Vertex
	// Arc is an edge as seen from one of its ends: the vertex To, and a Cost.
	Arc = graph.Arc
	// Edge joins the vertices U and V, in either direction, at a Cost.
	Edge = graph.Edge
	// Graph is an undirected graph without loops or parallel edges, with costs
	// from 0 to [MaxLength]. It may be implicit, and must be safe for concurrent use.
	//
	//	Order() int                          // the number of vertices
	//	Arcs(v Vertex, scratch *[]Arc) []Arc // those that leave v, always in the same order
	//
	// Arcs may build its result in *scratch; the caller does not modify it.
	Graph = graph.Graph
)

// MaxLength is the longest tree that the engines handle: 2^60.
const MaxLength = graph.MaxLength

// NewGraph stores the given edges between vertices 0 to order-1 as a [Graph].
// The arcs of each vertex keep the order of their edges.
func NewGraph(order int, edges []Edge) Graph {
	g := new(graph.Stored)
	g.Link(order, edges)
	return g
}
