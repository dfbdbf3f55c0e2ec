package regraft

import (
	"math"
	"slices"
)

// For a fixed topology, the cost along each axis is convex, and falls fastest if some linked branches on one coordinate slide together.

// A slide moves a branch, and those below it that had best go with it, along an axis.
type slide struct {
	top       int32
	axis      int
	direction int64 // 1 or -1
	// forced go with it in any case.
	forced []int32
	// mustNear is set if it must come nearer to every child that stays.
	mustNear bool
}

// barred is more than any slope.
const barred = 1 << 61

// mostSlideWork ends a cascade of slides, which could run through the whole of a large tree that was made for other costs.
const mostSlideWork = 20_000

// relax slides some nodes, if they are branches, for as long as that pays, and then the neighbours of those that moved.
func (w *walker) relax(nodes ...int32) {
	w.unsure = append(w.unsure[:0], nodes...)
	for end := w.work + mostSlideWork; len(w.unsure) > 0 && w.work < end; {
		v := w.unsure[len(w.unsure)-1]
		w.unsure = w.unsure[:len(w.unsure)-1]
		for axis := 0; axis < w.dim && w.isBranch(v); axis++ {
			if !w.trySlide(&slide{top: v, axis: axis, direction: 1}) {
				w.trySlide(&slide{top: v, axis: axis, direction: -1})
			}
		}
	}
}

func (w *walker) coord(v int32, axis int) int64 { return w.coords[int(v)*w.dim+axis] }

// ahead returns how far a node lies in the direction of a slide.
func (w *walker) ahead(s *slide, v int32) int64 {
	return (w.coord(v, s.axis) - w.coord(s.top, s.axis)) * s.direction
}

// trySlide goes to the next coordinate of a neighbour. It does so if that is cheaper, or as cheap and towards the parent, which makes no path longer.
func (w *walker) trySlide(s *slide) (isMoved bool) {
	isAway := w.ahead(s, w.nodes[s.top].parent) <= 0
	s.mustNear = isAway && w.isCareful
	slope, reach := w.slopeOf(s)
	if slope > 0 || slope == 0 && isAway {
		return false
	}
	if isAway && w.hasLimits {
		reach = min(reach, w.leeway(s))
	}
	if reach > 0 {
		w.shift(s, reach)
	}
	return reach > 0
}

// shift moves the listed branches, and makes them and their neighbours unsure.
func (w *walker) shift(s *slide, reach int64) {
	to := w.coord(s.top, s.axis) + reach*s.direction
	for _, v := range w.sliding {
		w.setCoord(v, s.axis, to)
	}
	w.measureEdge(s.top)
	w.unsure = append(w.unsure, w.nodes[s.top].parent, s.top)
	for _, v := range w.sliding {
		for _, child := range w.nodes[v].children {
			w.measureEdge(child)
			w.unsure = append(w.unsure, child)
		}
	}
}

// rate returns the cost of a unit of the edge above a node.
func (w *walker) rate(v int32) int64 { return w.Wire + w.nodes[v].weight }

// slopeOf lists the branches of a slide. It returns what each unit costs, and for how many.
func (w *walker) slopeOf(s *slide) (slope, reach int64) {
	w.sliding = w.sliding[:0]
	slope, reach = w.slopeBelow(s, s.top)
	ahead := w.ahead(s, w.nodes[s.top].parent)
	if ahead > 0 {
		return slope - w.rate(s.top), min(reach, ahead)
	}
	return slope + w.rate(s.top), reach
}

func (w *walker) slopeBelow(s *slide, v int32) (slope, reach int64) {
	w.sliding, reach = append(w.sliding, v), math.MaxInt64
	for _, child := range w.nodes[v].children {
		own, listed, ahead := w.rate(child), len(w.sliding), w.ahead(s, child)
		if ahead > 0 {
			own, reach = -own, min(reach, ahead)
		} else if s.mustNear {
			own = barred
		}
		if ahead == 0 && w.isBranch(child) {
			along, further := w.slopeBelow(s, child)
			if along < own || slices.Contains(s.forced, child) {
				own, reach, listed = along, min(reach, further), len(w.sliding)
			}
		}
		slope, w.sliding = min(slope+own, barred), w.sliding[:listed]
	}
	w.work += climbWork
	return slope, reach
}
