package arborescence

import (
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/internal/graph"
	"github.com/steiner/steiner/internal/par"
	"github.com/steiner/steiner/rsmt/internal/rehang"
	"github.com/steiner/steiner/rsmt/internal/run"
)

const (
	// walksAtOnce is no count of threads, so that results repeat.
	walksAtOnce = 2
	// walkWork, times the vertices and the arcs, is the most that a walk can use.
	walkWork = 1000
	// While a proof is near, annealing takes only one in nearShare of a turn that is longer than shortWalk.
	nearShare, shortWalk = 4, 40_000_000
	// patience is the number of turns in a row without a gain after which annealing stops, once its walks are as long as they get.
	patience = 3
)

// heats are the first and last temperatures of each walk, in mean arcs of the tree. The first suits costs that are all alike.
var heats = [walksAtOnce][2]float64{{0.14, 0.03}, {0.1, 0.003}}

type walks struct {
	rehang.Problem
	seed  uint64
	stale int // turns since the last gain
}

// Anneal is a turn at a cheaper tree. It turns arcs around, and so returns at once unless each has an opposite of the same cost.
func Anneal(p *Problem, work int64) error {
	r, w := p.Run, &p.walks
	if p.best == nil || len(p.best.Arcs) == 0 || w.Links == nil && !p.prepareWalks() {
		return nil
	}
	defer r.Begin(run.LocalSearch).End()
	if !p.isFarFromProof() {
		work = min(work, max(work/nearShare, shortWalk))
	}
	var start []core.Edge
	var wire core.Length
	for _, a := range p.best.Arcs {
		start, wire = append(start, p.in.Arcs[a]), wire+p.in.Arcs[a].Cost
	}
	mean, longest := float64(wire)/float64(len(start)), walkWork*int64(p.whole.order())*int64(len(p.whole.arcs))
	var found [walksAtOnce][]core.Vertex
	var spent [walksAtOnce]int64
	par.For(r.Threads, walksAtOnce, func(_, i int) {
		s := rehang.Schedule{Work: min(work, longest), Hot: heats[i][0] * mean, Cold: heats[i][1] * mean, Seed: w.seed + uint64(i)}
		found[i], spent[i] = rehang.Anneal(r.Context, w.Problem, start, s)
	})
	w.seed += walksAtOnce
	r.Spend(spent[0])
	before := r.Best()
	for _, vertices := range found {
		p.offerSet(vertices)
	}
	w.stale++
	if r.Best() < before {
		w.stale = 0
	}
	if w.stale > patience && work > longest {
		return nil
	}
	return core.ErrWork
}

// prepareWalks reports whether the instance has the same arcs both ways.
func (p *Problem) prepareWalks() bool {
	n := p.whole
	var edges []core.Edge
	costs := slices.Repeat([]core.Length{deleted}, len(n.vertices)) // by vertex: of the arc from the one in hand
	for v := range n.order() {
		for _, a := range n.from(v) {
			costs[n.arcs[a].head] = n.arcs[a].cost
		}
		for a, end := n.into(v); a < end; a++ {
			in := n.arcs[a]
			if costs[in.tail] != in.cost || in.cost > core.MaxLength/core.Length(n.order()) {
				return false
			}
			if in.tail < v {
				edges = append(edges, core.Edge{U: core.Vertex(in.tail), V: core.Vertex(v), Cost: in.cost})
			}
		}
		for _, a := range n.from(v) {
			costs[n.arcs[a].head] = deleted
		}
	}
	w := &p.walks
	w.Links, w.Prizes = new(graph.Stored), slices.Clone(p.in.Prizes)
	w.Links.Link(len(n.vertices), edges)
	for v, prize := range w.Prizes {
		if isRequired(prize) {
			w.Terminals, w.Prizes[v] = append(w.Terminals, core.Vertex(v)), 0
		}
	}
	return true
}

// offerSet is offerWithin from any root among the vertices.
func (p *Problem) offerSet(vertices []core.Vertex) {
	numbers, isHeld := make([]int32, len(vertices)), make([]bool, p.whole.order())
	for i, v := range vertices {
		numbers[i], isHeld[v] = int32(v), true
	}
	if at := slices.IndexFunc(p.in.Roots, func(root core.Vertex) bool { return isHeld[root] }); at >= 0 {
		p.offerWithin(int32(p.in.Roots[at]), numbers)
	}
}
