package branchcut

import (
	"cmp"
	"math"
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/rsmt/internal/mip/lp"
)

const (
	// trialWork, for each row, is the most work of one trial.
	trialWork = 3000
	// leastGain, as a part of the gap, keeps a side that gains nothing from hiding the other.
	leastGain = 1e-4
)

// gains, or pseudocosts, are how much the objective rose when a column was last tried at 0 and at 1.
type gains struct {
	tried bool
	rise  [2]float64
}

type choice struct {
	column int32
	score  float64
}

func byScore(a, b choice) int { return cmp.Compare(b.score, a.score) }

// branch is strong branching: it splits the current node on the column whose two sides raise the bound most.
// If a trial rules out one side, it fixes the column instead, and reports that the node needs solving again.
func (s *Search) branch() (again bool, err error) {
	s.lp.Coarsen()
	solved, err := s.solve()
	if err != nil || s.beaten() {
		return false, err
	}
	choices := s.rankChoices()
	if !solved || len(choices) == 0 {
		s.splitAnywhere()
		return false, nil
	}
	var forced []fixing
	best := choice{choices[0].column, -1}
	s.lp.Save(&s.snapshot)
	for _, c := range choices[:min(s.effort().Trials, len(choices))] {
		if err := s.check(); err != nil {
			return false, err
		}
		if f, isForced := s.trySides(c.column); isForced {
			forced = append(forced, f)
		} else if score := s.score(c.column); score > best.score {
			best = choice{c.column, score}
		}
	}
	for _, f := range forced {
		s.fix(f)
	}
	if len(forced) == 0 {
		s.split(best.column)
	}
	return len(forced) > 0, nil
}

func (s *Search) score(column int32) float64 {
	floor, rise := float64(leastGain*float64(s.run.Best()-s.current.bound)), s.history[column].rise
	return max(rise[0], floor) * max(rise[1], floor)
}

// rankChoices returns the fractional columns. Those that have gained most take turns with the most even of the untried.
func (s *Search) rankChoices() (ranked []choice) {
	var tried, untried []choice
	choices := s.fractionalColumns(s.lp.Values())
	isLesser := func(c choice) bool { return c.column >= s.preferred }
	if slices.ContainsFunc(choices, func(c choice) bool { return !isLesser(c) }) {
		choices = slices.DeleteFunc(choices, isLesser)
	}
	for _, c := range choices {
		if s.history[c.column].tried {
			tried = append(tried, choice{c.column, s.score(c.column)})
		} else {
			untried = append(untried, c)
		}
	}
	slices.SortStableFunc(tried, byScore)
	for i := range max(len(tried), len(untried)) {
		if i < len(tried) {
			ranked = append(ranked, tried[i])
		}
		if i < len(untried) {
			ranked = append(ranked, untried[i])
		}
	}
	return ranked
}

// trySides takes some pivots on each side of a column. If one side is beaten, it returns the other.
func (s *Search) trySides(column int32) (other fixing, isForced bool) {
	before := s.lp.Objective()
	s.history[column].tried = true
	for value := range int8(2) {
		s.lp.Fix(column, value)
		status := s.lp.Solve(s.cutoff(), trialWork*int64(s.lp.Rows()))
		s.history[column].rise[value] = min(s.lp.Objective(), float64(s.run.Best())) - before
		isForced = status == lp.Infeasible && s.lp.ProvesInfeasible()
		if status == lp.CutOff {
			s.lp.Certify(&s.certificate)
			isForced = s.rulesOut(core.Length(s.certificate.Bound()))
		}
		s.lp.Restore(&s.snapshot)
		if isForced {
			return fixing{column, 1 - value}, true
		}
	}
	return fixing{}, false
}

func (s *Search) split(column int32) {
	for value := range int8(2) {
		child := &node{parent: s.current, fixings: []fixing{{column, value}}, bound: s.current.bound}
		s.open.Push(int64(child.bound), child)
		s.held += nodeBytes
	}
}

// splitAnywhere goes on where the floats have failed. Once every column is fixed, the model judges the one solution left.
func (s *Search) splitAnywhere() {
	x, free, nearest := make([]float64, len(s.history)), int32(-1), math.Inf(1)
	for column, reduced := range s.lp.ReducedCosts() {
		if s.lp.IsFree(int32(column)) && (free < 0 || math.Abs(reduced) < nearest) {
			free, nearest = int32(column), math.Abs(reduced)
		}
		if s.frozen.in[column] {
			x[column] = 1
		}
	}
	if free >= 0 {
		s.split(free)
		return
	}
	for _, f := range s.applied {
		x[f.column] = float64(f.value)
	}
	s.round(x, true)
}
