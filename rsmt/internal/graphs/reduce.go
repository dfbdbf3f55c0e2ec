package graphs

import (
	"cmp"
	"math"
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/rsmt/internal/geom/bottleneck"
	"github.com/steiner/steiner/rsmt/internal/geom/voronoi"
)

// Each reduction keeps at least one shortest tree. It takes a rebuilt graph,
// reports how many edges it took out, and leaves the rebuilding to its caller.

// contractFree contracts the edges of no cost, which harm no tree. It is the
// one reduction that needs no rebuilt graph.
func (g *reduced) contractFree() {
	for i, e := range g.edges {
		if e.Cost == 0 {
			g.contract(int32(i))
		}
	}
}

// dropLeavesAndBends deletes dead ends, and makes one edge of each path whose
// inner vertices are no terminals and have no other edges.
func (g *reduced) dropLeavesAndBends() (removed int) {
	degree := make([]int32, g.order)
	for v := range degree {
		degree[v] = g.links.First[v+1] - g.links.First[v]
	}
	// onward returns a live arc of v other than that of the edge came.
	onward := func(v core.Vertex, came int32) (core.Vertex, int32) {
		arc := g.links.First[v]
		for g.links.EdgeOf[arc] == came || g.edges[g.links.EdgeOf[arc]].Cost == deleted {
			arc++
		}
		return g.links.All[arc].To, g.links.EdgeOf[arc]
	}
	for start := range core.Vertex(g.order) {
		for v := start; degree[v] == 1 && !g.isTerminal[v]; removed++ {
			next, edge := onward(v, -1)
			g.edges[edge].Cost, degree[v], v = deleted, 0, next
			degree[v]--
		}
	}
	inner := func(v core.Vertex) bool { return degree[v] == 2 && !g.isTerminal[v] }
	for start := range core.Vertex(g.order) {
		if g.late(int(start)) {
			break
		}
		for arc := g.links.First[start]; arc < g.links.First[start+1] && !inner(start); arc++ {
			whole, v := g.links.EdgeOf[arc], g.links.All[arc].To
			if !inner(v) || g.edges[whole].Cost == deleted {
				continue
			}
			cost := g.edges[whole].Cost
			for edge := whole; inner(v); removed++ {
				v, edge = onward(v, edge)
				cost, g.edges[edge].Cost = min(cost+g.edges[edge].Cost, core.MaxLength), deleted
				g.paths = append(g.paths, [2]origin{g.origins[whole], g.origins[edge]})
				g.origins[whole] = ^origin(len(g.paths) - 1)
			}
			g.edges[whole] = core.Edge{U: start, V: v, Cost: cost}
		}
	}
	return removed
}

// contractNeighbours contracts an edge between two terminals if it is a cheapest
// one at either. Added to any tree, it closes a cycle with another edge at that
// terminal, which can go instead.
func (g *reduced) contractNeighbours() (removed int) {
	cheapest := make([]core.Length, g.order) // at most the cheapest edge out of each merged terminal
	for _, t := range g.terminals {
		cheapest[t] = math.MaxInt64
		for _, arc := range g.links.Of(t) {
			cheapest[t] = min(cheapest[t], arc.Cost)
		}
	}
	for i, e := range g.edges {
		if !g.isTerminal[e.U] || !g.isTerminal[e.V] {
			continue
		}
		if a, b := cheapest[g.find(e.U)], cheapest[g.find(e.V)]; e.Cost <= max(a, b) && g.contract(int32(i)) {
			cheapest[g.find(e.U)] = min(a, b)
			removed++
		}
	}
	return removed
}

// contractShortLinks contracts an edge that every tree could use to leave a
// region around a terminal: the terminal itself, or all vertices nearest to it.
// A tree leaves by some edge. If any other costs as much as the whole path to
// another terminal through the cheapest, that path can take its place.
func (g *reduced) contractShortLinks(homes []voronoi.Nearby) (removed int) {
	type exits struct {
		edge          int32
		first, second core.Length
		path          core.Length // from the terminal through the edge
		other         int32       // to this terminal
	}
	none := exits{first: math.MaxInt64, second: math.MaxInt64, other: -1}
	own, region := slices.Repeat([]exits{none}, len(g.terminals)), slices.Repeat([]exits{none}, len(g.terminals))
	note := func(x *exits, edge int, from, to voronoi.Nearby) {
		cost := g.edges[edge].Cost
		x.second = min(x.second, max(x.first, cost))
		if cost < x.first {
			x.edge, x.first, x.path, x.other = int32(edge), cost, from.Distance+cost+to.Distance, to.Terminal
		}
	}
	for i, e := range g.edges {
		for _, ends := range [...][2]voronoi.Nearby{{homes[e.U], homes[e.V]}, {homes[e.V], homes[e.U]}} {
			if ends[0].Distance == 0 {
				note(&own[ends[0].Terminal], i, ends[0], ends[1])
			}
			if ends[0].Terminal != ends[1].Terminal {
				note(&region[ends[0].Terminal], i, ends[0], ends[1])
			}
		}
	}
	// A contraction changes the regions on both sides, so each takes part in one at most.
	touched := make([]bool, len(g.terminals))
	for t := range g.terminals {
		for _, x := range [...]exits{own[t], region[t]} {
			onlyEdge := x.second == math.MaxInt64
			if x.other >= 0 && !touched[t] && !touched[x.other] && (onlyEdge || int(x.other) != t && x.path <= x.second) {
				touched[t], touched[x.other] = true, true
				g.contract(x.edge)
				g.terminals = append(g.terminals, g.edges[x.edge].U)
				removed++
			}
		}
	}
	return removed
}

// deleteLongEdges is the special-distance test. If the ends of an edge are joined
// by a walk whose stretches between terminals are all cheaper than the edge, one
// of them can take its place in any tree.
func (g *reduced) deleteLongEdges(homes []voronoi.Nearby) (removed int) {
	// Contractions may have added terminals since the homes were found.
	last := slices.MaxFunc(homes, func(a, b voronoi.Nearby) int { return cmp.Compare(a.Terminal, b.Terminal) }).Terminal
	table := bottleneck.New(int(last)+1, voronoi.Links(g.edges, homes))
	for i, e := range g.edges {
		a, b := homes[e.U], homes[e.V]
		if e.Cost > max(a.Distance, b.Distance, table.Between(a.Terminal, b.Terminal)) {
			g.edges[i].Cost = deleted
			removed++
		}
	}
	return removed
}

func byCost(a, b core.Edge) int { return cmp.Compare(a.Cost, b.Cost) }
