package core

import (
	"context"
	"math"

	"github.com/steiner/steiner/internal/queue"
	"github.com/steiner/steiner/internal/subset/termset"
)

// Bytes counted for a label (itself, its slots in the hash table and the queue,
// and its entry at its vertex), and for a set.
const (
	labelBytes = 144
	setBytes   = 400
)

type search struct {
	Options
	graph      Graph
	terminals  []Vertex
	sources    termset.Set // all terminals but the root
	slack      Length      // by which a tree of interest may exceed the shortest
	exhaustive bool        // to settle all labels of such trees, not only those of one
	distances  []Length    // a row for each vertex: to each terminal
	futures    futures

	heuristic  Tree
	upperBound Length // on the shortest tree
	lowerBound Length
	goal       labelID
	stats      Stats
	fixedBytes int64

	pages   []*[1 << pageBits]label
	count   labelID
	numbers termset.Table
	sets    []*setState
	sites   []site // by vertex
	queue   queue.Monotone
	fetched Length // keeps the compiler from dropping the loads of prefetch
}

func newSearch(ctx context.Context, g Graph, terminals []Vertex, o Options, slack Length) (*search, error) {
	if o.Bound == 0 {
		o.Bound = OneTree
	}
	s := &search{Options: o, graph: g, terminals: terminals, slack: slack, goal: none}
	err := check(terminals, o)
	if err != nil {
		return s, err
	}
	n, k := g.Order(), len(terminals)
	s.fixedBytes = int64(n)*int64(8*k+96) + futureBytes(o.Bound, n, k)
	if s.outOfMemory() {
		return s, ErrMemory
	}
	s.heuristic, err = ShortestPathTree(ctx, g, terminals, o.Root)
	if err != nil {
		return s, err
	}
	s.upperBound, s.sources = s.heuristic.Length, termset.First(k).Minus(termset.Of(o.Root))
	s.distances, s.sites = make([]Length, n*k), make([]site, n)
	for t := 0; t < k && ctx.Err() == nil; t++ {
		for v, d := range distancesFrom(ctx, g, terminals[t]) {
			s.distances[v*k+t] = d
		}
	}
	s.prepareFutures(ctx)
	s.numbers.Reset(k)
	return s, ctx.Err()
}

func (s *search) outOfMemory() bool {
	held := s.fixedBytes + labelBytes*int64(s.count) + setBytes*int64(len(s.sets))
	return s.Memory > 0 && held > s.Memory || s.count > math.MaxInt32/2
}

// row returns the distances from v to the terminals.
func (s *search) row(v Vertex) []Length {
	return s.distances[int(v)*len(s.terminals):][:len(s.terminals)]
}

// run settles labels until the goal's, and if exhaustive, all that can be part
// of a tree within the slack.
func (s *search) run(ctx context.Context) error {
	for t := range s.sources.All() {
		s.offer(label{vertex: s.terminals[t], set: s.set(termset.Of(t)), first: none, second: none})
	}
	var scratch []Arc
	for step := 1; !s.queue.Empty(); step++ {
		key, popped := s.queue.Pop()
		if step%(pollEvery/4) == 0 {
			if err := s.poll(ctx); err != nil {
				return err
			}
		}
		id := labelID(popped)
		l := s.label(id)
		if s.goal != none && Length(key) > 2*(s.upperBound+s.slack) {
			break
		}
		if l.future == permanent || s.exceedsTie(l) {
			continue
		}
		l.future = permanent
		set := s.sets[l.set]
		if s.goal == none {
			s.lowerBound = Length(key+1) / 2
		}
		if l.vertex == s.terminals[s.Root] && set.members == s.sources {
			s.goal, s.upperBound = id, l.cost
			if !s.exhaustive {
				break
			}
		}
		arcs := s.graph.Arcs(l.vertex, &scratch)
		s.prefetch(l, arcs)
		s.tighten(l)
		for _, arc := range arcs {
			s.offer(label{cost: l.cost + arc.Cost, vertex: arc.To, set: l.set, first: id, second: none})
		}
		s.mergeAt(id)
		here := &s.sites[l.vertex]
		here.settled = append(here.settled, settled{set.members.Word(0), l.cost, id, l.set})
	}
	return nil
}

func (s *search) poll(ctx context.Context) error {
	if s.outOfMemory() {
		return ErrMemory
	}
	if s.Progress != nil {
		s.Progress(s.upperBound, s.lowerBound)
	}
	return ctx.Err()
}

// prefetch touches the memory that settling l will need, so that the cache
// misses, which are most of the search's time, overlap.
func (s *search) prefetch(l *label, arcs []Arc) {
	const perLine = 3 // entries in a cache line, at most
	here, row := &s.sites[l.vertex], s.row(l.vertex)
	sum := row[0] + row[len(row)-1] + Length(here.used)
	for _, arc := range arcs {
		row := s.row(arc.To)
		sum += row[0] + row[len(row)-1] + Length(s.sites[arc.To].used)
	}
	for _, arc := range arcs {
		if there := &s.sites[arc.To]; there.used > 0 {
			sum += there.slots[there.home(l.set)].cost
		}
	}
	for i := 0; i < min(len(here.settled), 8*perLine); i += perLine {
		sum += here.settled[i].cost
	}
	s.fetched = sum
}

// offer makes or improves a label, unless it is pruned.
func (s *search) offer(l label) {
	known := s.sites[l.vertex].find(l.set)
	if known != nil && known.cost <= l.cost {
		return
	}
	s.stats.Labels++
	if s.exceedsTie(&l) {
		s.stats.Pruned++
		return
	}
	var id labelID
	l.future = s.future(l.vertex, s.sets[l.set])
	switch {
	case s.exceedsKnownTree(&l):
		s.stats.Pruned++
		return
	case known != nil: // and not permanent, since the future cost is valid
		id, known.cost = known.label, l.cost
		*s.label(id) = l
	default:
		id = s.addLabel(l)
	}
	s.queue.Push(int64(2*l.cost+l.future), int32(id))
}

// mergeAt merges a label with the permanent ones at its vertex whose sets are
// disjoint: by trying all such sets, or all those labels, whichever are fewer.
func (s *search) mergeAt(id labelID) {
	l := s.label(id)
	members, here := s.sets[l.set].members, s.sites[l.vertex].settled
	free := s.sources.Minus(members)
	// A look-up costs as much as passing over about eight labels.
	if n := free.Len() + 3; n < 31 && 1<<n < len(here) {
		for other := free; !other.Empty(); other = other.NextSubset(free) {
			if partner := s.settledLabel(l.vertex, other); partner != none {
				s.merge(id, settled{cost: s.label(partner).cost, label: partner, set: s.label(partner).set})
			}
		}
		return
	}
	word := members.Word(0)
	for _, partner := range here {
		if partner.word&word == 0 && !s.sets[partner.set].members.Meets(members) {
			s.merge(id, partner)
		}
	}
}

func (s *search) merge(first labelID, y settled) {
	x := s.label(first)
	a, b := s.sets[x.set], s.sets[y.set]
	union := s.set(a.members.Union(b.members))
	s.sets[union].combineTies(a, b)
	s.offer(label{cost: x.cost + y.cost, vertex: x.vertex, set: union, first: first, second: y.label})
}

// set returns the number of a set, which it sets up when first asked.
func (s *search) set(members termset.Set) setID {
	id, added := s.numbers.Add(members)
	if added {
		state := &setState{members: members, tie: unreached, gap: unreached}
		state.rest = make([]uint8, 0, len(s.terminals)-members.Len())
		for t := range termset.First(len(s.terminals)).Minus(members).All() {
			state.rest = append(state.rest, uint8(t))
		}
		for t := range members.All() {
			if outside, d := nearestOf(state.rest, s.row(s.terminals[t])); d < state.gap {
				state.nearest, state.gap = outside, d
			}
		}
		s.prepareFuture(state)
		s.sets = append(s.sets, state)
	}
	return setID(id)
}
