package detours

import (
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/rsmt/internal/graphs"
	"github.com/steiner/steiner/rsmt/internal/routing"
)

const (
	// lazyShare is the part of the whole grid, one in so many, up to which a grid of some obstacles is worth solving first.
	// It is less in the plane, where few of the whole grid's vertices lie on escape lines.
	lazyShare, lazyShareInPlane = 16, 32
	// lazyWork, for each vertex, is allowed for such a grid.
	lazyWork = 50_000
)

// AddObstaclesLazily solves the problem with only those obstacles that its trees have run into. Leaving
// the others out can only shorten a tree, so each round gives a bound, and a tree that misses them all is shortest.
func (p *Problem) AddObstaclesLazily(mostVertices float64, solve graphs.Solver) error {
	share := float64(lazyShare)
	if len(p.Points[0]) == 2 {
		share = lazyShareInPlane
	}
	mostVertices = min(mostVertices, routing.VertexCount(Lines(p.Points, p.Scene.Obstacles))/share)
	for known := []hanan.Box(nil); !p.Run.Over(); {
		before := len(known)
		known = p.Scene.AppendEntered(known, p.relaxed.Wires())
		lines := Lines(p.Points, known)
		if len(known) == before || routing.VertexCount(lines) > mostVertices {
			return nil
		}
		if found, err := p.solveRelaxed(lines, known, solve); !found || err != nil {
			return err
		}
		_ = p.offerRerouted(p.relaxed.Clone()) // the best tree stays if this one finds no way
	}
	return nil
}

// solveRelaxed reports whether it found a tree among some obstacles that is shorter than the best among all.
func (p *Problem) solveRelaxed(lines *hanan.Grid, obstacles []hanan.Box, solve graphs.Solver) (found bool, err error) {
	relaxed := p.Run.Part(lazyWork * int64(lines.Order()+len(p.Points)))
	defer p.Run.Absorb(relaxed)
	relaxed.Found(p.Run.Best())
	relaxed.PassBoundsTo(p.Run)
	grid, err := NewGrid(relaxed, lines, obstacles)
	if err != nil {
		return false, err
	}
	grid.KeepEscapeLines(p.Points, obstacles)
	edges, stopped := grid.solve(relaxed, p.Points, solve)
	if edges != nil {
		p.relaxed.Trace(p.Points, grid.Vertices(p.Points), edges, grid.Point)
	}
	return edges != nil, stopped
}
