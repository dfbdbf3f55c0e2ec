package routing

import (
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/rsmt/internal/arborescence"
	"github.com/steiner/steiner/rsmt/internal/geom/box"
)

// A digraph is a mesh as an arborescence problem, whose vertices are the nodes. A choice is one that arcs only enter.
type digraph struct {
	arborescence.Instance
	directed *Directed
	mesh     *mesh
	// origins go by arc: the number of its edge in the mesh, or past those of its meeting. That of a contact is none.
	origins []int32
}

// digraph is for the trees that hold an anchor, unless that is none.
func (d *Directed) digraph(m *mesh, anchor int32) *digraph {
	t, arcs := d.ground.Terminals, 2*len(m.edges)+len(m.meets)
	g := &digraph{directed: d, mesh: m, origins: make([]int32, 0, arcs)}
	g.Arcs, g.Prizes = make([]core.Edge, 0, arcs), append(slices.Clone(d.Prizes), make([]core.Length, m.order)...)
	add := func(from, to int32, cost core.Length, origin int) {
		g.Arcs = append(g.Arcs, core.Edge{U: core.Vertex(from), V: core.Vertex(to), Cost: cost})
		g.origins = append(g.origins, int32(origin))
	}
	for i, e := range m.edges {
		low, high := node(t, m.piece, e.U), node(t, m.piece, e.V)
		add(low, high, e.Cost, i)
		if !d.IsDownhill || !m.rises(e) {
			add(high, low, e.Cost, i)
		}
	}
	for i, at := range m.meets {
		add(node(t, m.piece, core.Vertex(at.vertex)), at.choice, 0, len(m.edges)+i)
	}
	for _, c := range d.contacts {
		add(c[0], c[1], 0, int(none))
	}
	if anchor != none {
		g.Prizes[anchor] = arborescence.Required
	}
	g.findRoots(anchor)
	return g
}

func digraphBytes(order, edges int) int64 { return arborescence.Bytes(order, 2*edges) }

func heightOf(p hanan.Point) int64 { return p[len(p)-1] }

// findRoots takes the pieces, and the places at which the choices can be met: all of them, or those of an anchor.
func (g *digraph) findRoots(anchor int32) {
	t := g.directed.ground.Terminals
	add := func(v int32) {
		if v < t.Count && !g.directed.isBlocked(v) || v >= t.Count && g.directed.ground.pricer(0).IsFree(g.mesh.point(core.Vertex(v-t.Count))) {
			g.Roots = append(g.Roots, core.Vertex(v))
		}
	}
	isWanted := func(terminal int32) bool { return anchor == none || terminal == anchor }
	for piece := range t.Pieces {
		if isWanted(piece) {
			add(piece)
		}
	}
	for _, a := range g.Arcs[len(g.Arcs)-len(g.mesh.meets)-len(g.directed.contacts):] {
		if isWanted(int32(a.V)) {
			add(int32(a.U))
		}
	}
	g.Roots = slices.Compact(slices.Sorted(slices.Values(g.Roots)))
}

// held returns, by node, whether a tree has it.
func (g *digraph) held(found *arborescence.Tree) []bool {
	isHeld := make([]bool, len(g.Prizes))
	isHeld[found.Root] = true
	for _, a := range found.Arcs {
		isHeld[g.Arcs[a].V] = true
	}
	return isHeld
}

// joined returns the part of that which is for the terminals.
func (g *digraph) joined(isHeld []bool) []bool { return isHeld[:g.directed.ground.Count] }

// wires returns those of a tree, and its meetings as wires of no length.
func (g *digraph) wires(found *arborescence.Tree) (wires []hanan.Box) {
	m := g.mesh
	if v := found.Root - core.Vertex(g.directed.ground.Count); v >= 0 {
		wires = append(wires, box.At(m.point(v)))
	}
	for _, a := range found.Arcs {
		if origin := int(g.origins[a]); 0 <= origin && origin < len(m.edges) {
			wires = append(wires, m.wire(m.edges[origin]))
		}
	}
	return wires
}

// tree takes one that was found in an overlay, which it uses up. It also returns the terminals that the tree touches, whatever their prizes.
func (g *digraph) tree(found *arborescence.Tree) (t *Tree, isJoined []bool) {
	ground, isHeld, arcs := g.directed.ground, g.held(found), slices.Clone(found.Arcs)
	for a, arc := range g.Arcs {
		if isChoice := ground.Pieces <= int32(arc.V) && int32(arc.V) < ground.Count; isChoice && isHeld[arc.U] && !isHeld[arc.V] {
			arcs, isHeld[arc.V] = append(arcs, int32(a)), true
		}
	}
	return g.treeOf(arcs), g.joined(isHeld)
}

// treeOf takes some arcs of an overlay, which it uses up.
func (g *digraph) treeOf(arcs []int32) *Tree {
	m, ground := g.mesh, g.directed.ground
	var edges []core.Edge
	var meets []meeting
	for _, a := range arcs {
		if origin := int(g.origins[a]); origin >= len(m.edges) {
			meets = append(meets, m.meets[origin-len(m.edges)])
		} else if origin >= 0 {
			edges = append(edges, m.edges[origin])
		}
	}
	m.edges, m.meets = edges, meets
	return m.tree(ground.Points, ground.Scene.Dim())
}
