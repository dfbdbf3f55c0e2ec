package graphs

import (
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/rsmt/internal/disjoint"
)

// An origin names what an edge stands for: an edge of the instance by its
// number, or, if negative, the path problem.paths[^origin].
type origin int32

// deleted is the cost that marks an edge for removal.
const deleted core.Length = -1

// A problem is an instance under reduction. Reductions mark edges as deleted and
// contract others; rebuild then makes it a clean [core.Graph] again.
type problem struct {
	Instance
	origins []origin // by edge
	paths   [][2]origin
	fixed   []origin    // contracted, and so part of every tree
	offset  core.Length // their cost

	merged     disjoint.Sets
	isTerminal []bool
	first      []int32
	arcs       []core.Arc
	edgeOf     []int32 // by arc
}

func newProblem(in Instance) *problem {
	p := &problem{Instance: in, origins: make([]origin, len(in.Edges)), merged: disjoint.New(in.Order, nil)}
	p.Terminals = slices.Clone(in.Terminals)
	for i := range p.origins {
		p.origins[i] = origin(i)
	}
	return p
}

func (p *problem) graph() core.Graph { return (*problemGraph)(p) }

type problemGraph problem

func (g *problemGraph) Order() int { return g.Instance.Order }

func (g *problemGraph) Arcs(v core.Vertex, _ *[]core.Arc) []core.Arc {
	return g.arcs[g.first[v]:g.first[v+1]]
}

func (p *problem) find(v core.Vertex) core.Vertex { return core.Vertex(p.merged.Find(int32(v))) }

// contract puts an edge into the tree, and reports whether its ends were apart.
func (p *problem) contract(edge int32) bool {
	e := &p.Edges[edge]
	if !p.merged.Join(int32(e.U), int32(e.V)) {
		return false
	}
	p.fixed, p.offset = append(p.fixed, p.origins[edge]), min(p.offset+e.Cost, core.MaxLength+1)
	return true
}

// link lists the arcs of each vertex.
func (p *problem) link() {
	p.first = append(p.first[:0], make([]int32, p.Order+2)...)
	for _, e := range p.Edges {
		p.first[e.U+2]++
		p.first[e.V+2]++
	}
	for v := 2; v < len(p.first); v++ {
		p.first[v] += p.first[v-1]
	}
	count := 2 * len(p.Edges)
	p.arcs, p.edgeOf = slices.Grow(p.arcs[:0], count)[:count], slices.Grow(p.edgeOf[:0], count)[:count]
	for i, e := range p.Edges {
		out, back := p.first[e.U+1], p.first[e.V+1]
		p.first[e.U+1], p.first[e.V+1] = out+1, back+1
		p.arcs[out], p.arcs[back] = core.Arc{To: e.V, Cost: e.Cost}, core.Arc{To: e.U, Cost: e.Cost}
		p.edgeOf[out], p.edgeOf[back] = int32(i), int32(i)
	}
}

// rebuild applies the marks. It drops loops, dearer parallel edges and what the
// first terminal cannot reach, and numbers the rest breadth first, which keeps
// neighbours close. It returns the new number of each vertex, or -1, and whether
// the terminals are still connected.
func (p *problem) rebuild() (number []core.Vertex, connected bool) {
	kept := 0
	for i, e := range p.Edges {
		if e.Cost == deleted {
			continue
		}
		if e.U, e.V = p.find(e.U), p.find(e.V); e.U != e.V {
			p.Edges[kept], p.origins[kept] = e, p.origins[i]
			kept++
		}
	}
	p.Edges = p.Edges[:kept]
	p.link()
	number = p.renumber()
	for v := range number {
		number[v] = number[p.find(core.Vertex(v))]
	}
	p.merged, p.isTerminal = disjoint.New(p.Order, p.merged), append(p.isTerminal[:0], make([]bool, p.Order)...)
	terminals := p.Terminals[:0]
	for _, t := range p.Terminals {
		if t = number[t]; t < 0 {
			return number, false
		}
		if !p.isTerminal[t] {
			p.isTerminal[t], terminals = true, append(terminals, t)
		}
	}
	p.Terminals = terminals
	p.link()
	return number, true
}

// renumber rewrites the edges, from their arcs, in breadth-first order.
func (p *problem) renumber() (number []core.Vertex) {
	number = slices.Repeat([]core.Vertex{-1}, p.Order)
	lastEdge := make([]int32, p.Order) // the latest edge to each vertex
	order, origins := append(make([]core.Vertex, 0, p.Order), p.find(p.Terminals[0])), make([]origin, 0, len(p.Edges))
	number[order[0]], p.Edges = 0, p.Edges[:0]
	for u := core.Vertex(0); int(u) < len(order); u++ {
		own := int32(len(p.Edges))
		for arc := p.first[order[u]]; arc < p.first[order[u]+1]; arc++ {
			to, cost := p.arcs[arc].To, p.arcs[arc].Cost
			if number[to] < 0 {
				number[to], lastEdge[to], order = core.Vertex(len(order)), -1, append(order, to)
			}
			switch twin := lastEdge[to]; {
			case number[to] < u:
			case twin < own:
				lastEdge[to] = int32(len(p.Edges))
				p.Edges, origins = append(p.Edges, core.Edge{U: u, V: number[to], Cost: cost}), append(origins, p.origins[p.edgeOf[arc]])
			case cost < p.Edges[twin].Cost:
				p.Edges[twin].Cost, origins[twin] = cost, p.origins[p.edgeOf[arc]]
			}
		}
	}
	p.Order, p.origins = len(order), origins
	return number
}

// edgeBetween returns the number of the edge between two adjacent vertices.
func (p *problem) edgeBetween(u, v core.Vertex) int32 {
	if p.first[u+1]-p.first[u] > p.first[v+1]-p.first[v] {
		u, v = v, u
	}
	arc := p.first[u]
	for p.arcs[arc].To != v {
		arc++
	}
	return p.edgeOf[arc]
}

// restore returns the edges of the instance that a tree of p stands for.
func (p *problem) restore(tree []core.Edge) []int32 {
	waiting := slices.Clone(p.fixed)
	for _, e := range tree {
		waiting = append(waiting, p.origins[p.edgeBetween(e.U, e.V)])
	}
	edges := make([]int32, 0, len(waiting))
	for len(waiting) > 0 {
		o := waiting[len(waiting)-1]
		if waiting = waiting[:len(waiting)-1]; o >= 0 {
			edges = append(edges, int32(o))
		} else {
			waiting = append(waiting, p.paths[^o][:]...)
		}
	}
	return edges
}
