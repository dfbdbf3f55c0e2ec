package graphs

import (
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/internal/disjoint"
	"github.com/steiner/steiner/internal/queue"
	"github.com/steiner/steiner/rsmt/internal/run"
)

// windowSizes are the numbers of key paths (between terminals and branches) that
// a window takes out of the tree, in the order in which they are tried.
var windowSizes = [...]int{5, 9, 14}

// improveWindows takes small connected parts out of the best tree, and joins the
// pieces again exactly. It stops when no window helps, or after so much work;
// the next call goes on from there.
func (p *Problem) improveWindows(work int64) {
	for spent := int64(0); spent < work; {
		w := &p.windows
		if w.guideLength != p.guide.Length {
			w.guideLength, w.failures = p.guide.Length, 0
			w.tree = core.NewGraph(p.graph.order, p.guide.Edges)
			w.keys = w.keys[:0]
			for v := range core.Vertex(p.graph.order) {
				if p.isKey(v) {
					w.keys = append(w.keys, v)
				}
			}
		}
		// Windows overlap, so every third key vertex is enough of a centre.
		perSize := len(w.keys)/3 + 1
		if w.level += w.failures / perSize; w.level >= len(windowSizes) || p.Run.Over() {
			return
		}
		w.failures = w.failures%perSize + 1
		w.random = w.random*6364136223846793005 + 1442695040888963407
		spent += p.improveWindow(w.keys[int(w.random>>33)%len(w.keys)], windowSizes[w.level])
	}
}

// windowState is where improveWindows stands.
type windowState struct {
	guideLength core.Length
	tree        core.Graph
	keys        []core.Vertex
	level       int // in windowSizes
	failures    int
	random      uint64
}

func (p *Problem) isKey(v core.Vertex) bool {
	return p.graph.isTerminal[v] || len(p.windows.tree.Arcs(v, nil)) > 2
}

// openWindow returns the edges of so many key paths around centre, and the longest path's length.
func (p *Problem) openWindow(centre core.Vertex, paths int) (edges []core.Edge, longest core.Length) {
	tree := p.windows.tree
	type step struct{ at, from core.Vertex }
	for waiting := []step{{centre, -1}}; len(waiting) > 0 && paths > 0; waiting = waiting[1:] {
		for _, arc := range tree.Arcs(waiting[0].at, nil) {
			if arc.To == waiting[0].from {
				continue
			}
			from, length := waiting[0].at, arc.Cost
			for edges = append(edges, core.Edge{U: from, V: arc.To, Cost: arc.Cost}); !p.isKey(arc.To); length += arc.Cost {
				both := tree.Arcs(arc.To, nil)
				from, arc = arc.To, both[slices.IndexFunc(both, func(a core.Arc) bool { return a.To != from })]
				edges = append(edges, core.Edge{U: from, V: arc.To, Cost: arc.Cost})
			}
			waiting, paths, longest = append(waiting, step{arc.To, from}), paths-1, max(longest, length)
		}
	}
	return edges, longest
}

// around returns the vertices within radius of some edges.
func (g *reduced) around(edges []core.Edge, radius core.Length) (near []core.Vertex) {
	left := make([]core.Length, g.order) // of the radius, plus one
	var q queue.Heap[core.Vertex]
	offer := func(v core.Vertex, d core.Length) {
		if radius-d+1 > left[v] {
			left[v] = radius - d + 1
			q.Push(int64(d), v)
		}
	}
	for _, e := range edges {
		offer(e.U, 0)
		offer(e.V, 0)
	}
	for !q.Empty() {
		key, v := q.Pop()
		if d := core.Length(key); left[v] == radius-d+1 {
			near = append(near, v)
			for _, arc := range g.links.Of(v) {
				offer(arc.To, d+arc.Cost)
			}
		}
	}
	return near
}

// improveWindow returns the work that it took.
func (p *Problem) improveWindow(centre core.Vertex, paths int) int64 {
	taken, longest := p.openWindow(centre, paths)
	isTaken := make(map[int32]bool, len(taken))
	sub := p.Run.Nested(p.Run.Threads, run.Unlimited)
	defer p.Run.Absorb(sub)
	var length core.Length
	for _, e := range taken {
		isTaken[p.graph.edgeBetween(e.U, e.V)], length = true, length+e.Cost
	}
	sub.Found(length)
	// What stays of the tree falls into pieces, each of which becomes one terminal.
	pieces, anchored := disjoint.New(p.graph.order, nil), slices.Clone(p.graph.isTerminal)
	var stays []core.Edge
	for _, e := range p.guide.Edges {
		if !isTaken[p.graph.edgeBetween(e.U, e.V)] {
			pieces.Join(int32(e.U), int32(e.V))
			stays, anchored[e.U], anchored[e.V] = append(stays, e), true, true
		}
	}
	in, sources := p.graph.subproblem(p.graph.around(taken, longest*2/3), pieces, anchored)
	if chosen, _ := p.solveWindow(sub, in); chosen != nil { // without a proof, a better tree still counts
		for _, edge := range chosen {
			stays = append(stays, p.graph.edges[sources[edge]])
		}
		p.offer(p.graph.respan(core.Tree{Edges: stays}))
	}
	return sub.Stats.Work + 200*int64(len(sources)) + 20*int64(p.graph.order)
}

// subproblem returns the graph on some vertices with the pieces contracted, and
// the number in p of each of its edges.
func (g *reduced) subproblem(vertices []core.Vertex, pieces disjoint.Sets, anchored []bool) (in Instance, sources []int32) {
	inside, number := make([]bool, g.order), make([]core.Vertex, g.order) // by piece, plus one
	for _, v := range vertices {
		piece := pieces.Find(int32(v))
		if inside[v] = true; number[piece] == 0 {
			if anchored[v] {
				in.Terminals = append(in.Terminals, core.Vertex(in.Order))
			}
			in.Order++
			number[piece] = core.Vertex(in.Order)
		}
		for arc := g.links.First[v]; arc < g.links.First[v+1]; arc++ {
			if to := g.links.All[arc].To; inside[to] {
				in.Edges = append(in.Edges, core.Edge{U: number[piece] - 1, V: number[pieces.Find(int32(to))] - 1, Cost: g.links.All[arc].Cost})
				sources = append(sources, g.links.EdgeOf[arc])
			}
		}
	}
	return in, sources
}
