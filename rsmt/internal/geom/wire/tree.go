package wire

import (
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/internal/topology"
)

// Graph returns the edges of s, without their lengths.
func (s *Sketch) Graph() core.Graph {
	edges := make([]core.Edge, len(s.Edges))
	for i, e := range s.Edges {
		edges[i] = core.Edge{U: core.Vertex(e[0]), V: core.Vertex(e[1])}
	}
	return core.NewGraph(s.Order(), edges)
}

// Tidy removes from a tree the vertices that are no terminal, branch or bend.
func (s *Sketch) Tidy() {
	order, parent := Hang(s.Graph(), 0)
	// children counts those that lead to a terminal, and child is one of them.
	children, child := make([]int32, s.Order()), make([]core.Vertex, s.Order())
	needed := func(v core.Vertex) bool { return int(v) < s.Terminals || children[v] > 0 }
	for _, v := range slices.Backward(order[1:]) {
		if needed(v) {
			children[parent[v]]++
			child[parent[v]] = v
		}
	}
	old := Sketch{Dim: s.Dim, Coords: slices.Clone(s.Coords)}
	point := func(v core.Vertex) hanan.Point { return old.Point(int32(v)) }
	number := make([]int32, old.Order()) // of the vertex, or of the nearest kept one above
	s.Coords, s.Edges = s.Coords[:s.Terminals*s.Dim], s.Edges[:0]
	for _, v := range order[1:] {
		number[v] = int32(v)
		switch {
		case !needed(v):
			continue
		case int(v) < s.Terminals:
		case children[v] == 1 && Direction(point(parent[v]), point(v)) == Direction(point(v), point(child[v])):
			number[v] = number[parent[v]]
			continue
		default:
			number[v] = s.Add(point(v))
		}
		s.Edges = append(s.Edges, [2]int32{number[parent[v]], number[v]})
	}
}

// Hang roots a tree. It returns the vertices connected to root, parents first,
// and the parent of each.
func Hang(tree core.Graph, root core.Vertex) (order, parent []core.Vertex) {
	parent = make([]core.Vertex, tree.Order())
	order, parent[root] = append(make([]core.Vertex, 0, len(parent)), root), -1
	for i := 0; i < len(order); i++ {
		for _, arc := range tree.Arcs(order[i], nil) {
			if arc.To != parent[order[i]] {
				order, parent[arc.To] = append(order, arc.To), order[i]
			}
		}
	}
	return order, parent
}

// Subtrees lines up the vertices of a hung tree so that each subtree is a run, which begins with its top.
// It returns where each begins, and its size, which is 0 outside the tree.
func Subtrees(order, parent []core.Vertex) (first, size []int32) {
	first, size = make([]int32, len(parent)), make([]int32, len(parent))
	for _, v := range slices.Backward(order[1:]) {
		size[v]++
		size[parent[v]] += size[v]
	}
	size[order[0]]++
	taken := make([]int32, len(parent)) // by the children so far
	for _, v := range order[1:] {
		first[v] = first[parent[v]] + 1 + taken[parent[v]]
		taken[parent[v]] += size[v]
	}
	return first, size
}

// Trace makes s the tree that edges form in a graph whose vertices have positions.
func (s *Sketch) Trace(points []hanan.Point, terminals []core.Vertex, edges []core.Edge, position func(core.Vertex) hanan.Point) {
	s.Reset(points)
	numbers := make(map[core.Vertex]int32, len(edges)+1)
	for i, v := range terminals {
		numbers[v] = int32(i)
	}
	number := func(v core.Vertex) int32 {
		n, known := numbers[v]
		if !known {
			n = s.Add(position(v))
			numbers[v] = n
		}
		return n
	}
	for _, e := range edges {
		s.Edges = append(s.Edges, [2]int32{number(e.U), number(e.V)})
	}
	s.Tidy()
}

// TopologyOf returns the binary topology of a tree in which terminals[i] stands
// for point i. Its last merge adds point 0 to all the others.
func TopologyOf(tree core.Graph, terminals []core.Vertex) topology.Topology {
	order, parent := Hang(tree, terminals[0])
	k := int32(len(terminals))
	node := slices.Repeat([]int32{-1}, tree.Order()) // for what has been gathered at each vertex
	merges := make(topology.Topology, 0, k-1)
	gather := func(v core.Vertex, more int32) {
		if node[v] >= 0 {
			merges = append(merges, [2]int32{node[v], more})
			more = k + int32(len(merges)) - 1
		}
		node[v] = more
	}
	for i, v := range terminals[1:] {
		gather(v, int32(i+1))
	}
	for _, v := range slices.Backward(order[1:]) {
		if node[v] >= 0 {
			gather(parent[v], node[v])
		}
	}
	gather(terminals[0], 0)
	return merges
}

// Topology returns that of a sketch that is a tree.
func (s *Sketch) Topology() topology.Topology {
	return TopologyOf(s.Graph(), FirstVertices(s.Terminals))
}

// Rooted returns the same tree as merges, the last of which adds point 0.
func Rooted(merges topology.Topology) topology.Topology {
	k := len(merges) + 1
	edges := make([]core.Edge, 0, 2*len(merges))
	for i, m := range merges {
		for _, child := range m {
			edges = append(edges, core.Edge{U: core.Vertex(k + i), V: core.Vertex(child)})
		}
	}
	return TopologyOf(core.NewGraph(2*k-1, edges), FirstVertices(k))
}

// FirstVertices returns the vertices 0 to n-1.
func FirstVertices(n int) []core.Vertex {
	vertices := make([]core.Vertex, n)
	for i := range vertices {
		vertices[i] = core.Vertex(i)
	}
	return vertices
}
