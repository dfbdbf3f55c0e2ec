package obstacle

import (
	"errors"
	"fmt"
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/internal/topology"
	"github.com/steiner/steiner/rsmt/internal/graphs"
	"github.com/steiner/steiner/rsmt/internal/run"
	"github.com/steiner/steiner/rsmt/internal/skeleton"
	"github.com/steiner/steiner/rsmt/internal/wire"
)

// BlockedError names a point that is inside a box, or with Box at -1, walled off from the others.
type BlockedError struct{ Point, Box int }

func (e *BlockedError) Error() string { return fmt.Sprintf("no wire reaches point %d", e.Point+1) }

// Errors for points that may have a tree, but none that can be found or measured.
var (
	ErrTooLong = errors.New("the way around the obstacles is too long: lengths must stay within the limit of 2^60 (about 1.15e18) units")
	errNoWay   = errors.New("no way around the obstacles was found within the search's limit of 4 million grid points")
)

// Problem is a set of distinct points among boxes.
type Problem struct {
	Run    *run.Run
	Points []hanan.Point
	Boxes  []hanan.Box

	field *Field
	best  *wire.Sketch
}

// NewProblem returns a problem that keeps its best tree in the sketch.
func NewProblem(r *run.Run, points []hanan.Point, boxes []hanan.Box, best *wire.Sketch) (*Problem, error) {
	field := NewField(boxes)
	for i, p := range points {
		if inside := field.Blocker(hanan.Box{Lo: p, Hi: p}); inside >= 0 {
			return nil, &BlockedError{i, inside}
		}
	}
	best.Reset(points)
	return &Problem{Run: r, Points: points, Boxes: boxes, field: field, best: best}, nil
}

// OfferBent leads a tree that ignores the boxes around them, and keeps it if it is the best so far.
func (p *Problem) OfferBent(tree topology.Topology) error {
	var s wire.Sketch
	s.Embed(p.Points, tree)
	if err := p.field.Reroute(&s); err != nil {
		return err
	}
	s.Untangle()
	if s.Length() > core.MaxLength {
		return ErrTooLong
	}
	p.Run.Enter(run.Heuristic)
	p.offer(&s)
	return nil
}

func (p *Problem) offer(s *wire.Sketch) {
	if len(p.best.Edges) == 0 || s.Length() < p.best.Length() {
		*p.best = *s
	}
	p.Run.Found(s.Length())
}

// OfferOnGrid keeps a tree of the grid if it is the best so far.
func (p *Problem) OfferOnGrid(grid *Grid, edges []core.Edge) {
	var s wire.Sketch
	s.Trace(p.Points, grid.Vertices(p.Points), edges, grid.Point)
	p.offer(&s)
}

const (
	// maxGrid is the most vertices that a grid with obstacles may have.
	maxGrid = 1 << 26
	// gridBytes is the memory of a vertex while the grid is built and listed.
	gridBytes = 12
)

// Grid returns the grid around the boxes, or core.ErrMemory.
func (p *Problem) Grid() (*Grid, error) { return GridWithin(p.Run, Lines(p.Points, p.Boxes), p.Boxes) }

// GridWithin is [NewGrid] within the limits of a run.
func GridWithin(r *run.Run, lines *hanan.Grid, boxes []hanan.Box) (*Grid, error) {
	order := int64(lines.Order())
	if order == 0 || order > maxGrid || !r.Fits(gridBytes*order) {
		return nil, core.ErrMemory
	}
	return NewGrid(r.Context, lines, boxes)
}

// The skeleton grows exponentially with the corners among neighbouring pins. These limits on it are tuned on random sets.
const (
	pinsPerBox = 4
	// skeletonWork is allowed for each pin, up to mostSkeletonWork: some seconds.
	skeletonWork, mostSkeletonWork = 2_000_000, 5_000_000_000
)

// SolveAsGraph solves a graph that contains a shortest tree: the skeleton if that can be made, or else the grid.
func (p *Problem) SolveAsGraph(solve graphs.Solver) error {
	if len(p.Points[0]) == 2 && len(p.Points) >= pinsPerBox*len(p.Boxes) {
		p.Run.Enter(run.Reducing)
		g, err := skeleton.Build(p.Run, p.Points, p.Boxes, min(skeletonWork*int64(len(p.Points)), mostSkeletonWork))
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
	s.Untangle()
	p.offer(&s)
	return stopped
}

func (p *Problem) solveGrid(solve graphs.Solver) error {
	grid, err := p.Grid()
	if err != nil {
		return err
	}
	grid.KeepEscapeLines(p.Points, p.Boxes)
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
	if !r.Fits(graphs.Bytes(g.Order(), edges)) {
		return nil, core.ErrMemory
	}
	in, err := graphs.Explicit(r.Context, g, g.Vertices(points), edges)
	if err != nil {
		return nil, err
	}
	chosen, stopped := solve(r, in)
	if chosen == nil {
		return nil, stopped
	}
	return graphs.Pick(g, chosen), stopped
}
