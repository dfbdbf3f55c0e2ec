// Package detours routes around boxes. A wire may run along the border of a
// box, but not through its interior.
package detours

import (
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/rsmt/internal/geom/kdtree"
)

// Field is a set of boxes.
type Field struct {
	boxes []hanan.Box
	index *kdtree.Tree
}

// NewField indexes one or more boxes.
func NewField(boxes []hanan.Box) *Field {
	return &Field{boxes, kdtree.New(len(boxes), func(i int) hanan.Box { return boxes[i] })}
}

// Blocker returns a box whose interior meets a point or an axis-parallel segment, or -1.
func (f *Field) Blocker(wire hanan.Box) (blocker int) {
	blocker = -1
	f.index.Touching(wire, func(i int) bool {
		for axis, lo := range f.boxes[i].Lo {
			if hi := f.boxes[i].Hi[axis]; wire.Hi[axis] <= lo || hi <= wire.Lo[axis] || lo == hi {
				return true
			}
		}
		blocker = i
		return false
	})
	return blocker
}
