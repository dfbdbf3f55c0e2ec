package points

// BoundLocally is the turn of the local dual, which goes on from where it last stopped.
func BoundLocally(p *Problem, work int64) error { return p.bounder.Continue(p.Run, p.Points, work) }

// boundRoughly buys a bound that needs little time, and keeps no memory.
func (p *Problem) boundRoughly(work int64) {
	_ = BoundLocally(p, work) // whatever stopped it, a search comes next
	p.bounder.Close()
}
