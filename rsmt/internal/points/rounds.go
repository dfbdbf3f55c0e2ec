package points

import (
	"cmp"
	"errors"
	"math"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/rsmt/internal/run"
)

// This file shares the work among the dual, the tree and the search. It is tuned on random sets, and its floats decide only that.

const (
	// firstRound is the work of a round before the first. Each dual solution takes at least half that of the last.
	firstRound = 16_000_000
	// The tree gets the work of each dual solution times annealedGap over the gap, but at most one part in annealShare.
	// It gets one part in lastAnnealShare of what the last pass is to take.
	annealedGap, annealShare, lastAnnealShare = 0.003, 8, 20
	// A solution gains little if it closes less than one in stalledShare of the gap. On the finest grid it has then stalled.
	stalledShare = 8
	// Among uniform points, no search gets far into a gap of more than widestGap mean links. Half a link takes about halfLinkWork.
	widestGap, halfLinkWork = 8, 20_000_000
	// Among clusters it may, and there the dual gains little. A pass then gets one part in wideShare of its work.
	wideShare = 3
	// Another round costs nextWork times the last, and saves the search at least a part leastSaving.
	nextWork, leastSaving = 1.8, 0.04
	// Of what a proof is worth, a pass that can only raise the bound may take one part in boundShare, and the last pass lastPassFactor times as much.
	boundShare, lastPassFactor = 6, 5
	// A pass is planned for one part in passMargin of the work that it may take, since a better dual makes the same reach dearer.
	passMargin = 4
	// A pass that was cheap is followed by another if that can reach worthwhileReach times as far.
	worthwhileReach = 1.15
	// lastGrowth is how many times more the work grows from half the gap to all of it than from a quarter to half.
	lastGrowth = 4
)

// A pass is a search up to some length above a bound.
type pass struct{ reach, work float64 }

// reachOf returns that of a pass of so much work, which grows with about the fourth power.
func (p pass) reachOf(work int64) float64 {
	return p.reach * math.Sqrt(math.Sqrt(float64(work)/p.work))
}

// prove searches under ever better dual solutions.
func (b *prover) prove() error {
	p, r := b.problem, b.problem.Run
	link := float64(r.Best()) / float64(len(p.Points))
	b.last = pass{link / 2, halfLinkWork}
	var lastFloor core.Length
	for work := int64(firstRound); !r.Over(); {
		var err error
		work, err = b.tighten(work / 2)
		if err != nil || r.Over() {
			return err
		}
		floor := b.field.Bound()
		gap, gapBefore := float64(r.Best()-floor), float64(r.Best()-lastFloor)
		p.Improve(int64(float64(work) * min(annealedGap*float64(r.Best())/gap, 1.0/annealShare)))
		gain, little := float64(floor-lastFloor), gapBefore/stalledShare
		isStalled := p.dual.IsFinest() && min(gain, float64(p.dual.Headroom())) <= little
		lastFloor = floor
		if isStalled {
			gapBefore = gap
		}
		worth := worthSearching(work, gap/gapBefore)
		switch {
		case gap <= widestGap*link:
			// Near a lattice the dual can seem stalled and then close the gap, so no pass for a bound takes more than it did.
			err = b.climb(floor, min(worth/boundShare, work), worth)
		case gain <= little:
			err = b.searchByHalves(floor, work/wideShare, worth)
		default:
			continue
		}
		if !run.Outgrown(err) || isStalled && errors.Is(err, core.ErrMemory) {
			return err
		}
	}
	return r.Err()
}

// worthSearching returns the most work for which a proof is better than another round first, if the last took so much and left
// such a part of the gap. The next will gain a little less, so the cube of that part is about what it leaves of a search.
func worthSearching(work int64, left float64) int64 {
	saving := max(1-float64(left*left*left), leastSaving)
	return int64(min(nextWork*float64(work)/saving, float64(run.Unlimited/lastPassFactor)))
}

// climb raises the bound in passes of up to so much work, and searches by halves once those can reach that far.
func (b *prover) climb(floor core.Length, work, worth int64) error {
	r := b.problem.Run
	gap, reached := float64(r.Best()-1-floor), 0.0
	for reach := b.last.reachOf(work / passMargin); reach < gap/2; reach = b.last.reachOf(work / passMargin) {
		if reach <= worthwhileReach*reached {
			return core.ErrWork
		}
		err := b.raise(floor, reach, work)
		if err != nil {
			return err
		}
		reached = reach
	}
	return b.searchByHalves(floor, work, worth)
}

// searchByHalves makes passes over a quarter and half of the gap, and goes on to a proof if they foretell at most what that is worth.
func (b *prover) searchByHalves(floor core.Length, work, worth int64) error {
	gap := float64(b.problem.Run.Best() - 1 - floor)
	err := b.raise(floor, gap/4, work)
	if err != nil {
		return err
	}
	quarter := b.last
	err = b.raise(floor, gap/2, work)
	foreseen := lastGrowth * b.last.work * (b.last.work / quarter.work)
	if err != nil || foreseen > float64(worth) {
		return cmp.Or(err, core.ErrWork)
	}
	b.problem.Improve(int64(foreseen / lastAnnealShare))
	return b.raise(floor, math.Inf(1), lastPassFactor*worth)
}

// raise makes a pass, unless the run is over. One that is cut off is noted as taking twice its work.
func (b *prover) raise(floor core.Length, reach float64, work int64) error {
	r := b.problem.Run
	if r.Over() {
		return r.Err()
	}
	limit, before := r.Best()-1, r.Stats.Work
	if reach < float64(limit-floor) {
		limit = min(floor+core.Length(reach), limit)
	}
	err := b.search(limit, work)
	b.last = pass{max(float64(limit-floor), 1), float64(r.Stats.Work - before + 1)}
	if err != nil {
		b.last.work *= 2
	}
	return err
}
