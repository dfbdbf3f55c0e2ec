package routing

import (
	"cmp"
	"context"
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/rsmt/internal/geom/box"
	"github.com/steiner/steiner/rsmt/internal/run"
	"github.com/steiner/steiner/rsmt/internal/scene"
	"github.com/steiner/steiner/rsmt/internal/spec"
)

// This file solves easier problems, whose bounds hold for the one in hand and whose trees may do for it.

// Hindrance returns how much dearer the best tree is than a good one in open space.
func (p *Problem) Hindrance() core.Length { return p.best.Cost - p.open }

// AddFeaturesLazily solves the problem with only those walls and dear regions that its trees have run into. Leaving the
// others out can only make a tree cheaper, so each round gives a bound, and a tree that costs no more with them all is cheapest.
// A round takes the work that allow gives it, and none ends them.
func (p *Problem) AddFeaturesLazily(allow func(relaxed *Problem) int64, solve run.Method[*Problem]) error {
	var selected scene.Selection
	tried := map[string]bool{}
	for in, isFirst := p.Scene.Relaxed(selected), true; !p.Run.Over(); isFirst = false {
		pricer := in.Pricer()
		isAsCheap := func(w hanan.Box) bool { return pricer.Cost(w) == p.pricer(0).Cost(w) }
		isOpen := in.IsPlain() && p.ArePoints()
		if !p.Scene.Select(&selected, slices.DeleteFunc(p.relaxed, isAsCheap)) && (isOpen || !isFirst) {
			return nil
		}
		in = p.Scene.Relaxed(selected)
		relaxed, _ := NewProblem(p.Run, in, p.Terminals) // whose frame is no larger
		work := allow(relaxed)
		if work == 0 {
			return nil
		}
		relaxed.Run, relaxed.open = p.Run.Part(work), p.open
		relaxed.Run.PassBoundsTo(p.Run, 1, 0)
		relaxed.Offer(p.best.wires())
		stopped := solve(relaxed)
		p.Run.Absorb(relaxed.Run)
		p.relaxed = relaxed.best.wires()
		if err := p.lead(relaxed.best, tried); err != nil || stopped != nil {
			return cmp.Or(err, stopped)
		}
	}
	return nil
}

// rebate returns by how much a tree may be cheaper than one on a single point of each terminal, given the greatest cost from there to the rest of it.
// It becomes one by a wire from the point to each place at which it meets the terminal. A choice is met once. A tree on n terminals meets them 2n - 2 times at most.
func (p *Problem) rebate(radii []core.Length) core.Length {
	rebate := spec.Weigh(0, int64(slices.Max(append(radii[:p.Pieces:p.Pieces], 0))), max(int64(p.Count)-2, 0))
	for _, radius := range radii {
		rebate = min(rebate+radius, spec.TooDear)
	}
	return rebate
}

// A pad is a terminal whose points are all within one in padShare of the mean cost for a terminal from its middle.
// A relaxation ends once its own gap is down to one in rebateShare of what the pads could save, or after padWork for each.
const padShare, rebateShare, padWork = 16, 4, 30_000_000

// ShrinkPads solves the problem with each pad shrunk to its middle, and without the choices that are no pads.
func (p *Problem) ShrinkPads(solve run.Method[*Problem]) error {
	var points []hanan.Point
	var shapes []hanan.Shape
	radii := make([]core.Length, p.Count)
	for terminal, boxes := range p.Boxes {
		hull := box.Hull(boxes)
		middle, radius := p.Scene.Middle(hull), core.Length(0)
		for axis := range p.Scene.Plane() {
			radius = min(radius+spec.Weigh(middle[axis], hull.Hi[axis], int64(p.Scene.Rate(middle, axis))), spec.TooDear)
		}
		isPiece := int32(terminal) < p.Pieces
		switch {
		case radius <= p.best.Cost/padShare/core.Length(p.Count) && p.Scene.IsUniform(hull), isPiece && box.IsPoint(hull):
			points, radii[terminal] = append(points, middle), radius
		case isPiece:
			shapes = append(shapes, hanan.Shape{Boxes: boxes})
		}
	}
	slices.SortFunc(points, slices.Compare)
	terminals := scene.NewTerminals(slices.CompactFunc(points, slices.Equal), shapes)
	rebate := p.rebate(radii)
	if terminals.Count < 2 || rebate == 0 && terminals.Count == p.Count {
		return nil
	}
	part := p.Run.Part(padWork * int64(p.Count))
	defer p.Run.Absorb(part)
	ctx, cancel := context.WithCancel(part.Context)
	defer cancel()
	part.Context = ctx
	part.Observe = func(phase string, length, bound core.Length) {
		p.Run.Proved(bound - rebate)
		p.Run.Enter(phase)
		if length-bound < rebate/rebateShare {
			cancel()
		}
	}
	relaxed, _ := NewProblem(part, p.Scene, terminals) // whose frame is no larger
	_ = solve(relaxed)                                 // any tree will do
	if relaxed.best == nil {
		return nil
	}
	return p.complete(relaxed.best.wires())
}
