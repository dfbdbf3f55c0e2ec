// Package routing has the problem of terminals in a scene, and its methods.
//
// Most of them build a mesh, have the scene price its edges, and hand it to a search or to the graph solver. The mesh
// is the Hanan grid or the skeleton for a proof, a grid in a window for a better part, or some wires laid over each other.
// A method that is not safe for every scene says so, and returns at once from the others.
package routing

import (
	"errors"
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/internal/par"
	"github.com/steiner/steiner/rsmt/internal/geom/box"
	"github.com/steiner/steiner/rsmt/internal/geom/wire"
	"github.com/steiner/steiner/rsmt/internal/points/localdual"
	"github.com/steiner/steiner/rsmt/internal/run"
	"github.com/steiner/steiner/rsmt/internal/scene"
)

// Problem is some terminals in a scene.
type Problem struct {
	Run   *run.Run
	Scene *scene.Scene
	*scene.Terminals

	frame   hanan.Box // holds a cheapest tree
	metric  metric
	pricers []*scene.Pricer // by thread
	anchors []hanan.Point   // a free point of each terminal, once they are needed
	best    *Tree           // or nil
	open    core.Length     // of a good tree under the metric, or 0
	// relaxed has the wires of the last tree that was cheapest, or nearly, without some of the features.
	relaxed []hanan.Box
	windows windowState
	dual    *localdual.Solver // or nil
}

// none is no terminal, vertex or edge.
const none int32 = -1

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

// CutOffError names a terminal that no wire reaches, by its source.
type CutOffError struct {
	Source int
	// Axis is one along which no layer leads, or -1.
	Axis int
	// Proven is false if a limit ended the search for a way.
	Proven bool
	// IsUphill is set if only ways that never climb were looked for, and others may exist.
	IsUphill bool
}

func (e *CutOffError) Error() string { return "a terminal is cut off from the others" }

// NewProblem is for at least one terminal.
func NewProblem(r *run.Run, in *scene.Scene, terminals *scene.Terminals) (*Problem, error) {
	frame, err := in.Frame(&terminals.Sites)
	if err != nil {
		return nil, err
	}
	return &Problem{Run: r, Scene: in, Terminals: terminals, frame: frame, metric: newMetric(in, frame), pricers: make([]*scene.Pricer, r.Threads)}, nil
}

func (p *Problem) pricer(worker int) *scene.Pricer {
	if p.pricers[worker] == nil {
		p.pricers[worker] = p.Scene.Pricer()
	}
	return p.pricers[worker]
}

// spend counts against the run what the pricers have done.
func (p *Problem) spend() {
	for _, pricer := range p.pricers {
		if pricer != nil {
			p.Run.Spend(pricer.Work)
			pricer.Work = 0
		}
	}
}

// inParallel runs tasks that count their work on a pricer.
func (p *Problem) inParallel(count int, task func(pricer *scene.Pricer, i int)) {
	par.For(p.Run.Threads, count, func(worker, i int) { task(p.pricer(worker), i) })
	p.spend()
}

// Best returns the cheapest tree so far, or nil.
func (p *Problem) Best() *Tree { return p.best }

// Offer keeps the cheapest tree within some wires, if it is the best so far. It reports whether they join the terminals.
// It also keeps a tree that is only as cheap, which lets the windows move across ties.
func (p *Problem) Offer(wires []hanan.Box) bool {
	tree := p.treeWithin(wires)
	if tree != nil && tree.Cost <= min(p.toBeat(), core.MaxLength) {
		p.best = tree
		p.Run.Found(tree.Cost)
	}
	return tree != nil
}

// toBeat returns the cost of the best tree, or more than any can have.
func (p *Problem) toBeat() core.Length {
	if !p.Run.HasTree() {
		return core.MaxLength + 1
	}
	return p.Run.Best()
}

// node returns the number of a vertex once each piece is one, given the piece of each. The terminals have the first numbers.
func node(t *scene.Terminals, piece []int32, v core.Vertex) int32 {
	if piece[v] != none {
		return piece[v]
	}
	return t.Count + int32(v)
}

// edges returns those of t with their costs, between its vertices.
func (t *Tree) edges() []core.Edge {
	edges := make([]core.Edge, len(t.Edges))
	for i, e := range t.Edges {
		edges[i] = core.Edge{U: core.Vertex(e[0]), V: core.Vertex(e[1]), Cost: t.costs[i]}
	}
	return edges
}

// nodeEdges returns those of the best tree between its nodes, and the number of nodes.
func (p *Problem) nodeEdges() (edges []core.Edge, order int) {
	edges = p.best.edges()
	for i, e := range edges {
		edges[i].U = core.Vertex(node(p.Terminals, p.best.piece, e.U))
		edges[i].V = core.Vertex(node(p.Terminals, p.best.piece, e.V))
	}
	return edges, int(p.Count) + p.best.Order()
}

// wires returns those of t, and its meetings as wires of no length.
func (t *Tree) wires() []hanan.Box {
	wires := slices.Collect(t.Wires())
	for _, m := range t.meets {
		wires = append(wires, box.At(t.Point(m.vertex)))
	}
	return wires
}

func (p *Problem) cutOffError(terminal int32, proven bool) error {
	e, own := &CutOffError{Source: p.Source[terminal], Axis: -1, Proven: proven}, p.Boxes[terminal][0]
	for axis := range p.Scene.Plane() {
		isApart := func(b hanan.Box) bool { return b.Hi[axis] < own.Lo[axis] || b.Lo[axis] > own.Hi[axis] }
		if least, _ := p.Scene.Rates(axis); least == 0 && slices.ContainsFunc(p.Sites.All, isApart) {
			e.Axis = axis
		}
	}
	return e
}
