package graphs

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/internal/graph"
	"github.com/steiner/steiner/internal/par"
	"github.com/steiner/steiner/internal/queue"
	"github.com/steiner/steiner/rsmt/internal/geom/wire"
	"github.com/steiner/steiner/rsmt/internal/run"
)

const (
	// firstWindow is the number of terminals and branches in the windows of the first pass.
	firstWindow = 12
	// worthRepeating is the part of the length, one in so many, that a pass must save to be repeated at its size.
	worthRepeating = 1500
	// windowWork is allowed for each arc of a window, and each of its terminals and branches.
	windowWork = 500
	// arcsPerKey, times the graph's mean, bounds the arcs of a window that has few of them.
	arcsPerKey = 4
	// windowsAtOnce are solved between looks at the work. It is no count of threads, so that results repeat.
	windowsAtOnce = 8
	// windowArcWork is counted for each arc, to frame a window.
	windowArcWork = 300
)

// windowState is where the passes over the best tree stand. A window is the vertices nearest to
// a centre. The tree's edges outside it stay, and the best way to complete them is found.
type windowState struct {
	size     int
	passes   uint64
	tree     *hungTree     // as the pass began
	centres  []core.Vertex // still to come
	covered  []bool        // by vertex
	proposed []core.Edge   // the edges of the windows that found something shorter
}

// A hungTree tells in constant time whether one vertex of a tree is below another.
type hungTree struct {
	length      core.Length
	parent      []core.Vertex
	upCost      []core.Length
	enter, size []int32 // see wire.Subtrees
	isKey       []bool  // terminals and branches
	keys        []core.Vertex
}

func (p *Problem) hang() *hungTree {
	order := p.graph.order
	var links graph.Stored
	links.Link(order, p.guide.Edges)
	vertices, parent := wire.Hang(&links, p.graph.terminals[0])
	t := &hungTree{length: p.guide.Length, parent: parent, upCost: make([]core.Length, order), isKey: make([]bool, order)}
	t.enter, t.size = wire.Subtrees(vertices, parent)
	for _, v := range vertices {
		for _, arc := range links.Of(v) {
			if arc.To == parent[v] {
				t.upCost[v] = arc.Cost
			}
		}
		t.isKey[v] = p.graph.isTerminal[v] || links.Degree(v) > 2
		if t.isKey[v] {
			t.keys = append(t.keys, v)
		}
	}
	return t
}

// improveWindows spends about so much work on windows, and reports whether more could help.
func (p *Problem) improveWindows(work int64) bool {
	r, w := p.Run, &p.windows
	defer p.takeProposals()
	for end := r.Stats.Work + work; r.Stats.Work < end && !r.Over(); {
		if len(w.centres) == 0 && !p.startPass() {
			return false
		}
		affordable := int(min(work/p.windowPrice(), windowsAtOnce))
		if affordable == 0 {
			return true
		}
		var batch [][]core.Vertex
		for ; len(w.centres) > 0 && len(batch) < affordable; w.centres = w.centres[1:] {
			if !w.covered[w.centres[0]] {
				batch = append(batch, p.around(w.centres[0]))
			}
		}
		runs, found := make([]*run.Run, len(batch)), make([][]core.Edge, len(batch))
		atOnce := max(min(r.Threads, len(batch)), 1)
		par.For(atOnce, len(batch), func(_, i int) { runs[i], found[i] = p.solveWindow(batch[i], atOnce) })
		for i := range batch {
			r.Absorb(runs[i])
			w.proposed = append(w.proposed, found[i]...)
		}
	}
	return true
}

// windowPrice returns about the most work that a window of this pass can take.
func (p *Problem) windowPrice() int64 {
	size := int64(p.windows.size)
	arcs := int64(len(p.graph.links.All)) * size / int64(len(p.windows.tree.keys))
	return (windowArcWork+windowWork*size)*arcs + 1
}

// takeProposals recombines the best tree with what the windows found. That also settles their conflicts.
func (p *Problem) takeProposals() {
	if w := &p.windows; len(w.proposed) > 0 {
		p.recombine(w.proposed)
		w.proposed = w.proposed[:0]
	}
}

// startPass reports false once the windows have grown to most of the tree.
func (p *Problem) startPass() bool {
	w := &p.windows
	p.takeProposals()
	if w.tree == nil {
		w.size = max(w.size, firstWindow)
	} else if w.tree.length-p.guide.Length <= p.guide.Length/worthRepeating {
		w.size += w.size / 2
	}
	w.tree, w.covered = p.hang(), make([]bool, p.graph.order)
	p.Run.Spend(windowArcWork * int64(p.graph.order) / 10)
	if 3*w.size > 2*len(w.tree.keys) {
		w.tree = nil
		return false
	}
	w.passes++
	w.centres = slices.Clone(w.tree.keys)
	rand.New(rand.NewPCG(w.passes, 0)).Shuffle(len(w.centres), func(i, j int) { w.centres[i], w.centres[j] = w.centres[j], w.centres[i] })
	return true
}

// around returns the window of a centre, and marks its inner part as covered.
func (p *Problem) around(centre core.Vertex) (vertices []core.Vertex) {
	g, w := p.graph, &p.windows
	if len(p.distance) < g.order {
		p.distance = make([]core.Length, g.order) // plus one
	}
	reached := []core.Vertex{centre}
	var q queue.Monotone
	q.Push(1, int32(centre))
	p.distance[centre] = 1
	room := arcsPerKey * w.size * len(g.links.All) / len(w.tree.keys)
	for keys := 0; !q.Empty() && keys < w.size && room > 0; {
		key, popped := q.Pop()
		v := core.Vertex(popped)
		if core.Length(key) != p.distance[v] {
			continue
		}
		vertices = append(vertices, v)
		room -= g.links.Degree(v)
		if w.tree.isKey[v] {
			w.covered[v] = w.covered[v] || 3*keys < 2*w.size
			keys++
		}
		for _, arc := range g.links.Of(v) {
			distance := min(core.Length(key)+arc.Cost, 2*core.MaxLength)
			if p.distance[arc.To] == 0 {
				reached = append(reached, arc.To)
			} else if distance >= p.distance[arc.To] {
				continue
			}
			p.distance[arc.To] = distance
			q.Push(int64(distance), int32(arc.To))
		}
	}
	for _, v := range reached {
		p.distance[v] = 0
	}
	return vertices
}

// solveWindow returns the edges that complete the tree for less than its own do, if it finds any.
func (p *Problem) solveWindow(vertices []core.Vertex, atOnce int) (*run.Run, []core.Edge) {
	in, sources, length := p.frame(vertices)
	arcs := 2 * int64(len(in.Edges))
	r := p.Run.Nested(atOnce, (windowArcWork+windowWork*int64(p.windows.size))*arcs)
	r.Spend(windowArcWork * arcs)
	if length == 0 || !r.Fits(Bytes(in.Order, len(in.Edges))) {
		return r, nil
	}
	r.Found(length)
	chosen, _ := p.solve(r, in) // without a proof, a shorter tree still counts
	var edges []core.Edge
	for _, edge := range chosen {
		edges = append(edges, p.graph.edges[sources[edge]])
	}
	return r, edges
}

// frame returns a window as a problem in which each piece of the rest of the tree is one terminal.
// It also returns the number of each edge in the graph, and the length of the tree's own.
func (p *Problem) frame(vertices []core.Vertex) (in Instance, sources []int32, length core.Length) {
	g, t := p.graph, p.windows.tree
	number := make(map[core.Vertex]core.Vertex, len(vertices))
	var inTree []core.Vertex
	for _, v := range vertices {
		number[v] = -1
		if t.size[v] > 0 {
			inTree = append(inTree, v)
		}
	}
	// A vertex is in the piece of the nearest one above it whose edge upwards is taken out, or else in the root's.
	type piece struct {
		end    int32
		number core.Vertex
	}
	slices.SortFunc(inTree, func(a, b core.Vertex) int { return cmp.Compare(t.enter[a], t.enter[b]) })
	above, sizes := []piece{{t.size[g.terminals[0]], 0}}, []int32{t.size[g.terminals[0]]}
	needed := []bool{false}
	for _, v := range inTree {
		for above[len(above)-1].end <= t.enter[v] {
			above = above[:len(above)-1]
		}
		if _, inside := number[t.parent[v]]; inside {
			sizes[above[len(above)-1].number] -= t.size[v]
			above = append(above, piece{t.enter[v] + t.size[v], core.Vertex(len(sizes))})
			sizes, needed = append(sizes, t.size[v]), append(needed, false)
			length += t.upCost[v]
		}
		number[v] = above[len(above)-1].number
		needed[number[v]] = needed[number[v]] || g.isTerminal[v]
	}
	for piece, size := range sizes {
		if needed[piece] || size > 1 {
			in.Terminals = append(in.Terminals, core.Vertex(piece))
		}
	}
	in.Order = len(sizes)
	for _, v := range vertices {
		if number[v] < 0 {
			number[v] = core.Vertex(in.Order)
			in.Order++
		}
	}
	for _, v := range vertices {
		for i, arc := range g.links.Of(v) {
			if to, inside := number[arc.To]; inside && arc.To < v {
				in.Edges = append(in.Edges, core.Edge{U: number[v], V: to, Cost: arc.Cost})
				sources = append(sources, g.links.EdgesOf(v)[i])
			}
		}
	}
	return in, sources, length
}
