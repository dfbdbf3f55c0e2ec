package routing

import (
	"math/rand/v2"
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/internal/graph"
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
	// windowsAtOnce is the number whose results are recombined together.
	windowsAtOnce = 64
)

type windowState struct {
	random     *rand.Rand
	size, idle int // the place in passes, and the passes without a gain
	before     core.Length
	cut        *cutTree // or nil between passes
}

// A cutTree is a tree in which each piece is one node, hung from a root and divided into windows.
type cutTree struct {
	*Tree
	node       func(v int32) int32
	first, end []int32 // by node: its range in an order in which each subtree is a run
	index      scene.Boxes
	windows    []window
}

// A window is a connected part of the tree. Without it, the tree falls into a branch at each of its held nodes.
type window struct {
	edges  []int32
	held   []int32     // the top one last
	margin core.Length // in eighths of its longest side
}

// ImproveWindows is a turn at a cheaper tree. It takes windows out of the best one, and joins the branches
// of each afresh on a grid of its own. What the windows find may conflict, so the graph solver picks among it.
func (p *Problem) ImproveWindows(work int64, solve graphs.Solver) error {
	if p.best == nil {
		return nil
	}
	defer p.Run.Begin(run.Windows).End()
	w := &p.windows
	if w.random == nil {
		w.random = rand.New(rand.NewPCG(0, 0))
	}
	for end := p.Run.Stats.Work + work; w.size < len(passes) && !p.Run.Over(); {
		if p.Run.Stats.Work >= end {
			return core.ErrWork
		}
		if w.cut == nil {
			w.cut, w.before = p.cutBest(passes[w.size].held, w.random), p.best.Cost
		}
		left := max(len(w.cut.windows)-max(windowsAtOnce>>w.size, int(p.count)/64>>w.size), 0)
		p.recombine(p.solveWindows(w.cut, w.cut.windows[left:], passes[w.size].vertices, solve), solve)
		w.cut.windows = w.cut.windows[:left]
		if left > 0 {
			continue
		}
		w.cut, w.idle = nil, w.idle+1
		if w.before-p.best.Cost > w.before/worthwhile {
			w.idle = 0
		}
		if w.idle == patience {
			w.size, w.idle = w.size+1, 0
		}
	}
	return nil
}

func (p *Problem) cutBest(size int, random *rand.Rand) *cutTree {
	t := &cutTree{Tree: p.best, index: scene.Index(slices.Collect(p.best.Wires()))}
	if len(t.Edges) == 0 {
		return t
	}
	t.node = func(v int32) int32 { return p.nodeOf(t.Tree, v) }
	edges, isHeld := make([]core.Edge, len(t.Edges)), make([]bool, int(p.count)+t.Order())
	for i, e := range t.Edges {
		edges[i] = core.Edge{U: core.Vertex(t.node(e[0])), V: core.Vertex(t.node(e[1]))}
	}
	for _, m := range t.meets {
		isHeld[t.node(m.vertex)] = true
	}
	var links graph.Stored
	links.Link(len(isHeld), edges)
	order, parent := wire.Hang(&links, edges[random.IntN(len(edges))].U)
	t.number(order, parent)
	open := make([]window, len(parent)) // what hangs from each node and is in no finished window
	for _, v := range slices.Backward(order) {
		w := open[v]
		isFull := len(w.held)+1 >= size-random.IntN(size/2) && w.edges != nil || parent[v] < 0
		if isFull {
			w.held, w.margin = append(w.held, int32(v)), 1+core.Length(random.IntN(4))
			t.windows, w = append(t.windows, w), window{}
		}
		if isFull || int32(v) < p.pieces || isHeld[v] {
			w.held = append(w.held, int32(v))
		}
		if above := parent[v]; above >= 0 {
			edge := links.EdgesOf(v)[slices.IndexFunc(links.Of(v), func(a core.Arc) bool { return a.To == above })]
			open[above].edges, open[above].held = append(append(open[above].edges, w.edges...), edge), append(open[above].held, w.held...)
		}
	}
	p.Run.Spend(overlayWork * int64(len(edges)))
	return t
}

func (t *cutTree) number(order, parent []core.Vertex) {
	t.first, t.end = make([]int32, len(parent)), make([]int32, len(parent))
	size := make([]int32, len(parent))
	for _, v := range slices.Backward(order[1:]) {
		size[v]++
		size[parent[v]] += size[v]
	}
	t.end[order[0]] = 1
	for _, v := range order[1:] {
		t.first[v], t.end[v] = t.end[parent[v]], t.end[parent[v]]+1
		t.end[parent[v]] += size[v]
	}
}

// branchOf returns the place among a window's held nodes of the one from which a node outside it hangs.
func (t *cutTree) branchOf(w *window, node int32) int32 {
	branch, deepest := len(w.held)-1, int32(-1)
	for i, held := range w.held {
		if t.first[held] <= t.first[node] && t.first[node] < t.end[held] && t.first[held] > deepest {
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
	frame := scene.Clone(t.index.All[w.edges[0]])
	for _, e := range w.edges {
		own, cost = append(own, t.index.All[e]), cost+t.costs[e]
		scene.Include(frame, t.index.All[e])
	}
	frame = p.metric.around(frame, p.metric.longestSide(frame)/8*w.margin+1)
	branches := p.branchesWithin(frame, t, w)
	lines := p.linesWithin(frame, own, append(p.Scene.AppendFeatures(nil, frame), branches.sites.All...), vertices)
	if order := lines.Order(); order == 0 || float64(order) > 4*vertices || !r.Fits(graphs.Bytes(order, order*lines.Dim())) {
		return nil
	}
	g, _, err := meshOn(r.Context, pricer, lines, &branches).graph(&branches, cost+1)
	if g == nil || err != nil {
		return nil
	}
	wires, _, _ := g.solve(r, solve, cost, nil) // without a proof, a cheaper tree still counts
	return wires
}

// branchesWithin returns as terminals what is left of the tree around a window. A leaf that only meets a choice is that choice.
func (p *Problem) branchesWithin(frame hanan.Box, t *cutTree, w *window) (b terminals) {
	choices := map[int32]int32{} // of the problem, by held node
	for _, m := range t.meets {
		node := t.node(m.vertex)
		isAlone := !slices.ContainsFunc(t.meets, func(other meeting) bool { return other.vertex == m.vertex && other != m })
		if t.end[node]-t.first[node] == 1 && isAlone && slices.Contains(w.held[:len(w.held)-1], node) {
			choices[node] = m.choice
		}
	}
	numbers := make([]int32, len(w.held))
	b.count = int32(len(w.held))
	for i, node := range w.held {
		if choice, isChoice := choices[node]; isChoice {
			numbers[i] = b.count - 1 - int32(i) + b.pieces
			for _, site := range p.sites.AppendTouching(nil, frame) {
				if p.owner[site] == choice {
					b.add(p.sites.All[site], numbers[i])
				}
			}
			continue
		}
		numbers[i], b.pieces = b.pieces, b.pieces+1
		if node >= p.count {
			b.add(scene.At(t.Point(node-p.count)), numbers[i])
		}
	}
	for _, site := range p.sites.AppendTouching(nil, frame) {
		if piece := p.owner[site]; piece < p.pieces {
			b.add(p.sites.All[site], numbers[t.branchOf(w, piece)])
		}
	}
	for _, e := range t.index.AppendTouching(nil, frame) {
		if !slices.Contains(w.edges, int32(e)) {
			b.add(t.index.All[e], numbers[t.branchOf(w, t.node(t.Edges[e][0]))])
		}
	}
	return b
}

func (t *terminals) add(site hanan.Box, terminal int32) {
	t.sites.All, t.owner = append(t.sites.All, site), append(t.owner, terminal)
}
