package graphs

import (
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/internal/disjoint"
	"github.com/steiner/steiner/internal/graph"
)

// An origin names what an edge stands for: an edge of the instance by its
// number, or, if negative, the path reduced.paths[^origin].
type origin int32

// deleted is the cost that marks an edge for removal.
const deleted core.Length = -1

// reduced is an instance under reduction. Reductions mark edges as deleted and
// contract others; rebuild then makes it a clean graph again.
type reduced struct {
	// abandon lets a reduction or a rebuild stop halfway, which leaves the graph unusable. Once it says so, it always does.
	abandon func() bool

	order     int
	edges     []core.Edge
	terminals []core.Vertex

	origins []origin // by edge
	paths   [][2]origin
	fixed   []origin    // contracted, and so part of every tree
	offset  core.Length // their cost
	merged  disjoint.Sets

	// These are as of the last rebuild.
	links      graph.Stored
	isTerminal []bool
	connected  bool // whether the terminals are
}

func never() bool { return false }

// late asks now and then, by the number of a step, whether to abandon the graph.
func (g *reduced) late(step int) bool { return step%pollEvery == pollEvery-1 && g.abandon() }

func newReduced(in Instance) *reduced {
	g := &reduced{abandon: never, order: in.Order, edges: in.Edges, terminals: slices.Clone(in.Terminals), merged: disjoint.New(in.Order, nil)}
	g.origins = make([]origin, len(in.Edges))
	for i := range g.origins {
		g.origins[i] = origin(i)
	}
	return g
}

func (g *reduced) find(v core.Vertex) core.Vertex { return core.Vertex(g.merged.Find(int32(v))) }

// contract puts an edge into the tree, and reports whether its ends were apart.
func (g *reduced) contract(edge int32) bool {
	e := &g.edges[edge]
	if !g.merged.Join(int32(e.U), int32(e.V)) {
		return false
	}
	g.fixed, g.offset = append(g.fixed, g.origins[edge]), min(g.offset+e.Cost, core.MaxLength+1)
	return true
}

// rebuild applies the marks. It drops loops, dearer parallel edges and what the
// first terminal cannot reach, and numbers the rest breadth first, which keeps
// neighbours close. It returns the new number of each vertex, or -1.
func (g *reduced) rebuild() (number []core.Vertex) {
	kept := 0
	for i, e := range g.edges {
		if g.late(i) {
			return nil
		}
		if e.Cost == deleted {
			continue
		}
		e.U, e.V = g.find(e.U), g.find(e.V)
		if e.U != e.V {
			g.edges[kept], g.origins[kept] = e, g.origins[i]
			kept++
		}
	}
	g.edges = g.edges[:kept]
	g.links.LinkUnless(g.abandon, g.order, g.edges)
	if g.abandon() {
		return nil
	}
	number = g.renumber()
	if g.abandon() {
		return nil
	}
	for v := range number {
		number[v] = number[g.find(core.Vertex(v))]
	}
	g.merged = disjoint.New(g.order, g.merged)
	g.isTerminal = append(g.isTerminal[:0], make([]bool, g.order)...)
	g.connected = true
	terminals := g.terminals[:0]
	for _, old := range g.terminals {
		switch t := number[old]; {
		case t < 0:
			g.connected = false
		case !g.isTerminal[t]:
			g.isTerminal[t] = true
			terminals = append(terminals, t)
		}
	}
	g.terminals = terminals
	g.links.LinkUnless(g.abandon, g.order, g.edges)
	return number
}

// renumber rewrites the edges, from their arcs, in breadth-first order.
func (g *reduced) renumber() (number []core.Vertex) {
	number = slices.Repeat([]core.Vertex{-1}, g.order)
	lastEdge := make([]int32, g.order) // the latest edge to each vertex
	origins := make([]origin, 0, len(g.edges))
	order := append(make([]core.Vertex, 0, g.order), g.find(g.terminals[0]))
	number[order[0]] = 0
	g.edges = g.edges[:0]
	for u := core.Vertex(0); int(u) < len(order); u++ {
		if g.late(int(u)) {
			break
		}
		firstOwn, edges := int32(len(g.edges)), g.links.EdgesOf(order[u])
		for i, arc := range g.links.Of(order[u]) {
			if number[arc.To] < 0 {
				number[arc.To] = core.Vertex(len(order))
				lastEdge[arc.To] = -1
				order = append(order, arc.To)
			}
			switch twin := lastEdge[arc.To]; {
			case number[arc.To] < u:
			case twin < firstOwn:
				lastEdge[arc.To] = int32(len(g.edges))
				g.edges = append(g.edges, core.Edge{U: u, V: number[arc.To], Cost: arc.Cost})
				origins = append(origins, g.origins[edges[i]])
			case arc.Cost < g.edges[twin].Cost:
				g.edges[twin].Cost, origins[twin] = arc.Cost, g.origins[edges[i]]
			}
		}
	}
	g.order, g.origins = len(order), origins
	return number
}

// edgeBetween returns the number of the edge between two adjacent vertices.
func (g *reduced) edgeBetween(u, v core.Vertex) int32 {
	if g.links.Degree(u) > g.links.Degree(v) {
		u, v = v, u
	}
	arc := g.links.First[u]
	for g.links.All[arc].To != v {
		arc++
	}
	return g.links.EdgeOf[arc]
}

// restore returns the edges of the instance that a tree of g stands for.
func (g *reduced) restore(tree []core.Edge) []int32 {
	waiting := slices.Clone(g.fixed)
	for _, e := range tree {
		waiting = append(waiting, g.origins[g.edgeBetween(e.U, e.V)])
	}
	edges := make([]int32, 0, len(waiting))
	for len(waiting) > 0 {
		o := waiting[len(waiting)-1]
		waiting = waiting[:len(waiting)-1]
		if o >= 0 {
			edges = append(edges, int32(o))
		} else {
			waiting = append(waiting, g.paths[^o][:]...)
		}
	}
	return edges
}
