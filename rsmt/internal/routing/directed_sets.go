package routing

import (
	"cmp"
	"context"
	"slices"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/rsmt/internal/points/localdual"
	"github.com/steiner/steiner/rsmt/internal/run"
	"github.com/steiner/steiner/rsmt/internal/spec"
)

// This file goes through the sets of terminals that a cheaper tree could join.

// mostSets is the most that are listed.
const mostSets = 1 << 14

// A flip is a terminal that a tree joins or leaves out against the dual, and what it pays for that beyond the bound.
type flip struct {
	terminal int32
	margin   core.Length
}

// solveSets reports whether it has ruled out, within so much work, all cheaper trees of the last node. Those pay a bound, and the margins of their flips.
func (d *Directed) solveSets(bound core.Length, accounts []localdual.Account, work int64, solve run.Method[*Problem]) bool {
	s := d.selection
	favoured, flips := d.flips(accounts)
	sets := listFlips(flips, d.Run.Best()-bound, int(min(work/max(s.setWork, 1)+int64(len(s.solved)), mostSets)))
	d.Run.Spend(siteWork * int64(len(sets)+len(flips)))
	if sets == nil {
		return false
	}
	defer d.Run.Begin(run.Selection).End()
	end := d.Run.Stats.Work + work
	for _, flipped := range sets {
		set, least := slices.Clone(favoured), bound
		for _, f := range flipped {
			set[f.terminal], least = !set[f.terminal], least+f.margin
		}
		if least < d.Run.Best() && !d.solveSet(set, end-d.Run.Stats.Work, solve) {
			return false
		}
	}
	return true
}

// flips returns the set that the dual favours, and the terminals that need not follow it, by rising margin.
func (d *Directed) flips(accounts []localdual.Account) (favoured []bool, flips []flip) {
	favoured = make([]bool, d.ground.Count)
	for terminal := range d.ground.Count {
		switch own := d.selection.top().verdicts[terminal]; {
		case own != undecided:
			favoured[terminal] = own == joined
		case terminal >= d.ground.Pieces:
			flips = append(flips, flip{terminal, 0})
		case accounts[terminal].Surplus > 0:
			flips = append(flips, flip{terminal, accounts[terminal].Surplus})
		default:
			favoured[terminal], flips = true, append(flips, flip{terminal, accounts[terminal].Slack})
		}
	}
	slices.SortStableFunc(flips, func(a, b flip) int { return cmp.Compare(a.margin, b.margin) })
	return favoured, flips
}

// listFlips returns the subsets of some sorted flips whose margins sum to less than a gap, or nil if there are more than most.
func listFlips(flips []flip, gap core.Length, most int) [][]flip {
	sets, sums := [][]flip{nil}, []core.Length{0}
	for _, f := range flips {
		if f.margin >= gap {
			break
		}
		for i, sum := range sums {
			if sum+f.margin < gap {
				sets, sums = append(sets, append(slices.Clip(sets[i]), f)), append(sums, sum+f.margin)
			}
		}
		if len(sets) > max(most, 1) {
			return nil
		}
	}
	return sets
}

// solveSet offers a plain tree on a set of terminals, and reports whether no cheaper tree joins just those.
func (d *Directed) solveSet(set []bool, work int64, solve run.Method[*Problem]) bool {
	s, key := d.selection, make([]byte, len(set))
	var lost core.Length
	for terminal, isJoined := range set {
		if !isJoined {
			key[terminal], lost = 1, min(lost+d.Prizes[terminal], spec.TooDear)
		}
	}
	if s.solved[string(key)] || lost >= d.Run.Best() {
		return true
	}
	if work <= 0 || d.Run.Over() {
		return false
	}
	r, before := d.Run.Nested(1, work), d.Run.Stats.Work
	ctx, stop := context.WithCancel(r.Context)
	defer stop()
	r.Context = ctx
	r.Observe = func(_ string, _, bound core.Length) {
		if bound+lost >= d.Run.Best() {
			stop()
		}
	}
	plain, _ := d.solvePlain(r, func(terminal int32) bool { return set[terminal] }, solve) // its bound says enough
	if plain.best != nil && plain.best.Cost+lost < d.Run.Best() {
		d.offer(plain.best.wires(), d.anchorAmong(set))
	}
	s.setWork = d.Run.Stats.Work - before
	if r.Fault() == nil && r.Bound()+lost >= d.Run.Best() {
		s.solved[string(key)] = true
	}
	return s.solved[string(key)]
}
