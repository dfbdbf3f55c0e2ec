package rsmt

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/steiner/steiner/internal/par"
	"github.com/steiner/steiner/rsmt/internal/scene"
)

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
	c, first := scene.NewConductors(shapes, len(t.Vertices)), int32(len(shapes))
	places := make([]Box, len(t.Vertices))
	for v, p := range t.Vertices {
		places[v] = scene.At(p)
		joints[v].terminal = c.Join(first+int32(v), places[v]) || joints[v].terminal
	}
	for i, e := range t.Edges {
		if !c.Parts.Join(first+int32(e[0]), first+int32(e[1])) {
			return fmt.Errorf("cycle: edge %v closes one", e)
		}
		for _, box := range c.AppendTouching(nil, t.segment(i)) {
			met := scene.Clone(t.segment(i))
			scene.Clip(met, c.All[box])
			if !slices.Equal(met.Lo, met.Hi) || !slices.Equal(met.Lo, t.Vertices[e[0]]) && !slices.Equal(met.Lo, t.Vertices[e[1]]) {
				return fmt.Errorf("crossing: edge %v meets %s elsewhere than at an end", e, scene.ShapeName(int(c.ShapeOf[box]), shapes[c.ShapeOf[box]]))
			}
		}
	}
	root, vertices := first, scene.Index(places)
	if len(c.ShapeOf) > 0 {
		root = c.ShapeOf[0]
	}
	for v := range int32(len(t.Vertices)) {
		if c.Parts.Find(first+v) != c.Parts.Find(root) {
			return fmt.Errorf("not connected: vertex %d is apart from the rest", v)
		}
	}
	for i, shape := range shapes {
		isMet := !shape.Any && c.Parts.Find(int32(i)) == c.Parts.Find(root)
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
