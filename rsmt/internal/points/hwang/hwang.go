// Package hwang proves shortest trees in two dimensions, for thousands of points.
//
// A tree falls apart at its terminals into full components, whose terminals are all leaves.
// This package lists the few that a shortest tree can have (Zachariasen, "Rectilinear full Steiner
// tree generation", 1999), and package hypermst picks among them.
//
// Ties are broken by one rule: of all shortest trees, keep those with the most components. So a test
// may drop a component if something shorter can replace it, or something as long with more components.
package hwang

import (
	"errors"

	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/internal/topology"
	"github.com/steiner/steiner/rsmt/internal/geom/wire"
	"github.com/steiner/steiner/rsmt/internal/mip/hypermst"
	"github.com/steiner/steiner/rsmt/internal/points"
	"github.com/steiner/steiner/rsmt/internal/run"
)

const (
	// pointBytes is held for each point while components are generated.
	pointBytes = 900
	// slowFrom is the number of points from which a time limit may well strike before the components give a good tree.
	slowFrom = 20_000
	// boxesUpTo is the most points that the box engine usually proves sooner.
	boxesUpTo = 14
	// usualWork, for each point, is far more than listing takes on the sets of the benchmarks.
	usualWork = 400_000
)

// Prove is the method of full components, which leaves a few points to the box engine. It gives way
// if the components are many times as many as usual, as they are on staggered rows.
func Prove(p *points.Problem) error {
	if len(p.Points) <= boxesUpTo {
		return nil
	}
	return prove(p, usualWork*int64(len(p.Points)), hypermst.Tuned)
}

// Retry is a turn for points on which [Prove] gave way. It starts afresh with more work.
func Retry(p *points.Problem, work int64) error {
	if p.Dim() == 2 && work <= 2*usualWork*int64(len(p.Points)) {
		return core.ErrWork
	}
	return prove(p, work, hypermst.Tuned)
}

// prove returns core.ErrWork if listing the components would take more than so much work.
func prove(p *points.Problem, work int64, settings hypermst.Settings) error {
	r := p.Run
	if p.Dim() != 2 || p.Listed {
		return nil
	}
	if !r.Fits(pointBytes * int64(len(p.Points))) {
		return core.ErrMemory
	}
	if len(p.Points) >= slowFrom {
		if err := points.AnnealBriefly(p); err != nil {
			return err
		}
	}
	f, components, err := list(p, work)
	p.Listed = !errors.Is(err, core.ErrWork)
	if err != nil {
		return err
	}
	defer r.Begin(run.Concatenation).End()
	chooser := hypermst.NewSolver(r, components, f.spanning.Rejoining, settings)
	stopped := chooser.Continue(r, run.Unlimited)
	tree := f.topology(components, chooser.Tree())
	p.Offer(tree, wire.LengthOf(p.Points, tree))
	return stopped
}

func list(p *points.Problem, work int64) (*field, *hypermst.Graph, error) {
	defer p.Run.Begin(run.FullComponents).End()
	defer p.Run.Hold(pointBytes / 2 * int64(len(p.Points)))()
	f, err := newField(p)
	if err != nil {
		return nil, nil, err
	}
	components, err := f.components(p.Run, work)
	return f, components, err
}

// topology joins components. Each is a path of branches, with its terminals along it in order.
func (f *field) topology(components *hypermst.Graph, chosen []int32) topology.Topology {
	var edges []core.Edge
	order := core.Vertex(len(f.at))
	for _, c := range chosen {
		members := components.Members(c)
		last := core.Vertex(f.original[members[0]])
		for _, t := range members[1:] {
			edges = append(edges, core.Edge{U: last, V: order}, core.Edge{U: order, V: core.Vertex(f.original[t])})
			last = order
			order++
		}
	}
	return wire.TopologyOf(core.NewGraph(int(order), edges), wire.FirstVertices(len(f.at)))
}
