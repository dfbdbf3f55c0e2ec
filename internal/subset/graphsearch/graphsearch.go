// Package graphsearch is the tuned Steiner tree search for graphs.
//
// It has the labels (v, I) of Dijkstra-Steiner, but completes the sets I one
// size at a time, each by one shortest-path search from its merged labels. That
// needs no hash table of labels, runs in parallel, and lets it use any future
// cost that is a lower bound. It prunes by a dual solution, by U(I), and by
// separators (Iwata and Shigemura, "Separator-Based Pruned Dynamic Programming
// for Steiner Tree", 2019).
package graphsearch

import (
	"context"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/internal/meter"
	"github.com/steiner/steiner/internal/par"
	"github.com/steiner/steiner/internal/subset/forest"
	"github.com/steiner/steiner/internal/subset/join"
	"github.com/steiner/steiner/internal/subset/potential"
	"github.com/steiner/steiner/internal/subset/termset"
)

// Problem is the input of [Search].
type Problem struct {
	// Graph has positive costs. It may lack the edges that no tree within the limit uses.
	Graph core.Graph
	// Terminals are 2 to 256 distinct vertices.
	Terminals []core.Vertex
	// Limit is the greatest length of interest.
	Limit core.Length
	// Guide is a tree of the terminals, which may use those edges. The shorter it is, the more is pruned.
	// It is never returned as the answer.
	Guide core.Tree
	// Dual is a dual solution for the whole graph and the terminals.
	Dual *potential.Table
}

// Result is what [Search] found.
type Result struct {
	// Tree is a shortest tree, or has no edges if none is within the limit.
	Tree  core.Tree
	Stats core.Stats
	Bytes int64 // the most that the search held
}

// dearOrder is the number of vertices from which building one set repays waking another thread.
const dearOrder = 2000

type search struct {
	Problem
	meter    meter.Meter
	root     int
	guide    forest.Guide
	survey   survey
	groups   []group // by join.Group
	index    join.Index
	builders []*builder
}

// Search finds a shortest tree if there is one within p.Limit. The result does
// not depend on budget.Threads. If the budget or ctx ends the search, the error
// says so, and only the result's Stats are set.
func Search(ctx context.Context, p Problem, budget core.Budget) (Result, error) {
	s := &search{Problem: p, root: potential.Root(p.Dual)}
	s.meter.Reset(ctx, budget)
	threads := 1
	if p.Graph.Order() >= dearOrder {
		s.index.HasDearSets, threads = true, s.meter.Threads()
	}
	s.guide, s.survey = newGuide(p), newSurvey(p, threads)
	k := len(p.Terminals)
	s.index.Reset(&s.meter, k, landmarks, potential.Gap(p.Dual, p.Limit))
	s.builders = make([]*builder, s.meter.Threads())
	par.For(threads, k, func(worker, t int) {
		if t != s.root {
			s.builder(worker).buildTerminal(t)
		}
	})
	s.commitLayer()
	for size := 2; size < k && s.meter.Err() == nil; size++ {
		s.index.Unions(size, func(worker int, set termset.Set, pairs []join.Pair) int {
			return s.builder(worker).build(set, pairs)
		})
		s.commitLayer()
	}
	result := Result{Stats: core.Stats{Work: s.meter.Work()}, Bytes: s.meter.Peak()}
	for _, b := range s.builders {
		if b != nil {
			result.Stats.Labels += b.made
			result.Stats.Pruned += b.made - b.kept
		}
	}
	if err := s.meter.Err(); err != nil {
		return result, err
	}
	if g, end := s.index.Layer(k - 1); g < end {
		if l := s.groups[g].at(p.Terminals[s.root]); l != nil {
			result.Tree = core.Tree{Edges: s.backtrack(g, p.Terminals[s.root], nil), Length: l.cost}
		}
	}
	return result, nil
}

func (s *search) builder(worker int) *builder {
	if s.builders[worker] == nil {
		s.builders[worker] = newBuilder(s)
	}
	return s.builders[worker]
}

// commitLayer moves the builders' drafts into the index.
func (s *search) commitLayer() {
	var drafts []*draft
	for _, b := range s.builders {
		if b != nil && s.meter.Err() == nil {
			for i := range b.drafts {
				drafts = append(drafts, &b.drafts[i])
			}
			b.drafts = b.drafts[:0]
		}
	}
	join.AddLayer(&s.index, drafts)
	for _, d := range drafts {
		s.groups = append(s.groups, d.group)
	}
}

// backtrack appends the edges of the label of group g at v.
func (s *search) backtrack(g join.Group, v core.Vertex, edges []core.Edge) []core.Edge {
	for {
		switch l := s.groups[g].at(v); {
		case l.origin.A >= 0:
			edges, g = s.backtrack(l.origin.A, v, edges), l.origin.B
		case l.origin == start:
			return edges
		default:
			from := core.Vertex(l.origin.B)
			edges, v = append(edges, core.Edge{U: from, V: v, Cost: l.cost - s.groups[g].at(from).cost}), from
		}
	}
}
