// Package rehang anneals a tree in a graph by hanging its subtrees elsewhere. That is what dense
// graphs need, on whose plateaus of equal length other searches stop. A move looks only at a few neighbours.
package rehang

import (
	"context"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/internal/graph"
	"github.com/steiner/steiner/rsmt/internal/geom/wire"
)

// The parents of the root, and of the vertices that are not in the tree.
const top, outside core.Vertex = -1, -2

// A hanging is a vertex's place in the tree.
type hanging struct {
	vertex, parent core.Vertex
	cost           core.Length
}

type walker struct {
	links      *graph.Stored
	terminals  []core.Vertex
	isTerminal []bool
	prizes     []core.Length // by vertex
	hasPrizes  bool
	places     []hanging // by vertex
	children   []int32
	length     core.Length // of the edges, less the prizes that are held
	undo       []hanging
	random     *rand.PCG
	work       int64
}

// A Problem is a graph with the terminals that a tree must join.
type Problem struct {
	Links     *graph.Stored
	Terminals []core.Vertex
	// Prizes, unless nil, are what each other vertex earns. There need then be no terminals.
	Prizes []core.Length
}

// A Schedule cools from Hot to Cold, which are the rises that a move takes half of the time.
type Schedule struct {
	Work      int64
	Hot, Cold float64
	Seed      uint64
}

const (
	// stages is the number of temperatures.
	stages = 200
	// moveWork is counted for each move, and stepWork for each arc or parent that it looks at.
	moveWork, stepWork = 40, 3
	// rootEvery is the mean number of moves between changes of the root, which turn edges around.
	rootEvery = 32
)

// Anneal returns the vertices of the cheapest tree that it meets, and the work done. It starts from a tree with edges.
func Anneal(ctx context.Context, p Problem, start []core.Edge, s Schedule) (best []core.Vertex, work int64) {
	w := newWalker(p, start, s.Seed)
	shortest, tree := w.length+1, w.vertices(nil)
	for stage := int64(1); stage <= stages; stage++ {
		heat := s.Hot + (s.Cold-s.Hot)*float64(stage)/stages
		for w.work < s.Work/stages*stage && ctx.Err() == nil {
			tree = w.vertices(tree)
			for range tree {
				if w.length < shortest {
					shortest, best = w.length, w.vertices(best)
				}
				w.try(tree[w.draw(len(tree))], heat)
			}
		}
	}
	return best, w.work
}

func newWalker(p Problem, start []core.Edge, seed uint64) *walker {
	order, root := p.Links.Order(), start[0].U
	w := &walker{links: p.Links, terminals: p.Terminals, prizes: p.Prizes, hasPrizes: p.Prizes != nil, random: rand.NewPCG(seed, 0)}
	w.isTerminal, w.children = make([]bool, order), make([]int32, order)
	if !w.hasPrizes {
		w.prizes, root = make([]core.Length, order), p.Terminals[0]
	}
	for _, t := range p.Terminals {
		w.isTerminal[t] = true
	}
	for v := range core.Vertex(order) {
		w.places = append(w.places, hanging{vertex: v, parent: outside})
	}
	var tree graph.Stored
	tree.Link(order, start)
	_, parent := wire.Hang(&tree, root)
	w.set(hanging{vertex: root, parent: top})
	for _, e := range start {
		if parent[e.U] != e.V {
			e.U, e.V = e.V, e.U
		}
		w.set(hanging{e.U, e.V, e.Cost})
	}
	return w
}

func (w *walker) vertices(reuse []core.Vertex) []core.Vertex {
	reuse = reuse[:0]
	for _, h := range w.places {
		if h.parent != outside {
			reuse = append(reuse, h.vertex)
		}
	}
	w.work += int64(len(w.places))
	return reuse
}

func (w *walker) draw(n int) int { return int(w.random.Uint64() >> 32 * uint64(n) >> 32) }

// allowance returns heat times about -log₂ of a uniform number, by arithmetic that is the same on every processor.
func (w *walker) allowance(heat float64) core.Length {
	u := w.random.Uint64()
	halvings := float64(bits.LeadingZeros32(uint32(u))) + float64(float64(u>>32)/(1<<32))
	return core.Length(min(heat*halvings, float64(core.MaxLength)))
}

// try makes one move at a vertex, and takes it back if it fails or costs too much.
func (w *walker) try(v core.Vertex, heat float64) {
	w.work += moveWork
	w.undo = w.undo[:0]
	if w.draw(rootEvery) == 0 {
		w.changeRoot(v)
		return
	}
	if w.places[v].parent == outside {
		return
	}
	limit := min(w.length+w.allowance(heat), core.MaxLength)
	arcs := w.links.Of(v)
	var done bool
	switch arc := arcs[w.draw(len(arcs))]; {
	case !w.isTerminal[v] && w.draw(2) == 0:
		done = w.evacuate(v)
	case w.places[arc.To].parent == outside:
		done = w.insert(arc.To)
	case arc.Cost-w.places[v].cost <= limit-w.length && !w.isBelow(arc.To, v):
		w.rehang(v, arc)
		done = true
	}
	if !done || w.length > limit {
		for _, h := range slices.Backward(w.undo) {
			w.set(h)
		}
	}
}

func (w *walker) set(h hanging) {
	old := w.places[h.vertex]
	if old.parent >= 0 {
		w.children[old.parent]--
	}
	if h.parent >= 0 {
		w.children[h.parent]++
	}
	w.places[h.vertex] = h
	w.length += h.cost - old.cost
	if old.parent == outside {
		w.length -= w.prizes[h.vertex]
	}
	if h.parent == outside {
		w.length += w.prizes[h.vertex]
	}
}

func (w *walker) change(h hanging) {
	w.undo = append(w.undo, w.places[h.vertex])
	w.set(h)
}
