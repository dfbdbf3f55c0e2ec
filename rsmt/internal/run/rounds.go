package run

import (
	"errors"

	"github.com/steiner/steiner/core"
)

// A Prover is an engine with a dual future cost.
type Prover interface {
	// Tighten takes more steps towards the best future cost, and returns its bound and the work done.
	Tighten(steps int) (bound core.Length, work int64, err error)
	// Improve spends about so much work on a shorter tree.
	Improve(work int64)
	// Search looks for a tree within limit, and reports what it finds to the run.
	Search(limit core.Length, work int64) error
}

// stalledShare is the part of the gap, one in so many, that a doubling of the
// steps must close to be worth another.
const stalledShare = 12

// Rounds alternates between buying a better future cost and searching with it,
// doubling the work of each, until the run is closed. So neither takes more than
// a few times what the other does, whichever turns out to matter. steps is the
// size of the first purchase, and 0 if there is no memory for any.
func (r *Run) Rounds(p Prover, steps int, work int64) error {
	taken, stalled := 0, steps == 0
	var last core.Length // the future cost's own bound
	for round := 0; ; round++ {
		if !stalled || steps > 0 && round%3 == 0 {
			bound, spent, err := p.Tighten(max(steps, taken))
			if err != nil {
				return err
			}
			stalled, last = taken > 0 && bound-last <= (r.Best()-last)/stalledShare, bound
			taken, work = taken+max(steps, taken), max(work, spent)
		}
		if !r.Closed() {
			p.Improve(work / 8)
		}
		if stalled {
			work *= 3
		}
		err := r.searchUpwards(p, work)
		if r.Closed() || !errors.Is(err, core.ErrWork) && (stalled || !errors.Is(err, core.ErrMemory)) {
			return err
		}
		work += work / 2
	}
}

// searchUpwards searches under thresholds that rise from the bound to the best
// tree. A pass that finds nothing proves its threshold a lower bound, and one
// that finds a tree has found a shortest one. Work grows so fast with the
// threshold that the early passes are nearly free, and tell whether the last can succeed.
func (r *Run) searchUpwards(p Prover, work int64) error {
	floor, gap := r.Bound-r.Offset, r.Gap()
	for _, pass := range [...]struct{ eighths, share int64 }{{2, 12}, {4, 6}, {8, 1}} {
		if r.Closed() {
			break
		}
		limit := floor + (gap-1)/8*core.Length(pass.eighths) + (gap-1)%8*core.Length(pass.eighths)/8
		if err := p.Search(limit, max(work/pass.share, 1)); err != nil {
			return err
		}
	}
	return nil
}
