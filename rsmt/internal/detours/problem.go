// Package detours has the problem of points among obstacles, and its methods.
package detours

import (
	"errors"
	"fmt"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/internal/topology"
	"github.com/steiner/steiner/rsmt/internal/geom/wire"
	"github.com/steiner/steiner/rsmt/internal/run"
	"github.com/steiner/steiner/rsmt/internal/scene"
)

// BlockedError names a point that is inside a box, or with Box at -1, walled off from the others.
type BlockedError struct{ Point, Box int }

func (e *BlockedError) Error() string { return fmt.Sprintf("no wire reaches point %d", e.Point+1) }

// Errors for points that may have a tree, but none that can be found or measured.
var (
	ErrTooLong = errors.New("the way around the obstacles is too long: lengths must stay within the limit of 2^60 (about 1.15e18) units")
	errNoWay   = errors.New("no way around the obstacles was found within the limits on time and memory")
)

// Problem is a set of distinct points among boxes.
type Problem struct {
	Run    *run.Run
	Points []hanan.Point
	Scene  *scene.Scene

	best *wire.Sketch
	// relaxed is the last tree that was shortest, or nearly, without some of the obstacles.
	relaxed wire.Sketch
}

// NewProblem returns a problem that keeps its best tree in the sketch.
func NewProblem(r *run.Run, points []hanan.Point, in *scene.Scene, best *wire.Sketch) (*Problem, error) {
	for i, p := range points {
		if inside := in.Blocker(hanan.Box{Lo: p, Hi: p}); inside >= 0 {
			return nil, &BlockedError{i, inside}
		}
	}
	best.Reset(points)
	return &Problem{Run: r, Points: points, Scene: in, best: best}, nil
}

// OfferBent leads a tree that ignores the boxes around them, and keeps it if it is the best so far.
// If it is too long to measure, the run learns only that, and the other methods may yet find one that is not.
func (p *Problem) OfferBent(tree topology.Topology) error {
	p.relaxed.Embed(p.Points, tree)
	s := p.relaxed.Clone()
	p.relaxed.Bend()
	return p.offerRerouted(s)
}

func (p *Problem) offerRerouted(s *wire.Sketch) error {
	defer p.Run.Begin(run.Leading).End()
	if err := reroute(p.Run, p.Scene, s); err != nil {
		return err
	}
	s.Untangle(p.Run)
	p.offer(s)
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
	p.offer(p.sketchOnGrid(grid, edges))
}

func (p *Problem) sketchOnGrid(grid *Grid, edges []core.Edge) *wire.Sketch {
	s := new(wire.Sketch)
	s.Trace(p.Points, grid.Vertices(p.Points), edges, grid.Point)
	return s
}

const (
	// maxGrid is the most vertices that a grid with obstacles may have.
	maxGrid = 1 << 26
	// gridBytes is the memory of a vertex while the grid is built and listed.
	gridBytes = 12
)

// Grid returns the grid around the boxes, or core.ErrMemory.
func (p *Problem) Grid() (*Grid, error) {
	return NewGrid(p.Run, Lines(p.Points, p.Scene.Obstacles), p.Scene.Obstacles)
}
