package densedual

import (
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/internal/aligned"
	"github.com/steiner/steiner/internal/queue"
	"github.com/steiner/steiner/internal/subset/potential"
)

type fixed = potential.Fixed

// A network is a graph with numbered arcs and fixed-point costs. Searches run
// against the arcs, so the arcs of a vertex are those that enter it.
type network struct {
	first []int32 // each vertex's first arc
	tail  []int32
	cost  []fixed // rounded down, so that bounds stay bounds
	twin  []int32 // the opposite arc
}

func newNetwork(g core.Graph, scale potential.Scale) *network {
	order := g.Order()
	n := &network{first: aligned.Make[int32](order + 1)}
	var scratch []core.Arc
	for v := range order {
		n.first[v+1] = n.first[v] + int32(len(g.Arcs(core.Vertex(v), &scratch)))
	}
	arcs := int(n.first[order])
	n.tail, n.cost, n.twin = aligned.Make[int32](arcs), aligned.Make[fixed](arcs), aligned.Make[int32](arcs)
	// Filling in order of tail sorts each vertex's arcs, which lets them find their twins in turn.
	next := slices.Clone(n.first)
	for u := range order {
		for _, arc := range g.Arcs(core.Vertex(u), &scratch) {
			n.tail[next[arc.To]], n.cost[next[arc.To]] = int32(u), scale.Floor(arc.Cost)
			next[arc.To]++
		}
	}
	copy(next, n.first)
	for arc, u := range n.tail {
		n.twin[arc] = next[u]
		next[u]++
	}
	return n
}

func (n *network) order() int { return len(n.first) - 1 }

// far stands for a distance that is unknown, or too great to matter.
const far = potential.Ceiling

// A front is the state of one shortest-path search, reusable at a cost that
// depends only on how far the search got.
type front struct {
	distance []fixed
	reached  []int32
	queue    queue.Monotone
}

func newFront(order int) *front {
	f := &front{distance: aligned.Make[fixed](order), reached: aligned.Make[int32](order)[:0]}
	for v := range f.distance {
		f.distance[v] = far
	}
	return f
}

func (f *front) reset() {
	for _, v := range f.reached {
		f.distance[v] = far
	}
	f.reached = f.reached[:0]
	f.queue.Reset()
}

func (f *front) offer(v int32, d fixed) {
	if d < f.distance[v] {
		if f.distance[v] == far {
			f.reached = append(f.reached, v)
		}
		f.distance[v] = d
		f.queue.Push(int64(d), v)
	}
}

// next settles the nearest vertex, or returns -1.
func (f *front) next() (v int32, d fixed) {
	for !f.queue.Empty() {
		if key, v := f.queue.Pop(); fixed(key) == f.distance[v] {
			return v, fixed(key)
		}
	}
	return -1, far
}
