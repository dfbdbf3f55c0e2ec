// Package vertexbranch proves trees that have few vertices besides their terminals, as in dense graphs. It branches
// on those vertices, the hubs; once they are known, the tree is a minimum spanning tree.
//
// Hang a tree from one of its hubs. Every other hub pays at least its cheapest edge to a vertex that may be in
// the tree, and every terminal its cheapest edge to one that is. So facility location gives a lower bound.
package vertexbranch

import (
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/rsmt/internal/graphs"
	"github.com/steiner/steiner/rsmt/internal/run"
)

// mostHubs, in the best known tree, leave the search a chance.
const mostHubs = 8

// Turns returns the method, for one problem. It keeps its search from turn to turn while the graph stays the same.
func Turns() run.Turn[*graphs.Problem] {
	var s *search
	release := func() {}
	return func(p *graphs.Problem, work int64) error {
		release()
		if s == nil || s.version != p.Version() {
			s = nil
			switch {
			case p.GuideOrder()-len(p.Terminals()) > mostHubs:
				return run.ErrTooMany
			case !p.Run.Fits(bytes(p)):
				return core.ErrMemory
			}
		}
		defer p.Run.Begin(run.VertexBranching).End()
		if s == nil {
			s = newSearch(p)
		}
		release = p.HoldUntilClosed(bytes(p))
		return s.resume(work)
	}
}

func bytes(p *graphs.Problem) int64 {
	const arcBytes, vertexBytes = 24, 100 + 20*mostHubs
	return arcBytes*int64(len(p.Graph().All)) + vertexBytes*int64(p.Graph().Order())
}

// A node stands for the trees that have all its open hubs, and no others but its free ones.
type node struct {
	open   []core.Vertex // the tree hangs from the first
	free   []core.Vertex
	shut   []core.Vertex // those that this node has taken from the free ones
	served []int64       // by terminal: its cheapest edge to a terminal or an open hub
	prices []int64       // by terminal
}

// A search goes depth first. Each node on its path is the one before with one more open hub.
type search struct {
	*model
	problem *graphs.Problem
	version int
	path    []*node
}

func newSearch(p *graphs.Problem) *search {
	s := &search{model: newModel(p), problem: p, version: p.Version()}
	root := &node{served: slices.Clone(s.byTerminals), prices: make([]int64, len(p.Terminals()))}
	for v := range core.Vertex(p.Graph().Order()) {
		if !p.IsTerminal(v) {
			root.free = append(root.free, v)
		}
	}
	s.path = []*node{root}
	p.OfferSpanning(nil)
	return s
}

// resume returns core.ErrWork after about so much work.
func (s *search) resume(work int64) error {
	r := s.problem.Run
	for end := r.Stats.Work + work; len(s.path) > 0; s.step() {
		if r.Over() {
			return r.Err()
		}
		if r.Stats.Work >= end {
			return core.ErrWork
		}
	}
	r.Proved(r.Best())
	return nil
}

// step closes the last node, or else opens one of its free hubs. The trees that lack that hub stay with the node.
func (s *search) step() {
	r, n := s.problem.Run, s.path[len(s.path)-1]
	bound := s.bound(n, r.Best())
	if len(n.open) == 0 {
		r.ProvedOrBest(s.length(bound))
	}
	hub := s.sift(n, bound, r.Best())
	r.Spend(s.work)
	s.work = 0
	if hub < 0 {
		for _, v := range n.shut {
			s.isShut[v] = false
		}
		s.path = s.path[:len(s.path)-1]
		if len(s.path) > 0 {
			s.shut(s.path[len(s.path)-1], n.open[len(n.open)-1])
		}
		return
	}
	child := &node{open: append(slices.Clone(n.open), hub), free: slices.Clone(n.free), served: slices.Clone(n.served), prices: slices.Clone(n.prices)}
	for _, l := range s.serves[hub] {
		child.served[l.to] = min(child.served[l.to], l.cost)
	}
	s.path = append(s.path, child)
	s.try(child)
}

func (s *search) shut(n *node, v core.Vertex) { s.isShut[v], n.shut = true, append(n.shut, v) }

// sift shuts the free hubs that are in no tree shorter than the best, and takes out the most promising of the others. It returns that, or -1.
func (s *search) sift(n *node, bound int64, best core.Length) (hub core.Vertex) {
	hub = -1
	kept := n.free[:0]
	for _, v := range n.free {
		if s.length(bound+max(-s.profits[v], 0)) >= best {
			s.shut(n, v)
			continue
		}
		if hub < 0 || s.uses[v] > s.uses[hub] || s.uses[v] == s.uses[hub] && s.profits[v] > s.profits[hub] {
			hub = v
		}
		kept = append(kept, v)
	}
	n.free = slices.DeleteFunc(kept, func(v core.Vertex) bool { return v == hub })
	return hub
}

// try offers the tree on a node's open hubs alone, if that could be the best.
func (s *search) try(n *node) {
	least := s.openFees(n)
	for _, cost := range n.served {
		least += cost
	}
	if s.length(least) < s.problem.Run.Best() {
		s.problem.OfferSpanning(slices.Clone(n.open))
		s.work += spanWork * int64(len(n.open)+len(n.served))
	}
}
