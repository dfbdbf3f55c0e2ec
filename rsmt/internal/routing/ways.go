package routing

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
	"sync/atomic"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/internal/par"
	"github.com/steiner/steiner/rsmt/internal/arborescence"
	"github.com/steiner/steiner/rsmt/internal/costdist"
	"github.com/steiner/steiner/rsmt/internal/run"
	"github.com/steiner/steiner/rsmt/internal/scene"
)

// This file finds the direct way to each terminal: the cheapest that a wire from the source may take.

// ErrNoWays is the error if a limit ends the search for the direct ways.
var ErrNoWays = errors.New("the cheapest ways from the source were not found within the limits on time and memory")

const (
	// A grid for some of the ways has up to batchGrid vertices, unless the shapes that conduct need about as many.
	batchGrid = 1 << 19
	// batchesAtOnce is no count of threads, so that a limit on work ends the search at the same place on any.
	batchesAtOnce = 16
	// So many of them are worked on together, at most.
	batchesInMemory = 4
	// measureWork is counted for each vertex and axis of it.
	measureWork = 150
)

// A survey is one search for the ways.
type survey struct {
	costs  []core.Length // by terminal
	isLazy bool
	owed   atomic.Int64 // the work that is left for when the run's time is up
}

// MeasureWays returns the cost of each, or costdist.Never. It may take so much work once the run's time is up.
func (d *Directed) MeasureWays(owed int64) ([]core.Length, error) {
	g := d.ground
	defer d.Run.Begin(run.DirectWays).End()
	costs := slices.Repeat([]core.Length{costdist.Never}, int(g.Count))
	costs[d.Source] = 0
	left := d.measureFreeWays(costs)
	size, isLazy := d.planBatches(left)
	s := &survey{costs: costs, isLazy: isLazy}
	s.owed.Store(owed)
	for wave := range slices.Chunk(left, size*batchesAtOnce) {
		if err := d.measureAll(slices.Collect(slices.Chunk(wave, size)), s); err != nil {
			return nil, err
		}
	}
	return costs, nil
}

// measureAll gives each batch a run, and pricers, of its own.
func (d *Directed) measureAll(batches [][]int32, s *survey) error {
	parts, errs := make([]Directed, len(batches)), make([]error, len(batches))
	threads := min(d.Run.Threads, len(batches), batchesInMemory)
	for i := range parts {
		parts[i] = Directed{Run: d.Run.Nested(threads, run.Unlimited), Terms: d.Terms, ground: new(*d.ground), contacts: d.contacts}
		parts[i].ground.pricers = make([]*scene.Pricer, 1)
	}
	par.For(threads, len(batches), func(_, i int) { errs[i] = parts[i].measureBatch(batches[i], s) })
	for _, part := range parts {
		d.Run.Absorb(part.Run)
		d.ways = append(d.ways, part.ways...)
	}
	return cmp.Or(errs...)
}

// isOpen reports whether the scene is the metric, with only points in it.
func (d *Directed) isOpen() bool {
	g := d.ground
	return g.ArePoints() && g.Scene.IsPlain() && len(g.Scene.Walls()) == 0
}

// measureFreeWays finds those to points that cost no more than under the metric, and returns the other terminals.
func (d *Directed) measureFreeWays(costs []core.Length) (left []int32) {
	g, source := d.ground, d.ground.Boxes[d.Source][0]
	isMetricBound := d.isLonePoint(d.Source) && d.conductors() == nil
	var points []int32
	for terminal := range g.Count {
		own := g.Boxes[terminal][0]
		switch {
		case terminal == d.Source || d.isBlocked(terminal):
		case !isMetricBound || !d.isLonePoint(terminal):
			left = append(left, terminal)
		case d.IsDownhill && heightOf(own.Lo) < heightOf(source.Lo):
		case d.isOpen():
			costs[terminal] = g.metric.gap(own, source)
		default:
			points = append(points, terminal)
		}
	}
	ways, isLarge := make([][]hanan.Box, len(points)), points != nil && g.HasMoreVertices(batchGrid)
	for first := 0; first < len(points) && !errors.Is(d.Run.Err(), core.ErrWork); first += batchesAtOnce {
		g.inParallel(min(batchesAtOnce, len(points)-first), func(pricer *scene.Pricer, i int) {
			ways[first+i] = d.freeWay(pricer, g.Boxes[points[first+i]][0], source, isLarge)
		})
	}
	for i, terminal := range points {
		if ways[i] == nil {
			left = append(left, terminal)
		} else {
			costs[terminal], d.ways = g.metric.gap(g.Boxes[terminal][0], source), append(d.ways, ways[i]...)
		}
	}
	return left
}

// freeWay returns one between two points that costs no more than under the metric, or nil. It may look on a grid nearby.
func (d *Directed) freeWay(pricer *scene.Pricer, own, source hanan.Box, triesGrid bool) []hanan.Box {
	g := d.ground
	way := g.direct(pricer, source.Lo, own.Lo)
	if way == nil && triesGrid {
		way = g.joinOnGrid(pricer, pair{from: own, to: source}, d.IsDownhill)
	}
	if g.costOf(pricer, way) != g.metric.gap(own, source) {
		return nil
	}
	return way
}

// conductors returns the boxes through which a way costs nothing.
func (d *Directed) conductors() (boxes []hanan.Box) {
	for piece, own := range d.ground.Boxes[:d.ground.Pieces] {
		if !d.isLonePoint(int32(piece)) {
			boxes = append(boxes, own...)
		}
	}
	return boxes
}

// guidesFor returns the boxes whose lines hold a cheapest way to each of some terminals, among some features.
func (d *Directed) guidesFor(batch []int32, features []hanan.Box) []hanan.Box {
	guides := slices.Concat([]hanan.Box{d.ground.frame}, d.ground.Boxes[d.Source], d.conductors(), features)
	for _, terminal := range batch {
		guides = append(guides, d.ground.Boxes[terminal]...)
	}
	return guides
}

// planBatches returns how many terminals share a grid. If the features have too many lines, they are added lazily.
func (d *Directed) planBatches(terminals []int32) (size int, isLazy bool) {
	if len(terminals) == 0 {
		return 1, false
	}
	g, features := d.ground, d.ground.Scene.Features(d.ground.frame)
	vertices := func(count int, features []hanan.Box) float64 {
		return VertexCount(g.linesWithin(g.frame, d.guidesFor(terminals[:min(count, len(terminals))], features), nil, math.Inf(1)))
	}
	bare := vertices(1, nil)
	fitting := float64(d.Run.Room() / batchesInMemory / pathsBytes(1, g.Scene.Dim()))
	most := max(min(batchGrid, fitting), owedGrid, 2*bare)
	if vertices(1, features) > most {
		isLazy, features, most = true, nil, 2*bare
	}
	for size = 1; size < len(terminals) && vertices(2*size, features) <= most; {
		size *= 2
	}
	return size, isLazy
}

// measureBatch may start without the walls and dear regions, and add those that its ways run into. Ways that cost the same with them all are cheapest.
func (d *Directed) measureBatch(batch []int32, s *survey) error {
	g, isLazy := d.ground, s.isLazy
	for known := new(scene.Selection); ; {
		in := g.Scene
		if isLazy {
			in = g.Scene.Relaxed(*known)
		}
		pricer := in.Pricer()
		wires, err := d.measureIn(in, pricer, batch, s)
		if err != nil {
			return err
		}
		isAsCheap := func(w hanan.Box) bool { return pricer.Cost(w) == g.pricer(0).Cost(w) }
		dearer := slices.DeleteFunc(slices.Clone(wires), func(w hanan.Box) bool { return !isLazy || isAsCheap(w) })
		if len(dearer) == 0 {
			d.ways = append(d.ways, wires...)
			return nil
		}
		isLazy = g.Scene.Select(known, dearer)
	}
}

// measureIn notes the costs in a scene that may be relaxed, and returns the wires.
func (d *Directed) measureIn(in *scene.Scene, pricer *scene.Pricer, batch []int32, s *survey) ([]hanan.Box, error) {
	g, guides := d.ground, d.guidesFor(batch, in.Features(d.ground.frame))
	lines, ctx := g.linesWithin(g.frame, guides, nil, math.Inf(1)), d.Run.Context
	order, edges := lines.Order(), lines.Order()*lines.Dim()
	d.Run.Spend(measureWork * int64(edges))
	isTooLate := ctx.Err() != nil && s.owed.Add(-measureWork*int64(edges)) < 0
	fits := order > 0 && (order <= owedGrid || d.Run.Fits(pathsBytes(order, edges)))
	if isTooLate || !fits || errors.Is(d.Run.Err(), core.ErrWork) {
		return nil, ErrNoWays
	}
	if order <= batchGrid {
		ctx = context.WithoutCancel(ctx)
	}
	m := meshOn(ctx, pricer, lines, g.Terminals, g.escapeLines(lines, guides))
	if ctx.Err() != nil {
		return nil, ErrNoWays
	}
	graph := d.digraph(m, d.Source)
	for _, a := range graph.Arcs {
		if d.Source >= g.Pieces && int32(a.V) == d.Source { // a way starts anywhere in a choice
			graph.Arcs, graph.origins = append(graph.Arcs, core.Edge{U: a.V, V: a.U}), append(graph.origins, none)
		}
	}
	instance := costdist.Instance{Terms: costdist.Terms{Source: core.Vertex(d.Source)}, Order: len(graph.Prizes), Arcs: graph.Arcs}
	ways, lastArcs := instance.Ways()
	var found arborescence.Tree
	for _, terminal := range batch {
		s.costs[terminal] = ways[terminal]
		for v := core.Vertex(terminal); lastArcs[v] != none; {
			a := lastArcs[v]
			found.Arcs, lastArcs[v], v = append(found.Arcs, a), none, graph.Arcs[a].U
		}
	}
	return graph.wires(&found), nil
}

// straightWays returns the direct ways of open space, which share their first wires and do not cross.
func (d *Directed) straightWays() (wires []hanan.Box) {
	source := d.ground.Boxes[d.Source][0].Lo
	for _, p := range d.ground.Points {
		if d.ground.pricer(0).IsFree(p) {
			wires = appendWalk(wires, source, p)
		}
	}
	return wires
}

// Unreached returns the error for a terminal that has no way, given those of all.
func (d *Directed) Unreached(terminal int32, ways []core.Length) error {
	isReached := func(way core.Length) bool { return way < costdist.Never }
	isAlone := len(ways) > 2 && !slices.ContainsFunc(ways[:d.Source], isReached) && !slices.ContainsFunc(ways[d.Source+1:], isReached)
	switch {
	case d.IsDownhill:
		return d.uphillError(terminal, true)
	case isAlone:
		return d.ground.cutOffError(d.Source, true)
	}
	return d.ground.cutOffError(terminal, true)
}
