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
)

// ProveUnlessSmall is [Prove], but leaves a few points to the box engine.
func ProveUnlessSmall(p *points.Problem) error {
	if len(p.Points) <= boxesUpTo {
		return nil
	}
	return Prove(p)
}

// Prove is the method of full components.
func Prove(p *points.Problem) error {
	r := p.Run
	if p.Dim() != 2 {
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
	r.Enter(run.Reducing)
	f, err := newField(r, p.Points)
	if err != nil {
		return err
	}
	components, err := f.components(r)
	if err != nil {
		return err
	}
	chosen, stopped := hypermst.Solve(r, components, f.spanning.Rejoining)
	tree := f.topology(components, chosen)
	p.Offer(tree, wire.LengthOf(p.Points, tree))
	return stopped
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
