package run

import (
	"errors"
	"slices"

	"github.com/steiner/steiner/core"
)

// A Turn is a method that stops after about so much work, and returns core.ErrWork if it could go on from there.
type Turn[P any] func(problem P, work int64) error

// A Rota says how some methods share the work.
type Rota struct {
	// First is the work of a full turn in the first round.
	First int64
	// LeastShare is the part of a full turn, one in so many, that a method gets however little it gains.
	LeastShare int64
	// Decline, if set, is how many times less a method that is not in the lead will gain than it last did.
	Decline float64
	// LastLeads puts the last method in the lead from the start, for one that needs several turns to pass the first bound.
	LastLeads bool
}

// A standing is how a method has done so far.
type standing struct {
	ended bool
	owed  int64   // work, less what it took beyond its last turn
	pace  float64 // at which its last turn shortened the tree or, for the leader, closed the gap
}

const nobody = -1

// TakeTurns gives each of some methods a turn, and then one of twice the work, until the run is over or none can go on.
// Which will prove a problem is hard to foresee, and this way each takes at most some times what the best one needs.
// The last to raise the bound is in the lead. Another's turn is then cut in proportion as it shortens the tree more slowly than the leader closes the gap.
func TakeTurns[P any](r *Run, problem P, rota Rota, turns ...Turn[P]) (reason error) {
	leader, standings := nobody, make([]standing, len(turns))
	if rota.LastLeads {
		leader = len(turns) - 1
	}
	for i := range standings {
		standings[i].pace = untried
	}
	canGoOn := func(s standing) bool { return !s.ended }
	for work := rota.First; slices.ContainsFunc(standings, canGoOn) && !r.Over(); work = min(2*work, Unlimited) {
		for i, turn := range turns {
			s := &standings[i]
			if s.ended || r.Over() {
				continue
			}
			share := work
			if leader != nobody && leader != i && !standings[leader].ended {
				share = max(s.shareBehind(standings[leader].pace*max(rota.Decline, 1), work), work/rota.LeastShare+1)
			}
			s.owed += share
			if s.owed <= 0 {
				continue
			}
			before, length, bound := r.Stats.Work, r.length, r.bound
			err := turn(problem, s.owed)
			spent := r.Stats.Work - before
			s.owed, s.ended = min(s.owed-spent, 0), !errors.Is(err, core.ErrWork)
			if spent > 0 {
				s.pace = float64(length-r.length+r.bound-bound) / float64(spent)
			}
			if r.bound > bound && leader != i {
				if leader != nobody {
					standings[leader].pace = 0
				}
				leader = i
			}
			switch {
			case errors.Is(err, core.ErrMemory):
				reason = err
			case err != nil && !isLimit(err):
				r.Fail(err)
			}
		}
	}
	return reason
}

// untried is more than any pace.
const untried = float64(2 * core.MaxLength)

// shareBehind returns the part of a full turn that a method has earned.
func (s *standing) shareBehind(leadingPace float64, work int64) int64 {
	switch {
	case s.pace == 0:
		return 0
	case s.pace >= leadingPace:
		return work
	}
	return int64(float64(work) * (s.pace / leadingPace))
}
