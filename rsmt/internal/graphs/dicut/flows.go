package dicut

import (
	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/rsmt/internal/mip/branchcut"
)

const (
	// nestedCuts is the most that are found around one terminal in a round.
	nestedCuts = 3
)

const (
	// trace is a capacity too small to use.
	trace = 1e-9
	// flowWork is counted for each arc that a search for more flow looks at.
	flowWork = 6
)

// flows is the working memory of the search for violated cuts.
type flows struct {
	room     []float64 // by arc: what more can flow along it
	changes  []change  // to room, by the flow in hand
	supplied []bool    // by vertex: it is known to get a whole unit from the root
	seenAt   []int32   // by vertex: the last search that reached it
	onward   []int32   // by vertex: the arc towards the terminal in hand
	reached  []core.Vertex
	search   int32
}

type change struct {
	arc    int32
	amount float64
}

// findCuts reports sets that the solution enters less than once. It sends a unit of flow to
// each terminal from any that has been served before, which keeps each search short.
func (m *model) findCuts(x []float64, report func(set []core.Vertex)) {
	f, g := &m.flows, m.graph
	if f.room == nil {
		f.room, f.supplied = make([]float64, len(g.All)), make([]bool, g.Order())
		f.seenAt, f.onward = make([]int32, g.Order()), make([]int32, g.Order())
	}
	for arc, column := range m.arcColumn {
		f.room[arc] = valueOf(column, x)
	}
	clear(f.supplied)
	f.supplied[m.root] = true
	for _, t := range m.upstreamFirst() {
		if m.problem.Run.Context.Err() != nil {
			return
		}
		if !f.supplied[t] {
			m.supply(t, report)
		}
	}
}

// upstreamFirst returns the terminals, each after those from which arcs of the solution lead to it.
func (m *model) upstreamFirst() (order []core.Vertex) {
	f, g := &m.flows, m.graph
	type frame struct {
		vertex core.Vertex
		arc    int32
	}
	f.search++
	var path []frame
	enter := func(v core.Vertex) {
		if f.seenAt[v] != f.search {
			f.seenAt[v], path = f.search, append(path, frame{v, g.First[v]})
		}
	}
	for _, t := range m.problem.Terminals() {
		for enter(t); len(path) > 0; {
			top := &path[len(path)-1]
			if arc := top.arc; arc < g.First[top.vertex+1] {
				top.arc++
				if f.room[m.twin[arc]] > trace {
					enter(g.All[arc].To)
				}
				continue
			}
			if m.problem.IsTerminal(top.vertex) {
				order = append(order, top.vertex)
			}
			path = path[:len(path)-1]
		}
	}
	return order
}

// supply sends a unit to t. Where it cannot, it reports the cut, and widens it to find the next.
func (m *model) supply(t core.Vertex, report func(set []core.Vertex)) {
	f, g := &m.flows, m.graph
	widen := func(arc int32, amount float64) {
		f.room[arc] += amount
		f.changes = append(f.changes, change{arc, amount})
	}
	for missing, cuts := 1.0, 0; missing > branchcut.Tolerance && cuts < nestedCuts; {
		source := m.findSource(t)
		if source < 0 {
			report(f.reached)
			cuts++
			for _, v := range f.reached {
				for arc := g.First[v]; arc < g.First[v+1]; arc++ {
					if in := m.twin[arc]; f.seenAt[g.All[arc].To] != f.search && m.arcColumn[in] != none {
						widen(in, 1)
					}
				}
			}
			continue
		}
		amount := missing
		for v := source; v != t; v = g.All[f.onward[v]].To {
			amount = min(amount, f.room[f.onward[v]])
		}
		for v := source; v != t; v = g.All[f.onward[v]].To {
			widen(f.onward[v], -amount)
			widen(m.twin[f.onward[v]], amount)
		}
		missing -= amount
	}
	for _, c := range f.changes {
		f.room[c.arc] -= c.amount
	}
	f.changes, f.supplied[t] = f.changes[:0], true
}

// findSource returns the nearest supplied vertex that can send more to t. If there is none, f.reached has all that can.
func (m *model) findSource(t core.Vertex) core.Vertex {
	f, g := &m.flows, m.graph
	f.search++
	f.reached, f.seenAt[t] = append(f.reached[:0], t), f.search
	for i := 0; i < len(f.reached); i++ {
		v := f.reached[i]
		m.problem.Run.Spend(flowWork * int64(g.Degree(v)))
		for arc := g.First[v]; arc < g.First[v+1]; arc++ {
			from := g.All[arc].To
			if f.room[m.twin[arc]] <= trace || f.seenAt[from] == f.search {
				continue
			}
			f.seenAt[from], f.onward[from] = f.search, m.twin[arc]
			if f.supplied[from] {
				return from
			}
			f.reached = append(f.reached, from)
		}
	}
	return -1
}
