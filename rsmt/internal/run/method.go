package run

import (
	"context"
	"errors"

	"github.com/steiner/steiner/core"
)

// A Method works on a problem, and reports trees and bounds to its run. It returns
// nil if it has done what it can, or does not suit the problem. If it might have
// given a proof, it says what kept it from one.
type Method[P any] func(problem P) error

// Follow applies methods in turn until the run is over, though not before it has
// a tree. It returns why the best tree is not proven shortest, or nil if it is.
func Follow[P any](r *Run, problem P, route []Method[P]) error {
	reason := ErrTooMany
	for _, method := range route {
		if r.HasTree() && r.Over() {
			break
		}
		switch err := method(problem); {
		case errors.Is(err, core.ErrMemory), errors.Is(err, ErrHeuristic):
			reason = err
		case err != nil && !isLimit(err):
			return err
		}
	}
	switch {
	case r.Closed():
		return nil
	case r.Err() != nil:
		return r.Err()
	}
	return reason
}

func isLimit(err error) bool {
	return errors.Is(err, ErrTooMany) || errors.Is(err, core.ErrWork) ||
		errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded)
}

// Outgrown reports whether a search ran out of the work or the memory that it was given.
func Outgrown(err error) bool { return errors.Is(err, core.ErrWork) || errors.Is(err, core.ErrMemory) }
