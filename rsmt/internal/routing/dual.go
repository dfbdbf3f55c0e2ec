package routing

import (
	"errors"
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/internal/graph"
	"github.com/steiner/steiner/rsmt/internal/geom/box"
	"github.com/steiner/steiner/rsmt/internal/geom/voronoi"
	"github.com/steiner/steiner/rsmt/internal/geom/wire"
	"github.com/steiner/steiner/rsmt/internal/graphs"
	"github.com/steiner/steiner/rsmt/internal/points/localdual"
	"github.com/steiner/steiner/rsmt/internal/run"
	"github.com/steiner/steiner/rsmt/internal/scene"
)

// mostDualAxes keeps the elements around an edge, which triple with each axis, few.
const mostDualAxes = 5

func (p *Problem) suitsDual() bool {
	hasFreeVia := len(slices.Compact(slices.Clone(p.metric.climb))) < len(p.metric.climb)
	return p.Pieces >= 2 && !hasFreeVia && p.Scene.Dim() <= mostDualAxes
}

// BoundLocally is a turn of the local dual. It bounds the pieces alone, whose tree costs no more than one that also meets the choices.
// Once the gap is narrow, the graph solver gets what the reduced costs leave of the whole grid.
func (p *Problem) BoundLocally(work int64, solve, solveWindow graphs.Solver) error {
	if p.dual == nil {
		if !p.suitsDual() {
			return nil
		}
		terrain := p.terrain()
		terrain.Links = p.links()
		p.dual = localdual.NewInTerrain(p.Run, terrain)
	}
	turn := p.Run.Begin(run.LocalDual)
	err := p.dual.Continue(p.Run, work)
	turn.End()
	if !p.Run.Over() {
		p.followFlows(solveWindow)
	}
	if err == nil { // no better dual will follow
		work = run.Unlimited
	}
	if p.isNarrow(p.Run.Gap()) && !p.Run.Over() {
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
	p.recombine(p.support(), solve)
}

func (p *Problem) support() []hanan.Box {
	wires := p.dual.Support()
	for i, w := range wires {
		wires[i] = hanan.Box{Lo: p.metric.original(w.Lo), Hi: p.metric.original(w.Hi)}
	}
	return wires
}

func (p *Problem) terrain() *localdual.Terrain {
	t := &localdual.Terrain{Open: p.open, Plane: p.Scene.Plane(), VertexBytes: scene.CoarseBytes(p.Scene.Dim())}
	frame := p.metric.boxImage(p.frame)
	for axis := range frame.Lo {
		t.Lines = append(t.Lines, []int64{frame.Lo[axis], frame.Hi[axis]})
	}
	for _, height := range p.Scene.Heights() {
		t.Lines[t.Plane] = append(t.Lines[t.Plane], p.metric.place(t.Plane, height))
	}
	for _, b := range p.Scene.Features(p.frame) {
		t.Features = append(t.Features, p.metric.boxImage(b))
	}
	for _, boxes := range p.Boxes[:p.Pieces] {
		var images []hanan.Box
		for _, b := range boxes {
			if box.Touch(b, p.frame) {
				images = append(images, p.metric.boxImage(b))
			}
		}
		if images == nil { // it is out of bounds and has a prize; any place will do
			images = append(images, box.At(p.metric.image(boxes[0].Lo)))
		}
		t.Pieces = append(t.Pieces, images)
	}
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

// links returns a spanning tree of the pieces by their distances along the best tree, which go around the walls.
func (p *Problem) links() []core.Edge {
	edges, nodes := p.nodeEdges()
	var tree graph.Stored
	tree.Link(nodes, edges)
	return voronoi.Links(edges, voronoi.Homes(&tree, wire.FirstVertices(int(p.Pieces)), func(int) bool { return false }))
}
