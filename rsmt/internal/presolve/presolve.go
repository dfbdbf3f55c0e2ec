// Package presolve brings a problem on points into one form, however it was phrased, and takes its trees back.
// What can make no difference is dropped, so a problem in which nothing is left in the way is one in open space.
package presolve

import (
	"context"
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/rsmt/internal/geom/kdtree"
	"github.com/steiner/steiner/rsmt/internal/geom/wire"
	"github.com/steiner/steiner/rsmt/internal/graphs"
	"github.com/steiner/steiner/rsmt/internal/run"
	"github.com/steiner/steiner/rsmt/internal/scene"
	"github.com/steiner/steiner/rsmt/internal/spec"
)

// Problem is the canonical form. It keeps its memory from one Load to the next, which matters for batches of small nets.
type Problem struct {
	// Points are distinct. In open space they are measured from their low corner, with the weights multiplied in.
	Points []hanan.Point
	// Vertices has the place among those of each point of the input.
	Vertices []int32
	// Unit is what a length of 1 costs in the input.
	Unit core.Length
	// Scene and Terminals are nil in open space. The terminals' sources are those of the input.
	Scene     *scene.Scene
	Terminals *scene.Terminals
	// TerminalOf has that of each point and then each shape of the input, after [Problem.LoadAsGiven].
	TerminalOf []int32

	stack       []step
	coords      []int64
	mayOverflow bool // as far as the box around the points tells
	shared      sharedScene
}

// A step is a change to one axis. It is undone by x·unit/weight + origin, or if the axis was dropped, by putting origin in its place.
type step struct {
	axis                 int
	unit, weight, origin int64
	isDropped            bool
}

// Load takes an input that has been checked. With keepsGrid, the Hanan grid and its lengths stay as they are.
func (p *Problem) Load(in spec.Input, keepsGrid bool) error {
	p.stack, p.Unit, p.mayOverflow = p.stack[:0], 1, false
	p.Scene, p.Terminals = nil, nil
	if len(in.Obstacles) > 0 || !in.IsPlain() {
		return p.loadScene(in, keepsGrid)
	}
	return p.loadOpen(in.Points, in.Weights, keepsGrid)
}

// dropRepeats keeps the first point at each place.
func (p *Problem) dropRepeats(points []hanan.Point) {
	p.Points = p.Points[:0]
	p.Vertices = wire.Firsts(len(points), func(i int32) hanan.Point { return points[i] }, p.Vertices)
	for i, first := range p.Vertices {
		p.Vertices[i] = p.Vertices[first]
		if int(first) == i {
			p.Vertices[i] = int32(len(p.Points))
			p.Points = append(p.Points, points[i])
		}
	}
}

// loadOpen counts in the greatest unit that divides all lengths. A bound then closes once it is within
// that unit of the best tree, so points on a coarse pitch are proven as quickly as those on a pitch of 1.
func (p *Problem) loadOpen(points []hanan.Point, weights []int64, keepsGrid bool) error {
	p.dropRepeats(points)
	dim := len(points[0])
	p.coords = slices.Grow(p.coords[:0], dim*len(p.Points))[:dim*len(p.Points)]
	var span, unit core.Length
	for axis := range dim {
		s, hi := step{axis: axis, weight: 1, origin: points[0][axis]}, points[0][axis]
		if weights != nil {
			s.weight = weights[axis]
		}
		for _, point := range p.Points {
			s.origin, hi = min(s.origin, point[axis]), max(hi, point[axis])
		}
		span += spec.Weigh(s.origin, hi, s.weight)
		if span > core.MaxLength {
			return spec.ErrTooWide
		}
		for i, point := range p.Points {
			p.coords[i*dim+axis] = (point[axis] - s.origin) * s.weight
		}
		p.stack = append(p.stack, s)
	}
	for i := 0; i < len(p.coords) && unit != 1 && !keepsGrid; i++ {
		unit = graphs.GCD(core.Length(p.coords[i]), unit)
	}
	p.Unit = max(unit, 1)
	for i := 0; i < len(p.coords) && unit > 1; i++ {
		p.coords[i] /= int64(unit)
	}
	for i := len(p.stack) - dim; i < len(p.stack); i++ {
		p.stack[i].unit = int64(p.Unit)
	}
	for i := range p.Points {
		p.Points[i] = p.coords[i*dim : (i+1)*dim : (i+1)*dim]
	}
	p.mayOverflow = spec.Weigh(0, int64(span), int64(len(p.Points)-1)) > core.MaxLength
	return nil
}

// CheckSpanningTree refuses points in open space whose minimum spanning tree is longer than core.MaxLength.
func (p *Problem) CheckSpanningTree(r *run.Run) error {
	if !p.mayOverflow {
		return nil
	}
	patient := run.New(context.WithoutCancel(r.Context), r.Threads, r.Free()) // the answer must not depend on the clock
	defer r.Absorb(&patient)
	for _, effort := range [...]int64{kdtree.Quick, kdtree.Exact} {
		switch spanning := kdtree.SpanningTree(&patient, p.Points, effort); {
		case spanning.Length <= core.MaxLength/p.Unit:
			return nil
		case spanning.Bound > core.MaxLength/p.Unit:
			return spec.ErrTooWide
		}
	}
	return spec.ErrTooWide
}

// Undo brings the vertices of a tree into the coordinates of the input.
func (p *Problem) Undo(tree *wire.Sketch) {
	for _, s := range slices.Backward(p.stack) {
		if s.isDropped {
			coords := make([]int64, 0, tree.Order()*(tree.Dim+1))
			for point := range slices.Chunk(tree.Coords, tree.Dim) {
				coords = append(append(append(coords, point[:s.axis]...), s.origin), point[s.axis:]...)
			}
			tree.Coords, tree.Dim = coords, tree.Dim+1
			continue
		}
		for i := s.axis; i < len(tree.Coords); i += tree.Dim {
			tree.Coords[i] *= s.unit
			if s.weight != 1 {
				tree.Coords[i] /= s.weight
			}
			tree.Coords[i] += s.origin
		}
	}
}
