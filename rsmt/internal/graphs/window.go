package graphs

import (
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/rsmt/internal/disjoint"
	"github.com/steiner/steiner/rsmt/internal/frontier"
	"github.com/steiner/steiner/rsmt/internal/run"
)

// windowSizes are the numbers of key paths (between terminals and branches) that
// a window takes out of the tree, in the order in which they are tried.
var windowSizes = [...]int{5, 9, 14}

// improveWindows takes small connected parts out of the best tree, and joins the
// pieces again exactly. It stops when no window helps, or after so much work if
// that is not 0; the next call goes on from there.
func (s *solver) improveWindows(work int64) {
	for spent := int64(0); work == 0 || spent < work; {
		w := &s.window
		if w.guideLength != s.guide.Length {
			w.guideLength, w.failures = s.guide.Length, 0
			w.tree = core.NewGraph(s.Order, s.guide.Edges)
			w.keys = w.keys[:0]
			for v := range core.Vertex(s.Order) {
				if s.isKey(v) {
					w.keys = append(w.keys, v)
				}
			}
		}
		// Windows overlap, so every third key vertex is enough of a centre.
		perSize := len(w.keys)/3 + 1
		if w.level += w.failures / perSize; w.level >= len(windowSizes) || s.Closed() || s.Context.Err() != nil {
			return
		}
		w.failures = w.failures%perSize + 1
		w.random = w.random*6364136223846793005 + 1442695040888963407
		spent += s.solveWindow(w.keys[int(w.random>>33)%len(w.keys)], windowSizes[w.level])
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

func (s *solver) isKey(v core.Vertex) bool {
	return s.isTerminal[v] || len(s.window.tree.Arcs(v, nil)) > 2
}

// openWindow returns the edges of so many key paths around centre, and the longest path's length.
func (s *solver) openWindow(centre core.Vertex, paths int) (edges []core.Edge, longest core.Length) {
	tree := s.window.tree
	type step struct{ at, from core.Vertex }
	for waiting := []step{{centre, -1}}; len(waiting) > 0 && paths > 0; waiting = waiting[1:] {
		for _, arc := range tree.Arcs(waiting[0].at, nil) {
			if arc.To == waiting[0].from {
				continue
			}
			from, length := waiting[0].at, arc.Cost
			for edges = append(edges, core.Edge{U: from, V: arc.To, Cost: arc.Cost}); !s.isKey(arc.To); length += arc.Cost {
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
func (p *problem) around(edges []core.Edge, radius core.Length) (near []core.Vertex) {
	left := make([]core.Length, p.Order) // of the radius, plus one
	var q frontier.Queue[core.Vertex]
	offer := func(v core.Vertex, d core.Length) {
		if radius-d+1 > left[v] {
			left[v] = radius - d + 1
			q.Push(d, v)
		}
	}
	for _, e := range edges {
		offer(e.U, 0)
		offer(e.V, 0)
	}
	for q.Len() > 0 {
		if d, v := q.Pop(); left[v] == radius-d+1 {
			near = append(near, v)
			for _, arc := range p.arcs[p.first[v]:p.first[v+1]] {
				offer(arc.To, d+arc.Cost)
			}
		}
	}
	return near
}

// solveWindow returns the work that it took.
func (s *solver) solveWindow(centre core.Vertex, paths int) int64 {
	taken, longest := s.openWindow(centre, paths)
	isTaken := make(map[int32]bool, len(taken))
	sub := &run.Run{Context: s.Context, Threads: 1, Memory: s.Memory - s.held}
	var length core.Length
	for _, e := range taken {
		isTaken[s.edgeBetween(e.U, e.V)], length = true, length+e.Cost
	}
	sub.Found(length)
	// What stays of the tree falls into pieces, each of which becomes one terminal.
	pieces, anchored := disjoint.New(s.Order, nil), slices.Clone(s.isTerminal)
	var stays []core.Edge
	for _, e := range s.guide.Edges {
		if !isTaken[s.edgeBetween(e.U, e.V)] {
			pieces.Join(int32(e.U), int32(e.V))
			stays, anchored[e.U], anchored[e.V] = append(stays, e), true, true
		}
	}
	in, sources := s.subproblem(s.around(taken, longest*2/3), pieces, anchored)
	inner := &solver{Run: sub, problem: newProblem(in)}
	if _ = inner.solve(); inner.best != nil { // without a proof, a better tree still counts
		for _, edge := range inner.best {
			stays = append(stays, s.Edges[sources[edge]])
		}
		s.record(s.respan(core.Tree{Edges: stays}))
	}
	return sub.Stats.Work + 200*int64(len(sources)) + 20*int64(s.Order)
}

// subproblem returns the graph on some vertices with the pieces contracted, and
// the number in p of each of its edges.
func (p *problem) subproblem(vertices []core.Vertex, pieces disjoint.Sets, anchored []bool) (in Instance, sources []int32) {
	inside, number := make([]bool, p.Order), make([]core.Vertex, p.Order) // by piece, plus one
	for _, v := range vertices {
		piece := pieces.Find(int32(v))
		if inside[v] = true; number[piece] == 0 {
			if anchored[v] {
				in.Terminals = append(in.Terminals, core.Vertex(in.Order))
			}
			in.Order++
			number[piece] = core.Vertex(in.Order)
		}
		for arc := p.first[v]; arc < p.first[v+1]; arc++ {
			if to := p.arcs[arc].To; inside[to] {
				in.Edges = append(in.Edges, core.Edge{U: number[piece] - 1, V: number[pieces.Find(int32(to))] - 1, Cost: p.arcs[arc].Cost})
				sources = append(sources, p.edgeOf[arc])
			}
		}
	}
	return in, sources
}
