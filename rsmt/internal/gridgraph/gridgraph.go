// Package gridgraph numbers the whole Hanan grid of a problem from 1, as a graph for other solvers, and carries trees to and from it.
package gridgraph

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/rsmt"
	"github.com/steiner/steiner/rsmt/internal/geom/box"
	"github.com/steiner/steiner/rsmt/internal/geom/wire"
	"github.com/steiner/steiner/rsmt/internal/routing"
	"github.com/steiner/steiner/rsmt/internal/run"
	"github.com/steiner/steiner/rsmt/internal/scene"
	"github.com/steiner/steiner/rsmt/internal/spec"
)

// Grid is such a graph. In a scene, each piece that conducts is one vertex, and each choice one more.
type Grid struct {
	Order     int
	Terminals []int // without a scene, one for each point
	// Penalty is what the edges to the choices add to every tree.
	Penalty rsmt.Length

	input spec.Input
	lines *hanan.Grid
	walls box.List
	graph *routing.Graph // of a scene, or nil
}

// problemOf does not presolve, so that the numbers follow from the input alone. It has the distinct points in ascending order.
func problemOf(input spec.Input) (*routing.Problem, error) {
	if err := input.Check(); err != nil {
		return nil, err
	}
	shapes := slices.Clone(input.Shapes)
	for i, shape := range shapes {
		shapes[i].Boxes = input.OnLayers(shape.Boxes...)
	}
	points := slices.CompactFunc(slices.SortedFunc(slices.Values(input.Points), slices.Compare), slices.Equal)
	terminals := scene.NewTerminals(points, shapes)
	ground, err := scene.New(&input).Among(terminals)
	if blocked, isBlocked := errors.AsType[*scene.PointError](err); isBlocked {
		first := slices.IndexFunc(input.Points, func(p rsmt.Point) bool { return slices.Equal(p, points[blocked.Point]) })
		return nil, &rsmt.BlockedError{Point: first, Obstacle: blocked.Obstacle, OutOfBounds: blocked.Obstacle < 0}
	}
	r := run.New(context.Background(), 1, rsmt.DefaultMemoryLimit())
	return routing.NewProblem(&r, ground, terminals)
}

// Lines returns those of the grid. A scene that is not valid has those of its points and obstacles.
func Lines(input spec.Input, isScene bool) *hanan.Grid {
	if isScene {
		if p, err := problemOf(input); err == nil {
			return p.Lines()
		}
	}
	if len(input.Points) == 0 {
		return hanan.NewGrid([]rsmt.Point{make(rsmt.Point, input.Dim())})
	}
	corners := slices.Clone(input.Points)
	for _, b := range input.Obstacles {
		corners = append(corners, b.Lo, b.Hi)
	}
	return hanan.NewGrid(corners)
}

// New takes memory that grows with the grid only for a scene.
func New(input spec.Input, isScene bool) (*Grid, error) {
	const maxOrder = math.MaxInt / (2 * hanan.MaxDim)
	if isScene {
		return ofScene(input)
	}
	g := &Grid{Order: 1, input: input, lines: Lines(input, false), walls: box.Index(input.Obstacles)}
	for axis := range g.lines.Dim() {
		coords := g.lines.Axis(axis)
		if float64(coords[len(coords)-1])-float64(coords[0]) > float64(rsmt.MaxLength)/float64(g.weight(axis)) {
			return nil, rsmt.ErrTooWide
		}
		if g.Order > maxOrder/len(coords) {
			return nil, errors.New("the grid has too many vertices to number")
		}
		g.Order *= len(coords)
	}
	for _, p := range input.Points {
		g.Terminals = append(g.Terminals, g.vertex(p))
	}
	return g, nil
}

func ofScene(input spec.Input) (*Grid, error) {
	p, err := problemOf(input)
	if err != nil {
		return nil, err
	}
	graph, err := p.WholeGraph(rsmt.MaxLength, false)
	if err != nil {
		return nil, err
	}
	g := &Grid{Order: graph.Order, Penalty: graph.Penalty, input: input, graph: graph}
	for _, v := range graph.Terminals {
		g.Terminals = append(g.Terminals, int(v)+1)
	}
	return g, nil
}

func (g *Grid) weight(axis int) int64 {
	if g.input.Weights == nil {
		return 1
	}
	return g.input.Weights[axis]
}

// vertex returns the number of a point, and 0 if that is not on the grid.
func (g *Grid) vertex(p rsmt.Point) (v int) {
	for axis, x := range slices.Backward(p) {
		rank, found := slices.BinarySearch(g.lines.Axis(axis), x)
		if !found {
			return 0
		}
		v = v*len(g.lines.Axis(axis)) + rank
	}
	return v + 1
}

// AppendPoint appends the coordinates of a vertex, unless there is a scene.
func (g *Grid) AppendPoint(p rsmt.Point, v int) rsmt.Point {
	for axis, rest := 0, max(v-1, 0); axis < g.lines.Dim(); axis++ {
		coords := g.lines.Axis(axis)
		p, rest = append(p, coords[rest%len(coords)]), rest/len(coords)
	}
	return p
}

// Edges yields all, but for those inside an obstacle.
func (g *Grid) Edges(yield func(rsmt.Edge) bool) {
	if g.graph != nil {
		for i := range int32(len(g.graph.Edges)) {
			if !yield(g.sceneEdge(i)) {
				return
			}
		}
		return
	}
	var step rsmt.Box
	for v := 1; v <= g.Order; v++ {
		for axis := range g.lines.Dim() {
			if e, isOpen := g.edgeFrom(v, axis, &step); isOpen && !yield(e) {
				return
			}
		}
	}
}

// Size returns the number of edges.
func (g *Grid) Size() (size int) {
	if g.graph != nil || g.input.Obstacles != nil {
		for range g.Edges {
			size++
		}
		return size
	}
	for axis := range g.lines.Dim() {
		size += g.Order - g.Order/len(g.lines.Axis(axis))
	}
	return size
}

// edgeFrom returns the one that leaves a vertex upwards along an axis, and fills in its box.
func (g *Grid) edgeFrom(v, axis int, step *rsmt.Box) (e rsmt.Edge, isOpen bool) {
	stride, coords := 1, g.lines.Axis(axis)
	for before := range axis {
		stride *= len(g.lines.Axis(before))
	}
	rank := (v - 1) / stride % len(coords)
	if rank+1 == len(coords) {
		return e, false
	}
	if g.input.Obstacles != nil {
		step.Lo, step.Hi = g.AppendPoint(step.Lo[:0], v), g.AppendPoint(step.Hi[:0], v+stride)
		if g.walls.Any(*step, func(i int) bool { return box.Enters(*step, g.walls.All[i], len(step.Lo), 0) }) {
			return e, false
		}
	}
	return rsmt.Edge{U: v, V: v + stride, Cost: rsmt.Length((coords[rank+1] - coords[rank]) * g.weight(axis))}, true
}

func (g *Grid) sceneEdge(i int32) rsmt.Edge {
	e := g.graph.Edges[i]
	return rsmt.Edge{U: int(e.U) + 1, V: int(e.V) + 1, Cost: e.Cost}
}

// Within returns the edges that lie within the wires of a tree.
func (g *Grid) Within(wires []rsmt.Box, vertices []rsmt.Point) (edges []rsmt.Edge) {
	if g.graph != nil {
		for _, i := range g.graph.EdgesWithin(wires, vertices) {
			edges = append(edges, g.sceneEdge(i))
		}
		return edges
	}
	for _, w := range wires {
		axis, from := wire.Direction(w.Lo, w.Hi)%len(w.Lo), slices.Clone(w.Lo)
		first, end := box.Ranks(g.lines.Axis(axis), w.Lo[axis], w.Hi[axis])
		for rank := first; rank+1 < end; rank++ {
			from[axis] = g.lines.Axis(axis)[rank]
			v := g.vertex(from)
			if v == 0 {
				continue
			}
			e, isOpen := g.edgeFrom(v, axis, new(rsmt.Box))
			if isOpen {
				edges = append(edges, e)
			}
		}
	}
	return edges
}

// WiresOf returns those of the pairs of vertices that are edges, and the edges that they cover.
func (g *Grid) WiresOf(pairs [][2]int) (wires []rsmt.Box, edges []rsmt.Edge) {
	for _, e := range pairs {
		if g.graph == nil {
			wires = append(wires, wire.Between(g.AppendPoint(nil, e[0]), g.AppendPoint(nil, e[1])))
		} else if i, exists := g.graph.Find(e[0]-1, e[1]-1); exists {
			wires, edges = append(wires, g.graph.Wires([]int32{i})...), append(edges, g.sceneEdge(i))
		}
	}
	if g.graph == nil {
		edges = g.Within(wires, nil)
	}
	return wires, edges
}

// TreeOf returns the tree on the points that some wires make.
func (g *Grid) TreeOf(wires []rsmt.Box) (*rsmt.Tree, error) {
	p, err := problemOf(g.input)
	if err != nil {
		return nil, err
	}
	p.Offer(wires)
	found := p.Best()
	if found == nil {
		return nil, errors.New("its wires do not join the terminals")
	}
	t := &rsmt.Tree{Vertices: []rsmt.Point{}, Edges: [][2]int{}, Length: found.Cost}
	for v := range int32(found.Order()) {
		t.Vertices = append(t.Vertices, found.Point(v))
	}
	for _, e := range found.Edges {
		t.Edges = append(t.Edges, [2]int{int(e[0]), int(e[1])})
	}
	for _, point := range g.input.Points {
		v, _ := slices.BinarySearchFunc(p.Points, point, slices.Compare)
		t.Terminals = append(t.Terminals, v)
	}
	return t, nil
}
