package routing

import (
	"math/rand/v2"
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/rsmt/internal/geom/box"
	"github.com/steiner/steiner/rsmt/internal/run"
)

// This file looks for a cheaper directed tree within the best one and some more wires.

// recombine offers the cheapest tree that it finds within some wires and the best tree, with so much work for each edge.
func (d *Directed) recombine(wires []hanan.Box, anchor int32, work int64) {
	if d.Run.Over() {
		return
	}
	m := d.ground.overlay(append(d.Best().wires(), wires...))
	if !d.Run.Fits(digraphBytes(m.order, len(m.edges))) {
		return
	}
	g, solve := d.digraph(m, anchor), d.solve
	if d.paths != nil {
		solve = d.guided(g, d.paths.solve, false)
	}
	_ = d.improveWithin(d.Run.Nested(1, work*int64(len(m.edges))), g, solve) // that needs no proof
}

// JoinNearPairs looks for a better tree among the ways between near terminals.
func (d *Directed) JoinNearPairs() error {
	defer d.Run.Begin(run.SpanningTree).End()
	pairs, _ := d.ground.spanningPairs()
	if d.Run.Context.Err() == nil {
		d.recombine(d.ground.joinAll(pairs, true), d.anchor(), recombineWork)
	}
	return nil
}

// Straighten is as for a [Problem].
func (d *Directed) Straighten() {
	d.ground.straightenAll(d.IsDownhill, func(wires []hanan.Box) { d.offer(wires, d.anchorAmong(d.isJoined)) })
}

// directedPasses are those of a directed problem. Their windows hold so many sites and vertices of the tree.
var directedPasses = [...]pass{{8, 1000}, {14, 3000}, {24, 8000}, {40, 20_000}, {64, 50_000}}

const (
	// One more window is opened at once for every terminalsPerBatch, as each solve has to pass over the whole tree.
	terminalsPerBatch = 200
	// directedWork is allowed for each edge of a window.
	directedWork = 5000
)

type directedWindows struct {
	windowState
	frames []hanan.Box // that are left of the pass
	before core.Length // the pass
}

// ImproveWindows is a turn at a cheaper tree. It lays the grid of a box over the best tree, in
// one place after another. Between passes it calls rejoin.
func (d *Directed) ImproveWindows(work int64, rejoin func()) error {
	defer d.Run.Begin(run.Windows).End()
	w := &d.windows
	if w.random == nil {
		w.random = rand.New(rand.NewPCG(0, 0))
	}
	for end := d.Run.Stats.Work + work; w.size < len(directedPasses) && !d.Run.Over(); {
		if d.Run.Stats.Work >= end {
			return core.ErrWork
		}
		if len(w.frames) == 0 {
			w.frames, w.before = d.coverWithFrames(directedPasses[w.size].held), d.cost
		}
		left := max(len(w.frames)-1-int(d.ground.Count)/terminalsPerBatch, 0)
		d.recombine(d.gridWires(w.frames[left:], directedPasses[w.size].vertices), d.anchorAmong(d.isJoined), directedWork)
		w.frames = w.frames[:left]
		if left == 0 {
			rejoin()
			w.endPass(w.before, d.cost)
		}
	}
	return nil
}

// coverWithFrames returns, in a random order, boxes that each hold about so many sites and vertices. All of those lie well within one.
func (d *Directed) coverWithFrames(size int) (frames []hanan.Box) {
	g := d.ground
	spots := slices.Clone(g.Sites.All)
	for v := int32(len(g.Points)); int(v) < d.Best().Order(); v++ {
		spots = append(spots, box.At(d.Best().Point(v)))
	}
	index, isCovered := box.Index(spots), make([]bool, len(spots))
	var near []int
	for _, spot := range d.windows.random.Perm(len(spots)) {
		if isCovered[spot] || d.Run.Context.Err() != nil {
			continue
		}
		centre, reach := box.At(box.Nearest(g.frame, g.Scene.Middle(spots[spot]))), g.spacing()
		for near = near[:0]; len(near) < size && reach <= g.metric.longestSide(g.frame); {
			reach += reach/4 + 1
			near = index.AppendTouching(near[:0], g.metric.around(centre, reach))
			d.Run.Spend(siteWork * int64(len(near)+1))
		}
		frames = append(frames, g.metric.around(centre, reach))
		for _, inner := range index.AppendTouching(nil, g.metric.around(centre, reach-reach/4)) {
			isCovered[inner] = true
		}
	}
	return frames
}

// gridWires returns the lines of a grid of up to about so many vertices in each frame.
func (d *Directed) gridWires(frames []hanan.Box, vertices float64) (wires []hanan.Box) {
	g := d.ground
	for _, frame := range frames {
		var needed []hanan.Box
		for w := range d.Best().Wires() {
			if box.Touch(w, frame) {
				needed = append(needed, w)
			}
		}
		wanted := g.Scene.Features(frame)
		for _, site := range g.Sites.AppendTouching(nil, frame) {
			wanted = append(wanted, g.Sites.All[site])
		}
		lines := g.linesWithin(frame, needed, wanted, vertices)
		if VertexCount(lines) > 4*vertices {
			continue
		}
		for v := range core.Vertex(lines.Order()) {
			from := lines.Point(v)
			for axis, x := range from {
				if stops := lines.Axis(axis); x == stops[0] {
					to := slices.Clone(from)
					to[axis] = stops[len(stops)-1]
					wires = append(wires, hanan.Box{Lo: from, Hi: to})
				}
			}
		}
	}
	return wires
}
