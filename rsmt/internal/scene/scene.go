// Package scene tells the solver where a wire may go, what it costs there, and what it must join.
// A wall is an obstacle that is grown by the clearance. A wire may run along its border, but not through its interior.
package scene

import (
	"cmp"
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/rsmt/internal/geom/box"
	"github.com/steiner/steiner/rsmt/internal/spec"
)

// Scene is indexed for searches by place. It never changes, so problems can share it.
type Scene struct {
	dim, plane int // the number of axes, and of those that are not discrete
	walls      box.List
	clearance  int64
	solid      bool
	bounds     *hanan.Box
	inner      *hanan.Box    // the bounds, less the clearance
	layers     []hanan.Layer // each with weights
	heights    []int64       // of the layers
	weights    []int64       // where there are no layers
	regions    box.List
	factors    []int64
	ambient    int64
	lifts      box.List // where the clearance does not hold
}

// New returns the scene of an input that has been checked. It shares no memory with that, and has no terminals: see [Scene.Among].
func New(in *spec.Input) *Scene {
	s := &Scene{dim: in.Dim(), plane: in.Plane(), clearance: in.Clearance, ambient: cmp.Or(in.Ambient, 1)}
	orOnes := func(weights []int64) []int64 {
		if weights == nil {
			return slices.Repeat([]int64{1}, s.plane)
		}
		return slices.Clone(weights)
	}
	s.weights = orOnes(in.Weights)
	for _, l := range in.Layers {
		l.Weights = orOnes(l.Weights)
		s.layers = append(s.layers, l)
		s.heights = append(s.heights, l.At)
	}
	walls := in.OnLayers(in.Obstacles...)
	for i, b := range walls {
		walls[i] = box.Grown(b, s.plane, s.clearance)
	}
	var regions []hanan.Box
	for _, r := range in.Regions {
		regions = append(regions, box.Clone(r.Box))
		s.factors = append(s.factors, r.Factor)
	}
	s.walls, s.regions = box.Index(walls), box.Index(in.OnLayers(regions...))
	s.solid = in.Solid && s.hasSeams()
	if in.Bounds != nil {
		s.bounds = new(box.Clone(in.OnLayers(*in.Bounds)[0]))
		s.inner = new(box.Grown(*s.bounds, s.plane, -s.clearance))
	}
	return s
}

// hasSeams reports whether any walls touch. If none do, it makes no difference whether they are solid.
func (s *Scene) hasSeams() bool {
	for i, wall := range s.walls.All {
		if s.walls.Any(wall, func(other int) bool { return other != i }) {
			return true
		}
	}
	return false
}

// Dim returns the number of axes.
func (s *Scene) Dim() int { return s.dim }

// Plane returns the number of axes that are not discrete.
func (s *Scene) Plane() int { return s.plane }

// Heights returns those of the layers, or nil.
func (s *Scene) Heights() []int64 { return s.heights }

// Walls returns them all. Do not modify them.
func (s *Scene) Walls() []hanan.Box { return s.walls.All }

// IsBounded reports whether s has bounds.
func (s *Scene) IsBounded() bool { return s.bounds != nil }

// IsPlain reports whether s has nothing but weights, bounds, and walls that are not solid.
func (s *Scene) IsPlain() bool {
	return len(s.layers)+len(s.regions.All)+len(s.lifts.All) == 0 && !s.solid
}

// IsOneWay reports whether some layer forbids a direction.
func (s *Scene) IsOneWay() bool {
	return slices.ContainsFunc(s.layers, func(l hanan.Layer) bool { return slices.Contains(l.Weights, 0) })
}

// Weight returns the cost of a unit of wire along an axis, at a point, and 0 if that is forbidden.
func (s *Scene) Weight(at hanan.Point, axis int) int64 {
	if s.layers == nil {
		return s.weights[axis]
	}
	if layer, isOnLayer := slices.BinarySearch(s.heights, at[s.plane]); isOnLayer {
		return s.layers[layer].Weights[axis]
	}
	return 0
}

// Frame returns a box that holds a cheapest tree on some sites: one around them and all else, within the bounds.
// No wire gains by leaving it. It returns spec.ErrTooWide if a way across it could cost more than core.MaxLength.
func (s *Scene) Frame(sites *box.List) (hanan.Box, error) {
	frame := box.Hull(sites.Hull(), s.walls.Hull(), s.regions.Hull(), s.lifts.Hull())
	if s.layers != nil {
		frame.Lo[s.plane], frame.Hi[s.plane] = s.heights[0], s.heights[len(s.heights)-1]
	}
	if s.bounds != nil {
		frame = box.Clipped(frame, *s.bounds)
	}
	across := slices.Max(append(s.Climb(), 0))
	for axis := range s.plane {
		_, most := s.Rates(axis)
		across = min(across+max(spec.Weigh(frame.Lo[axis], frame.Hi[axis], int64(most)), most), spec.TooDear)
	}
	if across > core.MaxLength {
		return frame, spec.ErrTooWide
	}
	return frame, nil
}

// Room returns the part of a frame that keeps the clearance from the bounds, and whether there is any.
func (s *Scene) Room(frame hanan.Box) (room hanan.Box, exists bool) {
	if s.inner == nil {
		return frame, true
	}
	return box.Clipped(frame, *s.inner), box.Touch(*s.inner, *s.inner) && box.Touch(frame, *s.inner)
}

// Rates returns the least and the greatest cost of a unit along an axis within the layers. Both are 0 if no layer leads along it.
func (s *Scene) Rates(axis int) (least, most core.Length) {
	lightest, heaviest := s.weights[axis], s.weights[axis]
	for i, l := range s.layers {
		switch w := l.Weights[axis]; {
		case i == 0 || lightest == 0:
			lightest, heaviest = w, w
		case w > 0:
			lightest, heaviest = min(lightest, w), max(heaviest, w)
		}
	}
	factors := append(slices.Clip(s.factors), s.ambient)
	return spec.Weigh(0, lightest, slices.Min(factors)), spec.Weigh(0, heaviest, slices.Max(factors))
}

// Climb returns the cost of the vias from the lowest layer to each.
func (s *Scene) Climb() (costs []core.Length) {
	var sum core.Length
	for _, l := range s.layers {
		costs = append(costs, sum)
		sum = min(sum+min(l.Via, spec.TooDear), spec.TooDear)
	}
	return costs
}

// Features returns the boxes that touch a frame and on whose faces a cheapest wire may have to bend.
func (s *Scene) Features(frame hanan.Box) (features []hanan.Box) {
	for _, list := range [...]*box.List{&s.walls, &s.regions, &s.lifts} {
		for _, i := range list.AppendTouching(nil, frame) {
			features = append(features, list.All[i])
			if list == &s.walls && s.lifts.First(list.All[i]) >= 0 {
				features = append(features, box.Grown(list.All[i], s.plane, -s.clearance))
			}
		}
	}
	if s.bounds != nil && s.clearance > 0 {
		features = append(features, *s.inner)
	}
	return features
}

// IsUniform reports whether wires may go anywhere within a box on one layer, and at one rate along each axis.
func (s *Scene) IsUniform(b hanan.Box) bool {
	for axis := range s.dim {
		if b.Lo[axis] < b.Hi[axis] && (axis == s.plane || s.Weight(b.Lo, axis) == 0) {
			return false
		}
	}
	return s.walls.First(b) < 0 && s.regions.First(b) < 0 && (s.inner == nil || box.Holds(*s.inner, b))
}

// Rate returns the cost of a unit along an axis, at a point outside all regions.
func (s *Scene) Rate(at hanan.Point, axis int) core.Length {
	return spec.Weigh(0, s.Weight(at, axis), s.ambient)
}
