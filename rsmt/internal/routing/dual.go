package routing

import (
	"errors"
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/internal/queue"
	"github.com/steiner/steiner/rsmt/internal/geom/box"
	"github.com/steiner/steiner/rsmt/internal/graphs"
	"github.com/steiner/steiner/rsmt/internal/points/localdual"
	"github.com/steiner/steiner/rsmt/internal/run"
	"github.com/steiner/steiner/rsmt/internal/scene"
)

// mostDualAxes keeps the elements around an edge, which triple with each axis, few.
const mostDualAxes = 5

// BoundLocally is a turn of the local dual. It bounds the pieces alone, whose tree costs no more than one that also meets the choices.
// Once the gap is narrow, the graph solver gets what the reduced costs leave of the whole grid.
func (p *Problem) BoundLocally(work int64, solve, solveWindow graphs.Solver) error {
	if p.dual == nil {
		hasFreeVia := len(slices.Compact(slices.Clone(p.metric.climb))) < len(p.metric.climb)
		if p.Pieces < 2 || hasFreeVia || p.Scene.Dim() > mostDualAxes {
			return nil
		}
		p.dual = localdual.NewInTerrain(p.Run, p.terrain())
	}
	turn := p.Run.Begin(run.LocalDual)
	err := p.dual.Continue(p.Run, work)
	turn.End()
	p.followFlows(solveWindow)
	if err == nil { // no better dual will follow
		work = run.Unlimited
	}
	if isNarrow := p.Run.Gap() < narrowGap*p.Run.Best()/core.Length(p.Pieces); isNarrow && !p.Run.Over() {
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
	p.recombine(wires, solve)
}

func (p *Problem) terrain() *localdual.Terrain {
	t := &localdual.Terrain{Links: p.links(), Open: p.open, Plane: p.Scene.Plane(), VertexBytes: scene.CoarseBytes(p.Scene.Dim())}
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
func (p *Problem) links() (links []core.Edge) {
	type home struct {
		piece    core.Vertex
		distance core.Length
	}
	edges, nodes := p.nodeEdges()
	g, homes := core.NewGraph(nodes, edges), slices.Repeat([]home{{piece: -1}}, nodes)
	var open queue.Heap[[2]core.Vertex]
	for piece := range core.Vertex(p.Pieces) {
		open.Push(0, [2]core.Vertex{piece, piece})
	}
	for !open.Empty() {
		distance, next := open.Pop()
		if homes[next[0]].piece < 0 {
			homes[next[0]] = home{next[1], core.Length(distance)}
			for _, arc := range g.Arcs(next[0], nil) {
				open.Push(distance+int64(arc.Cost), [2]core.Vertex{arc.To, next[1]})
			}
		}
	}
	for _, e := range edges {
		if a, b := homes[e.U], homes[e.V]; a.piece != b.piece {
			links = append(links, core.Edge{U: a.piece, V: b.piece, Cost: a.distance + e.Cost + b.distance})
		}
	}
	return links
}
