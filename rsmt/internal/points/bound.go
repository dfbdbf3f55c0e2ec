package points

import "github.com/steiner/steiner/core"

// worthBounding is the work, for each point, below which a turn is better spent on the tree.
const worthBounding = 200_000

// BoundLocally is the turn of the local dual, which goes on from where it last stopped.
func BoundLocally(p *Problem, work int64) error {
	if work < worthBounding*int64(len(p.Points)) {
		return core.ErrWork
	}
	return p.bounder.Continue(p.Run, p.Points, work)
}

// boundRoughly buys a bound that needs little time, and keeps no memory.
func (p *Problem) boundRoughly(work int64) {
	_ = p.bounder.Continue(p.Run, p.Points, work) // whatever stopped it, a search comes next
	p.bounder.Close()
}
