// Package extend has the extended reductions of graphs (Polzin and Vahdati Daneshmand, "Extending reduction techniques
// for the Steiner tree problem", 2002). They grow a small tree around an edge in every way that a shortest tree could go on, and
// delete the edge if each way is ruled out.
package extend

import (
	"github.com/steiner/steiner/core"
	"github.com/steiner/steiner/internal/par"
	"github.com/steiner/steiner/rsmt/internal/geom/voronoi"
	"github.com/steiner/steiner/rsmt/internal/graphs"
	"github.com/steiner/steiner/rsmt/internal/run"
)

const (
	// edgeWork is about what the tests take for each edge.
	edgeWork = 4000
	// The bytes that they hold for a vertex and for an edge.
	vertexBytes, edgeBytes = 200, 60
	// The edges are tested in so many batches, each from all over the graph.
	batches = 16
	// shrunkShare is the part of the edges, one in so many, that must go for a fresh start to pay.
	shrunkShare = 10
)

// Turns returns the method, for one problem. It tests the edges again once the graph has changed, or the gap has shrunk by a third.
func Turns() run.Turn[*graphs.Problem] {
	version, gap := 0, core.Length(0)
	return func(p *graphs.Problem, work int64) error {
		isNew := version != p.Version() || p.Run.Gap() < gap-gap/3
		isAffordable := work >= edgeWork*int64(len(p.Edges()))
		switch {
		case !p.Run.Fits(vertexBytes*int64(p.Graph().Order()) + edgeBytes*int64(len(p.Edges()))):
			return nil
		case isNew && isAffordable && !p.HasDearDual():
			version, gap = p.Version(), p.Run.Gap()
			p.DeleteEdges(ruledOutEdges(p, shrunkShare), shrunkShare)
		}
		return core.ErrWork
	}
}

// ruledOutEdges marks some that no shortest tree has, unless the best is one. It gives up if it finds far fewer than one in so many.
func ruledOutEdges(p *graphs.Problem, share int) []bool {
	r, edges := p.Run, p.Edges()
	defer r.Begin(run.ExtendedReductions).End()
	ruledOut := make([]bool, len(edges))
	survey := voronoi.New(r, p.Graph(), edges, p.Terminals())
	if survey == nil {
		return ruledOut
	}
	costs := p.Ascend(p.CentralTerminal(), nil).ReducedCosts()
	trees := make([]tree, r.Threads)
	for i := range trees {
		trees[i] = tree{Survey: survey, costs: costs, gap: r.Best() - costs.Bound}
	}
	count := 0
	mayBeEnough := func(batchesDone int) bool { return (2*count+1)*share >= batchesDone*len(edges)/batches }
	for batch := 0; batch < batches && mayBeEnough(batch) && r.Err() == nil; batch++ {
		par.For(r.Threads, (len(edges)-batch+batches-1)/batches, func(worker, i int) {
			edge := i*batches + batch
			ruledOut[edge] = r.Context.Err() == nil && trees[worker].rulesOut(edges[edge])
		})
		for edge := batch; edge < len(edges); edge += batches {
			if ruledOut[edge] {
				count++
			}
		}
		for i := range trees {
			r.Spend(trees[i].work)
			trees[i].work = 0
		}
	}
	return ruledOut
}
