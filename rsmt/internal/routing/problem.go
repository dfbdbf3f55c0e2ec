// Package routing has the problem of terminals in any scene, and the methods that are safe for all its features.
//
// Each of them builds a small graph, has the scene price its edges, and hands it to a search or to the graph solver.
// The graph is the whole Hanan grid for a proof, a grid in a window for a better part, or some wires laid over each other.
package routing

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/internal/disjoint"
	"github.com/steiner/steiner/rsmt/internal/geom/wire"
	"github.com/steiner/steiner/rsmt/internal/points/localdual"
	"github.com/steiner/steiner/rsmt/internal/run"
	"github.com/steiner/steiner/rsmt/internal/scene"
)

// Problem is some distinct points, and the shapes of a scene.
type Problem struct {
	Run    *run.Run
	Scene  *scene.Scene
	Points []hanan.Point

	terminals
	frame        hanan.Box // holds a cheapest tree
	metric       metric
	pricers      []*scene.Pricer // by thread
	best         *Tree           // or nil
	cutOff       int32           // a terminal that the first tree did not reach, or none
	open         core.Length     // of a tree under the metric, or 0
	windows      windowState
	hasNearPairs bool
	dual         *localdual.Solver // or nil
}

// none is no terminal.
const none int32 = -1

// The terminals of a problem are its pieces, and after those its choices. A piece conducts: it is points and shapes that touch.
type terminals struct {
	sites         scene.Boxes // the boxes of all of them
	owner         []int32     // by site
	pieces, count int32
}

// A Tree joins the terminals, together with the pieces. Its first vertices are the points.
type Tree struct {
	wire.Sketch
	Cost core.Length

	costs []core.Length // by edge
	piece []int32       // by vertex, or none
	meets []meeting     // one for each choice
}

// A meeting is a vertex within a choice.
type meeting struct{ vertex, choice int32 }

// ErrTooLong is the error for a tree that costs more than core.MaxLength.
var ErrTooLong = errors.New("the tree is too long")

// CutOffError names a point or, with Point at -1, a shape that no wire reaches.
type CutOffError struct {
	Point, Shape int
	// Axis is one along which no layer leads, or -1.
	Axis int
	// Proven is false if a limit ended the search for a way.
	Proven bool
}

func (e *CutOffError) Error() string { return "a terminal is cut off from the others" }

// NewProblem is for at least one point or shape.
func NewProblem(r *run.Run, in *scene.Scene, points []hanan.Point) (p *Problem, err error) {
	p = &Problem{Run: r, Scene: in, Points: points, terminals: terminalsOf(r, points, in.Shapes()), cutOff: none}
	p.pricers = make([]*scene.Pricer, r.Threads)
	p.frame, err = in.Frame(p.sites.All)
	if err != nil {
		return nil, err
	}
	p.metric = newMetric(in, p.frame)
	return p, nil
}

func (p *Problem) pricer(worker int) *scene.Pricer {
	if p.pricers[worker] == nil {
		p.pricers[worker] = p.Scene.Pricer()
	}
	return p.pricers[worker]
}

// terminalsOf joins what touches. A choice that a piece touches is met already, and is left out.
func terminalsOf(r *run.Run, points []hanan.Point, shapes []hanan.Shape) (t terminals) {
	boxes := make([]hanan.Box, 0, len(points))
	for _, p := range points {
		boxes = append(boxes, scene.At(p))
	}
	var firsts []int32 // of each conducting site's shape
	for _, shape := range shapes {
		if first := int32(len(boxes)); !shape.Any {
			boxes, firsts = append(boxes, shape.Boxes...), append(firsts, slices.Repeat([]int32{first}, len(shape.Boxes))...)
		}
	}
	t.sites = scene.Index(boxes)
	joined := disjoint.New(len(boxes), nil)
	var touching []int
	for i, first := range firsts {
		site := int32(len(points) + i)
		joined.Join(site, first)
		touching = t.sites.AppendTouching(touching[:0], boxes[site])
		r.Spend(siteWork * int64(len(touching)))
		for _, other := range touching {
			joined.Join(site, int32(other))
		}
	}
	t.owner = make([]int32, len(boxes))
	for site := range int32(len(boxes)) {
		t.owner[site] = t.owner[joined.Find(site)]
		if joined.Find(site) == site {
			t.owner[site] = t.pieces
			t.pieces++
		}
	}
	t.count = t.pieces
	for _, shape := range shapes {
		if shape.Any && !slices.ContainsFunc(shape.Boxes, func(b hanan.Box) bool { return len(t.sites.AppendTouching(nil, b)) > 0 }) {
			boxes, t.owner = append(boxes, shape.Boxes...), append(t.owner, slices.Repeat([]int32{t.count}, len(shape.Boxes))...)
			t.count++
		}
	}
	if t.count > t.pieces {
		t.sites = scene.Index(boxes)
	}
	return t
}

// siteWork is counted for each site that a search by place finds.
const siteWork = 30

// Best returns the cheapest tree so far, or nil.
func (p *Problem) Best() *Tree { return p.best }

// Offer keeps the cheapest tree within some wires, if they join the terminals and it is the best so far.
func (p *Problem) Offer(wires []hanan.Box) {
	if tree := p.treeWithin(wires); tree != nil {
		p.keep(tree)
	}
}

// keep also takes a tree that is only as cheap, which lets the windows move across ties.
func (p *Problem) keep(tree *Tree) {
	if tree.Cost <= core.MaxLength && (p.best == nil || tree.Cost <= p.best.Cost) {
		p.best = tree
		p.Run.Found(tree.Cost)
	}
}

// nodeOf returns the number of a tree's vertex once each piece is one. The terminals have the first numbers.
func (p *Problem) nodeOf(t *Tree, v int32) int32 {
	if t.piece[v] != none {
		return t.piece[v]
	}
	return p.count + v
}

// wires returns those of t, and its meetings as wires of no length.
func (t *Tree) wires() []hanan.Box {
	wires := slices.Collect(t.Wires())
	for _, m := range t.meets {
		wires = append(wires, scene.At(t.Point(m.vertex)))
	}
	return wires
}

// cutOffError names a terminal.
func (p *Problem) cutOffError(terminal int32, proven bool) error {
	e, site := &CutOffError{Point: -1, Axis: -1, Proven: proven}, slices.Index(p.owner, terminal)
	if site < len(p.Points) {
		e.Point = site
	}
	e.Shape = slices.IndexFunc(p.Scene.Shapes(), func(shape hanan.Shape) bool {
		return slices.ContainsFunc(shape.Boxes, func(b hanan.Box) bool { return &b.Lo[0] == &p.sites.All[site].Lo[0] })
	})
	for axis := range p.Scene.Plane() {
		apart := func(b hanan.Box) bool {
			return b.Hi[axis] < p.sites.All[site].Lo[axis] || b.Lo[axis] > p.sites.All[site].Hi[axis]
		}
		if least, _ := p.Scene.Rates(axis); least == 0 && slices.ContainsFunc(p.sites.All, apart) {
			e.Axis = axis
		}
	}
	return e
}

// Key is the same for two trees exactly if they cover the same places.
func (t *Tree) Key() string {
	wires := slices.SortedFunc(t.Wires(), func(a, b hanan.Box) int {
		axis := wire.Direction(a.Lo, a.Hi)
		return cmp.Or(cmp.Compare(axis, wire.Direction(b.Lo, b.Hi)), slices.Compare(a.Lo[:axis], b.Lo[:axis]), slices.Compare(a.Lo[axis+1:], b.Lo[axis+1:]), slices.Compare(a.Lo, b.Lo))
	})
	var merged []hanan.Box
	for _, w := range wires {
		if last := len(merged) - 1; last >= 0 && slices.Equal(merged[last].Hi, w.Lo) && wire.Direction(merged[last].Lo, w.Lo) == wire.Direction(w.Lo, w.Hi) {
			merged[last].Hi = w.Hi
		} else {
			merged = append(merged, w)
		}
	}
	return fmt.Sprint(merged)
}
