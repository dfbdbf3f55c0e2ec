// Package graphs has the Steiner tree problem on explicit graphs, and its
// reductions, heuristics and subset search.
package graphs

import (
	"slices"

	"github.com/steiner/steiner/core"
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

	graph       *reduced
	input       []core.Vertex // the terminals, as they were given
	outer       run.Scope     // the run's at the start
	release     func()
	solveWindow Solver    // nil within a window
	best        []int32   // edges of the instance
	guide       core.Tree // the best tree of the graph as it stands
	tries       int       // of the heuristics, which vary their start
	windows     windowState
	future      *futureCost // of the graph as it stands, or nil
}

// noTree is longer than any tree.
var noTree = core.Tree{Length: core.MaxLength + 1}

// Open starts on an instance. Its heuristics solve small parts with solveWindow,
// unless that is nil. The run counts in the problem's terms until Close.
func Open(r *run.Run, in Instance, solveWindow Solver) *Problem {
	return &Problem{
		Run: r, graph: newReduced(in), input: in.Terminals, outer: r.Scope, solveWindow: solveWindow, guide: noTree,
		release: r.Hold(Bytes(in.Order, len(in.Edges))),
	}
}

// Close gives the run its scope and its memory back.
func (p *Problem) Close() {
	p.dropFuture()
	p.release()
	p.Run.Scope = p.outer
}

// Tree returns the numbers of the edges of the best tree, or nil if it is not this problem's.
func (p *Problem) Tree() []int32 { return p.best }

// offer keeps a tree of the graph as it stands, if it is the best so far.
func (p *Problem) offer(tree core.Tree) {
	if tree.Length < p.guide.Length {
		p.guide = core.Tree{Edges: slices.Clone(tree.Edges), Length: tree.Length}
	}
	if p.Run.Found(tree.Length) {
		p.best = p.graph.restore(tree.Edges)
	}
}
