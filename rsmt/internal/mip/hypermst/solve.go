package hypermst

import (
	"cmp"
	"errors"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/rsmt/internal/mip/branchcut"
	"github.com/steiner/steiner/rsmt/internal/run"
)

// Solve returns a spanning tree, and why it is not proven cheapest. Trees must cost what those of the run's problem do, and
// the caller must then offer the one returned. It starts from the edges that save most against a stand-in for their members.
func Solve(r *run.Run, g *Graph, standIn func(sorted []int32) core.Length) ([]int32, error) {
	nested := r.Nested(1, run.Unlimited)
	defer r.Absorb(nested)
	nested.Observe = func(phase string, length, bound core.Length) {
		r.Found(length)
		r.Proved(bound)
		r.Enter(phase)
	}
	return solve(nested, g, g.greedy(byRatio(g, standIn)), false)
}

// solve works on one block at a time. A window opens none of its own.
func solve(r *run.Run, g *Graph, tree []int32, inWindow bool) (best []int32, stopped error) {
	defer r.Hold(g.Bytes())()
	cutter := g.newCutter(tree)
	var parts []part
	var markets []*market
	var length, bound core.Length
	for _, block := range g.blocks() {
		if len(block) == 1 {
			best = append(best, block[0])
			continue
		}
		p := cutter.cut(block, g.Members)
		parts, markets = append(parts, p), append(markets, p.graph.newMarket(p.graph.Cost(p.tree...)))
		length += p.graph.Cost(p.tree...)
		bound += markets[len(markets)-1].bound()
	}
	length, bound = length+g.Cost(best...), bound+g.Cost(best...)
	r.Spend(partWork * int64(len(g.members.items)))
	r.Found(length)
	r.Proved(bound)
	for i, p := range parts {
		// The other blocks stand still meanwhile.
		floor := markets[i].bound()
		length, bound = length-p.graph.Cost(p.tree...), bound-floor
		nested := r.Nested(1, run.Unlimited)
		nested.Observe = func(phase string, ownLength, ownBound core.Length) {
			r.Found(length + ownLength)
			r.Proved(bound + max(ownBound, floor))
			r.Enter(phase)
		}
		own, err := p.graph.solveBlock(nested, p.tree, markets[i], inWindow)
		r.Absorb(nested)
		best, stopped = p.restore(own, best), cmp.Or(stopped, err)
		length, bound = length+nested.Best(), bound+nested.Bound()
	}
	return best, stopped
}

// partWork is counted for each member of an edge, to cut a graph into parts.
const partWork = 100

// marketFrom is the number of vertices from which a market saves the linear program more than it costs.
const marketFrom = 100

// seasons start with a short one, so that a large graph soon has a bound.
var seasons = [...]season{{50, 1, 0.94}, {100, 0.12, 0.968}}

func (g *Graph) solveBlock(r *run.Run, tree []int32, prices *market, inWindow bool) ([]int32, error) {
	g.index()
	m := &model{run: r, graph: g, tree: tree, inWindow: inWindow}
	r.Found(g.Cost(tree...))
	r.Proved(prices.bound())
	r.Enter(run.Bounding)
	for _, s := range seasons {
		if g.order >= marketFrom && !r.Over() {
			prices.trade(r, s)
			m.followMarket(prices)
		}
	}
	if g.order > windowsFrom {
		m.improve(windowWork * int64(g.order))
	}
	if r.Over() {
		return m.tree, r.Err()
	}
	err := branchcut.New(r, m.program(prices)).Continue(run.Unlimited)
	if errors.Is(err, core.ErrMemory) {
		m.improve(run.Unlimited)
	}
	return m.tree, err
}

// In a graph of more than windowsFrom vertices the tree is improved before the linear program starts, with windowWork for each.
const windowsFrom, windowWork = 15_000, 100_000
