package hypermst

import (
	"math/rand/v2"
	"slices"

	"github.com/steiner/steiner/internal/par"
	"github.com/steiner/steiner/rsmt/internal/run"
)

const (
	// windowsAtOnce are solved side by side. It is no count of threads, so that results repeat.
	windowsAtOnce = 4
	// mostWindowWork is allowed for each vertex of a window.
	mostWindowWork = 400_000
	// frameWork is counted for each vertex of the graph, to frame a window in it.
	frameWork = 20
)

// windows is where the improvement of a tree stands. A window is the edges among the vertices near
// a centre. The rest of the tree stays, and the best way to complete it is found exactly.
type windows struct {
	promising []bool // by edge
	size      int
	centres   []int32 // still to come in this pass
	covered   []bool  // by vertex: it was near a centre in this pass
}

// A window's part has the pieces of the rest of the tree as its vertices.
type window struct {
	vertices []int32
	part     part
	found    []int32
	run      *run.Run
}

// improve spends about so much work on windows, or stops when they have grown to the whole graph.
func (m *model) improve(work int64) {
	r, w := m.run, &m.windows
	if m.inWindow || w.promising == nil {
		return
	}
	for end := r.Stats.Work + work; r.Stats.Work < end && !r.Over(); {
		batch := m.nextWindows()
		if batch == nil {
			return
		}
		r.Enter(run.Heuristic)
		atOnce := min(r.Threads, len(batch))
		par.For(atOnce, len(batch), func(_, i int) { m.solveWindow(&batch[i], atOnce) })
		for _, solved := range batch {
			r.Absorb(solved.run)
			m.apply(solved)
		}
	}
}

func (m *model) nextWindows() (batch []window) {
	w := &m.windows
	for len(batch) < windowsAtOnce {
		if len(w.centres) == 0 {
			size := max(w.size+w.size/2, m.settings.FirstWindow)
			if batch != nil || 2*size > m.graph.order {
				break
			}
			w.size, w.centres, w.covered = size, upTo(m.graph.order), make([]bool, m.graph.order)
			rand.New(rand.NewPCG(uint64(size), 0)).Shuffle(len(w.centres), func(i, j int) { w.centres[i], w.centres[j] = w.centres[j], w.centres[i] })
		}
		centre := w.centres[0]
		w.centres = w.centres[1:]
		if w.covered[centre] {
			continue
		}
		vertices := m.around(centre, w.size)
		for _, v := range vertices {
			w.covered[v] = true
		}
		batch = append(batch, window{vertices: vertices})
	}
	return batch
}

// around returns so many vertices, nearest to a centre first.
func (m *model) around(centre int32, size int) []int32 {
	vertices, seen := []int32{centre}, map[int32]bool{centre: true}
	for i := 0; i < len(vertices) && len(vertices) < size; i++ {
		for _, e := range m.graph.edges.at(vertices[i]) {
			for _, v := range m.graph.Members(e) {
				if !seen[v] {
					seen[v], vertices = true, append(vertices, v)
				}
			}
		}
	}
	return vertices
}

func (m *model) solveWindow(w *window, atOnce int) {
	g := m.graph
	w.run = m.run.Nested(atOnce, mostWindowWork*int64(len(w.vertices)))
	cutter, rest, inside := g.newCutter(m.tree), g.newForest(), make([]bool, g.order)
	for _, v := range w.vertices {
		inside[v] = true
	}
	within := func(e int32) bool {
		return !slices.ContainsFunc(g.Members(e), func(v int32) bool { return !inside[v] })
	}
	for _, e := range m.tree {
		if !within(e) {
			rest.add(e)
		}
	}
	var open []int32
	for _, v := range w.vertices {
		for _, e := range g.edges.at(v) {
			if g.Members(e)[0] == v && (m.windows.promising[e] || cutter.inTree[e]) && within(e) {
				open = append(open, e)
			}
		}
	}
	w.part = cutter.cut(open, rest.partsOf)
	if w.part.graph.Size() > 0 {
		w.found = m.solvePart(w.run, w.part)
	}
	w.run.Spend(frameWork * int64(g.order))
}

// apply puts what a window found in the tree, unless another of its batch has come in the way.
func (m *model) apply(w window) {
	if w.part.graph.Cost(w.found...) >= w.part.graph.Cost(w.part.tree...) {
		return
	}
	replaced := m.graph.newCutter(w.part.restore(w.part.tree, nil)).inTree
	kept := slices.DeleteFunc(slices.Clone(m.tree), func(e int32) bool { return replaced[e] })
	m.offer(m.graph.greedy(w.part.restore(w.found, kept)))
}
