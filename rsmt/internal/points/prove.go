package points

import (
	"errors"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/internal/subset/boxsearch"
	"github.com/steiner/steiner/internal/subset/potential"
	"github.com/steiner/steiner/rsmt/internal/run"
)

// The schedule of the box engine, tuned on random sets.
const (
	// firstWork is about what the least proof under a dual solution takes. It proves most nets of up to smallNet points.
	firstWork, smallNet = 12_000_000, 14
	// A useful dual solution takes the work vertexPrice for each vertex and axis of the grid.
	vertexPrice = 280
	// dearPrice is where a coarser grid does, in the plane. It doubles with each axis, up to dearestDim.
	dearPrice, dearestDim = 90_000_000, 5
	// firstShare is the part of that price, one in so many, that the first dual solution takes at least.
	// It is held to earlyBoundWork, since there is no good bound until it is done.
	firstShare, earlyBoundWork = 2, 125_000_000
	// earlyAnnealShare is the part of the price that goes to the tree first, up to earlySweeps.
	earlyAnnealShare, earlySweeps = 350, 20
	// annealShare is the part of each dual solution's work that then goes to the tree.
	annealShare = 6
	// A solution on the finest grid has stalled if it closes, or could close, less than one in stalledShare of the gap. The search then gets stalledBoost times the work.
	stalledShare, stalledBoost = 8, 16
)

// passes take their work in thousandths of the dual solution's. Each takes 4 to 30 times the work at half its threshold, so
// the early ones foretell the last. That is allowed far more than it should need, since all is lost if it is cut off.
var passes = []run.Pass{{Quarters: 1, Thousandths: 70}, {Quarters: 2, Thousandths: 250}, {Quarters: 4, Thousandths: 16_000}}

// passesForBound follow a finer grid that gained little, where even the first pass would gain more.
var passesForBound = append([]run.Pass{{Quarters: 1, Thousandths: 400}}, passes[1:]...)

// A prover is the box engine with its dual solution.
type prover struct {
	problem *Problem
	field   *potential.Field // or nil
	passes  int              // under that field so far
	// hasTies is set once even a first pass finds more ways to join half the points than there are points.
	hasTies bool
}

// TryBoxes proves most small nets. On a larger set, ProveByBoxes would only repeat it.
func TryBoxes(p *Problem) error {
	if len(p.Points) > smallNet {
		return run.ErrTooMany
	}
	return p.searchPlainly(firstWork)
}

// ExhaustBoxes runs the box engine without a dual solution until it ends, or memory does.
func ExhaustBoxes(p *Problem) error { return p.searchPlainly(run.Unlimited) }

func (p *Problem) searchPlainly(work int64) error {
	if len(p.Points) > core.MaxTerminals {
		return run.ErrTooMany
	}
	plain := prover{problem: p}
	return plain.search(p.Run.Best()-1, work)
}

// ProveByBoxes searches without a dual solution for as long as it would take to buy one,
// and then with ever better ones.
func ProveByBoxes(p *Problem) error {
	if len(p.Points) > core.MaxTerminals {
		return run.ErrTooMany
	}
	price := p.priceOfDual()
	p.Improve(min(price/earlyAnnealShare, p.annealWork(earlySweeps)))
	if err := p.searchPlainly(max(price, firstWork)); !run.Outgrown(err) {
		return err
	}
	b := prover{problem: p}
	return b.prove(min(price/firstShare, earlyBoundWork))
}

func (p *Problem) priceOfDual() int64 {
	vertices, each := int64(hanan.NewGrid(p.Points).Order()), vertexPrice*int64(p.Dim())
	dear := int64(dearPrice) << min(p.Dim(), dearestDim) >> 2
	if vertices == 0 || vertices > dear/each {
		return dear
	}
	return vertices * each
}

// prove searches under ever better dual solutions, of which the first takes at least so much work.
func (b *prover) prove(first int64) error {
	r := b.problem.Run
	var last core.Length
	for least := first; !r.Over(); least = 0 {
		work, err := b.tighten(least)
		if err != nil || r.Over() {
			return err
		}
		b.problem.Improve(work / annealShare)
		floor, next := b.field.Bound(), passes
		gain, little := floor-last, (r.Best()-last)/stalledShare
		stalled := b.problem.dual.IsFinest() && min(gain, b.problem.dual.Headroom()) <= little
		last = floor
		if stalled {
			floor, work = r.Bound(), work*stalledBoost
		} else if gain <= little {
			next = passesForBound
		}
		err = r.SearchUpwards(floor, next, work, b.search)
		if r.Bound() == floor { // a proof is more than one grid away
			b.problem.dual.Leap()
		}
		if !run.Outgrown(err) || stalled && errors.Is(err, core.ErrMemory) {
			return err
		}
	}
	return r.Err()
}

// tighten replaces the dual solution by one that takes more than the least work, and returns how much.
func (b *prover) tighten(least int64) (work int64, err error) {
	r := b.problem.Run
	defer r.Begin(run.LocalDual).End()
	dual := b.problem.localDual()
	before := r.Stats.Work
	b.field, b.passes = nil, 0
	for r.Stats.Work <= before+least {
		if err := dual.Advance(r); err != nil {
			return 0, err
		}
	}
	if _, err := dual.Certify(r); err != nil {
		return 0, err
	}
	b.field = dual.Field()
	return r.Stats.Work - before, nil
}

// search looks for a tree within limit, and reports what it finds to the run.
func (b *prover) search(limit core.Length, work int64) error {
	p, r := b.problem, b.problem.Run
	defer r.Begin(run.BoxSearch).End()
	problem := boxsearch.Problem{Points: p.Points, Limit: limit, Guide: p.Tree, Dual: b.field, IsOneWay: b.hasTies}
	result, err := boxsearch.Search(r.Context, problem, r.Budget(work))
	r.Count(result.Stats, result.Bytes)
	b.hasTies = b.hasTies || b.passes == 0 && result.Halves > len(p.Points)
	b.passes++
	switch {
	case err != nil:
		return err
	case result.Topology == nil:
		r.Proved(limit + 1)
	default:
		p.Offer(result.Topology, result.Length)
		r.Proved(result.Length)
	}
	return nil
}
