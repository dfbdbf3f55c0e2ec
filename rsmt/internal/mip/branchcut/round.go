package branchcut

import (
	"slices"

	"github.com/steiner/steiner/internal/par"
)

const (
	// roundingShare is the part of the work, one in so many, that goes to better trees.
	roundingShare = 5
	// longestSolve is the most work of the simplex beside them, during which it has no look at the limits.
	longestSolve = 20 * slice
)

// A roundingBudget lets the model's heuristics take a fixed share of the work.
type roundingBudget struct{ spent, total int64 }

func (b roundingBudget) left() int64 { return b.total/roundingShare - b.spent }

// round asks the model for a tree if its share of the work allows, or if x may be one.
func (s *Search) round(x []float64, feasible bool) {
	work := s.rounding.left()
	if !s.settings.Rounding {
		work, feasible = -1, feasible && !slices.ContainsFunc(x, isFractional)
	}
	if work < 0 && !feasible {
		return
	}
	defer s.run.Hold(s.Bytes())()
	s.askForTree(Solution{x, s.lp.ReducedCosts(), s.frozen.out, feasible}, max(work, 0))
}

// roundWhileSolving is round for an x that has been cut off. Meanwhile the simplex sets out for the next.
func (s *Search) roundWhileSolving(x []float64) {
	work := s.rounding.left()
	if work < 0 || !s.settings.Rounding {
		return
	}
	defer s.run.Hold(s.Bytes())()
	solution, cutoff := Solution{x, slices.Clone(s.lp.ReducedCosts()), s.frozen.out, false}, s.cutoff()
	par.Beside(s.threads(), func() { s.askForTree(solution, work) }, func() { s.lp.Solve(cutoff, min(work, longestSolve)) })
}

func (s *Search) askForTree(like Solution, work int64) {
	before := s.run.Stats.Work
	s.model.Round(like, work)
	s.rounding.spent += s.run.Stats.Work - before
}
