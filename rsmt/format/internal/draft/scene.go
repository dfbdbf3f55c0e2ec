package draft

import (
	"github.com/steiner/steiner/rsmt/format/internal/decimal"
)

// Scene is what a file or the flags say beyond points, weights and obstacles.
type Scene struct {
	Layers    []Layer
	Bounds    Box // or nil
	Clearance decimal.Number
	Solid     bool
	Regions   []Region
	Shapes    []Shape
}

// Box is the coordinates of two opposite corners.
type Box []decimal.Number

// Layer has a weight for each other axis, of which 0 forbids it, or none. Without a Via, that costs the way to the next.
type Layer struct {
	At      decimal.Number
	Weights []decimal.Number
	Via     *decimal.Number
}

// Region is a box with a factor.
type Region struct {
	Box    Box
	Factor decimal.Number
}

// Shape is a terminal with an extent.
type Shape struct {
	Name  string
	Any   bool
	Boxes []Box
}

// Limits on a scene.
const (
	MaxLayers     = 10_000
	MaxSceneBoxes = 1_000_000
)

// IsEmpty reports whether s says nothing.
func (s *Scene) IsEmpty() bool {
	return s.Layers == nil && s.Bounds == nil && s.Clearance.Digits == 0 && !s.Solid && s.Regions == nil && s.Shapes == nil
}

// Boxes returns all of them.
func (s *Scene) Boxes() (boxes []Box) {
	if s.Bounds != nil {
		boxes = append(boxes, s.Bounds)
	}
	for _, r := range s.Regions {
		boxes = append(boxes, r.Box)
	}
	for _, shape := range s.Shapes {
		boxes = append(boxes, shape.Boxes...)
	}
	return boxes
}

// Keep adds a row's cell to the attribute of a name.
func (d *Draft) Keep(attribute string, cell []byte) error {
	if d.Attributes == nil {
		d.Attributes = map[string][]string{}
	}
	d.Attributes[attribute] = append(d.Attributes[attribute], string(cell))
	return d.countName(len(cell) + 4)
}
