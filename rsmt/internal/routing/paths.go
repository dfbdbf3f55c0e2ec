package routing

import (
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/rsmt/internal/arborescence"
	"github.com/steiner/steiner/rsmt/internal/costdist"
	"github.com/steiner/steiner/rsmt/internal/geom/box"
	"github.com/steiner/steiner/rsmt/internal/run"
)

// This file is for a directed problem whose paths have prices or limits. Its meshes go to the cost-distance solver.

type paths struct {
	costdist.Terms
	solve    costdist.Solver // for a part of the problem
	isJoined []bool          // by sink, in the best tree
	relaxed  core.Length     // the cost of the last tree without the terms of its paths
}

func pathsBytes(order, edges int) int64 {
	return costdist.Bytes(order, 2*edges) + meshBytes*int64(edges)
}

// WeighPaths follows [Directed.MeasureWays]. The terms' vertices are terminals, and a sink that must be joined can keep its limit.
func (d *Directed) WeighPaths(terms costdist.Terms, solve costdist.Solver) {
	d.paths = &paths{Terms: terms, solve: solve}
}

// JoinsSink reports whether the best tree joins one of those.
func (d *Directed) JoinsSink(sink int) bool { return d.paths.isJoined[sink] }

func (d *Directed) instanceOf(g *digraph) costdist.Instance {
	return costdist.Instance{Terms: d.paths.Terms, Order: len(g.Prizes), Arcs: g.Arcs}
}

// offerPaths keeps the tree of the shortest paths within some wires, if it is as good as the best.
func (d *Directed) offerPaths(wires []hanan.Box) {
	g := d.digraph(d.ground.overlay(wires), d.Source)
	r := d.Run.Nested(1, run.Unlimited)
	defer d.Run.Absorb(r)
	p := costdist.Open(r, d.instanceOf(g))
	if p == nil {
		return
	}
	defer p.Close()
	p.Offer(func(int32) bool { return true })
	found := p.Tree()
	if found == nil || found.Cost > d.cost {
		return
	}
	d.ground.best, d.isJoined = g.treeOf(found.Arcs), g.joined(g.held(&arborescence.Tree{Root: core.Vertex(d.Source), Arcs: found.Arcs}))
	d.paths.isJoined, d.cost = found.IsJoined, found.Cost
	d.Run.Found(found.Cost)
}

// TakeDirectWays finds a first tree, which keeps every limit.
func (d *Directed) TakeDirectWays() error {
	if d.Best() != nil {
		return nil
	}
	defer d.Run.Begin(run.FirstTree).End()
	if d.isOpen() {
		d.ways = d.straightWays()
	}
	d.offerPaths(d.ways)
	d.Run.Proved(d.paths.Farthest())
	return d.ground.unlessTree(ErrTooLong)
}

// guided returns the solver for a mesh that holds the best tree, from which it starts.
func (d *Directed) guided(g *digraph, solve costdist.Solver, isWhole bool) arborescence.Solver {
	return func(r *run.Run, _ arborescence.Instance) (*arborescence.Tree, error) {
		in, best := d.instanceOf(g), box.Index(d.Best().wires())
		in.IsContinuous = isWhole
		in.IsGuide = make([]bool, len(g.Arcs))
		for a, origin := range g.origins {
			in.IsGuide[a] = origin == none || int(origin) >= len(g.mesh.edges)
			if !in.IsGuide[a] {
				own := g.mesh.wire(g.mesh.edges[origin])
				in.IsGuide[a] = best.Any(own, func(w int) bool { return box.Holds(best.All[w], own) })
			}
		}
		r.Spend(siteWork * int64(len(g.Arcs)))
		found, stopped := solve(r, in)
		if found == nil {
			return nil, stopped
		}
		return &arborescence.Tree{Root: core.Vertex(d.Source), Arcs: found.Arcs}, stopped
	}
}

// SolvePathsOnGrid works on the Hanan grid. For a fixed topology, the cost is linear in the place of a wire
// between two of its lines. So the grid holds a cheapest tree, unless a limit stops a wire short of a line.
func (d *Directed) SolvePathsOnGrid(solve costdist.Solver, work int64) error {
	m, err := d.ground.wholeMesh(true, pathsBytes)
	if err != nil {
		return err
	}
	g := d.digraph(m, d.Source)
	return d.prove(g, d.guided(g, solve, true), work)
}

// A SpaceSolver returns the edges of a tree on points in open space, if it finds one, and why that is not proven cheapest.
type SpaceSolver func(r *run.Run, points []hanan.Point, rates []core.Length, terms costdist.Terms) ([]costdist.Edge, error)

// IsInSpace reports whether [Directed.SolveInSpace] is all that the problem needs.
func (d *Directed) IsInSpace() bool { return d.isOpen() && !d.IsDownhill && d.joinsAllPoints() }

func (d *Directed) joinsAllPoints() bool {
	return d.ground.ArePoints() && !slices.ContainsFunc(d.paths.Sinks, func(s costdist.Sink) bool { return s.Prize < costdist.Never })
}

// SolveInSpace solves the problem under the metric, with so much work, and leads that tree through the scene. No path is dearer
// under the metric. So its bound holds, less the price of what the scene adds to the direct ways.
func (d *Directed) SolveInSpace(solve SpaceSolver, work int64) error {
	if !d.joinsAllPoints() {
		return nil
	}
	g, terms := d.ground, d.paths.Terms
	images := make([]hanan.Point, g.Count)
	for terminal, p := range g.Points {
		images[terminal] = g.metric.image(p)
	}
	terms.Sinks = slices.Clone(terms.Sinks)
	for i, s := range terms.Sinks {
		terms.Sinks[i].Direct = images[s.Vertex].Distance(images[d.Source])
	}
	part := d.Run.Part(work)
	part.PassBoundsTo(d.Run, 1, terms.Detours(func(sink int) core.Length { return d.paths.Sinks[sink].Direct }))
	if d.IsInSpace() {
		part.Observe = d.observe
	}
	rates := append(slices.Clip(g.metric.rates), 1)[:g.Scene.Dim()] // layers have the costs of their vias
	edges, stopped := solve(part, images, rates, terms)
	d.Run.Absorb(part)
	if edges == nil {
		return stopped
	}
	defer d.Run.Begin(run.Layout).End()
	var wires []hanan.Box
	if d.IsInSpace() {
		for _, e := range edges {
			wires = appendWalk(wires, g.metric.original(e.From), g.metric.original(e.To))
		}
		d.offerPaths(wires)
		return stopped
	}
	d.follow(d.leadAll(edges))
	return stopped
}

// leadAll returns ways along some edges under the metric. An end that is blocked stands where its parent does.
func (d *Directed) leadAll(edges []costdist.Edge) []hanan.Box {
	g, pairs := d.ground, make([]pair, len(edges))
	for i, e := range edges {
		pairs[i] = pair{from: g.Boxes[d.Source][0], to: box.At(g.metric.original(e.To))}
		if e.Above >= 0 {
			pairs[i].from = pairs[e.Above].to
		}
		if !g.pricer(0).IsFree(pairs[i].to.Lo) {
			pairs[i].to = pairs[i].from
		}
	}
	return g.joinAll(pairs, true)
}

// follow offers some wires, and the cheapest tree that it finds within those and the best tree.
func (d *Directed) follow(wires []hanan.Box) {
	d.offerPaths(wires)
	d.recombine(wires, d.Source, recombineWork)
}

// RelaxPaths solves the problem without the prices and limits of its paths, with so much work. That gives a bound, and a tree to follow.
func (d *Directed) RelaxPaths(plain run.Method[*Problem], directed run.Method[*Directed], work int64) error {
	part := d.Run.Part(work)
	part.PassBoundsTo(d.Run, 1, 0)
	var best *Tree
	var stopped error
	if d.IsDownhill || slices.ContainsFunc(d.Prizes, func(prize core.Length) bool { return prize < arborescence.Required }) {
		relaxed, _ := NewDirected(part, d.ground.Scene, d.ground.Terminals, d.Terms, d.solve) // as d was
		stopped, best = directed(relaxed), relaxed.Best()
		d.Run.Absorb(part)
	} else {
		var relaxed *Problem
		relaxed, stopped = d.solvePlain(part, func(int32) bool { return true }, plain)
		best = relaxed.best
	}
	if best != nil {
		d.paths.relaxed = part.Best()
		d.follow(best.wires())
	}
	return stopped
}

// PathSurplus returns how much dearer the best tree is than a good one without the terms of its paths.
func (d *Directed) PathSurplus() core.Length { return d.cost - d.paths.relaxed }
