package spec

import (
	"slices"

	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/internal/disjoint"
	"github.com/steiner/steiner/rsmt/internal/geom/box"
)

// Conductors are the boxes of the shapes that conduct, joined where they touch.
type Conductors struct {
	box.List
	// ShapeOf is by box.
	ShapeOf []int32
	// Parts has the shapes, and then some points. Each point is joined to the shapes that it touches.
	Parts disjoint.Sets
}

// Conductors returns them, with some points.
func (in *Input) Conductors(points []hanan.Point) *Conductors {
	c := &Conductors{Parts: disjoint.New(len(in.Shapes)+len(points), nil)}
	var boxes []hanan.Box
	for i, shape := range in.Shapes {
		if !shape.Any {
			boxes = append(boxes, in.OnLayers(shape.Boxes...)...)
			c.ShapeOf = append(c.ShapeOf, slices.Repeat([]int32{int32(i)}, len(shape.Boxes))...)
		}
	}
	c.List = box.Index(boxes)
	c.Link(func(i, j int) { c.Parts.Join(c.ShapeOf[i], c.ShapeOf[j]) })
	for i, p := range points {
		if met := c.First(box.At(p)); met >= 0 {
			c.Parts.Join(c.ShapeOf[met], int32(len(in.Shapes)+i))
		}
	}
	return c
}

// OnLayers returns a list of the boxes, each from the lowest to the highest layer that it covers.
func (in *Input) OnLayers(boxes ...hanan.Box) []hanan.Box {
	boxes = slices.Clone(boxes)
	for i, b := range boxes {
		if first, end := in.LayersWithin(b); first < end {
			boxes[i] = box.Clone(b)
			boxes[i].Lo[len(b.Lo)-1] = in.Layers[first].At
			boxes[i].Hi[len(b.Hi)-1] = in.Layers[end-1].At
		}
	}
	return boxes
}
