// Package dicut proves trees in graphs by branch and cut on directed cuts: a tree that
// hangs from a root enters every set of vertices that has a terminal but not the root.
package dicut

import (
	"errors"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/rsmt/internal/graphs"
	"github.com/steiner/steiner/rsmt/internal/mip/branchcut"
	"github.com/steiner/steiner/rsmt/internal/run"
)

const (
	// edgeBytes is held for each edge before the search counts its own memory.
	edgeBytes = 900
	// leastEdgeWork is the work, for each edge, without which a turn gets nowhere.
	leastEdgeWork = 20_000
	// shrunkShare is the part of the edges, one in so many, that must be ruled out to start afresh on the rest.
	shrunkShare = 3
)

// Turns returns the method, for one problem. It keeps its search from turn to turn while the graph stays the same.
func Turns(settings branchcut.Settings) run.Turn[*graphs.Problem] {
	var m *model
	var search *branchcut.Search
	release := func() {}
	return func(p *graphs.Problem, work int64) error {
		release()
		release = func() {}
		if m == nil || m.version != p.Version() {
			m, search = nil, nil
			edges := int64(len(p.Edges()))
			switch {
			case !p.Run.Fits(edgeBytes * edges):
				return core.ErrMemory
			case work < leastEdgeWork*edges:
				return core.ErrWork
			}
		}
		defer p.Run.Begin(run.DirectedCuts).End()
		if m == nil {
			m = newModel(p)
			search = branchcut.New(m.program(), settings)
		}
		err := search.Continue(p.Run, work)
		if errors.Is(err, core.ErrWork) {
			p.DeleteEdges(m.ruledOutEdges(search.RuledOut()), shrunkShare)
		}
		if errors.Is(err, core.ErrWork) && m.version == p.Version() {
			release = p.HoldUntilClosed(search.Bytes())
		} else {
			m, search = nil, nil
		}
		return err
	}
}
