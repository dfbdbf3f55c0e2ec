package graphsearch

import (
	"cmp"
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/internal/subset/termset"
)

// separatorShare is the part of the graph, one in so many vertices, that a set
// must settle to repay a pass over all of it.
const separatorShare = 3

// A separator is a union-find structure over the vertices that are open to the
// rest of the tree, which counts the outside terminals in each component.
type separator struct {
	parent  []core.Vertex // or closed
	outside []int32
	closed  []core.Vertex
}

const closed core.Vertex = -1

func (s *separator) find(v core.Vertex) core.Vertex {
	for s.parent[v] != v {
		s.parent[v] = s.parent[s.parent[v]]
		v = s.parent[v]
	}
	return v
}

// open adds v, joined to its open neighbours.
func (s *separator) open(v core.Vertex, arcs []core.Arc) {
	s.parent[v] = v
	for _, arc := range arcs {
		if s.parent[arc.To] != closed {
			if to := s.find(arc.To); to != v {
				s.parent[v] = to
				s.outside[to] += s.outside[v]
				v = to
			}
		}
	}
}

// dropSeparated is the separator rule. In a shortest tree, the rest of the tree
// touches no vertex that the set reaches for less than its own subtree costs, or
// it could hang from there. So a label goes unless it is connected to all the
// outside terminals through vertices that are no cheaper.
func (b *builder) dropSeparated() {
	order := b.Graph.Order()
	if len(b.settled)*separatorShare < order {
		return
	}
	s, dearest := &b.separator, b.tentative[b.settled[len(b.settled)-1]].cost
	s.parent, s.outside = append(s.parent[:0], make([]core.Vertex, order)...), append(s.outside[:0], make([]int32, order)...)
	outside := termset.First(len(b.Terminals)).Minus(b.set)
	for t := range outside.All() {
		s.outside[b.Terminals[t]] = 1
	}
	for v := range s.parent {
		s.parent[v] = closed
	}
	s.closed = s.closed[:0]
	for v := range core.Vertex(order) {
		if b.tentative[v].cost < dearest {
			s.closed = append(s.closed, v)
		} else {
			s.open(v, b.Graph.Arcs(v, &b.arcs))
		}
	}
	slices.SortFunc(s.closed, func(v, w core.Vertex) int { return cmp.Compare(b.tentative[w].cost, b.tentative[v].cost) })
	b.work += 2 * vertexWork * order
	waiting, kept := s.closed, len(b.settled)
	for _, v := range slices.Backward(b.settled) {
		for ; len(waiting) > 0 && b.tentative[waiting[0]].cost >= b.tentative[v].cost; waiting = waiting[1:] {
			s.open(waiting[0], b.Graph.Arcs(waiting[0], &b.arcs))
		}
		if int(s.outside[s.find(v)]) == outside.Len() {
			kept--
			b.settled[kept] = v
		}
	}
	b.settled = append(b.settled[:0], b.settled[kept:]...)
}
