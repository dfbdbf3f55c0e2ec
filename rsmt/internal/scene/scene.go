// Package scene says where a wire may go, and what it costs there. It has no solver in it.
// A wire may run along the border of an obstacle, but not through its interior.
package scene

import (
	"iter"

	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/rsmt/internal/geom/kdtree"
)

// Scene is space with some boxes in it, and perhaps more: see [hanan.Scene]. Its methods
// in this file know only of the obstacles, and so are for a scene that [Scene.IsPlain].
type Scene struct {
	Obstacles []hanan.Box // grown by the clearance
	index     *kdtree.Tree

	rules
}

// New returns a plain scene, in which a step costs its length.
func New(obstacles []hanan.Box) *Scene {
	s := &Scene{Obstacles: obstacles, index: kdtree.New(len(obstacles), func(i int) hanan.Box { return obstacles[i] })}
	s.walls, s.ambient, s.isPlain = Boxes{obstacles, s.index}, 1, true
	if len(obstacles) > 0 {
		s.dim, s.plane = len(obstacles[0].Lo), len(obstacles[0].Lo)
	}
	return s
}

// IsPlain reports whether s has nothing but obstacles. A method that was not made for more must ask.
func (s *Scene) IsPlain() bool { return s.isPlain }

// Extent returns the box around all obstacles. Do not modify it.
func (s *Scene) Extent() hanan.Box { return s.index.Extent() }

// Touching calls visit for each obstacle that shares a point with b.
func (s *Scene) Touching(b hanan.Box, visit func(obstacle int)) {
	s.index.Touching(b, func(i int) bool {
		visit(i)
		return true
	})
}

// Enters reports whether a point or an axis-parallel segment meets the interior of a box.
func Enters(wire, b hanan.Box) bool {
	for axis, lo := range b.Lo {
		if hi := b.Hi[axis]; wire.Hi[axis] <= lo || hi <= wire.Lo[axis] || lo == hi {
			return false
		}
	}
	return true
}

// Blocker returns an obstacle that a point or an axis-parallel segment enters, or -1.
func (s *Scene) Blocker(wire hanan.Box) (blocker int) {
	blocker = -1
	s.index.Touching(wire, func(i int) bool {
		if Enters(wire, s.Obstacles[i]) {
			blocker = i
		}
		return blocker < 0
	})
	return blocker
}

// Cast follows a wire from a free point along an axis, towards a coordinate. It returns
// how far that gets, the obstacle that stops it or -1, and the work done.
func (s *Scene) Cast(from hanan.Point, axis int, to int64) (end int64, blocker int, work int64) {
	ray, blocker := kdtree.NewRay(from, axis, to), -1
	work = s.index.Cast(&ray, func(i int, b hanan.Box) {
		if Enters(ray.Box(), b) {
			ray.StopAt(b)
			blocker = i
		}
	})
	return ray.End(), blocker, work
}

// AppendEntered appends, once each, the obstacles that some wires enter.
func (s *Scene) AppendEntered(dst []hanan.Box, wires iter.Seq[hanan.Box]) []hanan.Box {
	entered := map[int]bool{}
	for wire := range wires {
		s.Touching(wire, func(i int) {
			if !entered[i] && Enters(wire, s.Obstacles[i]) {
				entered[i], dst = true, append(dst, s.Obstacles[i])
			}
		})
	}
	return dst
}
