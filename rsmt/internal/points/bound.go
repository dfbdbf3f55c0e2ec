package points

import (
	"errors"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/rsmt/internal/geom/kdtree"
	"github.com/steiner/steiner/rsmt/internal/geom/wire"
	"github.com/steiner/steiner/rsmt/internal/points/localdual"
	"github.com/steiner/steiner/rsmt/internal/run"
)

// worthBounding is the work, for each point, below which a turn is better spent on the tree.
const worthBounding = 20_000

// BoundLocally is the turn of the local dual, which goes on from where it last stopped.
func BoundLocally(p *Problem, work int64) error {
	if work < worthBounding*int64(len(p.Points)) {
		return core.ErrWork
	}
	defer p.Run.Begin(run.LocalDual).End()
	err := p.localDual().Continue(p.Run, work)
	if !errors.Is(err, core.ErrWork) {
		p.dual.Close()
		p.dual = nil
	}
	return err
}

func (p *Problem) localDual() *localdual.Solver {
	if p.dual == nil {
		p.dual = localdual.NewSolver(p.Run, p.Points)
	}
	return p.dual
}

// ProveShareOfSpanningTree bounds every tree, given a bound on the minimum spanning tree. That is
// at most 3/2 as long as a shortest tree in the plane (Hwang 1976), and at most twice as long in any metric.
func (p *Problem) ProveShareOfSpanningTree(spanning core.Length) {
	if p.Dim() <= 2 {
		p.Run.Proved(spanning - spanning/3)
	} else {
		p.Run.Proved(spanning - spanning/2)
	}
}

// offerSpanningTree offers one with the best branches for its shape, and proves its bound.
func (p *Problem) offerSpanningTree(effort int64) {
	spanning := kdtree.SpanningTree(p.Run, p.Points, effort)
	tree := wire.TopologyOf(core.NewGraph(len(p.Points), spanning.Edges), wire.FirstVertices(len(p.Points)))
	p.Offer(tree, wire.LengthOf(p.Points, tree))
	p.ProveShareOfSpanningTree(spanning.Bound)
	p.spanningEffort = effort
	if spanning.Minimal() {
		p.spanningEffort = kdtree.Exact
	}
}

// spanningWork is about the work of a spanning tree, for each coordinate and each unit of effort.
const spanningWork = 8

// BoundBySpanningTree is a turn at the minimum spanning tree, where the first tree had to settle for less.
func BoundBySpanningTree(p *Problem, work int64) error {
	const worthwhileGrowth = 3
	effort := work / (spanningWork * int64(len(p.Points)*p.Dim()))
	if effort/worthwhileGrowth > p.spanningEffort {
		defer p.Run.Begin(run.SpanningTree).End()
		p.offerSpanningTree(effort)
	}
	if p.spanningEffort == kdtree.Exact {
		return nil
	}
	return core.ErrWork
}
