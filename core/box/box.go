// Package box gives access to the box engine, which finds shortest rectilinear trees by
// Dijkstra-Steiner with a box of the Hanan grid as a label.
//
// Deprecated: Use [github.com/steiner/steiner/rsmt.Solve] with its BoxEngine, which
// runs the same engine under better bounds. What is here keeps working, but gains nothing new.
package box

import (
	"context"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/core/dual" //nolint:staticcheck // one deprecated package needs the other
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/internal/subset/boxsearch"
	"github.com/steiner/steiner/internal/subset/potential"
	"github.com/steiner/steiner/internal/topology"
)

// MaxTerminals is a number of points that [Search] is sure to take. Its limit is [core.MaxTerminals].
const MaxTerminals = 128

// Topology is a binary tree over k points, as k-1 merges. Nodes 0 to k-1 are the
// points; node k+i joins the two earlier nodes of merge i. A point at which the
// tree branches is a leaf on an edge of length zero.
type Topology = topology.Topology

// Problem is the input of [Search].
type Problem struct {
	// Points are 3 to [core.MaxTerminals] terminals in 1 to [hanan.MaxDim] dimensions.
	Points []hanan.Point
	// Limit is the greatest length of interest, at most [core.MaxLength].
	Limit core.Length
	// Guide is a tree of the points no longer than [core.MaxLength]. The shorter
	// it is, the more is pruned. It is never returned as the answer.
	Guide Topology
	// Dual is an optional dual solution, computed on the [hanan.Grid] of the points
	// with the points as its terminals, in order.
	Dual *dual.Solution
}

// Result is what [Search] found.
type Result struct {
	// Topology is that of a shortest tree, or nil if none is within the limit.
	Topology Topology
	Length   core.Length
	Stats    core.Stats
}

// Search finds a shortest tree if there is one within p.Limit. The result does
// not depend on budget.Threads. If the budget or ctx ends the search, the error
// says so, and only the result's Stats are set.
func Search(ctx context.Context, p Problem, budget core.Budget) (Result, error) {
	problem := boxsearch.Problem{Points: p.Points, Limit: p.Limit, Guide: p.Guide}
	if p.Dual != nil && len(p.Points) > 0 {
		problem.Dual = potential.FieldOf(p.Dual, hanan.NewGrid(p.Points))
	}
	found, err := boxsearch.Search(ctx, problem, budget)
	return Result{found.Topology, found.Length, found.Stats}, err
}
