package costdist

import (
	"math"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/internal/par"
	"github.com/steiner/steiner/rsmt/internal/costdist/regraft"
	"github.com/steiner/steiner/rsmt/internal/geom/box"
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

// OpenSpace takes the points that the terms' vertices stand for. It returns nil if they have no sink to join, or are too far apart for its methods.
func OpenSpace(r *run.Run, points []hanan.Point, terms Terms) *Space {
	origin := points[terms.Source]
	var pitches [hanan.MaxDim]int64
	var pitch, farthest core.Length
	for axis, from := range origin {
		var own core.Length
		for i := 0; i < len(points) && own != 1; i++ {
			own = graphs.GCD(core.Length(max(points[i][axis]-from, from-points[i][axis])), own)
		}
		pitches[axis], pitch = max(int64(own), 1), graphs.GCD(own, pitch)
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

// offer keeps a tree that keeps the limits, if it is the best so far.
func (s *Space) offer(t *regraft.Tree) {
	length, paths := t.Measure()
	cost := times(length/s.step, s.wire)
	for i, own := range s.shape.Sinks {
		if paths[i] > own.Limit {
			return
		}
		cost = plus(cost, times((paths[i]-own.Point.Distance(s.shape.Source))/s.step, own.Price))
	}
	if cost < s.bestCost {
		s.best, s.bestCost = t, cost
		s.found(cost)
	}
}

// Edges returns the ends of each edge of the best tree, the upper one first. They may be slanted, and may touch.
func (s *Space) Edges() (edges [][2]hanan.Point) {
	if s.best == nil {
		return nil
	}
	for _, v := range s.best.Nodes()[1:] {
		edges = append(edges, [2]hanan.Point{s.best.Point(s.best.Parent(v)), s.best.Point(v)})
	}
	return edges
}

// Follow offers another solver's tree, given the vertex of each point. Its branches must lie on the points' Hanan grid.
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
	s.walks.guide = regraft.Load(&s.shape, places, parents, sinkAt)
	s.offer(s.walks.guide)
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

const (
	// briefWork, for each sink, anneals the first tree of at least briefFrom.
	briefWork, briefFrom = 3000, 7
	// walksAtOnce is no count of threads, so that results repeat.
	walksAtOnce = 2
	// A walk with hotFrom work for each sink starts at the full heat, and one with less in proportion to its root.
	hotFrom = 1_000_000
	// longestWalk, times the cube of the sinks, is the most work that a walk can use. So many turns of that without a gain end annealing.
	longestWalk, patience = 1000, 2
)

// heats are the first and last temperatures of each walk.
var heats = [walksAtOnce][2]float64{{0.35, 0.02}, {0.15, 0.015}}

var briefHeats = [2]float64{0.05, 0.01}

type walks struct {
	guide *regraft.Tree // or nil
	seed  uint64
	stale int
}

// FirstTree grows a few, and takes as a bound the sides of the box around the points.
func (s *Space) FirstTree() error {
	defer s.Run.Begin(run.FirstTree).End()
	for _, eighths := range foresights {
		if s.best == nil || s.Run.Err() == nil {
			s.offer(regraft.Grow(&s.shape, float64(eighths*s.wire)/8))
			s.Run.Spend(regraft.GrowWork * int64(len(s.given)))
		}
	}
	if s.best == nil {
		return core.ErrTooLong
	}
	brief := regraft.Schedule{Work: briefWork * int64(len(s.given)), Hot: briefHeats[0], Cold: briefHeats[1]}
	if len(s.given) >= briefFrom {
		annealed, work := regraft.Anneal(s.Run.Context, s.best, brief)
		s.offer(annealed)
		s.Run.Spend(work)
	}
	hull := box.Clone(box.At(s.shape.Source))
	for _, own := range s.shape.Sinks {
		for axis, x := range own.Point {
			hull.Lo[axis], hull.Hi[axis] = min(hull.Lo[axis], x), max(hull.Hi[axis], x)
		}
	}
	s.proved(times(hull.Lo.Distance(hull.Hi)/s.step, s.wire))
	return nil
}

// Anneal is a turn at a cheaper tree.
func (s *Space) Anneal(work int64) error {
	r, w, sinks := s.Run, &s.walks, int64(len(s.given))
	defer r.Begin(run.Annealing).End()
	longest := int64(times(core.Length(sinks*sinks), sinks*longestWalk))
	work = min(work, longest)
	warmth := math.Sqrt(min(float64(work)/float64(sinks*hotFrom), 1))
	var found [walksAtOnce]*regraft.Tree
	var spent [walksAtOnce]int64
	par.For(r.Threads, walksAtOnce, func(_, i int) {
		schedule := regraft.Schedule{Work: work, Hot: heats[i][0] * warmth, Cold: heats[i][1] * warmth, Seed: w.seed + uint64(i)}
		found[i], spent[i] = regraft.Anneal(r.Context, s.best, schedule)
	})
	w.seed += walksAtOnce
	r.Spend(spent[0])
	before := s.bestCost
	for _, t := range found {
		s.offer(t)
	}
	w.stale++
	if s.bestCost < before {
		w.stale = 0
	}
	if w.stale >= patience && work == longest || spent[0] == 0 {
		return nil
	}
	return core.ErrWork
}
