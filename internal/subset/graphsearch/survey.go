package graphsearch

import (
	"cmp"
	"math"
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/internal/par"
	"github.com/steiner/steiner/internal/queue"
	"github.com/steiner/steiner/internal/subset/forest"
	"github.com/steiner/steiner/internal/subset/termset"
)

// landmarks is the number of far-apart vertices whose hop counts serve as
// coordinates: groups whose ranges of them are disjoint share no vertex.
const landmarks = 4

// A survey is what the search learns of the graph before it starts.
type survey struct {
	places []place  // by vertex
	links  [][]link // by terminal, nearest first
}

type place struct {
	link // to the nearest terminal
	hops [landmarks]uint16
}

// A link is the length of a path to a terminal.
type link struct {
	distance core.Length
	terminal int32
}

func newSurvey(p Problem, threads int) survey {
	s := survey{places: slices.Repeat([]place{{link: link{distance: core.MaxLength + 1}}}, p.Graph.Order())}
	link := func() {
		s.findNearest(p)
		s.linkNeighbours(p)
	}
	par.Do(threads, link, func() { s.countHops(p) })
	return s
}

func (s *survey) findNearest(p Problem) {
	var q queue.Monotone
	var scratch []core.Arc
	for t, v := range p.Terminals {
		s.places[v].link = link{0, int32(t)}
		q.Push(0, int32(v))
	}
	for !q.Empty() {
		if key, v := q.Pop(); core.Length(key) == s.places[v].distance {
			for _, arc := range p.Graph.Arcs(core.Vertex(v), &scratch) {
				if d := core.Length(key) + arc.Cost; d < s.places[arc.To].distance {
					s.places[arc.To].link = link{d, s.places[v].terminal}
					q.Push(int64(d), int32(arc.To))
				}
			}
		}
	}
}

// linkNeighbours links the terminals whose nearest vertices are adjacent.
func (s *survey) linkNeighbours(p Problem) {
	k := len(p.Terminals)
	between := slices.Repeat([]core.Length{core.MaxLength + 1}, k*k)
	var scratch []core.Arc
	for v := range s.places {
		from := s.places[v].link
		for _, arc := range p.Graph.Arcs(core.Vertex(v), &scratch) {
			to := &s.places[arc.To]
			d := &between[int(from.terminal)*k+int(to.terminal)]
			*d = min(*d, from.distance+arc.Cost+to.distance)
		}
	}
	s.links = make([][]link, k)
	for t := range s.links {
		for other, d := range between[t*k:][:k] {
			if other != t && d <= core.MaxLength {
				s.links[t] = append(s.links[t], link{d, int32(other)})
			}
		}
		slices.SortFunc(s.links[t], func(a, b link) int { return cmp.Compare(a.distance, b.distance) })
	}
}

// gap returns the distance from set to the nearest terminal outside it.
func (s *survey) gap(set termset.Set) core.Length {
	gap := core.MaxLength + 1
	for t := range set.All() {
		for _, l := range s.links[t] {
			if !set.Has(int(l.terminal)) {
				gap = min(gap, l.distance)
				break
			}
		}
	}
	return gap
}

// countHops picks each landmark as far as it can from those before.
func (s *survey) countHops(p Problem) {
	const unseen = math.MaxUint16
	var scratch []core.Arc
	order, landmark := make([]core.Vertex, 0, len(s.places)), p.Terminals[0]
	for axis := range landmarks {
		for v := range s.places {
			s.places[v].hops[axis] = unseen
		}
		s.places[landmark].hops[axis], order = 0, append(order[:0], landmark)
		var farthest uint16
		for i := 0; i < len(order); i++ {
			hops := s.places[order[i]].hops[:axis+1]
			if slices.Min(hops) > farthest {
				farthest, landmark = slices.Min(hops), order[i]
			}
			for _, arc := range p.Graph.Arcs(order[i], &scratch) {
				if to := &s.places[arc.To].hops[axis]; *to == unseen {
					*to, order = min(hops[axis]+1, unseen-1), append(order, arc.To)
				}
			}
		}
	}
}

// newGuide turns the guiding tree into a binary one over the terminals.
func newGuide(p Problem) forest.Guide {
	k, tree := len(p.Terminals), core.NewGraph(p.Graph.Order(), p.Guide.Edges)
	g := forest.Guide{Lengths: make([]core.Length, 2*k-1)}
	// below returns the node for what hangs from v, or -1 if that has no terminal.
	var below func(v, parent core.Vertex) int32
	below = func(v, parent core.Vertex) int32 {
		node := int32(slices.Index(p.Terminals, v))
		for _, arc := range tree.Arcs(v, nil) {
			if arc.To == parent {
				continue
			}
			child := below(arc.To, v)
			if child < 0 {
				continue
			}
			g.Lengths[child] += arc.Cost
			if node >= 0 {
				g.Merges = append(g.Merges, [2]int32{node, child})
				child = int32(k + len(g.Merges) - 1)
			}
			node = child
		}
		return node
	}
	below(p.Terminals[0], -1)
	return g
}
