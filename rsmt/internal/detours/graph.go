package detours

import (
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/rsmt/internal/detours/skeleton"
	"github.com/steiner/steiner/rsmt/internal/geom/wire"
	"github.com/steiner/steiner/rsmt/internal/graphs"
	"github.com/steiner/steiner/rsmt/internal/run"
)

// The skeleton's work grows exponentially with the corners among neighbouring pins, and in the end with the square of the pins.
const (
	pinsPerBox, mostPins = 4, 20_000
	// skeletonWork is allowed for each pin, up to mostSkeletonWork: some seconds.
	skeletonWork, mostSkeletonWork = 2_000_000, 5_000_000_000
)

func (p *Problem) suitsSkeleton() bool {
	return len(p.Points[0]) == 2 && pinsPerBox*len(p.Scene.Obstacles) <= len(p.Points) && len(p.Points) <= mostPins
}

// SolveAsGraph solves a graph that contains a shortest tree: the skeleton if that can be made, or else the grid.
func (p *Problem) SolveAsGraph(solve graphs.Solver) error {
	if p.suitsSkeleton() {
		g, err := skeleton.Build(p.Run, p.Points, p.Scene.Obstacles, min(skeletonWork*int64(len(p.Points)), mostSkeletonWork))
		switch {
		case err == nil:
			return p.solveSkeleton(g, solve)
		case !run.Outgrown(err):
			return err
		}
	}
	return p.solveGrid(solve)
}

func (p *Problem) solveSkeleton(g *skeleton.Graph, solve graphs.Solver) error {
	if !p.Run.Fits(graphs.Bytes(g.Order, len(g.Edges))) {
		return core.ErrMemory
	}
	// The solver changes its instance.
	chosen, stopped := solve(p.Run, graphs.Instance{Order: g.Order, Edges: slices.Clone(g.Edges), Terminals: slices.Clone(g.Terminals)})
	if chosen == nil {
		return stopped
	}
	edges := make([]core.Edge, len(chosen))
	for i, e := range chosen {
		edges[i] = g.Edges[e]
	}
	var s wire.Sketch
	s.Trace(p.Points, g.Terminals, edges, g.Point)
	s.Untangle(p.Run)
	p.offer(&s)
	return stopped
}

func (p *Problem) solveGrid(solve graphs.Solver) error {
	grid, err := p.Grid()
	if err != nil {
		return err
	}
	grid.KeepEscapeLines(p.Points, p.Scene.Obstacles)
	edges, stopped := grid.solve(p.Run, p.Points, solve)
	if edges != nil {
		p.OfferOnGrid(grid, edges)
	}
	return stopped
}

// solve returns a tree of the grid that beats the run's best, or nil.
func (g *Grid) solve(r *run.Run, points []hanan.Point, solve graphs.Solver) ([]core.Edge, error) {
	edges := g.Edges()
	defer r.Hold(int64(g.Order()))()
	in, err := graphs.Explicit(r, g, g.Vertices(points), edges)
	if err != nil {
		return nil, err
	}
	chosen, stopped := solve(r, in)
	if chosen == nil {
		return nil, stopped
	}
	return graphs.Pick(g, chosen), stopped
}
