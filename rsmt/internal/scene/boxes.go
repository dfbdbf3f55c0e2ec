package scene

import (
	"slices"

	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/rsmt/internal/geom/kdtree"
)

// Boxes is a list that can be searched by place.
type Boxes struct {
	All   []hanan.Box
	index *kdtree.Tree // nil for a short list
}

// Index returns a list of the boxes.
func Index(boxes []hanan.Box) Boxes {
	const short = 12
	if len(boxes) <= short {
		return Boxes{All: boxes}
	}
	return Boxes{boxes, kdtree.New(len(boxes), func(i int) hanan.Box { return boxes[i] })}
}

// AppendTouching appends the numbers of the boxes that share a point with b.
func (l *Boxes) AppendTouching(dst []int, b hanan.Box) []int {
	if l.index == nil {
		for i, other := range l.All {
			if Touch(b, other) {
				dst = append(dst, i)
			}
		}
		return dst
	}
	l.index.Touching(b, func(i int) bool {
		dst = append(dst, i)
		return true
	})
	return dst
}

// Touch reports whether two boxes share a point.
func Touch(a, b hanan.Box) bool {
	for axis, lo := range a.Lo {
		if lo > b.Hi[axis] || b.Lo[axis] > a.Hi[axis] {
			return false
		}
	}
	return true
}

// At returns the box of one point.
func At(p hanan.Point) hanan.Box { return hanan.Box{Lo: p, Hi: p} }

// Clone returns a copy that shares no memory with b.
func Clone(b hanan.Box) hanan.Box {
	corners := slices.Concat(b.Lo, b.Hi)
	return hanan.Box{Lo: corners[:len(b.Lo):len(b.Lo)], Hi: corners[len(b.Lo):]}
}

// Include enlarges b to hold another box.
func Include(b, other hanan.Box) {
	for axis := range b.Lo {
		b.Lo[axis], b.Hi[axis] = min(b.Lo[axis], other.Lo[axis]), max(b.Hi[axis], other.Hi[axis])
	}
}

// Clip moves the corners of b into a frame.
func Clip(b, frame hanan.Box) {
	for axis, lo := range frame.Lo {
		b.Lo[axis], b.Hi[axis] = min(max(b.Lo[axis], lo), frame.Hi[axis]), min(max(b.Hi[axis], lo), frame.Hi[axis])
	}
}
