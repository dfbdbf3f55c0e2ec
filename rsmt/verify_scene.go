package rsmt

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/steiner/steiner/internal/disjoint"
	"github.com/steiner/steiner/internal/par"
	"github.com/steiner/steiner/rsmt/internal/scene"
)

// conductors are the boxes of a scene's conducting shapes, joined where they touch.
type conductors struct {
	scene.Boxes
	shapeOf []int32
	// parts has the shapes, and then the vertices of a tree.
	parts disjoint.Sets
}

func newConductors(shapes []Shape, vertices int) *conductors {
	c := &conductors{parts: disjoint.New(len(shapes)+vertices, nil)}
	var boxes []Box
	for i, shape := range shapes {
		if !shape.Any {
			boxes, c.shapeOf = append(boxes, shape.Boxes...), append(c.shapeOf, slices.Repeat([]int32{int32(i)}, len(shape.Boxes))...)
		}
	}
	c.Boxes = scene.Index(boxes)
	for i, b := range boxes {
		c.join(c.shapeOf[i], b)
	}
	return c
}

// join unites a part with the shapes that touch a box, and reports whether there are any.
func (c *conductors) join(part int32, b Box) bool {
	touching := c.AppendTouching(nil, b)
	for _, i := range touching {
		c.parts.Join(part, c.shapeOf[i])
	}
	return touching != nil
}

func verifyInScene(points []Point, t *Tree, model *scene.Scene, threads int) error {
	joints := make([]joint, len(t.Vertices))
	if err := checkTerminals(points, model.Dim(), t, joints); err != nil {
		return err
	}
	if _, err := measureEdges(t, nil, joints); err != nil {
		return err
	}
	if err := checkJoined(t, model, joints); err != nil {
		return err
	}
	if err := cmp.Or(checkJoints(joints), checkContacts(t, min(max(threads, 1), par.MaxThreads))); err != nil {
		return err
	}
	var length Length
	pricer := model.Pricer()
	for i, e := range t.Edges {
		cost := pricer.Cost(t.segment(i))
		if cost == scene.Blocked {
			return fmt.Errorf("blocked edge: edge %v runs through an obstacle or its clearance, out of bounds, off the layers, or against its layer's direction", e)
		}
		length = min(length+cost, MaxLength+1)
	}
	if len(points) == 0 && len(t.Vertices) == 1 && !pricer.IsFree(t.Vertices[0]) {
		return errors.New("blocked vertex: no wire can be at vertex 0")
	}
	return checkLength(t, length)
}

// checkJoined checks that the edges and the conducting shapes form one tree, which meets each choice. It marks the vertices in shapes.
func checkJoined(t *Tree, model *scene.Scene, joints []joint) error {
	shapes := model.Shapes()
	c, first := newConductors(shapes, len(t.Vertices)), int32(len(shapes))
	places := make([]Box, len(t.Vertices))
	for v, p := range t.Vertices {
		places[v] = scene.At(p)
		joints[v].terminal = c.join(first+int32(v), places[v]) || joints[v].terminal
	}
	for i, e := range t.Edges {
		if !c.parts.Join(first+int32(e[0]), first+int32(e[1])) {
			return fmt.Errorf("cycle: edge %v closes one", e)
		}
		for _, box := range c.AppendTouching(nil, t.segment(i)) {
			met := scene.Clone(t.segment(i))
			if scene.Clip(met, c.All[box]); !slices.Equal(met.Lo, met.Hi) || !slices.Equal(met.Lo, t.Vertices[e[0]]) && !slices.Equal(met.Lo, t.Vertices[e[1]]) {
				return fmt.Errorf("crossing: edge %v meets %s elsewhere than at an end", e, scene.ShapeName(int(c.shapeOf[box]), shapes[c.shapeOf[box]]))
			}
		}
	}
	root, vertices := first, scene.Index(places)
	if len(c.shapeOf) > 0 {
		root = c.shapeOf[0]
	}
	for v := range int32(len(t.Vertices)) {
		if c.parts.Find(first+v) != c.parts.Find(root) {
			return fmt.Errorf("not connected: vertex %d is apart from the rest", v)
		}
	}
	for i, shape := range shapes {
		isMet := !shape.Any && c.parts.Find(int32(i)) == c.parts.Find(root)
		for j := 0; shape.Any && j < len(shape.Boxes); j++ {
			isMet = isMet || c.AppendTouching(nil, shape.Boxes[j]) != nil
			for _, v := range vertices.AppendTouching(nil, shape.Boxes[j]) {
				isMet, joints[v].terminal = true, true
			}
		}
		if !isMet {
			return fmt.Errorf("missing terminal: the tree does not meet %s", scene.ShapeName(i, shape))
		}
	}
	return nil
}
