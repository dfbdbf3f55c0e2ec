package graphs

import (
	"errors"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/rsmt/internal/run"
)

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

var passes = []run.Pass{{Quarters: 1, Thousandths: 83}, {Quarters: 2, Thousandths: 167}, {Quarters: 4, Thousandths: 1000}}

// rounds alternate between buying a better future cost and searching with it,
// doubling the work of each. So neither takes more than a few times what the other
// does, whichever turns out to matter. The zero value is before the first.
type rounds struct {
	count   int
	steps   int
	stalled bool
	last    core.Length // the future cost's own bound
	work    int64       // of a search
}

// alternate goes on until the run is over, or returns core.ErrWork when its work reaches end.
func (f *futureCost) alternate(end int64) error {
	r, s := f.problem.Run, &f.rounds
	for ; !r.Over(); s.count++ {
		if r.Stats.Work+s.work >= end {
			return core.ErrWork
		}
		if !s.stalled || s.count%stalledEvery == 0 {
			if err := f.doubleSteps(); err != nil {
				return err
			}
		}
		if !r.Closed() {
			f.improve(s.work / improveShare)
		}
		if s.stalled {
			s.work = min(s.work*stalledGrowth, run.Unlimited/2)
		}
		err := r.SearchUpwards(r.Bound(), passes, s.work, f.search)
		tighterMayFit := errors.Is(err, core.ErrMemory) && !s.stalled
		if !errors.Is(err, core.ErrWork) && !tighterMayFit {
			return err
		}
		s.work = min(s.work+s.work/2+1, run.Unlimited/2)
	}
	return r.Err()
}

func (f *futureCost) doubleSteps() error {
	s := &f.rounds
	steps := max(firstSteps, s.steps)
	bound, spent, err := f.tighten(steps)
	s.stalled = s.steps > 0 && bound-s.last <= (f.problem.Run.Best()-s.last)/stalledShare
	s.last = bound
	s.steps += steps
	s.work = max(s.work, spent)
	if s.stalled && f.isConfined && err == nil {
		f.confine(widening * f.reach)
		s.stalled, s.steps = false, s.steps/2
	}
	return err
}
