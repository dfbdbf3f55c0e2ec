package detours

import (
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/rsmt/internal/detours/skeleton"
	"github.com/steiner/steiner/rsmt/internal/geom/wire"
	"github.com/steiner/steiner/rsmt/internal/graphs"
	"github.com/steiner/steiner/rsmt/internal/routing"
	"github.com/steiner/steiner/rsmt/internal/run"
)

// The skeleton's work grows exponentially with the corners among neighbouring pins, and in the end with the square of the pins.
const (
	pinsPerBox, mostPins = 4, 20_000
	// skeletonWork is allowed for each pin, up to mostSkeletonWork: some seconds.
	skeletonWork, mostSkeletonWork = 2_000_000, 5_000_000_000
)

func (p *Problem) suitsSkeleton(boxes []hanan.Box) bool {
	return len(p.Points[0]) == 2 && pinsPerBox*len(boxes) <= len(p.Points) && len(p.Points) <= mostPins
}

// provableGrid is about the most vertices of a grid on which a proof is likely to end.
const provableGrid = 1 << 24

func (p *Problem) outgrowsGraphs() bool {
	return !p.suitsSkeleton(p.Scene.Obstacles) && routing.VertexCount(Lines(p.Points, p.Scene.Obstacles)) > provableGrid
}

// SolveAsGraph solves a graph that contains a shortest tree.
func (p *Problem) SolveAsGraph(solve graphs.Solver) error {
	tree, stopped := p.solveAmong(p.Run, p.Scene.Obstacles, maxGrid, solve)
	if tree != nil {
		p.offer(tree)
	}
	return stopped
}

// solveAmong returns a tree among the boxes that beats the run's best, or nil. It solves the skeleton
// if that can be made, or else the grid if that has at most so many vertices.
func (p *Problem) solveAmong(r *run.Run, boxes []hanan.Box, mostVertices float64, solve graphs.Solver) (*wire.Sketch, error) {
	if p.suitsSkeleton(boxes) {
		g, err := skeleton.Build(r, p.Points, boxes, min(skeletonWork*int64(len(p.Points)), mostSkeletonWork))
		switch {
		case err == nil:
			return p.solveSkeleton(r, g, solve)
		case !run.Outgrown(err):
			return nil, err
		}
	}
	lines := Lines(p.Points, boxes)
	if routing.VertexCount(lines) > mostVertices {
		return nil, core.ErrMemory
	}
	grid, err := NewGrid(r, lines, boxes)
	if err != nil {
		return nil, err
	}
	grid.KeepEscapeLines(p.Points, boxes)
	edges, stopped := grid.solve(r, p.Points, solve)
	if edges == nil {
		return nil, stopped
	}
	return p.sketchOnGrid(grid, edges), stopped
}

func (p *Problem) solveSkeleton(r *run.Run, g *skeleton.Graph, solve graphs.Solver) (*wire.Sketch, error) {
	if !r.Fits(graphs.Bytes(g.Order, len(g.Edges))) {
		return nil, core.ErrMemory
	}
	// The solver changes its instance.
	chosen, stopped := solve(r, graphs.Instance{Order: g.Order, Edges: slices.Clone(g.Edges), Terminals: slices.Clone(g.Terminals)})
	if chosen == nil {
		return nil, stopped
	}
	edges := make([]core.Edge, len(chosen))
	for i, e := range chosen {
		edges[i] = g.Edges[e]
	}
	tree := new(wire.Sketch)
	tree.Trace(p.Points, g.Terminals, edges, g.Point)
	tree.Untangle(r)
	return tree, stopped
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
