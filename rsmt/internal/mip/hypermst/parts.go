package hypermst

import (
	"cmp"
	"slices"
)

// A part is a hypergraph made of some edges of another.
type part struct {
	graph   *Graph
	origins []int32 // by edge
	tree    []int32 // a spanning tree of it
}

// A cutter makes parts of a graph, in time that depends on their size alone.
type cutter struct {
	graph  *Graph
	number []int32 // by vertex, from 1; zero between uses
	inTree []bool  // by edge
}

func (g *Graph) newCutter(tree []int32) *cutter {
	c := &cutter{graph: g, number: make([]int32, g.order), inTree: make([]bool, g.Size())}
	for _, e := range tree {
		c.inTree[e] = true
	}
	return c
}

// cut returns the part of some edges, with their members as given. It leaves out an edge that has none.
// Vertices keep their order, and the edges of the tree among them must span the part.
func (c *cutter) cut(edges []int32, membersOf func(edge int32) []int32) part {
	p := part{graph: New(0)}
	var vertices []int32
	for _, e := range edges {
		members := membersOf(e)
		if members == nil {
			continue
		}
		if c.inTree[e] {
			p.tree = append(p.tree, int32(len(p.origins)))
		}
		p.graph.Add(members, c.graph.costs[e])
		p.origins = append(p.origins, e)
		for _, v := range members {
			if c.number[v] == 0 {
				c.number[v], vertices = 1, append(vertices, v)
			}
		}
	}
	slices.Sort(vertices)
	for i, v := range vertices {
		c.number[v] = int32(i)
	}
	for i, v := range p.graph.members.items {
		p.graph.members.items[i] = c.number[v]
	}
	for _, v := range vertices {
		c.number[v] = 0
	}
	p.graph.order = len(vertices)
	return p
}

func (p *part) restore(edges, dst []int32) []int32 {
	for _, e := range edges {
		dst = append(dst, p.origins[e])
	}
	return dst
}

// blocks returns the edges of each block of a connected graph, smallest first. Blocks meet only in
// single vertices and no cycle passes two, so a spanning tree is any one of each block together.
func (g *Graph) blocks() (blocks [][]int32) {
	g.index()
	// Two edges are in one block if a cycle passes both. This is Tarjan's search, on
	// the graph that joins each edge, as the node order+edge, to its members.
	type frame struct{ node, next int32 }
	order := int32(g.order)
	neighbours := func(node int32) (list []int32, offset int32) {
		if node < order {
			return g.edges.at(node), order
		}
		return g.Members(node - order), 0
	}
	seen, low := make([]int32, g.order+g.Size()), make([]int32, g.order+g.Size())
	var unfinished []int32
	clock := int32(1)
	seen[0], low[0] = clock, clock
	for path := []frame{{}}; ; {
		top := &path[len(path)-1]
		if list, offset := neighbours(top.node); int(top.next) < len(list) {
			next := list[top.next] + offset
			top.next++
			if seen[next] > 0 {
				low[top.node] = min(low[top.node], seen[next])
				continue
			}
			clock++
			seen[next], low[next] = clock, clock
			path = append(path, frame{node: next})
			if next >= order {
				unfinished = append(unfinished, next-order)
			}
			continue
		}
		node := top.node
		path = path[:len(path)-1]
		if len(path) == 0 {
			break
		}
		parent := path[len(path)-1].node
		low[parent] = min(low[parent], low[node])
		if parent < order && low[node] >= seen[parent] {
			first := len(unfinished) - 1
			for unfinished[first] != node-order {
				first--
			}
			blocks = append(blocks, slices.Sorted(slices.Values(unfinished[first:])))
			unfinished = unfinished[:first]
		}
	}
	slices.SortStableFunc(blocks, func(a, b []int32) int { return cmp.Compare(len(a), len(b)) })
	return blocks
}
