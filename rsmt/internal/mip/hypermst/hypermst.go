// Package hypermst finds minimum spanning trees of hypergraphs, by branch and cut on
// the subtour relaxation (Warme, "Spanning trees in hypergraphs with applications to Steiner trees", 1998).
package hypermst

import (
	"cmp"
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/internal/disjoint"
)

// Graph is a hypergraph. Its edges have two or more distinct members, and costs that are not negative.
type Graph struct {
	order   int
	costs   []core.Length
	members lists // by edge
	edges   lists // by vertex, once indexed
}

// lists hold many short lists in one array.
type lists struct{ start, items []int32 }

func (l *lists) at(i int32) []int32 { return l.items[l.start[i]:l.start[i+1]] }

func (l *lists) count() int { return max(len(l.start)-1, 0) }

func (l *lists) add(items []int32) {
	if l.start == nil {
		l.start = []int32{0}
	}
	l.items = append(l.items, items...)
	l.start = append(l.start, int32(len(l.items)))
}

// inverted returns, for each number below count, the lists that hold it.
func (l *lists) inverted(count int) lists {
	next, items := make([]int32, count+2), make([]int32, len(l.items))
	for _, item := range l.items {
		next[item+2]++
	}
	for i := 2; i < len(next); i++ {
		next[i] += next[i-1]
	}
	for i := range int32(l.count()) {
		for _, item := range l.at(i) {
			items[next[item+1]] = i
			next[item+1]++
		}
	}
	return lists{next[:count+1], items}
}

// New returns a hypergraph with so many vertices, and no edges.
func New(order int) *Graph { return &Graph{order: order} }

// Add adds an edge. They are numbered from 0.
func (g *Graph) Add(members []int32, cost core.Length) {
	g.members.add(members)
	g.costs = append(g.costs, cost)
}

// Size returns the number of edges.
func (g *Graph) Size() int { return len(g.costs) }

// Members returns those of an edge, in the order in which they were added.
func (g *Graph) Members(edge int32) []int32 { return g.members.at(edge) }

// Cost returns the sum of the costs of some edges, or more than core.MaxLength if it is.
func (g *Graph) Cost(edges ...int32) (sum core.Length) {
	for _, e := range edges {
		sum = min(sum+g.costs[e], core.MaxLength+1)
	}
	return sum
}

// memberBytes is counted for each member of an edge: in the graph, its parts and the heuristics.
const memberBytes = 60

// Bytes returns about how much memory a graph and the work on it take, apart from the linear program.
func (g *Graph) Bytes() int64 { return memberBytes * int64(len(g.members.items)) }

func (g *Graph) index() {
	if g.edges.start == nil {
		g.edges = g.members.inverted(g.order)
	}
}

// rank is the number of vertices that an edge joins to its first.
func (g *Graph) rank(edge int32) int32 { return g.members.start[edge+1] - g.members.start[edge] - 1 }

// A forest is a set of edges without a cycle, as the parts that it joins.
type forest struct {
	graph *Graph
	parts disjoint.Sets
	roots []int32
}

func (g *Graph) newForest() *forest { return &forest{graph: g, parts: disjoint.New(g.order, nil)} }

// partsOf returns the parts of an edge's members, valid until the next call, or nil if two are in one.
func (f *forest) partsOf(edge int32) []int32 {
	f.roots = f.roots[:0]
	for _, v := range f.graph.Members(edge) {
		root := f.parts.Find(v)
		if slices.Contains(f.roots, root) {
			return nil
		}
		f.roots = append(f.roots, root)
	}
	return f.roots
}

// add takes an edge, unless it would close a cycle.
func (f *forest) add(edge int32) bool {
	roots := f.partsOf(edge)
	for _, root := range roots {
		f.parts.Join(roots[0], root)
	}
	return roots != nil
}

// greedy returns the tree that takes the edges in the given order where it can, or nil if they make none.
func (g *Graph) greedy(order []int32) (tree []int32) {
	f, missing := g.newForest(), int32(g.order-1)
	for _, e := range order {
		if missing > 0 && f.add(e) {
			tree, missing = append(tree, e), missing-g.rank(e)
		}
	}
	if missing > 0 {
		return nil
	}
	return tree
}

func upTo(n int) []int32 { return disjoint.New(n, nil) }

// byRatio orders the edges by their cost over that of a stand-in for their members, which it gives ascending.
func byRatio(g *Graph, standIn func(sorted []int32) core.Length) []int32 {
	ratios, order := make([]float64, g.Size()), upTo(g.Size())
	var sorted []int32
	for _, e := range order {
		sorted = append(sorted[:0], g.Members(e)...)
		slices.Sort(sorted)
		ratios[e] = float64(g.costs[e]) / float64(standIn(sorted))
	}
	slices.SortFunc(order, func(a, b int32) int { return cmp.Or(cmp.Compare(ratios[a], ratios[b]), cmp.Compare(a, b)) })
	return order
}
