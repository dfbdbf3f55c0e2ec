// Package run owns what all methods share while they work on one problem: the
// time, the memory, the best bounds so far, and the way to report them.
package run

import (
	"context"
	"errors"
	"fmt"

	"github.com/steiner/steiner/core"
)

// The reasons, apart from those of a context and core.ErrMemory, for which a route gives no proof.
var (
	ErrTooMany   = errors.New("too many terminals for an exact search")
	ErrHeuristic = errors.New("no proof was asked for")
)

// ErrInternal is the cause when a method contradicts another, or itself.
var ErrInternal = errors.New("internal error, please report it with the input")

// A Scope says how the problem in hand stands to the run's own.
type Scope struct {
	// Offset is the length that reductions have taken out.
	Offset core.Length
	// OnlyShorter is set once they have dropped trees for being no shorter than
	// the best. A bound on the problem in hand then says nothing beyond that tree.
	OnlyShorter bool
}

// Run is the state of one solve. It belongs to one goroutine.
type Run struct {
	Context context.Context
	Threads int
	// Observe, if set, is called at each change of phase or bounds.
	Observe func(phase string, length, bound core.Length)
	Scope   Scope
	Stats   core.Stats

	free          int64 // bytes
	maxWork       int64
	length, bound core.Length
	hasTree       bool
	phase         string
	fault         error
	trace         *Trace // or nil
}

// New returns a run that may hold so many bytes.
func New(ctx context.Context, threads int, memory int64) Run {
	return Run{Context: ctx, Threads: threads, free: memory, maxWork: Unlimited}
}

// Enter starts a phase.
func (r *Run) Enter(phase string) {
	r.phase = phase
	r.report()
}

// Found records a tree of the problem in hand, and reports whether it is the best so far: the incumbent.
func (r *Run) Found(length core.Length) bool {
	length += r.Scope.Offset
	if r.hasTree && length >= r.length {
		return false
	}
	r.length, r.hasTree = length, true
	r.checkAndReport()
	return true
}

// Proved records that the problem in hand has no tree shorter than bound.
func (r *Run) Proved(bound core.Length) {
	if r.Scope.OnlyShorter {
		bound = min(bound, r.Best())
	}
	bound += r.Scope.Offset
	if bound > r.bound {
		r.bound = bound
		r.checkAndReport()
	}
}

// ProvedOrBest records a bound from a method that looks only at trees shorter than the best.
func (r *Run) ProvedOrBest(bound core.Length) { r.Proved(min(bound, r.Best())) }

func (r *Run) checkAndReport() {
	if r.hasTree && r.bound > r.length {
		r.Fail(fmt.Errorf("%w: a lower bound of %d exceeds a tree of %d", ErrInternal, r.bound, r.length))
	}
	r.report()
}

// Fail ends the run with an internal error. A nil one is ignored.
func (r *Run) Fail(fault error) {
	if r.fault == nil {
		r.fault = fault
	}
}

// Fault returns the run's internal error, if any. Its bounds then mean nothing.
func (r *Run) Fault() error { return r.fault }

// HasTree reports whether any tree was found.
func (r *Run) HasTree() bool { return r.hasTree }

// Best returns the length to beat in the problem in hand.
func (r *Run) Best() core.Length { return r.length - r.Scope.Offset }

// Bound returns the greatest lower bound on the problem in hand.
func (r *Run) Bound() core.Length { return r.bound - r.Scope.Offset }

// Gap returns by how much the best tree may be too long.
func (r *Run) Gap() core.Length { return r.length - r.bound }

// Closed reports whether the best tree is proven shortest.
func (r *Run) Closed() bool { return r.hasTree && r.bound == r.length && r.fault == nil }

// Over reports whether all methods should stop.
func (r *Run) Over() bool { return r.Closed() || r.Err() != nil }

// Err returns what has ended the run early, if anything has.
func (r *Run) Err() error {
	switch {
	case r.fault != nil:
		return r.fault
	case r.Stats.Work >= r.maxWork:
		return core.ErrWork
	}
	return r.Context.Err()
}

func (r *Run) report() {
	if r.Observe != nil && r.hasTree && r.fault == nil {
		r.Observe(r.phase, r.length, r.bound)
	}
}
