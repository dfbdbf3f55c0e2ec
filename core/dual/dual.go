// Package dual gives access to lower bounds and future costs for Steiner trees, from
// the dual of the directed cut relaxation.
//
// Deprecated: Use package rsmt, whose trees come with a lower bound from the same solver.
// What is here keeps working, but gains nothing new.
package dual

import (
	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/internal/densedual"
	"github.com/steiner/steiner/internal/subset/potential"
)

// Solution is a feasible dual solution, which the engines take as a future
// cost. Its method Bound returns the lower bound that it proves.
type Solution = potential.Table

// Solver finds ever better dual solutions for one problem. After an error it must not be used again.
//
//	Solve(ctx, steps) (*Solution, error) // after so many more first-order steps; valid until the next call
//	EdgeBounds() func(u, w) core.Length  // on the trees that use an edge, by the last solution
//	EdgeShares() func(u, w) float32      // how much of an edge the fractional tree has, after some steps
//	Work() int64                         // done so far, in the units of core.Budget
type Solver = densedual.Solver

// NewSolver prepares for 2 to 256 distinct terminals of a connected graph, with
// terminals[root] as the root. known is the length of some tree that joins them.
func NewSolver(g core.Graph, terminals []core.Vertex, root int, known core.Length, threads int) *Solver {
	return densedual.NewSolver(g, terminals, root, known, threads)
}

// Cost estimates the bytes that a Solver holds, and the work that it does, to
// take so many steps (perhaps none) and then solve, on a graph of the given size.
func Cost(vertices, edges, terminals, steps int) (memory, work int64) {
	return densedual.Cost(vertices, edges, terminals, steps)
}
