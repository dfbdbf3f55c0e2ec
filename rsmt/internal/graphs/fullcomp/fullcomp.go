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

// concatenationBoost lengthens the turns once the end of the components is in sight, as their linear program then nearly always wins.
// They get shrinkingBoost times that once the sets grow fewer.
const concatenationBoost, shrinkingBoost = 8, 3

// Turns returns the method, for one problem. It goes on from turn to turn while the graph stays the same.
func Turns(settings hypermst.Settings) run.Turn[*graphs.Problem] {
	var l *lister
	release := func() {}
	return func(p *graphs.Problem, work int64) (err error) {
		release()
		if l == nil || l.version != p.Version() {
			if !p.Run.Fits(vertexBytes * int64(p.Graph().Order())) {
				return core.ErrMemory
			}
			l = newLister(p)
		}
		boosted := concatenationBoost * min(work, run.Unlimited/concatenationBoost)
		if l.chooser == nil {
			err = l.list(work)
		}
		if errors.Is(err, core.ErrWork) && l.isTapering() {
			err = l.list(boosted)
		}
		if errors.Is(err, core.ErrWork) && l.isShrinking() {
			err = l.list(min(boosted, run.Unlimited/shrinkingBoost) * shrinkingBoost)
		}
		if err == nil {
			err = l.choose(boosted, settings)
		}
		if errors.Is(err, core.ErrWork) {
			release = p.HoldUntilClosed(l.bytes)
		} else {
			l = nil
		}
		return err
	}
}

// choose looks for the best combination of the components.
func (l *lister) choose(work int64, settings hypermst.Settings) error {
	p := l.problem
	defer p.Run.Begin(run.Concatenation).End()
	if l.chooser == nil {
		components, err := l.components()
		if err != nil {
			return err
		}
		l.layers, l.workers = nil, nil
		l.chooser = hypermst.NewSolver(p.Run, components, l.rejoining, settings)
	}
	stopped := l.chooser.Continue(p.Run, work)
	l.bytes = l.chooser.Bytes()
	var vertices []core.Vertex
	for _, c := range l.chooser.Tree() {
		vertices = append(vertices, l.traces[c]...)
	}
	p.OfferSpanning(vertices)
	return stopped
}
