package scene

import (
	"math"
	"math/bits"
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
)

// Blocked is the cost of a step that is not allowed.
const Blocked core.Length = -1

// tooDear stands for any cost past the limit.
const tooDear = core.MaxLength + 1

func times(l core.Length, factor int64) core.Length {
	over, product := bits.Mul64(uint64(l), uint64(factor))
	if over != 0 {
		return tooDear
	}
	return core.Length(min(product, uint64(tooDear)))
}

// A Pricer answers the one question of a scene: what does this step cost, if it is allowed? It belongs to one goroutine.
type Pricer struct {
	*Scene
	// Work counts what it has done.
	Work int64

	line                   hanan.Box
	axis                   int // along which the line runs, or -1 for a point
	walls, regions, lifted []int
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
	weight := p.weight(through, axis)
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
			cost = min(cost+times(times(core.Length(min(p.cuts[stretch+1], to)-at), weight), p.factors[stretch]), tooDear)
		}
		dst = append(dst, cost)
	}
	return dst
}

func (s *Scene) weight(at hanan.Point, axis int) int64 {
	switch layer, onLayer := slices.BinarySearch(s.heights, at[s.dim-1]); {
	case onLayer:
		return s.layers[layer].Weights[axis]
	case s.layers != nil:
		return 0
	case s.weights != nil:
		return s.weights[axis]
	}
	return 1
}

// look finds what touches a line.
func (p *Pricer) look(through hanan.Point, axis int, from, to int64) {
	const lookWork, boxWork = 100, 50
	copy(p.line.Lo, through)
	copy(p.line.Hi, through)
	p.line.Lo[axis], p.line.Hi[axis], p.axis = from, to, axis
	p.walls = p.Scene.walls.AppendTouching(p.walls[:0], p.line)
	p.regions = p.Scene.regions.AppendTouching(p.regions[:0], p.line)
	p.lifted = p.Scene.lifted.AppendTouching(p.lifted[:0], p.line)
	p.Work += lookWork + boxWork*int64(len(p.walls)+len(p.regions))
}

func (p *Pricer) appendVias(dst []core.Length, stops []int64) []core.Length {
	for i, to := range stops[1:] {
		first, end := Ranks(p.heights, stops[i], to)
		cost := core.Length(0)
		if first == end || p.heights[first] != stops[i] || p.heights[end-1] != to {
			cost = Blocked
		}
		for layer := first; layer < end && cost != Blocked; layer++ {
			p.line.Lo[p.plane], p.line.Hi[p.plane] = p.heights[layer], p.heights[layer]
			if !p.isFreeHere() {
				cost = Blocked
			} else if layer+1 < end {
				cost = min(cost+min(p.layers[layer].Via, tooDear), tooDear)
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

// isFreeAt is IsFree with the clearance cut by some length.
func (p *Pricer) isFreeAt(at hanan.Point, cut int64) bool {
	p.look(at, 0, at[0], at[0])
	p.axis = -1
	p.closed = p.close(p.closed, cut)
	return !p.closed[0]
}

// isFreeHere is for a line that is one point.
func (p *Pricer) isFreeHere() bool {
	if len(p.walls) == 0 && p.bounds == nil {
		return true
	}
	cut := int64(0)
	if slices.ContainsFunc(p.lifted, func(i int) bool { return Touch(p.line, p.Scene.lifted.All[i]) }) {
		cut = p.clearance
	}
	p.axis = -1
	p.closed = p.close(p.closed, cut)
	return !p.closed[0]
}

// around returns an obstacle that a blocked point is in, or on.
func (p *Pricer) around(at hanan.Point) (obstacle int) {
	p.look(at, 0, at[0], at[0])
	p.axis = -1
	slices.Sort(p.walls)
	for _, i := range slices.Backward(p.walls) {
		if p.covers(p.Obstacles[i], p.clearance, side{}) || p.solid && Touch(At(at), p.Grown(p.Obstacles[i], -p.clearance)) {
			obstacle = i
		}
	}
	return obstacle
}

// cut divides the line into stretches, and gives each its factor.
func (p *Pricer) cut() {
	from, to := p.line.Lo[p.axis], p.line.Hi[p.axis]
	p.cuts = append(p.cuts[:0], from, to)
	addFaces := func(b hanan.Box, shrunk int64) {
		p.cuts = append(p.cuts, min(max(b.Lo[p.axis]+shrunk, from), to), min(max(b.Hi[p.axis]-shrunk, from), to))
	}
	for _, i := range p.walls {
		addFaces(p.Obstacles[i], 0)
		if len(p.lifted) > 0 {
			addFaces(p.Obstacles[i], p.clearance)
		}
	}
	for _, i := range p.regions {
		addFaces(p.Scene.regions.All[i], 0)
	}
	for _, i := range p.lifted {
		addFaces(p.Scene.lifted.All[i], 0)
	}
	if p.bounds != nil {
		addFaces(*p.bounds, 0)
		addFaces(*p.bounds, p.clearance)
	}
	slices.Sort(p.cuts)
	p.cuts = slices.Compact(p.cuts)
	p.factors = p.rate(p.factors, 0)
	if len(p.lifted) > 0 {
		p.liftedFactors = p.rate(p.liftedFactors, p.clearance)
	}
	for _, i := range p.lifted {
		first, end := p.stretches(p.Scene.lifted.All[i], 0)
		copy(p.factors[first:end], p.liftedFactors[first:end])
	}
}

// stretches returns those within a box that is shrunk by some length. A point is one stretch.
func (p *Pricer) stretches(b hanan.Box, shrunk int64) (first, end int) {
	if p.axis < 0 {
		return 0, 1
	}
	first, end = Ranks(p.cuts, b.Lo[p.axis]+shrunk, b.Hi[p.axis]-shrunk)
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
			if p.covers(p.Obstacles[i], cut, s) {
				first, end := p.stretches(p.Obstacles[i], cut)
				filled(p.covered[first:], end-first, true)
			}
		}
		for i := range closed {
			closed[i] = closed[i] && p.covered[i]
		}
	}
	if p.solid {
		p.eachSide(p.Obstacles, p.walls, cut, nil, 0, side{}, openUnlessCovered)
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
