package costdist

import (
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/internal/dualascent"
)

// linkWork is counted for each vertex and arc of a model, and scanWork for each arc that a search looks at.
const linkWork, scanWork = 40, 12

type arc struct {
	tail, head  int32
	cost, slack core.Length
	number      int32 // in what the model was made from
}

type front = dualascent.Front[core.Length]

// A model is a digraph with a source, which no arc enters, and some sinks.
type model struct {
	source int32
	sinks  []sink
	arcs   []arc   // by head
	first  []int32 // by vertex: of the arcs into it

	out, firstOut []int32 // the arcs by tail

	// These are for one search at a time.
	front   *front
	via     []int32 // by vertex: the arc by which it was reached
	isGiven []bool  // by arc
	gains   []core.Length
}

// newModel returns one with no sinks or slack yet, whose costs are lengths.
func newModel(order int, source int32, edges []core.Edge) *model {
	arcs := make([]arc, 0, len(edges))
	for i, e := range edges {
		if e.U != e.V && int32(e.V) != source {
			arcs = append(arcs, arc{tail: int32(e.U), head: int32(e.V), cost: min(e.Cost, Never), number: int32(i)})
		}
	}
	return link(order, source, arcs)
}

// link returns a model with no sinks yet.
func link(order int, source int32, arcs []arc) *model {
	m := &model{source: source, arcs: make([]arc, len(arcs)), out: make([]int32, len(arcs))}
	m.front, m.via = dualascent.NewFront(order, Never), make([]int32, order)
	m.isGiven, m.gains = make([]bool, len(arcs)), make([]core.Length, order)
	into, from := make([]int32, order+2), make([]int32, order+2)
	for _, a := range arcs {
		into[a.head+2]++
		from[a.tail+2]++
	}
	for v := 2; v < len(into); v++ {
		into[v] += into[v-1]
		from[v] += from[v-1]
	}
	for _, a := range arcs {
		m.arcs[into[a.head+1]], m.out[from[a.tail+1]] = a, into[a.head+1]
		into[a.head+1]++
		from[a.tail+1]++
	}
	m.first, m.firstOut = into[:order+1], from[:order+1]
	return m
}

func (m *model) order() int { return len(m.first) - 1 }

func (m *model) from(v int32) []int32 { return m.out[m.firstOut[v]:m.firstOut[v+1]] }

// spread leaves in the front the distance of each vertex from the source, under some lengths, and returns those that it reaches, nearest first.
func (m *model) spread(lengthOf func(a int32) core.Length) (reached []int32) {
	m.front.Reset()
	m.front.Offer(m.source, 0)
	for v, distance := m.front.Next(); v != none; v, distance = m.front.Next() {
		reached = append(reached, v)
		for _, a := range m.from(v) {
			head := m.arcs[a].head
			if m.front.Offer(head, distance+lengthOf(a)) {
				m.via[head] = a
			}
		}
	}
	return reached
}

// measure returns the way to each vertex of a model whose costs are lengths.
func (m *model) measure() []core.Length {
	m.spread(func(a int32) core.Length { return m.arcs[a].cost })
	return slices.Clone(m.front.Distance)
}

// price turns lengths into a ledger's costs and slack, and takes its sinks.
func (m *model) price(l *ledger, ways []core.Length) {
	m.sinks = l.given
	for i := range m.arcs {
		a := &m.arcs[i]
		if ways[a.tail] == Never || a.cost == Never {
			a.cost, a.slack = Never, Never
			continue
		}
		a.slack = min(a.cost+ways[a.tail]-ways[a.head], Never)
		if l.step > 1 {
			a.cost, a.slack = a.cost/l.step, a.slack/l.step
		}
		a.cost = times(a.cost, l.wire)
	}
}

// costAt returns that of an arc above sinks whose prices have some sum.
func (a *arc) costAt(price int64) core.Length {
	if a.slack == 0 {
		return a.cost
	}
	return plus(a.cost, times(a.slack, price))
}
