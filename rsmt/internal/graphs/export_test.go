package graphs

// DeleteByAscent deletes every edge that one dual ascent rules out, with no heuristic to find the tree first.
func DeleteByAscent(p *Problem) error {
	p.Tidy()
	p.Run.Scope.Offset = p.graph.offset
	if len(p.Terminals()) < 2 {
		return nil
	}
	dual := p.Ascend(p.CentralTerminal(), nil)
	p.Run.Proved(dual.Bound)
	p.markTooLong(dual.EdgeBounds(), len(p.Edges()))
	p.graph.rebuild()
	if !p.graph.connected {
		p.Run.Proved(p.Run.Best())
	}
	return nil
}
