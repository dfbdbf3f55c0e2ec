package draft

import (
	"bytes"
	"fmt"
	"strings"
	"unicode"

	"github.com/steiner/steiner/rsmt/format/internal/decimal"
	"github.com/steiner/steiner/rsmt/format/internal/source"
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

// ParseLayer reads one such as 2, M2 or metal2, or an empty cell for the lowest. Numbers order only the layers of one series.
func (d *Draft) ParseLayer(cell []byte, lowest decimal.Number) (decimal.Number, error) {
	if len(cell) == 0 {
		return lowest, nil
	}
	number := bytes.TrimLeftFunc(cell, unicode.IsLetter)
	n, err := decimal.Parse(number)
	if err != nil {
		return n, fmt.Errorf("the layer %s %w; number the layers from 1", source.Quote(cell), err)
	}
	series, before := strings.ToLower(string(cell[:len(cell)-len(number)])), strings.ToLower(strings.TrimRight(d.layerName, "0123456789."))
	if !strings.HasPrefix(series, before) && !strings.HasPrefix(before, series) {
		return n, fmt.Errorf("the layers %q and %s are of two series, so their numbers do not tell their order; number the layers from 1", d.layerName, source.Quote(cell))
	}
	if len(series) > len(before) {
		d.layerName = string(cell)
	}
	return n, nil
}
