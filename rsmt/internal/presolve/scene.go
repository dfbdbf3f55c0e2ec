package presolve

import (
	"cmp"
	"errors"
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/rsmt/internal/geom/box"
	"github.com/steiner/steiner/rsmt/internal/scene"
	"github.com/steiner/steiner/rsmt/internal/spec"
)

func (p *Problem) loadScene(in spec.Input, keepsGrid bool) error {
	if err := p.centre(&in); err != nil {
		return err
	}
	if !keepsGrid {
		dropNeutralRegions(&in)
		p.dropIdleAxes(&in)
	}
	ground, given := p.shared.sceneOf(&in), len(in.Points)
	sources := takePointShapes(&in, ground.Pricer(), keepsGrid)
	if weights := openWeights(&in, ground); weights != nil && !keepsGrid {
		defer func() { p.Vertices = p.Vertices[:given] }()
		return p.loadOpen(in.Points, weights, keepsGrid)
	}
	p.dropRepeats(in.Points)
	distinct := make([]int, len(p.Points), len(sources))
	for i, v := range slices.Backward(p.Vertices) {
		distinct[v] = sources[i]
	}
	sources, p.Vertices = append(distinct, sources[len(in.Points):]...), p.Vertices[:given]
	p.Terminals = scene.NewTerminals(p.Points, in.Shapes)
	for terminal, source := range p.Terminals.Source {
		p.Terminals.Source[terminal] = sources[source]
	}
	var err error
	p.Scene, err = ground.Among(p.Terminals)
	if blocked := new(scene.PointError); errors.As(err, &blocked) {
		blocked.Point = sources[blocked.Point]
	}
	return err
}

// centre moves plain obstacles, which may have any coordinates, to where those of a scene must be.
func (p *Problem) centre(in *spec.Input) error {
	if in.IsNear || !in.IsPlain() {
		return nil
	}
	origin := in.Points[0]
	for axis, x := range origin {
		p.stack = append(p.stack, step{axis: axis, unit: 1, weight: 1, origin: x})
	}
	var err error
	in.Move(func(point hanan.Point) (moved hanan.Point) {
		for axis, x := range point {
			if spec.Weigh(min(x, origin[axis]), max(x, origin[axis]), 1) > core.MaxLength {
				err = spec.ErrTooWide
			}
			moved = append(moved, x-origin[axis])
		}
		return moved
	})
	return err
}

// dropNeutralRegions is for those with the ambient factor. One that touches a region with another may be a door in that, and stays.
func dropNeutralRegions(in *spec.Input) {
	isNeutral := func(r hanan.Region) bool { return r.Factor == cmp.Or(in.Ambient, 1) }
	if !slices.ContainsFunc(in.Regions, isNeutral) {
		return
	}
	var others []hanan.Box
	for _, r := range in.Regions {
		if !isNeutral(r) {
			others = append(others, r.Box)
		}
	}
	index := box.Index(others)
	in.Regions = slices.DeleteFunc(slices.Clone(in.Regions), func(r hanan.Region) bool { return isNeutral(r) && index.First(r.Box) < 0 })
}

// dropIdleAxes is for those along which no wire gains by moving. A lone layer's weights become those of the axes, unless it forbids one.
func (p *Problem) dropIdleAxes(in *spec.Input) {
	drop := func(axis int, at int64) {
		without := func(point hanan.Point) hanan.Point { return slices.Concat(point[:axis], point[axis+1:]) }
		p.stack = append(p.stack, step{axis: axis, origin: at, isDropped: true})
		in.Move(without)
		if in.Weights != nil {
			in.Weights = without(in.Weights)
		}
	}
	if len(in.Layers) == 1 && !slices.Contains(in.Layers[0].Weights, 0) {
		drop(in.Plane(), in.Layers[0].At)
		in.Weights, in.Layers = in.Layers[0].Weights, nil
	}
	for axis := in.Dim() - 1; axis >= 0 && in.Dim() > 1; axis-- {
		if len(in.Layers) == 0 && len(in.Points) > 0 && isIdle(in, axis, in.Points[0][axis]) {
			drop(axis, in.Points[0][axis])
		}
	}
}

// isIdle reports whether all terminals are at one coordinate, and every wall and region reaches past the bounds
// at both ends of the axis. Then it is no way around anything, and a tree can be flattened onto that coordinate.
func isIdle(in *spec.Input, axis int, x int64) bool {
	if in.Bounds == nil || x < in.Bounds.Lo[axis]+in.Clearance || x > in.Bounds.Hi[axis]-in.Clearance {
		return false
	}
	isOff := func(b hanan.Box) bool { return b.Lo[axis] != x || b.Hi[axis] != x }
	endsWithin := func(b hanan.Box) bool { return b.Lo[axis] >= in.Bounds.Lo[axis] || b.Hi[axis] <= in.Bounds.Hi[axis] }
	return !slices.ContainsFunc(in.Points, func(p hanan.Point) bool { return p[axis] != x }) &&
		!slices.ContainsFunc(in.Shapes, func(s hanan.Shape) bool { return slices.ContainsFunc(s.Boxes, isOff) }) &&
		!slices.ContainsFunc(in.Regions, func(r hanan.Region) bool { return endsWithin(r.Box) }) &&
		!slices.ContainsFunc(in.Obstacles, endsWithin)
}

// takePointShapes makes a point of each shape that is one free place. Within a clearance, the two differ.
// It returns the number that each point, and then each shape, had in the input.
func takePointShapes(in *spec.Input, pricer *scene.Pricer, keepsGrid bool) (sources []int) {
	for i := range in.Points {
		sources = append(sources, i)
	}
	var shapes []hanan.Shape
	var others []int
	given := len(in.Points)
	in.Points = slices.Clip(in.Points)
	for i, shape := range in.Shapes {
		shape.Boxes = in.OnLayers(shape.Boxes...)
		if hull := box.Hull(shape.Boxes); box.IsPoint(hull) && pricer.IsFree(hull.Lo) && !keepsGrid {
			in.Points, sources = append(in.Points, hull.Lo), append(sources, given+i)
		} else {
			shapes, others = append(shapes, shape), append(others, given+i)
		}
	}
	in.Shapes = shapes
	return append(sources, others...)
}

// openWeights returns those of the axes if only points are left, within any bounds. No cheapest tree leaves the box around them.
func openWeights(in *spec.Input, ground *scene.Scene) (weights []int64) {
	isBlocked := func(p hanan.Point) bool { return !ground.IsUniform(box.At(p)) }
	if len(in.Obstacles)+len(in.Regions)+len(in.Layers)+len(in.Shapes) > 0 || slices.ContainsFunc(in.Points, isBlocked) {
		return nil
	}
	for axis := range in.Dim() {
		weights = append(weights, int64(ground.Rate(in.Points[0], axis)))
	}
	return weights
}

// A sharedScene is the last one that was indexed. The nets of a batch often have the same, and comparing is far quicker than indexing.
type sharedScene struct {
	scene          *scene.Scene
	numbers, spare []int64
}

func (s *sharedScene) sceneOf(in *spec.Input) *scene.Scene {
	numbers := s.spare[:0]
	numbers = append(numbers, int64(in.Dim()), in.Clearance, in.Ambient, int64(len(in.Weights)), int64(len(in.Layers)), int64(len(in.Regions)), int64(len(in.Obstacles)))
	numbers = append(numbers, in.Weights...)
	for _, l := range in.Layers {
		numbers = append(append(numbers, l.At, int64(l.Via), int64(len(l.Weights))), l.Weights...)
	}
	for _, r := range in.Regions {
		numbers = append(append(append(numbers, r.Factor), r.Box.Lo...), r.Box.Hi...)
	}
	for _, b := range in.Obstacles {
		for axis, lo := range b.Lo {
			numbers = append(numbers, lo, b.Hi[axis])
		}
	}
	if in.Bounds != nil {
		numbers = append(append(numbers, in.Bounds.Lo...), in.Bounds.Hi...)
	}
	if in.Solid {
		numbers = append(numbers, 1)
	}
	if !slices.Equal(numbers, s.numbers) {
		s.scene = scene.New(in)
	}
	s.numbers, s.spare = numbers, s.numbers
	return s.scene
}
