package costdist

import (
	"math/rand/v2"
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/rsmt/internal/run"
)

// This file takes some key paths out of the best tree, and joins what hung below them afresh, exactly.
// A key path leads from one sink or branch to the next.

// windowSizes are the key paths that a window takes out, and the vertices that it has around them.
var windowSizes = [...]struct{ paths, vertices int }{{5, 300}, {9, 1000}, {14, 2000}, {20, 4000}}

const (
	// It also has those between them, up to ballFactor times as many.
	ballFactor = 50
	// windowWork is allowed for its search.
	windowWork = 20_000_000
)

type windows struct {
	size    int
	centres []int32 // that are left of the pass
	before  core.Length
	random  *rand.Rand

	of    *tree   // which the places describe
	spots []spot  // by vertex
	near  []int32 // the vertices of the window
}

// A spot is a vertex as the best tree and a window have it.
type spot struct {
	above    int32 // the arc into it, or none
	children int32
	hasSink  bool
	isCut    bool  // the arc above is taken out
	root     int32 // the nearest vertex above it that is cut, or else the source
	number   int32 // in the window, from 1
	detour   core.Length
}

// Improve is a turn at a cheaper tree.
func Improve(p *Problem, work int64) error {
	w, r := &p.windows, p.Run
	if p.best == nil || len(p.sinks) == 0 {
		return nil
	}
	defer r.Begin(run.Windows).End()
	if w.random == nil {
		w.random, w.spots = rand.New(rand.NewPCG(0, 0)), slices.Repeat([]spot{{above: none}}, p.order())
		for _, s := range p.sinks {
			w.spots[s.vertex].hasSink = true
		}
	}
	for end := r.Stats.Work + work; w.size < len(windowSizes) && !r.Over() && !p.proof.isGridSolved; {
		if r.Stats.Work >= end {
			return core.ErrWork
		}
		if len(w.centres) == 0 {
			p.startPass()
		}
		centre := w.centres[len(w.centres)-1]
		w.centres = w.centres[:len(w.centres)-1]
		p.rejoinAround(centre)
		if len(w.centres) == 0 && p.best.cost == w.before {
			w.size++
		}
	}
	return nil
}

func (p *Problem) startPass() {
	w := &p.windows
	w.before = p.best.cost
	for _, s := range w.random.Perm(len(p.sinks))[:1+2*(len(p.sinks)-1)/windowSizes[w.size].paths] {
		w.centres = append(w.centres, p.sinks[s].vertex)
	}
}

// describe brings the spots up to date.
func (p *Problem) describe() {
	w := &p.windows
	if w.of == p.best {
		return
	}
	if w.of != nil {
		for _, a := range w.of.arcs {
			w.spots[p.arcs[a].head].above, w.spots[p.arcs[a].tail].children = none, 0
		}
	}
	w.of = p.best
	for _, a := range p.best.arcs {
		tail, head := &w.spots[p.arcs[a].tail], &w.spots[p.arcs[a].head]
		head.above, head.detour = a, tail.detour+p.arcs[a].slack
		tail.children++
	}
}

func (s *spot) isKey() bool { return s.hasSink || s.children != 1 || s.above == none }

func (p *Problem) rejoinAround(centre int32) {
	w := &p.windows
	p.describe()
	p.cutAround(centre)
	m, kept, before := p.window()
	for _, v := range w.near {
		w.spots[v].isCut, w.spots[v].number = false, 0
	}
	p.Run.Spend(linkWork*int64(len(m.arcs)) + scanWork*int64(len(kept)+len(p.sinks)))
	if len(m.sinks) > 2*windowSizes[w.size].paths {
		return
	}
	d := newDual(m, before)
	d.ascend(p.Run)
	arcs, cost, err := d.search(p.Run, before-1, true, windowWork)
	if err != nil || cost >= before {
		return
	}
	for _, a := range arcs {
		if m.arcs[a].number != none {
			kept = append(kept, m.arcs[a].number)
		}
	}
	p.offer(kept)
}

// eachNeighbour visits the other end of each arc at a vertex.
func (m *model) eachNeighbour(v int32, visit func(other int32, cost core.Length)) {
	for _, a := range m.arcs[m.first[v]:m.first[v+1]] {
		visit(a.tail, a.cost)
	}
	for _, a := range m.from(v) {
		visit(m.arcs[a].head, m.arcs[a].cost)
	}
}

// cutAround cuts the key paths nearest to a vertex, and lists the vertices nearest to those. A sink that is left out counts as one.
func (p *Problem) cutAround(centre int32) {
	w, f, size := &p.windows, p.front, windowSizes[p.windows.size]
	w.near = w.near[:0]
	add := func(v int32) {
		if w.spots[v].number == 0 {
			w.near = append(w.near, v)
			w.spots[v].number = int32(len(w.near))
		}
	}
	// spread visits the vertices in order of distance, while it is asked to.
	spread := func(from []int32, visit func(v int32) bool) {
		f.Reset()
		for _, v := range from {
			f.Offer(v, 0)
		}
		for v, distance := f.Next(); v != none && visit(v); v, distance = f.Next() {
			p.eachNeighbour(v, func(other int32, cost core.Length) { f.Offer(other, distance+cost) })
			p.Run.Spend(2 * scanWork * int64(1+p.first[v+1]-p.first[v]))
		}
	}
	add(p.source)
	paths := 0
	spread([]int32{centre}, func(v int32) bool {
		at := &w.spots[v]
		if len(w.near) < ballFactor*size.vertices {
			add(v)
		}
		if v == p.source || !at.hasSink && (at.above == none || at.children == 1) {
			return true
		}
		for isFirst := true; isFirst || !at.isKey(); isFirst = false {
			at.isCut = true
			add(v)
			if at.above == none {
				break
			}
			v = p.arcs[at.above].tail
			at = &w.spots[v]
			add(v)
		}
		paths++
		return paths < size.paths
	})
	most := len(w.near) + size.vertices
	spread(slices.Clone(w.near[1:]), func(v int32) bool {
		add(v)
		return len(w.near) < most
	})
}

// window returns the model of the listed vertices, the arcs of the best tree that stay, and what the others cost in that model.
// A part of the tree that stays is a sink at its root, with arcs of no cost from there.
func (p *Problem) window() (m *model, kept []int32, before core.Length) {
	w := &p.windows
	w.spots[p.source].root = p.source
	for _, v := range w.near[1:] {
		w.spots[v].root = v
	}
	for _, a := range p.best.arcs {
		head := &w.spots[p.arcs[a].head]
		if head.isCut {
			before += p.arcs[a].cost
		} else {
			head.root, kept = w.spots[p.arcs[a].tail].root, append(kept, a)
		}
	}
	var arcs []arc
	for i, v := range w.near[1:] {
		at, head := &w.spots[v], int32(i+1)
		if root := &w.spots[at.root]; at.root != v {
			arcs = append(arcs, arc{tail: root.number - 1, head: head, slack: at.detour - root.detour, number: none})
			continue
		}
		for a := p.first[v]; a < p.first[v+1]; a++ {
			own := p.arcs[a]
			own.tail, own.head, own.number = w.spots[own.tail].number-1, head, a
			if own.tail != none {
				arcs = append(arcs, own)
			}
		}
	}
	m = link(len(w.near), 0, arcs)
	return m, kept, before + p.gatherSinks(m)
}

// gatherSinks gives a window its sinks, and returns what they pay in the best tree.
func (p *Problem) gatherSinks(m *model) (paid core.Length) {
	w, parts := &p.windows, map[int32]int{}
	for i, s := range p.sinks {
		at := &w.spots[s.vertex]
		if at.isCut {
			s.vertex = at.number - 1
			m.sinks = append(m.sinks, s)
		}
		switch {
		case at.isCut && p.best.isJoined[i]:
			paid += times(at.detour, s.price)
		case at.isCut:
			paid += s.prize
		case p.best.isJoined[i] && at.root != p.source:
			root := &w.spots[at.root]
			if _, isKnown := parts[at.root]; !isKnown {
				parts[at.root] = len(m.sinks)
				m.sinks = append(m.sinks, sink{vertex: root.number - 1, room: Never, allowance: Never, prize: Never})
			}
			part := &m.sinks[parts[at.root]]
			part.price += s.price
			paid += times(root.detour, s.price)
			if s.room < Never {
				part.room = min(part.room, s.room-(at.detour-root.detour))
				part.allowance = part.room
			}
		}
	}
	return paid
}
