package graphs

import (
	"errors"
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/internal/densedual"
	"github.com/steiner/steiner/internal/subset/graphsearch"
	"github.com/steiner/steiner/internal/subset/potential"
	"github.com/steiner/steiner/internal/subset/termset"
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
	problem    *Problem
	solver     *densedual.Solver
	solution   *densedual.Solution
	bounds     []core.Length // on the trees through each edge, by the solution
	root       int
	stride     int     // of the solver's rows
	isConfined bool    // to regions that may still grow
	reach      float64 // of its regions, in links; 0 before they are sought
	searched   bool    // once, without steps
	canStep    bool
	stepped    bool
	rounds     rounds
	release    func()
}

// ProveBySubsets is a turn of the layered search, under ever better future costs.
func ProveBySubsets(p *Problem, work int64) error {
	for end := p.Run.Stats.Work + work; !p.Run.Over(); {
		switch {
		case len(p.graph.terminals) > termset.Capacity:
			return run.ErrTooMany
		case p.future == nil:
			return core.ErrMemory
		}
		if err := p.future.prove(end); !errors.Is(err, errShrunk) {
			return err
		}
		if err := Presolve(p); err != nil {
			return err
		}
	}
	return nil
}

// HasDearDual reports whether a change to the graph would lose steps of the first-order method.
func (p *Problem) HasDearDual() bool { return p.future != nil && p.future.stepped }

// prove goes on until the run's work reaches end.
func (f *futureCost) prove(end int64) error {
	r := f.problem.Run
	if !f.searched {
		if f.reach == 0 {
			f.confine(firstReach)
		}
		_, price := f.cost(firstSteps)
		if price > 2*(end-r.Stats.Work) {
			return core.ErrWork
		}
		f.searched = true
		if err := f.search(r.Best()-1, max(f.firstSearch(price), leastSearch)); !errors.Is(err, core.ErrWork) {
			return err
		}
		f.canStep = f.reserve(firstSteps)
	}
	if f.canStep {
		return f.alternate(end)
	}
	return r.SearchUpwards(r.Bound(), passes, end-r.Stats.Work, f.search)
}

// firstSearch returns the work for a search before steps of some price are bought. It seldom closes a gap of many links.
func (f *futureCost) firstSearch(price int64) int64 {
	const wideGap = 4
	if r := f.problem.Run; r.Gap()/wideGap > r.Best()/core.Length(len(f.problem.graph.terminals)) {
		return price / 4
	}
	return 2 * price
}

func (f *futureCost) deleteRuledOut(share int) bool {
	p := f.problem
	return !p.Run.Over() && p.markTooLong(f.bounds, share)
}

func (f *futureCost) cost(steps int) (memory, work int64) {
	g := f.problem.graph
	return densedual.CostWithin(f.stride, g.order, len(g.edges), len(g.terminals), steps)
}

// openFuture sets up dual ascent, and reports whether the terminals are few enough and it fits.
func (p *Problem) openFuture() bool {
	g := p.graph
	f := &futureCost{problem: p, stride: potential.Stride(len(g.terminals)), release: func() {}}
	if len(g.terminals) > termset.Capacity || !f.reserve(0) {
		return false
	}
	f.root = p.centralTerminal()
	f.solver = densedual.NewSolver(&g.links, g.terminals, f.root, p.guide.Length, p.Run.Threads)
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
	memory, _ := f.cost(steps)
	if !f.problem.Run.Fits(memory) {
		return false
	}
	f.release()
	f.release = f.problem.Run.Hold(memory)
	return true
}

// improve spends about so much work on a shorter tree.
func (f *futureCost) improve(work int64) {
	p := f.problem
	if p.solve != nil {
		defer p.Run.Begin(run.LocalSearch).End()
		p.improveWindows(work)
	}
}

// tighten takes more steps towards the best future cost, and returns its bound and the work done.
func (f *futureCost) tighten(steps int) (bound core.Length, work int64, err error) {
	r := f.problem.Run
	method := run.DenseDual
	if steps == 0 {
		method = run.DualAscent
	}
	defer r.Begin(method).End()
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

// useSolution looks for a better tree along the dual solution. After dual ascent it deletes the edges
// that are ruled out, if that is worth starting afresh. Steps are too dear to lose before a search has failed.
func (f *futureCost) useSolution(stepped bool) error {
	p := f.problem
	through := f.solver.EdgeBounds()
	f.bounds = slices.Grow(f.bounds[:0], len(p.graph.edges))
	for _, e := range p.graph.edges {
		f.bounds = append(f.bounds, through(e.U, e.V))
	}
	p.followBounds(f.bounds, f.solution.Bound())
	f.stepped = stepped
	if stepped {
		shareOf, shares := f.solver.EdgeShares(), make([]float64, len(p.graph.edges))
		for i, e := range p.graph.edges {
			shares[i] = float64(shareOf(e.U, e.V))
		}
		p.FollowShares(shares, run.Unlimited)
		p.solveSupport(shares)
	} else if f.deleteRuledOut(shrunkByAscent) {
		return errShrunk
	}
	return nil
}

// search looks for a tree within limit, and reports what it finds to the run.
func (f *futureCost) search(limit core.Length, work int64) error {
	p, r := f.problem, f.problem.Run
	defer r.Begin(run.SubsetSearch).End()
	problem := graphsearch.Problem{Graph: p.within(f.bounds, limit), Terminals: p.graph.terminals, Limit: limit, Guide: p.guide, Dual: f.solution}
	result, err := graphsearch.Search(r.Context, problem, r.Budget(work))
	r.Count(result.Stats, result.Bytes)
	switch {
	case run.Outgrown(err) && f.stepped && f.deleteRuledOut(shrunkBySteps):
		return errShrunk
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
