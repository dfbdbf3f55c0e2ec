// Package graphs solves Steiner tree problems on explicit graphs: reductions,
// heuristics and dual ascent first, and then the layered search.
package graphs

import (
	"context"
	"errors"
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/core/dual"
	"github.com/steiner/steiner/core/layered"
	"github.com/steiner/steiner/rsmt/internal/run"
)

// Instance is a graph with connected terminals. It may have loops, parallel
// edges, edges of no cost and repeated terminals. The solvers overwrite its edges.
type Instance struct {
	Order     int
	Edges     []core.Edge
	Terminals []core.Vertex
}

// Bytes returns about how much memory the reductions need for a graph of the given size.
func Bytes(vertices, edges int) int64 { return 64*int64(vertices) + 120*int64(edges) }

const (
	// firstSteps is the first purchase of first-order steps.
	firstSteps = 150
	// leastSearch is the work that a search may always take before steps are bought.
	leastSearch = 30_000_000
	// fewTerminals is the most for which the first dual ascent comes before the tests that need distances.
	fewTerminals = 30
)

// errShrunk restarts the solver on a problem that has become much smaller.
var errShrunk = errors.New("the problem has shrunk")

type solver struct {
	*run.Run
	*problem
	base     core.Length // the run's offset at the start
	windows  bool        // whether Improve may solve parts exactly
	best     []int32     // edges of the instance
	guide    core.Tree   // the best tree of the problem as it stands
	tries    int         // of the heuristic, which vary its start
	window   windowState
	dual     *dual.Solver
	solution *dual.Solution
	bounds   []core.Length // on the trees through each edge, by the solution
	spare    []core.Edge
	held     int64 // bytes
}

// Solve returns the numbers of the edges of a tree, or nil if it finds none
// shorter than the run's best. They may include dead ends of no cost. The error
// says why the run's best tree is not proven shortest.
func Solve(r *run.Run, in Instance) ([]int32, error) {
	s := &solver{Run: r, problem: newProblem(in), base: r.Offset, windows: true}
	return s.finish(s.solve())
}

// Approximate is Solve without the search.
func Approximate(r *run.Run, in Instance) ([]int32, error) {
	s := &solver{Run: r, problem: newProblem(in), base: r.Offset, windows: true}
	err := s.presolve()
	if err == nil && !s.Closed() {
		err = s.settleFor(run.ErrHeuristic)
	}
	return s.finish(err)
}

func (s *solver) finish(err error) ([]int32, error) {
	if s.Offset = s.base; s.Closed() {
		err = nil
	}
	return s.best, err
}

func (s *solver) solve() error {
	for {
		if err := s.presolve(); err != nil || s.Closed() {
			return err
		}
		if len(s.Terminals) > core.MaxTerminals {
			return s.settleFor(run.ErrTooMany)
		}
		if s.solution == nil {
			return s.settleFor(core.ErrMemory)
		}
		_, price := dual.Cost(s.Order, len(s.Edges), len(s.Terminals), firstSteps)
		work := max(2*price, leastSearch)
		if err := s.Search(s.Best()-1, work); !errors.Is(err, core.ErrWork) {
			return err
		}
		steps := 0
		if s.afford(firstSteps) {
			steps = firstSteps
		}
		if err := s.Rounds(s, steps, 0); !errors.Is(err, errShrunk) {
			return err
		}
	}
}

// settleFor gives up on a proof, and improves the tree as far as it can.
func (s *solver) settleFor(reason error) error {
	s.Enter(run.Heuristic)
	s.improveWindows(0)
	s.annealVertices(2 * shortWalk)
	if err := s.Context.Err(); err != nil {
		return err
	}
	return reason
}

// afford reports whether a dual solver that takes so many steps fits, and if so counts its memory.
func (s *solver) afford(steps int) bool {
	memory, _ := dual.Cost(s.Order, len(s.Edges), len(s.Terminals), steps)
	if memory += Bytes(s.Order, len(s.Edges)); memory > s.Memory*3/4 {
		return false
	}
	s.held = memory
	return true
}

// presolve alternates reductions with dual ascent while they shrink the problem.
func (s *solver) presolve() error {
	for {
		s.Enter(run.Reducing)
		s.solution = nil
		if solved, err := s.reduce(); solved || err != nil || !s.afford(0) {
			return err
		}
		s.dual = dual.NewSolver(s.graph(), s.Terminals, s.centralTerminal(), s.guide.Length, s.Threads)
		if _, _, err := s.Tighten(0); !errors.Is(err, errShrunk) {
			return err
		}
	}
}

// reduce applies the reductions until they gain little, and finds a first tree of what is left.
func (s *solver) reduce() (solved bool, err error) {
	s.contractFree()
	_, connected := s.rebuild()
	apply := func(removed int) {
		if removed > 0 {
			_, connected = s.rebuild()
		}
	}
	for gain := true; gain && connected && len(s.Terminals) > 1 && s.Context.Err() == nil; {
		edges, terminals := len(s.Edges), len(s.Terminals)
		if apply(s.contractNeighbours()); s.Context.Err() == nil {
			apply(s.dropLeavesAndBends())
		}
		if s.Context.Err() == nil && len(s.Terminals) > 1 && (s.HasTree() || len(s.Terminals) > fewTerminals) {
			homes := s.voronoi()
			apply(s.contractShortLinks(homes) + s.deleteLongEdges(homes))
		}
		gain = 10*len(s.Edges) < 9*edges || 20*len(s.Terminals) < 19*terminals
	}
	if s.Offset = s.base + s.offset; !connected {
		// Only edges that no better tree uses were deleted.
		s.Proved(s.Best())
		return true, nil
	}
	s.guide, s.window = core.Tree{Length: core.MaxLength + 1}, windowState{}
	ctx := s.Context
	if !s.HasTree() {
		ctx = context.WithoutCancel(ctx) // some tree is owed, however late
	}
	if err := s.tryHeuristic(ctx, s.graph()); err != nil {
		return false, err
	}
	// The heuristic's tree is at most twice as long as a shortest one, and is one for two terminals.
	if s.Proved(s.guide.Length / 2); len(s.Terminals) <= 2 {
		s.Proved(s.Best())
	}
	return s.Closed(), nil
}

// Tighten implements [run.Prover].
func (s *solver) Tighten(steps int) (bound core.Length, work int64, err error) {
	s.Enter(run.Bounding)
	before := s.dual.Work()
	if s.solution, err = s.dual.Solve(s.Context, steps); err != nil {
		return 0, 0, err
	}
	work = s.dual.Work() - before
	s.Count(core.Stats{Work: work})
	if s.Proved(s.solution.Bound()); !s.Closed() {
		err = s.useSolution(steps)
	}
	return s.solution.Bound(), work, err
}

// useSolution looks for a better tree along the dual solution. It then deletes
// the edges that the solution rules out, if that is worth starting afresh.
func (s *solver) useSolution(steps int) (err error) {
	through := s.dual.EdgeBounds()
	s.bounds = slices.Grow(s.bounds[:0], len(s.Edges))
	for _, e := range s.Edges {
		s.bounds = append(s.bounds, through(e.U, e.V))
	}
	if err = s.followDual(); err == nil && steps > 0 {
		err = s.followShares()
	}
	if err != nil || s.Closed() {
		return err
	}
	useless := 0
	for _, bound := range s.bounds {
		if bound >= s.Best() {
			useless++
		}
	}
	// A fresh start loses the steps taken, so it then has to gain more.
	if share := [...]int{3, 2}[min(steps, 1)]; useless*share < len(s.Edges) {
		return nil
	}
	for i, bound := range s.bounds {
		if bound >= s.Best() {
			s.Edges[i].Cost = deleted
		}
	}
	return errShrunk
}

// Search implements [run.Prover].
func (s *solver) Search(limit core.Length, work int64) error {
	s.Enter(run.Searching)
	p := layered.Problem{Graph: s.within(limit), Terminals: s.Terminals, Limit: limit, Guide: s.guide, Dual: s.solution}
	result, err := layered.Search(s.Context, p, s.Budget(work, s.held))
	if s.Count(result.Stats); err != nil {
		return err
	}
	if len(result.Tree.Edges) > 0 {
		s.record(result.Tree)
	}
	s.Proved(limit + 1)
	return nil
}

// within returns the graph of the edges that a tree no longer than limit may use.
func (s *solver) within(limit core.Length) core.Graph {
	s.spare = s.spare[:0]
	for i, bound := range s.bounds {
		if bound <= limit {
			s.spare = append(s.spare, s.Edges[i])
		}
	}
	return core.NewGraph(s.Order, s.spare)
}

// record keeps a tree of the problem as it stands, if it is the best so far.
func (s *solver) record(tree core.Tree) {
	if tree.Length < s.guide.Length {
		s.guide = core.Tree{Edges: slices.Clone(tree.Edges), Length: tree.Length}
	}
	if s.Found(tree.Length) {
		s.best = s.restore(tree.Edges)
	}
}
