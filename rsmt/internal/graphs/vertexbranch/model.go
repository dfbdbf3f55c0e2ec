package vertexbranch

import (
	"cmp"
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/internal/subset/potential"
	"github.com/steiner/steiner/rsmt/internal/graphs"
)

// These suit dense graphs and set covers of some hundred vertices.
const (
	// rounds of new prices are tried at each step. The stride halves after patience of them without a better bound.
	rounds, patience = 30, 4
	// firstStride is the multiple of Polyak's step to begin with.
	firstStride = 2
)

// Work counted for an arc while sorting, a link while pricing, and a vertex of a spanning tree.
const sortWork, linkWork, spanWork = 30, 1, 500

// beyond is a cost that no tree shorter than the best pays.
const beyond = int64(potential.Ceiling)

// A link is an arc whose cost is in fixed point, rounded down.
type link struct {
	to   int32
	cost int64
}

// A model is the facility location problem. Give each terminal any price, up to what it is already served for. It pays
// at least that, less what a free hub saves it, and a hub's savings are its fee plus its profit. So the prices, less the
// profits, are a lower bound.
type model struct {
	scale       potential.Scale
	byTerminals []int64  // by terminal: its cheapest edge to another
	links       [][]link // by hub, cheapest first
	serves      [][]link // likewise, but only to terminals, by their numbers
	isShut      []bool
	work        int64

	// These go by hub, and hold for the free ones of the last bound.
	fees    []int64
	profits []int64
	uses    []int32 // the rounds in which it made a profit

	slopes, trial []int64 // by terminal
}

func newModel(p *graphs.Problem) *model {
	g, terminals := p.Graph(), p.Terminals()
	m := &model{
		scale: potential.ScaleFor(p.Run.Best()), byTerminals: slices.Repeat([]int64{beyond}, len(terminals)),
		links: make([][]link, g.Order()), serves: make([][]link, g.Order()), isShut: make([]bool, g.Order()),
		fees: make([]int64, g.Order()), profits: make([]int64, g.Order()), uses: make([]int32, g.Order()),
		slopes: make([]int64, len(terminals)), work: sortWork * int64(len(g.All)),
	}
	for t, v := range terminals {
		for _, arc := range g.Of(v) {
			cost := int64(m.scale.Floor(arc.Cost))
			if p.IsTerminal(arc.To) {
				m.byTerminals[t] = min(m.byTerminals[t], cost)
			} else {
				m.serves[arc.To] = append(m.serves[arc.To], link{int32(t), cost})
			}
		}
	}
	for v := range core.Vertex(g.Order()) {
		if p.IsTerminal(v) || p.Run.Context.Err() != nil {
			continue
		}
		m.links[v] = make([]link, g.Degree(v))
		for i, arc := range g.Of(v) {
			m.links[v][i] = link{int32(arc.To), int64(m.scale.Floor(arc.Cost))}
		}
		slices.SortFunc(m.links[v], func(a, b link) int { return cmp.Compare(a.cost, b.cost) })
	}
	return m
}

// length converts a lower bound from fixed point.
func (m *model) length(bound int64) core.Length { return m.scale.Sum(min(max(bound, 0), beyond)) }

// fee returns the cost of a hub's cheapest edge to a vertex that is not shut.
func (m *model) fee(hub core.Vertex) int64 {
	for _, l := range m.links[hub] {
		m.work += linkWork
		if !m.isShut[l.to] {
			return l.cost
		}
	}
	return beyond
}

// openFees returns what the open hubs pay. The first pays nothing.
func (m *model) openFees(n *node) (sum int64) {
	for _, hub := range n.open[1:] {
		sum += m.fee(hub)
	}
	return sum
}

// bound improves a node's prices by subgradient steps, and returns their bound in fixed point.
func (m *model) bound(n *node, best core.Length) int64 {
	var dearest int64
	for _, v := range n.free {
		m.fees[v], m.uses[v] = m.fee(v), 0
		dearest = max(dearest, m.fees[v])
	}
	fees := -dearest // any free hub may become the first
	if len(n.open) > 0 {
		fees = m.openFees(n)
	}
	for t, served := range n.served {
		n.prices[t] = min(n.prices[t], served)
	}
	m.trial = append(m.trial[:0], n.prices...)
	target, highest := int64(m.scale.Floor(best)), fees+m.value(n, m.trial)
	for round, value, stale := 0, highest, 0; round < rounds && m.length(highest) < best; round++ {
		m.move(n, firstStride*(target-value)>>(stale/patience))
		value = fees + m.value(n, m.trial)
		if value > highest {
			highest = value
			copy(n.prices, m.trial)
		} else {
			stale++
		}
	}
	return fees + m.value(n, n.prices)
}

// value returns the sum of some prices, less the profits of the free hubs. It also finds its slope in each price.
func (m *model) value(n *node, prices []int64) (sum int64) {
	for t, price := range prices {
		sum += price
		m.slopes[t] = 1
	}
	for _, v := range n.free {
		profit := -m.fees[v]
		for _, l := range m.serves[v] {
			profit += max(prices[l.to]-l.cost, 0)
		}
		m.work += linkWork * int64(2+len(m.serves[v]))
		m.profits[v] = profit
		if profit <= 0 {
			continue
		}
		sum -= profit
		m.uses[v]++
		for _, l := range m.serves[v] {
			if prices[l.to] > l.cost {
				m.slopes[l.to]--
			}
		}
	}
	return sum
}

// move changes the trial prices along their slopes, by as much as would gain the rise if the slopes held.
func (m *model) move(n *node, rise int64) {
	var squares int64
	for t, slope := range m.slopes {
		if slope > 0 && m.trial[t] == n.served[t] {
			m.slopes[t] = 0
		}
		squares += m.slopes[t] * m.slopes[t]
	}
	step := rise / max(squares, 1)
	for t, slope := range m.slopes {
		m.trial[t] = min(max(m.trial[t]+step*slope, 0), n.served[t])
	}
}
