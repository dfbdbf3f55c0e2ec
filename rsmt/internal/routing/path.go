package routing

import (
	"context"
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/internal/graph"
	"github.com/steiner/steiner/internal/queue"
	"github.com/steiner/steiner/rsmt/internal/geom/box"
	"github.com/steiner/steiner/rsmt/internal/geom/wire"
	"github.com/steiner/steiner/rsmt/internal/scene"
)

// A way is the straight wires from one place to another.
type way struct {
	wires []hanan.Box
	cost  core.Length
}

const (
	// pathWork is counted for each arc that a search for a way tries, and pathBytes are held for each vertex and axis.
	pathWork, pathBytes = 25, 100
	// alwaysFit is the vertices of a grid that such a search may have, however small the memory limit.
	alwaysFit = 1 << 14
)

// cheapestWay returns one from some boxes to others within a frame, or none. Its grid has their lines
// and those of the needed boxes, and beyond those, the lines of the scene up to so many vertices. A downhill way never climbs.
func (p *Problem) cheapestWay(ctx context.Context, pricer *scene.Pricer, frame hanan.Box, needed, from, to []hanan.Box, vertices float64, isDownhill bool) way {
	if ctx.Err() != nil {
		return way{}
	}
	fitting := float64(max(p.Run.Room()/int64(p.Run.Threads*p.Scene.Dim())/pathBytes, alwaysFit))
	lines := p.linesWithin(frame, slices.Concat(needed, from, to), append(p.Scene.Features(frame), frame), min(vertices, fitting))
	if VertexCount(lines) > min(4*vertices, fitting) {
		return way{}
	}
	return findWay(ctx, pricer, lines, from, to, isDownhill)
}

// findWay returns, of the cheapest ways on a grid from some boxes to others, one with the fewest bends.
func findWay(ctx context.Context, pricer *scene.Pricer, lines *hanan.Grid, from, to []hanan.Box, isDownhill bool) (found way) {
	m := meshOn(ctx, pricer, lines, new(scene.Terminals), nil)
	var links graph.Stored
	links.Link(m.order, m.edges)
	// A state is a vertex, and the axis along which it was reached.
	type label struct {
		cost          core.Length
		wires, before int32
	}
	dim, strides := lines.Dim(), []core.Vertex{1}
	for axis := range dim - 1 {
		strides = append(strides, strides[axis]*core.Vertex(len(lines.Axis(axis))))
	}
	labels, isEnd := slices.Repeat([]label{{cost: core.MaxLength + 1}}, m.order*dim), make([]bool, m.order)
	better := func(a, b label) bool { return a.cost < b.cost || a.cost == b.cost && a.wires < b.wires }
	var open queue.Heap[int32]
	for _, b := range to {
		box.EachVertex(lines, b, func(v core.Vertex) { isEnd[v] = true })
	}
	for _, b := range from {
		box.EachVertex(lines, b, func(v core.Vertex) {
			labels[int(v)*dim] = label{before: none}
			open.Push(0, int32(int(v)*dim))
		})
	}
	end := none
	for steps := 0; !open.Empty() && (end == none || core.Length(open.Least()) <= labels[end].cost); steps++ {
		cost, state := open.Pop()
		at, v := labels[state], core.Vertex(int(state)/dim)
		switch {
		case steps%pollEvery == 0 && ctx.Err() != nil:
			return way{}
		case core.Length(cost) != at.cost:
			continue
		case isEnd[v] && (end == none || better(at, labels[end])):
			end = state
		}
		for _, arc := range links.Of(v) {
			pricer.Work += pathWork
			axis := dim - 1
			for strides[axis] != max(arc.To-v, v-arc.To) || len(lines.Axis(axis)) == 1 {
				axis--
			}
			if isDownhill && axis == dim-1 && arc.To > v {
				continue
			}
			next, reached := label{at.cost + arc.Cost, at.wires, state}, int(arc.To)*dim+axis
			if at.wires == 0 || axis != int(state)%dim {
				next.wires++
			}
			if better(next, labels[reached]) {
				labels[reached] = next
				open.Push(int64(next.cost), int32(reached))
			}
		}
	}
	if end == none {
		return way{}
	}
	point := func(state int32) hanan.Point { return lines.Point(core.Vertex(int(state) / dim)) }
	found.cost = labels[end].cost
	for state := end; labels[state].before != none; state = labels[state].before {
		if before := labels[state].before; labels[before].wires < labels[state].wires {
			found.wires = append(found.wires, wire.Between(point(before), point(end)))
			end = before
		}
	}
	return found
}
