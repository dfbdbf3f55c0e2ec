package scene

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
)

// rules are what a scene has beyond its obstacles' places.
type rules struct {
	isPlain    bool
	dim, plane int // the number of axes, and of those that are not discrete
	walls      Boxes
	clearance  int64
	solid      bool
	bounds     *hanan.Box
	inner      *hanan.Box    // the bounds, less the clearance
	weights    []int64       // or nil
	layers     []hanan.Layer // each with weights
	heights    []int64       // of the layers
	regions    Boxes
	factors    []int64
	ambient    int64
	lifted     Boxes // where the clearance does not hold
	shapes     []hanan.Shape
}

// Input is a problem as its caller states it. Its points and obstacles have Dim coordinates.
type Input struct {
	hanan.Scene
	Dim       int
	Points    []hanan.Point
	Weights   []int64
	Obstacles []hanan.Box
}

// ErrTooWide is the error for a scene in which a cost may pass [core.MaxLength].
var ErrTooWide = errors.New("the scene is too large for its costs")

// PointError is the error for a point at which no wire can be.
type PointError struct {
	Point int
	// Obstacle is the one that it is inside, or -1 if it is out of bounds.
	Obstacle int
}

func (e *PointError) Error() string { return fmt.Sprintf("no wire can be at point %d", e.Point+1) }

// farthest is the greatest coordinate, so that growing a box cannot overflow.
const farthest = math.MaxInt64 / 4

// Compile checks a scene, and indexes it.
func Compile(in Input) (*Scene, error) {
	s := &Scene{rules: rules{dim: in.Dim, plane: in.Dim, clearance: in.Clearance, solid: in.Solid, weights: in.Weights, ambient: cmp.Or(in.Ambient, 1)}}
	if in.Clearance < 0 || in.Clearance > farthest || in.Ambient < 0 {
		return nil, errors.New("the clearance and the ambient factor cannot be negative, or past 2^61")
	}
	for _, take := range [...]func(*Input) error{s.takeLayers, s.takeBoxes, s.takeShapes, s.takePoints} {
		if err := take(&in); err != nil {
			return nil, err
		}
	}
	return s, nil
}

func (s *Scene) takeLayers(in *Input) error {
	if len(in.Layers) == 0 {
		return nil
	}
	s.plane--
	if in.Weights != nil || s.plane == 0 {
		return errors.New("layers need points of at least two coordinates, and take no weights beside their own")
	}
	ones := slices.Repeat([]int64{1}, s.plane)
	for i, l := range in.Layers {
		if l.Weights == nil {
			l.Weights = ones
		}
		switch {
		case i > 0 && l.At <= s.heights[i-1]:
			return fmt.Errorf("layer %d is not above the one before it; list them lowest first", i+1)
		case len(l.Weights) != s.plane || slices.Min(l.Weights) < 0 || l.Via < 0:
			return fmt.Errorf("layer %d needs %d weights and a via's cost, none of them negative", i+1, s.plane)
		case l.At < -farthest || l.At > farthest:
			return ErrTooWide
		}
		s.layers, s.heights = append(s.layers, l), append(s.heights, l.At)
	}
	return nil
}

// fit checks a box, and returns a copy whose range on the last axis is that of its layers. It reports false if it has none.
func (s *Scene) fit(b hanan.Box, kind string, number int) (fitted hanan.Box, hasLayer bool, err error) {
	if len(b.Lo) != s.dim || len(b.Hi) != s.dim {
		return b, false, fmt.Errorf("%s %d does not have %d dimensions", kind, number+1, s.dim)
	}
	for axis, lo := range b.Lo {
		if lo > b.Hi[axis] {
			return b, false, fmt.Errorf("%s %d: its low corner is above its high corner on axis %d", kind, number+1, axis+1)
		}
		if lo < -farthest || b.Hi[axis] > farthest {
			return b, false, ErrTooWide
		}
	}
	b = Clone(b)
	if s.layers == nil {
		return b, true, nil
	}
	first, end := Ranks(s.heights, b.Lo[s.plane], b.Hi[s.plane])
	if first < end {
		b.Lo[s.plane], b.Hi[s.plane] = s.heights[first], s.heights[end-1]
	}
	return b, first < end, nil
}

// Ranks returns the range of the sorted coordinates from lo to hi.
func Ranks(coordinates []int64, lo, hi int64) (first, end int) {
	first, _ = slices.BinarySearch(coordinates, lo)
	end, found := slices.BinarySearch(coordinates, hi)
	if found {
		end++
	}
	return first, end
}

// Grown returns a copy of b that is larger by a margin, within the layers.
func (s *Scene) Grown(b hanan.Box, margin int64) hanan.Box {
	b = Clone(b)
	for axis := range s.plane {
		b.Lo[axis], b.Hi[axis] = b.Lo[axis]-margin, b.Hi[axis]+margin
	}
	return b
}

func (s *Scene) takeBoxes(in *Input) error {
	onLayers := func(b hanan.Box, kind string, number int) (hanan.Box, error) {
		b, hasLayer, err := s.fit(b, kind, number)
		if err == nil && !hasLayer {
			err = fmt.Errorf("%s %d lies on no layer", kind, number+1)
		}
		return b, err
	}
	for i, b := range in.Obstacles {
		b, err := onLayers(b, "obstacle", i)
		if err != nil {
			return err
		}
		s.Obstacles = append(s.Obstacles, s.Grown(b, s.clearance))
	}
	var regions []hanan.Box
	for i, r := range in.Regions {
		b, err := onLayers(r.Box, "region", i)
		if err != nil || r.Factor <= 0 {
			return cmp.Or(err, fmt.Errorf("region %d: its factor is not positive", i+1))
		}
		regions, s.factors = append(regions, b), append(s.factors, r.Factor)
	}
	s.walls, s.regions = Index(s.Obstacles), Index(regions)
	if in.Bounds == nil {
		return nil
	}
	bounds, err := onLayers(*in.Bounds, "bounding box", 0)
	if err == nil {
		s.bounds, s.inner = &bounds, new(s.Grown(bounds, -s.clearance))
	}
	return err
}

func (s *Scene) takeShapes(in *Input) error {
	for i, shape := range in.Shapes {
		shape.Boxes = slices.Clone(shape.Boxes)
		if len(shape.Boxes) == 0 {
			return fmt.Errorf("%s has no boxes", ShapeName(i, shape))
		}
		for j, b := range shape.Boxes {
			b, hasLayer, err := s.fit(b, "shape", i)
			shape.Boxes[j] = b
			if err != nil || !hasLayer {
				return cmp.Or(err, fmt.Errorf("%s has a box on no layer", ShapeName(i, shape)))
			}
		}
		s.shapes = append(s.shapes, shape)
	}
	return nil
}

// ShapeName calls a shape by its number, and by its name if it has one.
func ShapeName(index int, shape hanan.Shape) string {
	if shape.Name == "" {
		return fmt.Sprintf("shape %d", index+1)
	}
	return fmt.Sprintf("shape %d (%q)", index+1, shape.Name)
}

// takePoints lifts the clearance around those that lie within it.
func (s *Scene) takePoints(in *Input) error {
	var lifted []hanan.Box
	pricer := s.Pricer()
	for i, p := range in.Points {
		if slices.Min(p) < -farthest || slices.Max(p) > farthest {
			return ErrTooWide
		}
		if _, onLayer := slices.BinarySearch(s.heights, p[s.dim-1]); s.layers != nil && !onLayer {
			return fmt.Errorf("point %d lies on no layer", i+1)
		}
		switch {
		case pricer.IsFree(p):
		case pricer.isFreeAt(p, s.clearance):
			lifted = append(lifted, s.Grown(At(p), s.clearance))
		case s.conductsAt(p):
		case s.bounds != nil && !Touch(At(p), *s.bounds):
			return &PointError{i, -1}
		default:
			return &PointError{i, pricer.around(p)}
		}
	}
	s.lifted = Index(lifted)
	return nil
}

func (s *Scene) conductsAt(p hanan.Point) bool {
	return slices.ContainsFunc(s.shapes, func(shape hanan.Shape) bool {
		return !shape.Any && slices.ContainsFunc(shape.Boxes, func(b hanan.Box) bool { return Touch(At(p), b) })
	})
}

// Dim returns the number of axes.
func (s *Scene) Dim() int { return s.dim }

// Plane returns the number of axes that are not discrete.
func (s *Scene) Plane() int { return s.plane }

// Heights returns those of the layers, or nil.
func (s *Scene) Heights() []int64 { return s.heights }

// Shapes returns the terminals that are no points.
func (s *Scene) Shapes() []hanan.Shape { return s.shapes }

// Frame returns a box that holds a cheapest tree on some terminals: one around them and all else, within the bounds.
// No wire gains by leaving it. It returns ErrTooWide if a way across it could cost more than core.MaxLength.
func (s *Scene) Frame(terminals []hanan.Box) (hanan.Box, error) {
	frame := Clone(terminals[0])
	for _, boxes := range [...][]hanan.Box{terminals, s.Obstacles, s.regions.All, s.lifted.All} {
		for _, b := range boxes {
			Include(frame, b)
		}
	}
	if s.layers != nil {
		frame.Lo[s.plane], frame.Hi[s.plane] = s.heights[0], s.heights[len(s.heights)-1]
	}
	if s.bounds != nil {
		Clip(frame, *s.bounds)
	}
	var across core.Length
	for axis := range s.plane {
		_, most := s.Rates(axis)
		across = min(across+times(core.Length(max(frame.Hi[axis]-frame.Lo[axis], 1)), int64(most)), tooDear)
	}
	for _, l := range s.layers[:max(len(s.layers)-1, 0)] {
		across = min(across+min(l.Via, tooDear), tooDear)
	}
	if across > core.MaxLength {
		return frame, ErrTooWide
	}
	return frame, nil
}

// Rates returns the least and the greatest cost of a unit along an axis within the layers. Both are 0 if no layer leads along it.
func (s *Scene) Rates(axis int) (least, most core.Length) {
	lightest, heaviest := int64(1), int64(1)
	if s.weights != nil {
		lightest, heaviest = s.weights[axis], s.weights[axis]
	}
	for i, l := range s.layers {
		switch w := l.Weights[axis]; {
		case i == 0 || lightest == 0:
			lightest, heaviest = w, w
		case w > 0:
			lightest, heaviest = min(lightest, w), max(heaviest, w)
		}
	}
	cheapest, dearest := s.ambient, s.ambient
	for _, factor := range s.factors {
		cheapest, dearest = min(cheapest, factor), max(dearest, factor)
	}
	return times(core.Length(lightest), cheapest), times(core.Length(heaviest), dearest)
}

// Climb returns the cost of the vias from the lowest layer to each.
func (s *Scene) Climb() (costs []core.Length) {
	var sum core.Length
	for _, l := range s.layers {
		costs, sum = append(costs, sum), min(sum+min(l.Via, tooDear), tooDear)
	}
	return costs
}

// AppendFeatures appends the boxes that touch a frame and on whose faces a cheapest wire may have to bend.
func (s *Scene) AppendFeatures(dst []hanan.Box, frame hanan.Box) []hanan.Box {
	for _, list := range [...]*Boxes{&s.walls, &s.regions, &s.lifted} {
		for _, i := range list.AppendTouching(nil, frame) {
			dst = append(dst, list.All[i])
			if list == &s.walls && len(s.lifted.AppendTouching(nil, list.All[i])) > 0 {
				dst = append(dst, s.Grown(list.All[i], -s.clearance))
			}
		}
	}
	if s.bounds != nil && s.clearance > 0 {
		dst = append(dst, *s.inner)
	}
	return dst
}
