package run

import (
	"errors"
	"slices"

	"github.com/steiner/steiner/core"
)

// A Turn is a method that stops after about so much work, and returns core.ErrWork if it could go on from there.
type Turn[P any] func(problem P, work int64) error

// TakeTurns gives each of some methods the same work, and then twice as much, until the run is over or none can go on.
// Which will prove a problem is hard to foresee, and this way each takes at most a few times what the best one needs.
func TakeTurns[P any](r *Run, problem P, work int64, turns ...Turn[P]) (reason error) {
	for ; len(turns) > 0 && !r.Over(); work = min(2*work, Unlimited) {
		turns = slices.DeleteFunc(turns, func(turn Turn[P]) bool {
			if r.Over() {
				return false
			}
			err := turn(problem, work)
			switch {
			case errors.Is(err, core.ErrMemory):
				reason = err
			case err != nil && !isLimit(err):
				r.Fail(err)
			}
			return !errors.Is(err, core.ErrWork)
		})
	}
	return reason
}
