package arborescence

import (
	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/rsmt/internal/run"
)

// A node is tightened again, and not split, if that has changed one in so many of its vertices and arcs.
const shrunkShare = 20

// A search is branch and bound, depth first: on the root, and then on whether a tree holds a vertex.
type search struct {
	Roots
	tried []core.Vertex
	open  []node
	bytes int64 // of their networks
}

// A node stands for the trees of a network, which need not be linked.
type node struct {
	*network
	bound  core.Length
	least  core.Length // of its bound and those of the nodes below it
	trails int         // the pairs that it needs
}

func (s *search) start(roots []core.Vertex) {
	for _, v := range roots {
		s.Candidates = append(s.Candidates, Candidate{Vertex: v})
	}
}

func (p *Problem) push(n *network, bound core.Length) {
	s, least := &p.search, bound
	if len(s.open) > 0 {
		least = min(least, s.open[len(s.open)-1].least)
	}
	s.open = append(s.open, node{n, bound, least, len(p.trails.pairs)})
	s.bytes += n.bytes()
}

func (p *Problem) pop() node {
	s, last := &p.search, len(p.search.open)-1
	top := s.open[last]
	s.open[last], s.open = node{}, s.open[:last]
	s.bytes -= top.bytes()
	p.trails.pairs = p.trails.pairs[:top.trails]
	return top
}

// FirstTree finds one, unless the run has one or every tree is too long. It takes the first steps of the search, up to its first branch.
func FirstTree(p *Problem) error {
	for isDone := false; !isDone && !p.isOver() && p.report(); {
		turn := p.Run.Begin(run.DualAscent)
		hasBranched := p.step()
		isDone = hasBranched && p.Run.HasTree()
		turn.End()
	}
	if !p.Run.HasTree() {
		return core.ErrTooLong
	}
	p.report()
	return nil
}

// Branch is a turn of the search.
func Branch(p *Problem, work int64) error {
	r := p.Run
	defer r.Begin(run.VertexBranching).End()
	if p.isFarFromProof() {
		work = work/farShare + 1
	}
	for end := r.Stats.Work + work; p.report() && !r.Over(); p.step() {
		if r.Stats.Work >= end {
			return core.ErrWork
		}
		if !r.Fits(p.search.bytes) {
			return core.ErrMemory
		}
	}
	return r.Err()
}

// A proof is unlikely while the gap is at least farArcs mean arcs of the best tree, and one in farGap of its cost.
// The search then takes only one in farShare of its turn, which leaves more for annealing.
const farArcs, farGap, farShare = 8, 50, 8

func (p *Problem) isFarFromProof() bool {
	if p.best == nil {
		return false
	}
	var wire core.Length
	for _, a := range p.best.Arcs {
		wire += p.in.Arcs[a].Cost
	}
	meanArc := wire / core.Length(max(len(p.best.Arcs), 1))
	return p.Run.Gap()/farArcs >= meanArc && p.Run.Gap() > p.best.Cost/farGap
}

// report tells the run the bound of all that is open, and returns whether anything is.
func (p *Problem) report() bool {
	s := &p.search
	if len(s.open) == 0 {
		p.prove(s.Bound(p.toBeat()))
		return len(s.Candidates) > 0
	}
	p.prove(min(s.open[len(s.open)-1].least, s.floor))
	return true
}

func (p *Problem) prove(bound core.Length) {
	if p.Run.HasTree() {
		p.Run.ProvedOrBest(bound)
	}
}

// step takes up a root, or else tightens the last node, which closes it or puts one or two in its place. It reports whether that was two.
func (p *Problem) step() (hasBranched bool) {
	s := &p.search
	if len(s.open) == 0 {
		p.openRoot()
		return false
	}
	top := p.pop()
	if top.bound >= p.toBeat() {
		return false
	}
	n := top.network
	p.reduce(n)
	d := p.ascend(n, p.inheritGuide(n))
	bound := max(top.bound, d.bound)
	if bound >= p.toBeat() {
		return false
	}
	t := p.followDual(n, d)
	if bound >= p.toBeat() {
		return false
	}
	v := n.chooseVertex(d, t)
	n.bequeathGuide(t)
	hasShrunk := p.eliminate(n, d)*shrunkShare > n.size()
	if hasShrunk || p.isOver() {
		p.push(n, bound)
		return false
	}
	if v == none { // then every tree spans the network, and none does that for less than t
		return false
	}
	without, boundWithout := n.split(v, d)
	p.push(without, max(bound, boundWithout))
	p.push(n, bound)
	return true
}

// split makes a vertex required, and returns the network without it, and a bound on that.
func (n *network) split(v int32, d *dual) (without *network, bound core.Length) {
	without = n.clone()
	for a, end := n.into(v); a < end; a++ {
		without.arcs[a].cost = deleted
	}
	n.vertices[v].prize = Required
	return without, addCosts(d.bound, d.slack[v])
}

// openRoot starts on the trees of the next candidate.
func (p *Problem) openRoot() {
	s := &p.search
	p.trails.pairs = p.trails.pairs[:0]
	n, bound := p.takeRoot(), s.floor
	if len(s.Candidates) > 0 {
		n.link()
		d := p.ascend(n, nil)
		s.Rank(addPrizes(d.bound, n.vertices[n.root].prize), func(v core.Vertex) (core.Length, core.Length) { return d.slack[v], d.depth[v] })
		bound = max(bound, d.bound)
		if bound < p.toBeat() {
			p.followDual(n, d)
			p.eliminate(n, d)
		}
	}
	s.Bound(p.toBeat())
	p.push(n, bound)
}

// chooseVertex returns one that is not required, or none. It prefers those at which a tree branches, and then those with many arcs of no reduced cost.
func (n *network) chooseVertex(d *dual, t *branching) (chosen int32) {
	const branchWeight = 1 << 32
	scores := make([]int64, n.order())
	for _, a := range t.arcs {
		scores[n.arcs[a].tail] += branchWeight
		scores[n.arcs[a].head] += branchWeight
	}
	for i, a := range n.arcs {
		if d.reduced[i] == 0 {
			scores[a.tail]++
		}
	}
	chosen = none
	for v, own := range n.vertices {
		isFree := int32(v) != n.root && !isRequired(own.prize)
		if isFree && (chosen == none || scores[v] > scores[chosen]) {
			chosen = int32(v)
		}
	}
	return chosen
}
