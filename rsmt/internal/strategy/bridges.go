package strategy

import (
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/rsmt/internal/geom/wire"
	"github.com/steiner/steiner/rsmt/internal/graphs"
	"github.com/steiner/steiner/rsmt/internal/points"
	"github.com/steiner/steiner/rsmt/internal/run"
)

// These methods turn one kind of problem into another.

// crowdedPointsAsGraph is for points that the graph reductions merge. A merged
// terminal is no longer a point, which rules out the box engine.
func crowdedPointsAsGraph(p *points.Problem) error {
	grid := p.CrowdedGrid()
	if grid == nil {
		return nil
	}
	if err := points.AnnealBriefly(p); err != nil {
		return err
	}
	return pointsAsGraph(p, grid)
}

const (
	// projectedFrom is the number of points below which the box engine is quick in any dimension that they truly have.
	projectedFrom = 12
	// thinShare is the part of the length, one in so many, that a projection may lose if each point cost its whole thickness.
	thinShare = 4
	// thinWork, for each point, proves nearly all sets in the plane.
	thinWork = 2_000_000
)

// thinPointsProjected solves a set without its constant axes, or a thin one in the plane for a bound and a tree.
func thinPointsProjected(p *points.Problem) error {
	count := len(p.Points)
	if count < projectedFrom || p.Dim() <= 2 {
		return nil
	}
	sides := slices.Sorted(slices.Values(points.Sides(p.Points)))
	if flat := slices.IndexFunc(sides, func(side core.Length) bool { return side > 0 }); flat > 0 {
		return solveProjected(p, max(p.Dim()-flat, 2), run.Unlimited)
	}
	var thickness core.Length
	for _, side := range sides[:p.Dim()-2] {
		thickness += side
	}
	if thickness > p.Run.Best()/thinShare/core.Length(count) {
		return nil
	}
	return solveProjected(p, 2, thinWork*int64(count))
}

func solveProjected(p *points.Problem, dim int, work int64) error {
	projection, part := points.Project(p.Points, dim), p.Run.Part(work)
	defer p.Run.Absorb(part)
	part.Scope.Offset = projection.Thickness
	part.PassBoundsTo(p.Run, 1, 0)
	tree, stopped := new(Solver).topology(part, projection.Points, Plan{Goal: Proof})
	tree = projection.Restore(tree)
	p.Offer(tree, wire.LengthOf(p.Points, tree))
	return stopped
}

func pointsAsGraph(p *points.Problem, grid *hanan.Grid) error {
	in, err := graphs.Explicit(p.Run, grid, points.Vertices(grid, p.Points), points.EdgeCount(grid))
	if err != nil {
		return err
	}
	chosen, stopped := SolveGraph(p.Run, in, Plan{Goal: Proof})
	if chosen != nil {
		offerOnGrid(p, grid, graphs.Pick(grid, chosen))
	}
	return stopped
}

func offerOnGrid(p *points.Problem, grid *hanan.Grid, edges []core.Edge) {
	var sketch wire.Sketch
	sketch.Trace(p.Points, points.Vertices(grid, p.Points), edges, grid.Point)
	tree := sketch.Topology()
	p.Offer(tree, wire.LengthOf(p.Points, tree))
}

func paperOnPoints(variant core.Options) run.Method[*points.Problem] {
	return func(p *points.Problem) error {
		grid := hanan.NewGrid(p.Points)
		switch {
		case len(p.Points) > core.MaxTerminals:
			return run.ErrTooMany
		case grid.Order() == 0:
			return core.ErrMemory
		}
		tree, stopped := graphs.Paper(p.Run, grid, points.Vertices(grid, p.Points), variant)
		if len(tree.Edges) > 0 {
			offerOnGrid(p, grid, tree.Edges)
		}
		return stopped
	}
}
