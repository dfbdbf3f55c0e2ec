package hypermst

import (
	"cmp"
	"slices"

	"github.com/steiner/steiner/rsmt/internal/mip/branchcut"
)

// Round implements [branchcut.Model].
func (m *model) Round(s branchcut.Solution, work int64) {
	// Work that is left unspent adds up, until there is enough to complete a tree.
	affordable := !m.inWindow && work > m.completed+roundWork*int64(m.graph.Size())
	if !affordable && !s.Feasible {
		return
	}
	rounded := m.follow(func(e int32) float64 { return s.Values[e] }, func(e int32) float64 { return s.ReducedCosts[e] })
	if affordable && rounded != nil && !m.run.Closed() {
		m.complete(rounded, s, work)
	}
}

// complete keeps the edges that a tree and a solution both have whole, and finds the best of the rest.
func (m *model) complete(tree []int32, s branchcut.Solution, work int64) {
	g := m.graph
	cutter, kept := g.newCutter(tree), g.newForest()
	isNear := g.nearFractions(s.Values)
	var whole, open []int32
	for e := range int32(g.Size()) {
		switch {
		case cutter.inTree[e] && s.Values[e] > 1-branchcut.Tolerance && !isNear[e]:
			kept.add(e)
			whole = append(whole, e)
		case cutter.inTree[e] || !s.RuledOut[e]:
			open = append(open, e)
		}
	}
	p := cutter.cut(open, kept.partsOf)
	if p.graph.Size() == 0 {
		return
	}
	nested := m.run.Nested(1, 2*work)
	found := m.solvePart(nested, p)
	m.run.Absorb(nested)
	m.completed = nested.Stats.Work
	m.offer(p.restore(found, whole))
}

// fractionReach is the number of steps from a fractional edge within which whole ones may change too.
const fractionReach = 2

// nearFractions marks the edges of a solution that are fractional, or near one that is.
func (g *Graph) nearFractions(x []float64) []bool {
	near := make([]bool, g.Size())
	var front []int32
	for e, value := range x {
		if value > branchcut.Tolerance && value < 1-branchcut.Tolerance {
			near[e], front = true, append(front, int32(e))
		}
	}
	for range fractionReach {
		var next []int32
		for _, e := range front {
			for _, v := range g.Members(e) {
				for _, other := range g.edges.at(v) {
					if !near[other] && x[other] > branchcut.Tolerance {
						near[other], next = true, append(next, other)
					}
				}
			}
		}
		front = next
	}
	return near
}

// promisingShare is the part of an edge's cost, one in so many, that its excess may be for windows to try it.
const promisingShare = 30

func (m *model) followPrices(prices *lagrangian) {
	excesses := prices.excesses()
	m.follow(func(e int32) float64 { return float64(prices.share[e]) }, func(e int32) float64 { return float64(excesses[e]) })
	m.windows.promising = m.windows.promising[:0]
	for e, excess := range excesses {
		m.windows.promising = append(m.windows.promising, excess <= m.graph.costs[e]<<prices.shift/promisingShare)
	}
}

// roundWork is counted for each edge in a greedy tree.
const roundWork = 150

// follow offers the tree that takes the edges by their share in a fractional tree, and then by their excess.
func (m *model) follow(share, excess func(edge int32) float64) []int32 {
	var used, rest []int32
	for e := range int32(m.graph.Size()) {
		if share(e) > branchcut.Tolerance {
			used = append(used, e)
		} else {
			rest = append(rest, e)
		}
	}
	slices.SortFunc(used, func(a, b int32) int { return cmp.Compare(share(b), share(a)) })
	slices.SortFunc(rest, func(a, b int32) int { return cmp.Compare(excess(a), excess(b)) })
	m.run.Spend(roundWork * int64(m.graph.Size()))
	tree := m.graph.greedy(slices.Concat(used, rest))
	m.offer(tree)
	return tree
}

func (m *model) offer(tree []int32) {
	if tree != nil && m.run.Found(m.graph.Cost(tree...)) {
		m.tree = tree
	}
}
