package detours

import (
	"math/rand/v2"
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/internal/par"
	"github.com/steiner/steiner/rsmt/internal/geom/wire"
	"github.com/steiner/steiner/rsmt/internal/graphs"
	"github.com/steiner/steiner/rsmt/internal/run"
)

// windowSizes are the numbers of held vertices in a window, in the order in which they are tried.
var windowSizes = [...]int{4, 8, 14, 24, 40}

const (
	// smallSizes of those take little time beside a proof.
	smallSizes = 2
	// worthwhile is the part of the length, one in so many, that a pass must save to be repeated at its size.
	worthwhile = 5000
	// marginShare is the part of a window's longest side, one in so many, by which wires may leave it.
	marginShare = 8
	// windowWork, about a second, is the most that one window may take.
	windowWork = 1_000_000_000
	// boxWork is counted for each side of a box in a window.
	boxWork = 200
	// maxWindowGrid is the most vertices of a window's grid.
	maxWindowGrid = 1 << 19
)

// A window is a connected part of the best tree.
type window struct {
	edges [][2]int32
	held  []int32     // its terminals, and the vertices that it shares with other windows
	found wire.Sketch // a shorter tree on those, if it has edges
}

// ImproveWindows keeps cutting the best tree into connected parts, and solves each
// on a grid of its own, until even the largest parts no longer improve.
func (p *Problem) ImproveWindows(solve graphs.Solver) error {
	return p.improveWindows(windowSizes[:], solve)
}

// ImproveBeforeProof does as much of that as is cheap beside the proof, which may not end in time.
func (p *Problem) ImproveBeforeProof(solve graphs.Solver) error {
	switch {
	case p.outgrowsGraphs():
		return p.ImproveWindows(solve)
	case len(p.Points) > windowSizes[len(windowSizes)-1]:
		return p.improveWindows(windowSizes[:smallSizes], solve)
	}
	return nil
}

func (p *Problem) improveWindows(sizes []int, solve graphs.Solver) error {
	defer p.Run.Begin(run.Windows).End()
	random := rand.New(rand.NewPCG(0, 0))
	for _, size := range sizes {
		for gain := true; gain && !p.Run.Over(); {
			before := p.Run.Best()
			p.improveAll(p.cut(size, random), solve)
			gain = before-p.Run.Best() > before/worthwhile
		}
	}
	return nil
}

// cut divides the best tree into windows of about so many held vertices.
func (p *Problem) cut(size int, random *rand.Rand) (windows []*window) {
	order, parent := wire.Hang(p.best.Graph(), core.Vertex(random.IntN(len(p.Points))))
	open := make([]*window, len(parent)) // what hangs from each vertex and is in no finished window
	for _, v := range slices.Backward(order) {
		w := open[v]
		if w == nil {
			w = new(window)
		}
		full := len(w.held) >= size-random.IntN(size/2) || parent[v] < 0
		if full {
			w.held = append(w.held, int32(v))
			windows = append(windows, w)
			w = new(window)
		}
		if full || int(v) < len(p.Points) {
			w.held = append(w.held, int32(v))
		}
		if parent[v] < 0 {
			break
		}
		w.edges = append(w.edges, [2]int32{int32(v), int32(parent[v])})
		if sibling := open[parent[v]]; sibling != nil {
			w.edges = append(w.edges, sibling.edges...)
			w.held = append(w.held, sibling.held...)
		}
		open[parent[v]] = w
	}
	return windows
}

func (p *Problem) improveAll(windows []*window, solve graphs.Solver) {
	runs := make([]*run.Run, len(windows))
	par.For(p.Run.Threads, len(windows), func(_, i int) {
		runs[i] = p.Run.Nested(p.Run.Threads, windowWork)
		if runs[i].Err() == nil {
			p.improve(runs[i], windows[i], solve)
		}
	})
	joined := wire.Sketch{Dim: p.best.Dim, Terminals: p.best.Terminals, Coords: slices.Clone(p.best.Coords)}
	for i, w := range windows {
		p.Run.Absorb(runs[i])
		if len(w.found.Edges) == 0 {
			joined.Edges = append(joined.Edges, w.edges...)
			continue
		}
		number := w.held
		for v := len(w.held); v < w.found.Order(); v++ {
			number = append(number, joined.Add(w.found.Point(int32(v))))
		}
		for _, e := range w.found.Edges {
			joined.Edges = append(joined.Edges, [2]int32{number[e[0]], number[e[1]]})
		}
	}
	joined.Untangle(p.Run)
	p.offer(&joined)
}

func (p *Problem) improve(r *run.Run, w *window, solve graphs.Solver) {
	if len(w.held) < 2 {
		return
	}
	var held []hanan.Point
	for _, v := range w.held {
		held = append(held, p.best.Point(v))
	}
	var length core.Length
	for _, e := range w.edges {
		length += p.best.Point(e[0]).Distance(p.best.Point(e[1]))
	}
	r.Found(length)
	grid, err := p.gridOf(r, held, p.frame(w))
	if err != nil {
		return
	}
	edges, _ := grid.solve(r, held, solve) // without a proof, a shorter tree still counts
	if edges != nil {
		w.found.Trace(held, grid.Vertices(held), edges, grid.Point)
	}
}

// frame returns the box within which a window's wires may move.
func (p *Problem) frame(w *window) hanan.Box {
	first := p.best.Point(w.held[0])
	frame := hanan.Box{Lo: slices.Clone(first), Hi: slices.Clone(first)}
	var longest int64
	for _, e := range w.edges {
		for axis, x := range p.best.Point(e[0]) {
			y := p.best.Point(e[1])[axis]
			frame.Lo[axis] = min(frame.Lo[axis], x, y)
			frame.Hi[axis] = max(frame.Hi[axis], x, y)
			longest = max(longest, frame.Hi[axis]-frame.Lo[axis])
		}
	}
	for axis := range first {
		frame.Lo[axis] -= longest / marginShare
		frame.Hi[axis] += longest / marginShare
	}
	return frame
}

// gridOf returns the grid of some points and of the boxes' faces within a frame.
func (p *Problem) gridOf(r *run.Run, points []hanan.Point, frame hanan.Box) (*Grid, error) {
	var boxes []hanan.Box
	p.Scene.Touching(frame, func(i int) { boxes = append(boxes, p.Scene.Obstacles[i]) })
	r.Spend(boxWork * int64(len(boxes)*len(frame.Lo)))
	all := Lines(points, boxes)
	axes := make([][]int64, all.Dim())
	for axis := range axes {
		outside := func(x int64) bool { return x < frame.Lo[axis] || x > frame.Hi[axis] }
		axes[axis] = slices.DeleteFunc(slices.Clone(all.Axis(axis)), outside)
	}
	lines := hanan.FromAxes(axes)
	if lines.Order() > maxWindowGrid {
		return nil, core.ErrMemory
	}
	grid, err := NewGrid(r, lines, boxes)
	if err == nil {
		grid.KeepEscapeLines(points, boxes)
	}
	return grid, err
}
