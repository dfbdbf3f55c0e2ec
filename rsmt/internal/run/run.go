// Package run holds what all the solvers share while they work on one problem:
// its limits, the best bounds so far, and the way to report them.
package run

import (
	"context"
	"errors"

	"github.com/steiner/steiner/core"
)

// The reasons, apart from those of a context and core.ErrMemory, for which a solver gives no proof.
var (
	ErrTooMany   = errors.New("too many terminals for an exact search")
	ErrHeuristic = errors.New("no proof was asked for")
)

// The phases of a run.
const (
	Heuristic = "heuristic"
	Reducing  = "reducing"
	Bounding  = "bounding"
	Searching = "searching"
)

// Run is the state of one solve. It belongs to one goroutine.
type Run struct {
	Context context.Context
	Threads int
	Memory  int64
	// Observe, if set, is called at each change of phase or bounds.
	Observe func(phase string, length, bound core.Length)

	Stats core.Stats
	// Length is that of the best tree, and Bound a proven lower bound. Both count Offset.
	Length, Bound core.Length
	// Offset is the length that reductions have taken out of the problem in hand.
	Offset  core.Length
	phase   string
	hasTree bool
}

// Enter starts a phase.
func (r *Run) Enter(phase string) {
	r.phase = phase
	r.report()
}

// Found records a tree of the problem in hand, and reports whether it is the best so far.
func (r *Run) Found(length core.Length) bool {
	if r.hasTree && length+r.Offset >= r.Length {
		return false
	}
	r.Length, r.hasTree = length+r.Offset, true
	r.report()
	return true
}

// Proved records that the problem in hand has no tree shorter than both bound and the best one.
func (r *Run) Proved(bound core.Length) {
	if bound = min(bound+r.Offset, r.Length); bound > r.Bound {
		r.Bound = bound
		r.report()
	}
}

// HasTree reports whether any tree was found.
func (r *Run) HasTree() bool { return r.hasTree }

// Best returns the length to beat in the problem in hand.
func (r *Run) Best() core.Length { return r.Length - r.Offset }

// Gap returns by how much the best tree may be too long.
func (r *Run) Gap() core.Length { return r.Length - r.Bound }

// Closed reports whether the best tree is proven shortest.
func (r *Run) Closed() bool { return r.hasTree && r.Bound >= r.Length }

// Count adds what a search did.
func (r *Run) Count(s core.Stats) {
	r.Stats.Labels += s.Labels
	r.Stats.Pruned += s.Pruned
	r.Stats.Work += s.Work
}

// Budget returns the budget for a search beside which held bytes are in use.
func (r *Run) Budget(work, held int64) core.Budget {
	return core.Budget{Threads: r.Threads, Memory: max(r.Memory-held, 1), Work: work}
}

func (r *Run) report() {
	if r.Observe != nil && r.hasTree {
		r.Observe(r.phase, r.Length, r.Bound)
	}
}
