package costdist

import (
	"math"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/internal/densedual"
	"github.com/steiner/steiner/internal/graph"
	"github.com/steiner/steiner/rsmt/internal/run"
)

// This file has the first-order method work on a graph.

// relax sets up the first-order method, and reports whether it fits.
func (p *Problem) relax() bool {
	if len(p.sinks) > densedual.MostLanes || !p.Run.Fits(densedual.TolledBytes(p.order(), len(p.arcs), len(p.sinks))) {
		return false
	}
	var edges []core.Edge
	for _, a := range p.arcs {
		back := p.arcBetween(a.head, a.tail)
		isCheapest := a == *p.arcBetween(a.tail, a.head) && (back == nil || a.cost < back.cost || a.cost == back.cost && a.tail < a.head)
		if isCheapest && a.cost < Never {
			edges = append(edges, core.Edge{U: core.Vertex(a.tail), V: core.Vertex(a.head), Cost: a.cost / core.Length(p.parts)})
		}
	}
	var links graph.Stored
	links.Link(p.order(), edges)
	tollOf := func(a *arc) float64 {
		if a == nil {
			return math.Inf(1)
		}
		return float64(a.slack) * float64(p.step)
	}
	tolls := func(u, w core.Vertex) (up, down float64) {
		return tollOf(p.arcBetween(int32(u), int32(w))), tollOf(p.arcBetween(int32(w), int32(u)))
	}
	d := p.proof.dual
	p.proof.relaxation = densedual.NewTolled(&links, core.Vertex(p.source), p.floatSinks(), tolls, p.meanLink())
	p.proof.relaxation.Resume(func(v core.Vertex, s int) float64 {
		return float64(d.height(int32(v), s)) / float64(d.fixed(core.Length(p.parts)))
	})
	p.proof.releases = append(p.proof.releases, p.Run.Hold(densedual.TolledBytes(p.order(), len(edges), len(p.sinks))))
	return true
}

// arcBetween returns the first of the cheapest, or nil.
func (m *model) arcBetween(tail, head int32) (best *arc) {
	consider := func(a *arc) {
		if a.tail == tail && a.head == head && (best == nil || a.cost < best.cost) {
			best = a
		}
	}
	if from := m.from(tail); len(from) < int(m.first[head+1]-m.first[head]) {
		for _, a := range from {
			consider(&m.arcs[a])
		}
		return best
	}
	for a := m.first[head]; a < m.first[head+1]; a++ {
		consider(&m.arcs[a])
	}
	return best
}

// floatSinks returns them in lengths of wire.
func (l *ledger) floatSinks() []densedual.Sink {
	asLength := func(x core.Length, per int64) float64 {
		if x >= Never {
			return math.Inf(1)
		}
		return float64(x) / float64(per)
	}
	sinks := make([]densedual.Sink, len(l.given))
	for i, s := range l.given {
		sinks[i] = densedual.Sink{
			Vertex: core.Vertex(s.vertex), Rate: float64(s.price) / float64(l.wire),
			Allowance: asLength(s.allowance, 1), Prize: asLength(s.prize, l.parts),
		}
	}
	return sinks
}

// meanLink returns the cost of the best tree for each sink, as a length.
func (l *ledger) meanLink() float64 {
	return float64(max(l.toBeat(), 1)) / float64(l.parts) / float64(len(l.given))
}

func (p *Problem) stepRelaxation() {
	f, r := &p.proof, p.Run
	defer r.Begin(run.DenseDual).End()
	f.relaxation.Step(r.Context, f.steps, r.Threads)
	r.Spend(int64(f.steps) * f.relaxation.StepWork())
	f.steps += f.steps / stepGrowth
	if !f.dual.certify(p.ledger, f.relaxation, p.ownCorners()) {
		return
	}
	f.dual.finish(r)
	bound := p.report(f.dual, f.dual.share)
	f.stalled++
	if bound-f.bound > (p.toBeat()-bound)/stallShare {
		f.stalled = 0
	}
	f.bound = max(f.bound, bound)
	if !f.isGridSolved {
		p.followFlows()
	}
}

// ownCorners returns the vertex of each sink as its only one.
func (m *model) ownCorners() (corners [][]corner) {
	for _, own := range m.sinks {
		corners = append(corners, []corner{{own.vertex, 1 << weightBits}})
	}
	return corners
}

// isBehind reports whether the dual solution leaves a much wider gap than the run has.
func (p *Problem) isBehind() bool {
	d := p.proof.dual
	return p.Run.Best()-p.rounded(max(d.bound(d.share), 0)>>d.shift) > p.Run.Gap()+p.Run.Gap()/4+1
}

// followFlows grows trees in which an arc seems the cheaper, the more the relaxation has of it.
func (p *Problem) followFlows() {
	shares := make([]float32, len(p.arcs))
	p.proof.relaxation.EachFlow(func(from, to core.Vertex, share float32) {
		for a := p.first[to]; a < p.first[to+1]; a++ {
			if p.arcs[a].tail == int32(from) {
				shares[a] = share
			}
		}
	})
	const pull = 100 // how many times cheaper a whole arc seems
	p.growAll(func(a int32) core.Length {
		return core.Length(float64(p.arcs[a].cost) / float64(1+float32(pull*shares[a])))
	})
}
