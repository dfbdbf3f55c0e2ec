// Package dualascent is Wong's dual ascent on the directed cut relaxation, in exact integers
// and in memory that does not depend on the number of terminals.
package dualascent

import (
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/internal/graph"
	"github.com/steiner/steiner/internal/queue"
	"github.com/steiner/steiner/rsmt/internal/run"
)

const (
	// growth is by how much, in eighths, a terminal's set grows in one step. Smaller steps give a better bound, and take longer.
	growth = 10
	// arcWork is counted for each arc scanned.
	arcWork = 20
	// far is beyond every tree.
	far = core.MaxLength + 1
)

// Dual is a set of cuts with weights. Every tree directed away from the root enters each cut,
// so it costs at least Bound plus the reduced costs of its arcs.
type Dual struct {
	Bound core.Length

	graph     *graph.Stored
	terminals []core.Vertex
	root      core.Vertex
	twin      []int32
	reduced   []core.Length // by arc of the graph: that of the opposite arc, which enters the vertex

	// carrier leads from a terminal to one that reaches it for nothing, and whose cuts are still being raised.
	carrier []core.Vertex

	distance []core.Length
	reached  []core.Vertex
	settled  []core.Vertex
	queue    queue.Monotone
}

// Twins returns the opposite of each arc.
func Twins(g *graph.Stored) []int32 {
	twin, first := make([]int32, len(g.All)), make([]int32, len(g.All)/2) // an edge's first arc, plus one
	for arc, edge := range g.EdgeOf {
		if other := first[edge] - 1; other >= 0 {
			twin[arc], twin[other] = other, int32(arc)
		}
		first[edge] = int32(arc) + 1
	}
	return twin
}

// Ascend raises cuts around the terminals, the smallest first, until the root reaches them all for nothing
// or the run ends. The graph is connected. If report is set, it receives vertex sets whose cuts have weight.
func Ascend(r *run.Run, g *graph.Stored, terminals []core.Vertex, root core.Vertex, report func([]core.Vertex)) *Dual {
	d := &Dual{graph: g, terminals: terminals, root: root, twin: Twins(g), reduced: make([]core.Length, len(g.All)), distance: make([]core.Length, g.Order())}
	for arc, a := range g.All {
		d.reduced[arc] = a.Cost
	}
	for v := range d.distance {
		d.distance[v] = far
	}
	d.carrier = slices.Repeat([]core.Vertex{-1}, g.Order())
	var waiting queue.Heap[core.Vertex]
	for _, t := range terminals {
		d.carrier[t] = t
		if t != root {
			waiting.Push(int64(g.Degree(t)), t)
		}
	}
	for !waiting.Empty() && r.Context.Err() == nil && d.Bound < far {
		_, t := waiting.Pop()
		size, done := d.raise(t, report)
		r.Spend(arcWork * int64(size))
		if !done {
			waiting.Push(int64(size), t)
		}
	}
	return d
}

// raise weighs the cuts around t, level by level of reduced distance to it. It is done when it
// meets a terminal that another carries, who carries t from then on. The root carries itself for good.
func (d *Dual) raise(t core.Vertex, report func([]core.Vertex)) (size int, done bool) {
	g := d.graph
	d.reset()
	d.offer(t, 0)
	var height core.Length
	free := 0 // arcs into the vertices at distance 0
	for {
		v, distance := d.next()
		if v < 0 {
			done = true
			break
		}
		higher := distance > height
		if higher && report != nil {
			report(d.settled)
		}
		height = distance
		if carrier := d.carrierOf(v); carrier >= 0 && carrier != t {
			d.carrier[t], done = carrier, true
		}
		if done || higher && 8*size >= growth*free {
			break
		}
		d.settled = append(d.settled, v)
		for arc := g.First[v]; arc < g.First[v+1]; arc++ {
			d.offer(g.All[arc].To, distance+d.reduced[arc])
		}
		size += g.Degree(v)
		if distance == 0 {
			free = size
		}
	}
	d.Bound += height
	for _, v := range d.settled {
		for arc := g.First[v]; arc < g.First[v+1]; arc++ {
			d.reduced[arc] -= max(min(d.distance[g.All[arc].To], height)-d.distance[v], 0)
		}
	}
	return size, done
}

func (d *Dual) carrierOf(v core.Vertex) core.Vertex {
	for d.carrier[v] >= 0 && d.carrier[v] != v {
		d.carrier[v] = d.carrier[d.carrier[v]]
		v = d.carrier[v]
	}
	return d.carrier[v]
}

func (d *Dual) reset() {
	for _, v := range d.reached {
		d.distance[v] = far
	}
	d.reached, d.settled = d.reached[:0], d.settled[:0]
	d.queue.Reset()
}

func (d *Dual) offer(v core.Vertex, distance core.Length) {
	if distance >= d.distance[v] {
		return
	}
	if d.distance[v] == far {
		d.reached = append(d.reached, v)
	}
	d.distance[v] = distance
	d.queue.Push(int64(distance), int32(v))
}

// next settles the nearest vertex, or returns -1.
func (d *Dual) next() (core.Vertex, core.Length) {
	for !d.queue.Empty() {
		if key, v := d.queue.Pop(); core.Length(key) == d.distance[v] {
			return core.Vertex(v), core.Length(key)
		}
	}
	return -1, far
}

// spread returns the reduced distances from some vertices, or to them. They are valid until the next search.
func (d *Dual) spread(ends []core.Vertex, from bool) []core.Length {
	g := d.graph
	d.reset()
	for _, v := range ends {
		if from || v != d.root {
			d.offer(v, 0)
		}
	}
	for v, distance := d.next(); v >= 0; v, distance = d.next() {
		for arc := g.First[v]; arc < g.First[v+1]; arc++ {
			reduced := d.reduced[arc]
			if from {
				reduced = d.reduced[d.twin[arc]]
			}
			d.offer(g.All[arc].To, distance+reduced)
		}
	}
	return d.distance
}

// ArcBounds returns, by arc of the graph, a bound on the trees that have it on the way from the root to a terminal.
func (d *Dual) ArcBounds() []core.Length {
	g, bounds := d.graph, make([]core.Length, len(d.reduced))
	fromRoot := d.spread([]core.Vertex{d.root}, true)
	for arc, twin := range d.twin {
		bounds[arc] = d.Bound + fromRoot[g.All[twin].To] + d.reduced[twin]
	}
	toTerminal := d.spread(d.terminals, false)
	for arc, a := range g.All {
		bounds[arc] += toTerminal[a.To]
	}
	return bounds
}

// EdgeBounds returns, by edge, a bound on the trees that have it and whose leaves are terminals.
func (d *Dual) EdgeBounds() []core.Length {
	arcs, edges := d.ArcBounds(), make([]core.Length, len(d.reduced)/2)
	for arc, edge := range d.graph.EdgeOf {
		edges[edge] = min(arcs[arc], arcs[d.twin[arc]])
	}
	return edges
}
