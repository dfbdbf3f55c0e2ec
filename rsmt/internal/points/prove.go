package points

import (
	"errors"
	"math"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/core/box"
	"github.com/steiner/steiner/core/dual"
	"github.com/steiner/steiner/hanan"
	"github.com/steiner/steiner/rsmt/internal/run"
)

// The schedule of the box engine, tuned on random sets. A price is the work of a first future cost.
const (
	// firstSteps is the first purchase of first-order steps on the finest grid.
	firstSteps = 80
	// firstWork is enough to prove a small net, before anything else is set up.
	firstWork = 2_000_000
	// earlyAnnealShare is the part of the price, one in so many, that goes to the tree first, up to earlySweeps.
	earlyAnnealShare, earlySweeps = 1000, 20
	// dearPrice, about ten seconds, is where it pays to secure a good tree and bound first, for securingWork each.
	dearPrice, securingWork = 12_000_000_000, 750_000_000
	// hopefulWork is the search that may come even before that.
	hopefulWork = 1_000_000_000
	// slowPrice is where a time limit may strike before the future cost gives any bound.
	// A part of the price, one in roughShare, then buys a rough one first.
	slowPrice, roughShare = 300_000_000, 50
	// endlessPrice, several minutes, stands for that of a future cost that does not fit in memory.
	endlessPrice = 300_000_000_000
)

// A prover is the box engine with its future cost.
type prover struct {
	problem  *Problem
	dual     *dual.Solver
	solution *dual.Solution
}

// TryBoxes gives the box engine enough work for a small net.
func TryBoxes(p *Problem) error { return p.searchPlainly(firstWork) }

// ExhaustBoxes runs the box engine without a future cost until it ends, or memory does.
func ExhaustBoxes(p *Problem) error { return p.searchPlainly(run.Unlimited) }

func (p *Problem) searchPlainly(work int64) error {
	if len(p.Points) > box.MaxTerminals {
		return run.ErrTooMany
	}
	plain := prover{problem: p}
	return plain.Search(p.Run.Best()-1, work)
}

// ProveByBoxes searches without a future cost for as long as it would take to buy one,
// and then with ever better ones.
func ProveByBoxes(p *Problem) error {
	if len(p.Points) > box.MaxTerminals {
		return run.ErrTooMany
	}
	grid := hanan.NewGrid(p.Points)
	memory, price := dualCost(grid, len(p.Points))
	if !p.Run.Fits(memory) {
		price = endlessPrice
	}
	if err := p.searchInPlaceOfBuying(price); !run.Outgrown(err) {
		return err
	}
	if price == endlessPrice {
		return core.ErrMemory
	}
	if price > slowPrice {
		p.boundRoughly(price / roughShare)
	}
	defer p.Run.Hold(memory)()
	return new(run.Rounds).Continue(p.Run, p.newProver(grid), firstSteps, run.Unlimited)
}

func (p *Problem) searchInPlaceOfBuying(price int64) error {
	p.Improve(min(price/earlyAnnealShare, p.annealWork(earlySweeps)))
	if price <= dearPrice {
		return p.searchPlainly(price)
	}
	err := p.searchPlainly(hopefulWork)
	if !run.Outgrown(err) {
		return err
	}
	p.Improve(securingWork)
	p.boundRoughly(securingWork)
	if errors.Is(err, core.ErrMemory) {
		return err
	}
	return p.searchPlainly(price)
}

func (p *Problem) newProver(grid *hanan.Grid) *prover {
	solver := dual.NewSolver(grid, Vertices(grid, p.Points), Central(p.Points), p.Length, p.Run.Threads)
	return &prover{problem: p, dual: solver}
}

// dualCost returns the memory and the work for a first future cost on a grid.
func dualCost(grid *hanan.Grid, terminals int) (memory, work int64) {
	if grid.Order() == 0 || grid.Order() > math.MaxInt32/(2*grid.Dim()) {
		return math.MaxInt64, math.MaxInt64
	}
	return dual.Cost(grid.Order(), EdgeCount(grid), terminals, firstSteps)
}

// Improve implements [run.Prover].
func (b *prover) Improve(work int64) { b.problem.Improve(work) }

// Tighten implements [run.Prover].
func (b *prover) Tighten(steps int) (bound core.Length, work int64, err error) {
	r := b.problem.Run
	r.Enter(run.Bounding)
	before := b.dual.Work()
	b.solution, err = b.dual.Solve(r.Context, steps)
	if err != nil {
		return 0, 0, err
	}
	work = b.dual.Work() - before
	r.Spend(work)
	r.Proved(b.solution.Bound())
	return b.solution.Bound(), work, nil
}

// Search implements [run.Prover].
func (b *prover) Search(limit core.Length, work int64) error {
	p, r := b.problem, b.problem.Run
	r.Enter(run.Searching)
	result, err := box.Search(r.Context, box.Problem{Points: p.Points, Limit: limit, Guide: p.Tree, Dual: b.solution}, r.Budget(work))
	r.Count(result.Stats)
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
