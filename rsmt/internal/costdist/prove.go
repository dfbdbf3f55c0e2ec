package costdist

import (
	"errors"
	"math"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/internal/densedual"
	"github.com/steiner/steiner/internal/graph"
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

// relax sets up the first-order method, and reports whether it fits.
func (p *Problem) relax() bool {
	if len(p.sinks) > densedual.MostLanes || !p.Run.Fits(densedual.TolledBytes(p.order(), len(p.arcs), len(p.sinks))) {
		return false
	}
	var edges []core.Edge
	for _, a := range p.arcs {
		back := p.arcBetween(a.head, a.tail)
		isCheapest := a == *p.arcBetween(a.tail, a.head) && (back == nil || a.cost < back.cost || a.cost == back.cost && a.tail < a.head)
		if isCheapest && a.cost < Never {
			edges = append(edges, core.Edge{U: core.Vertex(a.tail), V: core.Vertex(a.head), Cost: a.cost / core.Length(p.parts)})
		}
	}
	var links graph.Stored
	links.Link(p.order(), edges)
	tollOf := func(a *arc) float64 {
		if a == nil {
			return math.Inf(1)
		}
		return float64(a.slack) * float64(p.step)
	}
	tolls := func(u, w core.Vertex) (up, down float64) {
		return tollOf(p.arcBetween(int32(u), int32(w))), tollOf(p.arcBetween(int32(w), int32(u)))
	}
	d := p.proof.dual
	p.proof.relaxation = densedual.NewTolled(&links, core.Vertex(p.source), p.floatSinks(), tolls, p.meanLink())
	p.proof.relaxation.Resume(func(v core.Vertex, s int) float64 {
		return float64(d.height(int32(v), s)) / float64(d.fixed(core.Length(p.parts)))
	})
	p.proof.releases = append(p.proof.releases, p.Run.Hold(densedual.TolledBytes(p.order(), len(edges), len(p.sinks))))
	return true
}

// arcBetween returns the first of the cheapest, or nil.
func (m *model) arcBetween(tail, head int32) (best *arc) {
	consider := func(a *arc) {
		if a.tail == tail && a.head == head && (best == nil || a.cost < best.cost) {
			best = a
		}
	}
	if from := m.from(tail); len(from) < int(m.first[head+1]-m.first[head]) {
		for _, a := range from {
			consider(&m.arcs[a])
		}
		return best
	}
	for a := m.first[head]; a < m.first[head+1]; a++ {
		consider(&m.arcs[a])
	}
	return best
}

// floatSinks returns them in lengths of wire.
func (l *ledger) floatSinks() []densedual.Sink {
	asLength := func(x core.Length, per int64) float64 {
		if x >= Never {
			return math.Inf(1)
		}
		return float64(x) / float64(per)
	}
	sinks := make([]densedual.Sink, len(l.given))
	for i, s := range l.given {
		sinks[i] = densedual.Sink{
			Vertex: core.Vertex(s.vertex), Rate: float64(s.price) / float64(l.wire),
			Allowance: asLength(s.allowance, 1), Prize: asLength(s.prize, l.parts),
		}
	}
	return sinks
}

// meanLink returns the cost of the best tree for each sink, as a length.
func (l *ledger) meanLink() float64 {
	return float64(max(l.toBeat(), 1)) / float64(l.parts) / float64(len(l.given))
}

func (p *Problem) stepRelaxation() {
	f, r := &p.proof, p.Run
	defer r.Begin(run.DenseDual).End()
	f.relaxation.Step(r.Context, f.steps, r.Threads)
	r.Spend(int64(f.steps) * f.relaxation.StepWork())
	f.steps += f.steps / stepGrowth
	corners := make([][]corner, len(p.sinks))
	for s, own := range p.sinks {
		corners[s] = []corner{{own.vertex, 1 << weightBits}}
	}
	if !f.dual.certify(p.ledger, f.relaxation, corners) {
		return
	}
	f.dual.finish(r)
	bound := p.report(f.dual, f.dual.share)
	f.stalled++
	if bound-f.bound > (p.toBeat()-bound)/stallShare {
		f.stalled = 0
	}
	f.bound = max(f.bound, bound)
	if !f.isGridSolved {
		p.followFlows()
	}
}

// isBehind reports whether the dual solution leaves a much wider gap than the run has.
func (p *Problem) isBehind() bool {
	d := p.proof.dual
	return p.Run.Best()-p.rounded(max(d.bound(d.share), 0)>>d.shift) > p.Run.Gap()+p.Run.Gap()/4+1
}

// followFlows grows trees in which an arc seems the cheaper, the more the relaxation has of it.
func (p *Problem) followFlows() {
	shares := make([]float32, len(p.arcs))
	p.proof.relaxation.EachFlow(func(from, to core.Vertex, share float32) {
		for a := p.first[to]; a < p.first[to+1]; a++ {
			if p.arcs[a].tail == int32(from) {
				shares[a] = share
			}
		}
	})
	p.growAll(func(a int32) core.Length {
		return core.Length(float64(p.arcs[a].cost) / float64(1+float32(100*shares[a])))
	})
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
