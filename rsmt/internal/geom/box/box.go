// Package box is the plain geometry of closed, axis-parallel boxes. A point and a straight wire are boxes too.
package box

import (
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/rsmt/internal/geom/kdtree"
)

// At returns the box of one point.
func At(p hanan.Point) hanan.Box { return hanan.Box{Lo: p, Hi: p} }

// IsPoint reports whether b is one.
func IsPoint(b hanan.Box) bool { return slices.Equal(b.Lo, b.Hi) }

// Touch reports whether two boxes share a point.
func Touch(a, b hanan.Box) bool {
	for axis, lo := range a.Lo {
		if lo > b.Hi[axis] || b.Lo[axis] > a.Hi[axis] {
			return false
		}
	}
	return true
}

// Enters reports whether a box meets the interior of a wall that is shrunk by some length. Only the first axes have an interior.
func Enters(b, wall hanan.Box, axes int, shrunk int64) bool {
	for axis := range axes {
		if lo, hi := wall.Lo[axis]+shrunk, wall.Hi[axis]-shrunk; b.Hi[axis] <= lo || hi <= b.Lo[axis] || lo == hi {
			return false
		}
	}
	return Touch(b, wall)
}

// Holds reports whether all of b is in a frame.
func Holds(frame, b hanan.Box) bool { return Touch(frame, At(b.Lo)) && Touch(frame, At(b.Hi)) }

// Clone returns a copy that shares no memory with b.
func Clone(b hanan.Box) hanan.Box {
	corners := slices.Concat(b.Lo, b.Hi)
	return hanan.Box{Lo: corners[:len(b.Lo):len(b.Lo)], Hi: corners[len(b.Lo):]}
}

// Grown returns a copy of b that is larger by a margin along its first axes.
func Grown(b hanan.Box, axes int, margin int64) hanan.Box {
	b = Clone(b)
	for axis := range axes {
		b.Lo[axis] -= margin
		b.Hi[axis] += margin
	}
	return b
}

// Hull returns the least box around one or more others.
func Hull(lists ...[]hanan.Box) hanan.Box {
	hull := Clone(lists[0][0])
	for _, list := range lists {
		for _, b := range list {
			for axis := range hull.Lo {
				hull.Lo[axis] = min(hull.Lo[axis], b.Lo[axis])
				hull.Hi[axis] = max(hull.Hi[axis], b.Hi[axis])
			}
		}
	}
	return hull
}

// Clipped returns b with its corners moved into a frame. If they touch, that is what they share.
func Clipped(b, frame hanan.Box) hanan.Box {
	b = Clone(b)
	for axis, lo := range frame.Lo {
		b.Lo[axis] = min(max(b.Lo[axis], lo), frame.Hi[axis])
		b.Hi[axis] = min(max(b.Hi[axis], lo), frame.Hi[axis])
	}
	return b
}

// Nearest returns the point of b that is nearest to p.
func Nearest(b hanan.Box, p hanan.Point) hanan.Point { return Clipped(At(p), b).Lo }

// Ranks returns the range of the sorted coordinates from lo to hi.
func Ranks(coordinates []int64, lo, hi int64) (first, end int) {
	first, _ = slices.BinarySearch(coordinates, lo)
	end, found := slices.BinarySearch(coordinates, hi)
	if found {
		end++
	}
	return first, end
}

// EachVertex visits those of a grid that are in a box.
func EachVertex(lines *hanan.Grid, b hanan.Box, visit func(core.Vertex)) {
	var walk func(axis, above int)
	walk = func(axis, above int) {
		for rank, end := Ranks(lines.Axis(axis), b.Lo[axis], b.Hi[axis]); rank < end; rank++ {
			if v := above*len(lines.Axis(axis)) + rank; axis == 0 {
				visit(core.Vertex(v))
			} else {
				walk(axis-1, v)
			}
		}
	}
	walk(lines.Dim()-1, 0)
}

// A List is boxes that can be searched by place.
type List struct {
	All   []hanan.Box
	index *kdtree.Tree // nil for a short list
}

// Index returns a list of the boxes.
func Index(boxes []hanan.Box) List {
	const short = 12
	if len(boxes) <= short {
		return List{All: boxes}
	}
	return List{boxes, kdtree.New(len(boxes), func(i int) hanan.Box { return boxes[i] })}
}

// Hull returns a few boxes with the same hull as all. Do not modify them.
func (l *List) Hull() []hanan.Box {
	if l.index == nil {
		return l.All
	}
	return []hanan.Box{l.index.Extent()}
}

// Any reports whether the number of some box that shares a point with b passes a test.
func (l *List) Any(b hanan.Box, passes func(i int) bool) bool {
	if l.index != nil {
		return !l.index.Touching(b, func(i int) bool { return !passes(i) })
	}
	for i, other := range l.All {
		if Touch(b, other) && passes(i) {
			return true
		}
	}
	return false
}

// First returns the number of a box that shares a point with b, or -1.
func (l *List) First(b hanan.Box) int {
	first := -1
	l.Any(b, func(i int) bool {
		first = i
		return true
	})
	return first
}

// AppendTouching appends the numbers of the boxes that share a point with b.
func (l *List) AppendTouching(dst []int, b hanan.Box) []int {
	l.Any(b, func(i int) bool {
		dst = append(dst, i)
		return false
	})
	return dst
}

// Link calls join for enough pairs of touching boxes to connect all that touch.
func (l *List) Link(join func(i, j int)) {
	index := l.index
	if index == nil {
		index = kdtree.New(len(l.All), func(i int) hanan.Box { return l.All[i] })
	}
	index.Link(join)
}
