// Package boxsearch finds shortest rectilinear trees by Dijkstra-Steiner with a box of
// the Hanan grid as a label.
//
// For a fixed binary topology over a set of terminals, the cheapest tree that
// also reaches a point v costs c + dist(v, B) for some box B, because each axis
// is a problem of its own. One label (set, B, c) thus stands for all the labels
// (v, set) of that topology in Hougardy, Silvanus and Vygen's "Dijkstra meets
// Steiner", and only their merge step is left.
//
// The search completes the sets one size at a time. Its pruning rules keep this
// invariant: if a shortest tree on the grid has a subtree on the set I that
// hangs from the vertex v, away from its centroid, then some label of I reaches v
// at that subtree's cost.
// Time and memory are exponential in the number of terminals at worst.
package boxsearch

import (
	"context"
	"errors"
	"sync"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/internal/subset/potential"
	"github.com/steiner/steiner/internal/topology"
)

// Problem is the input of [Search].
type Problem struct {
	// Points are 3 to [core.MaxTerminals] terminals in 1 to [hanan.MaxDim] dimensions.
	Points []hanan.Point
	// Limit is the greatest length of interest, at most [core.MaxLength].
	Limit core.Length
	// Guide is a tree of the points no longer than [core.MaxLength]. The shorter
	// it is, the more is pruned. It is never returned as the answer.
	Guide topology.Topology
	// Dual is an optional dual solution with the points as its terminals, in order.
	Dual *potential.Field
	// IsOneWay, with a Dual, grows subtrees only towards its root, and so with up to the whole gap as their excess.
	// That is the quicker way where so many have next to none that halving the gap spares little.
	IsOneWay bool
}

// Result is what [Search] found.
type Result struct {
	// Topology is that of a shortest tree, or nil if none is within the limit.
	Topology topology.Topology
	Length   core.Length
	Stats    core.Stats
	Bytes    int64 // the most that the search held
	// Halves is the number of sets of half the terminals that kept a label.
	Halves int
}

// searches keeps buffers from call to call, which matters for batches of small nets.
var searches = sync.Pool{New: func() any { return new(search) }}

// keptGroups is the size above which a search's buffers are not worth holding on to.
const keptGroups = 1 << 12

// Search finds a shortest tree if there is one within p.Limit. The result does
// not depend on budget.Threads. If the budget or ctx ends the search, the error
// says so, and only the result's Stats are set.
func Search(ctx context.Context, p Problem, budget core.Budget) (Result, error) {
	if k := len(p.Points); k < 3 || k > core.MaxTerminals || len(p.Guide) != k-1 {
		return Result{}, errors.New("box: need 3 to 192 points, and a guide that joins them")
	}
	s := searches.Get().(*search)
	s.meter.Reset(ctx, budget)
	result, err := s.run(p)
	// A dual solution is too large to hold on to.
	if err == nil && p.Dual == nil && len(s.groups) <= keptGroups {
		searches.Put(s)
	}
	return result, err
}
