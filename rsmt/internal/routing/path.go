package routing

import (
	"context"
	"slices"
	"time"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/internal/graph"
	"github.com/steiner/steiner/internal/par"
	"github.com/steiner/steiner/internal/queue"
	"github.com/steiner/steiner/rsmt/internal/geom/wire"
	"github.com/steiner/steiner/rsmt/internal/run"
	"github.com/steiner/steiner/rsmt/internal/scene"
)

// A way is the straight wires from one place to another.
type way struct {
	wires []hanan.Box
	cost  core.Length
}

// pathWork is counted for each arc that a search for a way tries.
const pathWork = 25

// wayBytes are held for each vertex and axis of such a search.
const wayBytes = 100

// findWay returns, of the cheapest ways on a grid between two boxes, one with the fewest bends.
func findWay(ctx context.Context, pricer *scene.Pricer, lines *hanan.Grid, from, to hanan.Box) (found way, exists bool) {
	n := meshOn(ctx, pricer, lines, new(terminals))
	var links graph.Stored
	links.Link(n.order, n.edges)
	// A state is a vertex, and the axis along which it was reached.
	type label struct {
		cost          core.Length
		wires, before int32
	}
	dim, strides := lines.Dim(), []core.Vertex{1}
	for axis := range dim - 1 {
		strides = append(strides, strides[axis]*core.Vertex(len(lines.Axis(axis))))
	}
	labels, isEnd := slices.Repeat([]label{{cost: core.MaxLength + 1}}, n.order*dim), make([]bool, n.order)
	better := func(a, b label) bool { return a.cost < b.cost || a.cost == b.cost && a.wires < b.wires }
	var open queue.Heap[int32]
	eachVertexIn(lines, to, func(v core.Vertex) { isEnd[v] = true })
	eachVertexIn(lines, from, func(v core.Vertex) {
		labels[int(v)*dim] = label{before: none}
		open.Push(0, int32(int(v)*dim))
	})
	end := none
	for steps := 0; !open.Empty() && (end == none || core.Length(open.Least()) <= labels[end].cost); steps++ {
		cost, state := open.Pop()
		at, v := labels[state], core.Vertex(int(state)/dim)
		switch {
		case steps%pollEvery == 0 && ctx.Err() != nil:
			return way{}, false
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
		return way{}, false
	}
	point := func(state int32) hanan.Point { return lines.Point(core.Vertex(int(state) / dim)) }
	found.cost = labels[end].cost
	for state := end; labels[state].before != none; state = labels[state].before {
		if before := labels[state].before; labels[before].wires < labels[state].wires {
			found.wires, end = append(found.wires, wire.Between(point(before), point(end))), before
		}
	}
	if found.wires == nil {
		found.wires = []hanan.Box{scene.At(point(end))}
	}
	return found, true
}

// inParallel runs tasks that count their work on a pricer.
func (p *Problem) inParallel(count int, task func(pricer *scene.Pricer, i int)) {
	par.For(p.Run.Threads, count, func(worker, i int) { task(p.pricer(worker), i) })
	for _, pricer := range p.pricers {
		if pricer != nil {
			p.spend(pricer)
		}
	}
}

// mostVertices returns how many the grid of a search for a way may have, on each thread. Some always fit.
func (p *Problem) mostVertices() float64 {
	const alwaysFit, most = 1 << 14, 1 << 22
	return float64(min(max(p.Run.Room()/int64(p.Run.Threads*p.Scene.Dim())/wayBytes, alwaysFit), most))
}

// A strand is the edges between two vertices of a tree at which it does more than bend.
type strand struct {
	way
	from, to hanan.Point
	ends     [2]int32
}

func (t *Tree) strands() (strands []strand) {
	var links graph.Stored
	edges := make([]core.Edge, len(t.Edges))
	for i, e := range t.Edges {
		edges[i] = core.Edge{U: core.Vertex(e[0]), V: core.Vertex(e[1]), Cost: t.costs[i]}
	}
	links.Link(t.Order(), edges)
	isEnd := make([]bool, t.Order())
	for v := range isEnd {
		isEnd[v] = links.Degree(core.Vertex(v)) != 2 || t.piece[v] != none
	}
	for _, m := range t.meets {
		isEnd[m.vertex] = true
	}
	for start := range core.Vertex(t.Order()) {
		for i := 0; isEnd[start] && i < links.Degree(start); i++ {
			s, at := strand{from: t.Point(int32(start))}, start
			for arc := links.Of(start)[i]; ; {
				s.wires, s.cost = append(s.wires, wire.Between(t.Point(int32(at)), t.Point(int32(arc.To)))), s.cost+arc.Cost
				before := at
				at = arc.To
				if isEnd[at] {
					break
				}
				arc = links.Of(at)[0]
				if arc.To == before {
					arc = links.Of(at)[1]
				}
			}
			s.to, s.ends = t.Point(int32(at)), [2]int32{int32(start), int32(at)}
			if start < at {
				strands = append(strands, s)
			}
		}
	}
	return strands
}

// straighteningTime is allowed for straightening once the run is over.
const straighteningTime = 100 * time.Millisecond

// Straighten gives each strand of the best tree the fewest bends that its cost allows, or a lower cost.
// In a cheapest tree that is safe: a way that touched another wire would close a cycle.
func (p *Problem) Straighten() {
	const mostRounds = 4
	defer p.Run.Begin(run.Straightening).End()
	ctx, cancel := outlasting(p.Run.Context, straighteningTime)
	defer cancel()
	most := p.mostVertices()
	for round, changed := 0, true; changed && round < mostRounds; round++ {
		strands := p.best.strands()
		better := make([]bool, len(strands))
		p.inParallel(len(strands), func(pricer *scene.Pricer, i int) { better[i] = p.straighten(ctx, pricer, &strands[i], most) })
		if !slices.Contains(better, true) {
			return
		}
		wires := p.best.wires()[len(p.best.Edges):]
		for _, s := range strands {
			wires = append(wires, s.wires...)
		}
		before := p.best.Cost
		p.Offer(wires)
		changed = p.best.Cost < before
	}
}

func (p *Problem) straighten(ctx context.Context, pricer *scene.Pricer, s *strand, most float64) (changed bool) {
	fewest := 0
	for axis, x := range s.from {
		if x != s.to[axis] {
			fewest++
		}
	}
	if len(s.wires) <= fewest || ctx.Err() != nil {
		return false
	}
	// A way that leaves the box of its ends pays twice for going out.
	ends := []hanan.Box{scene.At(s.from), scene.At(s.to)}
	frame := scene.Clone(ends[0])
	scene.Include(frame, ends[1])
	frame = p.metric.around(frame, (s.cost-p.metric.gap(ends[0], ends[1]))/2)
	lines := p.linesWithin(frame, s.wires, append(p.Scene.AppendFeatures(nil, frame), frame), min(most, mostStraightened))
	if VertexCount(lines) > most {
		return false
	}
	found, exists := findWay(ctx, pricer, lines, ends[0], ends[1])
	changed = exists && (found.cost < s.cost || found.cost == s.cost && len(found.wires) < len(s.wires))
	if changed {
		s.way = found
	}
	return changed
}

// mostStraightened is the number of vertices from which a strand's grid leaves out the boxes that matter least.
const mostStraightened = 1 << 18
