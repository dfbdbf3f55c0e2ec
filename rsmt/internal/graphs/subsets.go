package graphs

import (
	"errors"
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/core/dual"
	"github.com/steiner/steiner/core/layered"
	"github.com/steiner/steiner/rsmt/internal/run"
)

// These are tuned on the graphs of PACE 2018.
const (
	// firstSteps is the first purchase of first-order steps.
	firstSteps = 150
	// leastSearch is the work that a search may always take before steps are bought.
	leastSearch = 30_000_000
	// A fresh start pays once one in so many edges is ruled out. After steps, which it loses, it has to gain more.
	shrunkByAscent, shrunkBySteps = 3, 2
)

// A futureCost is a dual solution for a problem's graph, and the search that uses it.
type futureCost struct {
	problem  *Problem
	solver   *dual.Solver
	solution *dual.Solution
	bounds   []core.Length // on the trees through each edge, by the solution
	spare    []core.Edge
	release  func()
}

// ProveBySubsets runs the layered search under ever better future costs.
func ProveBySubsets(p *Problem) error {
	for !p.Run.Over() {
		switch {
		case len(p.graph.terminals) > core.MaxTerminals:
			return run.ErrTooMany
		case p.future == nil:
			return core.ErrMemory
		}
		if err := p.future.prove(); !errors.Is(err, errShrunk) {
			return err
		}
		if err := Presolve(p); err != nil {
			return err
		}
	}
	return nil
}

func (f *futureCost) prove() error {
	r := f.problem.Run
	_, price := f.problem.dualCost(firstSteps)
	if err := f.Search(r.Best()-1, max(2*price, leastSearch)); !errors.Is(err, core.ErrWork) {
		return err
	}
	if f.reserve(firstSteps) {
		return r.Rounds(f, firstSteps)
	}
	f.Improve(leastSearch)
	return r.SearchUpwards(f, run.Unlimited)
}

func (p *Problem) dualCost(steps int) (memory, work int64) {
	return dual.Cost(p.graph.order, len(p.graph.edges), len(p.graph.terminals), steps)
}

// openFuture sets up dual ascent, and reports whether the terminals are few enough and it fits.
func (p *Problem) openFuture() bool {
	g := p.graph
	f := &futureCost{problem: p, release: func() {}}
	if len(g.terminals) > core.MaxTerminals || !f.reserve(0) {
		return false
	}
	f.solver = dual.NewSolver(&g.links, g.terminals, p.centralTerminal(), p.guide.Length, p.Run.Threads)
	p.future = f
	return true
}

func (p *Problem) dropFuture() {
	if p.future != nil {
		p.future.release()
		p.future = nil
	}
}

// reserve holds the memory for a solver that takes so many steps, and reports whether that fits.
func (f *futureCost) reserve(steps int) bool {
	memory, _ := f.problem.dualCost(steps)
	if !f.problem.Run.Fits(memory) {
		return false
	}
	f.release()
	f.release = f.problem.Run.Hold(memory)
	return true
}

// Improve implements [run.Prover].
func (f *futureCost) Improve(work int64) { f.problem.improve(work) }

// Tighten implements [run.Prover].
func (f *futureCost) Tighten(steps int) (bound core.Length, work int64, err error) {
	r := f.problem.Run
	r.Enter(run.Bounding)
	before := f.solver.Work()
	f.solution, err = f.solver.Solve(r.Context, steps)
	if err != nil {
		return 0, 0, err
	}
	work = f.solver.Work() - before
	r.Spend(work)
	r.Proved(f.solution.Bound())
	if !r.Closed() {
		err = f.useSolution(steps > 0)
	}
	return f.solution.Bound(), work, err
}

// useSolution looks for a better tree along the dual solution. It then deletes
// the edges that the solution rules out, if that is worth starting afresh.
func (f *futureCost) useSolution(stepped bool) error {
	p := f.problem
	through := f.solver.EdgeBounds()
	f.bounds = slices.Grow(f.bounds[:0], len(p.graph.edges))
	for _, e := range p.graph.edges {
		f.bounds = append(f.bounds, through(e.U, e.V))
	}
	err := f.followBounds()
	share := shrunkByAscent
	if err == nil && stepped {
		shares := f.solver.EdgeShares()
		err = p.followShares(func(edge int) float64 { return float64(shares(p.graph.edges[edge].U, p.graph.edges[edge].V)) }, shareTries)
		share = shrunkBySteps
	}
	if err != nil || p.Run.Closed() {
		return err
	}
	if p.deleteRuledOut(f.bounds, share) {
		return errShrunk
	}
	return nil
}

// deleteRuledOut deletes the edges through which no tree beats the best, if
// they are at least one in so many, and reports whether it did.
func (p *Problem) deleteRuledOut(bounds []core.Length, share int) bool {
	useless := 0
	for _, bound := range bounds {
		if bound >= p.Run.Best() {
			useless++
		}
	}
	if useless*share < len(bounds) {
		return false
	}
	for i, bound := range bounds {
		if bound >= p.Run.Best() {
			p.graph.edges[i].Cost = deleted
		}
	}
	p.Run.Scope.OnlyShorter = true
	return true
}

// followBounds runs the heuristic on the edges with the lowest bounds, among which
// a shortest tree tends to lie: first on the very lowest, and then within a third of the gap.
func (f *futureCost) followBounds() error {
	p := f.problem
	for thirds := core.Length(0); thirds < 2 && !p.Run.Closed(); thirds++ {
		err := p.tryHeuristic(p.Run.Context, f.within(f.solution.Bound()+p.Run.Gap()/3*thirds))
		// Rounding can keep an edge out that the terminals need.
		if err != nil && !errors.Is(err, core.ErrDisconnected) && !errors.Is(err, core.ErrTooLong) {
			return err
		}
	}
	return nil
}

// Search implements [run.Prover].
func (f *futureCost) Search(limit core.Length, work int64) error {
	p, r := f.problem, f.problem.Run
	r.Enter(run.Searching)
	problem := layered.Problem{Graph: f.within(limit), Terminals: p.graph.terminals, Limit: limit, Guide: p.guide, Dual: f.solution}
	result, err := layered.Search(r.Context, problem, r.Budget(work))
	r.Count(result.Stats)
	switch {
	case err != nil:
		return err
	case len(result.Tree.Edges) == 0:
		r.Proved(limit + 1)
	default:
		p.offer(result.Tree)
		r.Proved(result.Tree.Length)
	}
	return nil
}

// within returns the graph of the edges that a tree no longer than limit may use.
func (f *futureCost) within(limit core.Length) core.Graph {
	g := f.problem.graph
	f.spare = f.spare[:0]
	for i, bound := range f.bounds {
		if bound <= limit {
			f.spare = append(f.spare, g.edges[i])
		}
	}
	return core.NewGraph(g.order, f.spare)
}
