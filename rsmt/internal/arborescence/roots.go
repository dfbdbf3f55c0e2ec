package arborescence

import (
	"cmp"
	"slices"

	"github.com/steiner/steiner/core"
)

// A Candidate is a root that a tree may have. A dual solution from another root bounds those trees too.
type Candidate struct {
	Vertex core.Vertex
	// slack is what is left of its prize. depth is the weight of the sets that hold it, which a tree from there need not enter.
	slack, depth core.Length
	bound        core.Length // on the trees in which it is the first candidate
}

// Roots stands for the trees that hold none of the roots that have been taken. Those that are cheaper than the best hold a candidate.
type Roots struct {
	Candidates []Candidate
	floor      core.Length // a bound on them all
}

// Rank sorts the candidates by depth, and bounds their trees by a dual solution whose own root those leave out.
// A tree may start at its first candidate. It then pays the dual's bound, less that one's depth, plus the slack of all before it.
func (s *Roots) Rank(bound core.Length, account func(core.Vertex) (slack, depth core.Length)) {
	for i := range s.Candidates {
		c := &s.Candidates[i]
		c.slack, c.depth = account(c.Vertex)
	}
	slices.SortStableFunc(s.Candidates, func(a, b Candidate) int { return cmp.Compare(a.depth, b.depth) })
	for i := range s.Candidates {
		c := &s.Candidates[i]
		c.bound = min(bound-c.depth, tooDear)
		bound = addPrizes(bound, c.slack)
	}
}

// Bound drops the candidates that are not needed, and bounds the trees of the others.
func (s *Roots) Bound(toBeat core.Length) core.Length {
	s.Candidates = slices.DeleteFunc(s.Candidates, func(c Candidate) bool { return max(c.bound, s.floor) >= toBeat })
	least := toBeat
	for _, c := range s.Candidates {
		least = min(least, c.bound)
	}
	s.floor = max(s.floor, least)
	return s.floor
}

// Clone returns a copy that shares nothing.
func (s *Roots) Clone() Roots { return Roots{slices.Clone(s.Candidates), s.floor} }

// Take removes the candidate of the greatest worth.
func (s *Roots) Take(worth func(core.Vertex) core.Length) core.Vertex {
	root := slices.MaxFunc(s.Candidates, func(a, b Candidate) int { return cmp.Compare(worth(a.Vertex), worth(b.Vertex)) }).Vertex
	s.Candidates = slices.DeleteFunc(s.Candidates, func(c Candidate) bool { return c.Vertex == root })
	return root
}

// takeRoot returns the network of the candidate with the greatest prize. It is not linked, and has the numbers of the instance.
func (p *Problem) takeRoot() *network {
	s := &p.search
	root := s.Take(func(v core.Vertex) core.Length { return p.in.Prizes[v] })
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
