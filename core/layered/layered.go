// Package layered gives access to the subset search for graphs, which completes the
// labels of Dijkstra-Steiner one size of terminal set at a time.
//
// Deprecated: Use [github.com/steiner/steiner/rsmt.SolveGraph], which puts reductions
// in front of the same search. What is here keeps working, but gains nothing new.
package layered

import (
	"context"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/core/dual" //nolint:staticcheck // one deprecated package needs the other
	"github.com/steiner/steiner/internal/subset/graphsearch"
)

// Problem is the input of [Search].
type Problem struct {
	// Graph has positive costs. It may lack the edges that no tree within the limit uses.
	Graph core.Graph
	// Terminals are 2 to 256 distinct vertices.
	Terminals []core.Vertex
	// Limit is the greatest length of interest.
	Limit core.Length
	// Guide is a tree of the terminals, which may use those edges. The shorter it is, the more is pruned.
	// It is never returned as the answer.
	Guide core.Tree
	// Dual is a dual solution for the whole graph and the terminals.
	Dual *dual.Solution
}

// Result is what [Search] found.
type Result struct {
	// Tree is a shortest tree, or has no edges if none is within the limit.
	Tree  core.Tree
	Stats core.Stats
}

// Search finds a shortest tree if there is one within p.Limit. The result does
// not depend on budget.Threads. If the budget or ctx ends the search, the error
// says so, and only the result's Stats are set.
func Search(ctx context.Context, p Problem, budget core.Budget) (Result, error) {
	found, err := graphsearch.Search(ctx, graphsearch.Problem(p), budget)
	return Result{found.Tree, found.Stats}, err
}
