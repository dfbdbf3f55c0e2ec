// Package graph has the lengths and graphs that all engines share. Package core exports them.
package graph

import "slices"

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

// Stored is a [Graph] held in arrays.
type Stored struct {
	First  []int32 // the arcs of v are All[First[v]:First[v+1]]
	All    []Arc
	EdgeOf []int32 // by arc: its place among the edges given to Link
}

// Link makes g the given edges between the vertices below order, in the memory that it has.
// The arcs of each vertex keep the order of their edges.
func (g *Stored) Link(order int, edges []Edge) {
	g.LinkUnless(func() bool { return false }, order, edges)
}

// LinkUnless is Link, but asks now and then whether to abandon it, which leaves g unusable.
func (g *Stored) LinkUnless(abandon func() bool, order int, edges []Edge) {
	const pollEvery = 1 << 16
	next := g.First[:0]
	next = append(next, make([]int32, order+2)...)
	for _, e := range edges {
		next[e.U+2]++
		next[e.V+2]++
	}
	for v := 2; v < len(next); v++ {
		next[v] += next[v-1]
	}
	count := 2 * len(edges)
	g.All = slices.Grow(g.All[:0], count)[:count]
	g.EdgeOf = slices.Grow(g.EdgeOf[:0], count)[:count]
	for i, e := range edges {
		if i%pollEvery == pollEvery-1 && abandon() {
			return
		}
		out := next[e.U+1]
		next[e.U+1]++
		back := next[e.V+1]
		next[e.V+1]++
		g.All[out], g.EdgeOf[out] = Arc{e.V, e.Cost}, int32(i)
		g.All[back], g.EdgeOf[back] = Arc{e.U, e.Cost}, int32(i)
	}
	g.First = next[:order+1]
}

// Order implements [Graph].
func (g *Stored) Order() int { return len(g.First) - 1 }

// Arcs implements [Graph].
func (g *Stored) Arcs(v Vertex, _ *[]Arc) []Arc { return g.Of(v) }

// Of returns the arcs that leave v.
func (g *Stored) Of(v Vertex) []Arc { return g.All[g.First[v]:g.First[v+1]] }

// EdgesOf returns the numbers of the edges at v, in the order of its arcs.
func (g *Stored) EdgesOf(v Vertex) []int32 { return g.EdgeOf[g.First[v]:g.First[v+1]] }

// Degree returns the number of edges at v.
func (g *Stored) Degree(v Vertex) int { return int(g.First[v+1] - g.First[v]) }
