package routing

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/internal/disjoint"
	"github.com/steiner/steiner/rsmt/internal/geom/box"
	"github.com/steiner/steiner/rsmt/internal/geom/wire"
	"github.com/steiner/steiner/rsmt/internal/scene"
	"github.com/steiner/steiner/rsmt/internal/spec"
)

// overlayWork is counted for each place at which a wire is cut.
const overlayWork = 500

// straights returns the longest straight wires that some others make up, in order, and where those end on each.
func straights(wires []hanan.Box) (whole []hanan.Box, ends [][]int64) {
	var byAxis [hanan.MaxDim][]hanan.Box
	for _, w := range wires {
		axis := wire.Direction(w.Lo, w.Hi) % len(w.Lo)
		byAxis[axis] = append(byAxis[axis], w)
	}
	for axis, parallel := range byAxis {
		compareLines := func(a, b hanan.Box) int {
			for other, x := range a.Lo {
				if other != axis && x != b.Lo[other] {
					return cmp.Compare(x, b.Lo[other])
				}
			}
			return 0
		}
		slices.SortFunc(parallel, func(a, b hanan.Box) int { return cmp.Or(compareLines(a, b), cmp.Compare(a.Lo[axis], b.Lo[axis])) })
		for i, w := range parallel {
			last := len(whole) - 1
			if i == 0 || compareLines(whole[last], w) != 0 || whole[last].Hi[axis] < w.Lo[axis] {
				whole, ends = append(whole, w), append(ends, nil)
				last++
			} else if w.Hi[axis] > whole[last].Hi[axis] {
				whole[last].Hi = w.Hi
			}
			ends[last] = append(ends[last], w.Lo[axis], w.Hi[axis])
		}
	}
	return whole, ends
}

// Key is the same for two trees exactly if they cover the same places.
func (t *Tree) Key() string {
	whole, _ := straights(slices.Collect(t.Wires()))
	return fmt.Sprint(whole)
}

// overlay returns the mesh of some wires, cut wherever they touch each other or a terminal. Its first vertices are the points.
func (p *Problem) overlay(wires []hanan.Box) *mesh {
	defer p.spend()
	pricer, places := p.pricer(0), wire.Sketch{Dim: p.Scene.Dim()}
	for _, point := range p.Points {
		places.Add(point)
	}
	wires, ends := straights(wires)
	index := box.Index(wires)
	m := &mesh{point: func(v core.Vertex) hanan.Point { return places.Point(int32(v)) }}
	var costs []core.Length
	var touching []int
	for i, w := range wires {
		axis, stops := wire.Direction(w.Lo, w.Hi)%places.Dim, ends[i]
		for _, list := range [...]*box.List{&index, &p.Sites} {
			touching = list.AppendTouching(touching[:0], w)
			for _, other := range touching {
				stops = append(stops, max(list.All[other].Lo[axis], w.Lo[axis]), min(list.All[other].Hi[axis], w.Hi[axis]))
			}
		}
		slices.Sort(stops)
		stops = slices.Compact(stops)
		pricer.Work += overlayWork * int64(len(stops)+len(touching))
		if len(stops) > 1 {
			costs = pricer.AppendCosts(costs[:0], w.Lo, axis, stops)
		}
		for j, x := range stops {
			v := core.Vertex(places.Add(w.Lo))
			m.point(v)[axis] = x
			if j > 0 && costs[j-1] != scene.Blocked {
				m.edges = append(m.edges, core.Edge{U: v - 1, V: v, Cost: costs[j-1]})
			}
		}
	}
	m.order, m.piece = places.Order(), slices.Repeat([]int32{none}, places.Order())
	first := wire.Firsts(m.order, places.Point, nil)
	for i, e := range m.edges {
		m.edges[i].U, m.edges[i].V = core.Vertex(first[e.U]), core.Vertex(first[e.V])
	}
	for v := range core.Vertex(m.order) {
		if first[v] == int32(v) {
			p.Sites.Any(box.At(m.point(v)), func(site int) bool {
				m.mark(pricer, p.Terminals, v, p.Owner[site])
				return m.piece[v] != none // no choice touches a piece
			})
		}
	}
	return m
}

// span drops all edges but those of a cheapest spanning forest, and returns its parts, by node.
func (m *mesh) span(t *scene.Terminals) disjoint.Sets {
	slices.SortStableFunc(m.edges, func(a, b core.Edge) int { return cmp.Compare(a.Cost, b.Cost) })
	parts := disjoint.New(int(t.Count)+m.order, nil)
	m.edges = slices.DeleteFunc(m.edges, func(e core.Edge) bool { return !parts.Join(node(t, m.piece, e.U), node(t, m.piece, e.V)) })
	return parts
}

// treeWithin returns the cheapest spanning tree of some wires without its dead ends, or nil if they do not join the terminals.
func (p *Problem) treeWithin(wires []hanan.Box) *Tree {
	m, t := p.overlay(wires), p.Terminals
	parts := m.span(t)
	usable, cutOff := m.usableParts(t, parts)
	if cutOff != none {
		return nil
	}
	isApart := func(v core.Vertex) bool { return parts.Find(node(t, m.piece, v)) != usable[0] }
	m.edges = slices.DeleteFunc(m.edges, func(e core.Edge) bool { return isApart(e.U) })
	m.meets = slices.DeleteFunc(m.meets, func(at meeting) bool { return isApart(core.Vertex(at.vertex)) })
	m.trim(t)
	return m.tree(p.Points, p.Scene.Dim())
}

// trim cuts the dead ends off a tree, and leaves each choice one meeting.
func (m *mesh) trim(t *scene.Terminals) {
	degree, last := make([]int32, m.order), make([]int32, m.order) // the XOR of a vertex's edges is its only one, once it is a leaf
	for i, e := range m.edges {
		for _, v := range [...]core.Vertex{e.U, e.V} {
			degree[v]++
			last[v] ^= int32(i)
		}
	}
	m.meets = slices.Compact(slices.SortedFunc(slices.Values(m.meets), func(a, b meeting) int {
		return cmp.Or(cmp.Compare(a.vertex, b.vertex), cmp.Compare(a.choice, b.choice))
	}))
	meetings, choicesAt := make([]int, t.Count), map[core.Vertex][]int32{}
	for _, at := range m.meets {
		meetings[at.choice]++
		choicesAt[core.Vertex(at.vertex)] = append(choicesAt[core.Vertex(at.vertex)], at.choice)
	}
	isOnly := func(choice int32) bool { return meetings[choice] == 1 }
	for start := range core.Vertex(m.order) {
		for v := start; degree[v] == 1 && m.piece[v] == none && !slices.ContainsFunc(choicesAt[v], isOnly); {
			for _, choice := range choicesAt[v] {
				meetings[choice]--
			}
			delete(choicesAt, v)
			e := &m.edges[last[v]]
			next := e.U ^ e.V ^ v
			e.Cost, degree[v] = scene.Blocked, 0
			degree[next]--
			last[next] ^= last[v]
			v = next
		}
	}
	m.edges = slices.DeleteFunc(m.edges, func(e core.Edge) bool { return e.Cost == scene.Blocked })
	// An end or a branch is there anyway, so a choice is best met at one.
	slices.SortStableFunc(m.meets, func(a, b meeting) int { return cmp.Compare(degree[b.vertex]%2, degree[a.vertex]%2) })
	m.meets = slices.DeleteFunc(m.meets, func(at meeting) bool {
		isSpare := choicesAt[core.Vertex(at.vertex)] == nil || meetings[at.choice] == 0
		if !isSpare {
			meetings[at.choice] = 0
		}
		return isSpare
	})
}

// tree keeps of a mesh that is a tree only the vertices at which something happens.
func (m *mesh) tree(points []hanan.Point, dim int) *Tree {
	t := &Tree{Sketch: wire.Sketch{Dim: dim, Terminals: len(points)}}
	degree, axes, upwards := make([]int32, m.order), make([]uint8, m.order), make([]int32, m.order)
	for i, e := range m.edges {
		upwards[e.U] = int32(i)
		for _, v := range [...]core.Vertex{e.U, e.V} {
			degree[v]++
			axes[v] |= 1 << wire.Direction(m.point(e.U), m.point(e.V))
		}
	}
	numbers := slices.Repeat([]int32{none}, m.order)
	keep := func(v core.Vertex) int32 {
		if numbers[v] == none {
			numbers[v] = t.Add(m.point(v))
			t.piece = append(t.piece, m.piece[v])
		}
		return numbers[v]
	}
	for v := range core.Vertex(len(points)) {
		keep(v)
	}
	for _, at := range m.meets {
		t.meets = append(t.meets, meeting{keep(core.Vertex(at.vertex)), at.choice})
	}
	for v := range core.Vertex(m.order) {
		if isStraight := degree[v] == 2 && axes[v]&(axes[v]-1) == 0 && m.piece[v] == none; degree[v] > 0 && !isStraight {
			keep(v)
		}
	}
	for _, e := range m.edges {
		if numbers[e.U] == none {
			continue
		}
		for numbers[e.V] == none {
			next := m.edges[upwards[e.V]]
			e.V, e.Cost = next.V, min(e.Cost+next.Cost, spec.TooDear)
		}
		t.Edges, t.costs = append(t.Edges, [2]int32{numbers[e.U], numbers[e.V]}), append(t.costs, e.Cost)
		t.Cost = min(t.Cost+e.Cost, spec.TooDear)
	}
	return t
}
