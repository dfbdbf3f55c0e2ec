package routing

import (
	"context"
	"errors"
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/rsmt/internal/geom/box"
	"github.com/steiner/steiner/rsmt/internal/graphs"
	"github.com/steiner/steiner/rsmt/internal/routing/skeleton"
	"github.com/steiner/steiner/rsmt/internal/run"
	"github.com/steiner/steiner/rsmt/internal/scene"
)

// This file hands the graph solver a mesh that holds a cheapest tree.

const (
	// meshBytes are held for each edge of a mesh, beside the graph solver's own.
	meshBytes = 44
	// maxGrid is the most vertices of the whole grid. One of owedGrid is made for a first tree, whatever the limits.
	maxGrid, owedGrid = 1 << 26, 1 << 16
)

// A footprint is the bytes that a solver needs for a mesh.
type footprint func(order, edges int) int64

func (p *Problem) fits(bytes footprint, order, edges int) bool {
	return p.Run.Fits(bytes(order, edges)+meshBytes*int64(edges)) || p.best == nil && order <= owedGrid
}

// WholeGraph returns the graph of the whole Hanan grid, or of its escape lines, for trees that cost less than dear.
func (p *Problem) WholeGraph(dear core.Length, escapes bool) (*Graph, error) {
	m, err := p.wholeMesh(escapes, graphs.Bytes)
	if err != nil {
		return nil, err
	}
	return p.graphOf(m, dear)
}

func (p *Problem) wholeMesh(escapes bool, bytes footprint) (*mesh, error) {
	lines := p.Lines()
	order, edges := lines.Order(), lines.Order()*lines.Dim()
	if escapes && p.HasEscapeLines() {
		edges = 0 // which are not known yet
	}
	if order == 0 || order > maxGrid || !p.fits(bytes, order, edges) {
		return nil, core.ErrMemory
	}
	defer p.Run.Begin(run.Grid).End()
	defer p.spend()
	ctx := p.Run.Context
	if p.best == nil && order <= owedGrid {
		ctx = context.WithoutCancel(ctx)
	}
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	var keep filter
	if escapes && p.HasEscapeLines() {
		block := p.escapeLines(lines, p.guides())
		keep = func(first core.Vertex, axis int, costs []core.Length) {
			block(first, axis, costs)
			for _, cost := range costs {
				edges += int(min(cost-scene.Blocked, 1))
			}
			if !p.fits(bytes, order, edges) {
				cancel(core.ErrMemory)
			}
		}
	}
	m := meshOn(ctx, p.pricer(0), lines, p.Terminals, keep)
	if ctx.Err() != nil {
		return nil, context.Cause(ctx)
	}
	return m, nil
}

func (p *Problem) graphOf(m *mesh, dear core.Length) (*Graph, error) {
	if !p.fits(graphs.Bytes, m.order, len(m.edges)) {
		return nil, core.ErrMemory
	}
	g, cutOff, err := m.graph(p.Terminals, dear)
	switch {
	case cutOff != none:
		return nil, p.cutOffError(cutOff, true)
	case err != nil:
		return nil, run.ErrTooMany // choices, for their penalties to fit
	}
	g.isWhole = true
	return g, nil
}

// SolveGrid proves a tree on the Hanan grid, or that there is none. With escapes, only the escape lines of a plane count.
func (p *Problem) SolveGrid(solve graphs.Solver, escapes bool) error {
	dear := p.toBeat() + 1
	if choices := core.Length(p.Count - p.Pieces); choices > 0 && !p.Run.HasTree() {
		dear = core.MaxLength / 2 / choices // the greatest penalty that fits; a lesser one can only lower the bound
	}
	g, err := p.WholeGraph(dear, escapes)
	if err != nil {
		return err
	}
	return p.prove(g, solve, run.Unlimited)
}

// prove solves a graph that holds a cheapest tree, unless the best is one.
func (p *Problem) prove(g *Graph, solve graphs.Solver, work int64) error {
	defer p.Run.Hold(meshBytes * int64(len(g.Edges)))()
	part := p.Run.Part(work)
	defer p.Run.Absorb(part)
	wires, found, stopped := g.solve(part, solve, p.toBeat(), p.Run.Proved)
	if found {
		p.Offer(wires)
	}
	if !p.Run.HasTree() && stopped == nil {
		return ErrTooLong
	}
	return stopped
}

// The skeleton's work grows exponentially with the corners among neighbouring pins, and in the end with the square of the pins.
const (
	pinsPerWall, mostPins = 4, 20_000
	// skeletonWork is allowed for each pin, up to mostSkeletonWork: some seconds.
	skeletonWork, mostSkeletonWork = 2_000_000, 5_000_000_000
)

// SuitsSkeleton reports whether the problem is points among a few plain walls in the plane.
func (p *Problem) SuitsSkeleton() bool {
	isPlain := p.IsPlainPlane() && p.ArePoints()
	return isPlain && pinsPerWall*max(len(p.Scene.Walls()), 1) <= len(p.Points) && len(p.Points) <= mostPins
}

// SolveSkeleton proves a tree on the skeleton, if that suits the problem and can be made.
func (p *Problem) SolveSkeleton(solve graphs.Solver) error {
	if !p.SuitsSkeleton() {
		return nil
	}
	pins := make([]hanan.Point, len(p.Points))
	for i, point := range p.Points {
		pins[i] = p.metric.image(point)
	}
	bones, err := skeleton.Build(p.Run, pins, p.wallImages(), min(skeletonWork*int64(len(pins)), mostSkeletonWork))
	if errors.Is(err, core.ErrMemory) {
		return nil // the grid may fit
	}
	if err != nil {
		return err
	}
	m := &mesh{order: bones.Order, edges: bones.Edges, piece: slices.Repeat([]int32{none}, bones.Order)}
	m.point = func(v core.Vertex) hanan.Point { return p.metric.original(bones.Point(v)) }
	copy(m.piece, p.Owner)
	g, err := p.graphOf(m, p.toBeat()+1)
	if err != nil {
		return err
	}
	return p.prove(g, solve, run.Unlimited)
}

// wallImages returns the walls under the metric. If any goes on past the bounds, four more stand for those.
func (p *Problem) wallImages() (images []hanan.Box) {
	room, _ := p.Scene.Room(p.frame)
	inside, isCut := p.metric.boxImage(room), false
	for _, wall := range p.Scene.Walls() {
		if !box.Enters(room, wall, 2, 0) {
			continue
		}
		image := box.Clipped(p.metric.boxImage(wall), inside)
		for axis := range 2 {
			if wall.Lo[axis] < room.Lo[axis] {
				image.Lo[axis]--
			}
			if wall.Hi[axis] > room.Hi[axis] {
				image.Hi[axis]++
			}
		}
		images, isCut = append(images, image), isCut || !box.Holds(room, wall)
	}
	for axis := 0; axis < 2 && isCut; axis++ {
		below, above := box.Grown(inside, 2, 1), box.Grown(inside, 2, 1)
		below.Hi[axis], above.Lo[axis] = inside.Lo[axis], inside.Hi[axis]
		images = append(images, below, above)
	}
	return images
}
