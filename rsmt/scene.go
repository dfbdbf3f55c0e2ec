package rsmt

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/rsmt/internal/geom/wire"
	"github.com/steiner/steiner/rsmt/internal/graphs"
	"github.com/steiner/steiner/rsmt/internal/routing"
	"github.com/steiner/steiner/rsmt/internal/run"
	"github.com/steiner/steiner/rsmt/internal/scene"
	"github.com/steiner/steiner/rsmt/internal/strategy"
)

type (
	// Scene is layers, bounds, a clearance, regions and shapes. See [hanan.Scene].
	Scene = hanan.Scene
	// Layer is one value of a scene's last axis.
	Layer = hanan.Layer
	// Region is a box in which wire is cheap or dear.
	Region = hanan.Region
	// Shape is a terminal with an extent.
	Shape = hanan.Shape
)

func compileScene(points []Point, o *Options) (*scene.Scene, error) {
	sample := points
	if shapes := o.Scene.Shapes; len(points) == 0 && len(shapes) > 0 && len(shapes[0].Boxes) > 0 {
		sample = []Point{shapes[0].Boxes[0].Lo}
	}
	if err := checkShape(sample, o); err != nil {
		return nil, err
	}
	model, err := scene.Compile(scene.Input{Scene: *o.Scene, Dim: len(sample[0]), Points: points, Weights: o.Weights, Obstacles: o.Obstacles})
	if at := new(scene.PointError); errors.As(err, &at) {
		return nil, &BlockedError{Point: at.Point, Obstacle: at.Obstacle, OutOfBounds: at.Obstacle < 0}
	}
	if errors.Is(err, scene.ErrTooWide) {
		return nil, ErrTooWide
	}
	return model, err
}

// A staging is a scene on its way through the solver.
type staging struct {
	*routing.Problem
	terminals []int // for each input point, its place among the distinct ones
}

// stage checks a scene and the options, and opens a run.
func stage(ctx context.Context, points []Point, o *Options) (*staging, error) {
	model, err := compileScene(points, o)
	if err == nil && o.Engine == BoxEngine {
		err = errors.New("the box engine does not take scenes")
	}
	if err == nil && o.Root > 1 {
		err = errors.New("a scene has no choice of root")
	}
	if err == nil {
		err = cmp.Or(o.resolve(1), o.checkMemory(pointBytes(model.Dim())*int64(len(points)), len(points), "points"))
	}
	if err != nil {
		return nil, err
	}
	s := &staging{terminals: make([]int, len(points))}
	var distinct []Point
	for i, first := range wire.Firsts(len(points), func(i int32) Point { return points[i] }, nil) {
		s.terminals[i] = s.terminals[first]
		if int(first) == i {
			s.terminals[i], distinct = len(distinct), append(distinct, points[i])
		}
	}
	r := run.New(ctx, o.Threads, o.memory())
	s.Problem, err = routing.NewProblem(&r, model, distinct)
	if err != nil {
		return nil, ErrTooWide
	}
	return s, nil
}

func solveScene(ctx context.Context, points []Point, o Options) (*Tree, error) {
	start, trace := time.Now(), new(tracer)
	ctx, cancel := o.limit(ctx, time.Duration(len(points)*hanan.MaxDim)*finishingTime)
	defer cancel()
	s, err := stage(ctx, points, &o)
	if err != nil {
		return nil, err
	}
	trace.watch(s.Run, &o, start, 1)
	s.Run.Begin(run.SetUp).End()
	stopped := s.explain(strategy.SolveScene(s.Problem, strategy.Plan{Goal: o.goal(), Variant: o.variant(0)}))
	if s.Best() == nil {
		return nil, cmp.Or(s.Run.Fault(), stopped, run.ErrInternal)
	}
	t := s.tree(s.Best())
	if err := t.conclude(s.Run, 1, stopped); err != nil {
		return nil, err
	}
	return trace.finish(s.Run, t, func() error { return verifyInScene(points, t, s.Scene, o.Threads) })
}

func (s *staging) tree(found *routing.Tree) *Tree {
	t := &Tree{Vertices: make([]Point, found.Order()), Terminals: s.terminals, Edges: make([][2]int, len(found.Edges)), Length: found.Cost}
	for v := range t.Vertices {
		t.Vertices[v] = found.Point(int32(v))
	}
	for i, e := range found.Edges {
		t.Edges[i] = [2]int{int(e[0]), int(e[1])}
	}
	sortEdges(t.Edges)
	return t
}

// explain puts an error in the caller's terms.
func (s *staging) explain(err error) error {
	cut := new(routing.CutOffError)
	switch {
	case errors.Is(err, routing.ErrTooLong):
		return fmt.Errorf("in this scene, %w", ErrTooWide)
	case !errors.As(err, &cut):
		return err
	}
	point := slices.Index(s.terminals, cut.Point)
	name := fmt.Sprintf("point %d", point+1)
	if cut.Point < 0 {
		name = scene.ShapeName(cut.Shape, s.Scene.Shapes()[cut.Shape])
	}
	switch {
	case cut.Axis >= 0:
		return fmt.Errorf("%s is cut off: no layer leads along %s", name, "xyzwvuts"[cut.Axis:cut.Axis+1])
	case !cut.Proven:
		return fmt.Errorf("no way to %s was found within the limits on time and memory; it may be walled in", name)
	case cut.Point >= 0:
		return &BlockedError{Point: point, Obstacle: -1}
	}
	return fmt.Errorf("%s is cut off by obstacles or the bounds", name)
}

func enumerateScene(ctx context.Context, points []Point, l Listing, o Options, yield func(*Tree, error) bool) {
	s, err := stage(ctx, points, &o)
	if err != nil {
		yield(nil, err)
		return
	}
	var g *routing.Graph
	err = strategy.SolveScene(s.Problem, strategy.Plan{Goal: strategy.FirstTree})
	if s.Best() != nil {
		g, err = s.WholeGraph(s.Best().Cost + min(max(l.Delta, 0), MaxLength) + 1)
	}
	if g == nil {
		yield(nil, s.explain(cmp.Or(err, errHugeGrid)))
		return
	}
	// A tree that meets a choice in several places is several trees of the graph.
	seen := map[string]bool{}
	trees := graphs.Enumerate(ctx, graphs.Instance{Order: g.Order, Edges: slices.Clone(g.Edges), Terminals: g.Terminals}, l, o.variant(0))
	list(l, yield, trees, func(found core.Tree) *Tree {
		tree := s.TreeOf(g, found.Edges)
		if len(g.Terminals) == 1 {
			tree = s.Best()
		}
		if tree != nil && g.Penalty > 0 {
			key := tree.Key()
			if seen[key] {
				return nil
			}
			seen[key] = true
		}
		if tree == nil {
			return nil
		}
		return s.tree(tree)
	})
}
