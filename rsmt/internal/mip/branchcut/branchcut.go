// Package branchcut is branch and cut over variables that are 0 or 1. It knows a problem
// only as costs, rows and a [Model], and reports its bounds to a run.
//
// Floats choose rows and branches. Every bound, fixed variable and closed node rests
// on an [lp.Certificate].
package branchcut

import (
	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/internal/queue"
	"github.com/steiner/steiner/rsmt/internal/mip/lp"
	"github.com/steiner/steiner/rsmt/internal/run"
)

// Model is what the search asks of a problem.
type Model interface {
	// Separate returns rows that x violates, and that some shortest tree satisfies along with all others.
	// If x is whole and no tree, it finds at least one.
	Separate(x []float64) []lp.Row
	// Round reports to the run a tree that is like the solution. If that is whole and
	// a tree, it reports one no longer. It may spend about so much work on a better one.
	Round(s Solution, work int64)
}

// Solution is that of a linear program, by column.
type Solution struct {
	Values, ReducedCosts []float64
	// RuledOut marks the columns that no tree shorter than the best has.
	RuledOut []bool
	// Feasible is set if the values violate no row that the model knows.
	Feasible bool
}

// Program is a problem whose solutions cost what the trees of a run's problem in hand do.
type Program struct {
	Costs []int64
	// Preferred is the number of first columns, which are branched on before the others.
	Preferred int
	// Rows are in the linear program for good, Start at first, and Spare when they are violated.
	Rows, Start, Spare []lp.Row
	Model              Model
}

// A fixing holds a column at a value.
type fixing struct {
	column int32
	value  int8
}

// A node is the solutions that meet its fixings and those of its ancestors.
type node struct {
	parent  *node
	fixings []fixing
	bound   core.Length
}

// Bytes counted for a node and for a fixing.
const nodeBytes, fixingBytes = 100, 16

// Search is branch and cut on one program. It can stop at a limit of work, and go on later.
type Search struct {
	run       *run.Run // of the turn in hand
	settings  Settings
	model     Model
	lp        *lp.Solver
	pool      pool
	root      *node
	preferred int32
	open      queue.Heap[*node] // by bound
	held      int64             // bytes of the nodes
	end       int64             // the run's work at which to stop

	current     *node
	applied     []fixing // in the linear program
	certificate lp.Certificate
	frozen      frozenColumns
	history     []gains // by column
	snapshot    lp.Snapshot
	rounding    roundingBudget
}

// New prepares a search.
func New(p Program, settings Settings) *Search {
	s := &Search{settings: settings, model: p.Model, preferred: int32(p.Preferred), lp: lp.New(p.Costs), root: new(node)}
	s.frozen, s.history = newFrozenColumns(len(p.Costs)), make([]gains, len(p.Costs))
	s.pool.start(s.lp, p)
	s.open.Push(0, s.root)
	return s
}

// Continue searches for trees shorter than the run's best, which it must have, until the run is over.
// It returns core.ErrWork after about so much work, or core.ErrMemory.
func (s *Search) Continue(r *run.Run, work int64) error {
	s.run, s.end = r, r.Stats.Work+work
	s.root.bound = max(s.root.bound, r.Bound())
	for !s.open.Empty() {
		_, s.current = s.open.Pop()
		if err := s.explore(); err != nil {
			s.open.Push(int64(s.current.bound), s.current)
			return err
		}
		if !s.open.Empty() {
			s.run.ProvedOrBest(core.Length(s.open.Least()))
		}
	}
	s.run.Proved(s.run.Best())
	return nil
}

// RuledOut returns, by column, whether no tree shorter than the best has it. Do not modify it.
func (s *Search) RuledOut() []bool { return s.frozen.out }

// Bytes returns about how much memory the search holds.
func (s *Search) Bytes() int64 { return s.lp.Bytes() + s.pool.bytes + s.held }

// check returns the limit that the search has reached, if any.
func (s *Search) check() error {
	s.run.Spend(s.lp.Work())
	switch {
	case s.run.Err() != nil:
		return s.run.Err()
	case s.run.Stats.Work >= s.end:
		return core.ErrWork
	case !s.run.Fits(s.Bytes()):
		s.pool.forgetSpares()
	}
	if !s.run.Fits(s.Bytes()) {
		return core.ErrMemory
	}
	return nil
}

// beaten reports whether the current node has no tree shorter than the best.
func (s *Search) beaten() bool { return s.rulesOut(s.current.bound) }

// rulesOut reports whether a bound leaves no room for a tree shorter than the best.
func (s *Search) rulesOut(bound core.Length) bool { return bound >= s.run.Best() }

// explore closes the current node, or opens its children.
func (s *Search) explore() error {
	if s.beaten() || !s.enter() {
		return nil
	}
	defer s.lp.Coarsen()
	for {
		s.run.Enter(s.phase())
		if err := s.cut(); err != nil || s.beaten() {
			return err
		}
		if again, err := s.branch(); !again || err != nil {
			return err
		}
	}
}

func (s *Search) phase() string {
	if s.current == s.root {
		return run.Bounding
	}
	return run.Searching
}

// enter gives the linear program the current node's fixings. It reports false if one contradicts a frozen column.
func (s *Search) enter() bool {
	for _, f := range s.applied {
		s.lp.Release(f.column)
	}
	s.applied = s.applied[:0]
	s.frozen.update(s.lp, s.run.Best())
	for n := s.current; n != nil; n = n.parent {
		for _, f := range n.fixings {
			if s.frozen.contradicts(f) {
				return false
			}
			s.lp.Fix(f.column, f.value)
			s.applied = append(s.applied, f)
		}
	}
	return true
}

// fix narrows the current node to a fixing that all its shorter trees meet.
func (s *Search) fix(f fixing) {
	if s.current == s.root {
		s.frozen.freeze(s.lp, f)
		return
	}
	s.lp.Fix(f.column, f.value)
	s.applied, s.current.fixings = append(s.applied, f), append(s.current.fixings, f)
	s.held += fixingBytes
}

// raise records a bound on the current node.
func (s *Search) raise(bound core.Length) {
	s.current.bound = max(s.current.bound, min(bound, core.MaxLength+1))
	switch {
	case s.current == s.root && s.frozen.count == 0:
		s.run.Proved(s.current.bound)
	case s.open.Empty():
		s.run.ProvedOrBest(s.current.bound)
	default:
		s.run.ProvedOrBest(min(s.current.bound, core.Length(s.open.Least())))
	}
}
