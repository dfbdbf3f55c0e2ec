package spec

import (
	"cmp"
	"math"
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/rsmt/internal/geom/box"
)

// A Fit says how much room a wire has. Each is worse than the one before.
type Fit int

// The fits.
const (
	Roomy    Fit = iota
	Squeezed     // it is free, or cheap, only by a side that is in an obstacle or out of bounds
	InSeam       // it has obstacles on all sides
	Blocked
)

// Rules price some wires, by asking of each stretch which boxes hold it.
type Rules struct {
	*Input
	plane          int
	walls, regions box.List // the walls are grown by the clearance
	lifts          box.List // where the clearance does not hold
}

// RulesFor returns those that concern the terminals and some wires.
func (in *Input) RulesFor(wires []hanan.Box) *Rules {
	r := &Rules{Input: in, plane: in.Plane()}
	if len(in.Obstacles) > 0 {
		r.findWalls(wires)
	}
	var regions []hanan.Box
	for _, region := range in.Regions {
		regions = append(regions, region.Box)
	}
	r.regions = box.Index(regions)
	if in.Clearance > 0 {
		r.liftAroundPoints()
		r.liftAroundShapes()
	}
	return r
}

// findWalls passes over the obstacles that touch nothing. A small net among many then needs no index of them all.
func (r *Rules) findWalls(wires []hanan.Box) {
	var places, walls []hanan.Box
	add := func(b hanan.Box) { places = append(places, box.Grown(b, r.plane, r.Clearance)) }
	for _, w := range wires {
		add(w)
	}
	for _, p := range r.Points {
		add(box.At(p))
	}
	for _, shape := range r.Shapes {
		add(box.Hull(shape.Boxes))
	}
	hull := box.Hull(places)
	near := box.List{All: []hanan.Box{hull}}
	if len(places) < len(r.Obstacles) {
		near = box.Index(places)
	}
	from, to := hull.Lo[0], hull.Hi[0]
	for i := range r.Obstacles {
		// One test that nearly always fails is quicker than two that fail by chance.
		if b := &r.Obstacles[i]; max(from, b.Lo[0]) <= min(to, b.Hi[0]) && near.First(*b) >= 0 {
			walls = append(walls, box.Grown(*b, r.plane, r.Clearance))
		}
	}
	r.walls = box.Index(walls)
}

func (r *Rules) liftAroundPoints() {
	var lifts []hanan.Box
	for _, p := range r.Points {
		withClearance, _ := r.look(spot{at: p}, r.Clearance)
		without, _ := r.look(spot{at: p}, 0)
		if withClearance == Blocked && without != Blocked {
			lifts = append(lifts, box.Grown(box.At(p), r.plane, r.Clearance))
		}
	}
	r.lifts = box.Index(lifts)
}

// liftAroundShapes is for those that no wire could meet otherwise: not at any that they conduct to either.
func (r *Rules) liftAroundShapes() {
	c, lifts := r.Conductors(nil), r.lifts.All
	points := make([]hanan.Box, len(r.Points))
	for i, p := range r.Points {
		points[i] = box.At(p)
	}
	pins, isMet := box.Index(points), make([]bool, len(r.Shapes))
	for i, shape := range r.Shapes {
		part := c.Parts.Find(int32(i))
		isMet[part] = isMet[part] || slices.ContainsFunc(r.OnLayers(shape.Boxes...), func(b hanan.Box) bool {
			return shape.Any && (c.First(b) >= 0 || pins.First(b) >= 0) || r.hasFreePoint(b, 0)
		})
	}
	for i, shape := range r.Shapes {
		for j := 0; j < len(shape.Boxes) && !isMet[c.Parts.Find(int32(i))]; j++ {
			lifts = append(lifts, box.Grown(shape.Boxes[j], r.plane, r.Clearance))
		}
	}
	r.lifts = box.Index(lifts)
}

// hasFreePoint tries the corners that other boxes cut out of b, from an axis on.
func (r *Rules) hasFreePoint(b hanan.Box, axis int) bool {
	if axis == len(b.Lo) {
		return r.FitOf(b.Lo) != Blocked
	}
	return slices.ContainsFunc(r.cuts(b, axis), func(x int64) bool {
		slice := box.Clone(b)
		slice.Lo[axis], slice.Hi[axis] = x, x
		return r.hasFreePoint(slice, axis+1)
	})
}

// cuts returns, in order, the ends of b along an axis, and the coordinates between them at which anything may change.
func (r *Rules) cuts(b hanan.Box, axis int) (cuts []int64) {
	if axis == r.plane {
		first, end := r.LayersWithin(b)
		for _, l := range r.Layers[first:end] {
			cuts = append(cuts, l.At)
		}
		return cuts
	}
	add := func(other hanan.Box) {
		for _, x := range [...]int64{other.Lo[axis], other.Hi[axis], other.Lo[axis] + r.Clearance, other.Hi[axis] - r.Clearance} {
			cuts = append(cuts, min(max(x, b.Lo[axis]), b.Hi[axis]))
		}
	}
	cuts = []int64{b.Lo[axis], b.Hi[axis]}
	if r.Bounds != nil {
		add(*r.Bounds)
	}
	for _, list := range [...]*box.List{&r.walls, &r.regions, &r.lifts} {
		for _, i := range list.AppendTouching(nil, b) {
			add(list.All[i])
		}
	}
	slices.Sort(cuts)
	return slices.Compact(cuts)
}

// Price returns the cost of a straight wire, and the worst fit along it.
func (r *Rules) Price(wire hanan.Box) (cost core.Length, worst Fit) {
	axis := 0
	for axis+1 < len(wire.Lo) && wire.Lo[axis] == wire.Hi[axis] {
		axis++
	}
	s, cuts := spot{at: slices.Clone(wire.Lo)}, r.cuts(wire, axis)
	layer, end := r.LayersWithin(wire)
	if len(r.Layers) > 0 && (layer == end || r.Layers[layer].At != wire.Lo[r.plane] || r.Layers[end-1].At != wire.Hi[r.plane]) {
		return 0, Blocked
	}
	if axis == r.plane {
		for i, height := range cuts {
			s.at[axis] = height
			worst = max(worst, r.FitOf(s.at))
			if i > 0 {
				cost = min(cost+min(r.Layers[layer+i-1].Via, TooDear), TooDear)
			}
		}
		return cost, worst
	}
	weight := int64(1)
	if r.Weights != nil {
		weight = r.Weights[axis]
	} else if len(r.Layers) > 0 && r.Layers[layer].Weights != nil {
		weight = r.Layers[layer].Weights[axis]
	}
	if weight == 0 {
		return 0, Blocked
	}
	s.side[axis] = 1
	for i, to := range cuts[1:] {
		s.at[axis] = cuts[i]
		fit, factor := r.look(s, r.clearanceAt(s))
		worst = max(worst, fit)
		cost = min(cost+Weigh(0, int64(Weigh(cuts[i], to, weight)), factor), TooDear)
	}
	return cost, worst
}

// FitOf returns that of a wire at a point.
func (r *Rules) FitOf(p hanan.Point) Fit {
	if first, end := r.LayersWithin(box.At(p)); len(r.Layers) > 0 && first == end {
		return Blocked
	}
	fit, _ := r.look(spot{at: p}, r.clearanceAt(spot{at: p}))
	return fit
}

// A spot is a point, or one that is moved by less than any length to a side, -1 or 1, along some axes.
type spot struct {
	at   hanan.Point
	side [hanan.MaxDim]int8
}

// depth compares a spot with a box that is shrunk by some length: 1 is in its interior, 0 on its border and -1 outside.
func (r *Rules) depth(s spot, b hanan.Box, shrunk int64) int {
	if last := len(s.at) - 1; last == r.plane && (s.at[last] < b.Lo[last] || s.at[last] > b.Hi[last]) {
		return -1
	}
	depth := 1
	for axis, x := range s.at[:r.plane] {
		side := int(s.side[axis])
		depth = min(depth, cmp.Or(cmp.Compare(x, b.Lo[axis]+shrunk), side), cmp.Or(cmp.Compare(b.Hi[axis]-shrunk, x), -side))
	}
	return depth
}

func (r *Rules) clearanceAt(s spot) int64 {
	if r.lifts.Any(box.At(s.at), func(i int) bool { return r.depth(s, r.lifts.All[i], 0) >= 0 }) {
		return 0
	}
	return r.Clearance
}

// look returns the fit and the factor at a spot, under some clearance.
func (r *Rules) look(s spot, clearance int64) (fit Fit, factor int64) {
	walls, regions := r.walls.AppendTouching(nil, box.At(s.at)), r.regions.AppendTouching(nil, box.At(s.at))
	isCovered := func(s spot) bool {
		return slices.ContainsFunc(walls, func(i int) bool { return r.depth(s, r.walls.All[i], r.Clearance-clearance) > 0 })
	}
	if isCovered(s) || r.Bounds != nil && r.depth(s, *r.Bounds, clearance) < 0 {
		return Blocked, 0
	}
	if len(walls)+len(regions) == 0 {
		return Roomy, max(r.Ambient, 1)
	}
	slices.Sort(regions)
	isInSeam, factor, roomyFactor := true, int64(math.MaxInt64), int64(math.MaxInt64)
	for _, cell := range r.cellsAround(s) {
		own := max(r.Ambient, 1)
		for _, i := range regions {
			if r.depth(cell, r.Regions[i].Box, 0) > 0 {
				own = r.Regions[i].Factor
			}
		}
		isFree := !isCovered(cell)
		isInSeam = isInSeam && !isFree
		if r.isWithinBounds(cell, clearance) {
			factor = min(factor, own)
			if isFree {
				roomyFactor = min(roomyFactor, own)
			}
		}
	}
	switch {
	case isInSeam && r.Solid:
		return Blocked, 0
	case isInSeam:
		return InSeam, factor
	case roomyFactor > factor:
		return Squeezed, factor
	}
	return Roomy, factor
}

// cellsAround moves a spot to each side along all the other axes.
func (r *Rules) cellsAround(s spot) []spot {
	cells := []spot{s}
	for axis := range r.plane {
		for i := len(cells) - 1; i >= 0 && s.side[axis] == 0; i-- {
			cells = append(cells, cells[i])
			cells[i].side[axis] = -1
			cells[len(cells)-1].side[axis] = 1
		}
	}
	return cells
}

// isWithinBounds is for a cell beside a spot that is. Where the bounds have no thickness, both sides count.
func (r *Rules) isWithinBounds(cell spot, clearance int64) bool {
	if r.Bounds == nil {
		return true
	}
	for axis := range r.plane {
		if r.Bounds.Lo[axis]+clearance == r.Bounds.Hi[axis]-clearance {
			cell.side[axis] = 0
		}
	}
	return r.depth(cell, *r.Bounds, clearance) >= 0
}
