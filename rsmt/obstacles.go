package rsmt

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/rsmt/internal/graphs"
	"github.com/steiner/steiner/rsmt/internal/obstacle"
	"github.com/steiner/steiner/rsmt/internal/points"
	"github.com/steiner/steiner/rsmt/internal/run"
)

// BlockedError is the error for a point that no wire can reach.
type BlockedError struct {
	// Point is its index in the input.
	Point int
	// Obstacle is the index of the box that it is inside, or -1 if it is walled in.
	Obstacle int
}

func (e *BlockedError) Error() string {
	if e.Obstacle < 0 {
		return fmt.Sprintf("point %d is walled in by obstacles", e.Point+1)
	}
	return fmt.Sprintf("point %d is inside obstacle %d", e.Point+1, e.Obstacle+1)
}

// gridEdgesPerSecond is how fast a grid is listed and reduced, which cannot be
// interrupted at once. A grid is not tried if that would take most of the time limit.
const gridEdgesPerSecond = 3_000_000

// solveAroundObstacles first bends a tree that ignores the obstacles around them.
// That works at any size, and its bound holds. It then solves the grid if it can.
func (s *solver) solveAroundObstacles() error {
	if err := s.routeAroundObstacles(); err != nil || s.run.Closed() {
		return err
	}
	lines, grid := s.blockedGrid()
	if grid == nil || s.run.Context.Err() != nil {
		return cmp.Or(s.run.Context.Err(), core.ErrMemory)
	}
	terminals := points.Vertices(lines, s.points)
	if s.options.Engine == GridEngine {
		if len(terminals) > core.MaxTerminals {
			return run.ErrTooMany
		}
		tree, stopped := graphs.Paper(&s.run, grid, terminals, s.variant())
		if len(tree.Edges) > 0 {
			s.sketch.Trace(s.points, terminals, tree.Edges, lines.Point)
		}
		return stopped
	}
	grid.KeepEscapeLines(s.points, s.boxes)
	edges := grid.Edges()
	if graphs.Bytes(grid.Order()/4, edges) > s.run.Memory*3/4 {
		return core.ErrMemory
	}
	if limit := s.options.TimeLimit; limit > 0 && float64(edges) > limit.Seconds()*gridEdgesPerSecond {
		return context.DeadlineExceeded
	}
	chosen, stopped := s.options.graphSolver()(&s.run, graphs.Explicit(grid, terminals, edges))
	if chosen != nil {
		s.sketch.Trace(s.points, terminals, graphs.Pick(grid, chosen), lines.Point)
	}
	return stopped
}

func (s *solver) routeAroundObstacles() error {
	field := obstacle.NewField(s.boxes)
	for i, p := range s.points {
		if inside := field.Blocker(Box{Lo: p, Hi: p}); inside >= 0 {
			return &BlockedError{s.input(i), inside}
		}
	}
	open := run.Run{Context: s.run.Context, Threads: s.run.Threads, Memory: s.run.Memory}
	topology, _ := s.engine.Solve(&open, s.points, points.Quick)
	s.sketch.Embed(s.points, topology)
	switch walled, err := field.Reroute(&s.sketch); {
	case err != nil:
		return errors.New("no way around the obstacles was found within the search's limit of 4 million grid points")
	case walled >= 0:
		return &BlockedError{s.input(walled), -1}
	}
	s.sketch.Untangle()
	s.run.Enter(run.Heuristic)
	s.run.Found(s.sketch.Length())
	s.run.Proved(open.Bound)
	return nil
}

// maxBlockedGrid is the most vertices that a grid with obstacles may have.
const maxBlockedGrid = 1 << 26

// blockedGrid returns the grid around the obstacles, or nil if it is too large.
func (s *solver) blockedGrid() (*hanan.Grid, *obstacle.Grid) {
	lines := obstacle.Lines(s.points, s.boxes)
	if order := int64(lines.Order()); order == 0 || order > maxBlockedGrid || 16*order > s.options.memory() {
		return nil, nil
	}
	return lines, obstacle.NewGrid(lines, s.boxes)
}
