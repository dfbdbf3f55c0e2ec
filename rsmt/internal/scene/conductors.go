package scene

import (
	"slices"

	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/internal/disjoint"
)

// Conductors are the boxes of some conducting shapes, joined where they touch.
type Conductors struct {
	Boxes
	// ShapeOf is by box.
	ShapeOf []int32
	// Parts has the shapes, and then the vertices of a tree.
	Parts disjoint.Sets
}

// NewConductors leaves out the choices.
func NewConductors(shapes []hanan.Shape, vertices int) *Conductors {
	c := &Conductors{Parts: disjoint.New(len(shapes)+vertices, nil)}
	var boxes []hanan.Box
	for i, shape := range shapes {
		if !shape.Any {
			boxes, c.ShapeOf = append(boxes, shape.Boxes...), append(c.ShapeOf, slices.Repeat([]int32{int32(i)}, len(shape.Boxes))...)
		}
	}
	c.Boxes = Index(boxes)
	for i, b := range boxes {
		c.Join(c.ShapeOf[i], b)
	}
	return c
}

// Join unites a part with the shapes that touch a box, and reports whether there are any.
func (c *Conductors) Join(part int32, b hanan.Box) bool {
	touching := c.AppendTouching(nil, b)
	for _, i := range touching {
		c.Parts.Join(part, c.ShapeOf[i])
	}
	return touching != nil
}
