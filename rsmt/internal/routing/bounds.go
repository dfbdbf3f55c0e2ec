package routing

import (
	"errors"
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/internal/queue"
	"github.com/steiner/steiner/internal/topology"
	"github.com/steiner/steiner/rsmt/internal/geom/wire"
	"github.com/steiner/steiner/rsmt/internal/graphs"
	"github.com/steiner/steiner/rsmt/internal/points/localdual"
	"github.com/steiner/steiner/rsmt/internal/run"
	"github.com/steiner/steiner/rsmt/internal/scene"
)

// An OpenSolver solves distinct points in open space.
type OpenSolver func(*run.Run, []hanan.Point) topology.Topology

// hasOnlyPoints reports whether the pieces are at least two points, and nothing else conducts. The methods here need that.
func (p *Problem) hasOnlyPoints() bool {
	return len(p.Points) > 1 && !slices.ContainsFunc(p.Scene.Shapes(), func(s hanan.Shape) bool { return !s.Any })
}

// images returns the points under the metric, without repeats.
func (p *Problem) images() (images []hanan.Point, originals []hanan.Point) {
	all := make([]hanan.Point, len(p.Points))
	for i, point := range p.Points {
		all[i] = p.metric.image(point)
	}
	for i, first := range wire.Firsts(len(all), func(i int32) hanan.Point { return all[i] }, nil) {
		if int(first) == i {
			images, originals = append(images, all[i]), append(originals, p.Points[i])
		}
	}
	return images, originals
}

// FollowOpenTree solves the points under the metric with so much work, which gives a bound, and leads that tree through the scene.
func (p *Problem) FollowOpenTree(work int64, open OpenSolver, solve graphs.Solver) error {
	if !p.hasOnlyPoints() {
		return nil
	}
	images, originals := p.images()
	if len(images) < 2 || p.metric.longestSide(p.frame) > core.MaxLength/core.Length(len(images)*p.Scene.Dim()) {
		return nil
	}
	part := p.Run.Part(work)
	part.PassBoundsTo(p.Run)
	var guide wire.Sketch
	guide.Embed(images, open(part, images))
	p.open = guide.Length()
	p.Run.Absorb(part)
	if p.best != nil && p.Run.Over() {
		return nil
	}
	defer p.Run.Begin(run.Leading).End()
	place := func(v int32) hanan.Box {
		if int(v) < len(originals) {
			return scene.At(originals[v])
		}
		return scene.At(p.metric.original(guide.Point(v)))
	}
	pairs := make([]pair, len(guide.Edges))
	for i, e := range guide.Edges {
		pairs[i] = pair{from: place(e[0]), to: place(e[1]), gap: guide.Point(e[0]).Distance(guide.Point(e[1]))}
	}
	ctx, cancel := p.owed()
	defer cancel()
	p.complete(ctx, p.joinAll(ctx, pairs, 0, optionalTries-1), solve)
	return nil
}

// mostDualAxes keeps the elements around an edge, which triple with each axis, few.
const mostDualAxes = 5

// BoundAmongWalls is a turn of the local dual. It bounds the points alone, whose tree costs no more than one that also meets the choices.
// Once the gap is narrow, the graph solver gets what the reduced costs leave of the whole grid.
func (p *Problem) BoundAmongWalls(work int64, solve, solveWindow graphs.Solver) error {
	if p.dual == nil {
		images, _ := p.images()
		hasFreeVia := len(slices.Compact(slices.Clone(p.metric.climb))) < len(p.metric.climb)
		if p.best == nil || !p.hasOnlyPoints() || hasFreeVia || p.Scene.Dim() > mostDualAxes {
			return nil
		}
		p.dual = localdual.NewAmongWalls(p.Run, images, p.terrain())
	}
	turn := p.Run.Begin(run.LocalDual)
	err := p.dual.Continue(p.Run, work)
	turn.End()
	p.followFlows(solveWindow)
	if err == nil { // no better dual will follow
		work = run.Unlimited
	}
	if isNarrow := p.Run.Gap() < narrowGap*p.Run.Best()/core.Length(len(p.Points)); isNarrow && !p.Run.Over() {
		p.solveReduced(work, solve)
	}
	if !errors.Is(err, core.ErrWork) {
		p.dual.Close()
	}
	return err
}

// followFlows looks for a cheaper tree where the dual's flows are.
func (p *Problem) followFlows(solve graphs.Solver) {
	defer p.Run.Begin(run.LocalSearch).End()
	wires := p.dual.Support()
	for i, w := range wires {
		wires[i] = hanan.Box{Lo: p.metric.original(w.Lo), Hi: p.metric.original(w.Hi)}
	}
	if wires != nil {
		p.recombine(wires, solve)
	}
}

func (p *Problem) terrain() *localdual.Terrain {
	image := func(b hanan.Box) hanan.Box { return hanan.Box{Lo: p.metric.image(b.Lo), Hi: p.metric.image(b.Hi)} }
	frame := image(p.frame)
	t := &localdual.Terrain{Links: p.links(), Open: p.open, VertexBytes: scene.CoarseBytes(p.Scene.Dim())}
	for axis := range frame.Lo {
		t.Lines = append(t.Lines, []int64{frame.Lo[axis], frame.Hi[axis]})
	}
	if last := p.Scene.Plane(); p.Scene.Heights() != nil {
		first, end := scene.Ranks(p.Scene.Heights(), p.frame.Lo[last], p.frame.Hi[last])
		for _, cost := range p.metric.climb[first:end] {
			t.Lines[last] = append(t.Lines[last], int64(cost))
		}
	}
	for _, b := range p.Scene.AppendFeatures(nil, p.frame) {
		t.Features = append(t.Features, image(b))
	}
	t.Plane = p.Scene.Plane()
	t.Price = func(images [][]int64) (func(ranks []int, axis int) core.Length, int64) {
		lines := make([][]int64, len(images))
		for axis, places := range images {
			for _, place := range places {
				lines[axis] = append(lines[axis], p.metric.coordinate(axis, place))
			}
		}
		coarse, work := p.Scene.Coarsen(lines)
		return coarse.Cost, work
	}
	return t
}

// links returns a spanning tree of the points by their distances along the best tree, which go around the walls.
func (p *Problem) links() (links []core.Edge) {
	type home struct {
		point    core.Vertex
		distance core.Length
	}
	t := p.best
	edges := make([]core.Edge, len(t.Edges))
	for i, e := range t.Edges {
		edges[i] = core.Edge{U: core.Vertex(e[0]), V: core.Vertex(e[1]), Cost: t.costs[i]}
	}
	g, homes := core.NewGraph(t.Order(), edges), slices.Repeat([]home{{point: -1}}, t.Order())
	var open queue.Heap[[2]core.Vertex]
	for point := range core.Vertex(len(p.Points)) {
		open.Push(0, [2]core.Vertex{point, point})
	}
	for !open.Empty() {
		if distance, next := open.Pop(); homes[next[0]].point < 0 {
			homes[next[0]] = home{next[1], core.Length(distance)}
			for _, arc := range g.Arcs(next[0], nil) {
				open.Push(distance+int64(arc.Cost), [2]core.Vertex{arc.To, next[1]})
			}
		}
	}
	for _, e := range edges {
		if a, b := homes[e.U], homes[e.V]; a.point != b.point {
			links = append(links, core.Edge{U: a.point, V: b.point, Cost: a.distance + e.Cost + b.distance})
		}
	}
	return links
}
