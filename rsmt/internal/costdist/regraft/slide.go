package regraft

import (
	"math"
	"slices"

	"github.com/steiner/steiner/core"
)

// For a fixed topology, the cost along each axis is convex, and falls fastest if some linked branches on one coordinate slide together.

// relax slides some nodes, if they are branches, for as long as that pays, and then the neighbours of those that moved.
func (w *walker) relax(nodes ...int32) {
	for w.unsure = append(w.unsure[:0], nodes...); len(w.unsure) > 0; {
		v := w.unsure[len(w.unsure)-1]
		w.unsure = w.unsure[:len(w.unsure)-1]
		for axis := 0; axis < w.dim && w.isBranch(v); axis++ {
			if !w.slide(v, axis, 1) {
				w.slide(v, axis, -1)
			}
		}
	}
}

func (w *walker) coord(v int32, axis int) int64 { return w.coords[int(v)*w.dim+axis] }

// slide moves a branch and some below it, in one direction, to the next coordinate of a neighbour. It does so if
// that is cheaper, or as cheap and towards the parent, which makes no path longer.
func (w *walker) slide(top int32, axis int, direction int64) (isMoved bool) {
	from, parent := w.coord(top, axis), w.nodes[top].parent
	w.sliding = w.sliding[:0]
	ahead := (w.coord(parent, axis) - from) * direction
	slope, reach := w.slopeBelow(top, axis, direction, w.isCareful && ahead <= 0)
	if ahead > 0 {
		slope, reach = slope-w.rate(top)-1, min(reach, ahead)
	} else {
		slope += w.rate(top)
	}
	if slope < 0 && ahead <= 0 && w.hasLimits {
		reach = min(reach, w.leeway(top, axis, direction))
	}
	if slope >= 0 || reach <= 0 {
		return false
	}
	for _, v := range w.sliding {
		w.setCoord(v, axis, from+reach*direction)
	}
	w.measureEdge(top)
	w.unsure = append(w.unsure, parent, top)
	for _, v := range w.sliding {
		for _, child := range w.nodes[v].children {
			w.measureEdge(child)
			w.unsure = append(w.unsure, child)
		}
	}
	return true
}

// leeway returns how far the listed branches can slide away from their parent, until a path that they lengthen is at its limit.
func (w *walker) leeway(top int32, axis int, direction int64) int64 {
	spare := NoLimit
	for _, v := range w.sliding {
		for _, child := range w.nodes[v].children {
			isLeftBehind := (w.coord(child, axis)-w.coord(top, axis))*direction <= 0 && !slices.Contains(w.sliding, child)
			if isLeftBehind {
				spare = min(spare, w.nodes[child].room-w.pathTo(child))
			}
		}
	}
	return int64(spare) / 2 / w.Pitch[axis] * w.Pitch[axis]
}

func (w *walker) pathTo(v int32) (path core.Length) {
	for ; v != w.root; v = w.nodes[v].parent {
		path += w.nodes[v].length
		w.work += climbWork
	}
	return path
}

// barred is more than any slope.
const barred = 1 << 61

// rate returns the cost of a unit of the edge above a node.
func (w *walker) rate(v int32) int64 { return w.Wire + w.nodes[v].weight }

// slopeBelow lists a branch, and those below that had best slide with it. It returns what each unit costs below the branch, and for how many.
// If it must, it comes nearer to every child.
func (w *walker) slopeBelow(v int32, axis int, direction int64, mustNear bool) (slope, reach int64) {
	w.sliding, reach = append(w.sliding, v), math.MaxInt64
	for _, child := range w.nodes[v].children {
		own, listed := w.rate(child), len(w.sliding)
		ahead := (w.coord(child, axis) - w.coord(v, axis)) * direction
		if ahead > 0 {
			own, reach = -own, min(reach, ahead)
		} else if mustNear {
			own = barred
		}
		if ahead == 0 && w.isBranch(child) {
			along, further := w.slopeBelow(child, axis, direction, mustNear)
			if along < own {
				own, reach, listed = along, min(reach, further), len(w.sliding)
			}
		}
		slope, w.sliding = min(slope+own, barred), w.sliding[:listed]
	}
	w.work += climbWork
	return slope, reach
}
