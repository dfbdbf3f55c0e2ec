package rsmt

import (
	"errors"
	"fmt"
	"slices"

	"github.com/steiner/steiner/rsmt/internal/geom/box"
	"github.com/steiner/steiner/rsmt/internal/spec"
)

// priceEdges returns what they cost in the scene, if it allows them.
func priceEdges(in *spec.Input, t *Tree) (length Length, err error) {
	wires := make([]Box, len(t.Edges))
	for i := range wires {
		wires[i] = t.segment(i)
	}
	rules := in.RulesFor(wires)
	for i, w := range wires {
		cost, fit := rules.Price(w)
		length = min(length+cost, spec.TooDear)
		if fit != spec.Blocked {
			continue
		}
		if entered := slices.IndexFunc(in.Obstacles, func(b Box) bool { return box.Enters(w, b, in.Plane(), 0) }); entered >= 0 {
			return 0, fmt.Errorf("blocked edge: edge %v runs through obstacle %d", t.Edges[i], entered+1)
		}
		return 0, fmt.Errorf("blocked edge: edge %v runs in a clearance or a seam, out of bounds, off the layers, or against its layer's direction", t.Edges[i])
	}
	if len(t.Vertices) == 1 && t.firstConductor(in) < 0 && rules.FitOf(t.Vertices[0]) == spec.Blocked {
		return 0, errors.New("blocked vertex: no wire can be at vertex 0")
	}
	return length, nil
}

// firstConductor returns the first conducting shape that is not left out, or -1.
func (t *Tree) firstConductor(in *spec.Input) int32 {
	for i, shape := range in.Shapes {
		if !shape.Any && !t.LeavesOut(len(in.Points)+i) {
			return int32(i)
		}
	}
	return -1
}

// checkShapes checks that the edges and the conducting shapes form one tree, which meets each choice. It marks the vertices in shapes.
func checkShapes(in *spec.Input, t *Tree, joints []joint) error {
	c, first := in.Conductors(t.Vertices), int32(len(in.Shapes))
	places := make([]Box, len(t.Vertices))
	for v, p := range t.Vertices {
		places[v] = box.At(p)
		joints[v].terminal = joints[v].terminal || c.Parts.Find(first+int32(v)) < first
	}
	if err := checkSpans(t, c.Parts, first); err != nil {
		return err
	}
	for i, e := range t.Edges {
		for _, other := range c.AppendTouching(nil, t.segment(i)) {
			met := box.Clipped(t.segment(i), c.All[other])
			isAtEnd := box.Holds(places[e[0]], met) || box.Holds(places[e[1]], met)
			if !isAtEnd {
				return fmt.Errorf("crossing: edge %v meets %s elsewhere than at an end", e, in.Name(len(in.Points)+int(c.ShapeOf[other])))
			}
		}
	}
	root, vertices := first, box.Index(places)
	if len(t.Vertices) == 0 {
		root = t.firstConductor(in)
	}
	isJoined := func(shape int32) bool { return root >= 0 && c.Parts.Find(shape) == c.Parts.Find(root) }
	for i, shape := range in.Shapes {
		if t.LeavesOut(len(in.Points) + i) {
			continue
		}
		isMet := !shape.Any && isJoined(int32(i))
		for _, b := range in.OnLayers(shape.Boxes...) {
			if !shape.Any {
				break
			}
			isMet = isMet || c.Any(b, func(met int) bool { return isJoined(c.ShapeOf[met]) })
			for _, v := range vertices.AppendTouching(nil, b) {
				isMet, joints[v].terminal = true, true
			}
		}
		if !isMet {
			return fmt.Errorf("missing terminal: the tree does not meet %s", in.Name(len(in.Points)+i))
		}
	}
	return nil
}
