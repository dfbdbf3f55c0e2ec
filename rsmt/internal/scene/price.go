package scene

import (
	"math"
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/rsmt/internal/geom/box"
	"github.com/steiner/steiner/rsmt/internal/spec"
)

// Blocked is the cost of a step that is not allowed.
const Blocked core.Length = -1

// A Pricer answers the one question of a scene: what does this step cost, if it is allowed? It belongs to one goroutine.
type Pricer struct {
	*Scene
	// Work counts what it has done.
	Work int64

	line                  hanan.Box
	axis                  int // along which the line runs, or -1 for a point
	walls, regions, lifts []int
	// cuts divide the line into stretches, on each of which nothing changes.
	cuts                                []int64
	factors, liftedFactors, sideFactors []int64 // by stretch; 0 where it is blocked
	closed, covered                     []bool
}

// Pricer returns a new one.
func (s *Scene) Pricer() *Pricer {
	corners := make([]int64, 2*s.dim)
	return &Pricer{Scene: s, line: hanan.Box{Lo: corners[:s.dim], Hi: corners[s.dim:]}}
}

// Cost returns that of a straight wire, or Blocked.
func (p *Pricer) Cost(wire hanan.Box) core.Length {
	for axis, lo := range wire.Lo {
		if lo != wire.Hi[axis] {
			var cost [1]core.Length
			return p.AppendCosts(cost[:0], wire.Lo, axis, []int64{lo, wire.Hi[axis]})[0]
		}
	}
	return 0
}

// AppendCosts appends the cost from each of some ascending stops to the next, on the line through a point along an axis.
func (p *Pricer) AppendCosts(dst []core.Length, through hanan.Point, axis int, stops []int64) []core.Length {
	p.look(through, axis, stops[0], stops[len(stops)-1])
	p.Work += int64(len(stops))
	if axis == p.plane {
		return p.appendVias(dst, stops)
	}
	weight := p.Weight(through, axis)
	p.cut()
	stretch := 0
	for i, to := range stops[1:] {
		var cost core.Length
		for at := stops[i]; at < to; at = min(p.cuts[stretch+1], to) {
			for p.cuts[stretch+1] <= at {
				stretch++
			}
			if p.factors[stretch] == 0 || weight == 0 {
				cost = Blocked
				break
			}
			cost = min(cost+spec.Weigh(0, int64(spec.Weigh(at, min(p.cuts[stretch+1], to), weight)), p.factors[stretch]), spec.TooDear)
		}
		dst = append(dst, cost)
	}
	return dst
}

// look finds what touches a line.
func (p *Pricer) look(through hanan.Point, axis int, from, to int64) {
	const lookWork, boxWork = 100, 50
	copy(p.line.Lo, through)
	copy(p.line.Hi, through)
	p.line.Lo[axis], p.line.Hi[axis], p.axis = from, to, axis
	p.walls = p.Scene.walls.AppendTouching(p.walls[:0], p.line)
	p.regions = p.Scene.regions.AppendTouching(p.regions[:0], p.line)
	p.lifts = p.Scene.lifts.AppendTouching(p.lifts[:0], p.line)
	p.Work += lookWork + boxWork*int64(len(p.walls)+len(p.regions))
}

func (p *Pricer) appendVias(dst []core.Length, stops []int64) []core.Length {
	for i, to := range stops[1:] {
		first, end := box.Ranks(p.heights, stops[i], to)
		cost := core.Length(0)
		if first == end || p.heights[first] != stops[i] || p.heights[end-1] != to {
			cost = Blocked
		}
		for layer := first; layer < end && cost != Blocked; layer++ {
			p.line.Lo[p.plane], p.line.Hi[p.plane] = p.heights[layer], p.heights[layer]
			if !p.isFreeHere() {
				cost = Blocked
			} else if layer+1 < end {
				cost = min(cost+min(p.layers[layer].Via, spec.TooDear), spec.TooDear)
			}
		}
		dst = append(dst, cost)
	}
	return dst
}

// IsFree reports whether a wire may be at a point.
func (p *Pricer) IsFree(at hanan.Point) bool {
	p.look(at, 0, at[0], at[0])
	return p.isFreeHere()
}

func (p *Pricer) isFreeWithoutClearance(at hanan.Point) bool {
	p.look(at, 0, at[0], at[0])
	p.axis = -1
	p.closed = p.close(p.closed, p.clearance)
	return !p.closed[0]
}

// isFreeHere is for a line that is one point.
func (p *Pricer) isFreeHere() bool {
	if len(p.walls) == 0 && p.bounds == nil {
		return true
	}
	cut := int64(0)
	if slices.ContainsFunc(p.lifts, func(i int) bool { return box.Touch(p.line, p.Scene.lifts.All[i]) }) {
		cut = p.clearance
	}
	p.axis = -1
	p.closed = p.close(p.closed, cut)
	return !p.closed[0]
}

// obstacleAt returns the first that a blocked point is in, or if they are solid, on.
func (p *Pricer) obstacleAt(at hanan.Point) int {
	return slices.IndexFunc(p.Scene.walls.All, func(wall hanan.Box) bool {
		return box.Enters(box.At(at), wall, p.plane, p.clearance) || p.solid && box.Touch(box.At(at), box.Grown(wall, p.plane, -p.clearance))
	})
}

// cut divides the line into stretches, and gives each its factor.
func (p *Pricer) cut() {
	from, to := p.line.Lo[p.axis], p.line.Hi[p.axis]
	p.cuts = append(p.cuts[:0], from, to)
	addFaces := func(b hanan.Box, shrunk int64) {
		p.cuts = append(p.cuts, min(max(b.Lo[p.axis]+shrunk, from), to), min(max(b.Hi[p.axis]-shrunk, from), to))
	}
	for _, i := range p.walls {
		addFaces(p.Scene.walls.All[i], 0)
		if len(p.lifts) > 0 {
			addFaces(p.Scene.walls.All[i], p.clearance)
		}
	}
	for _, i := range p.regions {
		addFaces(p.Scene.regions.All[i], 0)
	}
	for _, i := range p.lifts {
		addFaces(p.Scene.lifts.All[i], 0)
	}
	if p.bounds != nil {
		addFaces(*p.bounds, 0)
		addFaces(*p.bounds, p.clearance)
	}
	slices.Sort(p.cuts)
	p.cuts = slices.Compact(p.cuts)
	p.factors = p.rate(p.factors, 0)
	if len(p.lifts) > 0 {
		p.liftedFactors = p.rate(p.liftedFactors, p.clearance)
	}
	for _, i := range p.lifts {
		first, end := p.stretches(p.Scene.lifts.All[i], 0)
		copy(p.factors[first:end], p.liftedFactors[first:end])
	}
}

// stretches returns those within a box that is shrunk by some length. A point is one stretch.
func (p *Pricer) stretches(b hanan.Box, shrunk int64) (first, end int) {
	if p.axis < 0 {
		return 0, 1
	}
	first, end = box.Ranks(p.cuts, b.Lo[p.axis]+shrunk, b.Hi[p.axis]-shrunk)
	end = max(end-1, 0)
	p.Work += int64(max(end-first, 0))
	return min(first, end), end
}

func filled[T any](list []T, count int, value T) []T {
	list = slices.Grow(list[:0], count)[:count]
	for i := range list {
		list[i] = value
	}
	return list
}

// A side is a direction away from the line on each axis: -1, 1, or 0 for both.
type side [hanan.MaxDim]int8

// covers reports whether a box, shrunk by some length, lies on a side of the line.
func (p *Pricer) covers(b hanan.Box, shrunk int64, s side) bool {
	for axis, x := range p.line.Lo[:p.plane] {
		lo, hi := b.Lo[axis]+shrunk, b.Hi[axis]-shrunk
		if axis != p.axis && (x < lo || x > hi || x == lo && s[axis] <= 0 || x == hi && s[axis] >= 0) {
			return false
		}
	}
	return p.plane == p.dim || b.Lo[p.plane] <= p.line.Lo[p.plane] && p.line.Lo[p.plane] <= b.Hi[p.plane]
}

// eachSide visits the sides that some boxes tell apart, from an axis on. Only those within a frame count, unless that is nil.
func (p *Pricer) eachSide(boxes []hanan.Box, which []int, shrunk int64, frame *hanan.Box, axis int, s side, visit func(side)) {
	if axis == p.plane {
		visit(s)
		return
	}
	x := p.line.Lo[axis]
	if axis == p.axis || !slices.ContainsFunc(which, func(i int) bool { return boxes[i].Lo[axis]+shrunk == x || boxes[i].Hi[axis]-shrunk == x }) {
		p.eachSide(boxes, which, shrunk, frame, axis+1, s, visit)
		return
	}
	below, above := true, true
	if frame != nil && frame.Lo[axis] < frame.Hi[axis] {
		below, above = frame.Lo[axis] < x, x < frame.Hi[axis]
	}
	for i, wanted := range [...]bool{below, above} {
		s[axis] = int8(2*i - 1)
		if wanted {
			p.eachSide(boxes, which, shrunk, frame, axis+1, s, visit)
		}
	}
}

// close returns, by stretch, whether the obstacles or the bounds forbid it, with the clearance cut by some length.
func (p *Pricer) close(closed []bool, cut int64) []bool {
	count := 1
	if p.axis >= 0 {
		count = len(p.cuts) - 1
	}
	closed = filled(closed, count, true)
	openUnlessCovered := func(s side) {
		p.covered = filled(p.covered, count, false)
		for _, i := range p.walls {
			if p.covers(p.Scene.walls.All[i], cut, s) {
				first, end := p.stretches(p.Scene.walls.All[i], cut)
				filled(p.covered[first:], end-first, true)
			}
		}
		for i := range closed {
			closed[i] = closed[i] && p.covered[i]
		}
	}
	if p.solid {
		p.eachSide(p.Scene.walls.All, p.walls, cut, nil, 0, side{}, openUnlessCovered)
	} else {
		openUnlessCovered(side{})
	}
	if p.bounds == nil {
		return closed
	}
	first, end := p.stretches(*p.bounds, p.clearance-cut)
	for axis, x := range p.line.Lo {
		shrunk := p.clearance - cut
		if axis == p.plane {
			shrunk = 0
		}
		if axis != p.axis && (x < p.bounds.Lo[axis]+shrunk || x > p.bounds.Hi[axis]-shrunk) {
			first, end = 0, 0
		}
	}
	filled(closed, first, true)
	filled(closed[end:], count-end, true)
	return closed
}

// rate returns, by stretch, the factor of its cheapest side, or 0 if it is closed. The clearance is cut by some length.
func (p *Pricer) rate(factors []int64, cut int64) []int64 {
	factors = filled(factors, len(p.cuts)-1, p.ambient)
	if len(p.regions) > 0 {
		frame := p.inner
		if cut > 0 {
			frame = p.bounds
		}
		p.lookAtRegions(factors, frame)
	}
	p.closed = p.close(p.closed, cut)
	for i, closed := range p.closed {
		if closed {
			factors[i] = 0
		}
	}
	return factors
}

func (p *Pricer) lookAtRegions(factors []int64, frame *hanan.Box) {
	count := len(factors)
	slices.Sort(p.regions)
	filled(factors, count, math.MaxInt64)
	regions := p.Scene.regions.All
	p.eachSide(regions, p.regions, 0, frame, 0, side{}, func(s side) {
		p.sideFactors = filled(p.sideFactors, count, p.ambient)
		for _, i := range p.regions {
			if p.covers(regions[i], 0, s) {
				first, end := p.stretches(regions[i], 0)
				filled(p.sideFactors[first:], end-first, p.Scene.factors[i])
			}
		}
		for i, factor := range p.sideFactors {
			factors[i] = min(factors[i], factor)
		}
	})
}
