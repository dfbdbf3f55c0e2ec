package hypermst

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/rsmt/internal/mip/branchcut"
	"github.com/steiner/steiner/rsmt/internal/run"
)

// Settings say from what sizes the aids to branch and cut are used. None of them decides what is proven.
type Settings struct {
	branchcut.Settings
	// LagrangianFrom is the number of vertices from which the Lagrangian bound saves the linear program more than it costs.
	LagrangianFrom int
	// WindowsFrom is the number from which the tree is improved before the linear program starts.
	WindowsFrom int
	// FirstWindow is the number of vertices in the windows of the first pass. They grow by half with each.
	FirstWindow int
}

// Tuned suits the sets of the benchmarks.
var Tuned = Settings{Settings: branchcut.Tuned, LagrangianFrom: 100, WindowsFrom: 15_000, FirstWindow: 150}

// Forced holds settings under which inputs small enough for brute force reach every method.
var Forced = [...]Settings{
	{Settings: branchcut.Branching, LagrangianFrom: math.MaxInt, WindowsFrom: math.MaxInt},
	{Settings: branchcut.Parallel, FirstWindow: 2},
}

// A Solver works on one block of a hypergraph at a time. It can stop at a limit of work, and go on later.
type Solver struct {
	graph    *Graph
	settings Settings
	inWindow bool // so that it opens no windows of its own

	blocks  []block
	current int
	bridges []int32 // the edges that are blocks by themselves
	// length and bound are the sums over all blocks.
	length, bound core.Length
	stopped       error // why a finished block has no proof
}

// A block is a part whose tree does not depend on the others'.
type block struct {
	part
	bound      core.Length
	relaxation *lagrangian // until the search begins
	model      *model
	search     *branchcut.Search
}

// partWork is counted for each member of an edge, to cut a graph into parts.
const partWork = 100

// NewSolver starts from the edges that save most against a stand-in for their members.
// Trees must cost what those of the run's problem do.
func NewSolver(r *run.Run, g *Graph, standIn func(sorted []int32) core.Length, s Settings) *Solver {
	return newSolver(r, g, g.greedy(byRatio(g, standIn)), s, false)
}

func newSolver(r *run.Run, g *Graph, tree []int32, settings Settings, inWindow bool) *Solver {
	s, cutter := &Solver{graph: g, settings: settings, inWindow: inWindow}, g.newCutter(tree)
	for _, edges := range g.blocks() {
		if len(edges) == 1 {
			s.bridges = append(s.bridges, edges[0])
			continue
		}
		b := block{part: cutter.cut(edges, g.Members)}
		b.relaxation = b.graph.newLagrangian(b.graph.Cost(b.tree...))
		b.bound = b.relaxation.bound()
		s.blocks = append(s.blocks, b)
		s.length += b.graph.Cost(b.tree...)
		s.bound += b.bound
	}
	s.length += g.Cost(s.bridges...)
	s.bound += g.Cost(s.bridges...)
	r.Spend(partWork * int64(len(g.members.items)))
	return s
}

// solvePart returns the best tree that it finds within the run's limits.
func (m *model) solvePart(r *run.Run, p part) []int32 {
	s := newSolver(r, p.graph, p.tree, m.settings, true)
	_ = s.Continue(r, run.Unlimited) // without a proof, a cheaper tree still counts
	return s.Tree()
}

// Tree returns the edges of the best spanning tree so far.
func (s *Solver) Tree() []int32 {
	tree := slices.Clone(s.bridges)
	for _, b := range s.blocks {
		tree = b.restore(b.tree, tree)
	}
	return tree
}

// Bytes returns about how much memory s holds between its turns.
func (s *Solver) Bytes() int64 {
	if s.current < len(s.blocks) && s.blocks[s.current].search != nil {
		return s.graph.Bytes() + s.blocks[s.current].search.Bytes()
	}
	return s.graph.Bytes()
}

// Continue reports lengths and bounds to the run, and the caller must then offer the tree. It returns
// core.ErrWork after about so much work, or else why the tree is not proven cheapest.
func (s *Solver) Continue(r *run.Run, work int64) error {
	defer r.Hold(s.graph.Bytes())()
	r.Found(s.length)
	r.Proved(s.bound)
	for end := r.Stats.Work + work; s.current < len(s.blocks) && !r.Over(); s.current++ {
		err := s.advance(r, &s.blocks[s.current], end-r.Stats.Work)
		if errors.Is(err, core.ErrWork) {
			return err
		}
		s.blocks[s.current].model, s.blocks[s.current].search = nil, nil
		s.stopped = cmp.Or(s.stopped, err)
	}
	return cmp.Or(s.stopped, r.Err())
}

// advance works on one block, while the others stand still.
func (s *Solver) advance(r *run.Run, b *block, work int64) error {
	nested := r.Nested(1, run.Unlimited)
	defer r.Absorb(nested)
	nested.Found(b.graph.Cost(b.tree...))
	nested.Proved(b.bound)
	otherLengths, otherBounds := s.length-nested.Best(), s.bound-b.bound
	nested.Observe = func(phase string, length, bound core.Length) {
		s.length, s.bound, b.bound = otherLengths+length, otherBounds+bound, bound
		r.Found(s.length)
		r.Proved(s.bound)
		r.Enter(phase)
	}
	nested.Enter(run.Bounding)
	if b.model == nil {
		b.model = newModel(b.graph, b.tree, s.settings, s.inWindow)
	}
	b.model.run = nested
	defer func() { b.tree = b.model.tree }()
	return b.solve(nested, work)
}

// schedules start with a short one, so that a large graph soon has a bound.
var schedules = [...]schedule{{50, 1, 0.94}, {100, 0.12, 0.968}}

// windowWork, for each vertex, improves the tree of a large graph before the linear program starts.
const windowWork = 100_000

func (b *block) solve(r *run.Run, work int64) error {
	m := b.model
	if b.search == nil {
		for _, s := range schedules {
			if b.graph.order >= m.settings.LagrangianFrom && !r.Over() {
				b.relaxation.ascend(r, s)
				m.followPrices(b.relaxation)
			}
		}
		if b.graph.order > m.settings.WindowsFrom {
			m.improve(windowWork * int64(b.graph.order))
		}
		program := m.program(b.relaxation)
		if r.Over() {
			return r.Err()
		}
		b.search, b.relaxation = branchcut.New(program, m.settings.Settings), nil
	}
	err := b.search.Continue(r, work-r.Stats.Work)
	if errors.Is(err, core.ErrMemory) {
		b.search = nil
		m.improve(run.Unlimited)
	}
	return err
}
