package run

import (
	"errors"

	"github.com/steiner/steiner/core"
)

// A Turn is a method that stops after about so much work, and returns core.ErrWork if it could go on from there.
type Turn[P any] func(problem P, work int64) error

// laggardShare is the part of a turn's work, one in so many, for a method while another does better.
const laggardShare = 6

// TakeTurns gives each of some methods so much work, and then twice as much, until the run is over or none can go on.
// Which will prove a problem is hard to foresee, and this way each takes at most some times what the best one needs.
// Once one has raised the bound, full turns go only to the last to do so, and to those whose last turn shortened the tree.
func TakeTurns[P any](r *Run, problem P, work int64, turns ...Turn[P]) error {
	return TakeTurnsBehind(nobody, r, problem, work, turns...)
}

const nobody = -1

// TakeTurnsBehind counts one method as the last to have raised the bound, before any has.
func TakeTurnsBehind[P any](leader int, r *Run, problem P, work int64, turns ...Turn[P]) (reason error) {
	left := len(turns)
	ended, fruitless := make([]bool, len(turns)), make([]bool, len(turns))
	owed := make([]int64, len(turns))
	for ; left > 0 && !r.Over(); work = min(2*work, Unlimited) {
		for i, turn := range turns {
			if ended[i] || r.Over() {
				continue
			}
			share, length, bound := work, r.length, r.bound
			if leader != nobody && leader != i && !ended[leader] && fruitless[i] {
				share = work/laggardShare + 1
			}
			// What a method took beyond its last turn comes off the next.
			owed[i] += share
			if owed[i] <= 0 {
				continue
			}
			before := r.Stats.Work
			err := turn(problem, owed[i])
			owed[i] = min(owed[i]-(r.Stats.Work-before), 0)
			fruitless[i] = r.length == length
			if r.bound > bound {
				leader = i
			}
			switch {
			case errors.Is(err, core.ErrMemory):
				reason = err
			case err != nil && !isLimit(err):
				r.Fail(err)
			}
			if !errors.Is(err, core.ErrWork) {
				ended[i] = true
				left--
			}
		}
	}
	return reason
}
