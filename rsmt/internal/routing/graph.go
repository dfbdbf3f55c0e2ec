package routing

import (
	"errors"
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/internal/disjoint"
	"github.com/steiner/steiner/rsmt/internal/geom/box"
	"github.com/steiner/steiner/rsmt/internal/geom/wire"
	"github.com/steiner/steiner/rsmt/internal/graphs"
	"github.com/steiner/steiner/rsmt/internal/run"
	"github.com/steiner/steiner/rsmt/internal/scene"
)

// A Graph is a mesh as a Steiner tree problem. Each piece is one vertex. Each choice is one more, with an edge
// to each of its places that is so dear that no cheapest tree passes through it.
type Graph struct {
	graphs.Instance
	// Penalty is what those edges add to the cost of every tree.
	Penalty core.Length

	isWhole  bool             // any other graph may lack the trees that are dear, and so have a bound above them
	cheapest map[[2]int]int32 // edge between two vertices, once it is needed
	mesh     *mesh
	origins  []int32 // by edge: its number in the mesh, or the complement of a meeting's
}

// graph returns a terminal that is cut off, or else none. The trees that matter cost less than dear, which may be past all limits.
func (m *mesh) graph(t *scene.Terminals, dear core.Length) (g *Graph, cutOff int32, err error) {
	g = &Graph{mesh: m, origins: make([]int32, 0, len(m.edges))}
	g.Order, g.Edges = int(t.Count)+m.order, make([]core.Edge, 0, len(m.edges))
	add := func(u, v int32, cost core.Length, origin int32) {
		g.Edges = append(g.Edges, core.Edge{U: core.Vertex(u), V: core.Vertex(v), Cost: cost})
		g.origins = append(g.origins, origin)
	}
	parts, total := disjoint.New(g.Order, nil), core.Length(0)
	for i, e := range m.edges {
		if u, v := node(t, m.piece, e.U), node(t, m.piece, e.V); u != v {
			add(u, v, e.Cost, int32(i))
			total = min(total+e.Cost, core.MaxLength)
			parts.Join(u, v)
		}
	}
	usable, cutOff := m.usableParts(t, parts)
	if cutOff != none {
		return nil, cutOff, nil
	}
	choices, dear := core.Length(t.Count-t.Pieces), min(dear, total+1)
	if choices > 0 && dear > core.MaxLength/2/choices {
		return nil, none, ErrTooLong
	}
	g.Terminals, g.Penalty = wire.FirstVertices(int(t.Count)), dear*choices
	for i, at := range m.meets {
		v := node(t, m.piece, core.Vertex(at.vertex))
		if _, isUsable := slices.BinarySearch(usable, parts.Find(v)); isUsable {
			add(at.choice, v, dear, ^int32(i))
		}
	}
	return g, none, nil
}

// usableParts returns in order those of a mesh that reach all terminals, or else a terminal that the best of them lacks.
func (m *mesh) usableParts(t *scene.Terminals, parts disjoint.Sets) (usable []int32, cutOff int32) {
	if t.Count == t.Pieces && !slices.ContainsFunc(parts[:t.Pieces], func(piece int32) bool { return parts.Find(piece) != 0 }) {
		return []int32{0}, none
	}
	reaches, reached := map[[2]int32]bool{}, map[int32]int32{}
	best := none
	note := func(part, terminal int32) {
		if reaches[[2]int32{part, terminal}] {
			return
		}
		reaches[[2]int32{part, terminal}] = true
		reached[part]++
		if reached[part] > reached[best] {
			best = part
		}
		if reached[part] == t.Count {
			usable = append(usable, part)
		}
	}
	for piece := range t.Pieces {
		note(parts.Find(piece), piece)
	}
	for _, at := range m.meets {
		note(parts.Find(node(t, m.piece, core.Vertex(at.vertex))), at.choice)
	}
	for terminal := range t.Count {
		if !reaches[[2]int32{best, terminal}] {
			return nil, terminal
		}
	}
	slices.Sort(usable)
	return usable, none
}

// Wires returns those of some edges. That of an edge to a choice has no length.
func (g *Graph) Wires(edges []int32) (wires []hanan.Box) {
	for _, e := range edges {
		if origin := g.origins[e]; origin >= 0 {
			wires = append(wires, g.mesh.wire(g.mesh.edges[origin]))
		} else {
			wires = append(wires, box.At(g.mesh.point(core.Vertex(g.mesh.meets[^origin].vertex))))
		}
	}
	return wires
}

// solve returns the wires of a tree that costs less than dear, if it finds one. It reports its bounds to proved.
func (g *Graph) solve(r *run.Run, solve graphs.Solver, dear core.Length, proved func(core.Length)) (wires []hanan.Box, found bool, stopped error) {
	if len(g.Terminals) == 1 {
		proved(0)
		if g.Penalty > 0 { // the last edge is to a place of the one choice
			wires = g.Wires([]int32{int32(len(g.Edges) - 1)})
		}
		return wires, true, nil
	}
	unit := graphs.Coarsen(g.Edges)
	if dear <= core.MaxLength {
		r.Found((dear + g.Penalty + unit - 1) / unit)
		r.Scope.OnlyShorter = !g.isWhole
	}
	r.Observe = func(_ string, _, bound core.Length) { proved(min(bound*unit-g.Penalty, dear)) }
	chosen, stopped := solve(r, g.Instance)
	if errors.Is(stopped, core.ErrTooLong) {
		stopped = ErrTooLong
	}
	return g.Wires(chosen), chosen != nil || dear > core.MaxLength && r.Closed(), stopped
}

// cheaperWires returns those of a tree in a part of the scene that costs less than dear, if it finds one. That needs no proof.
func (m *mesh) cheaperWires(r *run.Run, t *scene.Terminals, solve graphs.Solver, dear core.Length) []hanan.Box {
	g, _, _ := m.graph(t, dear+1)
	if g == nil {
		return nil
	}
	wires, _, _ := g.solve(r, solve, dear, func(core.Length) {})
	return wires
}

// recombineWork is allowed for each edge of the wires that are recombined.
const recombineWork = 20_000

// recombine offers the cheapest tree within some wires and the best tree. Once the run is over, it tries only their spanning tree.
func (p *Problem) recombine(wires []hanan.Box, solve graphs.Solver) {
	if len(wires) == 0 || p.Run.Closed() {
		return
	}
	wires = append(p.best.wires(), wires...)
	if p.Run.Err() == nil {
		m := p.overlay(wires)
		nested := p.Run.Nested(1, recombineWork*int64(len(m.edges)+1000))
		wires = m.cheaperWires(nested, p.Terminals, solve, p.best.Cost+1)
		p.Run.Absorb(nested)
	}
	p.Offer(wires)
}

// Find returns the cheapest edge between two vertices.
func (g *Graph) Find(u, v int) (edge int32, exists bool) {
	if g.cheapest == nil {
		g.cheapest = map[[2]int]int32{}
		for i, e := range g.Edges {
			ends := [2]int{int(min(e.U, e.V)), int(max(e.U, e.V))}
			if other, known := g.cheapest[ends]; !known || e.Cost < g.Edges[other].Cost {
				g.cheapest[ends] = int32(i)
			}
		}
	}
	edge, exists = g.cheapest[[2]int{min(u, v), max(u, v)}]
	return edge, exists
}

// EdgesWithin returns those of a tree, given by its wires and vertices. Each choice gets one.
func (g *Graph) EdgesWithin(wires []hanan.Box, vertices []hanan.Point) (edges []int32) {
	for _, p := range vertices {
		wires = append(wires, box.At(p))
	}
	index, isMet := box.Index(wires), map[core.Vertex]bool{}
	for i := range int32(len(g.Edges)) {
		own, choice, isToChoice := g.Wires([]int32{i})[0], g.Edges[i].U, g.origins[i] < 0
		isCovered := index.Any(own, func(w int) bool { return box.Holds(wires[w], own) })
		if isCovered && (!isToChoice || !isMet[choice]) {
			edges = append(edges, i)
			isMet[choice] = isMet[choice] || isToChoice
		}
	}
	return edges
}

// TreeOf returns the tree of some edges of a graph, given by their ends, or nil if a part of it is needless.
func (p *Problem) TreeOf(g *Graph, edges []core.Edge) *Tree {
	if len(g.Terminals) == 1 {
		return p.best
	}
	numbers, cost := make([]int32, len(edges)), -g.Penalty
	for i, e := range edges {
		numbers[i], _ = g.Find(int(e.U), int(e.V))
		cost += e.Cost
	}
	if tree := p.treeWithin(g.Wires(numbers)); tree != nil && tree.Cost == cost {
		return tree
	}
	return nil
}
