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

const (
	// firstSteps is the first purchase of first-order steps on the finest grid.
	firstSteps = 80
	// firstWork is enough to prove a small net, before anything else is set up.
	firstWork = 2_000_000
	// longWork, a few seconds, is where it pays to secure a good tree and bound first.
	longWork = 3_000_000_000
	// endlessWork, several minutes, stands for the price of a future cost that does not fit in memory.
	endlessWork = 300_000_000_000
)

// A prover is the box engine with its future cost.
type prover struct {
	*Solver
	dual     *dual.Solver
	solution *dual.Solution
	held     int64 // bytes
}

// prove searches without a future cost for as long as it would take to buy one,
// and then with ever better ones.
func (s *Solver) prove() error {
	p := prover{Solver: s}
	if err := p.Search(s.Best()-1, firstWork); !errors.Is(err, core.ErrWork) && s.Context.Err() == nil {
		return err
	}
	s.boundBySpanningTree()
	grid := hanan.NewGrid(s.points)
	memory, price := dualCost(grid, len(s.points))
	if memory > s.Memory*3/4 {
		price = endlessWork
	}
	s.Improve(min(price/1000, 20*int64(len(s.points))*sweepWork*chains))
	first := price
	if price > 4*longWork {
		first = longWork / 3
	}
	err := p.Search(s.Best()-1, first)
	if first < price && outgrown(err) {
		s.Improve(longWork / 4)
		s.boundOnCoarseGrids(longWork / 4)
		if errors.Is(err, core.ErrWork) {
			err = p.Search(s.Best()-1, price)
		}
	}
	if !outgrown(err) {
		return err
	}
	if price == endlessWork {
		return p.withoutRoom(err)
	}
	if price > longWork/10 {
		// The future cost gives no bound until it is done, which a time limit may prevent.
		s.boundOnCoarseGrids(price / 50)
	}
	p.startDual(grid, memory)
	return s.Rounds(&p, firstSteps, 0)
}

func (p *prover) startDual(grid *hanan.Grid, memory int64) {
	p.dual, p.held = dual.NewSolver(grid, Vertices(grid, p.points), Central(p.points), p.Best(), p.Threads), memory
}

// withoutRoom does what is left when no future cost fits in memory.
func (p *prover) withoutRoom(err error) error {
	p.polish()
	p.boundOnCoarseGrids(endlessWork)
	if errors.Is(err, core.ErrWork) {
		return p.Search(p.Best()-1, 0)
	}
	return err
}

func outgrown(err error) bool { return errors.Is(err, core.ErrWork) || errors.Is(err, core.ErrMemory) }

// dualCost returns the memory and the work for a first future cost on a grid.
func dualCost(grid *hanan.Grid, terminals int) (memory, work int64) {
	if grid.Order() == 0 || grid.Order() > math.MaxInt32/(2*grid.Dim()) {
		return math.MaxInt64, math.MaxInt64
	}
	return dual.Cost(grid.Order(), EdgeCount(grid), terminals, firstSteps)
}

// Tighten implements [run.Prover].
func (p *prover) Tighten(steps int) (bound core.Length, work int64, err error) {
	p.Enter(run.Bounding)
	before := p.dual.Work()
	if p.solution, err = p.dual.Solve(p.Context, steps); err != nil {
		return 0, 0, err
	}
	work = p.dual.Work() - before
	p.Count(core.Stats{Work: work})
	p.Proved(p.solution.Bound())
	return p.solution.Bound(), work, nil
}

// Search implements [run.Prover].
func (p *prover) Search(limit core.Length, work int64) error {
	p.Enter(run.Searching)
	result, err := box.Search(p.Context, box.Problem{Points: p.points, Limit: limit, Guide: p.best, Dual: p.solution}, p.Budget(work, p.held))
	if p.Count(result.Stats); err != nil {
		return err
	}
	if result.Topology != nil {
		p.record(result.Topology, result.Length)
	}
	p.Proved(limit + 1)
	return nil
}
