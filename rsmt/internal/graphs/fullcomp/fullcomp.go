// Package fullcomp proves trees in graphs whose terminals are many and spread out, as in road and
// pipe networks or among obstacles. It lists the full components that a shortest tree can have,
// and package hypermst picks among them.
//
// The components are built as in Dijkstra-Steiner, from labels (v, I): the cheapest tree that hangs
// from v and has the terminals I, all as leaves. The rest of the tree may hang from those terminals too,
// so the tests are local, and a set stays small and near its own few vertices. Ties are broken as in
// package hwang: of all shortest trees, those with the most components are kept.
package fullcomp

import (
	"errors"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/rsmt/internal/graphs"
	"github.com/steiner/steiner/rsmt/internal/mip/hypermst"
	"github.com/steiner/steiner/rsmt/internal/run"
)

// Turns returns the method, for one problem. Listing the components goes on from turn to
// turn while the graph stays the same. Once they are all known, it takes all the time that is left.
func Turns() run.Turn[*graphs.Problem] {
	var l *lister
	release := func() {}
	return func(p *graphs.Problem, work int64) error {
		release()
		release = func() {}
		if l == nil || l.version != p.Version() {
			if !p.Run.Fits(vertexBytes * int64(p.Graph().Order())) {
				return core.ErrMemory
			}
			l = newLister(p)
		}
		err := l.list(work)
		if errors.Is(err, core.ErrWork) {
			release = p.HoldUntilClosed(l.bytes)
			return err
		}
		if err == nil {
			err = l.choose()
		}
		l = nil
		return err
	}
}

// choose finds the best combination of the components.
func (l *lister) choose() error {
	p := l.problem
	components, traces := l.components()
	l.layers = nil
	chosen, stopped := hypermst.Solve(p.Run, components, l.rejoining)
	var vertices []core.Vertex
	for _, c := range chosen {
		vertices = append(vertices, traces[c]...)
	}
	p.OfferSpanning(vertices)
	return stopped
}
