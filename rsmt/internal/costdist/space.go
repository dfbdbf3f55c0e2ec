package costdist

import (
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/rsmt/internal/costdist/regraft"
	"github.com/steiner/steiner/rsmt/internal/geom/wire"
	"github.com/steiner/steiner/rsmt/internal/graphs"
	"github.com/steiner/steiner/rsmt/internal/run"
)

// Space is the problem on points in open space, all of which must be joined. Its Hanan grid is a [Problem] with the same ledger.
type Space struct {
	*ledger
	points []hanan.Point
	source int32

	shape    regraft.Problem
	best     *regraft.Tree
	bestCost core.Length
	walks    walks

	levels levels
	whole  *Problem // or nil
}

// OpenSpace takes the points that the terms' vertices stand for, with each coordinate multiplied by the rate of its axis.
// It returns nil if they have no sink to join, or are too far apart for its methods.
func OpenSpace(r *run.Run, points []hanan.Point, rates []core.Length, terms Terms) *Space {
	origin := points[terms.Source]
	var spacing, pitch, farthest core.Length // the first in units of the coordinates
	for axis, from := range origin {
		for i := 0; i < len(points) && spacing != 1; i++ {
			spacing = graphs.GCD(core.Length(max(points[i][axis]-from, from-points[i][axis]))/rates[axis], spacing)
		}
	}
	var pitches [hanan.MaxDim]int64
	for axis, rate := range rates {
		own := times(max(spacing, 1), int64(rate))
		pitches[axis], pitch = int64(own), graphs.GCD(own, pitch)
	}
	for _, p := range points {
		farthest = max(farthest, p.Distance(origin))
	}
	l := newLedger(r, terms, pitch, func(v core.Vertex) core.Length { return points[v].Distance(origin) })
	if l == nil || len(l.given) == 0 || times(farthest/2, int64(len(points))) == Never {
		return nil
	}
	s := &Space{ledger: l, points: points, source: int32(terms.Source), bestCost: Never}
	s.shape = regraft.Problem{Source: origin, Sinks: make([]regraft.Sink, len(l.given)), Wire: l.wire, Pitch: pitches}
	for i, own := range l.given {
		s.shape.Sinks[i] = regraft.Sink{Point: points[own.vertex], Price: own.price, Limit: regraft.NoLimit}
		if own.room < Never {
			s.shape.Sinks[i].Limit = points[own.vertex].Distance(origin) + own.room*l.step
		}
	}
	return s
}

// Close gives the run its memory back.
func (s *Space) Close() {
	s.levels.close()
	if s.whole != nil {
		s.whole.Close()
	}
}

// costOf returns that of a tree, or Never if it breaks a limit.
func (s *Space) costOf(t *regraft.Tree) core.Length {
	length, paths := t.Measure()
	cost := times(length/s.step, s.wire)
	for i, own := range s.shape.Sinks {
		if paths[i] > own.Limit {
			return Never
		}
		cost = plus(cost, times((paths[i]-own.Point.Distance(s.shape.Source))/s.step, own.Price))
	}
	return cost
}

// offer keeps a tree if it is the best so far, and returns its cost.
func (s *Space) offer(t *regraft.Tree) core.Length {
	cost := s.costOf(t)
	if cost < s.bestCost {
		s.best, s.bestCost = t, cost
		s.found(cost)
	}
	return cost
}

// An Edge may be slanted. Above is the place of the one that leads to it, or -1 at the source.
type Edge struct {
	From, To hanan.Point
	Above    int
}

// Edges returns those of the best tree, which may touch each other.
func (s *Space) Edges() (edges []Edge) {
	if s.best == nil {
		return nil
	}
	nodes := s.best.Nodes()
	places := slices.Repeat([]int{none}, len(nodes))
	for i, v := range nodes[1:] {
		parent := s.best.Parent(v)
		places[v], edges = i, append(edges, Edge{s.best.Point(parent), s.best.Point(v), places[parent]})
	}
	return edges
}

// Follow takes a shortest tree as a guide, given the vertex of each point. Its branches must lie on the points' Hanan grid.
func (s *Space) Follow(tree *wire.Sketch, at []int32) {
	order, parent := wire.Hang(tree.Graph(), core.Vertex(at[s.source]))
	numbers, places, parents := make([]int32, tree.Order()), make([]hanan.Point, len(order)), make([]int32, len(order))
	for i, v := range order {
		numbers[v], places[i] = int32(i), tree.Point(int32(v))
		parents[i] = numbers[max(parent[v], 0)]
	}
	sinkAt := make([]int32, len(s.given))
	for i, own := range s.given {
		sinkAt[i] = numbers[at[own.vertex]]
	}
	s.Run.Spend(regraft.Shorten(&s.shape, places, parents, sinkAt))
	s.walks.guide = regraft.Load(&s.shape, places, parents, sinkAt)
	s.walks.guideCost = s.offer(s.walks.guide)
}

// adoptWhole takes over the best tree of the grid.
func (s *Space) adoptWhole() {
	p := s.whole
	if p.best == nil || p.best.cost >= s.bestCost {
		return
	}
	numbers, places, parents := map[int32]int32{}, []hanan.Point{s.shape.Source}, []int32{none}
	for _, a := range p.best.arcs {
		own := &p.arcs[a]
		numbers[own.head] = int32(len(places))
		places, parents = append(places, p.grid.Point(core.Vertex(own.head))), append(parents, numbers[own.tail])
	}
	sinkAt := make([]int32, len(p.sinks))
	for i, own := range p.sinks {
		sinkAt[i] = numbers[own.vertex]
	}
	s.offer(regraft.Load(&s.shape, places, parents, sinkAt))
}
