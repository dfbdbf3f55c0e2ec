// Package graphs has the Steiner tree problem on explicit graphs, and its
// reductions, heuristics and subset search.
package graphs

import (
	"slices"
	"sync"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/internal/graph"
	"github.com/steiner/steiner/rsmt/internal/run"
)

// Instance is a graph with connected terminals. It may have loops, parallel
// edges, edges of no cost and repeated terminals. A Problem overwrites its edges.
type Instance struct {
	Order     int
	Edges     []core.Edge
	Terminals []core.Vertex
}

// A Solver returns the numbers of the edges of a tree that beats the run's best,
// or nil, and why the best is not proven shortest.
type Solver func(*run.Run, Instance) ([]int32, error)

// The bytes that the reductions and heuristics need, from heap profiles.
const vertexBytes, edgeBytes = 64, 120

// Bytes returns about how much memory a Problem of the given size holds.
func Bytes(vertices, edges int) int64 { return vertexBytes*int64(vertices) + edgeBytes*int64(edges) }

// Problem is an instance that methods are working on.
type Problem struct {
	Run *run.Run

	graph    *reduced
	version  int
	input    []core.Vertex // the terminals, as they were given
	outer    run.Scope     // the run's at the start
	release  func()
	held     []func()    // releases the memory of other methods
	solve    Solver      // for windows; nil within one
	best     []int32     // edges of the instance
	shortest core.Length // their length, or that of a tree which the run had before
	guide    core.Tree   // the best tree of the graph as it stands
	tries    int         // of the heuristics, which vary their start
	stale    int         // turns of Improve since it last helped
	windows  windowState
	distance []core.Length // by vertex; zero between uses
	spare    []core.Edge
	future   *futureCost // of the graph as it stands, or nil
}

// noTree is longer than any tree.
var noTree = core.Tree{Length: core.MaxLength + 1}

// Open starts on an instance. Its heuristics solve small parts with solveWindow,
// unless that is nil. The run counts in the problem's terms until Close.
func Open(r *run.Run, in Instance, solveWindow Solver) *Problem {
	p := &Problem{Run: r, graph: newReduced(in), input: in.Terminals, outer: r.Scope, solve: solveWindow, guide: noTree, shortest: noTree.Length}
	p.release = r.Hold(Bytes(in.Order, len(in.Edges)))
	if r.HasTree() {
		p.shortest = r.Best()
	}
	return p
}

// Close gives the run its scope and its memory back.
func (p *Problem) Close() {
	p.dropFuture()
	p.release()
	for _, release := range p.held {
		release()
	}
	p.Run.Scope = p.outer
}

// HoldUntilClosed is [run.Run.Hold] for what a method keeps between its turns, as it may get no more.
func (p *Problem) HoldUntilClosed(bytes int64) (release func()) {
	release = sync.OnceFunc(p.Run.Hold(bytes))
	p.held = append(p.held, release)
	return release
}

// Tree returns the numbers of the edges of the best tree, or nil if it is not this problem's.
func (p *Problem) Tree() []int32 { return p.best }

// Version changes whenever the graph does, and with it the numbers of its vertices and edges.
func (p *Problem) Version() int { return p.version }

// Graph returns the graph as it stands: connected, with positive costs, and without loops or parallel edges.
func (p *Problem) Graph() *graph.Stored { return &p.graph.links }

// Edges returns those of the graph as it stands.
func (p *Problem) Edges() []core.Edge { return p.graph.edges }

// Terminals returns those of the graph as it stands.
func (p *Problem) Terminals() []core.Vertex { return p.graph.terminals }

// IsTerminal reports whether v is one.
func (p *Problem) IsTerminal(v core.Vertex) bool { return p.graph.isTerminal[v] }

// GuideOrder returns the number of vertices in the best tree of the graph as it stands, or of the whole graph if there is none.
func (p *Problem) GuideOrder() int {
	if !p.hasGuide() {
		return p.graph.order
	}
	return len(p.guide.Edges) + 1
}

// OfferSpanning offers the shortest tree on the terminals and some other vertices, if they are connected.
func (p *Problem) OfferSpanning(vertices []core.Vertex) {
	if tree, connected := p.graph.span(append(vertices, p.graph.terminals...)); connected {
		p.offer(tree)
	}
}

// offer keeps a tree of the graph as it stands, if it is the best so far.
func (p *Problem) offer(tree core.Tree) {
	if tree.Length < p.guide.Length {
		p.guide = core.Tree{Edges: slices.Clone(tree.Edges), Length: tree.Length}
	}
	if length := tree.Length + p.graph.offset; length < p.shortest {
		p.best, p.shortest = p.graph.restore(tree.Edges), length
	}
	p.Run.Found(tree.Length)
}
