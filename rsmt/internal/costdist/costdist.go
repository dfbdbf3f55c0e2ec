// Package costdist has the cost-distance Steiner problem: a tree from a source that pays for its wire, and for the detour to each sink.
// A sink may also have a limit on its path, and a prize.
//
// An arc's slack is its length, less how much farther its head is from the source than its tail. The detour to a sink is the sum
// of the slacks on its path. So the wire above some sinks costs its length, plus its slack at the sum of their prices
// (Held and Perner, 2025). Where two wires meet, the path with more slack can be cut, so no subgraph is cheaper than the best tree.
package costdist

import (
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/rsmt/internal/graphs"
	"github.com/steiner/steiner/rsmt/internal/run"
)

const (
	// Never is the way to a sink that has none, the limit of one that has none, and the prize of one that must be joined.
	// It also stands for any cost past core.MaxLength.
	Never = core.MaxLength + 1
	// none is no vertex, arc or sink.
	none = -1
)

// Instance may have loops, parallel arcs and arcs of no cost.
type Instance struct {
	Terms
	Order int
	// Arcs lead from U to V.
	Arcs []core.Edge
	// IsUndirected is set if each has an opposite of the same cost.
	IsUndirected bool
	// IsGuide, unless nil, marks the arcs of a good tree.
	IsGuide []bool
}

// Tree has the numbers of some arcs, each after the one that leads to it. It may pass a sink without joining it.
type Tree struct {
	Arcs     []int32
	IsJoined []bool // by sink
	Cost     core.Length
}

// A Solver returns a tree that is as cheap as the run's best, or nil, and why the best is not proven cheapest.
type Solver func(*run.Run, Instance) (*Tree, error)

// Bytes returns about how much memory a Problem of the given size holds, without a dual solution.
func Bytes(vertices, arcs int) int64 { return 90*int64(vertices) + 80*int64(arcs) }

// Problem is an instance that methods are working on.
type Problem struct {
	*ledger
	*model

	grid       *hanan.Grid // whose vertices it has, or nil
	best       *tree       // or nil
	byDistance []sink      // once they are needed
	isGuide    []bool      // by the instance's arc, or nil
	proof      proof
	windows    windows
	release    func()
}

// Open starts on an instance, which it does not change. It returns nil if that has no tree.
func Open(r *run.Run, in Instance) *Problem {
	m := newModel(in.Order, int32(in.Source), in.Arcs)
	ways := m.measure()
	r.Spend(linkWork * int64(in.Order+len(in.Arcs)))
	var pitch core.Length
	for i := 0; i < len(m.arcs) && pitch != 1; i++ {
		pitch = graphs.GCD(m.arcs[i].cost, pitch)
	}
	l := newLedger(r, in.Terms, pitch, func(v core.Vertex) core.Length { return ways[v] })
	if l == nil {
		return nil
	}
	p := l.open(m, ways)
	p.isGuide = in.IsGuide
	return p
}

// open takes a model that is not priced yet, and the way to each of its vertices.
func (l *ledger) open(m *model, ways []core.Length) *Problem {
	m.price(l, ways)
	return &Problem{ledger: l, model: m, release: l.Run.Hold(Bytes(m.order(), len(m.arcs)))}
}

// Close gives the run its memory back.
func (p *Problem) Close() {
	p.proof.close()
	p.release()
}

// Tree returns the best, or nil if that is not this problem's.
func (p *Problem) Tree() *Tree {
	if p.best == nil {
		return nil
	}
	t := &Tree{Cost: p.rounded(p.best.cost), IsJoined: p.joined(func(s int32) bool { return p.best.isJoined[s] })}
	for _, a := range p.best.arcs {
		t.Arcs = append(t.Arcs, p.arcs[a].number)
	}
	return t
}

// Offer keeps the tree of the shortest paths within some of the instance's arcs, if it is the best so far.
func (p *Problem) Offer(isGiven func(arc int32) bool) {
	var arcs []int32
	for a := range p.arcs {
		if isGiven(p.arcs[a].number) {
			arcs = append(arcs, int32(a))
		}
	}
	p.offer(arcs)
}

// offer is Offer for the model's arcs.
func (p *Problem) offer(arcs []int32) {
	t := p.settle(arcs)
	p.Run.Spend(settleWork * int64(len(arcs)+len(p.sinks)))
	isAsCheap := t.cost <= p.toBeat() && p.base+t.cost < Never
	if isAsCheap && (p.best == nil || t.cost < p.best.cost) {
		p.best = t
		p.found(t.cost)
	}
}

// Ways returns the cost of the cheapest way from the source to each vertex, or Never, and the number of that way's last arc, or -1.
func (in *Instance) Ways() (costs []core.Length, lastArcs []int32) {
	m := newModel(in.Order, int32(in.Source), in.Arcs)
	costs, lastArcs = m.measure(), slices.Repeat([]int32{none}, in.Order)
	for v, cost := range costs {
		if cost < Never && int32(v) != m.source {
			lastArcs[v] = m.arcs[m.via[v]].number
		}
	}
	return costs, lastArcs
}
