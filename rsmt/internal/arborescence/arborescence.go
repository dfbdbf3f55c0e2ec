// Package arborescence has the prize-collecting Steiner arborescence problem: a tree of arcs that lead away from a root,
// which pays for its arcs and for the prize of each vertex that it leaves out.
//
// It follows Leitner, Ljubić, Luipersbeck and Sinnl, "A dual ascent-based branch-and-bound framework for the
// prize-collecting Steiner tree and related problems" (2018). No reduction or bound here needs an arc to have an opposite.
package arborescence

import (
	"fmt"
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/internal/dualascent"
	"github.com/steiner/steiner/rsmt/internal/run"
)

const (
	// tooDear stands for any cost past the limit.
	tooDear = core.MaxLength + 1
	// Required is the prize of a vertex that every tree must hold. No tree can afford to lose it, and twice it still fits.
	Required = 3 * core.MaxLength
	// none is no vertex, arc or trail.
	none = -1
)

// Instance may have loops, parallel arcs and arcs of no cost.
type Instance struct {
	// Arcs lead from U to V.
	Arcs []core.Edge
	// Prizes go by vertex. Those that are not Required sum to at most core.MaxLength.
	Prizes []core.Length
	// Roots are where a tree may start. A tree that holds several must be able to start at any of them, for the same cost.
	Roots []core.Vertex
}

// Tree is a root, and the numbers of some arcs, each after the one that leads to it.
type Tree struct {
	Root core.Vertex
	Arcs []int32
	Cost core.Length
}

// A Solver returns a tree that beats the run's best, or nil, and why the best is not proven cheapest.
type Solver func(*run.Run, Instance) (*Tree, error)

// The bytes of one network, and how many of those the methods hold beside the ones that a search waits on.
const vertexBytes, arcBytes, copies = 40, 36, 5

// Bytes returns about how much memory a Problem of the given size holds.
func Bytes(vertices, arcs int) int64 {
	return copies * (vertexBytes*int64(vertices) + arcBytes*int64(arcs))
}

// Problem is an instance that methods are working on.
type Problem struct {
	Run *run.Run

	in      Instance
	whole   *network // with the numbers of the instance's vertices
	trails  trails
	front   *dualascent.Front[core.Length]
	best    *Tree
	search  search
	walks   walks
	release func()
}

// Open starts on an instance, which it does not change.
func Open(r *run.Run, in Instance) *Problem {
	order := len(in.Prizes)
	p := &Problem{Run: r, in: in, trails: trails{order: int32(order)}, front: dualascent.NewFront(order, tooDear)}
	p.release = r.Hold(Bytes(order, len(in.Arcs)))
	p.whole = &network{vertices: make([]vertex, order), arcs: make([]arc, len(in.Arcs)), root: none}
	for v, prize := range in.Prizes {
		p.whole.vertices[v] = vertex{prize: prize, trail: trail(v)}
	}
	for i, e := range in.Arcs {
		// Here alone, an arc's trail is its number.
		p.whole.arcs[i] = arc{int32(e.U), int32(e.V), min(e.Cost, tooDear), trail(i)}
	}
	p.whole.link()
	r.Spend(linkWork * int64(order+len(in.Arcs)))
	p.search.start(in.Roots)
	return p
}

// Close gives the run its memory back.
func (p *Problem) Close() { p.release() }

// Tree returns the best, or nil if that is not this problem's.
func (p *Problem) Tree() *Tree { return p.best }

// toBeat returns the cost of the best tree, or more than any can have.
func (p *Problem) toBeat() core.Length {
	if !p.Run.HasTree() {
		return tooDear
	}
	return p.Run.Best()
}

// isOver is the run's, except that some tree is owed however late it is.
func (p *Problem) isOver() bool { return p.Run.HasTree() && p.Run.Over() }

// offer keeps a tree of any network, if it is the best so far.
func (p *Problem) offer(n *network, t *branching) {
	if t.cost >= p.toBeat() {
		return
	}
	held := p.trails.appendVertices(nil, n.vertices[t.root].trail)
	for _, a := range t.arcs {
		held = p.trails.appendVertices(held, n.arcs[a].trail, n.vertices[n.arcs[a].head].trail)
	}
	p.offerWithin(held[0], held)
	if p.toBeat() > t.cost {
		p.Run.Fail(fmt.Errorf("%w: a tree of a reduced network is dearer in the whole one", run.ErrInternal))
	}
}

// offerWithin keeps a good tree on some of the instance's vertices, if it is the best so far.
func (p *Problem) offerWithin(root int32, vertices []int32) {
	t := p.treeWithin(p.whole, root, vertices)
	if t.cost >= p.toBeat() {
		return
	}
	for i, a := range t.arcs {
		t.arcs[i] = int32(p.whole.arcs[a].trail)
	}
	p.best = &Tree{core.Vertex(root), t.arcs, t.cost}
	p.Run.Found(t.cost)
}

// Unreached returns those of some vertices to which no arcs lead, from the root that reaches most of them.
func (in *Instance) Unreached(wanted []core.Vertex) []core.Vertex {
	n := &network{vertices: make([]vertex, len(in.Prizes)), arcs: make([]arc, len(in.Arcs)), root: none}
	for i, e := range in.Arcs {
		n.arcs[i] = arc{tail: int32(e.U), head: int32(e.V)}
	}
	n.link()
	isWanted, isSeen, isTried := make([]bool, n.order()), make([]bool, n.order()), make([]bool, n.order())
	for _, v := range wanted {
		isWanted[v] = true
	}
	var best []int32
	for _, root := range in.Roots {
		if isTried[root] {
			continue
		}
		reached := n.walk(int32(root), isSeen, func(int32) bool { return true })
		for _, v := range reached {
			isSeen[v], isTried[v] = false, true
		}
		reached = slices.DeleteFunc(reached, func(v int32) bool { return !isWanted[v] })
		if len(reached) > len(best) {
			best = reached
		}
	}
	for _, v := range best {
		isWanted[v] = false
	}
	var unreached []core.Vertex
	for _, v := range wanted {
		if isWanted[v] {
			unreached, isWanted[v] = append(unreached, v), false
		}
	}
	return unreached
}
