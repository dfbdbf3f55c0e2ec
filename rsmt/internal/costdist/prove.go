package costdist

import (
	"errors"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/internal/densedual"
	"github.com/steiner/steiner/internal/subset/termset"
	"github.com/steiner/steiner/rsmt/internal/run"
)

const (
	// The first round has firstSteps of the first-order method, and each next one has one in stepGrowth more.
	firstSteps, stepGrowth = 200, 3
	// A search gets at least leastSearch, and one in searchShare of its round's work until it crosses a good part of the gap.
	leastSearch, searchShare = 20_000_000, 8
	// A search on more than fewSinks first tries thresholds that cut the gap in half, up to halvings times.
	fewSinks, halvings = 12, 4
	// A round that closes less than one in stallShare of the gap has stalled. So many in a row end the first-order method.
	stallShare, stalls = 30, 2
	// These are in vertices times sinks.
	quickGraph, mostHeights = 100_000, 1 << 28
)

// A proof is the state of [Prove].
type proof struct {
	dual       *dual
	relaxation *densedual.Tolled
	releases   []func()
	steps      int
	stalled    int
	bound      core.Length // the best of its dual solutions
	searchWork int64
	isNear     bool // the last search crossed a quarter of the gap

	// For a loose problem: whether it has been solved without its limits, and on the grid.
	isRelaxedSolved, isGridSolved bool
}

func (f *proof) close() {
	for _, release := range f.releases {
		release()
	}
	f.dual, f.relaxation, f.releases = nil, nil, nil
}

// isQuick reports whether a search after dual ascent is worth a try before anything else.
func isQuick(order, sinks int) bool {
	return sinks <= 2*fewSinks && 0 < order && order*sinks <= quickGraph
}

// ProveQuickly proves small problems, and returns at once from others.
func ProveQuickly(p *Problem) error {
	if !isQuick(p.order(), len(p.sinks)) {
		return nil
	}
	return Prove(p, 1)
}

// Prove is a turn at the bound. Each round finds a dual solution, by ascent at first, grows trees along it, and searches under it.
func Prove(p *Problem, work int64) error {
	f, r := &p.proof, p.Run
	if len(p.sinks) == 0 {
		p.proved(0)
	}
	if p.base+p.toBeat() >= Never || p.order()*len(p.sinks) > mostHeights {
		return run.ErrTooMany
	}
	for end := r.Stats.Work + work; !r.Over(); {
		before := r.Stats.Work
		if before >= end {
			return core.ErrWork
		}
		if err := p.improveDual(); err != nil || r.Over() {
			return err
		}
		f.searchWork = max(f.searchWork, leastSearch, (r.Stats.Work-before)/searchShare)
		if f.isNear {
			f.searchWork = max(f.searchWork, r.Stats.Work-before)
		}
		if f.relaxation != nil && f.stalled < stalls && p.isBehind() {
			continue
		}
		err := p.searchUpwards()
		switch {
		case f.stalled < stalls:
		case errors.Is(err, core.ErrWork):
			f.searchWork = min(2*f.searchWork, run.Unlimited)
		default:
			return err
		}
	}
	return r.Err()
}

func (p *Problem) improveDual() error {
	f, r := &p.proof, p.Run
	if f.dual == nil {
		bytes := dualBytes(p.order(), len(p.arcs), len(p.sinks))
		if !r.Fits(bytes) {
			return core.ErrMemory
		}
		f.releases = append(f.releases, r.Hold(bytes))
		f.dual, f.steps = newDual(p.model, p.toBeat()), firstSteps
		if f.relaxation == nil {
			p.ascend()
			return nil
		}
	}
	if f.relaxation == nil && !p.relax() {
		f.stalled = stalls
	}
	if f.stalled < stalls {
		p.stepRelaxation()
	}
	return nil
}

func (p *Problem) ascend() {
	defer p.Run.Begin(run.DualAscent).End()
	d := p.proof.dual
	d.ascend(p.Run)
	p.report(d, d.share)
	if len(p.sinks) > fewSinks {
		p.growAll(func(a int32) core.Length {
			return (p.arcs[a].cost + d.residues[a]>>d.shift*guideDiscount) / guideDiscount
		})
	}
}

// report passes on, and returns, the bound of a dual solution.
func (l *ledger) report(d *dual, shareOf func(s int) core.Length) core.Length {
	bound := max(d.bound(shareOf), 0)
	if l.isLoose && d.isSurcharged() {
		l.proved(bound >> d.shift)
	} else {
		l.provedOnGrid((bound + 1<<d.shift - 1) >> d.shift)
	}
	return bound >> d.shift
}

// searchUpwards returns nil once there is nothing more to search for.
func (p *Problem) searchUpwards() error {
	f := &p.proof
	if len(p.sinks) > termset.Capacity {
		return run.ErrTooMany
	}
	defer p.Run.Begin(run.SubsetSearch).End()
	var err error
	if p.isLoose && !f.isRelaxedSolved && !f.dual.isSurcharged() {
		err = p.searchUnder(false, p.provedOnGrid)
		f.isRelaxedSolved = err == nil
	}
	switch {
	case p.Run.Over() || f.isGridSolved:
	case p.isLoose:
		err = p.searchUnder(true, func(core.Length) {})
		f.isGridSolved = err == nil
	default:
		err = p.searchUnder(true, p.provedOnGrid)
	}
	return err
}

// searchUnder tries thresholds that rise to just below the best tree. One that has no tree is a bound, and the first tree is a cheapest one.
func (p *Problem) searchUnder(keepsLimits bool, proved func(core.Length)) error {
	f, r := &p.proof, p.Run
	floor, end := f.dual.bound(f.dual.share)>>f.dual.shift, r.Stats.Work+f.searchWork
	cuts := halvings
	if len(p.sinks) <= fewSinks {
		cuts = 0
	}
	for ; cuts >= 0; cuts-- {
		limit := floor + (p.toBeat()-1-floor)>>cuts
		arcs, cost, err := f.dual.search(r, limit, keepsLimits, end-r.Stats.Work)
		f.isNear = cuts < 2
		if err != nil {
			return err
		}
		if cost <= limit {
			p.offer(arcs)
			cuts = 0
		}
		proved(cost)
	}
	return nil
}
