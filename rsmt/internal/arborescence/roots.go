package arborescence

import (
	"cmp"
	"slices"

	"github.com/steiner/steiner/core"
)

// A Candidate is a root that a tree may have. A dual solution from another root bounds those trees too.
type Candidate struct {
	Vertex core.Vertex
	// Slack is what is left of its prize. Depth is the weight of the sets that hold it, which a tree from there need not enter.
	Slack, Depth core.Length
	// Bound holds for the trees in which it is the first candidate.
	Bound core.Length
}

// RankRoots sorts candidates by depth, and bounds their trees by a dual solution whose own root those leave out.
// A tree may start at its first candidate. It then pays the dual's bound, less that one's depth, plus the slack of all before it.
func RankRoots(candidates []Candidate, bound core.Length) {
	slices.SortStableFunc(candidates, func(a, b Candidate) int { return cmp.Compare(a.Depth, b.Depth) })
	for i := range candidates {
		c := &candidates[i]
		c.Bound = min(bound-c.Depth, tooDear)
		bound = addPrizes(bound, c.Slack)
	}
}

// rootless stands for the trees that hold none of the roots that have been tried. Those that are cheaper than the best hold a candidate.
type rootless struct {
	candidates []Candidate
	tried      []core.Vertex
	floor      core.Length // a bound on them all
}

// bound drops the candidates that are not needed, and bounds the trees of the others.
func (s *rootless) bound(toBeat core.Length) core.Length {
	s.candidates = slices.DeleteFunc(s.candidates, func(c Candidate) bool { return max(c.Bound, s.floor) >= toBeat })
	least := toBeat
	for _, c := range s.candidates {
		least = min(least, c.Bound)
	}
	s.floor = max(s.floor, least)
	return s.floor
}

// takeRoot returns the network of the candidate with the greatest prize. It is not linked, and has the numbers of the instance.
func (p *Problem) takeRoot() *network {
	s := &p.search.rootless
	prizeOf := func(c Candidate) core.Length { return p.in.Prizes[c.Vertex] }
	root := slices.MaxFunc(s.candidates, func(a, b Candidate) int { return cmp.Compare(prizeOf(a), prizeOf(b)) }).Vertex
	s.candidates = slices.DeleteFunc(s.candidates, func(c Candidate) bool { return c.Vertex == root })
	n := p.whole.clone()
	n.root = int32(root)
	for i := range n.arcs {
		n.arcs[i].trail = none
	}
	for _, v := range s.tried {
		for a, end := p.whole.into(int32(v)); a < end; a++ {
			n.arcs[a].cost = deleted
		}
		for _, a := range p.whole.from(int32(v)) {
			n.arcs[a].cost = deleted
		}
	}
	s.tried = append(s.tried, root)
	return n
}

// rankRoots bounds the trees of the other candidates by a dual solution of a network from takeRoot.
func (s *rootless) rankRoots(n *network, d *dual) {
	for i := range s.candidates {
		c := &s.candidates[i]
		c.Slack, c.Depth = d.slack[c.Vertex], d.depth[c.Vertex]
	}
	RankRoots(s.candidates, addPrizes(d.bound, n.vertices[n.root].prize))
}
