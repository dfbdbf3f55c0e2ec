package regraft

import (
	"cmp"
	"slices"

	"github.com/steiner/steiner/core"
)

// This file holds the paths to their limits, which may stop a branch between the coordinates of the points.

// mostPulls is the number of slides by which a move may mend the limits that it breaks.
const mostPulls = 4

// keepsLimits reports whether the move in hand does, or can be made to for a change in cost of at most the tolerance.
func (w *walker) keepsLimits(tolerance float64) bool {
	if !w.hasLimits {
		return true
	}
	for pulls, since := 0, 0; w.change <= tolerance; pulls++ {
		w.refreshRooms(w.saved[since:])
		since = len(w.saved)
		if w.nodes[w.root].room >= 0 {
			return true
		}
		if pulls == mostPulls || !w.pull(-w.nodes[w.root].room) {
			break
		}
	}
	return false
}

// refreshRooms brings those above some nodes up to date.
func (w *walker) refreshRooms(changed []savedNode) {
	for _, from := range changed {
		for v, steps := from.v, 0; v != none; v, steps = w.nodes[v].parent, steps+1 {
			if v < w.root {
				continue
			}
			room := w.roomBelow(v)
			if room != w.nodes[v].room {
				w.edit(v).room = room
			} else if steps > 0 {
				break
			}
			w.work += climbWork
		}
	}
}

// pull shortens the path that is farthest past its limit, by up to some excess. Wherever it turns back along an axis, the branches
// at the turn can slide towards their parent, which makes no path longer. It takes the turn at which that costs least.
func (w *walker) pull(excess core.Length) (isMoved bool) {
	w.worst = w.worst[:0]
	for v := w.nodes[w.root].children[0]; ; v = w.tighterChild(v) {
		w.worst = append(w.worst, v)
		if !w.isBranch(v) {
			break
		}
	}
	w.work += climbWork * int64(len(w.worst)*w.dim)
	best, least := slide{top: none}, int64(barred)
	for axis := range w.dim {
		for first, end := 0, 1; end < len(w.worst); end++ {
			s := slide{top: w.worst[first], axis: axis, forced: w.worst[first:end]}
			at := w.coord(s.top, axis)
			before, after := w.coord(w.nodes[s.top].parent, axis), w.coord(w.worst[end], axis)
			if after == at {
				continue
			}
			first, s.direction = end, int64(cmp.Compare(after, at))
			if (before-at)*s.direction <= 0 {
				continue
			}
			slope, _ := w.slopeOf(&s)
			if slope < least {
				best, least = s, slope
			}
		}
	}
	if best.top == none {
		return false
	}
	_, reach := w.slopeOf(&best)
	pitch := w.Pitch[best.axis]
	w.shift(&best, min(reach, (int64(excess)+2*pitch-1)/(2*pitch)*pitch))
	return true
}

func (w *walker) tighterChild(v int32) int32 {
	left, right := w.nodes[v].children[0], w.nodes[v].children[1]
	if w.nodes[right].room-w.nodes[right].length < w.nodes[left].room-w.nodes[left].length {
		return right
	}
	return left
}

// leeway returns how far the listed branches can slide away from their parent, until a path that they lengthen is at its limit.
func (w *walker) leeway(s *slide) int64 {
	spare := NoLimit
	for _, v := range w.sliding {
		for _, child := range w.nodes[v].children {
			if w.ahead(s, child) <= 0 && !slices.Contains(w.sliding, child) {
				spare = min(spare, w.nodes[child].room-w.pathTo(child))
			}
		}
	}
	return int64(spare) / 2 / w.Pitch[s.axis] * w.Pitch[s.axis]
}

func (w *walker) pathTo(v int32) (path core.Length) {
	for ; v != w.root; v = w.nodes[v].parent {
		path += w.nodes[v].length
		w.work += climbWork
	}
	return path
}
