package graphs

import (
	"cmp"
	"math"
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/rsmt/internal/disjoint"
	"github.com/steiner/steiner/rsmt/internal/frontier"
)

// Each reduction keeps at least one shortest tree. It takes a rebuilt problem,
// reports how many edges it took out, and leaves the rebuilding to its caller.

// contractFree contracts the edges of no cost, which harm no tree. It is the
// one reduction that needs no rebuilt problem.
func (p *problem) contractFree() {
	for i, e := range p.Edges {
		if e.Cost == 0 {
			p.contract(int32(i))
		}
	}
}

// dropLeavesAndBends deletes dead ends, and makes one edge of each path whose
// inner vertices are no terminals and have no other edges.
func (p *problem) dropLeavesAndBends() (removed int) {
	degree := make([]int32, p.Order)
	for v := range degree {
		degree[v] = p.first[v+1] - p.first[v]
	}
	// onward returns a live arc of v other than that of the edge came.
	onward := func(v core.Vertex, came int32) (core.Vertex, int32) {
		arc := p.first[v]
		for p.edgeOf[arc] == came || p.Edges[p.edgeOf[arc]].Cost == deleted {
			arc++
		}
		return p.arcs[arc].To, p.edgeOf[arc]
	}
	for start := range core.Vertex(p.Order) {
		for v := start; degree[v] == 1 && !p.isTerminal[v]; removed++ {
			next, edge := onward(v, -1)
			p.Edges[edge].Cost, degree[v], v = deleted, 0, next
			degree[v]--
		}
	}
	inner := func(v core.Vertex) bool { return degree[v] == 2 && !p.isTerminal[v] }
	for start := range core.Vertex(p.Order) {
		for arc := p.first[start]; arc < p.first[start+1] && !inner(start); arc++ {
			whole, v := p.edgeOf[arc], p.arcs[arc].To
			if !inner(v) || p.Edges[whole].Cost == deleted {
				continue
			}
			cost := p.Edges[whole].Cost
			for edge := whole; inner(v); removed++ {
				v, edge = onward(v, edge)
				cost, p.Edges[edge].Cost = min(cost+p.Edges[edge].Cost, core.MaxLength), deleted
				p.paths = append(p.paths, [2]origin{p.origins[whole], p.origins[edge]})
				p.origins[whole] = ^origin(len(p.paths) - 1)
			}
			p.Edges[whole] = core.Edge{U: start, V: v, Cost: cost}
		}
	}
	return removed
}

// contractNeighbours contracts an edge between two terminals if it is a cheapest
// one at either. Added to any tree, it closes a cycle with another edge at that
// terminal, which can go instead.
func (p *problem) contractNeighbours() (removed int) {
	cheapest := make([]core.Length, p.Order) // at most the cheapest edge out of each merged terminal
	for _, t := range p.Terminals {
		cheapest[t] = math.MaxInt64
		for _, arc := range p.arcs[p.first[t]:p.first[t+1]] {
			cheapest[t] = min(cheapest[t], arc.Cost)
		}
	}
	for i, e := range p.Edges {
		if !p.isTerminal[e.U] || !p.isTerminal[e.V] {
			continue
		}
		if a, b := cheapest[p.find(e.U)], cheapest[p.find(e.V)]; e.Cost <= max(a, b) && p.contract(int32(i)) {
			cheapest[p.find(e.U)] = min(a, b)
			removed++
		}
	}
	return removed
}

// A home is the terminal nearest to a vertex, by its index.
type home struct {
	distance core.Length
	terminal int32
}

// voronoi returns the home of each vertex.
func (p *problem) voronoi() []home {
	homes := slices.Repeat([]home{{distance: core.MaxLength + 1}}, p.Order)
	var q frontier.Queue[core.Vertex]
	for i, t := range p.Terminals {
		homes[t] = home{0, int32(i)}
		q.Push(0, t)
	}
	for q.Len() > 0 {
		if d, v := q.Pop(); d == homes[v].distance {
			for _, arc := range p.arcs[p.first[v]:p.first[v+1]] {
				if d+arc.Cost < homes[arc.To].distance {
					homes[arc.To] = home{d + arc.Cost, homes[v].terminal}
					q.Push(d+arc.Cost, arc.To)
				}
			}
		}
	}
	return homes
}

// contractShortLinks contracts an edge that every tree could use to leave a
// region around a terminal: the terminal itself, or all vertices nearest to it.
// A tree leaves by some edge. If any other costs as much as the whole path to
// another terminal through the cheapest, that path can take its place.
func (p *problem) contractShortLinks(homes []home) (removed int) {
	type exits struct {
		edge          int32
		first, second core.Length
		path          core.Length // from the terminal through the edge
		other         int32       // to this terminal
	}
	none := exits{first: math.MaxInt64, second: math.MaxInt64, other: -1}
	own, region := slices.Repeat([]exits{none}, len(p.Terminals)), slices.Repeat([]exits{none}, len(p.Terminals))
	note := func(x *exits, edge int, from, to home) {
		cost := p.Edges[edge].Cost
		if x.second = min(x.second, max(x.first, cost)); cost < x.first {
			x.edge, x.first, x.path, x.other = int32(edge), cost, from.distance+cost+to.distance, to.terminal
		}
	}
	for i, e := range p.Edges {
		for _, ends := range [...][2]home{{homes[e.U], homes[e.V]}, {homes[e.V], homes[e.U]}} {
			if ends[0].distance == 0 {
				note(&own[ends[0].terminal], i, ends[0], ends[1])
			}
			if ends[0].terminal != ends[1].terminal {
				note(&region[ends[0].terminal], i, ends[0], ends[1])
			}
		}
	}
	// A contraction changes the regions on both sides, so each takes part in one at most.
	touched := make([]bool, len(p.Terminals))
	for t := range p.Terminals {
		for _, x := range [...]exits{own[t], region[t]} {
			onlyEdge := x.second == math.MaxInt64
			if x.other >= 0 && !touched[t] && !touched[x.other] && (onlyEdge || int(x.other) != t && x.path <= x.second) {
				touched[t], touched[x.other] = true, true
				p.contract(x.edge)
				p.Terminals = append(p.Terminals, p.Edges[x.edge].U)
				removed++
			}
		}
	}
	return removed
}

// maxBottleneckTerminals bounds the table of deleteLongEdges, which is quadratic.
const maxBottleneckTerminals = 2000

// deleteLongEdges is the special-distance test. If the ends of an edge are joined
// by a walk whose stretches between terminals are all cheaper than the edge, one
// of them can take its place in any tree.
func (p *problem) deleteLongEdges(homes []home) (removed int) {
	k := len(p.Terminals)
	if k > maxBottleneckTerminals {
		return 0
	}
	bottleneck := p.bottlenecks(homes)
	for i, e := range p.Edges {
		a, b := homes[e.U], homes[e.V]
		if e.Cost > max(a.distance, b.distance, bottleneck[int(a.terminal)*k+int(b.terminal)]) {
			p.Edges[i].Cost = deleted
			removed++
		}
	}
	return removed
}

// bottlenecks returns, for each pair of terminals, the longest step on their
// path in a minimum spanning tree of the terminals (by Mehlhorn's construction).
func (p *problem) bottlenecks(homes []home) []core.Length {
	k := len(p.Terminals)
	table := slices.Repeat([]core.Length{math.MaxInt64}, k*k)
	for _, e := range p.Edges {
		a, b := homes[e.U], homes[e.V]
		at := &table[int(max(a.terminal, b.terminal))*k+int(min(a.terminal, b.terminal))]
		*at = min(*at, a.distance+e.Cost+b.distance)
	}
	var links []core.Edge
	members := make([][]int, k)
	for a := range k {
		table[a*k+a], members[a] = 0, []int{a}
		for b, cost := range table[a*k:][:a] {
			if cost != math.MaxInt64 {
				links = append(links, core.Edge{U: core.Vertex(a), V: core.Vertex(b), Cost: cost})
			}
		}
	}
	slices.SortFunc(links, byCost)
	joined := disjoint.New(k, nil)
	for _, l := range links {
		if x, y := joined.Find(int32(l.U)), joined.Find(int32(l.V)); joined.Join(x, y) {
			for _, a := range members[x] {
				for _, b := range members[y] {
					table[a*k+b], table[b*k+a] = l.Cost, l.Cost
				}
			}
			members[min(x, y)] = append(members[min(x, y)], members[max(x, y)]...)
		}
	}
	return table
}

func byCost(a, b core.Edge) int { return cmp.Compare(a.Cost, b.Cost) }
