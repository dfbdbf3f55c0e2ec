package run

import (
	"errors"

	"github.com/steiner/steiner/core"
)

// A Prover is a subset search with a dual future cost.
type Prover interface {
	// Tighten takes more steps towards the best future cost, and returns its bound and the work done.
	Tighten(steps int) (bound core.Length, work int64, err error)
	// Improve spends about so much work on a shorter tree.
	Improve(work int64)
	// Search looks for a tree within limit, and reports what it finds to the run.
	Search(limit core.Length, work int64) error
}

// These are tuned on the graphs of PACE 2018.
const (
	// stalledShare is the part of the gap, one in so many, that a doubling of the
	// steps must close to be worth another.
	stalledShare = 12
	// stalledEvery is the number of rounds between further steps once they have stalled.
	stalledEvery = 3
	// stalledGrowth is how much faster the search's work then grows.
	stalledGrowth = 3
	// improveShare is the part of a round's work, one in so many, that goes to the tree.
	improveShare = 8
)

// Rounds alternate between buying a better future cost and searching with it,
// doubling the work of each. So neither takes more than a few times what the other
// does, whichever turns out to matter. The zero value is before the first.
type Rounds struct {
	count   int
	steps   int
	stalled bool
	last    core.Length // the future cost's own bound
	work    int64       // of a search
}

// Continue goes on until the run is over, or returns core.ErrWork after about so much work.
// firstSteps is the size of the first purchase.
func (s *Rounds) Continue(r *Run, p Prover, firstSteps int, work int64) error {
	for end := r.Stats.Work + work; !r.Over(); s.count++ {
		if r.Stats.Work+s.work >= end {
			return core.ErrWork
		}
		if !s.stalled || s.count%stalledEvery == 0 {
			if err := s.tighten(r, p, max(firstSteps, s.steps)); err != nil {
				return err
			}
		}
		if !r.Closed() {
			p.Improve(s.work / improveShare)
		}
		if s.stalled {
			s.work = min(s.work*stalledGrowth, Unlimited/2)
		}
		err := r.SearchUpwards(p, s.work)
		tighterMayFit := errors.Is(err, core.ErrMemory) && !s.stalled
		if !errors.Is(err, core.ErrWork) && !tighterMayFit {
			return err
		}
		s.work = min(s.work+s.work/2+1, Unlimited/2)
	}
	return r.Err()
}

func (s *Rounds) tighten(r *Run, p Prover, steps int) error {
	bound, spent, err := p.Tighten(steps)
	s.stalled = s.steps > 0 && bound-s.last <= (r.Best()-s.last)/stalledShare
	s.last = bound
	s.steps += steps
	s.work = max(s.work, spent)
	return err
}

// passes are the thresholds of SearchUpwards, in eighths of the gap, and their shares of the work.
var passes = [...]struct {
	eighths core.Length
	share   int64
}{{2, 12}, {4, 6}, {8, 1}}

// SearchUpwards searches under thresholds that rise from the bound to the best
// tree. A pass that finds nothing proves its threshold a lower bound, and one
// that finds a tree has found a shortest one. Work grows so fast with the
// threshold that the early passes are nearly free, and tell whether the last can succeed.
func (r *Run) SearchUpwards(p Prover, work int64) error {
	floor, room := r.Bound(), r.Gap()-1
	for _, pass := range passes {
		if r.Closed() {
			break
		}
		limit := floor + room/8*pass.eighths + room%8*pass.eighths/8
		if err := p.Search(limit, work/pass.share); err != nil {
			return err
		}
	}
	return nil
}
