package rsmt

import (
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/rsmt/internal/arborescence"
	"github.com/steiner/steiner/rsmt/internal/graphs"
)

// A digraph is a graph under its terms, as an arborescence problem.
type digraph struct {
	arborescence.Instance
	problem    *Problem
	names      numbering
	edgeOf     []int32 // by arc
	isTerminal []bool  // by vertex of the graph
}

// noEdge is that of an arc which stands for none.
const noEdge = -1

func (p *Problem) newDigraph(names numbering) *digraph {
	g := &digraph{problem: p, names: names, isTerminal: make([]bool, names.order)}
	g.Prizes = p.gatherPrizes(p.terminalCount(), names.order, func(terminal int) int32 { return int32(g.vertexOf(terminal)) })
	for terminal := range p.Graph.Terminals {
		g.isTerminal[g.vertexOf(terminal)] = true
	}
	leadsOn := func(v core.Vertex) bool {
		return !p.Leaves || !g.isTerminal[v] || p.SourcePlace() != noSource && v == g.vertexOf(p.SourcePlace())
	}
	for i, named := range p.Graph.Edges {
		e := names.edge(named)
		if leadsOn(e.U) {
			g.add(e.U, e.V, e.Cost, i)
		}
		if leadsOn(e.V) && !p.Directed {
			g.add(e.V, e.U, e.Cost, i)
		}
	}
	g.findRoots()
	return g
}

func (g *digraph) vertexOf(terminal int) core.Vertex {
	return g.names.vertex(g.problem.Graph.Terminals[terminal])
}

func (g *digraph) add(from, to core.Vertex, cost Length, edge int) {
	g.Arcs = append(g.Arcs, core.Edge{U: from, V: to, Cost: cost})
	g.edgeOf = append(g.edgeOf, int32(edge))
}

// anchor returns the source, or else the first terminal with the greatest prize.
func (g *digraph) anchor() (terminal int) {
	if g.problem.SourcePlace() != noSource {
		return g.problem.SourcePlace()
	}
	for other := range g.problem.Graph.Terminals {
		if g.Prizes[g.vertexOf(other)] > g.Prizes[g.vertexOf(terminal)] {
			terminal = other
		}
	}
	return terminal
}

// findRoots takes a terminal that every tree has, or else all.
func (g *digraph) findRoots() {
	anchor := g.vertexOf(g.anchor())
	isAnchored := g.Prizes[anchor] == arborescence.Required
	isStart := func(v core.Vertex) bool { return v == anchor || g.isTerminal[v] && !isAnchored }
	if g.problem.Leaves && g.problem.SourcePlace() == noSource {
		g.rootBeside(isStart, anchor)
		return
	}
	for v := range core.Vertex(g.names.order) {
		if isStart(v) {
			g.Roots = append(g.Roots, v)
		}
	}
}

// rootBeside is for terminals that lead nowhere, so that a tree starts at a neighbour of one. A new vertex serves as that for
// an edge between two terminals, and for the best terminal alone.
func (g *digraph) rootBeside(isStart func(core.Vertex) bool, best core.Vertex) {
	newRoot := func() core.Vertex {
		root := core.Vertex(len(g.Prizes))
		g.Prizes, g.Roots = append(g.Prizes, 0), append(g.Roots, root)
		return root
	}
	for _, a := range g.Arcs {
		if isStart(a.V) {
			g.Roots = append(g.Roots, a.U)
		}
	}
	g.Roots = slices.Compact(slices.Sorted(slices.Values(g.Roots)))
	for i, named := range g.problem.Graph.Edges {
		e := g.names.edge(named)
		if g.isTerminal[e.U] && g.isTerminal[e.V] && e.U != e.V && (isStart(e.U) || isStart(e.V)) {
			middle := newRoot()
			g.add(middle, e.U, e.Cost, i)
			g.add(middle, e.V, 0, noEdge)
		}
	}
	g.add(newRoot(), best, 0, noEdge)
}

// checkReach names the required terminals that the best root has no way to, if there are any.
func (g *digraph) checkReach() error {
	var required []core.Vertex
	for terminal := range g.problem.Graph.Terminals {
		if g.problem.prizeOf(terminal) == Required {
			required = append(required, g.vertexOf(terminal))
		}
	}
	unreached := g.Unreached(required)
	if unreached == nil {
		return nil
	}
	e := &DisconnectedError{From: g.problem.Graph.Terminals[g.anchor()]}
	for _, v := range unreached {
		e.Apart = append(e.Apart, g.names.name(v))
	}
	return e
}

// tree returns one that was found, in the caller's terms. It may cost less, as the root can be a dead end.
func (g *digraph) tree(found *arborescence.Tree) *Tree {
	isHeld := make([]bool, len(g.Prizes))
	isHeld[found.Root] = true
	for _, a := range found.Arcs {
		isHeld[g.Arcs[a].V] = true
	}
	isAtTerminal := int(found.Root) < len(g.isTerminal) && g.isTerminal[found.Root]
	if len(found.Arcs) == 0 && !isAtTerminal { // as no prize is worth anything
		isHeld[g.vertexOf(g.anchor())] = true
	}
	var edges []core.Edge
	for _, a := range found.Arcs {
		if g.edgeOf[a] != noEdge {
			edges = append(edges, g.names.edge(g.problem.Graph.Edges[g.edgeOf[a]]))
		}
	}
	isJoined := func(v core.Vertex) bool { return g.isTerminal[v] && isHeld[v] }
	trimmed := graphs.Trim(edges, g.names.order, func(v core.Vertex) int32 { return int32(v) }, isJoined)
	return g.named(trimmed, func(terminal int) bool { return isHeld[g.vertexOf(terminal)] })
}

// named returns a tree in the caller's terms, with the prizes that it loses.
func (g *digraph) named(wire core.Tree, isJoined func(terminal int) bool) *Tree {
	t := g.names.tree(*g.problem.Graph, wire)
	if g.problem.Directed {
		for i, e := range wire.Edges {
			t.Edges[i] = [2]int{g.names.name(e.U), g.names.name(e.V)}
		}
		slices.SortFunc(t.Edges, compareEdges)
	}
	g.problem.settle(t, wire.Length, g.problem.terminalCount(), isJoined)
	return t
}
