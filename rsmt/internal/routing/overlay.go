package routing

import (
	"cmp"
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/internal/disjoint"
	"github.com/steiner/steiner/rsmt/internal/geom/wire"
	"github.com/steiner/steiner/rsmt/internal/scene"
)

// overlayWork is counted for each place at which a wire is cut.
const overlayWork = 500

// overlay returns the mesh of some wires, cut wherever they touch each other or a terminal. Its first vertices are the points.
func (p *Problem) overlay(wires []hanan.Box) *mesh {
	dim, pricer := p.Scene.Dim(), p.pricer(0)
	defer p.spend(pricer)
	var places wire.Sketch
	places.Dim = dim
	for _, point := range p.Points {
		places.Add(point)
	}
	index := scene.Index(wires)
	n := &mesh{point: func(v core.Vertex) hanan.Point { return places.Point(int32(v)) }}
	var stops []int64
	var costs []core.Length
	var touching []int
	for _, w := range wires {
		axis := wire.Direction(w.Lo, w.Hi) % dim
		stops = stops[:0]
		for _, list := range [...]*scene.Boxes{&index, &p.sites} {
			touching = list.AppendTouching(touching[:0], w)
			for _, i := range touching {
				stops = append(stops, max(list.All[i].Lo[axis], w.Lo[axis]), min(list.All[i].Hi[axis], w.Hi[axis]))
			}
		}
		pricer.Work += overlayWork * int64(len(stops))
		slices.Sort(stops)
		stops, costs = slices.Compact(stops), costs[:0]
		if len(stops) > 1 {
			costs = pricer.AppendCosts(costs, w.Lo, axis, stops)
		}
		for i, x := range stops {
			v := core.Vertex(places.Add(w.Lo))
			places.Point(int32(v))[axis] = x
			if i > 0 && costs[i-1] != scene.Blocked {
				n.edges = append(n.edges, core.Edge{U: v - 1, V: v, Cost: costs[i-1]})
			}
		}
	}
	n.order, n.piece = places.Order(), slices.Repeat([]int32{none}, places.Order())
	first := wire.Firsts(n.order, places.Point, nil)
	for i, e := range n.edges {
		n.edges[i].U, n.edges[i].V = core.Vertex(first[e.U]), core.Vertex(first[e.V])
	}
	for v := range core.Vertex(n.order) {
		if first[v] == int32(v) {
			touching = p.sites.AppendTouching(touching[:0], scene.At(n.point(v)))
			for _, site := range touching {
				n.mark(pricer, &p.terminals, v, p.owner[site])
			}
		}
	}
	return n
}

// treeWithin returns the cheapest spanning tree of some wires without its dead ends, or nil if they do not join the terminals.
func (p *Problem) treeWithin(wires []hanan.Box) *Tree {
	n, t := p.overlay(wires), &p.terminals
	slices.SortStableFunc(n.edges, func(a, b core.Edge) int { return cmp.Compare(a.Cost, b.Cost) })
	parts := disjoint.New(int(t.count)+n.order, nil)
	n.edges = slices.DeleteFunc(n.edges, func(e core.Edge) bool { return !parts.Join(n.node(t, e.U), n.node(t, e.V)) })
	usable, cutOff := n.usableParts(t, parts)
	if cutOff != none {
		return nil
	}
	partOf := func(v core.Vertex) int32 { return parts.Find(n.node(t, v)) }
	root := int32(0)
	if t.pieces == 0 {
		root = partOf(core.Vertex(n.meets[slices.IndexFunc(n.meets, func(m meeting) bool { return usable[partOf(core.Vertex(m.vertex))] })].vertex))
	}
	n.edges = slices.DeleteFunc(n.edges, func(e core.Edge) bool { return partOf(e.U) != root })
	n.meets = slices.DeleteFunc(n.meets, func(m meeting) bool { return partOf(core.Vertex(m.vertex)) != root })
	n.trim(t)
	return n.tree(p.Points, p.Scene.Dim())
}

// trim cuts the dead ends off a tree, and leaves each choice one meeting.
func (n *mesh) trim(t *terminals) {
	degree, last := make([]int32, n.order), make([]int32, n.order) // the XOR of a vertex's edges is its only one, once it is a leaf
	for i, e := range n.edges {
		degree[e.U], degree[e.V], last[e.U], last[e.V] = degree[e.U]+1, degree[e.V]+1, last[e.U]^int32(i), last[e.V]^int32(i)
	}
	n.meets = slices.Compact(slices.SortedFunc(slices.Values(n.meets), func(a, b meeting) int {
		return cmp.Or(cmp.Compare(a.vertex, b.vertex), cmp.Compare(a.choice, b.choice))
	}))
	meetings, choicesAt := make([]int, t.count), map[core.Vertex][]int32{}
	for _, m := range n.meets {
		meetings[m.choice]++
		choicesAt[core.Vertex(m.vertex)] = append(choicesAt[core.Vertex(m.vertex)], m.choice)
	}
	isOnly := func(choice int32) bool { return meetings[choice] == 1 }
	for start := range core.Vertex(n.order) {
		for v := start; degree[v] == 1 && n.piece[v] == none && !slices.ContainsFunc(choicesAt[v], isOnly); {
			for _, choice := range choicesAt[v] {
				meetings[choice]--
			}
			delete(choicesAt, v)
			e := &n.edges[last[v]]
			next := e.U ^ e.V ^ v
			e.Cost, degree[v], degree[next], last[next] = scene.Blocked, 0, degree[next]-1, last[next]^last[v]
			v = next
		}
	}
	n.edges = slices.DeleteFunc(n.edges, func(e core.Edge) bool { return e.Cost == scene.Blocked })
	// An end or a branch is there anyway, so a choice is best met at one.
	slices.SortStableFunc(n.meets, func(a, b meeting) int { return cmp.Compare(degree[b.vertex]%2, degree[a.vertex]%2) })
	n.meets = slices.DeleteFunc(n.meets, func(m meeting) bool {
		isSpare := choicesAt[core.Vertex(m.vertex)] == nil || meetings[m.choice] == 0
		if !isSpare {
			meetings[m.choice] = 0
		}
		return isSpare
	})
}

// tree keeps of a mesh that is a tree only the vertices at which something happens.
func (n *mesh) tree(points []hanan.Point, dim int) *Tree {
	t := &Tree{Sketch: wire.Sketch{Dim: dim, Terminals: len(points)}}
	const unused = -1
	degree, axes, upwards := make([]int32, n.order), make([]uint8, n.order), make([]int32, n.order)
	for i, e := range n.edges {
		axis := uint8(1) << wire.Direction(n.point(e.U), n.point(e.V))
		degree[e.U], degree[e.V], axes[e.U], axes[e.V], upwards[e.U] = degree[e.U]+1, degree[e.V]+1, axes[e.U]|axis, axes[e.V]|axis, int32(i)
	}
	numbers := slices.Repeat([]int32{unused}, n.order)
	keep := func(v core.Vertex) int32 {
		if numbers[v] == unused {
			numbers[v], t.piece = t.Add(n.point(v)), append(t.piece, n.piece[v])
		}
		return numbers[v]
	}
	for v := range core.Vertex(len(points)) {
		keep(v)
	}
	for _, m := range n.meets {
		t.meets = append(t.meets, meeting{keep(core.Vertex(m.vertex)), m.choice})
	}
	for v := range core.Vertex(n.order) {
		if isStraight := degree[v] == 2 && axes[v]&(axes[v]-1) == 0 && n.piece[v] == none; degree[v] > 0 && !isStraight {
			keep(v)
		}
	}
	for _, e := range n.edges {
		if numbers[e.U] == unused {
			continue
		}
		for numbers[e.V] == unused {
			next := n.edges[upwards[e.V]]
			e.V, e.Cost = next.V, min(e.Cost+next.Cost, core.MaxLength+1)
		}
		t.Edges, t.costs, t.Cost = append(t.Edges, [2]int32{numbers[e.U], numbers[e.V]}), append(t.costs, e.Cost), min(t.Cost+e.Cost, core.MaxLength+1)
	}
	return t
}
