package core

import (
	"context"
	"errors"
	"iter"

	"github.com/steiner/steiner/internal/queue"
)

// Listing says which trees [Enumerate] yields.
type Listing struct {
	// Delta is by how much a tree may be longer than a shortest one, from 0 to [MaxLength].
	Delta Length
	// Structures asks for one tree, a shortest, of each branching structure. Two
	// trees have the same structure if their edges split the terminals in the same ways.
	Structures bool
}

// ErrIncomplete ends a listing of structures that may lack some. It can happen
// only with a positive Delta or edges of no cost, when the one route tried for
// a wire stood in the way of another wire.
var ErrIncomplete = errors.New("some structures may be missing")

// Enumerate yields, shortest first and each once, the trees whose leaves are all
// terminals and whose length is within l.Delta of the shortest. Costs may be zero.
// An error, as from [Solve], ends the sequence. A tree's edges are valid only
// until the next is asked for.
//
// After the search, each tree takes time about linear in its size.
func Enumerate(ctx context.Context, g Graph, terminals []Vertex, l Listing, o Options) iter.Seq2[Tree, error] {
	return func(yield func(Tree, error) bool) {
		terminals, o := terminals, o
		terminals, o.Root = distinct(terminals, o.Root)
		if len(terminals) == 1 {
			yield(Tree{}, nil)
			return
		}
		s, err := newSearch(ctx, g, terminals, o, l.Delta)
		s.exhaustive = true
		if err == nil {
			err = s.run(ctx)
		}
		if err == nil {
			err = newLister(s, l.Structures).list(ctx, yield)
		}
		if err != nil {
			yield(Tree{}, err)
		}
	}
}

// A lister grows trees from the root. Each step takes a vertex with the set of
// terminals that are to hang from it, and chooses the branch that holds the
// least of them, so each tree has exactly one sequence of choices. The labels
// give the exact cost of finishing, so that a tree is described by the few steps
// at which it departs from the cheapest choice (as Eppstein does for paths).
type lister struct {
	*search
	choices    [][]choice // by label, once needed
	departures []departure
	waiting    queue.Monotone // departures, by the excess of their trees
	structures *structures

	// The tree in hand.
	script  []departure
	pending []labelID
	edges   []Edge
	inTree  []bool
}

// A departure takes, at some step of its parent's tree, a later choice than that does.
type departure struct{ parent, step, choice int32 }

// departureBytes allows for its place in the queue, and for slices to grow.
const departureBytes = 64

func newLister(s *search, distinct bool) *lister {
	l := &lister{search: s, choices: make([][]choice, s.count), inTree: make([]bool, s.graph.Order())}
	s.fixedBytes += 24 * int64(s.count)
	if distinct {
		l.structures = newStructures()
	}
	return l
}

func (l *lister) list(ctx context.Context, yield func(Tree, error) bool) error {
	l.depart(departure{parent: -1, step: -1}, 0)
	for step := 1; !l.waiting.Empty(); step++ {
		if step%64 == 0 {
			if err := l.poll(ctx); err != nil {
				return err
			}
		}
		excess, id := l.waiting.Pop()
		if l.grow(id, Length(excess)) && !yield(Tree{l.edges, l.upperBound + Length(excess)}, nil) {
			return nil
		}
	}
	if l.structures != nil && l.structures.doubtful {
		return ErrIncomplete
	}
	return nil
}

func (l *lister) depart(d departure, excess Length) {
	l.waiting.Push(int64(excess), int32(len(l.departures)))
	l.departures = append(l.departures, d)
	l.fixedBytes += departureBytes
}

// grow builds the tree of a departure, and queues those that depart from it
// further on. It reports false at a dead end, or where every way on costs more.
func (l *lister) grow(id int32, excess Length) bool {
	l.begin(id)
	own, script := l.departures[id], l.script
	for step := int32(0); len(l.pending) > 0; step++ {
		at := l.pending[len(l.pending)-1]
		choices, taken := l.choicesOf(at), int32(0)
		if last := len(script) - 1; last >= 0 && script[last].step == step {
			taken, script = script[last].choice, script[:last]
		}
		if step < own.step {
			l.take(choices[l.firstFree(choices, taken)], at)
			continue
		}
		// before is the excess without this step, and base the tree that a further choice departs from.
		before, base := excess, id
		switch {
		case step == own.step:
			before, base = excess-choices[taken].excess, own.parent
		case l.structures != nil && !l.structures.firstAt(l.search, l.pending):
			return false
		default:
			taken = l.firstAffordable(choices, 0, before)
			if taken < 0 {
				return false
			}
			if choices[taken].excess > 0 {
				l.depart(departure{id, step, taken}, before+choices[taken].excess)
				return false
			}
		}
		if next := l.firstAffordable(choices, taken+1, before); next >= 0 {
			l.depart(departure{base, step, next}, before+choices[next].excess)
		}
		l.take(choices[taken], at)
	}
	return l.structures == nil || l.structures.firstAt(l.search, nil)
}

// begin clears the tree in hand, and lists the departures that lead to id, last first.
func (l *lister) begin(id int32) {
	for _, e := range l.edges {
		l.inTree[e.V] = false
	}
	l.inTree[l.terminals[l.Root]] = true
	l.edges, l.pending, l.script = l.edges[:0], append(l.pending[:0], l.goal), l.script[:0]
	for ; id > 0; id = l.departures[id].parent {
		l.script = append(l.script, l.departures[id])
	}
	if l.structures != nil {
		l.structures.splits, l.structures.wire = fingerprint{}, none
	}
}

func (l *lister) take(c choice, at labelID) {
	l.pending = l.pending[:len(l.pending)-1]
	if c.rest != none {
		l.pending = append(l.pending, c.rest)
	}
	if c.next != none {
		l.pending = append(l.pending, c.next)
	}
	l.edges = append(l.edges, Edge{U: l.label(at).vertex, V: c.To, Cost: c.Cost})
	l.inTree[c.To] = true
	if l.structures != nil {
		l.structures.record(l.search, c, at)
	}
}

// firstFree returns the first choice from i on that closes no cycle, or their number.
func (l *lister) firstFree(choices []choice, i int32) int32 {
	for int(i) < len(choices) && l.inTree[choices[i].To] {
		i++
	}
	return i
}

// firstAffordable is firstFree, but returns -1 if the tree would get too long.
func (l *lister) firstAffordable(choices []choice, i int32, excess Length) int32 {
	affordable := func(i int32) bool { return int(i) < len(choices) && excess+choices[i].excess <= l.slack }
	free := l.firstFree(choices, i)
	if l.structures != nil && free > i && affordable(i) {
		l.structures.doubtful = true
	}
	if !affordable(free) {
		return -1
	}
	return free
}
