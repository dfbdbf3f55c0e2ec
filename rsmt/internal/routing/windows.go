package routing

import (
	"math/rand/v2"
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/internal/graph"
	"github.com/steiner/steiner/rsmt/internal/geom/box"
	"github.com/steiner/steiner/rsmt/internal/geom/wire"
	"github.com/steiner/steiner/rsmt/internal/graphs"
	"github.com/steiner/steiner/rsmt/internal/run"
	"github.com/steiner/steiner/rsmt/internal/scene"
)

// A pass solves windows of about so many held nodes, on grids of up to so many vertices.
type pass struct {
	held     int
	vertices float64
}

// passes are taken in this order, each for as long as it gains.
var passes = [...]pass{{3, 1500}, {5, 3000}, {8, 8000}, {13, 20_000}, {20, 50_000}, {32, 120_000}}

const (
	// worthwhile is the part of the cost, one in so many, that a pass must save to count as a gain.
	worthwhile = 4000
	// patience is the number of passes of one size without a gain, after which the next size begins.
	patience = 2
	// windowWork is the most that a window may take, for each vertex that it may have.
	windowWork = 4000
	// In the first pass, the results of windowsAtOnce are recombined together, or of one for every terminalsPerWindow. Each later pass takes half as many.
	windowsAtOnce, terminalsPerWindow = 64, 2
)

type windowState struct {
	random     *rand.Rand
	size, idle int      // the place in passes, and the passes without a gain
	cut        *cutTree // or nil between passes
}

// A cutTree is a tree in which each piece is one node, hung from a root and divided into windows.
type cutTree struct {
	*Tree
	nodeEdges   []core.Edge
	choices     []int32 // by vertex: see leafChoices
	first, size []int32 // by node: see wire.Subtrees
	index       box.List
	windows     []window
}

// A window is a connected part of the tree. Without it, the tree falls into a branch at each of its held nodes.
type window struct {
	edges  []int32     // in order
	held   []int32     // the top one last
	margin core.Length // in eighths of its longest side
}

// ImproveWindows is a turn at a cheaper tree, by the first so many passes. It takes windows out of the best one, and joins the
// branches of each afresh on a grid of its own. What the windows find may conflict, so the graph solver picks among it.
func (p *Problem) ImproveWindows(work int64, sizes int, solve graphs.Solver) error {
	defer p.Run.Begin(run.Windows).End()
	w := &p.windows
	if w.random == nil {
		w.random = rand.New(rand.NewPCG(0, 0))
	}
	for end := p.Run.Stats.Work + work; w.size < min(sizes, len(passes)) && !p.Run.Over(); {
		if p.Run.Stats.Work >= end {
			return core.ErrWork
		}
		if w.cut == nil {
			w.cut = p.cutBest(passes[w.size].held, w.random)
		}
		left := max(len(w.cut.windows)-max(windowsAtOnce, int(p.Count)/terminalsPerWindow)>>w.size, 0)
		p.recombine(p.solveWindows(w.cut, w.cut.windows[left:], passes[w.size].vertices, solve), solve)
		w.cut.windows = w.cut.windows[:left]
		if left == 0 {
			w.endPass(w.cut.Cost, p.best.Cost)
			w.cut = nil
		}
	}
	return nil
}

func (w *windowState) endPass(before, cost core.Length) {
	w.idle++
	if before-cost > cost/worthwhile {
		w.idle = 0
	}
	if w.idle == patience {
		w.size, w.idle = w.size+1, 0
	}
}

func (p *Problem) cutBest(size int, random *rand.Rand) *cutTree {
	edges, nodes := p.nodeEdges()
	t := &cutTree{Tree: p.best, nodeEdges: edges, choices: p.best.leafChoices(), index: box.Index(slices.Collect(p.best.Wires()))}
	if len(edges) == 0 {
		return t
	}
	isHeld := make([]bool, nodes)
	for _, m := range t.meets {
		isHeld[p.Count+m.vertex] = true
	}
	var links graph.Stored
	links.Link(nodes, edges)
	order, parent := wire.Hang(&links, edges[random.IntN(len(edges))].U)
	t.first, t.size = wire.Subtrees(order, parent)
	open := make([]window, nodes) // what hangs from each node and is in no finished window
	for _, v := range slices.Backward(order) {
		w := open[v]
		isFull := len(w.held)+1 >= size-random.IntN(size/2) && w.edges != nil || parent[v] < 0
		if isFull {
			slices.Sort(w.edges)
			w.held, w.margin = append(w.held, int32(v)), 1+core.Length(random.IntN(4))
			t.windows, w = append(t.windows, w), window{}
		}
		if isFull || int32(v) < p.Pieces || isHeld[v] {
			w.held = append(w.held, int32(v))
		}
		if above := parent[v]; above >= 0 {
			edge := links.EdgesOf(v)[slices.IndexFunc(links.Of(v), func(a core.Arc) bool { return a.To == above })]
			open[above].edges = append(append(w.edges, edge), open[above].edges...)
			open[above].held = append(open[above].held, w.held...)
		}
	}
	p.Run.Spend(overlayWork * int64(len(edges)))
	return t
}

// branchOf returns the place among a window's held nodes of the one from which a node outside it hangs.
func (t *cutTree) branchOf(w *window, node int32) int32 {
	branch, deepest := len(w.held)-1, int32(-1)
	for i, held := range w.held {
		if t.first[held] <= t.first[node] && t.first[node] < t.first[held]+t.size[held] && t.first[held] > deepest {
			branch, deepest = i, t.first[held]
		}
	}
	return int32(branch)
}

func (p *Problem) solveWindows(t *cutTree, windows []window, vertices float64, solve graphs.Solver) []hanan.Box {
	found, runs := make([][]hanan.Box, len(windows)), make([]*run.Run, len(windows))
	p.inParallel(len(windows), func(pricer *scene.Pricer, i int) {
		runs[i] = p.Run.Nested(p.Run.Threads, int64(windowWork*vertices))
		runs[i].Threads = 1
		if runs[i].Err() == nil && len(windows[i].held) > 1 {
			found[i] = p.solveWindow(runs[i], pricer, t, &windows[i], vertices, solve)
		}
	})
	for _, r := range runs {
		p.Run.Absorb(r)
	}
	return slices.Concat(found...)
}

func (p *Problem) solveWindow(r *run.Run, pricer *scene.Pricer, t *cutTree, w *window, vertices float64, solve graphs.Solver) []hanan.Box {
	var own []hanan.Box
	var cost core.Length
	for _, e := range w.edges {
		own = append(own, t.index.All[e])
		cost += t.costs[e]
	}
	frame := box.Hull(own)
	frame = p.metric.around(frame, p.metric.longestSide(frame)/8*w.margin+1)
	branches := p.branchesWithin(frame, t, w)
	guides := append(p.Scene.Features(frame), branches.Sites.All...)
	lines := p.linesWithin(frame, own, guides, vertices)
	if order := lines.Order(); order == 0 || float64(order) > 4*vertices || !r.Fits(graphs.Bytes(order, order*lines.Dim())) {
		return nil
	}
	return meshOn(r.Context, pricer, lines, branches, p.escapeLines(lines, guides)).cheaperWires(r, branches, solve, cost)
}

// branchesWithin returns as terminals what is left of the tree around a window. A leaf that only meets a choice is that choice.
func (p *Problem) branchesWithin(frame hanan.Box, t *cutTree, w *window) *scene.Terminals {
	b, numbers := &scene.Terminals{Count: int32(len(w.held))}, make([]int32, len(w.held))
	add := func(terminal int32, sites ...hanan.Box) {
		b.Sites.All = append(b.Sites.All, sites...)
		b.Owner = append(b.Owner, slices.Repeat([]int32{terminal}, len(sites))...)
	}
	for i, held := range w.held {
		v := held - p.Count
		if isTop := i == len(w.held)-1; v >= 0 && t.choices[v] != none && !isTop && t.size[held] == 1 {
			numbers[i] = b.Count - 1 - int32(i) + b.Pieces
			add(numbers[i], p.sitesOf(t.choices[v], frame)...)
			continue
		}
		numbers[i] = b.Pieces
		b.Pieces++
		if v >= 0 {
			add(numbers[i], box.At(t.Point(v)))
		}
	}
	for _, site := range p.Sites.AppendTouching(nil, frame) {
		if piece := p.Owner[site]; piece < p.Pieces {
			add(numbers[t.branchOf(w, piece)], p.Sites.All[site])
		}
	}
	for _, e := range t.index.AppendTouching(nil, frame) {
		if _, isOwn := slices.BinarySearch(w.edges, int32(e)); !isOwn {
			add(numbers[t.branchOf(w, int32(t.nodeEdges[e].U))], t.index.All[e])
		}
	}
	return b
}
