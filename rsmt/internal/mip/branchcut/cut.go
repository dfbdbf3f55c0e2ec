package branchcut

import (
	"math"
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/rsmt/internal/mip/lp"
)

const (
	// slice is the work of the simplex between looks at the limits.
	slice = 5_000_000
	// certifyEvery is the number of slices after which a long solve reports a bound, for each thousand rows.
	certifyEvery = 2
	// finestResolution, in units of length, is where refining the duals cannot help.
	finestResolution = 0.01
)

// cut solves the current node's linear program and adds rows, until the node is beaten or they gain little.
func (s *Search) cut() error {
	var objectives []float64
	for refined := false; ; {
		before := s.run.Stats.Work
		solved, err := s.solve()
		if err != nil || s.beaten() || !solved {
			return err
		}
		objective, x := s.lp.Objective(), slices.Clone(s.lp.Values())
		rising := len(objectives) > 0 && objective > objectives[len(objectives)-1]+s.lp.Resolution()/float64(s.lp.Rows()+1)
		objectives = append(objectives, objective)
		added := s.separate(x)
		if added > 0 && rising && !refined {
			s.pool.retire(s.lp) // while the objective stands still, that could bring the same cuts round again
		}
		s.rounding.total += s.run.Stats.Work - before
		if added > 0 && s.isLarge() && !s.isTimeToBranch(objectives, x) {
			s.fixByReducedCosts()
			s.roundWhileSolving(x)
			continue
		}
		s.round(x, added == 0)
		s.fixByReducedCosts()
		switch {
		case s.beaten():
			return nil
		case added == 0 && s.hidesLastUnits(objective):
			s.lp.Refine(&s.certificate, s.lp.Resolution())
			refined = true
		case added == 0, s.isTimeToBranch(objectives, x):
			return nil
		}
	}
}

func isFractional(x float64) bool { return Tolerance < x && x < 1-Tolerance }

// cutoff returns the objective beyond which a certificate should show that a node is beaten.
func (s *Search) cutoff() float64 { return float64(s.run.Best()-1) + s.lp.Resolution() }

// solve raises the current node's bound by its linear program. It reports false if
// the floats find no solution, but that cannot be proven.
func (s *Search) solve() (solved bool, err error) {
	cutoff := s.cutoff()
	s.lp.Threads = s.threads()
	for slices := 1; ; slices++ {
		if err := s.check(); err != nil {
			return false, err
		}
		status := s.lp.Solve(cutoff, slice)
		if status == lp.Infeasible && s.lp.ProvesInfeasible() {
			s.raise(s.run.Best())
			return false, nil
		}
		if status == lp.OutOfWork && slices%(certifyEvery*(1+s.lp.Rows()/1000)) != 0 {
			continue
		}
		s.lp.Certify(&s.certificate)
		s.raise(core.Length(s.certificate.Bound()))
		switch {
		case s.beaten(), status == lp.Optimal, status == lp.Infeasible:
			s.run.Spend(s.lp.Work())
			return status == lp.Optimal, nil
		case status == lp.CutOff:
			cutoff = math.Inf(1)
		}
	}
}

// separate adds rows that x violates, and returns their number.
func (s *Search) separate(x []float64) int {
	rows := s.model.Separate(x)
	if s.settings.Gomory && len(rows) <= fewRows && s.current == s.root {
		rows = append(rows, s.gomory(x)...)
	}
	revived, terms := s.pool.revive(s.lp, x, s.threads())
	s.run.Spend(int64(terms))
	return revived + s.pool.add(s.lp, rows)
}

func (s *Search) isLarge() bool { return s.lp.Rows() >= s.settings.ParallelFrom }

// threads returns the number that the linear program is large enough for.
func (s *Search) threads() int {
	if s.isLarge() {
		return s.run.Threads
	}
	return 1
}

// fixByReducedCosts fixes each column whose other value, by the last certificate, leaves no shorter tree.
func (s *Search) fixByReducedCosts() {
	if s.current == s.root {
		s.frozen.learn(&s.certificate)
		s.frozen.update(s.lp, s.run.Best())
		return
	}
	for column := range int32(len(s.history)) {
		if !s.lp.IsFree(column) {
			continue
		}
		if value, otherwise := s.certificate.Preferred(column); s.rulesOut(core.Length(otherwise)) {
			s.fix(fixing{column, value})
		}
	}
}

// hidesLastUnits reports whether the node may be beaten by less than the floats resolve.
func (s *Search) hidesLastUnits(objective float64) bool {
	resolution := s.lp.Resolution()
	return resolution > finestResolution && objective+resolution >= float64(s.run.Best()-1)
}

// isTimeToBranch reports whether the cuts have tailed off at a fractional solution.
func (s *Search) isTimeToBranch(objectives, x []float64) bool {
	rounds, share := s.effort().Rounds, s.effort().Share
	if len(objectives) <= rounds {
		return false
	}
	earlier, latest := objectives[len(objectives)-1-rounds], objectives[len(objectives)-1]
	return latest-earlier <= share*(float64(s.run.Best())-earlier) && slices.ContainsFunc(x, isFractional)
}
