package hypermst

import (
	"slices"

	"github.com/steiner/steiner/rsmt/internal/mip/branchcut"
	"github.com/steiner/steiner/rsmt/internal/mip/lp"
	"github.com/steiner/steiner/rsmt/internal/run"
)

// A model is the subtour relaxation of one block. A column is an edge. The edges' ranks
// sum to one less than the vertices, and within any set of vertices to at most one less than those.
type model struct {
	run      *run.Run // of the turn in hand
	settings Settings
	graph    *Graph
	tree     []int32 // the best so far
	// inWindow is set if the graph is a window of another, and so opens none of its own.
	inWindow  bool
	windows   windows
	completed int64 // the work that complete last took

	inside   []int32 // by edge: its members in the set in hand; zero between uses
	touched  []int32
	rowBytes int64 // of all rows made so far
	balance  balance
	rounds   int
}

func newModel(g *Graph, tree []int32, s Settings, inWindow bool) *model {
	g.index()
	return &model{graph: g, tree: tree, settings: s, inWindow: inWindow, inside: make([]int32, g.Size())}
}

// program lacks some rows if the run ends first.
func (m *model) program(prices *lagrangian) branchcut.Program {
	g := m.graph
	p := branchcut.Program{Model: m}
	ranks := lp.Row{Lo: int64(g.order - 1), Hi: int64(g.order - 1)}
	for e, cost := range g.costs {
		p.Costs = append(p.Costs, int64(cost))
		ranks.Terms = append(ranks.Terms, lp.Term{Column: int32(e), Coefficient: g.rank(int32(e))})
	}
	p.Rows = append(p.Rows, ranks)
	for v := int32(0); int(v) < g.order && !m.run.Over(); v++ {
		p.Start = append(p.Start, m.rowWithout([]int32{v}))
	}
	prices.clusters(func(set []int32, lastApart bool) {
		if m.run.Over() || !m.run.Fits(m.rowBytes) {
			return
		}
		p.Start = append(p.Start, m.rowWithin(set))
		if lastApart {
			p.Start = append(p.Start, m.rowWithout(set))
		}
	})
	p.Spare = m.pairRows()
	return p
}

// pairRows returns the rows of the pairs of vertices that several edges hold.
func (m *model) pairRows() (rows []lp.Row) {
	g := m.graph
	shared := make([]int32, g.order)
	var partners []int32
	for v := int32(0); int(v) < g.order && !m.run.Over() && m.run.Fits(m.rowBytes); v++ {
		for _, e := range g.edges.at(v) {
			for _, w := range g.Members(e) {
				if w > v {
					shared[w]++
					partners = append(partners, w)
				}
			}
		}
		for _, w := range partners {
			if shared[w] > 1 {
				rows = append(rows, m.rowWithin([]int32{v, w}))
			}
			shared[w] = 0
		}
		partners = partners[:0]
	}
	return rows
}

// terms returns a term for each edge that meets a set, unless its coefficient is zero.
func (m *model) terms(set []int32, coefficient func(edge, inside int32) int32) []lp.Term {
	m.touched = m.touched[:0]
	for _, v := range set {
		for _, e := range m.graph.edges.at(v) {
			if m.inside[e] == 0 {
				m.touched = append(m.touched, e)
			}
			m.inside[e]++
		}
	}
	kept := m.touched[:0]
	for _, e := range m.touched {
		m.inside[e] = coefficient(e, m.inside[e])
		if m.inside[e] != 0 {
			kept = append(kept, e)
		}
	}
	terms := make([]lp.Term, len(kept))
	for i, e := range kept {
		terms[i], m.inside[e] = lp.Term{Column: e, Coefficient: m.inside[e]}, 0
	}
	m.run.Spend(termWork * int64(len(m.touched)))
	m.rowBytes += termBytes * int64(len(terms))
	return terms
}

// termWork is counted for each edge that a row meets, and termBytes for each that is in it.
const termWork, termBytes = 15, 60

// rowWithin says that a set holds no cycle.
func (m *model) rowWithin(set []int32) lp.Row {
	terms := m.terms(set, func(_, inside int32) int32 { return inside - 1 })
	return lp.Row{Terms: terms, Lo: -lp.NoBound, Hi: int64(len(set) - 1)}
}

// rowWithout says the same of the vertices outside a set, taken from the sum of
// all ranks: the edges that meet the set must join each of its vertices to the rest.
func (m *model) rowWithout(set []int32) lp.Row {
	terms := m.terms(set, func(e, inside int32) int32 { return min(inside, m.graph.rank(e)) })
	return lp.Row{Terms: terms, Lo: int64(len(set)), Hi: lp.NoBound}
}

// rowFor returns the shorter form of the row for a set, or for those outside it.
func (m *model) rowFor(set []int32, outside bool) lp.Row {
	if 2*len(set) > m.graph.order {
		set, outside = m.complement(set), !outside
	}
	if outside {
		return m.rowWithout(set)
	}
	return m.rowWithin(set)
}

func (m *model) complement(set []int32) []int32 {
	all := upTo(m.graph.order)
	for _, v := range set {
		all[v] = -1
	}
	return slices.DeleteFunc(all, func(v int32) bool { return v < 0 })
}

// Separate implements [branchcut.Model].
func (m *model) Separate(x []float64) (rows []lp.Row) {
	m.rounds++
	addIfViolated := func(set []int32, outside bool) {
		if len(set) == m.graph.order {
			return
		}
		if row := m.rowFor(set, outside); branchcut.Violation(row, x) > branchcut.Tolerance {
			rows = append(rows, row)
		}
	}
	b := &m.balance
	b.load(m.graph, x)
	b.findOverloaded(m.run, m.rounds%2 == 0, func(set []int32) { addIfViolated(set, false) })
	b.findUnderloaded(m.run, func(set []int32) { addIfViolated(set, true) })
	return rows
}
